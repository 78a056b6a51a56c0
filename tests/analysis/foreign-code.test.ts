// Holds the lowering against typescript-eslint's scope manager, on code that was not written with it in mind.

import fs from "node:fs";
import path from "node:path";
import { parseForESLint } from "@typescript-eslint/parser";
import type { TSESLint, TSESTree } from "@typescript-eslint/utils";
import ts from "typescript";
import { describe, expect, it } from "vitest";
import { graphOf } from "../../rules/ir/index.js";
import type { Instruction } from "../../rules/ir/instructions.js";
import { printGraph } from "../../rules/ir/print.js";
import { outermost } from "../../rules/syntax/expressions.js";
import type { Unit } from "../../rules/syntax/variables.js";
import { listFiles, REPOSITORY } from "../support/project.js";
import { lineOf, nodesIn } from "./analyze.js";

type Reference = TSESLint.Scope.Reference;
type ToTS = (node: TSESTree.Node) => ts.Node;

/**
 * Whether a name is evaluated when the program runs. One in a type or an ambient declaration is erased, and one in an
 * import or export list only links modules. Unreachable code needs no exception: it gets a block without predecessors.
 */
function isEvaluated(name: ts.Node): boolean {
  return !ts.findAncestor(
    name,
    (node) =>
      (ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node)) ||
      (ts.isHeritageClause(node) && node.token === ts.SyntaxKind.ImplementsKeyword) ||
      ts.isInterfaceDeclaration(node) ||
      ts.isExportDeclaration(node) ||
      ts.isImportEqualsDeclaration(node) ||
      (ts.canHaveModifiers(node) && ts.getModifiers(node)?.some(({ kind }) => kind === ts.SyntaxKind.DeclareKeyword)) ||
      false,
  );
}

/** The unit that runs the code of a scope, by the scope manager's account. */
function unitOf({ variableScope }: TSESLint.Scope.Scope, toTS: ToTS): Unit {
  const { type, block, upper } = variableScope;
  const node = toTS(block);
  const kind: string = type;
  if (kind === "tsModule" && upper) return unitOf(upper, toTS);
  if (kind !== "class-field-initializer") return (ts.isConstructorDeclaration(node) ? node.parent : node) as Unit;
  const field = node.parent as ts.PropertyDeclaration;
  const isStatic = (ts.getCombinedModifierFlags(field) & ts.ModifierFlags.Static) !== 0;
  return isStatic && upper ? unitOf(upper, toTS) : field.parent;
}

const indexes = new WeakMap<Unit, Map<ts.Node, Instruction[]>>();

function instructionsAt(unit: Unit, node: ts.Node): Instruction[] {
  let index = indexes.get(unit);
  if (!index) {
    indexes.set(unit, (index = new Map<ts.Node, Instruction[]>()));
    for (const one of graphOf(unit).blocks.flatMap(({ instructions }) => instructions))
      index.set(one.node, [...(index.get(one.node) ?? []), one]);
  }
  return index.get(node) ?? [];
}

/** What is wrong with the instructions for a reference, if anything. */
function problemWith(reference: Reference, toTS: ToTS): string | undefined {
  const found = instructionsAt(unitOf(reference.from, toTS), toTS(reference.identifier));
  const declaredNames = (reference.resolved?.identifiers ?? []).map(toTS);
  const isDeclaredBy = (declaration: ts.Node | undefined) =>
    declaredNames.length === 0
      ? declaration === undefined || reference.identifier.name === "arguments"
      : declaredNames.includes((declaration as ts.NamedDeclaration | undefined)?.name as ts.Node);

  // The global `undefined` is lowered to a literal, and the name of a local function to the function itself.
  const reads = found.filter(({ op }) => op === "load" || op === "closure" || (op === "literal" && !declaredNames[0]));
  const writes = found.filter(({ op }) => op === "store");
  if (reference.isRead() && reads.length === 0) return "is not read";
  if (reference.isWrite() && writes.length === 0) return "is not written";
  for (const one of [...reads, ...writes]) {
    if (one.op === "closure" && ![one.detail.unit, outermost(one.detail.unit).parent].some(isDeclaredBy))
      return "is another function";
    if (one.op !== "load" && one.op !== "store") continue;
    if (!isDeclaredBy(one.detail.declaration)) return "is another variable";
    if (one.op === "load" && !one.detail.isStatic && one.from.length === 0) return "has no register";
  }
  return undefined;
}

function check(filePath: string, text: string) {
  const { scopeManager, services } = parseForESLint(text, { filePath, sourceType: "module", jsxPragma: null });
  const toTS: ToTS = (node) => services.esTreeNodeToTSNodeMap.get(node);
  const references = scopeManager.scopes
    .flatMap((scope) => scope.references)
    .filter((reference) => reference.isValueReference && isEvaluated(toTS(reference.identifier)));
  const problems = references.flatMap((reference) => {
    const { identifier } = reference;
    const problem = problemWith(reference, toTS);
    return problem ? `${filePath}:${String(lineOf(toTS(identifier)))} ${identifier.name} ${problem}` : [];
  });
  return { count: references.length, problems };
}

