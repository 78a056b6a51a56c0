// The relevance pass. Most files reach a library through their imports, but few of their functions can misuse it. A
// function is run only if its own code refers to one of these:
//
//     an operation that some check needs               `params.set(…)`
//     a function with source that handles containers   `withDefaults`
//     a constant whose initializer refers to either    `const steps = [stamp, signIn]`
//     a call that gives a product                      `plugin(unit)`
//     a variable or a type that holds a product        `request: Request & { context: Has<User> }`
//
// The pass only resolves names, with the interpreter's own functions. It never judges whether a call is at fault.

import type TS from "typescript";
import { core } from "../libraries/core.js";
import { canFail } from "../libraries/library.js";
import { fixedValueOf } from "../syntax/declarations.js";
import { type Access, accessedName, isAccess, isCallee, outermost, unwrapAll } from "../syntax/expressions.js";
import { enclosingFn, type Fn, isFn } from "../syntax/functions.js";
import { type Body, headerExpressionsOf, scopesOf, type Unit, type Variable, variableOf } from "../syntax/scopes.js";
import { walk } from "../syntax/tree.js";
import { calleeAt } from "../types/calls/callees.js";
import { functionDefinedBy } from "../types/calls/library-calls.js";
import { holdsContainers, isContainerOrList } from "../types/containers.js";
import { definitionOf } from "../types/definitions.js";
import { handlesContainers } from "../types/functions.js";
import { isInLibraryModule, librariesIn, reaches, reachesAny } from "../types/imports.js";
import { oncePerProject, perLintedFile, type Project } from "../types/project.js";
import { symbolOf, typeAt } from "../types/symbols.js";
import * as ts from "../typescript.js";
import { CHECKS } from "./checks.js";

/** The bodies to run: those that refer to containers, and the code that calls one inline or gives it what it captures. */
export function relevantBodiesOf(project: Project, file: TS.SourceFile): ReadonlySet<Body> {
  const reached = [...librariesIn(project)].filter((library) => reaches(project, file, library));
  const search = new Search(project, reached.includes(core), reached.some(canFail));
  const bodies = [...scopesOf(file).bodies.values()];
  const seeds = new Set(bodies.filter(({ unit }) => search.inUnit(unit)));
  const relevant = new Set(seeds);
  for (const { unit, outer, captures } of relevant) {
    const capturesFromSeed = [...captures].some(({ home }) => seeds.has(home));
    if (outer && (capturesFromSeed || mayRunInline(project, unit))) relevant.add(outer);
  }
  return relevant;
}

/** Whether a function is written in a call that the interpreter may follow into it. */
function mayRunInline(project: Project, unit: Unit): boolean {
  if (!isFn(unit) || unit.asteriskToken) return false;
  const { parent } = outermost(unit);
  return (
    ts.isCallExpression(parent) &&
    (isCallee(unit) || mayBePipe(parent) || calleeAt(project, parent.expression) !== undefined)
  );
}

/** A pipe without source is known only by its signature. It is at fault by itself only where its result is dropped. */
function mayBePipe(call: TS.CallExpression): boolean {
  return (
    ts.isExpressionStatement(call.parent) &&
    call.arguments.length > 1 &&
    !ts.isStringLiteralLike(call.arguments[0] as TS.Node)
  );
}

class Search {
  constructor(
    private readonly project: Project,
    /** Whether types can show a fault, as only those of products do. */
    private readonly hasProducts: boolean,
    /** Whether a call can throw for what a container holds. Otherwise only a result that is lost can be at fault. */
    private readonly canFail: boolean,
  ) {}

