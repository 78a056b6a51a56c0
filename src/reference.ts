// A product shows its keys to other code only as references. A function is opaque to a tool that walks properties, so
// a deep freeze stops at a reference, a deep copy passes it on, and deep equality compares it by identity.
import { checkKey, identityOf, nameOf, originalOf } from "./key.js";
import type { AnyKey } from "./types.js";

/** A function that returns a key. Constructors with one prototype share it, and it returns the first that was used. */
export type Reference = () => AnyKey;

const references = new WeakMap<object, Reference>();

/** The reference to the key that `given` stands for. It throws if that is no key. */
export function referenceTo(given: AnyKey): Reference {
  checkKey(given);
  const key = originalOf(given);
  const identity = identityOf(key);
  // The function has the name of the key, which a failed `assert.deepStrictEqual` then shows.
  if (!references.has(identity))
    references.set(
      identity,
      Object.defineProperty(() => key, "name", { value: nameOf(key) }),
    );
  return references.get(identity) as Reference;
}
