import { type AnyKey, type AnyProduct, has } from "eslint-plugin-product-types/core";
import { partsOf } from "./parts.js";
import type { Path } from "./path.js";

/** The class that a value's type names, where that is not its own. */
export const declaredClasses = new WeakMap<object, unknown>();

function ownClassOf(value: unknown): unknown {
  return (Object(value) as object).constructor;
}

function classOf(value: unknown): unknown {
  return declaredClasses.get(Object(value) as object) ?? ownClassOf(value);
}

/** An arrow function, which stands in the key's place where the key is left out, has no prototype. */
function isClass(key: unknown): key is new () => unknown {
  return typeof key === "function" && "prototype" in key;
}

export function isKindOf(one: unknown, base: unknown): boolean {
  return one === base || (isClass(one) && isClass(base) && one.prototype instanceof base);
}

/** Whether two values under one key, which may be that of a generic class, hold different types. */
function differInArguments(old: unknown, value: unknown): boolean {
  const contentOf = (box: unknown) => typeof (box as { value?: unknown }).value;
  return contentOf(old) !== contentOf(value);
}

/** A product has a type that lists these keys. */
export function noteType(path: Path, p: AnyProduct, keys: readonly AnyKey[]): void {
  for (const key of keys) {
    path.named.add(key);
    if (path.unlisted.has(key)) path.note("part that the type does not list");
    if (!has(p, key)) path.note("type that lists a part which no key finds");
    if (keys.some((other) => other !== key && isKindOf(other, key))) path.note("base class beside its subclass");
  }
}

/** A product has grown by these keys. A class that a type has named may stand for any subclass of it. */
export function noteParts(path: Path, p: AnyProduct, added: readonly AnyKey[]): void {
  const parts = partsOf(p);
  if (parts.length < 2 || added.length === 0) return;
  for (const base of [...path.named, ...parts.map(([key]) => key)]) {
    if (!added.some((key) => isKindOf(key, base))) continue;
    const below = parts.filter(([key]) => isKindOf(key, base));
    if (below.length < 2) continue;
    path.note("base class beside its subclass");
    if (below.some(([key, value]) => key === base || classOf(value) === base))
      path.note("two parts typed as one base class");
  }
}

/** Parts are about to be joined. Two of one class clash, though the type of one may name only a base class. */
export function noteClash(path: Path, keys: readonly AnyKey[]): void {
  const repeated = keys.filter((key, at) => keys.indexOf(key) !== at);
  if (repeated.some((key) => [...path.named].some((base) => base !== key && isKindOf(key, base))))
    path.note("base class beside its subclass");
}

function noteLookUp(path: Path, isFound: boolean): void {
  path.note(isFound ? "lenient call finds its part" : "lenient call misses its part");
}

export function noteLenient(path: Path, p: AnyProduct, key: AnyKey): void {
  noteLookUp(
    path,
    partsOf(p).some(([own]) => isKindOf(own, key)),
  );
}

/** `key` has written to `before`, which gave `after`. */
export function noteWrite(path: Path, before: AnyProduct, after: AnyProduct, key: AnyKey, isSet: boolean): void {
  const parts = partsOf(before);
  const exact = parts.findIndex(([own]) => own === key);
  const at = exact < 0 ? parts.findIndex(([own]) => isKindOf(own, key)) : exact;
  const [stored, old] = parts[at] ?? [];
  const value = partsOf(after)[at]?.[1];
  if (!stored || (value === old && !isSet)) return;
  // A value that was read through the base class has that type, whatever it is.
  const written = value === old ? [key] : [classOf(value), ownClassOf(value)];
  const listed = [stored, ...[...path.named].filter((one) => isKindOf(stored, one) || one === classOf(old))];
  if (
    differInArguments(old, value) ||
    listed.some((one) => one !== key && isKindOf(one, key) && written.some((own) => !isKindOf(own, one)))
  )
    path.note("write that leaves a stale type");
}

/** An element has no key to stay under, so even a look-alike makes its tuple's type stale. */
export function noteElements(path: Path, before: unknown[], after: unknown[], key: AnyKey): void {
  noteLookUp(
    path,
    before.some((old) => isKindOf(ownClassOf(old), key)),
  );
  const isStale = (old: unknown, value: unknown) =>
    differInArguments(old, value) || [classOf(value), ownClassOf(value)].some((one) => !isKindOf(one, classOf(old)));
  if (before.some((old, at) => old !== after[at] && isStale(old, after[at])))
    path.note("write that leaves a stale type");
}
