import type TS from "typescript";
import type { WrittenCall } from "../types/library-calls.js";
import type { TypedKey, PartKey } from "../types/keys/comparison.js";
import type { ViolationDetails } from "../flow/failures.js";
import type { Contents } from "../flow/values.js";
import type { Library } from "../libraries/library.js";
import { addTo } from "../syntax/groups.js";
import type { Repairs } from "./read-later.js";

interface At {
  /** The smallest node that is wrong. */
  readonly node: TS.Node;
  /** The library call at fault, if it is in the linted file. */
  readonly call?: WrittenCall | undefined;
  /** The name of the user's function inside which it goes wrong, with the arguments given at `node`. */
  readonly helper?: string | undefined;
  /** The call that it belongs to, which gets the reports of only one kind. */
  readonly site?: TS.Node | undefined;
  /** Whether it takes more than one assumption, so that only `strict` reports it. */
  readonly isOnlyPossible?: boolean;
  readonly isOnSomePaths?: boolean;
}

/** A result that nothing takes. */
export interface Dropped {
  readonly node: TS.CallExpression;
  readonly name: string;
  readonly library: Library;
  /** The name of the container's type. */
  readonly container: string | undefined;
  /** Whether the callee also does something else. */
  readonly hasEffects: boolean;
}

interface Faults extends ViolationDetails {
  /** A written `Has<T>` that no key gives. */
  keylessType: { readonly type: TS.Type };
  /** A key that is added or provided twice in one chain, where the library keeps only one. */
  overridden: { readonly library: Library; readonly key: PartKey; readonly isFirstKept: boolean };
  repeatedRecipe: { readonly call: WrittenCall; readonly first: TS.Node | undefined };
  /** A lenient call that can never find its part. */
  neverPresent: { readonly wanted: TypedKey; readonly contents: Contents };
  /** Code that would take too long to follow. */
  unchecked: object;

  discarded: Dropped & Repairs;
  /** `variable` is what it is assigned to. */
  lostUpdate: Dropped & Repairs & { readonly variable: string };
  /** A container that is put in force for a callback that does nothing. */
  idleRun: { readonly call: WrittenCall };
  /**
   * A callback that returns its argument. `isPlain`, here and below, says that leaving the call out hides no error and
   * no attempt at a change. `isMutated` says that the old value was changed in place.
   */
  identity: { readonly call: WrittenCall; readonly isPlain: boolean; readonly isMutated: boolean };
  unchangedCopy: { readonly call: WrittenCall };
  writtenBack: { readonly call: WrittenCall; readonly isPlain: boolean; readonly isMutated: boolean };
  /** A write that `by` replaces or removes unread. `isRemovable` says that `by` does not need it. */
  deadWrite: {
    readonly name: string;
    readonly key: PartKey;
    readonly by: string;
    readonly byNode: TS.Node;
    readonly isReplaced: boolean;
    readonly isRemovable: boolean;
  };
}

export type FaultKind = keyof Faults;

/** Something wrong in a file. Rules put these into words. */
export type Fault<Kind extends FaultKind = FaultKind> = { [K in Kind]: { readonly kind: K } & At & Faults[K] }[Kind];

/** Where several faults apply to one call, only those of the first rank count: missing key, duplicate, absent, no-op. */
const RANKS: readonly (readonly FaultKind[])[] = [
  ["keylessValue", "keylessType", "keyLeftOut"],
  ["duplicate", "ambiguous", "staleType", "overridden", "repeatedRecipe"],
  ["absent", "neverPresent", "noSuchElement", "unchecked"],
  ["discarded", "idleRun"],
  ["identity", "unchangedCopy", "writtenBack"],
  ["lostUpdate"],
  ["deadWrite"],
];

const rankOf = ({ kind }: Fault): number => RANKS.findIndex((kinds) => kinds.includes(kind));

/** The faults of one call that are told. A certain one comes before any that is only possible, and a node gets one. */
export function foremost(faults: readonly Fault[]): readonly Fault[] {
  if (faults.length < 2) return faults;
  const order = (one: Fault, other: Fault): number =>
    Number(one.isOnlyPossible ?? false) - Number(other.isOnlyPossible ?? false) || rankOf(one) - rankOf(other);
  const sorted = faults.toSorted(order);
  const best = rankOf(sorted[0] as Fault);
  return sorted.filter(
    (fault, at) => rankOf(fault) <= best && sorted.findIndex(({ node }) => node === fault.node) === at,
  );
}

export function foremostOfEachCall(faults: readonly Fault[]): Fault[] {
  const bySite = new Map<TS.Node, Fault[]>();
  for (const fault of faults) addTo(bySite, fault.site ?? fault.node, fault);
  const byNode = new Map<TS.Node, Fault[]>();
  for (const fault of [...bySite.values()].flatMap(foremost)) addTo(byNode, fault.node, fault);
  return [...byNode.values()].flatMap(foremost);
}
