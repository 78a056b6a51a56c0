// The relevance pass. Most files reach a library through their imports, but few of their functions can misuse it. A
// function is run only if its own code refers to one of these:
//
//     an operation that some check needs               `params.set(…)`
//     a function with source that handles containers   `withDefaults(…)`
//     a constant whose initializer refers to either    `const steps = [stamp, signIn]`
//     a call that gives a container                    `plugin(unit)`
//     a variable or a type that holds a product        `request: Request & { context: Has<User> }`
//
// The pass only resolves names, with the interpreter's own functions. It never judges whether a call is at fault.

import type TS from "typescript";
import { core } from "../libraries/core.js";
import { isAccess } from "../syntax/expressions.js";
import { enclosingFn, isFn } from "../syntax/functions.js";
import { type Body, headerExpressionsOf, scopesOf, type Unit, type Variable, variableOf } from "../syntax/scopes.js";
import { walk } from "../syntax/tree.js";
import { functionDefinedBy } from "../types/calls/library-calls.js";
import { holdsContainers, isContainerOrList } from "../types/containers.js";
import { definitionOf } from "../types/definitions.js";
import { handlesContainers } from "../types/functions.js";
import { isInLibraryModule, reaches, reachesAny } from "../types/imports.js";
import { oncePerProject, perLintedFile, type Project } from "../types/project.js";
import { symbolOf, typeAt } from "../types/symbols.js";
import * as ts from "../typescript.js";
import { CHECKS } from "./checks.js";

/** The bodies to run: each relevant one, and the code around it that decides what it captures and who calls it. */
export function relevantBodiesOf(project: Project, file: TS.SourceFile): ReadonlySet<Body> {
  const hasProducts = reaches(project, file, core);
  const relevant = new Set<Body>();
  for (const body of [...scopesOf(file).bodies.values()].reverse()) {
    if (!relevant.has(body) && !refersToContainers(project, body.unit, hasProducts)) continue;
    relevant.add(body);
    if (body.outer && (body.captures.size > 0 || dependsOnOuterCode(body.unit))) relevant.add(body.outer);
  }
  return relevant;
}

/** Whether a function is an expression, other than the plain value of a module's variable. */
export function dependsOnOuterCode(unit: Unit): boolean {
  if (!ts.isArrowFunction(unit) && !ts.isFunctionExpression(unit)) return false;
  return !ts.isVariableDeclaration(unit.parent) || !ts.isSourceFile(unit.parent.parent.parent.parent);
}

/** Searches code, but not the bodies of the functions in it. A class is searched both by itself and with its outer code. */
function refersToContainers(project: Project, code: TS.Node, hasProducts: boolean): boolean {
  let isFound = false;
  const visit = (node: TS.Node): boolean => {
    if (isFound || ts.isImportDeclaration(node) || ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node))
      return false;
    if (ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node)) {
      isFound =
        hasProducts &&
        node.kind >= ts.SyntaxKind.FirstNode &&
        holdsContainers(project, project.checker.getTypeFromTypeNode(node));
      return false;
    }
    if (isFn(node)) {
      isFound =
        (!ts.isSourceFile(code) && !isFn(code) && !ts.isClassLike(code) && handlesContainers(project, node)) ||
        headerExpressionsOf(node).some((header) => refersToContainers(project, header, hasProducts));
      return false;
    }
    isFound = isRelevantNode(project, node, hasProducts);
    return true;
  };
  if (!ts.isSourceFile(code) && !isFn(code) && !visit(code)) return isFound;
  walk(code, visit);
  // The constructor is a part of its class's unit.
  const constructor = ts.isClassLike(code)
    ? code.members.find((member) => ts.isConstructorDeclaration(member) && isFn(member))
    : undefined;
  if (constructor) walk(constructor, visit);
  return isFound;
}

function isRelevantNode(project: Project, node: TS.Node, hasProducts: boolean): boolean {
  switch (node.kind) {
    case ts.SyntaxKind.Identifier:
    case ts.SyntaxKind.ThisKeyword:
    case ts.SyntaxKind.SuperKeyword: {
      const variable = variableOf(node);
      return (
        variable !== undefined &&
        (isRelevantVariable(project, variable) || (hasProducts && holdsByType(project, variable)))
      );
    }
    case ts.SyntaxKind.PropertyAccessExpression:
    case ts.SyntaxKind.ElementAccessExpression:
      return isRelevantDefinition(project, definitionOf(project, node as TS.Expression));
    case ts.SyntaxKind.CallExpression:
      return isContainerOrList(project, typeAt(project, node));
    default:
      return false;
  }
}

/** A local variable only holds what other code of its function has referred to, but a local function is a body of its own. */
const isRelevantVariable = perLintedFile((project: Project, { references: [reference] }: Variable): boolean => {
  return (
    reference !== undefined &&
    ts.isIdentifier(reference) &&
    isRelevantDefinition(project, definitionOf(project, reference))
  );
});

const holdsByType = perLintedFile((project: Project, { references: [reference], declaration }: Variable): boolean => {
  if (!reference || !declaration) return false;
  const symbol = ts.isIdentifier(reference) ? symbolOf(project, reference) : undefined;
  const home = symbol?.valueDeclaration;
  if (home && (ts.isSourceFile(home) || !reachesAny(project, home.getSourceFile()))) return false;
  const type = symbol ? project.checker.getTypeOfSymbol(symbol) : typeAt(project, reference);
  const made = type
    .getConstructSignatures()
    .flatMap((signature) => [
      signature.getReturnType(),
      ...signature.parameters.map((one) => project.checker.getTypeOfSymbol(one)),
    ]);
  return [type, ...made].some((one) => holdsContainers(project, one));
});

const answers = oncePerProject(() => new Map<TS.Node, boolean>());

function isRelevantDefinition(project: Project, definition: TS.Node): boolean {
  const known = answers(project);
  let isRelevant = known.get(definition);
  if (isRelevant === undefined) {
    // A constant that refers to itself counts as relevant while it is searched, so that no answer is too small.
    known.set(definition, true);
    known.set(definition, (isRelevant = searchDefinition(project, definition)));
  }
  return isRelevant;
}

function searchDefinition(project: Project, definition: TS.Node): boolean {
  const called = functionDefinedBy(project, definition);
  if (called) return CHECKS.some((check) => check.needs(called));
  const file = definition.getSourceFile();
  if (file.isDeclarationFile || isInLibraryModule(project, file) || !reachesAny(project, file)) return false;
  if (isFn(definition) || ts.isClassLike(definition)) return handlesContainers(project, definition);
  const isValue =
    ts.isExpression(definition) && !ts.isIdentifier(definition) && !isAccess(definition) && !enclosingFn(definition);
  return isValue && refersToContainers(project, definition, false);
}
