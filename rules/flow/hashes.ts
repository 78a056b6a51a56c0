import type { PartKey } from "../types/keys/comparison.js";

// States are compared at every join, so they are compared by small integers. Zero stands for "nothing to tell".

const ids = new WeakMap<object, number>();
let nextId = 1;

/** A number that no other object has. */
export function idOf(value: object | undefined): number {
  if (!value) return 0;
  let id = ids.get(value);
  if (id === undefined) ids.set(value, (id = nextId++));
  return id;
}

/** The hash of a sequence, from that of its start and its next number. A set's is the sum of its members'. */
export function mix(hash: number, next: number): number {
  let mixed = Math.imul(hash ^ 0x2545f491, 0x85ebca6b);
  mixed = Math.imul((mixed ^ (mixed >>> 15)) + next, 0xc2b2ae35);
  mixed = Math.imul(mixed ^ (mixed >>> 13), 0x27d4eb2f);
  return mixed ^ (mixed >>> 16) || 1;
}

export function mixText(hash: number, text: string): number {
  let mixed = hash;
  for (let at = 0; at < text.length; at++) mixed = Math.imul(mixed ^ text.charCodeAt(at), 0x01000193);
  return mix(mixed, text.length);
}

const keyHashes = new WeakMap<PartKey, number>();

/** Equal for keys that were worked out apart, and come from one place. */
export function keySignature(key: PartKey): number {
  let hash = keyHashes.get(key);
  if (hash === undefined) {
    const id =
      key.kind === "plain"
        ? key.id
        : key.kind === "class"
          ? (key.symbol ?? key.global)
          : (key.origin ?? key.via ?? key);
    const own = typeof id === "object" && id ? idOf(id) : mixText(0, typeof id + String(id));
    keyHashes.set(key, (hash = mixText(mix(own, idOf(key.via)), key.madeAt ?? "")));
  }
  return hash;
}
