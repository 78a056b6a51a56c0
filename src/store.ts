// Use `Array.from` on a store, never a spread or `for…of`: Babel's loose mode and assumptions take those for arrays.
import { invalid } from "./error.js";
import { nameOf } from "./key.js";
import { Shape } from "./shape.js";
import type { AnyKey, AnyProduct } from "./types.js";

const PRODUCT = Symbol.for("product-types/product");
const INSPECT = Symbol.for("nodejs.util.inspect.custom");

/** The values of up to this many parts are copied by an array literal, which is faster than a loop or `slice`. */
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

  [Symbol.iterator](): IterableIterator<Part> {
    return this.shape.references.map((reference, slot): Part => [reference(), this.values[slot]]).values();
  }

  /** Pairs, because two keys may have one name. A bigint becomes text, because `JSON.stringify` throws on one. */
  toJSON(): (readonly [name: string, value: unknown])[] {
    return Array.from(this, ([key, value]) => [nameOf(key), typeof value === "bigint" ? String(value) : value]);
  }

  /** Node lays out a map of the parts itself, with its usual depth, colours, line breaks and guard against cycles. */
  [INSPECT](): unknown {
    const parts = Array.from(this, ([key, value]) => [{ [INSPECT]: () => nameOf(key) }, value] as const);
    return Object.defineProperty(new Map(parts), Symbol.toStringTag, { value: "Product" });
  }
}

const NO_KEYS = new Shape([], new Map());

/** A new store each time, so that code which writes to one, such as `Object.assign`, changes no other product. */
export function empty(): Store {
  return new Store(NO_KEYS, [undefined, undefined, undefined, undefined]);
}

export function isProduct(value: unknown): value is AnyProduct {
  return (value as Partial<Store> | null | undefined)?.[PRODUCT] === true;
}

/** The store behind a product. A deep copy, or one made by another copy of this package, is read by iteration alone. */
export function open(product: unknown): Store {
  if (product instanceof Store && product.shape.isIntact()) return product;
  if (!isProduct(product)) throw invalid("a product", product);
  return storeOf(Array.from(product));
}

/** A store of one part. */
export function single(key: AnyKey, value: unknown): Store {
  return new Store(NO_KEYS.join(key), [value, undefined, undefined, undefined]);
}

export function storeOf(parts: readonly Part[]): Store {
  return extend(
    empty(),
    NO_KEYS.joinAll(parts.map(([key]) => key)),
    parts.map(([, value]) => value),
  );
}

/** `store` with the values of `added` under the last keys of `joined`, which is its shape with those keys more. */
export function extend({ shape, values }: Store, joined: Shape, added: readonly unknown[]): Store {
  const size = shape.references.length;
  const total = joined.references.length;
  const all = copyOf(values, total);
  for (let slot = size; slot < total; slot++) all[slot] = added[slot - size];
  return new Store(joined, all);
}

/** `store` with `value` under the last key of `joined`, which is its shape with one key more. */
export function append({ shape, values }: Store, joined: Shape, value: unknown): Store {
  const size = shape.references.length;
  const all = copyOf(values, size + 1);
  all[size] = value;
  return new Store(joined, all);
}

/** `store` with `value` in `slot`. */
export function withValue({ shape, values }: Store, slot: number, value: unknown): Store {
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
