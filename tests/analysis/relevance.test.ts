import ts from "typescript";
import { afterAll, expect, it } from "vitest";
import { relevantBodiesOf } from "../../rules/driver/relevance.js";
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
  [true, "function f(session: Session) { return session.context; }"],
  [true, "function f(p: any, q = stamp(p)) { return q; }"],
  [true, "function f(all: any[]) { all.forEach((p) => stamp(p)); }"],
  [true, "function f(p: Session) { function inner() { stamp(p.context); } return inner; }"],
  [false, "function f(p: any) { function inner() { stamp(p); } return inner; }"],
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
  const names = [...relevantBodiesOf(project, file)].map(({ unit }) =>
    ts.isSourceFile(unit) ? undefined : (unit as ts.NamedDeclaration).name?.getText(),
  );
  expect(names.includes("f")).toBe(expected);
});

it("makes the checker infer no local variable in a function that no declaration gives a container", () => {
  const text = `${HEAD}import { ROOT_CONTEXT } from "@opentelemetry/api";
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

  expect([...relevantBodiesOf(project, file)]).toEqual([]);
  const before = instantiations();
  project.checker.getTypeAtLocation(locals[0] as ts.Node);
  expect(instantiations()).toBeGreaterThan(before);
});
