// The edits that all fixes are made of, with their guards for parentheses and side effects.

import { AST_NODE_TYPES, ASTUtils, type TSESTree } from "@typescript-eslint/utils";
import type TS from "typescript";
import * as ts from "../typescript.js";
import type { Draft } from "./draft.js";
import { refuse } from "./edit.js";

/** The range of an argument or operand with the parentheses around it. */
export function rangeOf(draft: Draft, node: TS.Node): TSESTree.Range {
  const { source } = draft.linted;
  let inner = node;
  let parentheses = 0;
  for (; ts.isParenthesizedExpression(inner) || ts.isParenthesizedTypeNode(inner); parentheses++)
    inner = ts.isParenthesizedTypeNode(inner) ? inner.type : inner.expression;
  let first: TSESTree.Node | TSESTree.Token = draft.nodeOf(inner);
  let last: TSESTree.Node | TSESTree.Token = first;
  for (; parentheses > 0; parentheses--) {
    first = source.getTokenBefore(first, ASTUtils.isOpeningParenToken) ?? refuse();
    last = source.getTokenAfter(last, ASTUtils.isClosingParenToken) ?? refuse();
  }
  // A JSDoc cast belongs to its parentheses.
  const cast =
    inner === node ? undefined : source.getCommentsBefore(first).findLast(({ value }) => value.includes("@type"));
  return [(cast ?? first).range[0], last.range[1]];
}

export function sourceOf(draft: Draft, node: TS.Node): string {
  return draft.linted.source.text.slice(...rangeOf(draft, node));
}

export function surround(draft: Draft, node: TS.Node, before: string, after: string): void {
  const [start, end] = rangeOf(draft, node);
  draft.insert(start, before);
  draft.insert(end, after);
}

/** Replaces an expression. In `{ name }`, the property keeps its name. */
export function replaceName(draft: Draft, node: TS.Node, text: string): void {
  const { parent } = node;
  if (ts.isShorthandPropertyAssignment(parent)) draft.replace(parent, `${parent.name.text}: ${text}`);
  else draft.replace(node, text);
}

/** Refuses if evaluating any of the nodes may have a side effect. Evaluating a function expression does not call it. */
export function requirePure(draft: Draft, ...nodes: readonly (TS.Node | undefined)[]): void {
  if (nodes.some((node) => node && !ts.isFunctionLike(node) && !draft.linted.interpreter.isPure(node as TS.Expression)))
    refuse();
}

/** Whether an expression binds so tightly that it needs no parentheses anywhere. */
function isTight(node: TS.Node): boolean {
  if (ts.isOptionalChain(node)) return false;
  const isLink =
    ts.isCallExpression(node) ||
    ts.isPropertyAccessExpression(node) ||
    ts.isElementAccessExpression(node) ||
    ts.isNonNullExpression(node);
  return (
    isLink ||
    ts.isIdentifier(node) ||
    ts.isParenthesizedExpression(node) ||
    ts.isArrayLiteralExpression(node) ||
    node.kind === ts.SyntaxKind.ThisKeyword
  );
}

/** Whether any argument could stand in the node's place without parentheses. */
function takesAnyExpression(node: TS.Node): boolean {
  const { parent } = node;
  if (ts.isCallExpression(parent) || ts.isNewExpression(parent)) return parent.expression !== node;
  if (ts.isBinaryExpression(parent))
    return parent.right === node && parent.operatorToken.kind === ts.SyntaxKind.EqualsToken;
  if (ts.isConditionalExpression(parent)) return parent.condition !== node;
  return [
    ts.isVariableDeclaration,
    ts.isReturnStatement,
    ts.isArrowFunction,
    ts.isParenthesizedExpression,
    ts.isArrayLiteralExpression,
    ts.isPropertyAssignment,
    ts.isPropertyDeclaration,
    ts.isExportAssignment,
  ].some((is) => is(parent));
}

/** Replaces a call with one of its arguments, or with its receiver. The rest of the call is dropped. */
export function keepOnly(draft: Draft, call: TS.CallExpression, kept: TS.Expression): void {
  const isReceiver = kept.end <= call.expression.end;
  requirePure(
    draft,
    isReceiver ? undefined : call.expression,
    ...call.arguments.filter((argument) => argument !== kept),
  );
  // An optional call may give `undefined` and skip the rest of its chain, which the kept expression would not do.
  if (ts.isOptionalChain(call)) refuse();
  const [start, end] = draft.nodeOf(call).range;
  const [from, to] = rangeOf(draft, kept);
  const text = draft.linted.source.text.slice(from, to);
  const needsParentheses = text.startsWith("{") || (!isTight(kept) && !takesAnyExpression(call));
  if (needsParentheses || /^[([`]/.test(text)) requireSemicolonBefore(draft, call);
  draft.replaceRange(start, from, needsParentheses ? "(" : "");
  draft.replaceRange(to, end, needsParentheses ? ")" : "");
}

/** Refuses where a bracket would join the node to a previous line that has no semicolon. */
export function requireSemicolonBefore(draft: Draft, node: TS.Node): void {
  const statement = ts.findAncestor(node, ts.isExpressionStatement);
  if (!statement || statement.getStart() !== node.getStart()) return;
  const previous = draft.linted.source.getTokenBefore(draft.nodeOf(node));
  if (previous && previous.value !== ";" && previous.value !== "{") refuse();
}

/** Removes an argument or an element, with its comma. */
export function removeFromList(draft: Draft, node: TS.Expression): void {
  const { source } = draft.linted;
  requirePure(draft, node);
  const [start, end] = rangeOf(draft, node);
  const { tokens } = source.ast;
  const after = tokens.find(({ range }) => range[0] >= end);
  const before = tokens.findLast(({ range }) => range[1] <= start);
  if (after?.value === ",")
    draft.replaceRange(start, source.getTokenAfter(after, { includeComments: true })?.range[0] ?? refuse(), "");
  else draft.replaceRange(before?.value === "," ? before.range[0] : start, end, "");
}

/** Removes `<…>` from a call. */
export function removeTypeArguments(draft: Draft, call: TS.CallExpression): void {
  if (!call.typeArguments) return;
  const node = draft.nodeOf(call);
  const inner = node.type === AST_NODE_TYPES.ChainExpression ? node.expression : node;
  const list = inner.type === AST_NODE_TYPES.CallExpression ? inner.typeArguments : undefined;
  draft.replaceRange(...(list ?? refuse()).range, "");
}
