// The type that a value must have where it is assigned, returned or passed.

import type TS from "typescript";
import { isAssignment, outermost, unwrap } from "../syntax/expressions.js";
import { enclosingFn, hasReturnType, isFn } from "../syntax/functions.js";
import { isAnnotated } from "../syntax/jsdoc.js";
import { variableOf } from "../syntax/scopes.js";
import * as ts from "../typescript.js";
import { isKeyword, returnTypeOf } from "./functions.js";
import { ELEMENT, memberTypeOf } from "./member-types.js";
import { perLintedFile, type Project } from "./project.js";

/**
 * The type that a value must have at a boundary, which is a variable, a field, a parameter, the target of an
 * assignment, a function that returns, a `yield` or a `satisfies`.
 */
export const requiredTypeAt = perLintedFile((project: Project, boundary: TS.Node): TS.Type | undefined => {
  const { checker } = project;
  const { type } = boundary as { type?: TS.TypeNode };
  // A keyword type or a type predicate cannot be a product, so the checker need not be asked.
  if (isKeyword(type) || (type && ts.isTypePredicateNode(type))) return undefined;
  if (isFn(boundary)) return returnTypeOf(project, boundary);
  if (boundary.kind === ts.SyntaxKind.YieldExpression) {
    const fn = enclosingFn(boundary);
    const generator = fn && hasReturnType(fn) ? requiredTypeAt(project, fn) : undefined;
    return generator && memberTypeOf(project, generator, ELEMENT);
  }
  if (ts.isBindingElement(boundary)) return boundary.initializer && checker.getContextualType(boundary.initializer);
  const { parent } = outermost(boundary);
  if (isAssignment(parent) && parent.left === boundary) return assignedType(project, parent);
  if (type) return checker.getTypeFromTypeNode(type);
  return !ts.isExpression(boundary) && isAnnotated(boundary) ? checker.getTypeAtLocation(boundary) : undefined;
});

function assignedType({ checker }: Project, { left, right }: TS.BinaryExpression): TS.Type | undefined {
  const target = unwrap(left);
  if (ts.isArrayLiteralExpression(target) || ts.isObjectLiteralExpression(target))
    return checker.getContextualType(right);
  // A variable without a type or an initializer takes on whatever it is given.
  const declaration = variableOf(target)?.declaration;
  const isEvolving =
    declaration && ts.isVariableDeclaration(declaration) && !declaration.initializer && !isAnnotated(declaration);
  return isEvolving ? undefined : checker.getTypeAtLocation(left);
}

/** Whether a boundary is annotated with `any`, which erases what is known of a value. */
export function isAnnotatedAny(boundary: TS.Node): boolean {
  return (boundary as { type?: TS.Node }).type?.kind === ts.SyntaxKind.AnyKeyword;
}
