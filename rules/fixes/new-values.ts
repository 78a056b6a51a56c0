// The edit that makes an update's callback return the value that it computes and then drops.

import { leavesOf, unwrap } from "../syntax/expressions.js";
import { type Fn, isFn, resultsOf } from "../syntax/functions.js";
import { otherReferencesOf } from "../syntax/references.js";
import { contains } from "../syntax/tree.js";
import type { WrittenCall } from "../types/calls/library-calls.js";
import { hasFlag } from "../types/predicates.js";
import * as ts from "../typescript.js";
import type { Draft } from "./draft.js";
import { refuse } from "./edit.js";
import { rangeOf, requirePure, sourceOf } from "./syntax-edits.js";

export function inlineCallbackOf({ callback }: WrittenCall): Fn | undefined {
  const fn = callback && unwrap(callback);
  return fn && isFn(fn) ? fn : undefined;
}

/** `n++` to `n + 1`, and `{ s.trim(); return s; }` to `{ return s.trim(); }`, in the call's callback. */
export function returnNewValue(draft: Draft, call: WrittenCall): void {
  const { checker } = draft.project;
  const fn = inlineCallbackOf(call) ?? refuse();
  const results = resultsOf(fn).flatMap(leavesOf);
  for (const node of results.filter(ts.isPostfixUnaryExpression)) {
    const one = hasFlag(checker.getTypeAtLocation(node.operand), ts.TypeFlags.BigIntLike) ? "1n" : "1";
    const text = `${sourceOf(draft, node.operand)} ${node.operator === ts.SyntaxKind.PlusPlusToken ? "+" : "-"} ${one}`;
    const isOperand = ts.isNonNullExpression(node.parent) || ts.isTypeAssertionExpression(node.parent);
    draft.replace(node, isOperand ? `(${text})` : text);
  }
  const [computed, last] = ts.isBlock(fn.body) ? fn.body.statements.slice(-2) : [];
  if (draft.edits.length > 0 || !computed || !last) return;

  const old = ts.isReturnStatement(last) && results.length === 1 ? last.expression : undefined;
  const variable = ts.isVariableStatement(computed) ? computed.declarationList.declarations.at(-1) : undefined;
  const value = ts.isExpressionStatement(computed) ? computed.expression : variable?.initializer;
  if (!old || !value || !otherReferencesOf(old).some((reference) => contains(value, reference))) refuse();
  if (!checker.isTypeAssignableTo(checker.getTypeAtLocation(value), checker.getTypeAtLocation(old))) refuse();
  // A call with a side effect may be there for that effect, and not for its result.
  requirePure(draft, value);
  if (variable) draft.replace(old, ts.isIdentifier(variable.name) ? variable.name.text : refuse());
  else {
    draft.insert(rangeOf(draft, computed)[0], "return ");
    draft.replaceRange(rangeOf(draft, computed)[1], rangeOf(draft, last)[1], "");
  }
}
