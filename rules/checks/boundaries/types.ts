// Compares a value's type with a required type, member by member.

import type TS from "typescript";
import { COMPARED_TYPES, COMPARISON_DEPTH } from "../../bounds.js";
import { idOf } from "../../domain/identity.js";
import { isFn } from "../../syntax/functions.js";
import { isAnnotated } from "../../syntax/jsdoc.js";
import { holdsProducts, requiresParts } from "../../types/containers.js";
import {
  awaitedMembers,
  callSignatureOf,
  ELEMENT,
  isIndex,
  memberTypeOf,
  memberTypesOf,
  parameterTypeAt,
  type Selector,
} from "../../types/member-types.js";
import { isGeneric, isTypeReference, isUnknown, isVariableType } from "../../types/predicates.js";
import type { Project } from "../../types/project.js";
import * as ts from "../../typescript.js";
import type { Fault } from "../check.js";
import type { Observed } from "../flow.js";
import { observedAsMember, observedMember, observedResult } from "./observations.js";
import { type Boundary, checkParts, forMember } from "./parts.js";

/** A value, known by its types, that stands where one of the `required` types is expected. */
export interface Comparison {
  /** The node to report. */
  readonly node: TS.Node;
  readonly types: readonly TS.Type[];
  readonly required: readonly TS.Type[];
  /** The value itself, of which the interpreter may know more than its type. */
  readonly source?: Observed | undefined;
  /** Whether a member is replaced by a later one, as after a spread. */
  readonly skips?: (selector: Selector) => boolean;
  /** Whether a function's results are checked elsewhere, expression by expression. */
  readonly skipsResult?: boolean;
}

/** How far a comparison has got. */
interface Descent {
  readonly depth: number;
  readonly seen: Set<string>;
}

/** Compares two types step by step, down to the products in them. It gives at most one fault. */
export function compareTypes(
  boundary: Boundary,
  comparison: Comparison,
  { depth, seen }: Descent = { depth: 0, seen: new Set() },
): Fault[] {
  const { flow } = boundary;
  const { node, types, required, source } = comparison;
  if (required.some((type) => requiresParts(flow.project, type))) {
    return checkParts(boundary, node, source, () => types, required);
  }
  for (const type of types) {
    const pair = [type, ...required].map(idOf).join();
    // Between equal types only the interpreter can know more.
    const isSettled = isUnknown(type) || seen.has(pair) || (!source && !boundary.argumentAt && required.includes(type));
    if (isSettled || depth > COMPARISON_DEPTH || seen.size > COMPARED_TYPES) continue;
    const deeper = { depth: depth + 1, seen: seen.add(pair) };
    const own =
      source && types.length > 1 ? { ...comparison, source: observedAsMember(flow.project, source, type) } : comparison;
    const asFunction = compareFunctions(boundary, type, comparison, deeper);
    const faults = asFunction.length > 0 ? asFunction : compareMembers(forMember(boundary), type, own, deeper);
    if (faults.length > 0) return faults;
  }
  return [];
}

/** The members of a required union that the value could be, as told by a discriminant. */
export function fittingMembers({ checker }: Project, type: TS.Type, required: readonly TS.Type[]): readonly TS.Type[] {
  const fits = required.length > 1 ? required.filter((member) => checker.isTypeAssignableTo(type, member)) : [];
  return fits.length > 0 ? fits : required;
}

export function resultTypes(project: Project, functions: readonly TS.Type[]): TS.Type[] {
  return functions.flatMap((type) => {
    const result = callSignatureOf(type)?.getReturnType();
    return result ? awaitedMembers(project, result) : [];
  });
}

function compareMembers(
  boundary: Boundary,
  type: TS.Type,
  { node, required, source, skips }: Comparison,
  descent: Descent,
): Fault[] {
  const { flow } = boundary;
  const { project } = flow;
  const candidates = fittingMembers(project, type, required);
  for (const selector of selectorsOf(project, type, candidates)) {
    if (skips?.(selector) || !candidates.every((candidate) => memberTypeOf(project, candidate, selector))) continue;
    const wanted = memberTypesOf(project, candidates, selector);
    if (!wanted.some((inner) => holdsProducts(project, inner))) continue;
    const types = memberTypesOf(project, [type], selector);
    const inner = source && observedMember(project, source, selector, types);
    const faults = compareTypes(boundary, { node, types, required: wanted, source: inner }, descent);
    if (faults.length > 0) return faults;
  }
  return [];
}

