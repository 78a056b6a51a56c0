// The assertions of tests, which say what the code around them is expected to do.

import type TS from "typescript";
import {
  ASSERTION_METHODS,
  ASSERTION_MODULES,
  ASSERTION_PROPERTY,
  ASSERTION_ROOTS,
  NEGATION,
  REJECTION_ASSERTION,
  THROW_ASSERTION,
} from "../../libraries/assertions.js";
import { accessedName, isAccess, isCallee, unwrapAll } from "../../syntax/expressions.js";
import { variableOf } from "../../syntax/scopes.js";
import { nameText } from "../../syntax/tree.js";
import * as ts from "../../typescript.js";
import type { Project } from "../project.js";
import { calleeAt } from "./callees.js";

/** What an assertion expects of the code that it is given. */
export type Expectation = "throws" | "rejects" | "other";

/**
 * The expectation of a call that is, or starts, an assertion: `assert.throws(…)`, or `expect(…)` in
 * `expect(…).toBe(1)`.
 */
export function expectationOf(project: Project, call: TS.CallExpression): Expectation | undefined {
  const { root, names } = chainBefore(call.expression);
  const own = (root && importedAssertionName(root)) ?? nameText(root) ?? "";
  const isAssertion =
    ASSERTION_ROOTS.includes(own) ||
    (root !== undefined && importedAssertionName(root) !== undefined) ||
    (ASSERTION_METHODS.includes(names.at(-1) ?? own) && calleeAt(project, call.expression)?.kind !== "function");
  if (!isAssertion) return undefined;
  const all = [own, ...names, ...namesAfter(call)];
  return expectationIn(all);
}

/** The expectation in `value.should.throw()`. */
export function expectationAfter(value: TS.Node): Expectation | undefined {
  const names = namesAfter(value);
  return names[0] === ASSERTION_PROPERTY ? expectationIn(names) : undefined;
}

function expectationIn(names: readonly string[]): Expectation {
  if (names.some((name) => NEGATION.test(name))) return "other";
  if (names.some((name) => REJECTION_ASSERTION.test(name))) return "rejects";
  return names.some((name) => THROW_ASSERTION.test(name)) ? "throws" : "other";
}

/** `t.assert.throws` as its first identifier and the names that follow. */
function chainBefore(callee: TS.Expression): { root: TS.Identifier | undefined; names: string[] } {
  const node = unwrapAll(callee);
  if (ts.isCallExpression(node)) return chainBefore(node.expression);
  if (!isAccess(node)) return { root: ts.isIdentifier(node) ? node : undefined, names: [] };
  const { root, names } = chainBefore(node.expression);
  return { root, names: [...names, accessedName(node) ?? ""] };
}

/** The names in `.not.toThrow()` after a call. */
function namesAfter(node: TS.Node): string[] {
  const { parent } = node;
  if (isAccess(parent) && parent.expression === node) return [accessedName(parent) ?? "", ...namesAfter(parent)];
  return isCallee(node) ? namesAfter(parent) : [];
}

/** The exported name of what is imported from an assertion library. */
function importedAssertionName(name: TS.Identifier): string | undefined {
  const declaration = variableOf(name)?.declaration;
  const specifier = nameText(ts.findAncestor(declaration, ts.isImportDeclaration)?.moduleSpecifier);
  if (!declaration || specifier === undefined || !ASSERTION_MODULES.includes(specifier)) return undefined;
  return ts.isImportSpecifier(declaration) ? (declaration.propertyName ?? declaration.name).text : "assert";
}
