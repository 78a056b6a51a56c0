const ids = new WeakMap<object, number>();
let nextId = 1;

/** A number that stands for an object in a signature. */
export function idOf(value: object | undefined): number {
  if (!value) return 0;
  let id = ids.get(value);
  if (id === undefined) ids.set(value, (id = nextId++));
  return id;
}
