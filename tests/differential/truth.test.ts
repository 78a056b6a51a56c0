import { expect, it } from "vitest";
import type { Certainty } from "./certainty.js";
import type { Fact } from "./evidence.js";
import { EXPECTED } from "./generate/mark.js";
import { programFrom } from "./generate/sketch.js";
import type { Branch } from "./program.js";
import { truthsOf } from "./truth.js";

const IN_MAIN: Branch = { owner: "main", own: "assumption", called: "assumption" };

const BRANCHES = new Map<string, Branch>([
  ["a", IN_MAIN],
  ["b", IN_MAIN],
  ["loop", IN_MAIN],
  ["free", { owner: "helper", own: "assumption", called: "assumption" }],
  ["flag", { owner: "helper", own: "assumption", called: "none" }],
]);

const ADD = "p = add(p, 1);";
const when = (branch: string, then: string, test = "coin()") => `if ($.took("${branch}", ${test})) { ${then} }`;
const loop = (body: string) => `$.begin("loop"); for (const x of items()) { $.round("loop"); ${body} }`;
const flagged = (flag: string) => `((flag) => { ${when("flag", ADD, "flag")} })(${flag}); ${ADD}`;

async function truthOf(statements: string) {
  const program = programFrom("core", "certainty", { body: ["let p = product();", statements, "return p;"] });
  const [truth] = await truthsOf([{ ...program, branches: BRANCHES }]);
  return truth;
}

/** What the runs show at the calls of one function. */
async function factsAt(name: string, statements: string): Promise<Fact[] | undefined> {
  const truth = await truthOf(statements);
  return truth?.sites.flatMap((site) => (site.name === name ? [...truth.evidence.at(site.id)] : []));
}

it.each<[string, Certainty, string]>([
  ["two adds", "certain", ADD + ADD],
  ["an add in a branch, then another", "certain", when("a", ADD) + ADD],
  ["an add in a loop", "certain", loop(ADD)],
  ["an add under each of two conditions", "possible", when("a", ADD) + when("b", ADD)],
  ["an add under a condition in a loop", "possible", loop(when("a", ADD))],
  ["an exit between two adds, one in a branch", "possible", when("a", ADD) + when("b", "return p;") + ADD],
  ["a helper's branch that does not depend on the call", "certain", when("free", ADD) + ADD],
  ["a helper's branch on a flag", "possible", flagged("coin()")],
  ["a flag that is true", "certain", flagged("true")],
  ["a flag that is false", "none", flagged("false")],
  ["an add behind a guard", "none", loop(when("a", ADD, "!has(p, Number)"))],
  ["two adds with an exception between them", "certain", `try { ${ADD} risky(); ${ADD} } catch {}`],
  ["two adds, each behind a check that throws", "certain", (when("a", "fail();") + ADD).repeat(2)],
  ["a second add that no path reaches", "none", `${ADD} fail(); ${ADD}`],
  ["two conditional adds, and an exception after them", "possible", when("a", ADD) + when("b", ADD) + "risky();"],
  ["two conditional adds in a `catch`", "possible", `try { fail(); } catch { ${when("a", ADD) + when("b", ADD)} }`],
  ["a path that gets past the add, and throws later", "arguable", `if (coin()) ${ADD} ${ADD} fail();`],
  ["a throw that a `catch` tests for", "none", `try { ${ADD + ADD} } catch { ${EXPECTED} }`],
  ["a throw that a test asserts", "none", `${ADD} assert.throws(() => { ${ADD} });`],
  [
    "a throw that a helper recovers from",
    "none",
    `${ADD} (() => { try { ${ADD} } catch { $.recovered("helper"); } })();`,
  ],
  [
    "a throw in a function with a `catch` around its work",
    "certain",
    `try { ${ADD + ADD} } catch { $.recovered("main"); }`,
  ],
])("%s: %s", async (_, certainty, body) => {
  expect((await truthOf(body))?.certainty).toBe(certainty);
});

it("runs the code behind a fault", async () => {
  const body = `${ADD + ADD} p = set(p, String, "a"); p = remove(p, Boolean);`;
  expect(await factsAt("set", body)).toContain("result is used");
  expect(await factsAt("remove", body)).toContain("throws ABSENT_PART");
});

it.each<[string, string, Fact]>([
  ["replace", "replace(p, Number, 1);", "throws ABSENT_PART"],
  ["replace", `${ADD} p = replace(p, Number, read(p, Number));`, "stores the same value"],
  ["replace", `${ADD} p = fp.replace(Number, 2)(p); p = set(p, Number, 3);`, "write is undone and never read"],
  ["add", `${ADD} p = override(p, product(2, "a"));`, "write is undone and never read"],
  ["override", `${ADD} p = override(p, product(2));`, "write is read"],
  ["override", "fp.override(product(2))(p);", "result is unused"],
  ["pipeAsync", `${ADD} await fp.pipeAsync(p, async (q) => q, (q) => add(q, 2));`, "throws DUPLICATE_PART"],
])("sees what `%s` does in `%s`", async (name, body, fact) => {
  expect(await factsAt(name, body)).toContain(fact);
});
