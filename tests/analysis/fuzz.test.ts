// Random nestings of all that can make the analysis go round: loops, `finally`, closures, recursion, and values that hold
// themselves. Each run must end within its budget, by the step counter. Nothing is timed, and nothing generated is run.

import plugin from "eslint-plugin-product-types";
import fc from "fast-check";
import { afterAll, expect, it, vi } from "vitest";
import { STEPS_AFTER_EXHAUSTION, STEPS_PER_FUNCTION } from "../../rules/bounds.js";
import type { Budget } from "../../rules/domain/budget.js";
import { valuesOf } from "../../rules/domain/values.js";
import { Interpreter } from "../../rules/interpreter/index.js";
import type { Run } from "../../rules/interpreter/run.js";
import { TestProject } from "../support/project.js";
import { bothPresets } from "./all-fixtures.js";
import { faultsIn, open } from "./analyze.js";

// For a longer search: `FUZZ_SEED=1 FUZZ_PROGRAMS=500 npx vitest run tests/analysis/fuzz.test.ts`
const SEED = Number(process.env.FUZZ_SEED ?? 16);
const PROGRAMS = Number(process.env.FUZZ_PROGRAMS ?? 15);

const HEAD = `import { add, has, merge, product, read, remove, set, update, type AnyProduct, type Has } from "eslint-plugin-product-types/core";
declare function yes(): boolean;
declare function opaque(...values: unknown[]): any;
`;

const files = new TestProject({ "main.ts": "" }, { types: [] });
afterAll(() => {
  files.remove();
});

const SIMPLE = [
  "p = update(p, Number, (n) => n + 1);",
  'p = set(p, String, "a");',
  "p = add(p, true);",
  "if (has(p, Boolean)) p = remove(p, Boolean);",
  "p = merge(p, product(new Date()));",
  "p = product(read(p, Number), { inner: p });",
  "p = list[count++];",
  "p = list.pop() ?? p;",
  "p = record.p;",
  "p = step(p);",
  "p = helper(p, list, record, step);",
  "p = helper(p, [list, ...list], { record }, (q) => step(step(q)));",
  "list.push(p);",
  "list.push(list);",
  "list.push(...list);",
  "list.push({ p, before: [...list] });",
  "list = [list, list, p];",
  "list = [...list, ...list];",
  "list = list.concat(list, [p]);",
  "[p, ...list] = list;",
  "record.self = record;",
  "record[count++] = list;",
  "record = { ...record, p, left: record, right: record };",
  "Object.assign(record, { list, step });",
  "list = Object.entries(record);",
  "{ const before = step; step = (q) => before(before(q)); }",
  "step = step.bind(record, p);",
  "record = Promise.resolve(record).then(() => [p, record]);",
  "opaque(list, record, step);",
  "if (yes()) return p;",
  "if (yes()) throw p;",
];

/** `$1` and `$2` stand for statements. */
const COMPOUND = [
  "if (yes()) { $1 } else { $2 }",
  "while (yes()) { $1 if (yes()) continue; $2 }",
  "for (;;) { $1 if (yes()) break; $2 }",
  "for (let i = 0; i < list.length; i++) { $1 list.push(() => i); $2 }",
  "for (const item of list) { p = item; $1 }",
  "for (const item of [p, product(1), product(2)]) { $1 p = item; }",
  "for (const name in record) { $1 }",
  "switch (count) { case 0: $1 case 1: break; default: $2 }",
  "try { $1 } finally { $2 }",
  "try { $1 } catch (error) { list.push(error); $2 }",
  "list.forEach((item) => { $1 });",
  "list = [p, p].map((item) => { $1 return [item, list]; });",
  "list = list.flatMap((item) => { $1 return list; });",
  "p = list.reduce((sum, item) => { $1 return step(sum); }, p);",
  "step = (q) => { $1 return q; };",
  "{ const again = (): any => { $1 if (yes()) again(); $2 }; again(); }",
  "record = { p, get self() { $1 return this; }, run() { $2 } }; record.self.run();",
  "record = new (class { p = p; constructor() { $1 } })();",
  "void (async () => { $1 await record; $2 })();",
  "list = [...(function* () { $1 yield p; })()];",
];

const statements: fc.Memo<string> = fc.memo((depth) => {
  const simple = fc.constantFrom(...SIMPLE);
  const compound = () =>
    fc
      .tuple(fc.constantFrom(...COMPOUND), statements(depth - 1), statements(depth - 1))
      .map(([form, first, second]) => form.replace(/\$[12]/g, (hole) => (hole === "$1" ? first : second)));
  const statement = depth <= 1 ? simple : fc.oneof(simple, compound());
  return fc.array(statement, { minLength: 1, maxLength: 3 }).map((all) => all.join("\n"));
});

