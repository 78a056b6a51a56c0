import { isClass, isInstance } from "./classes.js";
import { ProductError } from "./error.js";
import { checkKey, indexOfKey, nameOf, originalOf } from "./key.js";
import type { AnyKey } from "./types.js";

/** What a lookup gives in place of a slot. Both are negative. */
const ABSENT = -1;
const AMBIGUOUS = -2;

/** Up to this many keys, scanning them is faster than hashing. */
const SCAN_LIMIT = 24;

/** An era is 2 ** 12 joins. Each forgets those of the last, so that ever new orders of keys cannot fill the memory. */
const ERA_BITS = 12;

let joinsMade = 0;

/**
 * The keys of a product, in order, each as its `originalOf`. Products built the same way share one shape, and each holds
 * only its values.
 */
export class Shape {
  // The caches are private because deep equality must see only the keys, and weak so that they keep no class alive.
  #slots = new WeakMap<AnyKey, number>();
  #joins!: WeakMap<AnyKey, Shape>;
  #era: number | undefined;

  declare readonly keys: readonly AnyKey[];

  constructor(keys: readonly AnyKey[]) {
    this.keys = keys;
  }

  /** False for a deep copy or a proxy of a shape, which has the methods but not the private fields. */
  isIntact(): boolean {
    return #era in this;
  }

  /** The slot that `key` finds: its own or, failing that, its one subclass's. Negative if there is none, or several. */
  locate(key: AnyKey): number {
    const slot = this.keys.length > SCAN_LIMIT ? ABSENT : this.keys.indexOf(key);
    return slot < 0 ? (this.#slots.get(key) ?? this.#search(key)) : slot;
  }

  /** What `join` gave, if it is remembered. Only the joins of keys that find no part are. */
  joined(key: AnyKey): Shape | undefined {
    return this.#era === joinsMade >> ERA_BITS ? this.#joins.get(key) : undefined;
  }

  /** These keys, then `key`. */
  join(key: AnyKey): Shape {
    return this.joined(key) ?? this.#grow(key);
  }

  #grow(key: AnyKey): Shape {
    const slot = this.locate(key);
    if (indexOfKey(this.keys, key) >= 0) throw fault("DUPLICATE_PART", this, "already contains", key);
    const joined = new Shape([...this.keys, originalOf(key)]);
    if (this.#era !== ++joinsMade >> ERA_BITS) this.#joins = new WeakMap();
    this.#era = joinsMade >> ERA_BITS;
    if (slot === ABSENT) this.#joins.set(key, joined);
    return joined;
  }

  #search(key: AnyKey): number {
    checkKey(key);
    let slot = indexOfKey(this.keys, key);
    if (slot < 0 && isClass(key)) {
      this.keys.forEach((own, at) => {
        if (isClass(own) && isInstance(own.prototype, key)) slot = slot === ABSENT ? at : AMBIGUOUS;
      });
    }
    this.#slots.set(key, slot);
    return slot;
  }
}

/** Like `locate`, but negative only if there is none. */
export function find(shape: Shape, key: AnyKey): number {
  const slot = shape.locate(key);
  return slot === AMBIGUOUS ? demand(shape, key) : slot;
}

/** Like `locate`, but never negative. */
export function demand(shape: Shape, key: AnyKey): number {
  const slot = shape.locate(key);
  if (slot >= 0) return slot;
  throw slot === ABSENT
    ? fault("ABSENT_PART", shape, "does not contain", key)
    : fault("AMBIGUOUS_PART", shape, "has several parts that extend", key);
}

function fault(code: ProductError["code"], { keys }: Shape, finding: string, key: AnyKey): ProductError {
  const names = keys.map(nameOf);
  const name = nameOf(originalOf(key));
  const hint =
    code === "ABSENT_PART" && names.includes(name)
      ? ". It has a different key of the same name (two copies of a module, or hot reload?)"
      : "";
  return new ProductError(code, `Product (${names.join(", ")}) ${finding} ${name}${hint}`);
}
