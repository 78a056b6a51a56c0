// Writes a reference to a declaration that is valid at a given place, and imports it if need be.

import type TS from "typescript";
import { core } from "../libraries/core.js";
import { enclosingFn } from "../syntax/functions.js";
import { isJavaScript } from "../syntax/tree.js";
import { declaredFunction, type LibraryFunction } from "../types/calls/declared-operations.js";
import { isDeclaredBy } from "../types/imports.js";
import type { Project } from "../types/project.js";
import { resolveAlias } from "../types/symbols.js";
import * as ts from "../typescript.js";
import type { Draft } from "./draft.js";
import { refuse } from "./edit.js";
import { type Source, sourcesFor } from "./module-specifiers.js";
import { isIdentifierName, stringLiteral } from "./style.js";

/** Something that an edit must refer to. */
export interface Target {
  readonly name: string;
  readonly declaration?: TS.Node | undefined;
  readonly isType?: boolean;
  /** Whether a symbol, past its aliases, is the one meant. */
  readonly is: (symbol: TS.Symbol) => boolean;
}

export function targetOf(symbol: TS.Symbol | undefined, isType = false): Target {
  const declaration = (isType ? undefined : symbol?.valueDeclaration) ?? symbol?.declarations?.[0] ?? refuse();
  const name = ts.getNameOfDeclaration(declaration);
  return {
    name: name && ts.isIdentifier(name) ? name.text : refuse(),
    declaration,
    isType,
    is: (other) => other === symbol || (other.declarations?.includes(declaration) ?? false),
  };
}

/** One of the core's exports: a function, its data-last version from `/fp`, or a type. */
export function coreExport({ project }: Draft, name: string, kind: "function" | "step" | "type" = "function"): Target {
  const isIt = (node: TS.Node): boolean =>
    kind === "type" ? isDeclaredBy(project, core, node) : isOperation(declaredFunction(project, node));
  const isOperation = (called: LibraryFunction | undefined): boolean =>
    called?.library === core && (called.operation.piped === "always") === (kind === "step");
  return {
    name,
    isType: kind === "type",
    is: (symbol) => symbol.name === name && (symbol.declarations?.some(isIt) ?? false),
  };
}

/** Text that refers to the target at `at`. It adds or changes an import where it must. */
export function nameOf(draft: Draft, target: Target, at: TS.Node): string {
  return (
    imported(draft, target, at) ??
    inScope(draft, target, at) ??
    inNamespace(draft, target, at) ??
    newlyImported(draft, target) ??
    refuse()
  );
}

function resolve({ checker }: Project, name: string, at: TS.Node, isType = false): TS.Symbol | undefined {
  return isType
    ? checker.resolveName(name, at, ts.SymbolFlags.Type | ts.SymbolFlags.Namespace | ts.SymbolFlags.Alias, false)
    : checker.resolveName(name, at, ts.SymbolFlags.Value | ts.SymbolFlags.Alias, false);
}

/** The name under which a module exports the target. A value must not come through `export type`. */
function exportedName(project: Project, module: TS.Symbol | undefined, target: Target): string | undefined {
  if (!module || (module.flags & ts.SymbolFlags.Module) === 0) return undefined;
  const { checker } = project;
  const names = checker
    .getExportsOfModule(module)
    .filter(
      (symbol) =>
        target.is(resolveAlias(project, symbol)) && (target.isType === true || isValueExport(project, module, symbol)),
    );
  return (names.find(({ name }) => name === target.name) ?? names.find(({ name }) => isIdentifierName(name)))?.name;
}

function isValueExport({ checker }: Project, module: TS.Symbol, exported: TS.Symbol): boolean {
  let symbol: TS.Symbol | undefined = exported;
  for (let hops = 0; symbol && (symbol.flags & ts.SymbolFlags.Alias) !== 0 && hops < 100; hops++) {
    if (symbol.declarations?.some(ts.isTypeOnlyImportOrExportDeclaration)) return false;
    symbol = checker.getImmediateAliasedSymbol(symbol);
  }
  // Only the module's type knows about `export type *`.
  return checker.getPropertyOfType(checker.getTypeOfSymbol(module), exported.name) !== undefined;
}

