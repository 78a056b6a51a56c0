import type { AnyKey, AnyProduct } from "eslint-plugin-product-types/core";
import type { Loss } from "../program.js";
import { declaredClasses, noteType } from "./causes.js";
import { type Part, productOf } from "./parts.js";
import { current } from "./path.js";
import { $stack, underThisSite } from "./stack.js";
import { derive, escape } from "./usage.js";

type Parts = readonly Part[];
type Step = (p: AnyProduct) => unknown;

function undecided(outcome: unknown): unknown {
  const { path } = current;
  path.hasUndecidedGuard = true;
  return path.setup.forcesGuards ? path.choose(2) === 1 : outcome;
}

/** What the marked copy of a program calls. `generate/mark.ts` says what each mark means. */
export const $ = {
  /** A helper that catches a fault has dealt with it, and its caller goes on. For the helper itself the fault stands. */
  recovered(owner: string): void {
    if (owner !== current.path.setup.entry) current.path.excuse();
  },

  /** A closure is such a helper too. It cannot be run on its own to show whose fault it is, so it may be reported. */
  recoveredInClosure(owner: string): void {
    const { path } = current;
    const fault = path.caught;
    path.excuse();
    if (fault && owner === path.setup.entry) path.noteThrow(fault.code, fault.frame);
  },

  expected: (): void => current.path.excuse(),

  expectedAbsence<T>(value: T): T {
    const { facts } = current.path;
    if (facts.at(-1)?.fact === "lenient call misses its part") facts.pop();
    return value;
  },

  stage: (before: AnyKey[], after: AnyKey[], stage: (p: AnyProduct) => AnyProduct | Promise<AnyProduct>) =>
    underThisSite((p: AnyProduct) => {
      const result = stage($.typed(before, p));
      if (!(result instanceof Promise)) return $.typed(after, result);
      return result.then($stack.bind((value) => $.typed(after, value as AnyProduct)));
    }),

  probed(required: Parts, run: Step): Step {
    const { callbacks, unlisted } = current.path;
    callbacks.set(String(run), () => {
      $.unlisted(...([...unlisted] as AnyKey[]));
      return run($.given(required));
    });
    return run;
  },

  handed: (record: Record<string, Step>) =>
    Object.fromEntries(Object.entries(record).map(([name, step]) => [name, underThisSite(step)])),

  typed(keys: AnyKey[], p: AnyProduct): AnyProduct {
    if (!current.path.fault) noteType(current.path, p, keys);
    return p;
  },

  unlisted(...keys: AnyKey[]): void {
    for (const key of keys) current.path.unlisted.add(key);
  },

  declared(key: AnyKey, value: object): object {
    declaredClasses.set(value, key);
    current.path.named.add(key);
    return value;
  },

  lost<T>(loss: Loss, container: T): T {
    const { frame, losses, fault } = current.path;
    if (frame && !fault) losses.set(frame.site, loss);
    return container;
  },

  /** A container that is dropped on purpose counts as used. */
  kept<T>(container: T): T {
    escape(container);
    return container;
  },

  undecided,

  took<T>(branch: string, condition: T): T {
    current.path.mark(branch, String(Boolean(condition)));
    return condition;
  },

  chose(cases: string, otherwise: string, value: number): number {
    current.path.mark(value < 2 ? cases : otherwise, String(value));
    return value;
  },

  found(keys: AnyKey[], isTrue: unknown): unknown {
    const { path } = current;
    for (const key of isTrue && !path.fault ? keys : []) {
      path.unseen.delete(key);
      path.named.add(key);
    }
    // Behind a write that left the type stale, the guard would go the other way once that is put right.
    return path.hasStaleType ? undecided(isTrue) : isTrue;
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
    const p = productOf(new Map([...required, ...chosen]));
    derive(p, [], [], () => false);
    return p;
  },
};
