import type TS from "typescript";
import { ts } from "./typescript.js";

/** The specifiers in a file, found without parsing it. That also works on components and on code with syntax errors. */
export function scanImports(file: string): string[] {
  return ts.preProcessFile(ts.sys.readFile(file) ?? "", true, true).importedFiles.map(({ fileName }) => fileName);
}

/** The specifiers through which a parsed file gets values or types. An import for its side effects gets neither. */
export function importsOf(file: TS.SourceFile): TS.StringLiteralLike[] {
  const found: TS.StringLiteralLike[] = [];
  // A queue, because generated code can nest deeper than the call stack allows.
  const nodes: TS.Node[] = [file];
  for (const node of nodes) {
    const specifier = specifierOf(node);
    if (specifier && ts.isStringLiteralLike(specifier)) found.push(specifier);
    ts.forEachChild(node, (child) => void nodes.push(child));
  }
  return found;
}

function specifierOf(node: TS.Node): TS.Node | undefined {
  if (ts.isImportDeclaration(node)) return node.importClause && node.moduleSpecifier;
  if (ts.isExportDeclaration(node)) return node.moduleSpecifier;
  if (ts.isExternalModuleReference(node)) return node.expression;
  if (!ts.isCallExpression(node)) return undefined;
  const callee = node.expression;
  const loads = callee.kind === ts.SyntaxKind.ImportKeyword || (ts.isIdentifier(callee) && callee.text === "require");
  return loads ? node.arguments[0] : undefined;
}

/** The package that a specifier such as `@angular/common/http` names. A path names none. */
export function packageNameOf(specifier: string): string | undefined {
  return /^(?:@[^/]+\/)?[^./#][^/]*/.exec(specifier)?.[0];
}
