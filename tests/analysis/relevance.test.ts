import ts from "typescript";
import { afterAll, expect, it } from "vitest";
import { importsProducts, relevantBodiesOf } from "../../rules/driver/relevance.js";
import { TestProject } from "../support/project.js";
import { nodesIn, open } from "./analyze.js";

const HEAD = `import { add, product } from "eslint-plugin-product-types/core";
import * as shared from "./shared.js";
import { type Session, stamp, steps, title } from "./shared.js";
`;

/** Whether `f` is run. */
const CASES: readonly (readonly [boolean, string])[] = [
  [true, "function f() { return add(product(), 1); }"],
  [true, "const plus = add; function f(p: any) { plus(p, 1); }"],
  [true, "function f(p: any) { stamp(p); }"],
  [true, "function f(p: any) { shared.stampTwice(p); }"],
  [true, "function f(p: any) { for (const step of steps) step(p); }"],
  [true, "function f() { shared.load(); }"],
  [true, "function f() { return shared.current; }"],
  [true, "function f(session: Session) { return session.context; }"],
  [true, "function f(p: any, q = stamp(p)) { return q; }"],
  [true, "function f(all: any[]) { all.forEach((p) => stamp(p)); }"],
  [true, "function f(p: Session) { function inner() { stamp(p.context); } return inner; }"],
  [true, "function f(p: any) { function inner() { stamp(p); } return inner; }"],
  [true, "function f() { return (p: any) => stamp(p); }"],
  [false, "function f() { function inner(p: any) { stamp(p); } }"],
  [true, "const keep = <T>(x: T) => x; const kept = keep((p: any): any => stamp(p) && 1); function f() { kept(1); }"],
  [
    false,
    'import { trace } from "@opentelemetry/api"; const t = trace.getTracer("", stamp as any); function f() { t; }',
  ],
  [false, "const all = [function* (p: any): any { stamp(p); }]; function f() { return all; }"],
  [true, "class f { context = product(1); }"],
  [true, "class f { constructor(p: any) { stamp(p); } }"],
  [true, 'import { ROOT_CONTEXT } from "@opentelemetry/api"; function f() { ROOT_CONTEXT.setValue(Symbol(), 1); }'],
  [false, "function f(name: string) { return `Hello ${name}`; }"],
  [false, "function f(names: string[]) { return names.map((name) => title(name)); }"],
  [false, "function f(seen: Map<string, number>) { seen.set('a', 1); seen.has('a'); }"],
  [false, "function f(add: (n: number) => void) { add(1); }"],
  [false, "function f() { /* add(product(), 1) */ return 'add(product(), 1)'; }"],
  [false, "function f(n: number): number { return g(n); } function g(n: number): number { return f(n); }"],
  [false, "function f() { return 1; } function g() { return add(product(), f()); }"],
  [false, "class C { f() { return 1; } g() { return product(1); } }"],
];

const nameOf = (text: string) => `case${String(CASES.findIndex((one) => one[1] === text))}.ts`;

const files = new TestProject(
  {
    "shared.ts": `import { set, type AnyProduct, type Has } from "eslint-plugin-product-types/core";
export interface Session { context: Has<Date> }
export const stamp = (p: AnyProduct) => set(p, Date, new Date());
export const stampTwice = (p: AnyProduct) => stamp(stamp(p));
export const steps = [stamp];
export const title = (name: string) => name.toUpperCase();
export class Store { #all: Session[] = []; }
export * as inner from "eslint-plugin-product-types/core";
export { read } from "eslint-plugin-product-types/core";
export default stamp;
export declare const current: Session;
export declare function load(): Has<Date>;`,
    ...Object.fromEntries(CASES.map(([, text]) => [nameOf(text), HEAD + text])),
  },
  { types: [] },
);
afterAll(() => {
  files.remove();
});

it.each(CASES)("`f` is relevant (%s) in %s", (expected, text) => {
  const { project, file } = open(files, nameOf(text));
  const names = [...relevantBodiesOf(project, file, true)].map(({ unit }) =>
    ts.isSourceFile(unit) ? undefined : (unit as ts.NamedDeclaration).name?.getText(),
  );
  expect(names.includes("f")).toBe(expected);
});

it("makes the checker infer no local variable in a file that imports no product", () => {
  const text = `import { title } from "./shared.js";
import { ROOT_CONTEXT } from "@opentelemetry/api";
declare function wrap<T>(value: T): { [Name in keyof T]: { held: T[Name] } };
function f() {
  const result = wrap({ text: "", parts: [wrap({ id: 1 })] });
  const { parts } = result;
  const text = result.text;
  console.log(text.held, result.text.held.trim(), parts.held.at(0));
  return () => [result.parts, parts, text];
}`;
  const { project, file } = open(files, nameOf(CASES[0]?.[1] ?? ""), text);
  const locals = nodesIn(file, ts.isCallExpression).filter((call) => ts.findAncestor(call, ts.isFunctionDeclaration));
  const instantiations = () => project.program.getInstantiationCount();

  expect([...relevantBodiesOf(project, file, importsProducts(project, file))]).toEqual([]);
  const before = instantiations();
  project.checker.getTypeAtLocation(locals[0] as ts.Node);
  expect(instantiations()).toBeGreaterThan(before);
});

it.each([
  [true, 'import type { Has } from "eslint-plugin-product-types/core";'],
  [true, 'import type { Session } from "./shared.js";'],
  [true, 'import { stamp as other } from "./shared.js";'],
  [true, 'import { steps } from "./shared.js";'],
  [true, 'import { load } from "./shared.js";'],
  [true, 'import { Store } from "./shared.js";'],
  [true, 'import { inner } from "./shared.js";'],
  [true, 'import { read } from "./shared.js";'],
  [true, 'import stamp from "./shared.js";'],
  [true, 'import * as shared from "./shared.js";'],
  [true, 'export const later = () => import("./shared.js");'],
  [true, 'export let session: import("./shared.js").Session;'],
  [false, 'import { title } from "./shared.js";'],
  [false, 'import "./shared.js";'],
  [false, 'export { stamp } from "./shared.js";'],
])("a file imports products (%s) with %s", (expected, text) => {
  const { project, file } = open(files, nameOf(CASES[0]?.[1] ?? ""), text);
  expect(importsProducts(project, file)).toBe(expected);
});

it("gets through a chain of constants that is too long for the stack", () => {
  const links = Array.from({ length: 5000 }, (_, at) => `const c${String(at + 1)}: number = c${String(at)} + 1;`);
  const text = `${HEAD}product(); const c0 = 0; ${links.join("\n")} function f() { return c5000; }`;
  const { project, file } = open(files, nameOf(CASES[0]?.[1] ?? ""), text);
  expect(relevantBodiesOf(project, file, true).size).toBe(2);
});
