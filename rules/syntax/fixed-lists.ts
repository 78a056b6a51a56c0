import type TS from "typescript";
import * as ts from "../typescript.js";
import { accessedName, isAccess, isCallee, outermost } from "./expressions.js";
import { otherMentionsOf } from "./mentions.js";
import { LIST_MUTATORS, outlineOf } from "./outline.js";

const known = new WeakMap<TS.Node, boolean>();

/** Whether a list is written as the value of a local constant, which is only ever looped over or looked into. */
export function isFixedList(node: TS.Node): boolean {
  let answer = known.get(node);
  if (answer === undefined) known.set(node, (answer = ts.isArrayLiteralExpression(node) && isOnlyRead(node)));
  return answer;
}

function isOnlyRead(list: TS.ArrayLiteralExpression): boolean {
  const { parent } = outermost(list);
  const { variables } = outlineOf(list.getSourceFile());
  const variable = ts.isVariableDeclaration(parent) ? variables.get(parent.name) : undefined;
  if (!variable || variable.isAssigned || variable.isStatic) return false;
  const bodies = [variable.home];
  for (const { inner } of bodies) bodies.push(...inner);
  const isRead = (node: TS.Node, user = node.parent): boolean => {
    if (!isAccess(user) || user.expression !== node) return ts.isForOfStatement(user) || ts.isSpreadElement(user);
    if (isCallee(user)) return !LIST_MUTATORS.has(accessedName(user) ?? "push");
    return !bodies.some(({ targets }) => targets.includes(user));
  };
  return otherMentionsOf((parent as TS.VariableDeclaration).name).every((mention) => isRead(outermost(mention)));
}
