// What a container holds: looking a key up, adding parts, and the join of two containers.

import type TS from "typescript";
import { compareKeys, extendsKey, isKindOf, type PartKey, type TypedKey } from "../types/keys/comparison.js";
import type { ListedPart } from "../types/product-types.js";
import type { Project } from "../types/project.js";
import { hasSubclasses } from "../types/subclasses.js";
import { keyIdOf } from "./identity.js";
import type { Contents, Part, Value } from "./values.js";

export const EMPTY: Contents = { parts: [], rest: "none", lacks: [] };
export const ANYTHING: Contents = { parts: [], rest: "unknown", lacks: [] };

const RESTS: readonly Contents["rest"][] = ["none", "unlisted", "unknown"];

export function widerRest(one: Contents["rest"], other: Contents["rest"]): Contents["rest"] {
  return RESTS.indexOf(one) > RESTS.indexOf(other) ? one : other;
}

export function isPresent(part: Part): boolean {
  return part.presence !== "maybe";
}

export function partOf(
  { key, type, storage }: ListedPart,
  presence: Part["presence"],
  value?: Value,
  from?: TS.Node,
  actual?: Part["actual"],
): Part {
  return { key, type, storage, presence, value, actual, from };
}

export function keyedPart(
  { key, valueType }: TypedKey,
  presence: Part["presence"],
  value?: Value,
  from?: TS.Node,
): Part {
  return partOf({ key, type: valueType, storage: "keyed" }, presence, value, from);
}

export function asMaybe(part: ListedPart): Part {
  return partOf(part, "maybe");
}

export function withParts(contents: Contents, parts: readonly Part[], rest = contents.rest): Contents {
  return { ...contents, parts: parts.length > contents.parts.length ? withoutRepeats(parts) : parts, rest };
}

/** Drops each `maybe` part whose key is listed already. Otherwise a fault in a loop would grow the list for ever. */
export function withoutRepeats(parts: readonly Part[]): readonly Part[] {
  if (parts.every(isPresent)) return parts;
  const listed = new Set(parts.filter(isPresent).map(({ key }) => keyIdOf(key)));
  return parts.filter((part) => isPresent(part) || listed.size < listed.add(keyIdOf(part.key)).size);
}

/** One part for each key. */
export function distinctParts(parts: readonly Part[]): readonly Part[] {
  return parts.length < 2 ? parts : [...new Map(parts.map((part) => [keyIdOf(part.key), part])).values()];
}

export function withPart(contents: Contents, part: Part): Contents {
  return withParts(contents, [...contents.parts, part]);
}

export function withLacking(contents: Contents, key: PartKey, isTested: boolean): Contents {
  return { ...contents, lacks: [...contents.lacks.filter((known) => known.key !== key), { key, isTested }] };
}

/** Adds the parts that are not there yet. */
export function withMissing(
  project: Project,
  contents: Contents,
  parts: readonly ListedPart[],
  presence: Part["presence"],
): Contents {
  const missing = parts.filter(
    ({ key }, at) => find(project, contents, key).length === 0 && parts.findIndex((one) => one.key === key) === at,
  );
  return missing.length > 0
    ? withParts(contents, [...contents.parts, ...missing.map((part) => partOf(part, presence))])
    : contents;
}

/** The parts that a key finds, the way the core looks: the exact key or, failing that, its subclasses. */
export function find(project: Project, { parts }: Pick<Contents, "parts">, key: PartKey): readonly Part[] {
  let possibleParts: Part | undefined;
  for (const part of parts) {
    const likeness = compareKeys(project, part.key, key);
    if (likeness === "same" && isPresent(part)) return [part];
    if (likeness !== "different") possibleParts ??= asMaybe(part);
  }
  if (possibleParts) return [possibleParts];
  const subclasses = parts.filter((part) => extendsKey(part.key, key));
  const present = subclasses.filter(isPresent);
  return present.length > 0 ? present : subclasses.slice(0, 1);
}

/** The entry of `lacks` which says that the key finds nothing beyond the listed parts. */
export function lackOf(project: Project, { lacks }: Contents, key: PartKey): Contents["lacks"][number] | undefined {
  return lacks.find((known) => compareKeys(project, known.key, key) === "same" || extendsKey(key, known.key));
}

