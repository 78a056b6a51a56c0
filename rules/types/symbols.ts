// From a name to its symbol, its declaration and its type.

import type TS from "typescript";
import { isVariable } from "../syntax/declarations.js";
import { accessedName, isAccess } from "../syntax/expressions.js";
import { isFn } from "../syntax/functions.js";
import { hasModifier, isJavaScript } from "../syntax/tree.js";
import type { Variable } from "../syntax/variables.js";
import * as ts from "../typescript.js";
import { isUnknown, unionMembers } from "./predicates.js";
import { perLintedFile, perProject, type Project } from "./project.js";

/** What an import or re-export stands for. */
export function resolveAlias({ checker }: Project, symbol: TS.Symbol): TS.Symbol {
  const isAlias = (symbol.flags & ts.SymbolFlags.Alias) !== 0 && (symbol.flags & ts.SymbolFlags.Value) === 0;
  return isAlias ? checker.getAliasedSymbol(symbol) : symbol;
}

/** The symbol that a name or a member access refers to, past imports. */
export function symbolOf(project: Project, node: TS.Node): TS.Symbol | undefined {
  const { checker } = project;
  const { parent } = node;
  const symbol =
    ts.isShorthandPropertyAssignment(parent) && parent.name === node
      ? checker.getShorthandAssignmentValueSymbol(parent)
      : checker.getSymbolAtLocation(ts.isElementAccessExpression(node) ? node.argumentExpression : node);
  return symbol && resolveAlias(project, symbol);
}

/** The declaration of a symbol's value: of overloads, the one with the body. */
export function valueDeclarationOf(symbol: TS.Symbol | undefined): TS.Declaration | undefined {
  const first = symbol?.valueDeclaration;
  if (!first || !(ts.isFunctionDeclaration(first) || ts.isMethodDeclaration(first))) return first;
  return symbol.declarations?.find(isFn) ?? first;
}

/** The declaration that a name or a member access refers to. */
export const declarationOf = perLintedFile((project: Project, node: TS.Node): TS.Declaration | undefined =>
  ts.isIdentifier(node) || (isAccess(node) && accessedName(node) !== undefined)
    ? valueDeclarationOf(symbolOf(project, node))
    : undefined,
);

/** The declaration that a variable stands for, past imports. */
export const declarationOfVariable = perProject(
  (project: Project, { declaration, references: [reference] }: Variable): TS.Node | undefined => {
    if (declaration && !isJavaScript(declaration) && (isFn(declaration) || isVariable(declaration))) return declaration;
    const name = reference ?? (declaration as TS.NamedDeclaration | undefined)?.name;
    return name && declarationOf(project, name);
  },
);

/** Whether a member is a field of the project's own, so that assigning to it runs no code. */
export function isPlainField(project: Project, access: TS.Node): boolean {
  const field = declarationOf(project, access);
  if (!field || field.getSourceFile().isDeclarationFile || ts.isAccessor(field)) return false;
  return ![ts.SyntaxKind.Decorator, ts.SyntaxKind.AccessorKeyword].some((kind) => hasModifier(field, kind));
}

/**
 * The type of an expression. A failed `has` narrows a look-alike to `never`, so for `never` this is the declared type.
 */
export const typeAt = perLintedFile((project: Project, node: TS.Node): TS.Type => {
  const type = project.checker.getTypeAtLocation(node);
  const symbol = (type.flags & ts.TypeFlags.Never) === 0 ? undefined : symbolOf(project, node);
  return symbol ? project.checker.getTypeOfSymbol(symbol) : type;
});

/** The declared type of a variable or a field. The compiler keeps its narrowing across calls that may change it. */
export function unnarrowedTypeAt(project: Project, node: TS.Node | undefined): TS.Type | undefined {
  const symbol =
    node && (ts.isIdentifier(node) || ts.isPropertyAccessExpression(node)) ? symbolOf(project, node) : undefined;
  return symbol && project.checker.getTypeOfSymbol(symbol);
}

/**
 * The type of a call's result or of a parameter. Unlike a variable's, it is declared, and no narrowing can be out of
 * date.
 */
export function declaredTypeAt(project: Project, node: TS.Node, includesParameters: boolean): TS.Type | undefined {
  return ts.isCallExpression(node) || (includesParameters && ts.isParameter(node)) ? typeAt(project, node) : undefined;
}

/**
 * Whether an expression in TypeScript code has the type `any` or `unknown`. In JavaScript that is normal, so it does
 * not count.
 */
export function isErasedAt(project: Project, node: TS.Node): boolean {
  return !isJavaScript(node) && isUnknown(typeAt(project, node));
}

/** The names that the key in `table[key]` may be, if its type is a union of literals. */
export function literalKeysAt(project: Project, access: TS.Node): string[] | undefined {
  if (!ts.isElementAccessExpression(access)) return undefined;
  const members = unionMembers(typeAt(project, access.argumentExpression));
  const literals = members.filter((type) => type.isStringLiteral() || type.isNumberLiteral());
  return literals.length === members.length ? literals.map(({ value }) => String(value)) : undefined;
}
