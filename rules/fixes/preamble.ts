import type { TSESTree } from "@typescript-eslint/utils";
import type TS from "typescript";
import type { LintedFile } from "../driver/linted-file.js";
import { namesIn } from "../syntax/references.js";
import { specifiersOf } from "../syntax/specifiers.js";
import { isJavaScript } from "../syntax/tree.js";
import * as ts from "../typescript.js";
import { type Edit, refuse } from "./edit.js";
import { lineEndOf, semicolonOf, stringLiteral } from "./style.js";

interface Import {
  readonly specifier: string;
  readonly exported: string;
  readonly local: string;
  isType: boolean;
}

/** What one edit adds to the top of a file: imports, and the declarations of new keys. */
export class Preamble {
  readonly #imports: Import[] = [];
  readonly #promoted = new Set<TS.ImportSpecifier | TS.ImportClause>();
  readonly #lines: string[] = [];
  readonly #taken = new Set<string>();

  constructor(private readonly linted: LintedFile) {}

  /** `wanted`, or the nearest name that means nothing else anywhere in the file. */
  freshName(wanted: string, isFree: (name: string) => boolean = () => true): string {
    const { file, project, source } = this.linted;
    // Svelte's parser appends generated code, whose names are not in the user's file.
    const isWritten = (node: TS.Node): boolean => node.pos < source.text.length;
    const binds = (node: TS.Identifier): boolean =>
      (!ts.isPropertyAccessExpression(node.parent) && !ts.isPropertyAssignment(node.parent)) ||
      node.parent.name !== node;
    const isTaken = (name: string): boolean =>
      this.#taken.has(name) ||
      namesIn(file, name).filter(ts.isIdentifier).filter(isWritten).some(binds) ||
      project.checker.resolveName(
        name,
        file,
        ts.SymbolFlags.Value | ts.SymbolFlags.Type | ts.SymbolFlags.Namespace,
        false,
      ) !== undefined;
    let name = wanted;
    for (let count = 2; isTaken(name) || !isFree(name); count++) name = `${wanted}${String(count)}`;
    this.#taken.add(name);
    return name;
  }

  /** Imports an export, and gives its local name. */
  import(specifier: string, exported: string, name: string, isType: boolean): string {
    let entry = this.#imports.find((known) => known.specifier === specifier && known.exported === exported);
    if (!entry) this.#imports.push((entry = { specifier, exported, local: this.freshName(name), isType }));
    entry.isType &&= isType;
    return entry.local;
  }

  /** Turns a type-only import into a value import. */
  promote(node: TS.ImportSpecifier | TS.ImportClause): void {
    this.#promoted.add(node);
  }

  declare(line: string): void {
    this.#lines.push(line);
  }