/** Those of `lacks` that find none of these parts. */
export function stillLacking(project: Project, lacks: Contents["lacks"], parts: readonly Part[]): Contents["lacks"] {
  return lacks.filter(({ key }) => find(project, { parts }, key).length === 0);
}

/** Whether code must not count on the key finding a part. */
export function lacks(project: Project, contents: Contents, key: PartKey): boolean {
  return (
    find(project, contents, key).length === 0 &&
    (contents.rest !== "unknown" || lackOf(project, contents, key) !== undefined)
  );
}

/** Whether a part that is known only by its base class may be stored under the key of a subclass. */
export function mayBeUnder(project: Project, { key: own, storage, actual }: Part, key: PartKey): boolean {
  if (actual) return isKindOf(project, actual, key);
  return (
    (storage === "loose" && extendsKey(key, own)) ||
    (own.kind === "class" && own.hasUnknownAncestors === true && key.kind === "class")
  );
}

/** Whether a part may be stored under some subclass that the project has. */
export function mayBeOfSubclass(project: Project, { key, storage, actual }: Part): boolean {
  return storage === "loose" && !actual && key.kind === "class" && hasSubclasses(project, key.symbol?.valueDeclaration);
}

/** Whether the key cannot find a part, in a container whose whole construction was followed. */
export function provablyLacks(project: Project, contents: Contents, key: PartKey): boolean {
  const mayBeIt = (part: Part): boolean => mayBeUnder(project, { ...part, actual: undefined }, key);
  return contents.rest === "none" && lacks(project, contents, key) && !contents.parts.some(mayBeIt);
}

/**
 * Whether a fault with this key may only follow from an earlier one, with the same key or a class of the same family.
 */
export function isDisputed(project: Project, { disputed }: Pick<Contents, "disputed">, key: PartKey): boolean {
  const isRelated = (other: PartKey): boolean =>
    isKindOf(project, key, other) ||
    extendsKey(other, key) ||
    (key.kind === "class" && other.kind === "class" && [...key.ancestors].some((base) => other.ancestors.has(base)));
  return disputed?.some(isRelated) ?? false;
}

/**
 * Whether one run-time key can find both parts. A base class is safe beside a subclass only if it was keyed by name.
 */
export function clash(project: Project, one: Part, other: Part): boolean {
  if (!isPresent(one) || !isPresent(other)) return false;
  return (
    compareKeys(project, one.key, other.key) === "same" ||
    (one.storage !== "keyed" && extendsKey(other.key, one.key)) ||
    (other.storage !== "keyed" && extendsKey(one.key, other.key))
  );
}

/** The join of two containers. A part that only one of them has becomes `maybe`. */
export function joinContents(
  project: Project,
  one: Contents,
  other: Contents,
  joinValues: (one: Value, other: Value) => Value,
): Contents {
  const isSame = (mine: { key: PartKey }, theirs: { key: PartKey }): boolean =>
    compareKeys(project, mine.key, theirs.key) === "same";
  const unmatched = new Set(other.parts);
  const parts = one.parts.map((mine, at): Part => {
    const beside = other.parts[at];
    const theirs = beside?.key === mine.key ? beside : other.parts.find((part) => isSame(mine, part));
    if (theirs) unmatched.delete(theirs);
    if (!theirs || !isPresent(mine) || !isPresent(theirs)) return isPresent(mine) ? asMaybe(mine) : mine;
    const storage = mine.storage === theirs.storage || theirs.storage === "exact" ? mine.storage : theirs.storage;
    const value = mine.value && theirs.value && joinValues(mine.value, theirs.value);
    const presence = mine.presence === "definite" ? theirs.presence : mine.presence;
    return partOf(
      { key: mine.key, type: mine.type, storage },
      presence,
      value,
      mine.from,
      mine.actual === theirs.actual ? mine.actual : undefined,
    );
  });
  return {
    parts: withoutRepeats([...parts, ...[...unmatched].map(asMaybe)]),
    rest: widerRest(one.rest, other.rest),
    disputed: one.disputed ?? other.disputed,
    lacks: stillLacking(project, one.lacks, [...one.parts, ...other.parts].filter(isPresent)).filter((mine) =>
      other.lacks.some((theirs) => isSame(mine, theirs)),
    ),
  };
}