/** Refers to the target by a name or a namespace that the file imports already. */
function imported(draft: Draft, target: Target, at: TS.Node): string | undefined {
  const { project, linted } = draft;
  const { checker } = project;
  const isVisible = (local: TS.Identifier): boolean =>
    resolve(project, local.text, at, target.isType)?.declarations?.includes(local.parent as TS.Declaration) ?? false;
  const use = (local: TS.Identifier, owner: TS.ImportSpecifier | TS.ImportClause): string => {
    if (!target.isType && ts.isTypeOnlyImportDeclaration(owner)) draft.preamble.promote(owner);
    return local.text;
  };
  let qualified: (() => string) | undefined;

  for (const statement of linted.file.statements) {
    const whole = wholeModuleName(statement);
    const symbol = whole && checker.getSymbolAtLocation(whole);
    const member =
      symbol && isVisible(whole) ? exportedName(project, resolveAlias(project, symbol), target) : undefined;
    if (whole && member !== undefined) {
      qualified ??= () =>
        `${ts.isNamespaceImport(whole.parent) ? use(whole, whole.parent.parent) : whole.text}.${member}`;
    }
    const clause = ts.isImportDeclaration(statement) ? statement.importClause : undefined;
    if (!clause) continue;
    const names = clause.namedBindings && ts.isNamedImports(clause.namedBindings) ? clause.namedBindings.elements : [];
    for (const owner of [clause, ...names]) {
      const local = owner.name && checker.getSymbolAtLocation(owner.name);
      if (!owner.name || !local || !target.is(resolveAlias(project, local)) || !isVisible(owner.name)) continue;
      const module = checker.getSymbolAtLocation((statement as TS.ImportDeclaration).moduleSpecifier);
      if (exportedName(project, module, target) !== undefined) return use(owner.name, owner);
    }
  }
  return qualified?.();
}

/** The name in `import * as P`, `import P = require(…)` or `const P = require(…)`. */
function wholeModuleName(statement: TS.Statement): TS.Identifier | undefined {
  if (ts.isImportEqualsDeclaration(statement)) return statement.isTypeOnly ? undefined : statement.name;
  const bindings = ts.isImportDeclaration(statement) ? statement.importClause?.namedBindings : undefined;
  if (bindings) return ts.isNamespaceImport(bindings) ? bindings.name : undefined;
  const name =
    isJavaScript(statement) && ts.isVariableStatement(statement)
      ? statement.declarationList.declarations[0]?.name
      : undefined;
  return name && ts.isIdentifier(name) ? name : undefined;
}

/** Refers to the target by its own name, where it is a declaration of this file or a global. */
function inScope({ project, linted }: Draft, target: Target, at: TS.Node): string | undefined {
  const { name, declaration, isType } = target;
  const found = resolve(project, name, at, isType);
  const isImport = found?.declarations?.some((node) => ts.isImportSpecifier(node) || ts.isImportClause(node));
  if (found && !isImport && target.is(resolveAlias(project, found))) {
    const isTooEarly =
      !isType &&
      declaration?.getSourceFile() === linted.file &&
      declaration.pos > at.pos &&
      enclosingFn(declaration) === enclosingFn(at);
    return isTooEarly ? refuse() : name;
  }
  const global = project.checker.resolveName(
    name,
    undefined,
    isType ? ts.SymbolFlags.Type : ts.SymbolFlags.Value,
    false,
  );
  return global && target.is(global) ? `globalThis.${name}` : undefined;
}

/** Refers to the target as a member of a namespace, of a class or of a constant object. */
function inNamespace(draft: Draft, { name, declaration, isType }: Target, at: TS.Node): string | undefined {
  const statement = declaration && ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration;
  const block = statement?.parent;
  if (!block) return undefined;
  const isHolder = (node: TS.Node): boolean =>
    !ts.isModuleBlock(node) && !ts.isAsExpression(node) && !ts.isSatisfiesExpression(node);
  const holder = ts.findAncestor(ts.isObjectLiteralExpression(block) ? block.parent : block, isHolder);
  const isOwner =
    holder &&
    (ts.isModuleDeclaration(holder) ||
      ts.isClassDeclaration(holder) ||
      ts.isVariableDeclaration(holder) ||
      ts.isPropertyAssignment(holder));
  if (!isOwner || !holder.name || !ts.isIdentifier(holder.name) || holder.name.text === "global") return undefined;
  const owner = draft.project.checker.getSymbolAtLocation(holder.name);
  const isHidden =
    ts.isModuleDeclaration(holder) &&
    !draft.project.checker.getExportsOfModule(owner ?? refuse()).some((member) => member.name === name);
  return isHidden ? undefined : `${nameOf(draft, targetOf(owner, isType), at)}.${name}`;
}

function exporterOf({ project, linted }: Draft, target: Target): (Source & { readonly exported: string }) | undefined {
  for (const source of sourcesFor(project, linted.file, target.declaration?.getSourceFile())) {
    const exported = exportedName(project, source.module, target);
    if (exported !== undefined) return { ...source, exported };
  }
  return undefined;
}

function newlyImported(draft: Draft, target: Target): string | undefined {
  const source = exporterOf(draft, target);
  if (!source) return undefined;
  const { specifier, exported } = source;
  // JavaScript has no type imports, so JSDoc names the module in place.
  if (target.isType && isJavaScript(draft.linted.file))
    return `import(${stringLiteral(draft.linted, specifier)}).${exported}`;
  return draft.preamble.import(
    specifier,
    exported,
    exported === "default" ? target.name : exported,
    target.isType ?? false,
  );
}