describe("every reference to a variable is in the graph of its unit", () => {
  it.each([
    ["rxjs/src/internal", /\.ts$/],
    ["effect/src", /^(?:Cron|Duration|Graph|Trie|internal\/core)\.ts$/],
    ["immer/src", /\.ts$/],
    ["express/lib", /\.js$/],
    ["lodash", /^core\.js$/],
  ])("in %s", (folder, pattern) => {
    const root = path.join(REPOSITORY, "node_modules", folder);
    const checked = listFiles(root)
      .filter((name) => pattern.test(name))
      .map((name) => check(name, fs.readFileSync(path.join(root, name), "utf8")));
    expect(checked.flatMap(({ problems }) => problems)).toEqual([]);
    expect(checked.reduce((sum, { count }) => sum + count, 0)).toBeGreaterThan(1000);
  });

  it.each([
    "function f(a) { return; a(); for (;;) a(); throw a; }",
    "function f(a, b) { @a class C { @b m(@a x) {} @b [a] = b; static s = a; static { b(); } accessor z = a; } }",
    "function f(a, b) { class C extends a(b) { x = b; constructor(readonly y = a) { super(b); } } }",
    "function f(a, b) { class C extends a { x = b; constructor() { if (b) super(); else super(a); } } }",
    "function f(a, b) { enum E { A = a, B = A + b } }",
    "namespace A.B { export const a = 1; export function f() { return a; } }",
    "async function f(a, b) { using x = a; await using y = b; for await (const z of x) y(z); }",
    "function f(a, b) { return <a.B c={b} {...a}>{b}<>{...a}</></a.B>; }",
    "function f(A, b) { return [<A />, A`x${b}`, import(b), new.target, delete b, void A]; }",
    "function f(a, b, c) { [a, { [b]: c = a, ...b }, ...c] = a; ({ a = b } = c); for ([a, b.c] of c); for (a in b); }",
    "function f(a, b) { a ??= b; a.b[b] ||= a; (a as any)++; a! = b; a?.[b]?.(a); return { get [a]() { return b; } }; }",
    "function* f(a, b) { switch (a) { case b: let a; yield* a; default: yield b; } }",
    "function f(a) { try { a(); } catch ({ a = f }) { a(); } finally { a(); } }",
    "function f(a, b = () => a) { { function a() {} a(); } return function a() { return a; }; }",
    "const a = 1; function f(b = a) { var a = 2; return a + b; }",
    "const f = function g(g) { return g; };",
    "const f = function g() { const g = 1; return () => g + arguments[0]; };",
  ])("in %s", (text) => {
    const { count, problems } = check("rare.tsx", text);
    expect(problems).toEqual([]);
    expect(count).toBeGreaterThan(0);
  });
});

describe("syntax of a kind that the lowering does not know", () => {
  /** Lowers a function as if a later compiler had given one of its nodes a new kind. */
  function lowerWithNewKind(text: string, isChosen: (node: ts.Node) => node is ts.Node) {
    const file = ts.createSourceFile("new.ts", text, ts.ScriptTarget.Latest, true);
    for (const node of nodesIn(file, isChosen)) {
      const known = Object.assign(Object.create(Object.getPrototypeOf(node)), node) as ts.Node;
      Object.assign(node, { kind: ts.SyntaxKind.Count + 1, forEachChild: known.forEachChild.bind(known) });
    }
    const graph = graphOf(file.statements[0] as Unit);
    const instructions = graph.blocks.flatMap((block) => block.instructions);
    const nameIn = (register: number): string[] =>
      instructions
        .filter(({ to }) => to === register)
        .flatMap((one) =>
          one.op === "load" ? one.detail.name : one.op === "checkType" ? one.from.flatMap(nameIn) : [],
        );
    const operands = instructions.flatMap(({ op, from }) => (op === "opaque" ? [from.flatMap(nameIn)] : []));
    return { operands, printed: printGraph(graph) };
  }

  it.each([
    ["an expression", "function f(a, b) { return a + b; }", ts.isBinaryExpression, ["a", "b"]],
    ["a statement", "function f(a, b) { while (a) b; }", ts.isWhileStatement, ["a", "b"]],
    ["a statement without operands", "function f() { ; }", ts.isEmptyStatement, []],
    ["the target of an assignment", "function f(a, b) { a.x = b; }", ts.isPropertyAccessExpression, ["a", "b"]],
  ])("is opaque as %s", (_, text, isChosen, names) => {
    const { operands, printed } = lowerWithNewKind(text, isChosen);
    expect(operands, printed).toEqual([expect.arrayContaining(names)]);
  });
});
