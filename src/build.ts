import { incomplete, keyOf } from "./key.js";
import type { Shape } from "./shape.js";
import { append, empty, extend, isProduct, open, type Part, single, Store, storeOf } from "./store.js";
import type { AnyKey, AnyProduct, Flatten, Has, Needs, NeedsAll, PartOf, Picked, ValueOf, Without } from "./types.js";

/** The key of a bare value by its prototype, because the checks in `keyOf` cost more than all the rest of `add`. */
const bareKeys = new WeakMap<object, AnyKey>();

/**
 * A product of one part, stored under `key`. It takes what cannot be a bare value: a plain object, a function, `null`,
 * or a second string.
 *
 * @example
 * product("Ada", part(Host, "localhost"));
 */
export function part<K extends AnyKey>(key: K, value: ValueOf<K>): Has<PartOf<K>> {
  if (arguments.length < 2) throw incomplete(key, "a value");
  return single(key, value) as never;
}

/**
 * A product of bare values and products, flattened. A bare value is stored under its class or primitive.
 *
 * @throws `DUPLICATE_PART` for two parts under one key, and `MISSING_KEY` for a value that needs {@link part}.
 * @example
 * const app = product(new User("Ada", 36), 8080); // Has<User> & Has<number>
 */
export function product<Items extends readonly unknown[]>(...items: Items): Flatten<Items> {
  return (items.length ? addAll(empty(), items) : empty()) as never;
}

/**
 * `p` with more bare values and products. Unlike {@link product}, it keeps a generic type: `P & Has<…>`.
 *
 * @throws `DUPLICATE_PART` for two parts under one key, and `MISSING_KEY` for a value that needs {@link part}.
 */
export function add<P extends AnyProduct, Items extends readonly unknown[]>(p: P, ...items: Items): P & Flatten<Items> {
  const store = open(p);
  if (items.length === 1) return addOne(store, items[0]) as never;
  return (items.length ? addAll(store, items) : store) as never;
}

/**
 * The parts of `p`, then those of `q`.
 *
 * @throws `DUPLICATE_PART` if both have a part under one key.
 */
export function merge<P extends AnyProduct, Q extends AnyProduct>(p: P, q: Q): P & Q {
  const { shape, values } = open(q);
  const store = open(p);
  const joined = store.shape.joined(shape) ?? store.shape.remember(shape, store.shape.joinAll(shape.keys));
  return extend(store, joined, values) as never;
}

/**
 * `p` without the part that `key` finds.
 *
 * @throws `ABSENT_PART` or `AMBIGUOUS_PART` unless `key` finds exactly one part.
 */
export function remove<P extends Needs<K>, K extends AnyKey>(p: P, key: K): Without<P, PartOf<K>> {
  const store = open(p);
  const gone = store.shape.require(key);
  return storeOf(Array.from(store).filter((_, slot) => slot !== gone)) as never;
}

/**
 * Only the parts that `keys` find, in the order asked and each once.
 *
 * @throws `ABSENT_PART` or `AMBIGUOUS_PART` unless each key finds exactly one part.
 */
export function pick<Keys extends readonly AnyKey[]>(
  p: NoInfer<Picked<Keys> | NeedsAll<Keys>>,
  ...keys: Keys
): Picked<Keys> {
  const store = open(p);
  const parts = Array.from(store);
  return storeOf(Array.from(new Set(keys.map((key) => parts[store.shape.require(key)] as Part)))) as never;
}

/** The parts of all the items are added at once, because each addition copies the store. */
function addAll(store: Store, items: readonly unknown[]): Store {
  const keys: AnyKey[] = [];
  const values: unknown[] = [];
  let joined: Shape;
  try {
    for (const item of items) {
      if (isProduct(item)) {
        const other = open(item);
        other.shape.keys.forEach((key, slot) => {
          keys.push(key);
          values.push(other.values[slot]);
        });
      } else {
        keys.push(keyOf(item));
        values.push(item);
      }
    }
  } finally {
    // Also after a bad item, so that a duplicate before it is the fault that is thrown.
    joined = store.shape.joinAll(keys);
  }
  return extend(store, joined, values);
}

/** `addAll` for one item, with short cuts for what a chain of `add` calls usually takes: one part, or a bare value. */
function addOne(store: Store, item: unknown): Store {
  if (item instanceof Store && item.shape.isIntact()) {
    const { keys } = item.shape;
    if (keys.length === 1) return append(store, store.shape.join(keys[0] as AnyKey), item.values[0]);
  }
  // `null` and `undefined` pass for plain objects here, which are never remembered.
  const prototype = Object.getPrototypeOf(item ?? {}) as object;
  const key = bareKeys.get(prototype);
  if (key) return append(store, store.shape.join(key), item);
  if (!isProduct(item)) bareKeys.set(prototype, keyOf(item));
  return addAll(store, [item]);
}
