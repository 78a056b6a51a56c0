import { configs } from "eslint-plugin-product-types";
import { afterAll, expect, it } from "vitest";
import { LARGE_FUNCTIONS } from "../../bench/rules/large-functions.js";
import { CORE } from "../support/edits.js";
import { readFixtures } from "../support/fixtures.js";
import { TestProject } from "../support/project.js";

const HEAD = `import { add, has, key, part, product, read, remove, set, update, type AnyProduct, type Has } from ${CORE};
import { ada, Celsius, Kelvin, User, yes } from "./model.js";
`;
const times = (count: number, write: (index: number) => string, separator = "\n") =>
  Array.from({ length: count }, (_, index) => write(index)).join(separator);
const n = String;
const chain = (length: number) =>
  `const p0 = product(1, new Celsius(1));\n${times(length, (i) => `const p${n(i + 1)} = update(p${n(i)}, Number, (n) => n + 1);`)}`;
const classes = (count: number) => times(count, (i) => `class C${n(i)} { c${n(i)} = 1; }`);

const project = new TestProject({
  ...readFixtures(),
  "main.ts": "",
  "chain.ts": `${HEAD}${chain(2000)}\nexport const last = p2000;`,
  "ping.ts": `${HEAD}import { pong, second } from "./pong.js";
export const first: Has<Celsius> = second;
export const ping = <P extends AnyProduct>(p: P): AnyProduct => (yes() ? pong(p) : add(p, ada()));`,
  "pong.ts": `${HEAD}import { first, ping } from "./ping.js";
export const second: Has<Celsius> = first;
export const pong = <P extends AnyProduct>(p: P): AnyProduct => (yes() ? ping(p) : p);`,
});
afterAll(() => {
  project.remove();
});

const reports = (code: string) =>
  project.lint("main.ts", HEAD + code, configs.strict).map(({ messageId, message }) => messageId ?? message);

// Each program has one fault at its far end, which shows that all of it was followed.
it.each([
  [
    "a chain of 2,000 constants in another file",
    'import { last } from "./chain.js";\nexport const q = read(last, Kelvin);',
    "lookAlike",
  ],
  [
    "a chain of 2,000 constants used from above",
    `export const q = () => read(p2000, Kelvin);\n${chain(2000)}`,
    "lookAlike",
  ],
  [
    "a chain of 2,000 constants in a function",
    `export const q = () => read(f(), Kelvin);\nfunction f() {\n${chain(2000)}\nreturn p2000; }`,
    "lookAlike",
  ],
  [
    "2,000 renames",
    `const p0 = product(1);\n${times(2000, (i) => `const p${n(i + 1)} = p${n(i)};`)}\nexport const q = add(p2000, 2);`,
    "duplicate",
  ],
  [
    "200 nested calls",
    `export const q = add(${"update(".repeat(200)}product(1)${", Number, (n) => n + 1)".repeat(200)}, 2);`,
    "duplicate",
  ],
  [
    "256 parts",
    `${classes(256)}\nexport const q = product(${times(256, (i) => `new C${n(i)}()`, ", ")}, new C0());`,
    "duplicate",
  ],
  [
    "a union of 100 products",
    `${classes(100)}\nexport const q = (p: ${times(100, (i) => `Has<C${n(i)}>`, " | ")}) => add(p, new C99());`,
    "duplicate",
  ],
  [
    "100 branches",
    `${classes(100)}\nexport const q = add(${times(100, (i) => `yes() ? product(new C${n(i)}()) : `, "")}product(), new C99());`,
    "duplicate",
  ],
  [
    "40 conditional parts",
    `${classes(40)}\nconst p0: AnyProduct = product();\n${times(40, (i) => `const p${n(i + 1)}: AnyProduct = yes() ? add(p${n(i)}, new C${n(i)}()) : p${n(i)};`)}\nexport const q = add(p40, new C0());`,
    "duplicate",
  ],
  [
    "1,000 helpers that call each other in turn",
    `export const q = () => h1000(product(ada()));\nfunction h0(p: AnyProduct): AnyProduct { return add(p, ada()); }\n${times(1000, (i) => `function h${n(i + 1)}(p: AnyProduct): AnyProduct { return h${n(i)}(p); }`)}`,
    "duplicate",
  ],
  [
    "helpers and constants in an import cycle",
    'import { first, ping } from "./ping.js";\nexport const q = [ping(product(ada())), ping(first)];',
    "duplicate",
  ],
  [
    "types that grow for ever",
    "interface Grow<T> { next?: Grow<Grow<T>>; item: T }\nexport const q = (g: Grow<Has<Celsius>>): Grow<Has<Kelvin>> => g;",
    "requiredLookAlike",
  ],
  [
    "a fluent class whose methods each give a new type",
    `class Flow<T> { constructor(readonly item: T) {}\n${times(40, (i) => `m${n(i)}<U>(f: (item: T) => U): Flow<[T, U, ${n(i)}]> { throw f; }\ng${n(i)}(): Flow<[T, ${n(i)}]> { throw 0; }`)} }
export const plain = (flow: Flow<string>): Flow<string> => flow;
export const larger = (flow: Flow<Has<Celsius> & Has<User>>): Flow<Has<Celsius>> => flow;
export const q = (flow: Flow<Has<Celsius>>): Flow<Has<Kelvin>> => flow;`,
    "requiredLookAlike",
  ],
  [
    "guards that call each other",
    "const a = (p: AnyProduct): boolean => b(p) && has(p, User);\nconst b = (p: AnyProduct): boolean => yes() || a(p);\nexport const q = (p: Has<Celsius>) => a(p) && read(p, Kelvin);",
    "lookAlike",
  ],
])("follows %s", (_, code, messageId) => {
  expect(reports(code)).toEqual([messageId]);
});

