/** Up to this size, a scan of the keys beats hashing. */
const MOST_SCANNED = 200;

/**
 * A map that is cheap to make, copy and go through. A path copies its small heap after every fork, which a `Map` does
 * slowly.
 */
export class Table<Key, Item> {
  #indexes: Map<Key, number> | undefined = undefined;

  constructor(
    readonly keys: readonly Key[] = [],
    readonly values: readonly Item[] = [],
  ) {}

  get size(): number {
    return this.keys.length;
  }

  /** The index of a key, or -1. */
  indexOf(key: Key): number {
    const { keys } = this;
    if (keys.length <= MOST_SCANNED) return keys.indexOf(key);
    return (this.#indexes ??= new Map(keys.map(withIndex))).get(key) ?? -1;
  }

  has(key: Key): boolean {
    return this.indexOf(key) >= 0;
  }

  get(key: Key): Item | undefined {
    const at = this.indexOf(key);
    return at < 0 ? undefined : this.values[at];
  }

  entries(): [Key, Item][] {
    return this.keys.map((key, at) => [key, this.values[at] as Item]);
  }

  /** A copy that has this entry. */
  with(key: Key, item: Item): Table<Key, Item> {
    const { keys, values } = this;
    const at = this.indexOf(key);
    if (at >= 0) return new Table(keys.slice(), values.with(at, item));
    return new Table(keys.toSpliced(keys.length, 0, key), values.toSpliced(keys.length, 0, item));
  }

  without(key: Key): Table<Key, Item> {
    const at = this.indexOf(key);
    return new Table(this.keys.toSpliced(at, Number(at >= 0)), this.values.toSpliced(at, Number(at >= 0)));
  }

  /** Changes the table in place, so it must not be shared. */
  set(key: Key, item: Item): this {
    let at = this.indexOf(key);
    if (at < 0) {
      at = (this.keys as Key[]).push(key) - 1;
      this.#indexes?.set(key, at);
    }
    (this.values as Item[])[at] = item;
    return this;
  }
}

export type ReadonlyTable<Key, Item> = Omit<Table<Key, Item>, "set">;

const withIndex = <Key>(key: Key, at: number): [Key, number] => [key, at];
