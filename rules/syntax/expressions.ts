import type TS from "typescript";
import * as ts from "../typescript.js";
import { isJsDocCast } from "./jsdoc.js";
import { nameText } from "./tree.js";

type Wrapper = TS.Expression & { readonly expression: TS.Expression };

/** A type assertion, in TypeScript or JSDoc. `as const` does not count, since it claims nothing that could be false. */
export function isTypeAssertion(node: TS.Node): node is TS.AssertionExpression | TS.ParenthesizedExpression {
  switch (node.kind) {
    case ts.SyntaxKind.AsExpression:
    case ts.SyntaxKind.TypeAssertionExpression:
      return !ts.isConstTypeReference((node as TS.AssertionExpression).type);
    case ts.SyntaxKind.ParenthesizedExpression:
      return isJsDocCast(node);
    default:
      return false;
  }
}

/** Whether the node has the run-time value of its `expression`. */
export function isWrapper(node: TS.Node): node is Wrapper {
  switch (node.kind) {
    case ts.SyntaxKind.ParenthesizedExpression:
    case ts.SyntaxKind.NonNullExpression:
    case ts.SyntaxKind.SatisfiesExpression:
    case ts.SyntaxKind.AsExpression:
    case ts.SyntaxKind.TypeAssertionExpression:
    case ts.SyntaxKind.ExpressionWithTypeArguments:
      return true;
    default:
      return false;
  }
}

/** The expression inside parentheses, `!`, `satisfies` and type arguments. It stops at an assertion. */
export function unwrap(node: TS.Expression): TS.Expression {
  let inner = node;
  while (isWrapper(inner) && !isTypeAssertion(inner)) inner = inner.expression;
  return inner;
}

/** The expression that runs, inside assertions too. */
export function unwrapAll(node: TS.Expression): TS.Expression {
  let inner = node;
  while (isWrapper(inner)) inner = inner.expression;
  return inner;
}

/** The outermost node that has the same run-time value. */
export function outermost(node: TS.Node): TS.Node {
  let outer = node;
  while (isWrapper(outer.parent) && outer.parent.expression === outer) outer = outer.parent;
  return outer;
}

/** The operands that can become the value of `?:`, `??`, `||`, `&&`, `,` or an assignment. */
export function branchesOf(node: TS.Node): readonly TS.Expression[] | undefined {
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse];
  if (!ts.isBinaryExpression(node)) return undefined;
  switch (node.operatorToken.kind) {
    case ts.SyntaxKind.QuestionQuestionToken:
    case ts.SyntaxKind.QuestionQuestionEqualsToken:
    case ts.SyntaxKind.BarBarToken:
    case ts.SyntaxKind.BarBarEqualsToken:
      return [node.left, node.right];
    // The left side of `&&` is its value only when falsy, which no object is.
    case ts.SyntaxKind.AmpersandAmpersandToken:
    case ts.SyntaxKind.AmpersandAmpersandEqualsToken:
    case ts.SyntaxKind.CommaToken:
    case ts.SyntaxKind.EqualsToken:
      return [node.right];
    default:
      return undefined;
  }
}

/** The expressions at the ends of all branches, unwrapped. */
export function leavesOf(node: TS.Expression): TS.Expression[] {
  const inner = unwrapAll(node);
  return branchesOf(inner)?.flatMap(leavesOf) ?? [inner];
}

/** Whether an expression is a comparison or a negation, or ends in one after `&&` or `||`. */
export function isTest(node: TS.Expression): boolean {
  const inner = unwrapAll(node);
  if (ts.isPrefixUnaryExpression(inner)) return inner.operator === ts.SyntaxKind.ExclamationToken;
  if (!ts.isBinaryExpression(inner)) return false;
  const { kind } = inner.operatorToken;
  if (kind === ts.SyntaxKind.AmpersandAmpersandToken || kind === ts.SyntaxKind.BarBarToken) return isTest(inner.right);
  return (
    kind === ts.SyntaxKind.InstanceOfKeyword ||
    (kind >= ts.SyntaxKind.LessThanToken && kind <= ts.SyntaxKind.ExclamationEqualsEqualsToken)
  );
}

export type Access = TS.PropertyAccessExpression | TS.ElementAccessExpression;

export function isAccess(node: TS.Node): node is Access {
  return node.kind === ts.SyntaxKind.PropertyAccessExpression || node.kind === ts.SyntaxKind.ElementAccessExpression;
}

/** The name in `a.name` or `a["name"]`. */
export function accessedName(node: Access): string | undefined {
  if (ts.isPropertyAccessExpression(node)) return node.name.text;
  return ts.isIdentifier(node.argumentExpression) ? undefined : nameText(node.argumentExpression);
}

export function isAssignment(node: TS.Node): node is TS.BinaryExpression {
  if (!ts.isBinaryExpression(node)) return false;
  const { kind } = node.operatorToken;
  return kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment;
}

export function isIncrement(node: TS.Node): node is TS.PrefixUnaryExpression | TS.PostfixUnaryExpression {
  return (
    (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node)) &&
    (node.operator === ts.SyntaxKind.PlusPlusToken || node.operator === ts.SyntaxKind.MinusMinusToken)
  );
}

/** The member of an object literal that gives a property its value, unless a later spread could replace it. */
export function memberNamed(
  literal: TS.ObjectLiteralExpression,
  name: string,
): TS.ObjectLiteralElementLike | undefined {
  const last = literal.properties.findLast((member) => ts.isSpreadAssignment(member) || nameText(member.name) === name);
  return last && !ts.isSpreadAssignment(last) ? last : undefined;
}

/** The expression in `name: value` or `{ name }`. */
export function memberValue(member: TS.Node | undefined): TS.Expression | undefined {
  if (member && ts.isPropertyAssignment(member)) return member.initializer;
  return member && ts.isShorthandPropertyAssignment(member) ? member.name : undefined;
}

/** Whether a JSX tag is like the `div` in `<div>`, which names no variable. */
export function isIntrinsicTag(tagName: TS.Node): boolean {
  return ts.isIdentifier(tagName) && /^[a-z]/.test(tagName.text);
}

/** Whether a node is the `f` in `f(a)`. */
export function isCallee(node: TS.Node): boolean {
  return ts.isCallExpression(node.parent) && node.parent.expression === node;
}

/** The variable or the member access that an expression is, if it is one. */
export function asVariableOrField(expression: TS.Expression): TS.Identifier | Access | undefined {
  const node = unwrap(expression);
  return ts.isIdentifier(node) || isAccess(node) ? node : undefined;
}
