import { isClass, isInstance } from "./classes.js";
import { ProductError } from "./error.js";
import { nameOf, originalOf } from "./key.js";
import { type Reference, referenceTo } from "./reference.js";
import type { AnyKey } from "./types.js";

/** What a lookup gives in place of a slot. Both are negative. */
const ABSENT = -1;
const AMBIGUOUS = -2;

/** Up to this many keys, scanning them is faster than hashing. */
const SCAN_LIMIT = 24;

/** A shape with more keys is not remembered, because those on the way to it take quadratic time and memory. */
const JOIN_LIMIT = 128;

/** An era is 2 ** 12 joins. Each forgets those of the last, so that ever new orders of keys cannot fill the memory. */
const ERA_BITS = 12;

let joinsMade = 0;

/**
 * The keys of a product, in order, each as its reference returns it. Products built the same way share one shape, and
 * each holds only its values.
 */
export class Shape {
  /** Private, so that a deep freeze cannot reach a class. */
  readonly #keys: readonly AnyKey[];
  /** The slot of each key. */
  readonly #index: ReadonlyMap<Reference, number>;

  // The caches are private because deep equality must not see them, and weak so that they keep no class alive.
  #slots = new WeakMap<AnyKey, number>();
  #joins!: WeakMap<AnyKey | Shape, Shape>;
  #era: number | undefined;

  /** One for each key. Frozen, because a deep merge into one product would otherwise change all of this shape. */
  declare readonly references: readonly Reference[];

  constructor(keys: readonly AnyKey[], index: ReadonlyMap<Reference, number>) {
    this.#keys = keys;
    this.#index = index;
    this.references = Object.freeze(Array.from(index.keys()));
  }

  get keys(): readonly AnyKey[] {
    return this.#keys;
  }

  /** False for a deep copy or a proxy of a shape, which has the references and methods but not the private fields. */
  isIntact(): boolean {
    return #keys in this;
  }

  /** The slot that `key` finds: its own or, failing that, its one subclass's. Negative if there is none, or several. */
  locate(key: AnyKey): number {
    const keys = this.#keys;
    const slot = keys.length > SCAN_LIMIT ? ABSENT : keys.indexOf(key);
    return slot < 0 ? (this.#slots.get(key) ?? this.#search(key)) : slot;
  }

  /** Like `locate`, but never negative. */
  require(key: AnyKey): number {
    const slot = this.locate(key);
    if (slot >= 0) return slot;
    throw slot === ABSENT
      ? fault("ABSENT_PART", this.#keys, "does not contain", key)
      : fault("AMBIGUOUS_PART", this.#keys, "has several parts that extend", key);
  }

  /**
   * The remembered result of adding a key, or the keys of a shape. A key has one only if it finds no part, which `set`
   * relies on.
   */
  joined(added: AnyKey | Shape): Shape | undefined {
    return this.#era === joinsMade >> ERA_BITS ? this.#joins.get(added) : undefined;
  }

  /** These keys, then `key`. */
  join(key: AnyKey): Shape {
    return this.joined(key) ?? this.#grow(key);
  }

  /** These keys, then `added`. */
  joinAll(added: readonly AnyKey[]): Shape {
    if (this.#keys.length + added.length > JOIN_LIMIT) return this.concat(added);
    return added.reduce<Shape>((shape, key) => shape.join(key), this);
  }

  /** Keeps the result of adding a key or a shape until the era ends, and gives it back. */
  remember(added: AnyKey | Shape, result: Shape): Shape {
    if (result.#keys.length <= JOIN_LIMIT) {
      if (this.#era !== ++joinsMade >> ERA_BITS) this.#joins = new WeakMap();
      this.#era = joinsMade >> ERA_BITS;
      this.#joins.set(added, result);
    }
    return result;
  }

  /** A new shape of these keys and `added`, with no other made on the way. */
  concat(added: readonly AnyKey[]): Shape {
    const keys = this.#keys.slice();
    const index = new Map(this.#index);
    for (const key of added) {
      const reference = referenceTo(key);
      if (index.has(reference)) throw fault("DUPLICATE_PART", keys, "already contains", key);
      index.set(reference, keys.length);
      keys.push(reference());
    }
    return new Shape(keys, index);
  }

  #grow(key: AnyKey): Shape {
    const joined = this.concat([key]);
    return this.locate(key) === ABSENT ? this.remember(key, joined) : joined;
  }

  #search(key: AnyKey): number {
    let slot = this.#index.get(referenceTo(key)) ?? ABSENT;
    if (slot < 0 && isClass(key)) {
      this.#keys.forEach((own, at) => {
        if (isClass(own) && isInstance(own.prototype, key)) slot = slot === ABSENT ? at : AMBIGUOUS;
      });
    }
    this.#slots.set(key, slot);
    return slot;
  }
}

/** Like `locate`, but negative only if there is none. It is no method, so that a bundle can leave it out. */
export function find(shape: Shape, key: AnyKey): number {
  const slot = shape.locate(key);
  return slot === AMBIGUOUS ? shape.require(key) : slot;
}

function fault(code: ProductError["code"], keys: readonly AnyKey[], finding: string, key: AnyKey): ProductError {
  const names = keys.map(nameOf);
  const name = nameOf(originalOf(key));
  const hint =
    code === "ABSENT_PART" && names.includes(name)
      ? ". It has a different key of the same name (two copies of a module, or hot reload?)"
      : "";
  return new ProductError(code, `Product (${names.join(", ")}) ${finding} ${name}${hint}`);
}
