import { afterAll, beforeAll, describe, expect, it, vi } from "vitest";
import { LARGE_FUNCTIONS } from "../../bench/rules/large-functions.js";
import { optimizations } from "../../rules/driver/optimizations.js";
import { FAMILIES } from "../differential/program.js";
import { projectOf, SETTINGS, sourcesOf } from "../differential/sources.js";
import type { TestProject } from "../support/project.js";
import { bothPresets, FIXTURES, isSource, settingsFor } from "./all-fixtures.js";

// This module finds `package.json` from its place in `dist`.
vi.mock("../../rules/meta.js", async () => ({ meta: (await import("eslint-plugin-product-types")).meta }));

type Switch = keyof typeof optimizations;
const SWITCHES = Object.keys(optimizations) as Switch[];

const PROGRAMS = 60;
const SEED = 17;

interface Corpus {
  readonly name: string;
  readonly files: Record<string, string>;
  readonly settingsFor: (name: string) => Record<string, unknown>;
}

/** Helpers that are costly enough to be cached, and still cheap enough to be followed without the cache. */
const REPEATED_CALLS = LARGE_FUNCTIONS["300 helpers that each call the next twice"]?.write(9) ?? "";

const CORPORA: readonly Corpus[] = [
  { name: "the fixtures", files: { ...FIXTURES, "repeated-calls.ts": REPEATED_CALLS }, settingsFor },
  ...FAMILIES.map((family) => ({
    name: `generated programs of the family ${family}`,
    files: sourcesOf(PROGRAMS, SEED, family),
    settingsFor: () => SETTINGS,
  })),
];

/** Lints a corpus with a new copy of the plugin's modules, so that no cache is left from an earlier run. */
async function lint(project: TestProject, corpus: Corpus, off?: Switch) {
  vi.resetModules();
  const config = bothPresets(await import("../../rules/index.js"));
  if (off) (await import("../../rules/driver/optimizations.js")).optimizations[off] = false;
  const { Interpreter } = await import("../../rules/interpreter/index.js");
  const analyze = vi.spyOn(Interpreter.prototype, "analyze");
  const reports = Object.keys(corpus.files)
    .filter(isSource)
    .flatMap((name) =>
      project
        .lint(name, undefined, { ...config, settings: corpus.settingsFor(name) })
        .map(({ line, column, endLine, endColumn, ruleId, messageId, message }) =>
          [name, [line, column, endLine, endColumn].join(":"), ruleId, messageId, message].join(" "),
        ),
    );
  const steps = analyze.mock.results.reduce((sum, { value }) => sum + (value.budget.spent as number), 0);
  analyze.mockRestore();
  return { reports, steps };
}

const savedSteps = new Map<Switch, number>();

describe.each(CORPORA.map((corpus) => [corpus.name, corpus] as const))("on %s", (_, corpus) => {
  let project: TestProject;
  let usual: Awaited<ReturnType<typeof lint>>;
  beforeAll(async () => {
    project = projectOf(corpus.files);
    usual = await lint(project, corpus);
  });
  afterAll(() => {
    project.remove();
  });

  it.each(SWITCHES)("the reports are the same without %s", async (off) => {
    const { reports, steps } = await lint(project, corpus, off);
    savedSteps.set(off, (savedSteps.get(off) ?? 0) + steps - usual.steps);
    expect(usual.reports.length).toBeGreaterThan(20);
    expect(steps).toBeGreaterThan(0);
    expect(reports).toEqual(usual.reports);
  });
});

// A switch that is not wired to anything would pass all of the above.
afterAll(() => {
  for (const [off, steps] of savedSteps) expect(steps, `the steps that ${off} saves`).toBeGreaterThan(0);
});
