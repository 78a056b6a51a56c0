import type TS from "typescript";
import { areSameType, compareKeys, isKnownAt, type PartKey } from "../types/keys/comparison.js";
import { type ProductType, productTypesOf } from "../types/product-types.js";
import { isGeneric, isUnknown, unionMembers } from "../types/predicates.js";
import { perProject, type Project } from "../types/project.js";
import { awaitedMembers, memberTypeOf } from "../types/member-types.js";
import { typeAt } from "../types/symbols.js";
import { isFn } from "../syntax/functions.js";
import { ANYTHING, find, partOf, withMissing, withParts } from "./contents.js";
import type { Frame } from "./frame.js";
import type { Path } from "./path.js";
import type { Argument, Contents, ObjectState, Part, AbstractObject, Value } from "./values.js";

// What types say, where the flow knows no better.

/** The type that a thing had where it was made. */
export function typeOf(project: Project, object: AbstractObject): TS.Type | undefined {
  const own = object.type ?? (object.node ? typeAt(project, object.node) : derivedType(project, object));
  return object.returnedBy && (!own || isUnknown(own) || isGeneric(project, own))
    ? typeAt(project, object.returnedBy)
    : own;
}

function derivedType(project: Project, { provenance }: AbstractObject): TS.Type | undefined {
  if (provenance?.kind === "call" && isFn(provenance.body.unit))
    return project.checker.getSignatureFromDeclaration(provenance.body.unit)?.getReturnType();
  const whole =
    provenance?.kind === "member" ? provenance.owner : provenance?.kind === "alias" ? provenance.of : undefined;
  const type = whole?.kind === "object" ? typeOf(project, whole) : undefined;
  const [only, ...others] = type ? awaitedMembers(project, type) : [];
  if (!only || others.length > 0) return provenance?.kind === "alias" ? type : undefined;
  return provenance?.kind === "member" ? memberTypeOf(project, only, provenance.step) : only;
}

/** Like the compiler, take a test for a part to choose between the members of a union. */
function contentsOfListing(
  project: Project,
  listing: ProductType,
  all: readonly ProductType[],
  isInner: boolean,
): Contents {
  const parts = listing.parts.map((part) => partOf(part, "definite"));
  // A member that is no product is ruled out by other means, which the flow may not know.
  const rivals = all.flatMap((other) => (other === listing || !listing.isProduct ? [] : other.parts));
  return {
    parts,
    rest: listing.rest === "generic" ? (isInner ? "unknown" : "unlisted") : listing.rest,
    lacks: rivals.flatMap(({ key }) => (find(project, { parts }, key).length > 0 ? [] : { key, isGuess: true })),
  };
}

const contentsByType = [false, true].map((isInner) =>
  perProject((project: Project, type: TS.Type): readonly Contents[] => {
    const listings = awaitedMembers(project, type).flatMap((member) => productTypesOf(project, member));
    return listings.some(({ isProduct }) => isProduct)
      ? listings.map((listing) => contentsOfListing(project, listing, listings, isInner))
      : [];
  }),
);

/** What a value of this type may hold, or nothing if it is no product. A key that is made anew in each call is left out. */
export function contentsOfType(
  project: Project,
  type: TS.Type,
  at: TS.Node | undefined,
  isInner = false,
): readonly Contents[] {
  const all = contentsByType[Number(isInner)]?.(project, type) ?? [];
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
  objectState: ObjectState | undefined,
  use: TS.Node | undefined,
  isInner = false,
): readonly Contents[] {
  if (value.kind !== "object") return [ANYTHING];
  if (objectState?.contents) return [objectState.contents];
  const type = value.typed?.length === 1 ? undefined : typeOf(project, value);
  const withPerhaps = (all: readonly Contents[]): readonly Contents[] =>
    value.possibleParts
      ? all.map((contents) => withMissing(project, contents, value.possibleParts ?? [], "maybe"))
      : all;
  const own = (value.typed ??= withPerhaps(
    type ? contentsOfType(project, type, value.node ?? use, value.isInner && !value.returnedBy) : [],
  ));
  const here = own.length !== 1 && use ? typeAt(project, use) : undefined;
  const members = type && own.length > 0 ? unionMembers(type) : undefined;
  const isNarrowed = here && (!members || unionMembers(here).every((member) => members.includes(member)));
  const narrowed = isNarrowed ? contentsOfType(project, here, use, isInner) : [];
  if (narrowed.length === 0) return own.length > 0 ? own : withPerhaps([ANYTHING]);
  // A helper's own types say only what it needs of a value, not what its caller knows.
  return withPerhaps(isInner && !members ? narrowed.map((one) => withParts(one, one.parts, "unknown")) : narrowed);
}

/** One path for each thing that an argument may hold, on which it goes on holding that. */
export function eachContents(frame: Frame, path: Path, { value, node }: Argument): [Path, Contents][] {
  const objectState = value.kind === "object" ? path.stateOf(value) : undefined;
  if (objectState?.contents) return [[path, objectState.contents]];
  const all = possibleContents(frame.project, value, objectState, node, frame.role !== "own");
  const forks = frame.forks(path, all);
  if (value.kind === "object" && (all !== value.typed || all.length > 1))
    for (const [fork, contents] of forks) if (contents !== ANYTHING) fork.update(value, { contents });
  return forks;
}

/** Whether a product of this type may list a part under exactly this key, with this type of value. */
export function listsKey(project: Project, type: TS.Type, key: PartKey, valueType: TS.Type): boolean {
  const isIt = (part: Part): boolean =>
    compareKeys(project, part.key, key) !== "different" &&
    (part.key.kind !== "class" || areSameType(project, part.type, valueType));
  return (contentsByType[0]?.(project, type) ?? []).some(({ parts }) => parts.some(isIt));
}
