// The checks of arguments that the data-first functions and their data-last twins share.
import { isClass } from "./classes.js";
import { invalid } from "./error.js";
import { checkKey, incomplete } from "./key.js";
import type { AnyKey } from "./types.js";

export function checkCallback(key: unknown, f: unknown): void {
  if (typeof f !== "function") throw f === undefined ? incomplete(key, "a function") : invalid("a function", f);
}

export function checkClass(key: unknown): void {
  if (!isClass(key)) throw invalid("a class", key);
}

/** A product, an array or a `Map` is refused, because what it holds is not in its properties. */
export function checkRecord(record: unknown): asserts record is Record<string, unknown> {
  if (typeof record !== "object" || !record || Symbol.iterator in record) throw invalid("a record", record);
}

/** The entries of an object with a key under each name. */
export function keysByName(keys: unknown): [name: string, key: AnyKey][] {
  checkRecord(keys);
  Object.values(keys).forEach(checkKey);
  return Object.entries(keys) as never;
}
