import type TS from "typescript";
import * as ts from "../typescript.js";
import { isConst, type VariableNode } from "./declarations.js";
import { variableOf } from "./scopes.js";
import { nameText, walkAround } from "./tree.js";

/** The other places that read or assign the same variable. */
export function otherReferencesOf(name: TS.Node): TS.Node[] {
  return variableOf(name)?.references.filter((reference) => reference !== name) ?? [];
}

/** The identifiers and string literals of a file that have this text, whatever each refers to. */
export function namesIn(file: TS.SourceFile, text: string): TS.Node[] {
  const found: TS.Node[] = [];
  walkAround(file, text, (node) => {
    if (!ts.isNumericLiteral(node) && nameText(node) === text) found.push(node);
  });
  return found;
}

/** Whether a variable keeps its first value. */
export function isFixed(variable: VariableNode): boolean {
  return isConst(variable) || variable.getSourceFile().isDeclarationFile || !variableOf(variable.name)?.isAssigned;
}

/** The value that a plain variable is given once and keeps. */
export function fixedValueOf(declaration: TS.Node | undefined): TS.Expression | undefined {
  if (!declaration) return undefined;
  if (ts.isExportAssignment(declaration)) return declaration.expression;
  return ts.isVariableDeclaration(declaration) && isFixed(declaration) ? declaration.initializer : undefined;
}
