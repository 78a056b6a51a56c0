import { type AnyKey, type AnyProduct, has } from "eslint-plugin-product-types/core";
import type { Path } from "./path.js";

/** The class that a value's type names, where that is not its own. */
export const declaredClasses = new WeakMap<object, unknown>();

function classOf(value: unknown): unknown {
  const object = Object(value) as object;
  return declaredClasses.get(object) ?? object.constructor;
}

function isKindOf(one: unknown, base: unknown): boolean {
  return one === base || (typeof one === "function" && typeof base === "function" && one.prototype instanceof base);
}

/** Two instances of one generic class. */
function differInArguments(old: unknown, value: unknown): boolean {
  const contentOf = (box: unknown) => typeof (box as { value?: unknown }).value;
  return classOf(old) === classOf(value) && contentOf(old) !== contentOf(value);
}

/** A product has a type that lists these keys. */
export function noteType(path: Path, p: AnyProduct, keys: readonly AnyKey[]): void {
  for (const key of keys) {
    path.named.add(key);
    if (!has(p, key)) path.causes.add("type that lists a part which no key finds");
    if (keys.some((other) => other !== key && isKindOf(other, key))) path.causes.add("base class beside its subclass");
  }
}

/** A product has grown. A class that a type has named may stand for any subclass of it. */
export function noteParts(path: Path, p: AnyProduct): void {
  const parts = [...p];
  if (parts.length < 2) return;
  for (const base of new Set([...path.named, ...parts.map(([key]) => key)])) {
    const below = parts.filter(([key]) => isKindOf(key, base));
    if (below.length < 2) continue;
    path.causes.add("base class beside its subclass");
    if (below.some(([key, value]) => key === base || classOf(value) === base))
      path.causes.add("two parts typed as one base class");
  }
}

function noteLookUp(path: Path, isFound: boolean): void {
  path.lenient.set(path.place, isFound || path.lenient.get(path.place) === true);
}

export function noteLenient(path: Path, p: AnyProduct, key: AnyKey): void {
  noteLookUp(
    path,
    [...p].some(([own]) => isKindOf(own, key)),
  );
}

/** `key` has written to `before`, which gave `after`. */
export function noteWrite(path: Path, before: AnyProduct, after: AnyProduct, key: AnyKey, isSet: boolean): void {
  const parts = [...before];
  const exact = parts.findIndex(([own]) => own === key);
  const at = exact < 0 ? parts.findIndex(([own]) => isKindOf(own, key)) : exact;
  const [stored, old] = parts[at] ?? [];
  const value = [...after][at]?.[1];
  if (!stored || (value === old && !isSet)) return;
  // A value that was read through the base class has that type, whatever it is.
  const written = value === old ? key : classOf(value);
  const listed = [stored, ...[...path.named].filter((one) => isKindOf(stored, one) || one === classOf(old))];
  if (
    differInArguments(old, value) ||
    listed.some((one) => one !== key && isKindOf(one, key) && !isKindOf(written, one))
  )
    path.causes.add("write that leaves a stale type");
}

/** An element has no key to stay under, so even a look-alike makes its tuple's type stale. */
export function noteElements(path: Path, before: unknown[], after: unknown[], key: AnyKey): void {
  const ownClassOf = (value: unknown) => (Object(value) as object).constructor;
  noteLookUp(
    path,
    before.some((old) => isKindOf(ownClassOf(old), key)),
  );
  const isStale = (old: unknown, value: unknown) =>
    differInArguments(old, value) || [classOf(value), ownClassOf(value)].some((one) => !isKindOf(one, classOf(old)));
  if (before.some((old, at) => old !== after[at] && isStale(old, after[at])))
    path.causes.add("write that leaves a stale type");
}