  /** Searches a unit's own code. A class's is its constructor and its fields. */
  inUnit(unit: Unit): boolean {
    const constructors = ts.isClassLike(unit) ? unit.members.filter(ts.isConstructorDeclaration) : [];
    return [unit, ...constructors].some((code) => this.#below(code, () => false));
  }

  /** Searches the value of a constant, where a function counts by its signature. */
  inValue(value: TS.Expression): boolean {
    return this.#isSeed(value) || this.#below(value, (fn) => handlesContainers(this.project, fn));
  }

  #below(code: TS.Node, isSeedFunction: (fn: Fn) => boolean): boolean {
    let isFound = false;
    walk(code, (node, kind) => {
      if (isFound || SKIPPED.has(kind)) return false;
      if (isFn(node))
        isFound = isSeedFunction(node) || headerExpressionsOf(node).some((header) => this.inValue(header));
      else if (kind >= ts.SyntaxKind.FirstTypeNode && kind <= ts.SyntaxKind.LastTypeNode)
        isFound =
          this.hasProducts &&
          holdsContainers(this.project, this.project.checker.getTypeFromTypeNode(node as TS.TypeNode));
      else return !(isFound = this.#isSeed(node));
      return false;
    });
    return isFound;
  }

  #isSeed(node: TS.Node): boolean {
    const { project } = this;
    switch (node.kind) {
      case ts.SyntaxKind.Identifier:
      case ts.SyntaxKind.ThisKeyword:
      case ts.SyntaxKind.SuperKeyword: {
        const variable = variableOf(node);
        if (!this.canFail && isDestructuredLocal(variable) && !operationNamesOf(project).has(variable?.name))
          return false;
        return (
          variable !== undefined &&
          (isRelevantVariable(project, variable) || (this.hasProducts && holdsByType(project, variable)))
        );
      }
      case ts.SyntaxKind.PropertyAccessExpression:
      case ts.SyntaxKind.ElementAccessExpression: {
        const mayMatter = this.canFail || mayLoseUpdate(project, node as Access);
        return mayMatter && isRelevantDefinition(project, definitionOf(project, node as Access));
      }
      case ts.SyntaxKind.CallExpression:
        return this.hasProducts && isContainerOrList(project, typeAt(project, node));
      default:
        return false;
    }
  }
}

const SKIPPED = new Set([
  ts.SyntaxKind.ImportDeclaration,
  ts.SyntaxKind.InterfaceDeclaration,
  ts.SyntaxKind.TypeAliasDeclaration,
]);

/**
 * Whether a member may be a function whose result is lost. Resolving it makes the checker infer its owner's type, which
 * can take minutes for the result of a generic call, so such an owner is resolved only for a call that is dropped.
 */
function mayLoseUpdate(project: Project, member: Access): boolean {
  const { parent: call } = member;
  if ((isCallee(member) || isAccess(call)) && operationNamesOf(project).has(accessedName(member))) return true;
  if (!ts.isCallExpression(call)) return false;
  const { parent } = call;
  if (ts.isCallExpression(parent) || ts.isNewExpression(parent) || isAccess(parent)) return false;
  let owner = unwrapAll(member.expression);
  while (isAccess(owner)) owner = unwrapAll(owner.expression);
  const value = fixedValueOf(variableOf(owner)?.declaration) ?? owner;
  const isInferred =
    ts.isCallExpression(value) || ts.isAwaitExpression(value) || isDestructuredLocal(variableOf(owner));
  return !isInferred || (isCallee(member) && ts.isExpressionStatement(parent));
}

/** Resolving such a variable makes the checker infer the type of its whole pattern. */
function isDestructuredLocal(variable: Variable | undefined): boolean {
  return variable?.declaration !== undefined && !variable.isStatic && ts.isBindingElement(variable.declaration);
}

const operationNamesOf = oncePerProject(
  (project: Project): ReadonlySet<string | undefined> =>
    new Set(
      [...librariesIn(project)].flatMap(({ operations }) =>
        Object.keys(operations).map((name) => name.slice(name.indexOf(".") + 1)),
      ),
    ),
);

const isRelevantVariable = perLintedFile(
  (project: Project, { references: [reference] }: Variable): boolean =>
    reference !== undefined &&
    ts.isIdentifier(reference) &&
    isRelevantDefinition(project, definitionOf(project, reference)),
);

const holdsByType = perLintedFile((project: Project, { references: [reference], declaration }: Variable): boolean => {
  if (!reference || !declaration) return false;
  const symbol = ts.isIdentifier(reference) ? symbolOf(project, reference) : undefined;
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
});

const definitionTable = oncePerProject(() => new Map<TS.Node, boolean>());

/** Whether a function, a class or the value of a constant makes the code that refers to it relevant. */
export function isRelevantDefinition(project: Project, definition: TS.Node): boolean {
  const known = definitionTable(project);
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
  const isConstant =
    ts.isExpression(definition) && !ts.isIdentifier(definition) && !isAccess(definition) && !enclosingFn(definition);
  return isConstant && new Search(project, false, true).inValue(definition);
}
