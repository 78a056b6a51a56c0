import type { Linter } from "eslint";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { type Case, runCampaign, tryPlans } from "./campaign.js";
import { LIBRARIES } from "./generate/containers.js";
import { TOPICS } from "./generate/open/index.js";
import { FAILURES, judge, SHORTFALL } from "./judge.js";
import { sourceOf } from "./program.js";
import { type Report, Runner, type Sabotage } from "./runner.js";
import { shrink, sizeOf } from "./shrink.js";
import { sourcesOf } from "./sources.js";
import { describeCase, failing, figuresOf, TARGET } from "./summary.js";
import { catchesOf, WRONG_REPORTS } from "./wrong-reports.js";

const COUNT = 300;
const SEED = 1;

const runner = new Runner();
let cases: Case[] = [];

beforeAll(async () => {
  cases = await runCampaign(runner, COUNT, SEED);
});
afterAll(() => runner.remove());

function shortestOf(some: readonly Case[]): Case | undefined {
  return some.toSorted((one, other) => sizeOf(one) - sizeOf(other))[0];
}

describe("generated programs", () => {
  it("share files that compile and lint clean", () => {
    expect(runner.sharedProblems()).toEqual([]);
  });

  it("mostly compile, and have faults of every kind", () => {
    const { compile, clean, certain, possible, lost, fixes } = figuresOf(cases);
    expect(compile).toBeGreaterThan(COUNT * 0.9);
    expect(clean).toBeGreaterThan(COUNT * 0.4);
    expect(certain).toBeGreaterThan(COUNT * 0.2);
    for (const count of [possible, lost, fixes]) expect(count).toBeGreaterThan(COUNT * 0.01);
  });

  it("try out every topic and every library", () => {
    const topics = cases.flatMap(({ trial }) => (trial.errors.length === 0 ? trial.program.topic : []));
    expect(new Set(topics)).toEqual(new Set(["core", ...TOPICS, ...Object.keys(LIBRARIES)]));
  });

  // The rules owe these no report, so a library that they had stopped recognising would otherwise pass.
  it("get true reports from every rule that applies to another library", () => {
    const rulings = cases.flatMap(({ trial, verdict }) => (trial.program.family === "library" ? verdict.rulings : []));
    const rules = rulings.flatMap(({ report, failure }) => (failure ? [] : report.rule));
    expect(new Set(rules)).toEqual(new Set(["no-absent-part", "no-duplicate-part", "no-noop-update"]));
  });

  it("can be had as plain source files", () => {
    const files = sourcesOf(10, SEED);
    const text = `${files["imported.ts"] ?? ""}${files["main.ts"] ?? ""}`.replace(/\bn\d{3}_/g, "");
    const lines = cases.flatMap(({ plan, trial }) => (plan.index < 10 ? sourceOf(trial.program).split("\n") : []));
    expect(lines.filter((line) => !line.startsWith("//") && !text.includes(line))).toEqual([]);
    expect(text.match(/function\*? main\(/g)).toHaveLength(10);
  });

  it.each(FAILURES)("show no %s", async (failure) => {
    const found = shortestOf(failing(cases, failure));
    expect(found && describeCase(await shrink(runner, found, failure))).toBeUndefined();
  });

  it("get a report from `recommended` for nearly every certain fault", () => {
    const found = shortestOf(failing(cases, SHORTFALL));
    expect(figuresOf(cases).reportedShare, found && describeCase(found)).toBeGreaterThanOrEqual(TARGET);
  });
});

describe("a fault in the plugin is found", () => {
  const passed = () => cases.filter(({ trial, verdict }) => trial.errors.length + verdict.failures.length === 0);

  /** The failures that the programs which passed would have with other reports. */
  function failuresWith(change: (reports: readonly Report[]) => readonly Report[]) {
    return passed().flatMap(({ trial }) => judge({ ...trial, reports: change(trial.reports) }).failures);
  }

  /** Lints again some programs that passed with a report of this kind. */
  function retry(messageId: string, sabotage: Sabotage) {
    const some = passed().filter(
      ({ trial }) => trial.program.family === "core" && trial.reports.some((one) => one.messageId === messageId),
    );
    const plans = some.sort((one, other) => sizeOf(one) - sizeOf(other)).map(({ plan }) => plan);
    return tryPlans(runner, plans.slice(0, 10), sabotage);
  }

  it.each([
    ["miss", "no-duplicate-part"],
    ["miss", "no-absent-part"],
    ["missed lost update", "no-noop-update"],
  ])("as a %s where %s is silent", (failure, silent) => {
    expect(failuresWith((reports) => reports.filter(({ rule }) => rule !== silent))).toContain(failure);
  });

  it.each(Object.entries(WRONG_REPORTS))("for nearly every %s", (_, wrong) => {
    const { tried, caught } = catchesOf(passed(), wrong);
    expect(tried).toBeGreaterThanOrEqual(5);
    expect(caught / tried).toBeGreaterThanOrEqual(0.9);
  });

  it("as a shortfall where `recommended` is silent", () => {
    expect(failuresWith((reports) => reports.filter(({ preset }) => preset === "strict"))).toContain(SHORTFALL);
  });

  it("as a bad autofix where the edit compiles but changes the result", async () => {
    const tried = await retry("identity", ({ fix, ...message }) => ({
      ...message,
      // An edit that only deletes has no expression to change.
      fix: fix && /^\w/.test(fix.text) ? { ...fix, text: `(observe("extra"), ${fix.text})` } : fix,
    }));
    const compiling = tried.filter(({ trial }) => trial.fixed?.errors.length === 0);
    expect(failing(compiling, "bad autofix")).not.toEqual([]);
  });

  it("as a bad autofix where the edit of `require-part-key` does not compile", async () => {
    const found = cases.filter(({ trial }) =>
      trial.reports.some((one) => one.messageId === "keyLeftOut" && one.hasFix),
    );
    const tried = await tryPlans(
      runner,
      found.map(({ plan }) => plan),
      ({ fix, ...message }) => ({ ...message, fix: fix && { ...fix, text: `\nNowhere, ${fix.text}` } }),
    );
    expect(tried).not.toEqual([]);
    expect(failing(tried, "bad autofix")).toEqual(tried);
  });

  it("as a crash where a rule throws", async () => {
    const plans = cases.slice(0, 40).filter(({ trial }) => trial.reports.length > 0);
    const tried = await tryPlans(
      runner,
      plans.slice(0, 1).map(({ plan }) => plan),
      () => {
        throw new Error("sabotage");
      },
    );
    expect(tried.map(({ verdict }) => verdict.failures)).toEqual([["crash"]]);
  });

  it("and shrunk to a shorter program with the same failure", async () => {
    const sabotage = (message: Linter.LintMessage) => ({ ...message, ruleId: "product-types/no-noop-update" });
    const found = failing(await retry("duplicate", sabotage), "miss").at(-1);
    const smallest = found && (await shrink(runner, found, "miss", sabotage));
    expect(smallest?.verdict.failures).toContain("miss");
    expect(smallest && sizeOf(smallest)).toBeLessThan(found ? sizeOf(found) : 0);
  });
});
