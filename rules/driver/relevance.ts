// The relevance pass. Most files reach a library through their imports, but few of their functions can misuse it. A
// function is run only if its own code refers to one of these:
//
//     an operation that some check needs               `params.set(…)`
//     a function with source that handles containers   `withDefaults`
//     a constant whose initializer refers to either    `const steps = [stamp, signIn]`
//     a type, a variable or a call with a product      `request: Request & { context: Has<User> }`
//
// The pass never judges whether a call is at fault. It also spares the checker from inferring the types of local
// variables, which can take minutes for one generic call. So a member of such a variable is resolved only if some
// method has that name, and its type is asked for only where a declaration has brought a product in.

import type TS from "typescript";
import { core } from "../libraries/core.js";
import { isVariable, rootOf } from "../syntax/declarations.js";
import { type Access, accessedName, isAccess, isCallee, outermost, unwrapAll } from "../syntax/expressions.js";
import { indexOfFile } from "../syntax/file-index.js";
import { enclosingFn, isFn } from "../syntax/functions.js";
import { type Body, bodyAt, headerExpressionsOf, type Unit, type Variable, variableOf } from "../syntax/scopes.js";
import { specifierIn } from "../syntax/specifiers.js";
import { isJavaScript, isTypeOnly, nameText, walk } from "../syntax/tree.js";
import { calleeAt } from "../types/calls/callees.js";
import { functionDefinedBy } from "../types/calls/library-calls.js";
import { pipingOf } from "../types/calls/pipes.js";
import { signaturesOf } from "../types/calls/signatures.js";
import { holdsContainers, isContainerOrList } from "../types/containers.js";
import { definitionOf } from "../types/definitions.js";
import { handlesContainers } from "../types/functions.js";
import { importedFile, isInLibraryModule, librariesIn, reaches, reachesAny } from "../types/imports.js";
import { oncePerProject, perLintedFile, type Project } from "../types/project.js";
import { sourceFilesOf } from "../types/references.js";
import { symbolOf, typeAt } from "../types/symbols.js";
import * as ts from "../typescript.js";
import { CHECKS } from "./checks.js";

/** The bodies to run: those that refer to containers, and the code that calls one inline or gives it what it captures. */
export function relevantBodiesOf(project: Project, file: TS.SourceFile): ReadonlySet<Body> {
  const hasProducts = reaches(project, file, core);
  const isDeclared = (node: TS.Node): boolean =>
    namesRelevantCode(project, node) || (hasProducts && declaresProduct(project, node));
  const isInferred = (node: TS.Node): boolean => infersProduct(project, node);

  const top = bodyAt(file);
  const seeds = new Set(someInBody(top, isDeclared) ? [top] : []);
  for (const nest of top.inner.map(withInnerBodies)) {
    for (const body of nest) if (someInBody(body, isDeclared)) seeds.add(body);
    // In JavaScript, a comment or a `require` may bring a product in.
    if (hasProducts && (isJavaScript(file) || nest.some((body) => seeds.has(body))))
      for (const body of nest) if (!seeds.has(body) && someInBody(body, isInferred)) seeds.add(body);
  }

  const relevant = new Set(seeds);
  for (const { unit, outer, captures } of relevant) {
    if (!outer || relevant.has(outer)) continue;
    if ([...captures].some(({ home }) => seeds.has(home)) || mayRunInline(project, unit)) relevant.add(outer);
  }
  return relevant;
}

function withInnerBodies(body: Body): Body[] {
  return [body, ...body.inner.flatMap(withInnerBodies)];
}

/** Whether a function is written in a call that the interpreter may follow into it. */
function mayRunInline(project: Project, unit: Unit): boolean {
  const call = isFn(unit) && !unit.asteriskToken ? outermost(unit).parent : undefined;
  if (!call || !ts.isCallExpression(call)) return false;
  return (
    isCallee(outermost(unit)) ||
    calleeAt(project, call.expression) !== undefined ||
    signaturesOf(project, call).some((signature) => pipingOf(project, signature))
  );
}

/** Whether a node of a body's own code passes a test. A class's code is its constructor and its fields. */
function someInBody({ unit }: Body, test: (node: TS.Node) => boolean): boolean {
  const constructors = ts.isClassLike(unit) ? unit.members.filter(ts.isConstructorDeclaration) : [];
  const isFound = (node: TS.Node): boolean =>
    isFn(node) ? headerExpressionsOf(node).some((header) => someIn(header, isFound)) : test(node);
  return [unit, ...constructors].some((code) => someBelow(code, isFound));
}

function someIn(code: TS.Node, test: (node: TS.Node) => boolean): boolean {
  return test(code) || (!isFn(code) && someBelow(code, test));
}

/** A function or a type is tested as a whole, and not entered. */
function someBelow(code: TS.Node, test: (node: TS.Node) => boolean): boolean {
  let isFound = false;
  walk(code, (node, kind) => {
    if (isFound || kind === ts.SyntaxKind.ImportDeclaration) return false;
    isFound = test(node);
    return !isTypeOnly(kind) && !isFn(node);
  });
  return isFound;
}

