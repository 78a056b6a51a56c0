// What the code around a call shows to be meant. An absence or a dropped result that is expected is no fault.

import type TS from "typescript";
import { isCallee, outermost } from "../syntax/expressions.js";
import { enclosingFn, type Fn } from "../syntax/functions.js";
import { otherReferencesOf } from "../syntax/references.js";
import { nameText } from "../syntax/tree.js";
import { expectationAfter, expectationOf } from "../types/calls/assertions.js";
import { callAt } from "../types/calls/library-calls.js";
import { demandingSignatureOf } from "../types/calls/signatures.js";
import { awaitedMembers, callSignatureOf, parameterTypeAt } from "../types/member-types.js";
import { hasFlag, isVariableType, typeArgumentsOf, unionMembers } from "../types/predicates.js";
import type { Project } from "../types/project.js";
import * as ts from "../typescript.js";
import { isOnlyCallInTry, referencesToHolderOf } from "./expected-throws.js";

/**
 * Whether a test makes an assertion about the value of an expression, or passes it beside `undefined`, as in
 * `is(x, undefined)`.
 */
export function isUnderAssertion(project: Project, node: TS.Node): boolean {
  const { parent } = outermost(node);
  if (
    ts.isCallExpression(parent) &&
    parent.arguments.length === 2 &&
    parent.arguments.some((one) => nameText(one) === "undefined")
  )
    return true;
  const holder = ts.isVariableDeclaration(parent) ? otherReferencesOf(parent.name) : [];
  return [node, ...holder].some((use) =>
    callsGiven(use).some((call) => enclosingFn(call) === enclosingFn(use) && expectationOf(project, call)),
  );
}

/**
 * Whether a call is there for something other than its result: in a test of types, as a check in a `try`, or in a
 * callback that an assertion gets or in which a library changes containers in place.
 */
export function isDroppedOnPurpose(project: Project, node: TS.Node): boolean {
  if (isTypeTest(node) || isOnlyCallInTry(node)) return true;
  const takesAnyResult = (call: TS.CallExpression): boolean =>
    expectationOf(project, call) !== undefined || callAt(project, call)?.operation.mutates === true;
  for (let fn = enclosingFn(node); fn; fn = enclosingFn(fn)) {
    const { parent } = outermost(fn);
    const uses = [fn, ...(ts.isCallExpression(parent) ? [] : referencesToHolderOf(fn))].map(outermost);
    if (
      uses.some(
        (use) =>
          expectationAfter(use) ?? (ts.isCallExpression(use.parent) && !isCallee(use) && takesAnyResult(use.parent)),
      )
    )
      return true;
  }
  return false;
}

/** The calls that have a node in an argument. */
function callsGiven(node: TS.Node): TS.CallExpression[] {
  const calls: TS.CallExpression[] = [];
  for (let inner = node; !ts.isSourceFile(inner); inner = inner.parent)
    if (ts.isCallExpression(inner.parent) && !isCallee(inner)) calls.push(inner.parent);
  return calls;
}

/** The compiler's and tsd's directives for a statement that tests a type. */
const TYPE_TEST = /@ts-expect-error|\$Expect(?:Type|Error)/;

/**
 * Whether a node is in a statement that is there for the compiler to judge, as a directive above, in or after it says.
 */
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
  // A comment after the previous statement, on its line, belongs to that one.
  const start = ts.getLeadingCommentRanges(text, statement.pos)?.[0]?.pos ?? statement.getStart();
  const end = ts.getTrailingCommentRanges(text, statement.end)?.at(-1)?.end ?? statement.end;
  return TYPE_TEST.test(text.slice(start, end));
}

/**
 * Whether a callback stands where one that returns `void` is expected, or is run in a context by a call whose result is
 * unused.
 */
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
  // The declared signature counts, since in the instantiated one a type parameter may have become `void`.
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
  // The result may be `void` or a promise of that, but nothing else.
  return (
    returned !== undefined && awaitedMembers(project, returned).length === 0 && unionMembers(returned).some(isVoid)
  );
}