/** The members worth comparing in a value of `type` that stands for one of `required`. */
function selectorsOf(project: Project, type: TS.Type, [first]: readonly TS.Type[]): readonly Selector[] {
  const { checker } = project;
  const wanted = first && isVariableType(first) ? checker.getBaseConstraintOfType(first) : first;
  if (!wanted || !holdsProducts(project, wanted)) return [];
  const names = (owner: TS.Type): string[] => owner.getProperties().map(({ name }) => name);
  if (checker.isTupleType(wanted)) return names(wanted).filter(isIndex);
  if (wanted.getStringIndexType() && !type.getStringIndexType()) return names(type);
  if (memberTypeOf(project, wanted, ELEMENT)) return [ELEMENT];
  // Two uses of one generic class differ only in what they give out: the compiler lets methods take too little.
  const isSameClass = isTypeReference(type) && isTypeReference(wanted) && type.target === wanted.target;
  const takesArguments = (property: TS.Symbol): boolean =>
    (callSignatureOf(checker.getTypeOfSymbol(property))?.parameters.length ?? 0) > 0;
  return wanted.getProperties().flatMap((property) => (isSameClass && takesArguments(property) ? [] : property.name));
}

function compareFunctions(boundary: Boundary, type: TS.Type, comparison: Comparison, descent: Descent): Fault[] {
  const { flow } = boundary;
  const { project } = flow;
  const { node, required, source, skipsResult } = comparison;
  const [callable, ...others] = required.filter((member) => member.getCallSignatures().length > 0);
  const [expected, actual] = [callSignatureOf(callable), callSignatureOf(type)];
  if (!callable || !expected || !actual || others.length > 0) return [];

  for (let at = 0; at < actual.parameters.length; at++) {
    const faults = compareParameters(boundary, node, [actual, expected], at, descent);
    if (faults.length > 0) return faults.map((fault) => ({ ...fault, isOfParameter: true }));
  }
  const results = skipsResult || actual.typeParameters ? [] : resultTypes(project, [callable]);
  if (!results.some((result) => holdsProducts(project, result))) return [];
  // An inferred return type merges look-alikes.
  const returned = source && observedResult(flow.interpreter, source);
  const types = awaitedMembers(project, actual.getReturnType());
  return compareTypes(forMember(boundary), { node, types, required: results, source: returned }, descent);
}

/** For a parameter the roles turn round: it requires, and the expected signature gives. */
function compareParameters(
  boundary: Boundary,
  node: TS.Node,
  [actual, expected]: [TS.Signature, TS.Signature],
  at: number,
  descent: Descent,
): Fault[] {
  const { project } = boundary.flow;
  const needed = parameterTypeAt(project, actual, at);
  const passed = parameterTypeAt(project, expected, at);
  const declaration = actual.parameters[at]?.valueDeclaration;
  // A parameter without a type of its own takes what it is given, and its uses are checked.
  const isInferred =
    declaration && ts.isParameter(declaration) && isFn(declaration.parent) && !isAnnotated(declaration);
  if (!needed || !passed || isInferred || !holdsProducts(project, needed)) return [];

  const where = declaration?.parent === node ? declaration : node;
  const required = awaitedMembers(project, needed);
  const argumentAt = requiresParts(project, needed) ? boundary.argumentAt?.(at) : undefined;
  if (argumentAt) return checkParts(boundary, where, argumentAt, () => [], required);
  if (boundary.infers && mentionsVariable(project, passed)) return [];
  return compareTypes(forMember(boundary), { node: where, types: awaitedMembers(project, passed), required }, descent);
}

function mentionsVariable(project: Project, type: TS.Type): boolean {
  const isLiteral = !isTypeReference(type) && type.aliasSymbol === undefined && !requiresParts(project, type);
  const members = isLiteral ? type.getProperties().map((property) => project.checker.getTypeOfSymbol(property)) : [];
  return [type, ...members].some((inner) => isGeneric(project, inner));
}
