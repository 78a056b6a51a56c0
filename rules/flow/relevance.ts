import type TS from "typescript";
import { holdsContainers } from "../types/containers.js";
import { reaches } from "../types/imports.js";
import { hasFlag, isGeneric, isUnknown, unionMembers } from "../types/predicates.js";
import { namedKeyOf } from "../types/keys/named-keys.js";
import { perProject, type Project } from "../types/project.js";
import { typeAt } from "../types/symbols.js";
import { core } from "../libraries/core.js";
import { isTest } from "../syntax/expressions.js";
import { hasTypePredicate, isFn, parametersOf, resultsOf } from "../syntax/functions.js";
import { type Body, scopesOf } from "../syntax/scopes.js";
import { isJavaScript } from "../syntax/tree.js";
import * as ts from "../typescript.js";
import { isModel } from "./models.js";
import type { Path } from "./path.js";
import { type Argument, heldBy, heldIn, type Value } from "./values.js";

// Which calls are worth following. Most code has nothing to do with containers, and is left to its types.

/** Whether a function may take, give or store a container, or make a key, whatever its arguments are. */
export const isRelevant = perProject((project: Project, body: Body): boolean => {
  const { unit } = body;
  const { checker } = project;
  if (isModel(body)) return true;
  const isPlain = (type: TS.TypeNode | undefined): boolean => type !== undefined && type.kind < ts.SyntaxKind.FirstNode;
  if (ts.isClassLike(unit)) return holds(project, body, checker.getTypeAtLocation(unit.name ?? unit));
  if (!isFn(unit)) return false;
  // Only a call says what a generic function puts in a product.
  if (unit.typeParameters && body.calls.length > 0 && reaches(project, unit.getSourceFile(), core)) return true;
  if (parametersOf(unit).some((one) => !isPlain(one.type) && holds(project, body, typeAt(project, one)))) return true;
  const result = isPlain(unit.type) ? undefined : checker.getSignatureFromDeclaration(unit)?.getReturnType();
  return (result !== undefined && mayGive(project, body, result)) || mayStore(project, body);
});

/** The same for a callback that is given a part and gives the next. The part's type saves inferring the callback's. */
export function isRelevantTo(project: Project, body: Body, part: TS.Type): boolean {
  if (isUnknown(part) || isGeneric(project, part) || body.unit.kind !== ts.SyntaxKind.ArrowFunction)
    return isRelevant(project, body);
  return isModel(body) || mayGive(project, body, part) || mayStore(project, body);
}

function holds(project: Project, { unit }: Body, type: TS.Type): boolean {
  return holdsContainers(project, type) || (hasFlag(type, ts.TypeFlags.Any) && isJavaScript(unit));
}

function mayGive(project: Project, body: Body, type: TS.Type): boolean {
  return holds(project, body, type) || isKeyType(project, type);
}

const isKeyType = perProject((project: Project, type: TS.Type): boolean =>
  unionMembers(type).some((one) => namedKeyOf(project, one) !== undefined || one.getConstructSignatures().length > 0),
);

function mayStore(project: Project, body: Body): boolean {
  const { unit, self, targets } = body;
  const isKept = (target: TS.Node): boolean =>
    scopesOf(unit.getSourceFile()).variables.get(target)?.isStatic === false ||
    holds(project, body, typeAt(project, target));
  if (targets.some(isKept)) return true;
  const owner = self && unit.parent;
  return (
    owner !== undefined &&
    ts.isClassLike(owner) &&
    holds(project, body, project.checker.getTypeAtLocation(owner.name ?? owner))
  );
}

/** Whether a call may decide which paths go on, as `invariant(has(p, K))` and `isNil(readIfPresent(p, K))` do. */
export function mayDecide(path: Path, { unit, hasThrow, calls }: Body, args: readonly Argument[]): boolean {
  const isDecided = ({ value }: Argument): boolean =>
    value.kind === "literal"
      ? value.value == null || typeof value.value === "boolean"
      : value.kind === "object" && path.stateOf(value).tests.get("nullish") === false;
  if (!args.some(isDecided) || !isFn(unit)) return false;
  return hasThrow || hasTypePredicate(unit) || (calls.length === 0 && resultsOf(unit).some(isTest));
}

/** A generic function says nothing of containers, but whatever is made from it may be given one. */
export function isGenericStep(value: Value): boolean {
  const unit = value.kind === "closure" ? value.body.unit : undefined;
  return unit !== undefined && isFn(unit) && unit.typeParameters !== undefined && unit.parameters.length > 0;
}

/** Whether a value is, or holds, a container or a function that works on one. */
export function isOfInterest(project: Project, path: Path, value: Value | undefined, depth = 3): boolean {
  if (!value || value.kind === "literal" || depth === 0) return false;
  if (value.kind === "operation" || (value.kind === "closure" && isRelevant(project, value.body))) return true;
  if (value.kind === "closure") return isAnyOfInterest(project, path, heldBy(value), depth - 1);
  const objectState = path.stateOf(value);
  if (objectState.contents || value.isBuiltOnce || value.provenance?.kind === "operation") return true;
  return isAnyOfInterest(project, path, heldIn(objectState), depth - 1);
}

export function isAnyOfInterest(
  project: Project,
  path: Path,
  values: readonly (Value | undefined)[],
  depth: number,
): boolean {
  for (const value of values) if (isOfInterest(project, path, value, depth)) return true;
  return false;
}
