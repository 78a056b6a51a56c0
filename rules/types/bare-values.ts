// Which key a bare value is stored under, going by its type. A bare value is one that is passed without `part`.

import type TS from "typescript";
import { core } from "../libraries/core.js";
import { isVariable, rootOf } from "../syntax/declarations.js";
import { isTypeAssertion, unwrap } from "../syntax/expressions.js";
import { variableOf } from "../syntax/scopes.js";
import * as ts from "../typescript.js";
import { isBuiltIn } from "./definitions.js";
import {
  baseTypesOf,
  type ClassKey,
  classKeyOf,
  instanceTypeOf,
  isConstructedElsewhere,
  primitiveKeyOf,
} from "./keys/class-keys.js";
import { isKnownAt } from "./keys/comparison.js";
import { namedKeyOf } from "./keys/named-keys.js";
import { constraintOf, hasFlag, isNullish, isUnknown, isVariableType, lookAlike, unionMembers } from "./predicates.js";
import { perProject, type Project } from "./project.js";

/** Why no key can find a bare value again. */
export type KeylessReason = "object" | "function" | "nullish" | "key" | "array" | "union";

export interface KeyedValue {
  readonly kind: "keyed";
  readonly key: ClassKey;
  readonly type: TS.Type;
  /** Whether it is known not to be an instance of a subclass. */
  readonly isExact: boolean;
  /** The value's run-time class, where that is known and is narrower than its type. */
  readonly actual?: ClassKey;
}

export interface KeylessValue {
  readonly kind: "keyless";
  readonly reason: KeylessReason;
  readonly type: TS.Type;
  /** Whether it is an object literal, and so throws whatever its type says. */
  readonly isLiteral?: true;
}

/** How a product stores a bare value: under a key, as the parts of another product, or not at all. */
export type BareValue = KeyedValue | KeylessValue | { readonly kind: "product" } | { readonly kind: "unknown" };

export function keyedValue(
  { key, type }: Pick<KeyedValue, "key" | "type">,
  isExact: boolean,
  actual?: ClassKey,
): KeyedValue {
  return { kind: "keyed", key, type, isExact, actual };
}

export const UNKNOWN_VALUE: BareValue = { kind: "unknown" };
export const PRODUCT_VALUE: BareValue = { kind: "product" };

export function isProductType({ checker }: Project, type: TS.Type): boolean {
  return (
    hasFlag(type, ts.TypeFlags.Object | ts.TypeFlags.Intersection) &&
    checker.getPropertyOfType(type, core.typeMembers.product) !== undefined
  );
}

/** What a value of this type may be. Members of a union that share a key count once. */
export const valuesOfType = perProject((project: Project, type: TS.Type): readonly BareValue[] =>
  distinctValues(unionMembers(type).map((member) => classify(project, member))),
);

export function distinctValues(values: readonly BareValue[]): readonly BareValue[] {
  const isSame = (one: BareValue, other: BareValue): boolean =>
    one === other ||
    (one.kind === "keyed" &&
      other.kind === "keyed" &&
      one.key === other.key &&
      one.isExact === other.isExact &&
      one.actual === other.actual);
  return values.filter((value, at) => values.findIndex((other) => isSame(value, other)) === at);
}

function classify(project: Project, type: TS.Type): BareValue {
  if (isUnknown(type)) return UNKNOWN_VALUE;
  if (isNullish(type)) return { kind: "keyless", reason: "nullish", type };
  const primitive = primitiveKeyOf(type);
  if (primitive) return keyedValue({ key: primitive, type }, true);
  if (isVariableType(type)) return classifyVariable(project, type);
  if (type.isIntersection()) return classifyIntersection(project, type);
  if (isProductType(project, type)) return PRODUCT_VALUE;

  const instance = instanceBehind(project, type);
  const key = classKeyOf(project, instance);
  if (key?.name === "Function" && isBuiltIn(project, key.symbol?.valueDeclaration))
    return { kind: "keyless", reason: "function", type };
  if (key) return keyedValue({ key, type: instance }, false);
  return isConstructedElsewhere(project, type) || mapsAnInstance(project, type)
    ? UNKNOWN_VALUE
    : { kind: "keyless", reason: reasonFor(project, type), type };
}

