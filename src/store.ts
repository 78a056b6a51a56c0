import { invalid } from "./error.js";
import { nameOf, originalOf } from "./key.js";
import { Shape } from "./shape.js";
import type { AnyKey, AnyProduct } from "./types.js";

const PRODUCT = Symbol.for("product-types/product");
const INSPECT = Symbol.for("nodejs.util.inspect.custom");

/** A product of up to this many parts is copied by an array literal, which is several times faster than any call. */
const SMALL = 4;

export type Part = [key: AnyKey, value: unknown];

/**
 * A product at run time. Both fields are enumerable, so deep equality compares keys and values. There is no
 * `Symbol.toStringTag`, because lodash and es-toolkit take two objects with an unknown tag for unequal.
 */
export class Store {
  declare readonly shape: Shape;
  /** One for each key, then `undefined` up to a length of `SMALL`. */
  declare readonly values: readonly unknown[];

  constructor(shape: Shape, values: readonly unknown[]) {
    this.shape = shape;
    this.values = values;
  }

  get [PRODUCT](): true {
    return true;
  }

  /** Tells Vue not to wrap a product in a proxy: it never changes, and its values must come out as they went in. */
  get __v_skip(): true {
    return true;
  }

  /** In a deep copy the named keys are copies too, so it yields the originals. */
  [Symbol.iterator](): IterableIterator<Part> {
    return this.shape.keys.map((key, slot): Part => [originalOf(key), this.values[slot]]).values();
  }

  /** Pairs, because two keys may have one name. A bigint becomes text, because `JSON.stringify` throws on one. */
  toJSON(): (readonly [name: string, value: unknown])[] {
    return [...this].map(([key, value]) => [nameOf(key), typeof value === "bigint" ? String(value) : value]);
  }

  /** Node lays out a map of the parts itself, with its usual depth, colours, line breaks and guard against cycles. */
  [INSPECT](): unknown {
    const parts = [...this].map(([key, value]) => [{ [INSPECT]: () => nameOf(key) }, value] as const);
    return Object.defineProperty(new Map(parts), Symbol.toStringTag, { value: "Product" });
  }
}

export const EMPTY = new Store(new Shape([]), copyOf([], 0));

export function isProduct(value: unknown): value is AnyProduct {
  return (value as Partial<Store> | null | undefined)?.[PRODUCT] === true;
}

/** The store behind a product. A deep copy, or one made by another copy of this package, is read by iteration alone. */
export function open(product: unknown): Store {
  if (product instanceof Store && product.shape.isIntact()) return product;
  if (!isProduct(product)) throw invalid("a product", product);
  return storeOf([...product]);
}

export function single(key: AnyKey, value: unknown): Store {
  return new Store(EMPTY.shape.join(key), [value, undefined, undefined, undefined]);
}

export function storeOf(parts: readonly Part[]): Store {
  return extend(
    EMPTY,
    parts.map(([key]) => key),
    parts.map(([, value]) => value),
  );
}

/** A store with one more part for each of `keys`, which holds the value at the same index of `added`. */
export function extend({ shape, values }: Store, keys: readonly AnyKey[], added: readonly unknown[]): Store {
  const size = shape.keys.length;
  const all = copyOf(values, size + keys.length);
  for (let at = 0; at < keys.length; at++) {
    all[size + at] = added[at];
    shape = shape.join(keys[at] as AnyKey);
  }
  return new Store(shape, all);
}

/** `store` with `value` under the last key of `joined`, which is its shape with one key more. */
export function append({ shape, values }: Store, joined: Shape, value: unknown): Store {
  const size = shape.keys.length;
  const all = copyOf(values, size + 1);
  all[size] = value;
  return new Store(joined, all);
}

export function replace({ shape, values }: Store, slot: number, value: unknown): Store {
  const all = values.length > SMALL ? values.slice() : copyOf(values, SMALL);
  all[slot] = value;
  return new Store(shape, all);
}

/** A copy with room for `size` values. */
function copyOf(values: readonly unknown[], size: number): unknown[] {
  if (size <= SMALL) return [values[0], values[1], values[2], values[3]];
  // Filled by hand, because a spread allocates twice and `concat` is slower still.
  const all = new Array<unknown>(size);
  for (let slot = 0; slot < values.length; slot++) all[slot] = values[slot];
  return all;
}
