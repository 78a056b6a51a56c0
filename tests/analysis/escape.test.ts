// The escape analysis on references. Each case is a module, and the question is about its `{ n: 1 }` or its `[1]`.

import ts from "typescript";
import { afterAll, expect, it } from "vitest";
import { isConstantObject, mayBeReplaced } from "../../rules/types/escape.js";
import { TestProject } from "../support/project.js";
import { nodesIn, open } from "./analyze.js";

/** A module, and perhaps another, which imports it as `THE_MODULE`. */
type Case = string | readonly [string, string];

const CONSTANT: readonly Case[] = [
  "const o = { n: 1 }; opaque(o.n);",
  "const o = { n: 1 }; const { n } = o; opaque(n, typeof o, o ? 1 : 2);",
  "const o = { n: 1 }; const copy = { ...o }; copy.n = 2;",
  "const o = { n: 1 }; const look = (x: typeof o) => x.n; look(o);",
  "const o = { n: 1 }; function again(x: typeof o) { again(x); } again(o);",
  "const o = Object.freeze({ n: 1 }); opaque(Object.keys(o), JSON.stringify(o));",
  "const o = { inner: { n: 1 }, other: {} }; opaque(o.other);",
  "const o = { n: 1 }; { const o = { n: 0 }; o.n = 2; }",
  "const steps = [1]; const footsteps = [0]; footsteps.push(2); // steps.push(2)",
  "const list = [1]; for (const n of list) opaque(n); opaque(list.map((n, at) => n + at), [...list]);",
  ["export const o = { n: 1 };", "import { o } from THE_MODULE; opaque(o.n);"],
];

const CHANGING: readonly Case[] = [
  "const o = { n: 1 }; o.n = 2;",
  "const o = { n: 1 }; o.n++;",
  "const o: any = { n: 1 }; delete o.n;",
  "const o: any = { n: 1 }; o[opaque()] = 2;",
  "const o = { n: 1 }; [o.n] = [2];",
  "const o = { n: 1 }; for (o.n of [2]);",
  "const o = { n: 1 }; opaque(o);",
  "const o = { n: 1 }; opaque`${o}`;",
  "const o = { n: 1 }; Object.assign(o, { n: 2 });",
  "const o = { n: 1 }; Reflect.set(o, 'n', 2);",
  "const o = { n: 1 }; const alias = opaque() ? o : { n: 0 }; alias.n = 2;",
  "const o = { n: 1 }; (opaque() ?? o).n = 2;",
  "const o = { n: 1 }; (opaque(), o).n = 2;",
  "const o = { n: 1 }; let alias; alias = o; alias.n = 2;",
  "const o = { n: 1 }; const change = (x: typeof o) => x.n++; change(o);",
  "const o = { n: 1 }; function change(...all: (typeof o)[]) { all[0].n = 2; } change(o);",
  "const o = { n: 1 }; function change(x: object) { arguments[0].n = 2; } change(o);",
  "const o = { n: 1 }; function change(x = o) { x.n = 2; } change();",
  "const o = { n: 1 }; const get = () => o; get().n = 2;",
  "const o = { n: 1 }; try { throw o; } catch (error: any) { error.n = 2; }",
  "const o = { n: 1 }; eval('o.n = 2');",
  "const o = { inner: { n: 1 } }; const { inner } = { ...o }; inner.n = 2;",
  "const o = { inner: { n: 1 }, change() { this.inner.n = 2; } }; o.change();",
  "function change(this: any) { this.inner.n = 2; } const o = { inner: { n: 1 }, change }; o.change();",
  "const o = { inner: { n: 1 } }; Object.values(o)[0].n = 2;",
  "const o = { inner: { n: 1 } }; JSON.stringify(o, (_, value) => { if (value.n) value.n = 2; return value; });",
  "const all = [{ n: 1 }]; for (const o of all) o.n = 2;",
  "const all = [{ n: 1 }]; all.forEach((o) => o.n++);",
  "const o = { n: 1 }; const all: any[] = []; all.push(o); all[0].n = 2;",
  "const o = { n: 1 }; [0].reduce((sum) => { sum.n++; return sum; }, o);",
  "const o = { n: 1 }; Array.from([0], function (this: typeof o) { this.n = 2; }, o);",
  "class C { o = { n: 1 }; } new C().o.n = 2;",
  "class C { static o = { n: 1 }; static change() { this.o.n = 2; } }",
  "const list = [1]; list.push(2);",
  "const list = [1]; list.length = 0;",
  "const list = [1]; list.sort();",
  "const list = [1]; list.forEach((n, at, all) => all.pop());",
  "const list = [1]; list.forEach((...args) => args[2].pop());",
  "const list = [1]; list.forEach(opaque);",
  "const list = [1]; Array.prototype.push.call(list, 2);",
  "export default { n: 1 };",
  ["export const o = { n: 1 };", "import { o as other } from THE_MODULE; other.n = 2;"],
  ["export const o = { n: 1 };", "import * as all from THE_MODULE; all.o.n = 2;"],
  ["export const o = { n: 1 };", "import * as all from THE_MODULE; opaque(all);"],
  ["export const o = { n: 1 };", "const { o } = await import(THE_MODULE); o.n = 2;"],
  ["const o = { n: 1 }; export { o as renamed };", "import { renamed } from THE_MODULE; renamed.n = 2;"],
];

const REPLACED: readonly (readonly [string, boolean])[] = [
  ["const o = { m() {}, n: 0 }; o.m(); o.n = 2;", false],
  ["const o = { m() {} }; o.m = () => {};", true],
  ["const o = { m() {} }; opaque(o);", true],
  ["class C { m() {} } new C().m();", false],
  ["class C { m() {} } new C().m = () => {};", true],
  ["class C { m() {} } C.prototype.m = () => {};", true],
];

const ALL = [...CONSTANT, ...CHANGING, ...REPLACED.map(([text]) => text)];
const nameOf = (one: Case) => `case${String(ALL.indexOf(one))}`;

const files = new TestProject(
  {
    "opaque.d.ts": "declare function opaque(...values: unknown[]): any;",
    ...Object.fromEntries(
      ALL.flatMap((one) =>
        [one]
          .flat()
          .map((text, at) => [
            `${nameOf(one)}${at > 0 ? "-importer" : ""}.ts`,
            `${text.replace("THE_MODULE", `"./${nameOf(one)}.js"`)}\nexport {};`,
          ]),
      ),
    ),
  },
  { types: [] },
);
afterAll(() => {
  files.remove();
});

function isConstant(one: Case): boolean {
  const { project, file } = open(files, `${nameOf(one)}.ts`);
  const [allocation] = nodesIn(file, ts.isExpression).filter((node) => ["{ n: 1 }", "[1]"].includes(node.getText()));
  return isConstantObject(project, allocation as ts.Node);
}

it.each(CONSTANT.map((one) => [one]))("is constant in %s", (one) => {
  expect(isConstant(one)).toBe(true);
});

it.each(CHANGING.map((one) => [one]))("may change in %s", (one) => {
  expect(isConstant(one)).toBe(false);
});

it.each(REPLACED)("in %s, `m` may be replaced: %s", (text, expected) => {
  const { project, file } = open(files, `${nameOf(text)}.ts`);
  expect(nodesIn(file, ts.isMethodDeclaration).map((method) => mayBeReplaced(project, method))).toEqual([expected]);
});
