import type { Family } from "../program.js";

/** How shrinking simplifies one node of a program: leave it out, put its first child in its place, or roll only zeros. */
export const EDITS = ["drop", "hoist", "plain"] as const;
export type Edit = (typeof EDITS)[number];

/** All that is needed to make a program again. Every plan gives one. */
export interface Plan {
  readonly seed: number;
  readonly index: number;
  /** Without one, the seed and the index choose it. */
  readonly family?: Family | undefined;
  /** By the path of the node. */
  readonly edits: Readonly<Record<string, Edit>>;
}

function hash(text: string, start = 0x811c9dc5): number {
  let state = start;
  for (let at = 0; at < text.length; at++) state = Math.imul(state ^ text.charCodeAt(at), 0x01000193);
  state = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
  state = Math.imul(state ^ (state >>> 13), 0xc2b2ae35);
  return (state ^ (state >>> 16)) >>> 0;
}

/** The choices for one node. They depend only on its path, so an edit elsewhere leaves them alone. Zero is plainest. */
export class Dice {
  readonly edit: Edit | undefined;
  #state: number;

  constructor(
    readonly plan: Plan,
    /** Collects the path of every node. */
    readonly paths: Set<string>,
    readonly path = "",
  ) {
    this.edit = plan.edits[path];
    this.#state = hash(`${String(plan.seed)}:${String(plan.index)}${path}`);
    paths.add(path);
  }

  child(name: string | number): Dice {
    return new Dice(this.plan, this.paths, `${this.path}/${String(name)}`);
  }

  below(limit: number): number {
    this.#state = hash("next", this.#state);
    return this.edit === "plain" ? 0 : this.#state % limit;
  }

  chance(percent: number): boolean {
    return this.below(100) >= 100 - percent;
  }

  oneOf<const T>(options: readonly T[]): T {
    return options[this.below(options.length)] as T;
  }

  /** One of the values, with its name. */
  entry<T>(options: Readonly<Record<string, T>>): [name: string, value: T] {
    return this.oneOf(Object.entries(options));
  }

  /** One from the first of these lists that has any. It stays the same when shrinking takes others off the list. */
  kind<T extends { readonly key: string }>(...lists: (readonly T[])[]): T {
    const options = lists.find(({ length }) => length > 0);
    if (!options) throw new Error("There is nothing to choose from");
    const roll = this.below(2 ** 30);
    return options.reduce((best, one) => (hash(one.key, roll) < hash(best.key, roll) ? one : best));
  }

  /** `false` rules an option out. The roll is the same whichever are ruled out, unless it falls on one of them. */
  weighted<Name extends string>(weights: Record<Name, number | false>): Name {
    const roll = this.below(2 ** 30);
    const open = (Object.entries(weights) as [Name, number | false][]).filter(([, weight]) => weight);
    const rank = ([name, weight]: (typeof open)[number]) =>
      -Math.log((hash(name, roll) + 1) / 2 ** 32) / Number(weight);
    return open.reduce((best, one) => (this.edit !== "plain" && rank(one) < rank(best) ? one : best))[0];
  }
}
