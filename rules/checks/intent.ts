// What the code around a call shows to be meant. A throw, an absence or a dropped result that is expected is no fault.

import type TS from "typescript";
import { TEST_FAILURES } from "../libraries/assertions.js";
import { isCallee, outermost, unwrapAll } from "../syntax/expressions.js";
import { enclosingFn, type Fn, parametersOf } from "../syntax/functions.js";
import { otherReferencesOf } from "../syntax/references.js";
import { variableOf } from "../syntax/scopes.js";
import { contains, hasNode } from "../syntax/tree.js";
import { expectationOf } from "../types/calls/assertions.js";
import { calleeAt } from "../types/calls/callees.js";
import { isProductErrorHandledAt, tryStatementsAround } from "../types/calls/catches.js";
import { callAt, calleeName } from "../types/calls/library-calls.js";
import { demandingSignatureOf } from "../types/calls/signatures.js";
import { awaitedMembers, callSignatureOf, parameterTypeAt } from "../types/member-types.js";
import { hasFlag, isVariableType, typeArgumentsOf, unionMembers } from "../types/predicates.js";
import type { Project } from "../types/project.js";
import * as ts from "../typescript.js";

/** Whether the code expects the operation at `node` to throw. */
export function isThrowExpected(project: Project, node: TS.Node): boolean {
  const expects = ({ call, argument }: Receiver): boolean =>
    expectationOf(project, call) === "throws" || recoversFrom(project, call, argument);
  if (receiversOf(node).some(expects)) return true;
  return (
    isProductErrorHandledAt(project, node) ||
    tryStatementsAround(node).some((statement) => isOnlyCheck(statement, node))
  );
}

/** Whether a test makes an assertion about the value of an expression, or about something that is made from it. */
export function isUnderAssertion(project: Project, node: TS.Node): boolean {
  return receiversOf(node).some(
    ({ call, argument }) => enclosingFn(argument) === enclosingFn(node) && expectationOf(project, call),
  );
}

/** Whether a call is there for something other than its result. */
export function isDroppedOnPurpose(project: Project, node: TS.Node): boolean {
  const takesFunction = ({ call, argument }: Receiver): boolean =>
    enclosingFn(argument) !== enclosingFn(node) &&
    (expectationOf(project, call) !== undefined || callAt(project, call)?.operation.mutates === true);
  return (
    isTypeTest(node) ||
    receiversOf(node).some(takesFunction) ||
    tryStatementsAround(node).some((statement) => isOnlyCheck(statement, node))
  );
}

interface Receiver {
  readonly call: TS.CallExpression;
  readonly argument: TS.Expression;
}

/** The calls that get the code at `node` in an argument: in place, or by the name of the function or constant around it. */
function receiversOf(node: TS.Node, followsNames = true): Receiver[] {
  const found: Receiver[] = [];
  for (let inner = node; !ts.isSourceFile(inner); inner = inner.parent) {
    const { parent } = inner;
    if (ts.isCallExpression(parent) && parent.expression !== inner)
      found.push({ call: parent, argument: inner as TS.Expression });
    if (!followsNames || !(ts.isVariableDeclaration(inner) || ts.isFunctionDeclaration(inner)) || !inner.name) continue;
    // An export has other callers, which expect nothing.
    if (variableOf(inner.name)?.isExported) continue;
    for (const reference of otherReferencesOf(inner.name)) {
      const { parent: call } = outermost(reference);
      if (ts.isCallExpression(call) && !isCallee(reference))
        found.push({ call, argument: outermost(reference) as TS.Expression });
    }
  }
  return found;
}

/** `try { merge(p, q); return true; } catch {…}`: a dropped call, and nothing else in the block that could throw. */
function isOnlyCheck({ tryBlock }: TS.TryStatement, node: TS.Node): boolean {
  const statement = tryBlock.statements.find((one) => contains(one, node));
  if (!statement || !ts.isExpressionStatement(statement) || enclosingFn(statement) !== enclosingFn(node)) return false;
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

/** Whether a helper calls the function that it is given inside a `try`, and carries on after a throw. */
function recoversFrom(project: Project, call: TS.CallExpression, argument: TS.Expression): boolean {
  const callee = calleeAt(project, call.expression);
  const parameter = callee?.kind === "function" ? parametersOf(callee.fn)[call.arguments.indexOf(argument)] : undefined;
  const references = parameter ? otherReferencesOf(parameter.name) : [];
  const isRecovered = (reference: TS.Node): boolean =>
    isCallee(reference) &&
    (isProductErrorHandledAt(project, reference) ||
      tryStatementsAround(reference).some(({ catchClause }) => !hasNode(catchClause, ts.isThrowStatement)));
  return references.length > 0 && references.every(isRecovered);
}

/** The compiler's and tsd's directives for a statement that tests a type. */
const TYPE_TEST = /@ts-expect-error|\$Expect(?:Type|Error)/;

/** Whether a node is in a statement that is there for the compiler to judge, as a directive above, in or behind it says. */
function isTypeTest(node: TS.Node): boolean {
  const statement = ts.findAncestor(node, ts.isStatement);
  if (
    !statement ||
    ts.isBlock(statement) ||
    ts.isReturnStatement(statement) ||
    enclosingFn(statement) !== enclosingFn(node)
  )
    return false;
  const { text } = statement.getSourceFile();
  // A comment behind the previous statement, on its line, belongs to that one.
  const start = ts.getLeadingCommentRanges(text, statement.pos)?.[0]?.pos ?? statement.getStart();
  const end = ts.getTrailingCommentRanges(text, statement.end)?.at(-1)?.end ?? statement.end;
  return TYPE_TEST.test(text.slice(start, end));
}

/** Whether a callback stands where one that returns `void` is expected, or its result is only handed back and dropped. */
export function isResultIgnored(project: Project, fn: Fn): boolean {
  const argument = outermost(fn) as TS.Expression;
  const { parent } = argument;
  const isArgument = ts.isCallExpression(parent) && parent.expression !== argument;
  if (
    isArgument &&
    ts.isExpressionStatement(outermost(parent).parent) &&
    callAt(project, parent)?.operation.kind === "run"
  )
    return true;
  // An inferred type parameter may have become `void`, so a call is asked what it declares.
  const signature = isArgument ? demandingSignatureOf(project, parent) : undefined;
  const expected =
    isArgument && signature
      ? parameterTypeAt(project, signature, parent.arguments.indexOf(argument))
      : project.checker.getContextualType(argument);
  // `F extends () => void` takes a function with any result, and may hand that on.
  if (!expected || unionMembers(expected).some(isVariableType)) return false;
  const returned = callSignatureOf(expected)?.getReturnType();
  const isVoid = (type: TS.Type): boolean =>
    [type, ...typeArgumentsOf(project, type)].some((one) => hasFlag(one, ts.TypeFlags.Void));
  return (
    returned !== undefined && awaitedMembers(project, returned).length === 0 && unionMembers(returned).some(isVoid)
  );
}
