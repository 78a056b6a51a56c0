import type TS from "typescript";
import * as ts from "../typescript.js";
import { branchesOf, isAssignment, memberValue, unwrapAll } from "./expressions.js";
import { type Fn, resultsOf } from "./functions.js";
import { bodyAt, scopesOf } from "./scopes.js";
import { walk } from "./tree.js";

/** Whether a callback shows that it gives neither its argument nor a copy of it, which saves running it. */
export function plainlyChanges(fn: Fn): boolean {
  const { variables } = scopesOf(fn.getSourceFile());
  const isOwn = (node: TS.Node): boolean => variables.get(node)?.home.unit === fn;
  const isComputed = (expression: TS.Expression | undefined): boolean => {
    const node = expression && unwrapAll(expression);
    if (!node) return false;
    if (ts.isObjectLiteralExpression(node)) return isComputed(memberValue(node.properties.at(-1)));
    if (ts.isBinaryExpression(node)) return !branchesOf(node) && !isAssignment(node);
    if (ts.isTemplateExpression(node) || ts.isArrayLiteralExpression(node)) return true;
    // What it has stored elsewhere may be its argument too.
    let mentionsOwn = isOwn(node) || bodyAt(fn).targets.length > 0;
    walk(node, (inner) => !(mentionsOwn ||= isOwn(inner)));
    return !mentionsOwn;
  };
  return resultsOf(fn).every(isComputed);
}
