// A product shows its keys to other code only as references. A function is opaque to a tool that walks properties, so
// a deep freeze stops at a reference, a deep copy passes it on, and deep equality compares it by identity.
import { identityOf, nameOf } from "./key.js";
import type { AnyKey } from "./types.js";

/** A function that returns a key. Constructors with one prototype share it, and it returns the first that was used. */
export type Reference = () => AnyKey;

const references = new WeakMap<object, Reference>();

/** The reference to `key`, which must be its own `originalOf`. */
export function referenceTo(key: AnyKey): Reference {
  const identity = identityOf(key);
  // The function has the name of the key, which a failed `assert.deepStrictEqual` then shows.
  if (!references.has(identity))
    references.set(
      identity,
      Object.defineProperty(() => key, "name", { value: nameOf(key) }),
    );
  return references.get(identity) as Reference;
}
