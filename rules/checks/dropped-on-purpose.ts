import type TS from "typescript";
import { callAt } from "../types/library-calls.js";
import { hasFlag, typeArgumentsOf, unionMembers } from "../types/predicates.js";
import type { Project } from "../types/project.js";
import { demandingSignatureOf } from "../types/signatures.js";
import { callSignatureOf, parameterTypeAt, awaitedMembers } from "../types/member-types.js";
import { accessedName, isAccess, outermost, unwrap } from "../syntax/expressions.js";
import { enclosingFn, type Fn, hasReturnType } from "../syntax/functions.js";
import { scopesOf } from "../syntax/scopes.js";
import * as ts from "../typescript.js";

/** Whether a call is there for something other than its result. */
export function isDroppedOnPurpose(project: Project, node: TS.Node): boolean {
  const statement = ts.findAncestor(node, ts.isStatement);
  if (
    statement &&
    !ts.isBlock(statement) &&
    !ts.isReturnStatement(statement) &&
    enclosingFn(statement) === enclosingFn(node) &&
    isTypeTest(statement)
  )
    return true;
  for (let fn = enclosingFn(node); fn; fn = enclosingFn(fn)) {
    const { parent } = outermost(fn);
    const takers = ts.isCallExpression(parent) ? [parent] : callsHanded(fn);
    if (takers.some((call) => isAssertion(call.expression) || callAt(project, call)?.operation.mutates)) return true;
  }
  return false;
}

/** The calls of this file that are given a function by its name: `const act = () => …; expect(act)`. */
function callsHanded(fn: Fn): readonly TS.CallExpression[] {
  const { name } = (ts.isFunctionDeclaration(fn) ? fn : outermost(fn).parent) as TS.NamedDeclaration;
  const { variables, bodies } = scopesOf(fn.getSourceFile());
  const variable = name && variables.get(name);
  if (!variable) return [];
  return [...bodies.values()].flatMap(({ calls }) =>
    calls.filter((call) => call.arguments.some((argument) => variables.get(unwrap(argument)) === variable)),
  );
}

/** `expect(…)`, `assert.throws(…)` and their kin, which take a callback to see whether it throws. */
function isAssertion(callee: TS.Expression): boolean {
  const node = unwrap(callee);
  const name = isAccess(node) ? accessedName(node) : ts.isIdentifier(node) ? node.text : undefined;
  if (/^(?:expect|should)(?:Async|Error|TypeOf)?$|throw|rejects?$/i.test(name ?? "")) return true;
  return isAccess(node) && ts.isIdentifier(node.expression) && /^(?:expect|assert)$/.test(node.expression.text);
}

const TYPE_TEST = /@ts-expect-error|\$Expect(?:Type|Error)/;

/** A statement that is there for the compiler to judge, as a comment above, inside or behind it says. */
function isTypeTest(statement: TS.Node): boolean {
  const { text } = statement.getSourceFile();
  // What stands behind the previous statement, on its line, belongs to that one.
  const start = ts.getLeadingCommentRanges(text, statement.pos)?.[0]?.pos ?? statement.getStart();
  const end = ts.getTrailingCommentRanges(text, statement.end)?.at(-1)?.end ?? statement.end;
  return TYPE_TEST.test(text.slice(start, end));
}

export function isInlineCallback(fn: Fn): boolean {
  if (!(ts.isArrowFunction(fn) || ts.isFunctionExpression(fn)) || hasReturnType(fn)) return false;
  const { parent } = outermost(fn);
  return !ts.isVariableDeclaration(parent) || parent.type !== undefined;
}

/** Whether the function stands where one that returns `void` is expected, or its result is only handed back and dropped. */
export function isResultIgnored(project: Project, fn: Fn): boolean {
  const argument = outermost(fn) as TS.Expression;
  const { parent } = argument;
  const isRunForNothing =
    ts.isCallExpression(parent) &&
    ts.isExpressionStatement(outermost(parent).parent) &&
    callAt(project, parent)?.operation.kind === "run";
  if (isRunForNothing) return true;
  // An inferred type parameter may have become `void`, so a call is asked what it declares.
  const signature =
    ts.isCallExpression(parent) && parent.expression !== argument ? demandingSignatureOf(project, parent) : undefined;
  const expected = signature
    ? parameterTypeAt(project, signature, (parent as TS.CallExpression).arguments.indexOf(argument))
    : project.checker.getContextualType(argument);
  const returned = callSignatureOf(expected)?.getReturnType();
  const isVoid = (type: TS.Type): boolean =>
    hasFlag(type, ts.TypeFlags.Void) ||
    typeArgumentsOf(project, type).some((inner) => hasFlag(inner, ts.TypeFlags.Void));
  return (
    returned !== undefined && awaitedMembers(project, returned).length === 0 && unionMembers(returned).some(isVoid)
  );
}
