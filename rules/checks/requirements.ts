import type TS from "typescript";
import { holdsProducts, requiresParts } from "../types/containers.js";
import { ELEMENT, awaitedMembers, type Selector, memberTypeOf, memberTypesOf } from "../types/member-types.js";
import { typeAt } from "../types/symbols.js";
import { branchesOf, isAssertion, memberValue, unwrap } from "../syntax/expressions.js";
import { hasReturnType, isFn, resultsOf } from "../syntax/functions.js";
import { nameText } from "../syntax/tree.js";
import * as ts from "../typescript.js";
import type { Fault } from "./fault.js";
import type { Flow } from "./flow.js";
import { type Check, checkHolding, within } from "./required-parts.js";
import { compareTypes, fitting, resultTypes } from "./required-types.js";

/** The faults of an expression that stands where one of `required` is expected, each on its smallest node. */
export function checkExpression(check: Check, expression: TS.Expression, required: readonly TS.Type[]): Fault[] {
  const { flow } = check;
  const { project } = flow;
  if (!check.argumentAt && !required.some((type) => holdsProducts(project, type))) return [];
  const node = unwrap(expression);
  const branches = ts.isAwaitExpression(node) ? [node.expression] : branchesOf(node);
  if (branches) return branches.flatMap((branch) => checkExpression(check, branch, required));
  const seen = flow.observedAt(node);
  // No path gets here.
  if (!seen) return [];
  if (required.some((type) => requiresParts(project, type)))
    return checkHolding(check, node, seen, () => [typeAt(project, node)], required);

  const type = typeAt(project, node);
  if (ts.isObjectLiteralExpression(node) || ts.isArrayLiteralExpression(node)) {
    return checkLiteral(within(check), node, fitting(project, type, required));
  }
  return checkValue(check, node, type, required);
}

/** The faults of a method or field that stands for a member of one of the `required` types. */
export function checkMember(check: Check, member: TS.NamedDeclaration, required: readonly TS.Type[]): Fault[] {
  return checkValue(check, member, check.flow.project.checker.getTypeAtLocation(member), required);
}

/** By its type, except that a function with no return type is checked at each of its returns. */
function checkValue(
  check: Check,
  value: TS.Expression | TS.NamedDeclaration,
  type: TS.Type,
  required: readonly TS.Type[],
): Fault[] {
  const { project } = check.flow;
  const isInferred = isFn(value) && !hasReturnType(value) && !value.asteriskToken;
  const isGetter = ts.isGetAccessorDeclaration(value);
  const source = ts.isExpression(value) && !isAssertion(value) ? check.flow.observedAt(value) : undefined;
  const node = ts.isExpression(value) ? value : (value.name ?? value);
  const faults =
    isInferred && isGetter
      ? []
      : compareTypes(check, { node, types: awaitedMembers(project, type), required, source, skipsResult: isInferred });
  if (faults.length > 0 || !isInferred) return faults;
  const results = isGetter ? required : resultTypes(project, required);
  return resultsOf(value).flatMap((returned) => checkExpression(within(check), returned, results));
}

function checkLiteral(
  check: Check,
  node: TS.ObjectLiteralExpression | TS.ArrayLiteralExpression,
  required: readonly TS.Type[],
): Fault[] {
  const { project } = check.flow;
  const at = (step: Selector): TS.Type[] =>
    required.every((type) => memberTypeOf(project, type, step)) ? memberTypesOf(project, required, step) : [];
  const spread = (source: TS.Expression, skips: (step: Selector) => boolean): Fault[] =>
    compareTypes(check, {
      node: source,
      types: awaitedMembers(project, typeAt(project, source)),
      required,
      source: check.flow.observedAt(unwrap(source)),
      skips,
    });

  if (ts.isArrayLiteralExpression(node)) {
    const firstSpread = node.elements.findIndex(ts.isSpreadElement);
    return node.elements.flatMap((element, index) =>
      ts.isSpreadElement(element)
        ? spread(element.expression, (step) => step !== ELEMENT)
        : checkExpression(check, element, at(firstSpread < 0 || index < firstSpread ? String(index) : ELEMENT)),
    );
  }
  return node.properties.flatMap((member, index) => {
    const isReplaced = (step: Selector): boolean =>
      node.properties
        .slice(index + 1)
        .some((later) =>
          ts.isSpreadAssignment(later)
            ? memberTypeOf(project, typeAt(project, later.expression), step)
            : nameText(later.name) === step,
        );
    if (ts.isSpreadAssignment(member)) return spread(member.expression, isReplaced);
    const step = nameText(member.name) ?? ELEMENT;
    const wanted = at(step);
    if (!wanted.some((type) => holdsProducts(project, type)) || (step !== ELEMENT && isReplaced(step))) return [];
    const value = memberValue(member);
    return value ? checkExpression(check, value, wanted) : checkMember(check, member, wanted);
  });
}

/** Whether an expression could be, or hold, a product. It saves asking for the required type. */
export function mayHoldProduct(node: TS.Expression): boolean {
  switch (node.kind) {
    case ts.SyntaxKind.StringLiteral:
    case ts.SyntaxKind.NumericLiteral:
    case ts.SyntaxKind.NoSubstitutionTemplateLiteral:
    case ts.SyntaxKind.TemplateExpression:
    case ts.SyntaxKind.TrueKeyword:
    case ts.SyntaxKind.FalseKeyword:
    case ts.SyntaxKind.NullKeyword:
    case ts.SyntaxKind.PrefixUnaryExpression:
      return false;
    default:
      return true;
  }
}

/** The faults of a value against a type, which is asked for only if the value could matter. */
export function against(flow: Flow, value: TS.Expression | undefined, required: () => TS.Type | undefined): Fault[] {
  const type = value && mayHoldProduct(value) ? required() : undefined;
  return value && type && holdsProducts(flow.project, type)
    ? checkExpression({ flow }, value, awaitedMembers(flow.project, type))
    : [];
}
