import { isClass, localClass } from "./classes.js";
import { invalid, kindOf, ProductError } from "./error.js";
import type { AnyKey, ClassKey, Key } from "./types.js";

const KEY = Symbol.for("product-types/key");

/** A named key at run time. In one made by the first release, the brand is a symbol of its own. */
interface Branded {
  readonly [KEY]?: (() => AnyKey) | symbol;
}

/** `never` for `string` and for patterns such as `id-${string}`, which many keys could share. */
// eslint-disable-next-line @typescript-eslint/no-generated-empty-object-type -- `{}` fits only an index signature
type Literal<Name extends string> = Record<never, never> extends Record<Name, true> ? never : Name;

/**
 * Starts a named key, for a part that no class or primitive can stand for. The name must be a literal.
 *
 * @example
 * const Host = key("Host").of<string>();
 */
export function key<const Name extends string>(
  name: Literal<Name>,
): {
  /** Makes the key, which holds a value of type `A`. Each call makes a different key. */
  of<A>(): Key<Name, A>;
} {
  if (typeof name !== "string") throw invalid("a name", name);
  return {
    of() {
      // Proxies and deep copies pass a function on, so the brand leads from them back to the key. It also keeps two
      // keys of one name unequal under deep equality. The tag stops the copiers that would drop a symbol, such as
      // Ramda's.
      const made: unknown = { name, [KEY]: () => made, [Symbol.toStringTag]: "Key" };
      return made as never;
    },
  };
}

/** The key that `key` stands for: itself, unless it is a proxy, a copy, a fake clock or another realm's built-in. */
export function originalOf(key: AnyKey): AnyKey {
  if (isClass(key)) return localClass(key);
  const brand = (key as Branded)[KEY];
  return typeof brand === "function" ? brand() : key;
}

/** What tells `key` from other keys. For a class it is the prototype, which a decorator's proxy or wrapper shares. */
export function identityOf(key: AnyKey): object {
  // A named key of the first release has no way back from a proxy, but its brand is unique and comes through.
  return ((key as ClassKey).prototype ?? (key as Branded)[KEY] ?? key) as object;
}

function isKey(value: unknown): value is AnyKey {
  return isClass(value) || KEY in Object(value);
}

export function checkKey(value: unknown): void {
  if (!isKey(value)) throw value === undefined ? missingKey() : invalid("a key", value);
}

/** Whether `value` was meant as a key. A `function` has a prototype too, but unlike a class's it is writable. */
function isPlainlyKey(value: unknown): value is AnyKey {
  return isKey(value) && !Object.getOwnPropertyDescriptor(value, "prototype")?.writable;
}

/** The error for a call that ends after `given`, where a key and one more argument belong. */
export function incomplete(given: unknown, last: string): ProductError {
  return isPlainlyKey(given) ? invalid(last, undefined) : missingKey();
}

function missingKey(): ProductError {
  return new ProductError("MISSING_KEY", "The key is missing: pass a class or a named key");
}

/** The key that a bare value is stored under. */
export function keyOf(value: unknown): AnyKey {
  if (value != null && typeof value !== "function") {
    const Class = (Object.getPrototypeOf(value) as object | null)?.constructor;
    // Only `Object`, of this realm or another, has nothing above its prototype.
    if (isClass(Class) && Object.getPrototypeOf(Class.prototype)) return Class;
  }
  const cause = isPlainlyKey(value) ? `${nameOf(value)} is a key, not a value` : `A bare ${kindOf(value)} has no key`;
  throw new ProductError("MISSING_KEY", `${cause}: use part(key, value)`);
}

export function nameOf(key: AnyKey): string {
  return (typeof key.name === "string" && key.name) || "(anonymous)";
}
