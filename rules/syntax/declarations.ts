import type TS from "typescript";
import * as ts from "../typescript.js";

/** A declaration of one variable, or of a pattern. */
export type VariableNode = TS.VariableDeclaration | TS.ParameterDeclaration | TS.BindingElement;

export function isVariable(node: TS.Node): node is VariableNode {
  return ts.isVariableDeclaration(node) || ts.isParameter(node) || ts.isBindingElement(node);
}

/** The variable declaration or parameter that a destructured name belongs to. */
export function rootOf(variable: VariableNode): TS.VariableDeclaration | TS.ParameterDeclaration {
  return ts.isBindingElement(variable) ? rootOf(variable.parent.parent) : variable;
}

export function isConst(variable: VariableNode): boolean {
  const root = rootOf(variable);
  return ts.isVariableDeclaration(root) && (root.parent.flags & ts.NodeFlags.Constant) !== 0;
}

/** The identifiers that a name or a binding pattern declares, in order. */
export function boundNamesOf(name: TS.BindingName): TS.Identifier[] {
  if (ts.isIdentifier(name)) return [name];
  return name.elements.flatMap((element) => (ts.isBindingElement(element) ? boundNamesOf(element.name) : []));
}
