// Checks an expression against a required type, through its branches, literals and returns.

import type TS from "typescript";
import { branchesOf, isTypeAssertion, memberValue, unwrap } from "../../syntax/expressions.js";
import { hasReturnType, isFn, resultsOf } from "../../syntax/functions.js";
import { nameText } from "../../syntax/tree.js";
import { holdsProducts, requiresParts } from "../../types/containers.js";
import { awaitedMembers, ELEMENT, memberTypeOf, memberTypesOf, type Selector } from "../../types/member-types.js";
import type { Project } from "../../types/project.js";
import { typeAt } from "../../types/symbols.js";
import * as ts from "../../typescript.js";
import type { Fault } from "../check.js";
import type { Flow } from "../flow.js";
import { type Boundary, checkParts, forMember } from "./parts.js";
import { compareTypes, fittingMembers, resultTypes } from "./types.js";

/** The faults of an expression that stands where one of `required` is expected, each on its smallest node. */
export function checkExpression(boundary: Boundary, expression: TS.Expression, required: readonly TS.Type[]): Fault[] {
  const { flow } = boundary;
  const { project } = flow;
  if (!boundary.argumentAt && !required.some((type) => holdsProducts(project, type))) return [];
  const node = unwrap(expression);
  const branches = ts.isAwaitExpression(node) ? [node.expression] : branchesOf(node);
  if (branches) return branches.flatMap((branch) => checkExpression(boundary, branch, required));
  const observed = flow.observedAt(node);
  // No path gets here.
  if (!observed) return [];
  if (required.some((type) => requiresParts(project, type)))
    return checkParts(boundary, node, observed, () => [typeAt(project, node)], required);

  const type = typeAt(project, node);
  if (ts.isObjectLiteralExpression(node) || ts.isArrayLiteralExpression(node)) {
    return checkLiteral(forMember(boundary), node, fittingMembers(project, type, required));
  }
  return checkValue(boundary, node, type, required);
}

/** The faults of a method or field that stands for a member of one of the `required` types. */
export function checkMember(boundary: Boundary, member: TS.NamedDeclaration, required: readonly TS.Type[]): Fault[] {
  return checkValue(boundary, member, boundary.flow.project.checker.getTypeAtLocation(member), required);
}

/** By its type, except that a function with no return type is checked at each of its returns. */
function checkValue(
  boundary: Boundary,
  value: TS.Expression | TS.NamedDeclaration,
  type: TS.Type,
  required: readonly TS.Type[],
): Fault[] {
  const { project } = boundary.flow;
  const isInferred = isFn(value) && !hasReturnType(value) && !value.asteriskToken;
  const isGetter = ts.isGetAccessorDeclaration(value);
  const source = ts.isExpression(value) && !isTypeAssertion(value) ? boundary.flow.observedAt(value) : undefined;
  const node = ts.isExpression(value) ? value : (value.name ?? value);
  const faults =
    isInferred && isGetter
      ? []
      : compareTypes(boundary, {
          node,
          types: awaitedMembers(project, type),
          required,
          source,
          skipsResult: isInferred,
        });
  if (faults.length > 0 || !isInferred) return faults;
  const results = isGetter ? required : resultTypes(project, required);
  return resultsOf(value).flatMap((returned) => checkExpression(forMember(boundary), returned, results));
}

function checkLiteral(
  boundary: Boundary,
  node: TS.ObjectLiteralExpression | TS.ArrayLiteralExpression,
  required: readonly TS.Type[],
): Fault[] {
  const { project } = boundary.flow;
  const at = (selector: Selector): TS.Type[] =>
    required.every((type) => memberTypeOf(project, type, selector)) ? memberTypesOf(project, required, selector) : [];

  if (ts.isArrayLiteralExpression(node)) {
    const firstSpread = node.elements.findIndex(ts.isSpreadElement);
    return node.elements.flatMap((element, index) =>
      ts.isSpreadElement(element)
        ? checkSpread(boundary, element.expression, required, (selector) => selector !== ELEMENT)
        : checkExpression(boundary, element, at(firstSpread < 0 || index < firstSpread ? String(index) : ELEMENT)),
    );
  }
  return node.properties.flatMap((member, index) => {
    const isReplaced = (selector: Selector): boolean =>
      node.properties.slice(index + 1).some((later) => replaces(project, later, selector));
    if (ts.isSpreadAssignment(member)) return checkSpread(boundary, member.expression, required, isReplaced);
    const selector = nameText(member.name) ?? ELEMENT;
    const wanted = at(selector);
    if (!wanted.some((type) => holdsProducts(project, type)) || (selector !== ELEMENT && isReplaced(selector)))
      return [];
    const value = memberValue(member);
    return value ? checkExpression(boundary, value, wanted) : checkMember(boundary, member, wanted);
  });
}

/**
 * Whether a member or an attribute replaces earlier ones of a name. A computed name is taken to, and an optional field
 * not.
 */
export function replaces(
  project: Project,
  later: TS.ObjectLiteralElementLike | TS.JsxAttributeLike,
  selector: Selector,
): boolean {
  if (!ts.isSpreadAssignment(later) && !ts.isJsxSpreadAttribute(later))
    return (nameText(later.name) ?? selector) === selector;
  const type = typeAt(project, later.expression);
  const flags = selector === ELEMENT ? 0 : (type.getProperty(selector)?.flags ?? 0);
  return (flags & ts.SymbolFlags.Optional) === 0 && memberTypeOf(project, type, selector) !== undefined;
}

/** The faults of the members that a spread copies, other than those that it `skips`. */
export function checkSpread(
  boundary: Boundary,
  source: TS.Expression,
  required: readonly TS.Type[],
  skips: (selector: Selector) => boolean,
): Fault[] {
  const { flow } = boundary;
  const types = awaitedMembers(flow.project, typeAt(flow.project, source));
  return compareTypes(boundary, { node: source, types, required, source: flow.observedAt(unwrap(source)), skips });
}

/** The faults of a value against a type, where there are both. */
export function checkAgainst(flow: Flow, value: TS.Expression | undefined, type: TS.Type | undefined): Fault[] {
  return value && type ? checkExpression({ flow }, value, awaitedMembers(flow.project, type)) : [];
}
