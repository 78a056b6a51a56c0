// Small questions about one type.

import type TS from "typescript";
import { NESTING_DEPTH } from "../bounds.js";
import * as ts from "../typescript.js";
import type { Project } from "./project.js";

export function hasFlag(type: TS.Type, flags: TS.TypeFlags): boolean {
  return (type.flags & flags) !== 0;
}

export function unionMembers(type: TS.Type): readonly TS.Type[] {
  return type.isUnion() ? type.types : [type];
}

export function intersectionMembers(type: TS.Type): readonly TS.Type[] {
  return type.isIntersection() ? type.types : [type];
}

/** `any`, `unknown`, `never` and error types, about which nothing is reported. */
export function isUnknown(type: TS.Type): boolean {
  return hasFlag(type, ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.Never);
}

export function isNullish(type: TS.Type): boolean {
  return hasFlag(type, ts.TypeFlags.Null | ts.TypeFlags.Undefined | ts.TypeFlags.Void);
}

/** Whether a type is a type parameter, or cannot be resolved without one, like `T[K]`. */
export function isVariableType(type: TS.Type): boolean {
  return hasFlag(type, ts.TypeFlags.InstantiableNonPrimitive | ts.TypeFlags.Index);
}

/** A type parameter's constraint. A conditional type has no constraint that can be trusted. */
export function constraintOf({ checker }: Project, type: TS.Type): TS.Type | undefined {
  const constraint = hasFlag(type, ts.TypeFlags.Conditional) ? undefined : checker.getBaseConstraintOfType(type);
  return constraint && constraint !== type && !isUnknown(constraint) ? constraint : undefined;
}

export function isTypeReference(type: TS.Type): type is TS.TypeReference {
  return hasFlag(type, ts.TypeFlags.Object) && ((type as TS.ObjectType).objectFlags & ts.ObjectFlags.Reference) !== 0;
}

export function typeArgumentsOf({ checker }: Project, type: TS.Type): readonly TS.Type[] {
  if (!isTypeReference(type)) return [];
  // The checker may add the `this` type to the list.
  const { elementFlags, typeParameters } = type.target as Partial<TS.TupleType>;
  return checker
    .getTypeArguments(type)
    .slice(0, (checker.isTupleType(type) ? elementFlags : typeParameters)?.length ?? 0);
}

export function propertyType({ checker }: Project, type: TS.Type, name: string): TS.Type | undefined {
  const property = checker.getPropertyOfType(type, name);
  return property && checker.getTypeOfSymbol(property);
}

/** Whether the type contains a type parameter, so that it may mean something else to a caller. */
export function isGeneric(project: Project, type: TS.Type, depth = NESTING_DEPTH): boolean {
  if (isVariableType(type)) return true;
  const inner = type.isUnionOrIntersection() ? type.types : (type.aliasTypeArguments ?? typeArgumentsOf(project, type));
  return depth > 0 && inner.some((member) => isGeneric(project, member, depth - 1));
}

/** Whether the compiler takes each type for the other. */
export function lookAlike({ checker }: Project, one: TS.Type, other: TS.Type): boolean {
  return one === other || (checker.isTypeAssignableTo(one, other) && checker.isTypeAssignableTo(other, one));
}

/** `string`, but not a literal, an enum or a brand. */
export function isWholePrimitive(type: TS.Type): boolean {
  const { String, Number, Boolean, BigInt, ESSymbol } = ts.TypeFlags;
  return hasFlag(type, String | Number | Boolean | BigInt | ESSymbol);
}

/** Whether every value of the type is an object, and so truthy. */
export function isObjectType(type: TS.Type): boolean {
  return unionMembers(type).every((member) => hasFlag(member, ts.TypeFlags.Object));
}

/** Whether no value of the type is `null` or `undefined`. */
export function isDefinedType(type: TS.Type): boolean {
  return !unionMembers(type).some((member) => isNullish(member) || isUnknown(member) || isVariableType(member));
}

/** Whether every value of the type is a primitive, `null` or `undefined`. */
export function isPrimitiveType(type: TS.Type): boolean {
  const { StringLike, NumberLike, BooleanLike, BigIntLike, ESSymbolLike, Never } = ts.TypeFlags;
  const isPrimitive = (member: TS.Type): boolean =>
    isNullish(member) || hasFlag(member, StringLike | NumberLike | BooleanLike | BigIntLike | ESSymbolLike | Never);
  return unionMembers(type).every((member) => intersectionMembers(member).some(isPrimitive));
}

export const isAny = (type: TS.Type): boolean => hasFlag(type, ts.TypeFlags.Any);

/** Whether the type has `null`, or `undefined`, among its members. */
export function admits(type: TS.Type, value: null | undefined): boolean {
  return unionMembers(type).some((member) =>
    value === null ? hasFlag(member, ts.TypeFlags.Null) : hasFlag(member, ts.TypeFlags.Undefined | ts.TypeFlags.Void),
  );
}

/** Whether types list `null` and `undefined` where a value may be one. Without `strictNullChecks` they never do. */
export function tracksNull({ program }: Project): boolean {
  const { strict, strictNullChecks } = program.getCompilerOptions();
  return strictNullChecks ?? strict ?? ts.IS_STRICT_BY_DEFAULT;
}

/** The types of a tuple's required elements, and how many elements it may have in all. */
export function tupleShapeOf(
  project: Project,
  type: TS.Type,
): { readonly required: readonly TS.Type[]; readonly maxLength: number } | undefined {
  if (!isTypeReference(type) || !project.checker.isTupleType(type)) return undefined;
  const { elementFlags } = type.target as TS.TupleType;
  const end = elementFlags.findIndex((flag) => flag !== ts.ElementFlags.Required);
  const hasRest = elementFlags.some((flag) => (flag & ts.ElementFlags.Variable) !== 0);
  return {
    required: typeArgumentsOf(project, type).slice(0, end < 0 ? undefined : end),
    maxLength: hasRest ? Infinity : elementFlags.length,
  };
}
