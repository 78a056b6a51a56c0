// JSDoc is read as text, because the native backend's nodes do not carry it.

import type TS from "typescript";
import * as ts from "../typescript.js";
import { isJavaScript, nameText } from "./tree.js";

const TYPE_TAG = /@type\s*\{(?!\s*const\s*\})/;
const RETURNS_TAG = /@(?:returns?|type)\s*\{/;

function commentsBefore(node: TS.Node): string {
  return node.getSourceFile().text.slice(node.pos, node.getStart());
}

/** The comments in front of a declaration or a function, and of the statement or member that it is the value of. */
function docsOf(node: TS.Node): string {
  const { parent } = node;
  if (ts.isVariableDeclaration(node)) return commentsBefore(node) + commentsBefore(parent.parent);
  const isValue =
    ts.isVariableDeclaration(parent) ||
    ts.isPropertyAssignment(parent) ||
    ts.isPropertyDeclaration(parent) ||
    ts.isExportAssignment(parent);
  return commentsBefore(node) + (isValue ? docsOf(parent) : "");
}

/** Whether parentheses are a JSDoc cast. */
export function isJsDocCast(node: TS.Node): boolean {
  return isJavaScript(node) && TYPE_TAG.test(commentsBefore(node));
}

export function hasReturnsTag(fn: TS.Node): boolean {
  return isJavaScript(fn) && RETURNS_TAG.test(docsOf(fn));
}

/** Whether a variable, parameter or field states its type, in TypeScript or in JSDoc. */
export function isAnnotated(declaration: TS.Node & { readonly type?: TS.TypeNode }): boolean {
  if (declaration.type) return true;
  if (!isJavaScript(declaration)) return false;
  if (!ts.isParameter(declaration)) return TYPE_TAG.test(docsOf(declaration));
  const name = nameText(declaration.name);
  const tags = [...docsOf(declaration.parent).matchAll(/@param\s*\{[^@]*\}\s*\[?([\p{ID_Continue}$]+)/gu)];
  return TYPE_TAG.test(commentsBefore(declaration)) || tags.some(([, tagged]) => name === undefined || tagged === name);
}
