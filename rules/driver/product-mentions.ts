// Which nodes have a product in their type. Code with one may be at fault although it calls no operation.

import type TS from "typescript";
import { type Access, isAccess } from "../syntax/expressions.js";
import { variableOf } from "../syntax/scopes.js";
import { hasNoRuntimeCode } from "../syntax/tree.js";
import type { Variable } from "../syntax/variables.js";
import { holdsContainers, isContainerOrList } from "../types/containers.js";
import { reachesAnyLibrary } from "../types/imports.js";
import { perLintedFile, type Project } from "../types/project.js";
import { symbolOf, typeAt } from "../types/symbols.js";
import * as ts from "../typescript.js";
import { isModuleMember } from "./relevant-names.js";

/** Whether a node is a type or a variable that holds a product, or a call that gives one. */
export function mentionsProduct(project: Project, node: TS.Node): boolean {
  switch (node.kind) {
    case ts.SyntaxKind.Identifier:
    case ts.SyntaxKind.ThisKeyword:
    case ts.SyntaxKind.SuperKeyword: {
      const variable = variableOf(node);
      return variable !== undefined && holdsByType(project, variable);
    }
    case ts.SyntaxKind.PropertyAccessExpression:
      return isModuleMember(project, node as Access) && holdsProductAt(project, node);
    case ts.SyntaxKind.CallExpression:
      return isContainerOrList(project, typeAt(project, node));
    default:
      return (
        ts.isTypeNode(node) &&
        hasNoRuntimeCode(node.kind) &&
        holdsContainers(project, project.checker.getTypeFromTypeNode(node))
      );
  }
}

const holdsByType = perLintedFile(
  (project: Project, { references: [reference] }: Variable): boolean =>
    reference !== undefined && holdsProductAt(project, reference),
);

/** Whether what a name refers to has a product in its declared type, or in its constructor's. */
export function holdsProductAt(project: Project, name: TS.Node): boolean {
  const { checker } = project;
  const symbol = ts.isIdentifier(name) || isAccess(name) ? symbolOf(project, name) : undefined;
  const home = symbol?.declarations?.[0];
  if (home && (ts.isSourceFile(home) || !reachesAnyLibrary(project, home.getSourceFile()))) return false;
  const types = symbol
    ? [checker.getTypeOfSymbol(symbol), checker.getDeclaredTypeOfSymbol(symbol)]
    : [typeAt(project, name)];
  const constructed = types
    .flatMap((type) => type.getConstructSignatures())
    .flatMap((signature) => [
      signature.getReturnType(),
      ...signature.parameters.map((one) => checker.getTypeOfSymbol(one)),
    ]);
  return [...types, ...constructed].some((type) => holdsContainers(project, type));
}
