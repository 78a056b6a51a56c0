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
