// A check finds one kind of fault, or a few that share their proof, in what the interpreter has recorded:
//
//     update(p, User, rename);
//
// The interpreter records a call site whose result is a new product. `no-ops/lost-updates.ts` asks the def-use chains
// which instruction reads that result, finds none, and gives a `discarded` fault. A rule puts the fault into words.
//
// Each check declares its faults by adding them to `Faults`, and has one line in `driver/checks.ts`.

import type TS from "typescript";
import type { ViolationDetails } from "../domain/violation.js";
import type { LibraryFunction } from "../types/calls/declared-operations.js";
import type { WrittenCall } from "../types/calls/library-calls.js";
import type { Flow } from "./flow.js";

export interface Check {
  /** The kinds of fault that it gives, each with its rank. */
  readonly ranks: Partial<Record<FaultKind, Rank>>;
  /** Whether its faults throw at run time. One that the code expects to throw is then left out. */
  readonly reportsThrows?: true;
  /** Whether a call of this function may lead to such a fault. A function that leads to no needed call is not run. */
  needs(called: LibraryFunction): boolean;
  find(flow: Flow): readonly Fault[];
}

/** Where several faults apply to one call, only those of the first rank are reported. */
export const RANKS = ["missingKey", "duplicate", "absent", "discarded", "unchanged", "lost", "deadWrite"] as const;
export type Rank = (typeof RANKS)[number];

/** What each kind of fault has to tell, beyond its place. */
export interface Faults extends ViolationDetails {
  /** Code for which the budget ran out. */
  unchecked: object;
}

export type FaultKind = keyof Faults;

/** Something that is wrong in a file. */
export type Fault<Kind extends FaultKind = FaultKind> = { [K in Kind]: { readonly kind: K } & Place & Faults[K] }[Kind];

interface Place {
  /** The smallest node that is wrong. */
  readonly node: TS.Node;
  /** The library call at fault, if it is in the linted file. */
  readonly call?: WrittenCall | undefined;
  /** The name of the user's function inside which the arguments at `node` go wrong. */
  readonly helper?: string | undefined;
  /** Whether `node` is or holds a function, and the product at fault is the one that its type says it will be given. */
  readonly isOfParameter?: boolean;
  /** The call that the fault belongs to, for ranking. */
  readonly site?: TS.Node | undefined;
  /** Whether it takes more than one assumption, so that only `strict` reports it. */
  readonly isOnlyPossible?: boolean;
  /** Whether some path gets here without the fault, as the message then says. Such a fault may still be certain. */
  readonly isOnSomePaths?: boolean;
}