const programOf = (inHelper: string, inMain: string) => `${HEAD}
function helper(p: Has<number>, list: any[], record: any, step: (q: any) => any): any {
let count = 0;
${inHelper}
return p;
}
export function main(p: Has<number>) {
let [list, record, step, count]: [any[], any, (q: any) => any, number] = [[p], { p }, (q) => q, 0];
${inMain}
return p;
}`;

const anyProgram = fc.tuple(statements(3), statements(5)).map((bodies) => programOf(...bodies));

/** The last piece of work is paid for at once, so a run may pass its limit by that much. */
const OVERDRAFT = STEPS_AFTER_EXHAUSTION;

/** The faults of a text, and the run of each of its functions. */
function analyze(text: string) {
  const spy = vi.spyOn(Interpreter.prototype, "analyze");
  try {
    return { faults: faultsIn(open(files, "main.ts", text)), runs: spy.mock.results.map(({ value }) => value as Run) };
  } finally {
    spy.mockRestore();
  }
}

/** Far more than the keys that these programs have. A step is a unit of work only while the values in it stay small. */
const MOST_POSSIBLE_PARTS = 100;

function expectBounded(text: string) {
  const { faults, runs } = analyze(text);
  expect(runs.length).toBeGreaterThan(0);
  for (const { budget, isComplete, results } of runs) {
    expect(budget.spent, text).toBeLessThanOrEqual(budget.limit + OVERDRAFT);
    expect(budget.limit).toBeLessThanOrEqual(STEPS_PER_FUNCTION);
    // A run that ends early with steps to spare has overflowed the stack, which depends on the machine.
    expect(isComplete, text).toBe(budget.spent <= budget.limit);
    const longest = (results?.callSites ?? [])
      .flatMap(({ call }) => valuesOf(call))
      .reduce((most, value) => Math.max(most, value.kind === "object" ? (value.possibleParts?.length ?? 0) : 0), 0);
    expect(longest, `the possible parts of a value in\n${text}`).toBeLessThanOrEqual(MOST_POSSIBLE_PARTS);
  }
  const gaveUp = runs.some(({ isComplete }) => !isComplete);
  expect(faults.filter(({ kind }) => kind === "unchecked").length, text).toBe(gaveUp ? 1 : 0);
}

it.each(fc.sample(anyProgram, { seed: SEED, numRuns: PROGRAMS }).map((text, index) => [index + 1, text] as const))(
  "ends within its budget on random program %i",
  (_, text) => expectBounded(text),
);

// What an opaque call gives may have the parts of each argument, which must not double with each call.
it.each([
  ["ten times", "record = opaque(record, record);".repeat(10)],
  ["in a loop", "while (yes()) record = opaque(record, record);"],
])("ends within its budget where an opaque call is given its last result twice, %s", (_, calls) =>
  expectBounded(programOf("", `record = product(1); ${calls}`)),
);

const times = (count: number, write: (index: string, next: string) => string) =>
  Array.from({ length: count }, (_, index) => write(String(index), String(index + 1))).join("\n");

/** Three functions that each lead to 2^24 different calls. */
const EXHAUSTING = `${HEAD}${times(24, (i) => `class C${i} { c${i} = 1; }`)}
function h0(p: AnyProduct): void { void set(p, Number, 1); }
${times(3, (i) => `export function main${i}() { h24(product()); }`)}
${times(24, (i, next) => `function h${next}(p: AnyProduct): void { h${i}(p); h${i}(set(p, C${i}, new C${i}())); }`)}`;

it("gives a file's later functions a smaller budget once one has run out", () => {
  const exhausted = analyze(EXHAUSTING).runs.flatMap(({ isComplete, budget }) => (isComplete ? [] : budget));
  const [first, ...later] = exhausted as [Budget, ...Budget[]];
  expect(first.limit).toBe(STEPS_PER_FUNCTION);
  expect(new Set(later.map(({ limit }) => limit))).toEqual(new Set([STEPS_AFTER_EXHAUSTION]));
  for (const { spent, limit } of exhausted) expect(spent - limit).toBeLessThanOrEqual(OVERDRAFT);
});

it("says once under strict, and not under recommended, that functions ran out", () => {
  const found = files.lint("main.ts", EXHAUSTING, bothPresets(plugin));
  expect(found.map(({ ruleId, messageId }) => [ruleId?.split("/")[0], messageId])).toEqual([["strict", "unchecked"]]);
});
