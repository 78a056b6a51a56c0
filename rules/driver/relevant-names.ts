// Which names lead to an operation that some check needs, or to code that handles containers. Resolving `local.name` makes
// the checker infer the type of `local`, which can take minutes for one generic call. So such a member is resolved only
// if some operation or method has that name.

import type TS from "typescript";
import { CONSTANT_CHAIN } from "../bounds.js";
import { isVariable, rootOf } from "../syntax/declarations.js";
import { type Access, accessedName, isAccess, isCallee, unwrapAll } from "../syntax/expressions.js";
import { indexOfFile } from "../syntax/file-index.js";
import { enclosingFn, isFn } from "../syntax/functions.js";
import { variableOf } from "../syntax/scopes.js";
import { specifierIn } from "../syntax/specifiers.js";
import { hasNoCode, hasNode, nameText } from "../syntax/tree.js";
import type { Variable } from "../syntax/variables.js";
import { calleeAt } from "../types/calls/callees.js";
import { functionDefinedBy } from "../types/calls/library-calls.js";
import { pipeShapeOf } from "../types/calls/pipes.js";
import { signaturesOf } from "../types/calls/signatures.js";
import { definitionOf } from "../types/definitions.js";
import { handlesContainers, isGenerator } from "../types/functions.js";
import { importedFile, isInLibraryModule, librariesIn, reachesAny } from "../types/imports.js";
import { oncePerProject, perLintedFile, type Project } from "../types/project.js";
import { sourceFilesOf } from "../types/references.js";
import * as ts from "../typescript.js";
import { CHECKS } from "./checks.js";

/** Whether a name, a member access or an `import(…)` leads to relevant code. */
export function namesRelevantCode(project: Project, node: TS.Node): boolean {
  if (isAccess(node)) {
    const name = accessedName(node);
    const isWorthResolving =
      name === undefined ? isCallee(node) : methodNamesOf(project).has(name) || startsAtStatic(node);
    return (
      isWorthResolving && isRelevantDefinition(project, definitionOf(project, node)) && !isModuleOwner(project, node)
    );
  }
  if (node.kind === ts.SyntaxKind.ImportKeyword) {
    const module = importedFile(project, specifierIn(node.parent) ?? node);
    return module !== undefined && isRelevantDefinition(project, module);
  }
  const variable = ts.isIdentifier(node) ? variableOf(node) : undefined;
  return variable !== undefined && isRelevantVariable(project, variable) && !isModuleOwner(project, node);
}

/** Whether a node is the `helpers` in `helpers.stamp`, where only the member counts. */
function isModuleOwner(project: Project, node: TS.Node): boolean {
  return isAccess(node.parent) && node.parent.expression === node && isModuleMember(project, node.parent);
}

export function isModuleMember(project: Project, { expression: owner }: Access): boolean {
  return startsAtStatic(owner) && isModule(definitionOf(project, owner));
}

function isModule(definition: TS.Node): boolean {
  return ts.isSourceFile(definition) || ts.isModuleDeclaration(definition);
}

/** Whether an expression is an import or another of the module's own names, or a chain of members of one. */
function startsAtStatic(expression: TS.Expression): boolean {
  const node = unwrapAll(expression);
  if (isAccess(node)) return startsAtStatic(node.expression);
  const variable = ts.isIdentifier(node) ? variableOf(node) : undefined;
  return variable?.declaration !== undefined && variable.isStatic;
}

/** The names of the libraries' operations, and of the project's methods. */
const methodNamesOf = oncePerProject((project: Project): ReadonlySet<string | undefined> => {
  const operations = [...librariesIn(project)].flatMap((library) => Object.keys(library.operations));
  const files = sourceFilesOf(project).filter((file) => !isInLibraryModule(project, file));
  return new Set([
    ...operations.map((name) => name.slice(name.indexOf(".") + 1)),
    ...files.flatMap((file) => indexOfFile(file).methodNames),
  ]);
});

