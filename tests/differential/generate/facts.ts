import { isKindOf, type Kind } from "../kinds.js";

/** A rough idea of a product, which only steers the generator. What a program does is found by running it. */
export interface Facts {
  /** The keys that it holds on some path, and on every path. */
  readonly may: readonly Kind[];
  readonly must: readonly Kind[];
  /** Parts that its type is sure to list. */
  readonly listed: readonly Kind[];
  /** The key that the latest guard found missing. */
  readonly missing?: Kind;
  /** Whether a guard makes this code unreachable. */
  readonly isDead?: boolean;
}

export const EMPTY: Facts = { may: [], must: [], listed: [] };

export function union(...lists: (readonly Kind[])[]): Kind[] {
  return [...new Set(lists.flat())];
}

export function withPart(facts: Facts, held: Kind, listed?: Kind): Facts {
  return {
    may: union(facts.may, [held]),
    must: union(facts.must, [held]),
    listed: union(facts.listed, listed ? [listed] : []),
    isDead: facts.isDead,
  };
}

export function withoutPart(facts: Facts, key: Kind): Facts {
  const others = (kinds: readonly Kind[]) => kinds.filter((kind) => !isKindOf(kind, key));
  return { ...facts, may: others(facts.may), must: others(facts.must), missing: key };
}

/** Where paths meet. The compiler counts the ones that a guard rules out. */
export function join(first: Facts, ...others: readonly Facts[]): Facts {
  const all = [first, ...others];
  const live = all.filter(({ isDead }) => !isDead);
  const may = union(...live.map((facts) => facts.may));
  return {
    may,
    must: may.filter((kind) => live.every(({ must }) => must.includes(kind))),
    listed: first.listed.filter((kind) => all.every(({ listed }) => listed.includes(kind))),
    isDead: live.length === 0,
  };
}

/** What the type of a result must still be. */
export interface Need {
  readonly keep: readonly Kind[];
  /** Whether it must be the `P` of a generic helper. */
  readonly isGeneric: boolean;
}

export const FREE: Need = { keep: [], isGeneric: false };

export function typeOf({ keep, isGeneric }: Need): string {
  return isGeneric ? "P" : keep.map(({ part }) => `Has<${part}>`).join(" & ") || "AnyProduct";
}
