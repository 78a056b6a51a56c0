import { type AnyKey, type AnyProduct, merge, part, product } from "eslint-plugin-product-types/core";
import type { Loss } from "../program.js";
import { declaredClasses, noteType } from "./causes.js";
import { current } from "./path.js";

type Parts = readonly (readonly [AnyKey, unknown])[];

function productOf(parts: Parts): AnyProduct {
  return parts.reduce<AnyProduct>((p, [key, value]) => merge(p, part(key, value)), product());
}

/** What the marked copy of a program calls. `generate/mark.ts` says what each mark means. */
export const $ = {
  enter: (site: string): number => current.path.calls.push(site) - 1,

  leave<T>(depth: number, value: T): T {
    current.path.calls.length = depth;
    return value;
  },

  trying: (): [number, boolean] => [current.path.calls.length, current.path.fault !== undefined],

  /** A helper that catches a `ProductError` has dealt with it, and its caller goes on. */
  caught([depth, hadFailed]: [number, boolean]): void {
    current.path.calls.length = depth;
    if (depth > 0 && !hadFailed) current.path.fault = undefined;
  },

  via: (site: string, before: AnyKey[], after: AnyKey[], stage: (p: AnyProduct) => AnyProduct) => (p: AnyProduct) =>
    $.typed(after, $.leave($.enter(site), stage($.typed(before, p)))),

  typed(keys: AnyKey[], p: AnyProduct): AnyProduct {
    if (!current.path.fault) noteType(current.path, p, keys);
    return p;
  },

  declared(key: AnyKey, value: object): object {
    declaredClasses.set(value, key);
    current.path.named.add(key);
    return value;
  },

  /** A copy, since an operation may return its argument, and a read of the one must not count for the other. */
  made(id: string, loss: Loss, p: AnyProduct): AnyProduct {
    const copy = productOf([...p]);
    current.path.build(copy, [p]);
    current.path.made.set(copy, { id, loss, isRead: false, sources: current.path.idsIn(p) });
    return copy;
  },

  /** A product that is dropped on purpose counts as used. */
  kept<T>(p: T): T {
    current.path.read(p);
    return p;
  },

  took<T>(branch: string, condition: T): T {
    current.path.mark(branch, String(Boolean(condition)));
    return condition;
  },

  chose(cases: string, otherwise: string, value: number): number {
    current.path.mark(value < 2 ? cases : otherwise, String(value));
    return value;
  },

  found<T>(keys: AnyKey[], isTrue: T): T {
    const { path } = current;
    for (const key of isTrue && !path.fault ? keys : []) {
      path.unseen.delete(key);
      path.named.add(key);
    }
    return isTrue;
  },

  begin<T>(loop: string, list?: T): T | undefined {
    current.path.rounds.set(loop, 0);
    return list;
  },

  round(loop: string): void {
    const round = (current.path.rounds.get(loop) ?? 0) + 1;
    current.path.rounds.set(loop, round);
    if (round <= 2) current.path.mark(loop, `round ${String(round)}`);
  },

  isSecondRound: (loop: string): boolean => current.path.rounds.get(loop) === 2,

  mayGoOn: (loop: string): boolean => (current.path.rounds.get(loop) ?? 0) < current.path.mostRounds,

  mayFinish: (loop: string): boolean => (current.path.rounds.get(loop) ?? 0) <= current.path.mostRounds,

  /** The argument of a helper that is run on its own. */
  given(required: Parts, ...extras: Parts[]): AnyProduct {
    const chosen = extras.filter(() => current.path.choose(2) === 1).flat();
    current.path.hasExtras = chosen.length > 0;
    for (const [key] of chosen) current.path.unseen.add(key);
    for (const [key] of required) current.path.named.add(key);
    return productOf([...required, ...chosen]);
  },
};
