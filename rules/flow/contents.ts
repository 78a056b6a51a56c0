import type TS from "typescript";
import { compareKeys, extendsKey, isKindOf, type KeyUse, type PartKey } from "../checker/keys.js";
import type { ListedPart } from "../checker/listings.js";
import { hasSubclasses } from "../checker/own-functions.js";
import type { Project } from "../checker/project.js";
import { keySignature } from "./hashes.js";
import type { Contents, Part, Value } from "./values.js";

export const EMPTY: Contents = { parts: [], rest: "none", lacks: [] };
export const ANYTHING: Contents = { parts: [], rest: "unknown", lacks: [] };

const RESTS: readonly Contents["rest"][] = ["none", "unlisted", "unknown"];

export function widerRest(one: Contents["rest"], other: Contents["rest"]): Contents["rest"] {
  return RESTS.indexOf(one) > RESTS.indexOf(other) ? one : other;
}

export function isSure(part: Part): boolean {
  return part.standing !== "assumed";
}

export function partOf(
  { key, type, storage }: ListedPart,
  standing: Part["standing"],
  value?: Value,
  from?: TS.Node,
  actual?: Part["actual"],
): Part {
  return { key, type, storage, standing, value, actual, from };
}

export function keyedPart({ key, valueType }: KeyUse, standing: Part["standing"], value?: Value, from?: TS.Node): Part {
  return partOf({ key, type: valueType, storage: "keyed" }, standing, value, from);
}

export function assumed(part: ListedPart): Part {
  return partOf(part, "assumed");
}

export function withParts(contents: Contents, parts: readonly Part[], rest = contents.rest): Contents {
  return { parts: parts.length > contents.parts.length ? withoutRepeats(parts) : parts, rest, lacks: contents.lacks };
}

/** A key that is listed need not be assumed as well. Otherwise a fault in a loop would add to the list for ever. */
export function withoutRepeats(parts: readonly Part[]): readonly Part[] {
  if (parts.every(isSure)) return parts;
  const listed = new Set(parts.filter(isSure).map(({ key }) => keySignature(key)));
  return parts.filter((part) => isSure(part) || listed.size < listed.add(keySignature(part.key)).size);
}

export function withPart(contents: Contents, part: Part): Contents {
  return withParts(contents, [...contents.parts, part]);
}

export function withLacking({ parts, rest, lacks }: Contents, key: PartKey, isGuess: boolean): Contents {
  return { parts, rest, lacks: [...lacks.filter((known) => known.key !== key), { key, isGuess }] };
}

/** Adds the parts that are not there yet. */
export function withMissing(
  project: Project,
  contents: Contents,
  parts: readonly ListedPart[],
  standing: Part["standing"],
): Contents {
  const missing = parts.filter(
    ({ key }, at) => find(project, contents, key).length === 0 && parts.findIndex((one) => one.key === key) === at,
  );
  return missing.length > 0
    ? withParts(contents, [...contents.parts, ...missing.map((part) => partOf(part, standing))])
    : contents;
}

/** The parts that a key finds, the way the core looks: the exact key or, failing that, its subclasses. */
export function find(project: Project, { parts }: Pick<Contents, "parts">, key: PartKey): readonly Part[] {
  let perhaps: Part | undefined;
  for (const part of parts) {
    const likeness = compareKeys(project, part.key, key);
    if (likeness === "same" && isSure(part)) return [part];
    if (likeness !== "different") perhaps ??= assumed(part);
  }
  if (perhaps) return [perhaps];
  const heirs = parts.filter((part) => extendsKey(part.key, key));
  const sure = heirs.filter(isSure);
  return sure.length > 0 ? sure : heirs.slice(0, 1);
}

/** What says that the key finds nothing in the rest. */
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

/** Whether a part that is known by its base class may be stored under the key. */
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

/** Whether the key cannot find a part, with the whole construction in view. */
export function provablyLacks(project: Project, contents: Contents, key: PartKey): boolean {
  const mayBeIt = (part: Part): boolean => mayBeUnder(project, { ...part, actual: undefined }, key);
  return contents.rest === "none" && lacks(project, contents, key) && !contents.parts.some(mayBeIt);
}

/** Whether one run-time key can find both parts. A base class is safe beside a subclass only if it was keyed by name. */
export function clash(project: Project, one: Part, other: Part): boolean {
  if (!isSure(one) || !isSure(other)) return false;
  return (
    compareKeys(project, one.key, other.key) === "same" ||
    (one.storage !== "keyed" && extendsKey(other.key, one.key)) ||
    (other.storage !== "keyed" && extendsKey(one.key, other.key))
  );
}

/** What holds on both of two paths. A part of only one is then assumed. */
export function eitherOf(
  project: Project,
  one: Contents,
  other: Contents,
  either: (one: Value, other: Value) => Value,
): Contents {
  const isSame = (mine: { key: PartKey }, theirs: { key: PartKey }): boolean =>
    compareKeys(project, mine.key, theirs.key) === "same";
  const unmatched = new Set(other.parts);
  const parts = one.parts.map((mine, at): Part => {
    const beside = other.parts[at];
    const theirs = beside?.key === mine.key ? beside : other.parts.find((part) => isSame(mine, part));
    if (theirs) unmatched.delete(theirs);
    if (!theirs || !isSure(mine) || !isSure(theirs)) return isSure(mine) ? assumed(mine) : mine;
    const storage = mine.storage === theirs.storage || theirs.storage === "exact" ? mine.storage : theirs.storage;
    const value = mine.value && theirs.value && either(mine.value, theirs.value);
    const standing = mine.standing === "sure" ? theirs.standing : mine.standing;
    return partOf(
      { key: mine.key, type: mine.type, storage },
      standing,
      value,
      mine.from,
      mine.actual === theirs.actual ? mine.actual : undefined,
    );
  });
  return {
    parts: withoutRepeats([...parts, ...[...unmatched].map(assumed)]),
    rest: widerRest(one.rest, other.rest),
    lacks: stillLacking(project, one.lacks, [...one.parts, ...other.parts].filter(isSure)).filter((mine) =>
      other.lacks.some((theirs) => isSame(mine, theirs)),
    ),
  };
}