function classifyVariable(project: Project, type: TS.Type): BareValue {
  const constraint = constraintOf(project, type);
  const [only, ...others] = constraint ? valuesOfType(project, constraint) : [];
  // A caller may pass a narrower type that does have a key.
  if (!only || others.length > 0 || only.kind === "keyless") return UNKNOWN_VALUE;
  if (only.kind !== "keyed" || only.isExact) return only;
  return { ...only, key: { ...only.key, via: type.getSymbol()?.declarations?.[0] } };
}

function classifyIntersection(project: Project, type: TS.IntersectionType): BareValue {
  const values = type.types.map((member) => classify(project, member));
  if (values.includes(PRODUCT_VALUE)) return PRODUCT_VALUE;
  const keyed = values.filter((value) => value.kind === "keyed");
  if (values.includes(UNKNOWN_VALUE) || keyed.length > 1) return UNKNOWN_VALUE;
  return keyed[0] ?? { kind: "keyless", reason: reasonFor(project, type), type };
}

/**
 * The class behind `Readonly<User>`, or behind an interface that adds nothing to it. Reading the class's key gives a
 * value of either type.
 */
function instanceBehind(project: Project, type: TS.Type): TS.Type {
  if (classKeyOf(project, type)) return type;
  const alias = type.aliasSymbol;
  const isReadonly = alias?.name === "Readonly" && isBuiltIn(project, alias.declarations?.[0]);
  const candidates = isReadonly ? (type.aliasTypeArguments ?? []) : baseTypesOf(project, type);
  return candidates.find((base) => classKeyOf(project, base) && lookAlike(project, base, type)) ?? type;
}

/**
 * Whether a mapped type may stand for a class instance, as those of state libraries do. `Pick` and its like mean plain
 * data.
 */
function mapsAnInstance(project: Project, type: TS.Type): boolean {
  const isMapped = ((type as TS.ObjectType).objectFlags & ts.ObjectFlags.Mapped) !== 0;
  if (!isMapped) return false;
  const [mapped] = type.aliasTypeArguments ?? [];
  if (mapped && isBuiltIn(project, type.aliasSymbol?.declarations?.[0]))
    return (
      ["Readonly", "Required"].includes(type.aliasSymbol?.name ?? "") && classify(project, mapped).kind !== "keyless"
    );
  const isOfAClass = (member: TS.Node): boolean =>
    ts.isParameter(member) ||
    ts.isClassLike(member.parent) ||
    (ts.isInterfaceDeclaration(member.parent) &&
      classKeyOf(project, project.checker.getTypeAtLocation(member.parent)) !== undefined);
  const properties = type.getProperties();
  // A class with no members leaves no trace in the mapped type.
  return properties.length === 0
    ? !type.getStringIndexType()
    : properties.some(({ declarations }) => declarations?.some(isOfAClass));
}

function reasonFor(project: Project, type: TS.Type): KeylessReason {
  if (namedKeyOf(project, type) || instanceTypeOf(project, type)) return "key";
  if (type.getCallSignatures().length > 0) return "function";
  return project.checker.isArrayType(type) || project.checker.isTupleType(type) ? "array" : "object";
}

/**
 * `valuesOfType` at a node. A class that a function declares is unknown outside it, since each call makes a new one.
 */
export function valuesAt(project: Project, type: TS.Type, at: TS.Node): readonly BareValue[] {
  return valuesOfType(project, type).map((value) =>
    value.kind === "keyed" && !isKnownAt(value.key, at) ? UNKNOWN_VALUE : value,
  );
}

/** Whether the type of an expression is asserted, and so overrules where its value came from. */
export function isAsserted(node: TS.Node): boolean {
  return isTypeAssertion(unwrap(node as TS.Expression));
}

/** Whether a name stands for each of several values in turn, as a parameter or the variable of a loop does. */
export function takesSeveralValues(name: TS.Node): boolean {
  const declaration = variableOf(name)?.declaration;
  if (!declaration || !isVariable(declaration)) return false;
  const root = rootOf(declaration);
  return ts.isParameter(root) || ts.isForOfStatement(root.parent.parent);
}

/** Whether an expression is a literal, whose value says all that its type would. */
export function isWrittenLiteral(node: TS.Node): boolean {
  return ts.isLiteralExpression(node);
}

/** Whether one key finds all of these: their own, or a base class that they share. */
export function hasOneKey(values: readonly BareValue[]): boolean {
  const [first, ...others] = values.flatMap((value) =>
    value.kind === "keyed" ? new Set([value.key.symbol ?? value.key.global, ...value.key.ancestors]) : [],
  );
  return !first || [...first].some((finder) => others.every((finders) => finders.has(finder)));
}
