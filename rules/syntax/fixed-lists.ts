import type TS from "typescript";
import * as ts from "../typescript.js";
import { accessedName, isAccess, isCallee, outermost } from "./expressions.js";
import { otherMentionsOf } from "./mentions.js";
import { scopesOf } from "./scopes.js";
import { perNode } from "./per-node.js";
import { LIST_MUTATORS } from "./targets.js";

/** Whether a list is written as the value of a local constant, which is only ever looped over or looked into. */
export const isFixedList = perNode((list: TS.Node): boolean => {
  if (!ts.isArrayLiteralExpression(list)) return false;
  const { parent } = outermost(list);
  const { variables } = scopesOf(list.getSourceFile());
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
});
