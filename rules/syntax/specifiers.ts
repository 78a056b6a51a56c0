import type TS from "typescript";
import * as ts from "../typescript.js";
import { perNode } from "./per-node.js";
import { isJavaScript, walk } from "./tree.js";

const INLINE_IMPORT = /\b(?:import|require)\s*\(/;

/** The module specifiers in a file: of imports, re-exports, `import(…)`, `require(…)` and import types. */
export const specifiersOf = perNode((file: TS.SourceFile): readonly TS.StringLiteralLike[] => {
  // The compiler's own list of specifiers includes those in JSDoc. It is internal, and unusable on the native backend.
  const listed = (file as { imports?: readonly TS.StringLiteralLike[] }).imports?.filter(({ pos }) => pos >= 0);
  if (listed?.every((specifier) => specifier.getSourceFile() === file)) return listed;

  const found: TS.StringLiteralLike[] = [];
  const deep = INLINE_IMPORT.test(file.text);
  walk(file, (node) => {
    const specifier = specifierIn(node);
    if (specifier && ts.isStringLiteralLike(specifier)) found.push(specifier);
    return deep || ts.isImportEqualsDeclaration(node);
  });
  return found;
});

export function specifierIn(node: TS.Node): TS.Node | undefined {
  if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) return node.moduleSpecifier;
  if (ts.isExternalModuleReference(node)) return node.expression;
  if (ts.isImportTypeNode(node)) return ts.isLiteralTypeNode(node.argument) ? node.argument.literal : undefined;
  if (!ts.isCallExpression(node)) return undefined;
  const callee = node.expression;
  const isRequire = isJavaScript(node) && ts.isIdentifier(callee) && callee.text === "require";
  return isRequire || callee.kind === ts.SyntaxKind.ImportKeyword ? node.arguments[0] : undefined;
}

/** The names that an import declaration binds, or `undefined` where the whole module is taken. */
export function importedNamesAt({ parent }: TS.Node): TS.Identifier[] | undefined {
  if (ts.isExportDeclaration(parent)) return [];
  if (!ts.isImportDeclaration(parent)) return undefined;
  const { name, namedBindings } = parent.importClause ?? {};
  if (namedBindings && !ts.isNamedImports(namedBindings)) return undefined;
  return [...(name ? [name] : []), ...(namedBindings?.elements.map((element) => element.name) ?? [])];
}
