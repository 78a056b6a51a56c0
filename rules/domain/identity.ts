// Numbers and texts that stand for an identity in a fingerprint. Only their equality matters, so all projects share
// them.

import type { PartKey } from "../types/keys/comparison.js";

const ids = new WeakMap<object, number>();
let nextId = 1;

/** A number that no other object has. */
export function idOf(value: object | undefined): number {
  if (!value) return 0;
  let id = ids.get(value);
  if (id === undefined) ids.set(value, (id = nextId++));
  return id;
}

const keyIds = new WeakMap<PartKey, string>();

/** A text that is equal for two descriptions of one key. */
export function keyIdOf(key: PartKey): string {
  let text = keyIds.get(key);
  if (text === undefined) {
    const id = identityOf(key);
    const own = typeof id === "object" && id ? String(idOf(id)) : JSON.stringify(typeof id + String(id));
    keyIds.set(key, (text = `${own}${key.via ? `@${String(idOf(key.via))}` : ""}${key.madeAt ?? ""}`));
  }
  return text;
}

function identityOf(key: PartKey): unknown {
  if (key.kind === "plain") return key.id;
  return key.kind === "class" ? (key.symbol ?? key.global) : (key.origin ?? key.via ?? key);
}
