// A throw that the code expects is no fault: one that a test asserts, that a `catch` tests for, or that a helper
// recovers from. A `catch` that merely stands around a function's work excuses nothing.

import type TS from "typescript";
import { TEST_FAILURES } from "../libraries/assertions.js";
import { boundNamesOf } from "../syntax/declarations.js";
import { isCallee, outermost, unwrapAll } from "../syntax/expressions.js";
import { enclosingFn, isFn, parametersOf, resultsOf } from "../syntax/functions.js";
import { otherReferencesOf } from "../syntax/references.js";
import { variableOf } from "../syntax/scopes.js";
import { contains, hasNode } from "../syntax/tree.js";
import { expectationAfter, expectationOf } from "../types/calls/assertions.js";
import { calleeAt } from "../types/calls/callees.js";
import { isProductErrorHandledAt, testsForProductError, tryStatementsAround } from "../types/calls/catches.js";
import { calleeName } from "../types/calls/library-calls.js";
import { definitionOf } from "../types/definitions.js";
import type { Project } from "../types/project.js";
import * as ts from "../typescript.js";

/** Whether the code expects the operation at `node` to throw. */
export function isThrowExpected(project: Project, node: TS.Node): boolean {
  return isOnlyCallInTry(node) || isExpectedAround(project, node, false, new Set());
}

/** `isFunction` says that the node is a function which throws when it is called, and not as it is evaluated. */
function isExpectedAround(project: Project, node: TS.Node, isFunction: boolean, seen: Set<TS.Node>): boolean {
  if (seen.has(node)) return false;
  seen.add(node);
  if (isProductErrorHandledAt(project, node)) return true;
  let isDeferred = isFunction;
  for (let inner = node; !ts.isSourceFile(inner); inner = inner.parent) {
    const { parent } = inner;
    isDeferred ||= isFn(inner);
    const expectation =
      ts.isCallExpression(parent) && !isCallee(inner) ? expectationOf(project, parent) : expectationAfter(inner);
    if (expectation === "rejects" || (expectation === "throws" && isDeferred) || isRejectionHandled(project, inner))
      return true;
    if (isDeferred && ts.isCallExpression(parent) && isExpectedByHelper(project, parent, inner, seen)) return true;
    // A promise may be kept in a variable too, and only its rejection asserted.
    const references =
      isFn(inner) || (!isDeferred && ts.isVariableDeclaration(parent)) ? referencesToHolderOf(inner) : [];
    const isExpectedAt = (reference: TS.Node): boolean =>
      isDeferred
        ? isExpectedAround(project, reference, !isCallee(reference), seen)
        : ts.isCallExpression(reference.parent) && expectationOf(project, reference.parent) === "rejects";
    if (references.some(isExpectedAt)) return true;
  }
  return false;
}

/** `promise.catch(handler)`, where the handler tests for the core's error, or gives the error for a test to look at. */
function isRejectionHandled(project: Project, promise: TS.Node): boolean {
  const { parent } = promise;
  if (!ts.isPropertyAccessExpression(parent) || !isCallee(parent) || !ts.isCallExpression(parent.parent)) return false;
  const name = parent.name.text;
  const handler = name === "catch" || name === "then" ? parent.parent.arguments[name === "then" ? 1 : 0] : undefined;
  const fn = handler && definitionOf(project, handler);
  const isError = (result: TS.Expression): boolean => variableOf(unwrapAll(result))?.declaration?.parent === fn;
  return fn !== undefined && (testsForProductError(project, fn) || (isFn(fn) && resultsOf(fn).some(isError)));
}

