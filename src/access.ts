import { checkCallback, checkClass } from "./checks.js";
import { inherits, isClass, isInstance, localClass } from "./classes.js";
import { invalid } from "./error.js";
import { identityOf, incomplete } from "./key.js";
import { find } from "./shape.js";
import { append, open, type Part, type Store, storeOf, withValue } from "./store.js";
import type { AnyKey, AnyProduct, ClassKey, Has, Needs, PartOf, Picked, ValueOf } from "./types.js";

/**
 * The value of the part that `key` finds: the exact key or, failing that, the one part whose class extends it.
 *
 * @throws `ABSENT_PART` or `AMBIGUOUS_PART` unless `key` finds exactly one part.
 */
export function read<K extends AnyKey>(p: Needs<K>, key: K): ValueOf<K> {
  const { shape, values } = open(p);
  return values[shape.require(key)] as never;
}

/**
 * Like {@link read}, but `undefined` where the part is absent.
 *
 * @throws `AMBIGUOUS_PART` if `key` finds several parts.
 */
export function readIfPresent<K extends AnyKey>(p: AnyProduct, key: K): ValueOf<K> | undefined {
  const { shape, values } = open(p);
  const slot = find(shape, key);
  return slot < 0 ? undefined : (values[slot] as never);
}

/** Whether {@link read} would succeed. It narrows the type of `p`. */
export function has<P extends AnyProduct, K extends AnyKey>(p: P, key: K): p is P & Has<PartOf<K>> {
  return open(p).shape.locate(key) >= 0;
}

/**
 * Whether {@link read} would succeed for each of `keys`. It narrows the type of `p`.
 *
 * @example
 * if (hasAll(entity, Position, Velocity)) move(entity);
 */
export function hasAll<P extends AnyProduct, Keys extends readonly AnyKey[]>(
  p: P,
  ...keys: Keys
): p is P & Picked<Keys> {
  const { shape } = open(p);
  let found = true;
  // No early exit, so that a bad key is refused whatever the product holds.
  for (const key of keys) if (shape.locate(key) < 0) found = false;
  return found;
}

/**
 * A product in which `f` has replaced the part that `key` finds, with the full type of `p`. If `f` returns the same
 * value, the result is `p` itself.
 *
 * @throws `ABSENT_PART` or `AMBIGUOUS_PART` unless `key` finds exactly one part.
 * @example
 * update(app, User, (user) => new User(user.name, user.age + 1));
 */
export function update<P extends Needs<K>, K extends AnyKey>(p: P, key: K, f: (value: ValueOf<K>) => ValueOf<K>): P {
  const store = open(p);
  checkCallback(key, f);
  const slot = store.shape.require(key);
  return write(p, store, slot, key, f(store.values[slot] as never));
}

/**
 * Like {@link update}, but `p` itself where the part is absent.
 *
 * @throws `AMBIGUOUS_PART` if `key` finds several parts.
 */
export function updateIfPresent<P extends AnyProduct, K extends AnyKey>(
  p: P,
  key: K,
  f: (value: ValueOf<K>) => ValueOf<K>,
): P {
  const store = open(p);
  checkCallback(key, f);
  const slot = find(store.shape, key);
  return slot < 0 ? p : write(p, store, slot, key, f(store.values[slot] as never));
}

/**
 * A product in which `value` replaces the part that `key` finds, or is added where there is none.
 *
 * @throws `AMBIGUOUS_PART` if `key` finds several parts.
 */
export function set<P extends AnyProduct, K extends AnyKey>(p: P, key: K, value: ValueOf<K>): P & Has<PartOf<K>> {
  const store = open(p);
  if (arguments.length < 3) throw incomplete(key, "a value");
  // A remembered join shows that the key is absent, and so saves the search for it.
  const joined = store.shape.joined(key);
  if (joined) return append(store, joined, value) as never;
  const slot = find(store.shape, key);
  return (slot < 0 ? append(store, store.shape.join(key), value) : write(p, store, slot, key, value)) as never;
}

/**
 * A product in which `value` replaces the part that `key` finds, with the full type of `p`. Unlike {@link set}, it
 * never adds a part, so a wrong key is an error.
 *
 * @throws `ABSENT_PART` or `AMBIGUOUS_PART` unless `key` finds exactly one part.
 */
export function replace<P extends Needs<K>, K extends AnyKey>(p: P, key: K, value: ValueOf<K>): P {
  const store = open(p);
  if (arguments.length < 3) throw incomplete(key, "a value");
  return write(p, store, store.shape.require(key), key, value);
}

/**
 * `p` with each part of `q` {@link set} in turn: it replaces the part that its key finds, or is added.
 *
 * @throws `AMBIGUOUS_PART` if a key of `q` finds several parts.
 * @example
 * override(services, part(Clock, stoppedClock));
 */
export function override<P extends AnyProduct, Q extends AnyProduct>(p: P, q: Q): P & Q {
  const parts = partsByIdentity(p);
  const overrides = partsByIdentity(q);
  let changed = false;
  // A key finds only itself unless it is the base class of another, so all the writes can go into one copy.
  for (const [identity, [key, value]] of Array.from(overrides)) {
    const old = parts.get(identity);
    changed ||= !old || !Object.is(old[1], value);
    parts.set(identity, [old?.[0] ?? key, value]);
  }
  // What a base class finds depends on the writes before it, so then they are made one by one.
  if (Array.from(parts.keys()).some((identity) => inherits(identity, (base) => overrides.has(base))))
    return Array.from(q).reduce<AnyProduct>((result, [key, value]) => set(result, key, value), p) as never;
  return (changed ? storeOf(Array.from(parts.values())) : p) as never;
}

function partsByIdentity(p: AnyProduct): Map<unknown, Part> {
  return new Map(Array.from(open(p), (part) => [identityOf(part[0]), part]));
}

/**
 * For plain tuples and arrays, where types may repeat: maps every element that is a `key` (a class or primitive),
 * keeping order and type. If no element changes, the result is `tuple` itself.
 *
 * @example
 * updateAll(["a", 1, "b"], String, (s) => s.toUpperCase()); // ["A", 1, "B"]
 */
export function updateAll<T extends readonly unknown[] | [], K extends ClassKey>(
  tuple: T,
  key: K,
  f: (value: ValueOf<K>) => ValueOf<K>,
): T {
  if (!Array.isArray(tuple)) throw invalid("an array", tuple);
  checkCallback(key, f);
  checkClass(key);
  const mapped = tuple.map((element: unknown) => (isElementOf(element, key) ? f(element as never) : element));
  return mapped.every((element, at) => Object.is(element, tuple[at])) ? tuple : (mapped as never);
}

/** `isInstance` for the many elements that are not: those of this realm need no search for stand-ins. */
function isElementOf(element: unknown, Class: ClassKey): boolean {
  const object = Object(element) as object;
  return element != null && object instanceof Object
    ? Object.isPrototypeOf.call(localClass(Class).prototype, object)
    : isInstance(element, Class);
}

function write<P>(p: P, store: Store, slot: number, key: AnyKey, value: unknown): P {
  const old = store.values[slot];
  // `Object.is` is a call, so it is made only where `===` leaves a doubt.
  if ((old === value || old !== old) && Object.is(old, value)) return p;
  // A value written through a base class stays under the subclass only while it is one.
  const stored = store.shape.keys[slot];
  return (
    stored === key || !isClass(stored) || isInstance(value, stored)
      ? withValue(store, slot, value)
      : storeOf(Array.from(store, (part, at) => (at === slot ? [key, value] : part)))
  ) as P;
}
