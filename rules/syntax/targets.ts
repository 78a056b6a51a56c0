import type TS from "typescript";
import * as ts from "../typescript.js";
import { isAccess, isAssignment, isIncrement, isWrapper } from "./expressions.js";
import { parentOf } from "./tree.js";

const NO_TARGETS: readonly TS.Node[] = [];

/** The names and members that a node assigns or deletes, through destructuring too. */
export function assignmentTargetsOf(node: TS.Node): readonly TS.Node[] {
  switch (node.kind) {
    case ts.SyntaxKind.BinaryExpression:
      return isAssignment(node) ? targetsIn(node.left) : NO_TARGETS;
    case ts.SyntaxKind.PrefixUnaryExpression:
    case ts.SyntaxKind.PostfixUnaryExpression:
      return isIncrement(node) ? targetsIn(node.operand) : NO_TARGETS;
    case ts.SyntaxKind.DeleteExpression:
      return targetsIn((node as TS.DeleteExpression).expression);
    case ts.SyntaxKind.ForInStatement:
    case ts.SyntaxKind.ForOfStatement:
      return targetsIn((node as TS.ForInOrOfStatement).initializer);
    default:
      return NO_TARGETS;
  }
}

function targetsIn(node: TS.Node): TS.Node[] {
  if (ts.isIdentifier(node) || isAccess(node)) return [node];
  if (isWrapper(node) || ts.isSpreadElement(node) || ts.isSpreadAssignment(node)) return targetsIn(node.expression);
  if (ts.isArrayLiteralExpression(node)) return node.elements.flatMap(targetsIn);
  if (ts.isObjectLiteralExpression(node)) return node.properties.flatMap(targetsIn);
  if (ts.isPropertyAssignment(node)) return targetsIn(node.initializer);
  return ts.isShorthandPropertyAssignment(node) ? [node.name] : [];
}

/** Whether a name or a member access is the target of an assignment or a `delete`. */
export function isAssignmentTarget(node: TS.Node): boolean {
  const mayBePattern = (outer: TS.Node): boolean =>
    isWrapper(outer) ||
    ts.isSpreadElement(outer) ||
    ts.isArrayLiteralExpression(outer) ||
    ts.isObjectLiteralExpression(outer) ||
    ts.isObjectLiteralElement(outer);
  let outer = parentOf(node);
  while (outer && mayBePattern(outer)) outer = parentOf(outer);
  return outer !== undefined && assignmentTargetsOf(outer).includes(node);
}