// However many paths there are, a part that is there on all of them is known, so `recommended` reports it.
it.each(Object.entries(LARGE_FUNCTIONS))("is certain of a duplicate behind %s", (_, { size, write }) => {
  const found = project.lint("main.ts", write(size));
  expect(found.map(({ messageId, message }) => messageId ?? message)).toEqual(["duplicate"]);
});

it("ends on definitions that refer to themselves", () => {
  const code = `const a = b, b = a, f = () => f().p, o = { p: o.p }, k = c ? k : k, c = !c, g = (x) => g(x);
export const q = [read(a, k), add(f(), a), update(o.p, b, g), c && read(b, Kelvin)];
class A extends B {} class B extends A {}
export const r = product(new A(), new B());`;
  expect(reports(code)).toEqual([]);
});

it("says once that it gave up, where helpers lead to too many different calls", () => {
  const helper = (i: number) =>
    `function h${n(i + 1)}(p: AnyProduct): void { h${n(i)}(p); h${n(i)}(set(p, C${n(i)}, new C${n(i)}())); }`;
  const code = `${classes(24)}\nfunction h0(p: AnyProduct): void { void set(p, Number, 1); }\n${times(24, helper)}\nh24(product());`;
  expect(reports(code)).toEqual(["unchecked"]);
});

// Each guard doubles the kinds of entity, and a list may hold any subset of those.
it("follows a game loop whose systems each test for several parts", () => {
  const system = (i: number) =>
    `const s${n(i)} = (e: Entity): Entity => has(e, C${n(i)}) && !has(e, C${n(i + 1)}) ? add(e, new C${n(i + 1)}()) : yes() ? set(e, C${n(i)}, new C${n(i)}()) : e;`;
  const code = `${classes(5)}\ntype Entity = Has<number>;\n${times(4, system)}
const systems = [s0, s1, s2, s3];
export function pairs(world: Entity[]) {
  const next: Entity[] = [];
  world.forEach((a, i) => world.forEach((b, j) => next.push(i === j || has(a, C0) ? b : s2(s1(s0(b))))));
  return next.map((e) => add(e, 1));
}
export function inPlace(world: Entity[], history: Entity[][]) {
  let count = 0;
  for (let tick = 0; tick < 60; tick++) {
    for (const system of systems) for (const e of world) world[count++] = system(e);
    history.push(systems.reduce((all, system) => all.map(system), world));
  }
  return add(world[0], 1);
}`;
  expect(reports(code)).toEqual(["duplicate", "duplicate"]);
});
