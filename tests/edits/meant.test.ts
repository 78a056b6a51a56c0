// A suggestion for a lost update must repair it. Each program is run before and after its suggestions are taken.
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { CORE } from "../support/edits.js";
import { readFixtures } from "../support/fixtures.js";
import { applyFix, TestProject } from "../support/project.js";

// Outside an application build, Angular's packages load only after its compiler.
const HEAD = `import "@angular/compiler";
import { HttpParams } from "@angular/common/http";
import { createContextKey, propagation, ROOT_CONTEXT } from "@opentelemetry/api";
import { add, fromRecord, hasAll, part, product, read, set, toRecord, update, updateAll, type Has } from ${CORE};
import * as P from "eslint-plugin-product-types/fp";
import { ada, Config, older, User } from "./model.js";
const person = () => product(ada(), 1);
const age = (p: Has<User>) => read(p, User).age;
const birthday = <Q extends Has<User>>(p: Q): Q => update(p, User, older);
const birthdayStep = P.update(User, older);
const copyUser = <Q extends Has<User>>(from: Has<User>, to: Q): Q => update(to, User, () => read(from, User));
const birthdayLater = async <Q extends Has<User>>(p: Q): Promise<Q> => birthday(p);
const options = () => part(Config, { verbose: false, limit: 1 });
const [A, B] = [createContextKey("a"), createContextKey("b")];
`;

/** The body of a function, and what its author meant it to return. */
const PROGRAMS: [string, unknown][] = [
  // A dropped result.
  ["const p = person(); update(p, User, older); return age(p);", 37],
  ["const p = person(); birthday(p); return age(p);", 37],
  ["const p = person(); birthdayStep(p); return age(p);", 37],
  ["const p = person(); P.pipe(p, birthdayStep, birthday); return age(p);", 38],
  ["const p = person(); birthday(birthday(p)); return age(p);", 38],
  ["const p = person(); birthday(p); set(p, Number, 2); return [age(p), read(p, Number)];", [37, 2]],
  ["const p = person(); await birthdayLater(p); return age(p);", 37],
  ["const p = person(); age(p) > 0 && birthday(p); return age(p);", 37],
  ["const p = person(); for (let i = 0; i < 3; i++) birthday(p); return age(p);", 39],
  ["const p = person(); [2, 3].forEach((by) => update(p, Number, (n) => n * by)); return read(p, Number);", 6],
  ["const p = person(); const now = () => age(p); birthday(p); return now();", 37],
  ["const a = birthday(person()); const b = person(); copyUser(a, b); return [age(a), age(b)];", [37, 37]],
  ["const state = { p: person() }; birthday(state.p); return age(state.p);", 37],
  ["class Game { p = person(); tick() { birthday(this.p); } } const g = new Game(); g.tick(); return age(g.p);", 37],
  ["const row: [number, string] = [1, 'a']; updateAll(row, Number, (n) => n + 1); return row;", [2, "a"]],
  ["const p = fromRecord({ n: 1 }, { n: Number }); set(p, Number, 2); return toRecord(p, { n: Number });", { n: 2 }],
  ["const p = person(); add(p, 'a'); return hasAll(p, User, String);", true],

  // The elements of a list.
  ["const all = [person()]; all.forEach((p) => update(p, User, older)); return all.map(age);", [37]],
  ["const all = [person()]; all.forEach((p) => { birthday(p); }); return all.map(age);", [37]],
  ["const all = [person()]; all.forEach((p) => { p = birthday(p); }); return all.map(age);", [37]],
  ["const all = [person()]; all.forEach((p) => { birthday(p); birthday(p); }); return all.map(age);", [38]],
  ["const all = [person()]; all.forEach(birthday); return all.map(age);", [37]],
  ["const all = [person()]; all.forEach(P.update(User, older)); return all.map(age);", [37]],
  ["const all = [person()]; all.map(birthdayStep); return all.map(age);", [37]],
  ["const all = [person()]; for (const p of all) birthday(p); return all.map(age);", [37]],
  ["const all = [person()]; for (let p of all) { p = birthday(p); } return all.map(age);", [37]],
  ["const all = [person()]; for (let i = 0; i < all.length; i++) birthday(all[i]); return all.map(age);", [37]],
  ["const world = { all: [person()] }; world.all.forEach(birthday); return world.all.map(age);", [37]],

  // A result that is assigned, while the old product is used.
  ["const p = person(); const next = birthday(p); return age(p);", 37],
  ["const p = person(); let q = birthday(p); q = set(p, Number, 2); return [age(q), read(q, Number)];", [37, 2]],
  ["const p = person(); const q = birthday(p); const r = birthday(p); return age(r);", 38],

  // A callback that forgets its result.
  ["return read(update(product(1), Number, (n) => n++), Number);", 2],
  ["return read(update(product(' a '), String, (s) => { s.trim(); return s; }), String);", "a"],
  ["return read(P.pipe(product(1), P.update(Number, (n) => { const m = n + 1; return n; })), Number);", 2],

  // A change in place. The old product is meant to stay as it was.
  ...[
    "const c = read(p, Config); c.limit = 2; const q = set(p, Config, c);",
    "const q = update(p, Config, (c) => { c.limit++; return c; });",
    "const q = update(p, Config, (c) => Object.assign(c, { limit: c.limit + 1 }));",
    "const q = P.pipe(p, P.update(Config, (c) => { c.limit += 1; return c; }));",
  ].map((code): [string, unknown] => [
    `const p = options(); ${code} return [p, q].map((one) => read(one, Config).limit);`,
    [1, 2],
  ]),
  ...[
    "const q = update(p, Array<number>, (a) => { a.push(1); a.shift(); return a; });",
    "const q = update(p, Array<number>, (a) => a.reverse());",
    "const q = set(p, Array<number>, read(p, Array<number>).reverse());",
    "const a = read(p, Array<number>); const q = set(p, Array<number>, a.reverse());",
  ].map((code): [string, unknown] => [
    `const p = product([1, 2]); ${code} return [p, q].map((one) => read(one, Array<number>).join());`,
    ["1,2", "2,1"],
  ]),
  [
    "const p = product(new Set([1])); const q = update(p, Set<number>, (s) => s.add(2)); return [p, q].map((one) => read(one, Set<number>).size);",
    [1, 2],
  ],

  // Other libraries.
  ["const params = new HttpParams(); params.set('a', '1').append('b', '2'); return params.toString();", "a=1&b=2"],
  [
    "const params = new HttpParams(); ['1', '2'].forEach((n) => params.append('a', n)); return params.toString();",
    "a=1&a=2",
  ],
  ["const b = propagation.createBaggage(); b.setEntry('a', { value: '1' }); return b.getEntry('a')?.value;", "1"],
  ["const base = ROOT_CONTEXT; let c = base.setValue(A, 1); c = base.setValue(B, 2); return c.getValue(A);", 1],
];

