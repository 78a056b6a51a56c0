// The edits that remove what does nothing.

import type TS from "typescript";
import type { Fault } from "../checks/check.js";
import { unwrap } from "../syntax/expressions.js";
import { otherReferencesOf } from "../syntax/references.js";
import { contains } from "../syntax/tree.js";
import type { WrittenCall } from "../types/calls/library-calls.js";
import * as ts from "../typescript.js";
import type { Draft } from "./draft.js";
import { refuse } from "./edit.js";
import { pipedInto } from "./intended-keys.js";
import { inlineCallbackOf } from "./new-values.js";
import { keepOnly, removeFromList } from "./syntax-edits.js";

/** Leaves the call out, unless that would lose what its callback does. */
export function removeCall(draft: Draft, { node, subject, callback, isStep }: WrittenCall): void {
  if (callback && !draft.linted.interpreter.isPureToCall(callback)) refuse();
  if (isStep) removeStep(draft, node);
  else keepOnly(draft, node, subject ?? refuse());
}

/** Removes a step that is piped or called. It refuses any other, since `list.map(step)` needs some function there. */
function removeStep(draft: Draft, step: TS.CallExpression): void {
  const { parent } = step;
  if (!ts.isCallExpression(parent)) refuse();
  const [first = refuse(), ...steps] = parent.arguments;
  const input = parent.expression === step ? first : (pipedInto(draft.project, step) ?? refuse());
  if (input === first && steps.length <= 1) keepOnly(draft, parent, first);
  else removeFromList(draft, step);
}

/** Removes an update that changes nothing. It refuses if the code computes a value, since a change was then meant. */
export function removeIdleCall(draft: Draft, call: WrittenCall): void {
  const fn = inlineCallbackOf(call);
  if (fn && ts.isBlock(fn.body) && !fn.body.statements.every(ts.isReturnStatement)) refuse();
  if (call.value && otherReferencesOf(unwrap(call.value)).length > 0) refuse();
  removeCall(draft, call);
}

/** Removes the earlier of two references: the later one decides which service wins, so nothing changes. */
export function removeRepeat(draft: Draft, { call, first }: Fault<"repeatedRecipe">): void {
  const { node, operation, items } = call;
  if (!first || !contains(node, first)) refuse();
  const isListed =
    ts.isArrayLiteralExpression(first.parent) || (first.parent === node && operation.roles.includes("items"));
  if (isListed) removeFromList(draft, first as TS.Expression);
  else if (!call.isStep && items[0] && !ts.isArrayLiteralExpression(items[0])) keepOnly(draft, node, items[0]);
  else refuse();
}
