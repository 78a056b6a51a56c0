// Which names lead to an operation that some check needs, or to code that handles containers. Resolving `local.name`
// makes the checker infer the type of `local`, which can take minutes for one generic call. So such a member is
// resolved only if some operation or method has that name.

import type TS from "typescript";
import { CONSTANT_CHAIN } from "../bounds.js";
import { isVariable, rootOf } from "../syntax/declarations.js";
import { type Access, accessedName, isAccess, isCallee, unwrapAll } from "../syntax/expressions.js";
import { indexOfFile } from "../syntax/file-index.js";
import { enclosingFn, isFn } from "../syntax/functions.js";
import { variableOf } from "../syntax/scopes.js";
import { specifierIn } from "../syntax/specifiers.js";
import { hasNode, hasNoRuntimeCode, nameText } from "../syntax/tree.js";
import type { Variable } from "../syntax/variables.js";
import { calleeAt } from "../types/calls/callees.js";
import { functionDefinedBy } from "../types/calls/library-calls.js";
import { pipeShapeOf } from "../types/calls/pipes.js";
import { signaturesOf } from "../types/calls/signatures.js";
import { definitionOf } from "../types/definitions.js";
import { handlesContainers, isGenerator } from "../types/functions.js";
import { importedFile, isInLibraryModule, librariesIn, reachesAnyLibrary } from "../types/imports.js";
import { oncePerProject, perLintedFile, type Project } from "../types/project.js";
import { sourceFilesOf } from "../types/references.js";
import * as ts from "../typescript.js";
import { CHECKS } from "./checks.js";

/** Whether a name, a member access or an `import(…)` leads to relevant code. */
export function refersToRelevantCode(project: Project, node: TS.Node): boolean {
  if (isAccess(node)) {
    const name = accessedName(node);
    const isWorthResolving =
      name === undefined ? isCallee(node) : methodNamesOf(project).has(name) || startsAtModuleBinding(node);
    return (
      isWorthResolving &&
      isRelevantDefinition(project, definitionOf(project, node)) &&
      !isNamespaceQualifier(project, node)
    );
  }
  if (node.kind === ts.SyntaxKind.ImportKeyword) {
    const module = importedFile(project, specifierIn(node.parent) ?? node);
    return module !== undefined && isRelevantDefinition(project, module);
  }
  const variable = ts.isIdentifier(node) ? variableOf(node) : undefined;
  return variable !== undefined && isRelevantVariable(project, variable) && !isNamespaceQualifier(project, node);
}

/** Whether a node is the `helpers` in `helpers.stamp`, where only the member counts. */
function isNamespaceQualifier(project: Project, node: TS.Node): boolean {
  return isAccess(node.parent) && node.parent.expression === node && isModuleMember(project, node.parent);
}

export function isModuleMember(project: Project, { expression: owner }: Access): boolean {
  return startsAtModuleBinding(owner) && isModule(definitionOf(project, owner));
}

function isModule(definition: TS.Node): boolean {
  return ts.isSourceFile(definition) || ts.isModuleDeclaration(definition);
}

/** Whether an expression is an import or another of the module's own names, or a chain of members of one. */
function startsAtModuleBinding(expression: TS.Expression): boolean {
  const node = unwrapAll(expression);
  if (isAccess(node)) return startsAtModuleBinding(node.expression);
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
  // A local variable's initializer is searched with its own function, so it matters here only if a nested one may refer
  // to it.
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
  if (isModule(definition)) return reachesAnyLibrary(project, file);
  if (!hasSource(project, file) || !reachesAnyLibrary(project, file)) return false;
  if (isFn(definition) || ts.isClassLike(definition)) return handlesContainers(project, definition);
  const value = constantValueOf(definition);
  const isRelevant = (node: TS.Node): boolean => refersToRelevantCode(project, node);
  const isEntered = (node: TS.Node): boolean => mayBeEvaluated(project, node);
  return value !== undefined && (isRelevant(value) || (isEntered(value) && hasNode(value, isRelevant, isEntered)));
}

/**
 * Whether to search inside a node of an initializer. The interpreter never runs a generator, nor what an opaque call
 * gets. The body of any other function is searched, which saves inferring its signature.
 */
function mayBeEvaluated(project: Project, node: TS.Node): boolean {
  if (ts.isCallExpression(node)) return !isOpaqueCall(project, node);
  return isFn(node) ? !isGenerator(node) : !hasNoRuntimeCode(node.kind);
}

/**
 * Whether a call is of another package's function that has no model. The interpreter follows nothing into it or out of
 * it.
 */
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

/** The value of a definition: a local variable's initializer, or an expression at the top of a module. */
function constantValueOf(definition: TS.Node): TS.Node | undefined {
  if (isVariable(definition)) return rootOf(definition).initializer;
  const isValue = ts.isExpression(definition) && !ts.isIdentifier(definition) && !isAccess(definition);
  return isValue && !enclosingFn(definition) ? definition : undefined;
}
