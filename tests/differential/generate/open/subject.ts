import { BAG, type Container, LIBRARIES, PRODUCT, type Throwing, valueOf } from "../containers.js";
import type { Dice } from "../dice.js";

/** A container with one key to work on. Each operation takes the source text of a container. */
export interface Subject {
  readonly type: string;
  readonly empty: string;
  /** A new container that has the key. */
  readonly full: string;
  readonly set: (c: string, seed: number) => string;
  /** The same as `set`, except that it throws for a second value where the library does. */
  readonly add: (c: string, seed: number) => string;
  readonly read: (c: string) => string;
}

/** A part of a product, for the operations that only the core has. */
export interface Part {
  readonly key: string;
  readonly value: (seed: number) => string;
  /** A new product with this part alone. */
  readonly product: string;
}

function subjectIn(dice: Dice, { type, empty, keys, set, add = set, read }: Container): Subject {
  const key = dice.oneOf(keys);
  return {
    type,
    empty,
    full: add(empty, key, 0),
    set: (c, seed) => set(c, key, seed),
    add: (c, seed) => add(c, key, seed),
    read: (c) => read(c, key),
  };
}

export function anySubject(dice: Dice): Subject {
  return subjectIn(dice, dice.chance(30) ? dice.entry(LIBRARIES)[1] : PRODUCT);
}

export function throwingSubject(dice: Dice): Subject {
  return subjectIn(dice, dice.oneOf<Throwing>([PRODUCT, PRODUCT, PRODUCT, BAG]));
}

export function productSubject(dice: Dice): Subject {
  return subjectIn(dice, PRODUCT);
}

export function anyPart(dice: Dice): Part {
  const key = dice.oneOf(PRODUCT.keys);
  return { key, value: (seed) => valueOf(key, seed), product: `part(${key}, ${valueOf(key, 0)})` };
}