  edits(): Edit[] {
    const statements: string[] = [];
    const edits = [
      ...new Set([...this.#promoted].map((node) => (ts.isImportSpecifier(node) ? node.parent.parent : node))),
    ].flatMap((clause) => this.#promotion(clause));
    for (const specifier of new Set(this.#imports.map((entry) => entry.specifier))) {
      const entries = this.#imports.filter((entry) => entry.specifier === specifier);
      const last = this.#lastNameFrom(specifier);
      if (last)
        edits.push(insertion(this.#nodeOf(last).range[1], entries.map((entry) => `, ${importedName(entry)}`).join("")));
      else statements.push(this.#statement(specifier, entries));
    }
    const lines = [...statements, ...(this.#lines.length > 0 ? ["", ...this.#lines] : [])];
    return lines.length > 0 ? [...edits, this.#belowImports(lines)] : edits;
  }

  #nodeOf(node: TS.Node): TSESTree.Node {
    return this.linted.nodeOf(node) ?? refuse();
  }

  /** The last name of a value import from this module, after which more can go. */
  #lastNameFrom(specifier: string): TS.ImportSpecifier | undefined {
    for (const { moduleSpecifier, importClause } of this.linted.file.statements.filter(ts.isImportDeclaration)) {
      const names = importClause?.namedBindings;
      const isFrom = ts.isStringLiteral(moduleSpecifier) && moduleSpecifier.text === specifier;
      if (
        isFrom &&
        names &&
        ts.isNamedImports(names) &&
        !ts.isTypeOnlyImportDeclaration(importClause) &&
        names.elements.length > 0
      )
        return names.elements.at(-1);
    }
    return undefined;
  }

  #promotion(clause: TS.ImportClause): Edit[] {
    const { source } = this.linted;
    const dropKeyword = (keyword: TSESTree.Token | null): Edit => {
      const next = keyword && source.getTokenAfter(keyword, { includeComments: true });
      return keyword?.value === "type" && next ? { range: [keyword.range[0], next.range[0]], text: "" } : refuse();
    };
    const names = clause.namedBindings && ts.isNamedImports(clause.namedBindings) ? clause.namedBindings.elements : [];
    const wanted = names.filter((name) => this.#promoted.has(name));
    if (!ts.isTypeOnlyImportDeclaration(clause))
      return wanted.map((name) => dropKeyword(source.getFirstToken(this.#nodeOf(name))));
    return [
      dropKeyword(source.getFirstToken(this.#nodeOf((clause as TS.ImportClause).parent), 1)),
      ...names.filter((name) => !wanted.includes(name)).map((name) => insertion(this.#nodeOf(name).range[0], "type ")),
    ];
  }

  #statement(specifier: string, entries: readonly Import[]): string {
    const { file } = this.linted;
    const from = stringLiteral(this.linted, specifier);
    const end = semicolonOf(this.linted);
    const usesRequire =
      !file.statements.some(ts.isImportDeclaration) && specifiersOf(file).some(({ parent }) => isRequire(parent));
    if (!usesRequire) {
      const areTypes = entries.every(({ isType }) => isType);
      const names = entries.map((entry) => importedName(areTypes ? { ...entry, isType: false } : entry));
      return `import ${areTypes ? "type " : ""}{ ${names.join(", ")} } from ${from}${end}`;
    }
    // TypeScript's own `import x = require(…)` cannot import single names.
    if (!isJavaScript(file)) refuse();
    const names = entries.map(({ exported, local }) => (exported === local ? local : `${exported}: ${local}`));
    return `const { ${names.join(", ")} } = require(${from})${end}`;
  }

  /** Puts lines after the imports that open the file, or else before its first statement. */
  #belowImports(lines: readonly string[]): Edit {
    const { file, source } = this.linted;
    const statements = file.statements.filter((statement) => this.linted.nodeOf(statement));
    const opening = statements.findIndex((statement) => !isOpening(statement));
    const last = statements[(opening < 0 ? statements.length : opening) - 1];
    const anchor = this.#nodeOf(last ?? statements[0] ?? refuse());
    const eol = lineEndOf(this.linted);
    const indent = /^[ \t]*/.exec(source.lines[anchor.loc.start.line - 1] ?? "")?.[0] ?? "";
    if (!last) {
      const [comment] = source
        .getCommentsBefore(anchor)
        .filter(({ loc }) => loc.end.line === anchor.loc.start.line - 1 && loc.start.line > 1);
      return insertion((comment ?? anchor).range[0], [...lines, ""].map((line) => `${line}${eol}${indent}`).join(""));
    }
    const trailing = source.getCommentsAfter(anchor).findLast(({ loc }) => loc.start.line === anchor.loc.end.line);
    return insertion(
      (trailing ?? anchor).range[1],
      lines.map((line) => (line ? `${eol}${indent}${line}` : eol)).join(""),
    );
  }
}

function insertion(at: number, text: string): Edit {
  return { range: [at, at], text };
}

function importedName({ exported, local, isType }: Import): string {
  return `${isType ? "type " : ""}${exported === local ? local : `${exported} as ${local}`}`;
}

function isRequire(node: TS.Node | undefined): boolean {
  if (!node) return false;
  return (
    ts.isExternalModuleReference(node) ||
    (ts.isCallExpression(node) && ts.isIdentifier(node.expression) && node.expression.text === "require")
  );
}

/** An import, a `require`, or a directive such as `"use client"`. */
function isOpening(statement: TS.Statement): boolean {
  if (ts.isVariableStatement(statement))
    return statement.declarationList.declarations.every(({ initializer }) => isRequire(initializer));
  if (ts.isExpressionStatement(statement)) return ts.isStringLiteral(statement.expression);
  return ts.isImportDeclaration(statement) || ts.isImportEqualsDeclaration(statement);
}