const FAULTY = HEAD + PROGRAMS.map(([body], at) => `export async function run${String(at)}() { ${body} }\n`).join("");
const project = new TestProject({
  "model.ts": readFixtures()["model.ts"] ?? "",
  "faulty.ts": FAULTY,
  "repaired.ts": FAULTY,
});
afterAll(() => {
  project.remove();
});

/** Takes one suggestion on each line, until none is left. */
function repair(text: string, rounds = 4): string {
  const reports = project.lint("repaired.ts", text);
  expect(reports.filter(({ fix, suggestions = [] }) => fix ?? suggestions.length > 1)).toEqual([]);
  const byLine = new Map(reports.flatMap(({ line, suggestions = [] }) => suggestions.map(({ fix }) => [line, fix])));
  if (byLine.size === 0 || rounds === 0) return text;
  return repair([...byLine.values()].reduceRight(applyFix, text), rounds - 1);
}

beforeAll(() => {
  project.write("repaired.ts", repair(FAULTY));
});

it("leaves nothing for the rules or the compiler to report", () => {
  const lines = project.read("repaired.ts").split("\n");
  const faults = [...project.lint("repaired.ts"), ...project.errors("repaired.ts")];
  expect(faults.map(({ line, message }) => [lines[line - 1], message])).toEqual([]);
});

describe("gives what its author meant, and only once it is repaired", () => {
  it.each(PROGRAMS.map(([body, meant], at) => ({ body, meant, name: `run${String(at)}` })))(
    "$body",
    async ({ meant, name }) => {
      const resultOf = async (file: string) => ((await project.run(file))[name] as () => unknown)();
      expect(await resultOf("faulty.ts")).not.toEqual(meant);
      expect(await resultOf("repaired.ts")).toEqual(meant);
    },
  );
});

it("offers no edit for a dropped context, which assigning would not make active", () => {
  const reports = project.lint("faulty.ts", `${HEAD}let c = ROOT_CONTEXT; c.setValue(A, 1); console.log(c);`);
  expect(reports.map(({ message, fix, suggestions }) => [message, fix, suggestions])).toEqual([
    [expect.stringContaining("context.with"), undefined, undefined],
  ]);
});