const isRelevantVariable = perLintedFile((project: Project, variable: Variable): boolean => {
  const { declaration, isStatic, references } = variable;
  const [reference] = references;
  if (!declaration || !reference) return false;
  const { propertyName, name } = declaration as TS.BindingElement;
  const isMember = ts.isBindingElement(declaration) && methodNamesOf(project).has(nameText(propertyName ?? name));
  if (isStatic || isMember) return isRelevantDefinition(project, definitionOf(project, reference as TS.Identifier));
  // The function that declares a variable searches its initializer anyway, so only a closure needs to.
  const mayMatter = variable.home.inner.length > 0 || !ts.isVariableDeclaration(declaration);
  return mayMatter && isRelevantDefinition(project, declaration);
});

/** The answers so far, and the definitions that are being searched now. */
const searchState = oncePerProject(() => ({ known: new Map<TS.Node, boolean>(), open: new Set<TS.Node>() }));

/** Whether an operation, a module, a function, a class or a constant makes the code that refers to it relevant. */
export function isRelevantDefinition(project: Project, definition: TS.Node): boolean {
  const { known, open } = searchState(project);
  let isRelevant = known.get(definition);
  if (isRelevant !== undefined) return isRelevant;
  // A cycle or a very long chain of constants counts as relevant, which can only make more functions run.
  if (open.has(definition) || open.size >= CONSTANT_CHAIN) return true;
  open.add(definition);
  try {
    known.set(definition, (isRelevant = searchDefinition(project, definition)));
  } finally {
    open.delete(definition);
  }
  return isRelevant;
}

function searchDefinition(project: Project, definition: TS.Node): boolean {
  const called = functionDefinedBy(project, definition);
  if (called) return CHECKS.some((check) => check.needs(called));
  const file = definition.getSourceFile();
  if (isModule(definition)) return reachesAny(project, file);
  if (!hasSource(project, file) || !reachesAny(project, file)) return false;
  if (isFn(definition) || ts.isClassLike(definition)) return handlesContainers(project, definition);
  const value = constantValueOf(definition);
  const isRelevant = (node: TS.Node): boolean => namesRelevantCode(project, node);
  const isEntered = (node: TS.Node): boolean => mayGiveTheValue(project, node);
  return value !== undefined && (isRelevant(value) || (isEntered(value) && hasNode(value, isRelevant, isEntered)));
}

/**
 * Whether the code inside a node of an initializer may end up in the constant, where the interpreter can see it. A
 * function counts by its code, since its signature may be inferred from a generic call.
 */
function mayGiveTheValue(project: Project, node: TS.Node): boolean {
  if (ts.isCallExpression(node)) return !isOpaqueCall(project, node);
  return isFn(node) ? !isGenerator(node) : !hasNoCode(node.kind);
}

/** Whether a call is of a library's function that has no model. The interpreter follows nothing into it or out of it. */
function isOpaqueCall(project: Project, call: TS.CallExpression): boolean {
  return (
    isExternal(project, call.expression) &&
    !calleeAt(project, call.expression) &&
    !signaturesOf(project, call).some((signature) => pipeShapeOf(project, signature))
  );
}

/** Whether a name, and each owner before it, is a module or is declared without source. */
function isExternal(project: Project, name: TS.Expression): boolean {
  if (isAccess(name) && !isExternal(project, name.expression)) return false;
  const definition = definitionOf(project, name);
  return isModule(definition) || !hasSource(project, definition);
}

function hasSource(project: Project, definition: TS.Node): boolean {
  return !definition.getSourceFile().isDeclarationFile && !isInLibraryModule(project, definition);
}

/** The initializer of a local variable, or the expression at which the definition of a module's constant has ended. */
function constantValueOf(definition: TS.Node): TS.Node | undefined {
  if (isVariable(definition)) return rootOf(definition).initializer;
  const isValue = ts.isExpression(definition) && !ts.isIdentifier(definition) && !isAccess(definition);
  return isValue && !enclosingFn(definition) ? definition : undefined;
}
