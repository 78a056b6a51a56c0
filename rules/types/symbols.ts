// From a name to its symbol, its declaration and its type.

import type TS from "typescript";
import { isVariable } from "../syntax/declarations.js";
import { accessedName, isAccess } from "../syntax/expressions.js";
import { isFn } from "../syntax/functions.js";
import { perNode } from "../syntax/per-node.js";
import { type Variable as Named, scopesIfBuilt } from "../syntax/scopes.js";
import { hasModifier, isJavaScript } from "../syntax/tree.js";
import * as ts from "../typescript.js";
import { isUnknown } from "./predicates.js";
import { perLintedFile, type Project } from "./project.js";

/** What an import or re-export stands for. */
export function resolveAlias({ checker }: Project, symbol: TS.Symbol): TS.Symbol {
  const isAlias = (symbol.flags & ts.SymbolFlags.Alias) !== 0 && (symbol.flags & ts.SymbolFlags.Value) === 0;
  return isAlias ? checker.getAliasedSymbol(symbol) : symbol;
}

/** The symbol that a name or a member access refers to, past imports. */
export function symbolOf(project: Project, node: TS.Node): TS.Symbol | undefined {
  const variable = variableAt(node);
  if (variable) return symbolOfVariable(project, variable);
  const { checker } = project;
  const { parent } = node;
  const symbol =
    ts.isShorthandPropertyAssignment(parent) && parent.name === node
      ? checker.getShorthandAssignmentValueSymbol(parent)
      : (moduleMemberOf(project, node) ??
        checker.getSymbolAtLocation(ts.isElementAccessExpression(node) ? node.argumentExpression : node));
  return symbol && resolveAlias(project, symbol);
}

/**
 * The variable that a name refers to. Its symbol is cached for all its references, which saves the checker's scope
 * lookups.
 */
function variableAt(node: TS.Node): Named | undefined {
  const variable = ts.isIdentifier(node) ? scopesIfBuilt(node.getSourceFile())?.variables.get(node) : undefined;
  return variable?.declaration && variable !== variable.home.args && !isJavaScript(node) ? variable : undefined;
}

const symbolOfVariable = perLintedFile((project: Project, { declaration }: Named): TS.Symbol | undefined => {
  const symbol = project.checker.getSymbolAtLocation((declaration as TS.NamedDeclaration).name as TS.Node);
  return symbol && resolveAlias(project, symbol);
});

/** The symbol of `Module.name`, without having the checker build the type of the whole module. */
function moduleMemberOf(project: Project, node: TS.Node): TS.Symbol | undefined {
  if (!ts.isPropertyAccessExpression(node) || !ts.isIdentifier(node.expression) || isJavaScript(node)) return undefined;
  const scopes = scopesIfBuilt(node.getSourceFile());
  const declaration = scopes?.variables.get(node.expression)?.declaration;
  if (
    scopes ? !declaration || isVariable(declaration) : !importedNamesOf(node.getSourceFile()).has(node.expression.text)
  )
    return undefined;
  const file = declarationOf(project, node.expression);
  const module = file && ts.isSourceFile(file) ? project.checker.getSymbolAtLocation(file) : undefined;
  return module && project.checker.tryGetMemberInModuleExports(node.name.text, module);
}

/** The names that a file imports, any of which may be a module. */
const importedNamesOf = perNode((file: TS.SourceFile): ReadonlySet<string> => {
  const bindings = file.statements
    .filter(ts.isImportDeclaration)
    .map(({ importClause }) => importClause?.namedBindings);
  return new Set(
    bindings.flatMap((names) =>
      !names ? [] : ts.isNamedImports(names) ? names.elements.map(({ name }) => name.text) : names.name.text,
    ),
  );
});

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

/** The declaration that a reference to a variable refers to, past imports. */
export function declarationOfVariable(project: Project, variable: Named, reference: TS.Node): TS.Node | undefined {
  const { declaration } = variable;
  if (!declaration || isJavaScript(declaration)) return declarationOf(project, reference);
  return isFn(declaration) || isVariable(declaration)
    ? declaration
    : valueDeclarationOf(symbolOfVariable(project, variable));
}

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

/** The type of a call's result or of a parameter. Unlike a variable's, it is declared, and no narrowing can be out of date. */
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
