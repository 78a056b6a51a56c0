// What a function's signature and syntax say about it, without running it.

import type TS from "typescript";
import { THROWING_CALLS } from "../bounds.js";
import { core } from "../libraries/core.js";
import { isVariable } from "../syntax/declarations.js";
import { isTest } from "../syntax/expressions.js";
import { enclosingFn, type Fn, hasTypePredicate, isAsync, isFn, parametersOf, resultsOf } from "../syntax/functions.js";
import { assignmentTargetsOf } from "../syntax/targets.js";
import { contains, hasNode, isJavaScript, walk } from "../syntax/tree.js";
import type { Unit } from "../syntax/variables.js";
import * as ts from "../typescript.js";
import { calleeAt } from "./calls/callees.js";
import { signaturesOf } from "./calls/signatures.js";
import { holdsContainers } from "./containers.js";
import { librariesIn, reaches } from "./imports.js";
import { namedKeyOf } from "./keys/named-keys.js";
import { callSignatureOf } from "./member-types.js";
import { hasFlag, unionMembers } from "./predicates.js";
import { perProject, type Project } from "./project.js";
import { declarationOf, typeAt } from "./symbols.js";

/** Whether a function may take, return or store a container, or make a key, whatever its arguments are. */
export const handlesContainers = perProject((project: Project, unit: Unit): boolean => {
  if (ts.isClassLike(unit)) return instancesHold(project, unit);
  // A generator is opaque, and inferring what it yields can be slow.
  if (!isFn(unit) || unit.asteriskToken) return false;
  if (isPolymorphic(unit) && mayCallCore(project, unit, new Set())) return true;
  if (parametersOf(unit).some((one) => !isKeyword(one.type) && holdsContainers(project, typeAt(project, one))))
    return true;
  const result = isKeyword(unit.type) ? undefined : returnTypeOf(project, unit);
  return (result !== undefined && isContainerOrKey(project, result)) || mayStore(project, unit);
});

/** A generic or an untyped function may handle products for some arguments, which its signature does not show. */
function isPolymorphic(fn: Fn): boolean {
  const isInGenericClass = ts.isClassLike(fn.parent) && fn.parent.typeParameters !== undefined;
  return fn.typeParameters !== undefined || isInGenericClass || isJavaScript(fn);
}

/** Whether a function, or a polymorphic one that it calls, calls an operation in a file that reaches the core. */
function mayCallCore(project: Project, fn: Fn, seen: Set<Fn>): boolean {
  if (seen.has(fn) || !reaches(project, fn.getSourceFile(), core)) return false;
  seen.add(fn);
  let isFound = false;
  walk(fn, (node) => {
    const callee = !isFound && ts.isCallExpression(node) ? calleeAt(project, node.expression) : undefined;
    if (callee?.kind === "operation") isFound = true;
    else if (callee?.kind === "function") isFound = isPolymorphic(callee.fn) && mayCallCore(project, callee.fn, seen);
    return !isFound;
  });
  return isFound;
}

export function isKeyword(type: TS.TypeNode | undefined): boolean {
  return type !== undefined && type.kind < ts.SyntaxKind.FirstNode;
}

function instancesHold(project: Project, node: TS.ClassLikeDeclaration): boolean {
  return holdsContainers(project, project.checker.getTypeAtLocation(node.name ?? node));
}

function isContainerOrKey(project: Project, type: TS.Type): boolean {
  // A curried helper gives a function that gives the container.
  const result = callSignatureOf(type)?.getReturnType();
  return (
    holdsContainers(project, type) ||
    isKeyType(project, type) ||
    (result !== undefined && holdsContainers(project, result))
  );
}

const isKeyType = perProject((project: Project, type: TS.Type): boolean =>
  unionMembers(type).some(
    (one) =>
      namedKeyOf(project, one) !== undefined ||
      (librariesIn(project).has(core) && one.getConstructSignatures().length > 0),
  ),
);

/** Whether a function may put a container outside itself, or assigns a local variable of the function around it. */
function mayStore(project: Project, unit: Unit): boolean {
  const isOutside = (target: TS.Node): boolean => {
    const variable = ts.isIdentifier(target) ? declarationOf(project, target) : undefined;
    if (variable && contains(unit, variable)) return false;
    const isCaptured = variable !== undefined && isVariable(variable) && enclosingFn(variable) !== undefined;
    return isCaptured || holdsContainers(project, typeAt(project, target));
  };
  return (
    hasNode(unit, (node) => assignmentTargetsOf(node).some(isOutside)) ||
    (ts.isClassLike(unit.parent) && instancesHold(project, unit.parent))
  );
}

/** Whether a function looks like a guard or an assertion: it throws, is a type predicate, or only returns a test. */
export const mayBeGuard = perProject((_: Project, unit: Unit): boolean => {
  if (!isFn(unit)) return false;
  if (hasTypePredicate(unit) || hasNode(unit, ts.isThrowStatement)) return true;
  return !hasNode(unit, ts.isCallExpression) && resultsOf(unit).some(isTest);
});

export function isGenericFunction(unit: Unit): boolean {
  return isFn(unit) && unit.typeParameters !== undefined && unit.parameters.length > 0;
}

export function isGenerator(unit: Unit): boolean {
  return isFn(unit) && unit.asteriskToken !== undefined;
}

export function parameterCountOf(unit: Unit): number {
  return isFn(unit) ? parametersOf(unit).length : 0;
}

export function returnTypeOf({ checker }: Project, unit: Unit): TS.Type | undefined {
  return isFn(unit) ? checker.getSignatureFromDeclaration(unit)?.getReturnType() : undefined;
}

/** The signature of a function that is declared as a type predicate or an assertion. */
export function guardSignatureOf({ checker }: Project, unit: Unit): TS.Signature | undefined {
  return isFn(unit) && hasTypePredicate(unit) ? checker.getSignatureFromDeclaration(unit) : undefined;
}

/** Whether every signature declares the return type `never`. */
export function isDeclaredNever(signatures: readonly TS.Signature[]): boolean {
  const isNever = (signature: TS.Signature): boolean =>
    signature.declaration?.type !== undefined && hasFlag(signature.getReturnType(), ts.TypeFlags.Never);
  return signatures.length > 0 && signatures.every(isNever);
}

/**
 * Whether a function with source never returns: it is declared `never`, or ends in a `throw` or in a call that never
 * returns.
 */
export const neverReturns = perProject((project: Project, unit: Unit): boolean =>
  alwaysThrows(project, unit, THROWING_CALLS),
);

function alwaysThrows(project: Project, unit: Unit, hops: number): boolean {
  if (!isFn(unit)) return false;
  if (unit.type?.kind === ts.SyntaxKind.NeverKeyword) return true;
  const last = (ts.isBlock(unit.body) ? unit.body.statements.at(-1) : undefined) ?? unit.body;
  const value = ts.isExpressionStatement(last) ? last.expression : last;
  if (!ts.isCallExpression(value) && !ts.isThrowStatement(value)) return false;
  if (isAsync(unit) || isGenerator(unit) || hasNode(unit, ts.isReturnStatement)) return false;
  if (ts.isThrowStatement(value)) return true;
  if (ts.isOptionalChain(value)) return false;
  const callee = calleeAt(project, value.expression);
  if (callee?.kind === "function") return hops > 0 && alwaysThrows(project, callee.fn, hops - 1);
  return callee === undefined && isDeclaredNever(signaturesOf(project, value));
}