/** Whether a name, a member access or an `import(…)` leads to relevant code. */
function namesRelevantCode(project: Project, node: TS.Node): boolean {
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
  return isAccess(node.parent) && isModule(definitionOf(project, node as TS.Expression));
}

function isModule(definition: TS.Node): boolean {
  return ts.isSourceFile(definition) || ts.isModuleDeclaration(definition);
}

/** Whether a chain of members starts at an import or at another of the module's own names. */
function startsAtStatic(access: Access): boolean {
  const owner = unwrapAll(access.expression);
  if (isAccess(owner)) return startsAtStatic(owner);
  const variable = ts.isIdentifier(owner) ? variableOf(owner) : undefined;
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
  // In the function that declares it, a variable's initializer is searched anyway.
  return (variable.isCaptured || !ts.isVariableDeclaration(declaration)) && isRelevantDefinition(project, declaration);
});

const definitionTable = oncePerProject(() => new Map<TS.Node, boolean>());

/** Whether an operation, a module, a function, a class or a constant makes the code that refers to it relevant. */
export function isRelevantDefinition(project: Project, definition: TS.Node): boolean {
  const known = definitionTable(project);
  let isRelevant = known.get(definition);
  if (isRelevant === undefined) {
    // Whatever leads to a cycle of constants counts as relevant, so that no answer depends on which was asked first.
    known.set(definition, true);
    known.set(definition, (isRelevant = searchDefinition(project, definition)));
  }
  return isRelevant;
}

function searchDefinition(project: Project, definition: TS.Node): boolean {
  const called = functionDefinedBy(project, definition);
  if (called) return CHECKS.some((check) => check.needs(called));
  const file = definition.getSourceFile();
  if (isModule(definition)) return reachesAny(project, file);
  if (file.isDeclarationFile || isInLibraryModule(project, file) || !reachesAny(project, file)) return false;
  if (isFn(definition) || ts.isClassLike(definition)) return handlesContainers(project, definition);
  // A function in the value counts by its code, since its signature may be inferred from a generic call.
  const isRelevant = (node: TS.Node): boolean =>
    isFn(node) ? someBelow(node, isRelevant) : namesRelevantCode(project, node);
  const value = constantValueOf(definition);
  return value !== undefined && someIn(value, isRelevant);
}

/** The initializer of a local variable, or the expression at which the definition of a module's constant has ended. */
function constantValueOf(definition: TS.Node): TS.Node | undefined {
  if (isVariable(definition)) return rootOf(definition).initializer;
  const isValue = ts.isExpression(definition) && !ts.isIdentifier(definition) && !isAccess(definition);
  return isValue && !enclosingFn(definition) ? definition : undefined;
}

/** Whether a node is a type that holds a product, or has one from outside its outermost function. */
function declaresProduct(project: Project, node: TS.Node): boolean {
  const { kind } = node;
  if (kind >= ts.SyntaxKind.FirstTypeNode && kind <= ts.SyntaxKind.LastTypeNode)
    return holdsContainers(project, project.checker.getTypeFromTypeNode(node as TS.TypeNode));
  if (isAccess(node))
    return startsAtStatic(node) && isModuleOwner(project, node.expression) && holdsProductAt(project, node);
  const variable = variableAt(node);
  return variable !== undefined && comesFromOutside(variable) && holdsByType(project, variable);
}

/** Whether a variable is a module's, or a parameter or the `this` of an outermost function. */
function comesFromOutside({ isStatic, home, declaration }: Variable): boolean {
  const isLocal = declaration && isVariable(declaration) && !ts.isParameter(rootOf(declaration));
  return isStatic || (!isLocal && !home.outer?.outer);
}

/** Whether a node is a call that gives a product, or a variable whose type holds one. */
function infersProduct(project: Project, node: TS.Node): boolean {
  if (ts.isCallExpression(node)) return isContainerOrList(project, typeAt(project, node));
  const variable = variableAt(node);
  return variable !== undefined && holdsByType(project, variable);
}

function variableAt(node: TS.Node): Variable | undefined {
  const { kind } = node;
  const isName =
    kind === ts.SyntaxKind.Identifier || kind === ts.SyntaxKind.ThisKeyword || kind === ts.SyntaxKind.SuperKeyword;
  return isName ? variableOf(node) : undefined;
}

const holdsByType = perLintedFile(
  (project: Project, { references: [reference] }: Variable): boolean =>
    reference !== undefined && holdsProductAt(project, reference),
);

/** Whether what a name refers to has a product in its declared type, or in its constructor's. */
function holdsProductAt(project: Project, reference: TS.Node): boolean {
  const symbol = ts.isIdentifier(reference) || isAccess(reference) ? symbolOf(project, reference) : undefined;
  const home = symbol?.valueDeclaration;
  if (home && (ts.isSourceFile(home) || !reachesAny(project, home.getSourceFile()))) return false;
  const type = symbol ? project.checker.getTypeOfSymbol(symbol) : typeAt(project, reference);
  const constructed = type
    .getConstructSignatures()
    .flatMap((signature) => [
      signature.getReturnType(),
      ...signature.parameters.map((one) => project.checker.getTypeOfSymbol(one)),
    ]);
  return [type, ...constructed].some((one) => holdsContainers(project, one));
}
