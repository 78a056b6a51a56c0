// What a value holds by its type, which is the fallback wherever the interpreter has not followed its construction.

import type TS from "typescript";
import { returnTypeOf } from "../types/functions.js";
import { areSameType, compareKeys, isKnownAt, type PartKey } from "../types/keys/comparison.js";
import { awaitedMembers, memberTypeOf } from "../types/member-types.js";
import { isGeneric, isUnknown, unionMembers } from "../types/predicates.js";
import { type ProductType, productTypesOf } from "../types/product-types.js";
import { perProject, type Project } from "../types/project.js";
import { typeAt } from "../types/symbols.js";
import { ANYTHING, find, partOf, withMissing, withParts } from "./contents.js";
import type { AbstractObject, Argument, Contents, ObjectState, Part, Value } from "./values.js";

/** The type that an object had where it was made. */
export function typeOf(project: Project, object: AbstractObject): TS.Type | undefined {
  const own = object.type ?? (object.node ? typeAt(project, object.node) : derivedType(project, object));
  return object.returnedBy && (!own || isUnknown(own) || isGeneric(project, own))
    ? typeAt(project, object.returnedBy)
    : own;
}

function derivedType(project: Project, { provenance }: AbstractObject): TS.Type | undefined {
  if (provenance?.kind === "call") return returnTypeOf(project, provenance.unit);
  if (provenance?.kind !== "member" && provenance?.kind !== "alias") return undefined;
  const whole = provenance.kind === "member" ? provenance.owner : provenance.of;
  const type = whole.kind === "object" ? typeOf(project, whole) : undefined;
  const [only, ...others] = type ? awaitedMembers(project, type) : [];
  const single = others.length === 0 ? only : undefined;
  return provenance.kind === "alias" ? (single ?? type) : single && memberTypeOf(project, single, provenance.selector);
}

/** The type of an argument's expression or, where it has none, of its value. */
export function typeOfArgument(project: Project, { value, node }: Argument): TS.Type | undefined {
  if (node) return typeAt(project, node);
  return value.kind === "object" ? typeOf(project, value) : undefined;
}

/**
 * One member of a union. It lacks the parts of the others, so that a test for a part narrows as it does for the
 * compiler.
 */
function contentsOfMember(
  project: Project,
  member: ProductType,
  all: readonly ProductType[],
  isInHelper: boolean,
): Contents {
  const parts = member.parts.map((part) => partOf(part, "definite"));
  // A member that is no product is ruled out by other tests, which the interpreter may not understand.
  const rivals = all.flatMap((other) => (other === member || !member.isProduct ? [] : other.parts));
  // In a helper, a type parameter stands for whatever the caller has.
  const generic = isInHelper ? "unknown" : "unlisted";
  return {
    parts,
    rest: member.rest === "generic" ? generic : member.rest,
    lacks: rivals.flatMap(({ key }) => (find(project, { parts }, key).length > 0 ? [] : { key, isTested: true })),
  };
}

const contentsOfMembers = [false, true].map((isInHelper) =>
  perProject((project: Project, type: TS.Type): readonly Contents[] => {
    const members = awaitedMembers(project, type).flatMap((one) => productTypesOf(project, one));
    return members.some(({ isProduct }) => isProduct)
      ? members.map((member) => contentsOfMember(project, member, members, isInHelper))
      : [];
  }),
);

/**
 * What a value of this type may hold, or nothing if it is no product. A key that is made anew in each call is left out.
 */
export function contentsOfType(
  project: Project,
  type: TS.Type,
  at: TS.Node | undefined,
  isInHelper = false,
): readonly Contents[] {
  const all = contentsOfMembers[Number(isInHelper)]?.(project, type) ?? [];
  const isKnown = ({ key }: Part): boolean => !key.scope || (at !== undefined && isKnownAt(key, at));
  if (all.every(({ parts }) => parts.every(isKnown))) return all;
  return all.map((contents) =>
    contents.parts.every(isKnown) ? contents : { ...ANYTHING, parts: contents.parts.filter(isKnown) },
  );
}

/**
 * What a value may hold where `use` mentions it. The type that it was made with comes first, because the checker's
 * narrowing by `has` is wrong for look-alikes.
 */
export function possibleContents(
  project: Project,
  value: Value,
  state: ObjectState | undefined,
  use: TS.Node | undefined,
  isInHelper = false,
): readonly Contents[] {
  if (value.kind !== "object") return [ANYTHING];
  if (state?.contents) return [state.contents];
  const type = value.contentsByType?.length === 1 ? undefined : typeOf(project, value);
  const withPossibleParts = (all: readonly Contents[]): readonly Contents[] =>
    value.possibleParts
      ? all.map((contents) => withMissing(project, contents, value.possibleParts ?? [], "maybe"))
      : all;
  const own = (value.contentsByType ??= withPossibleParts(
    type ? contentsOfType(project, type, value.node ?? use, value.isFromHelper && !value.returnedBy) : [],
  ));
  const here = own.length !== 1 && use ? typeAt(project, use) : undefined;
  const members = type && own.length > 0 ? unionMembers(type) : undefined;
  const isNarrowed = here && (!members || unionMembers(here).every((member) => members.includes(member)));
  const narrowed = isNarrowed ? contentsOfType(project, here, use, isInHelper) : [];
  if (narrowed.length === 0) return own.length > 0 ? own : withPossibleParts([ANYTHING]);
  // A helper's own types say only what it needs of a value, not what its caller knows.
  return withPossibleParts(
    isInHelper && !members ? narrowed.map((one) => withParts(one, one.parts, "unknown")) : narrowed,
  );
}

/** Whether a product of this type may list a part under exactly this key, with this type of value. */
export function listsKey(project: Project, type: TS.Type, key: PartKey, valueType: TS.Type): boolean {
  const isIt = (part: Part): boolean =>
    compareKeys(project, part.key, key) !== "different" &&
    (part.key.kind !== "class" || areSameType(project, part.type, valueType));
  return (contentsOfMembers[0]?.(project, type) ?? []).some(({ parts }) => parts.some(isIt));
}