/** Whether a helper expects a throw from the function that it is given, or carries on after one. */
function isExpectedByHelper(project: Project, call: TS.CallExpression, argument: TS.Node, seen: Set<TS.Node>): boolean {
  const callee = calleeAt(project, call.expression);
  const parameter =
    callee?.kind === "function"
      ? parametersOf(callee.fn)[call.arguments.indexOf(argument as TS.Expression)]
      : undefined;
  const references = parameter ? otherReferencesOf(parameter.name) : [];
  const isRecovered = (reference: TS.Node): boolean =>
    isCallee(reference) &&
    tryStatementsAround(reference).some(({ catchClause }) => !hasNode(catchClause, ts.isThrowStatement));
  return (
    references.length > 0 &&
    references.every(
      (reference) => isRecovered(reference) || isExpectedAround(project, reference, !isCallee(reference), seen),
    )
  );
}

/**
 * The references to the variables that get a value, by itself or out of a table of cases. An export is left out, since
 * it has other callers, which expect nothing.
 */
export function referencesToHolderOf(value: TS.Node): TS.Node[] {
  const node = outermost(value);
  const { parent } = node;
  if (ts.isArrayLiteralExpression(parent) || ts.isObjectLiteralExpression(parent) || ts.isPropertyAssignment(parent))
    return referencesToHolderOf(parent);
  const names = namesBoundTo(node).filter((name) => !variableOf(name)?.isExported);
  const references = names.flatMap(otherReferencesOf);
  const isTable = ts.isArrayLiteralExpression(value) || ts.isObjectLiteralExpression(value);
  return isTable ? [...references, ...references.flatMap(namesBoundTo).flatMap(otherReferencesOf)] : references;
}

/**
 * The names that a declaration, a loop, `table.forEach(…)` or `it.each(table)(…)` binds to a value or to its elements.
 */
function namesBoundTo(node: TS.Node): TS.Identifier[] {
  const { parent } = node;
  if (ts.isFunctionDeclaration(node)) return node.name ? [node.name] : [];
  if (ts.isVariableDeclaration(parent)) return boundNamesOf(parent.name);
  if (ts.isForOfStatement(parent) && ts.isVariableDeclarationList(parent.initializer))
    return parent.initializer.declarations.flatMap(({ name }) => boundNamesOf(name));
  const callback =
    !ts.isSourceFile(parent) && isCallee(parent) && ts.isCallExpression(parent.parent)
      ? parent.parent.arguments.at(-1)
      : undefined;
  return callback && isFn(callback) ? callback.parameters.flatMap(({ name }) => boundNamesOf(name)) : [];
}

/** `try { merge(p, q); return true; } catch {…}`: a dropped call, and nothing else in the block that could throw. */
export function isOnlyCallInTry(node: TS.Node): boolean {
  const tryBlock = tryStatementsAround(node)[0]?.tryBlock;
  const statement = tryBlock?.statements.find((one) => contains(one, node));
  if (!tryBlock || !statement || !ts.isExpressionStatement(statement) || enclosingFn(statement) !== enclosingFn(node))
    return false;
  const value = unwrapAll(statement.expression);
  const dropped = ts.isVoidExpression(value) || ts.isAwaitExpression(value) ? unwrapAll(value.expression) : value;
  if (
    !ts.isCallExpression(dropped) ||
    (ts.findAncestor(node, (outer) => ts.isCallExpression(outer) && outer !== node) !== dropped && node !== dropped)
  )
    return false;
  const mayThrow = (inner: TS.Node): boolean =>
    ts.isCallExpression(inner) ||
    ts.isNewExpression(inner) ||
    ts.isAwaitExpression(inner) ||
    ts.isThrowStatement(inner);
  // A test fails on purpose after the call that should have thrown.
  const isFailure = (other: TS.Statement): boolean => other.pos > statement.pos && isTestFailure(other);
  return tryBlock.statements.every(
    (other) => other === statement || isFailure(other) || !(mayThrow(other) || hasNode(other, mayThrow)),
  );
}

function isTestFailure(statement: TS.Statement): boolean {
  if (ts.isThrowStatement(statement)) return true;
  return (
    ts.isExpressionStatement(statement) &&
    ts.isCallExpression(statement.expression) &&
    TEST_FAILURES.includes(calleeName(statement.expression))
  );
}
