// The kinds of operation that a library can have. The analysis knows these, and no library's names.
// `models/operations/index.ts` has the model of each.

interface Traits {
  /** Whether it gives a new container, or array, and does nothing else. Dropping the result then loses an update. */
  readonly builds?: true;
  /** Whether its outcome depends on which parts the subject holds. */
  readonly needsContents?: true;
  /** Whether it stores one value under its key, in place of any that was there. */
  readonly writesKey?: true;
}

const KINDS = {
  empty: { builds: true },
  /** A container of one value under a key. */
  part: { builds: true },
  /** A container of the subject's parts and those of the items. */
  combine: { builds: true, needsContents: true },
  /** The subject, with each part of the item `set`. */
  override: { builds: true, needsContents: true },
  set: { builds: true, needsContents: true, writesKey: true },
  /** A `set` of a part that must be there. */
  replace: { builds: true, needsContents: true, writesKey: true },
  update: { builds: true, needsContents: true },
  remove: { builds: true, needsContents: true },
  pick: { builds: true, needsContents: true },
  /** Any other function that only makes a new container. */
  copy: { builds: true },
  /** Maps the matching elements of a plain array. */
  updateAll: { builds: true },
  fromRecord: { builds: true },
  toRecord: { needsContents: true },
  read: { needsContents: true },
  has: { needsContents: true },
  /** Hands a value to a computation. The innermost one for a key wins. */
  provide: { writesKey: true },
  /** Updates a value that a computation will be handed. */
  updateProvided: {},
  /** Runs the callback with the subject in force. */
  run: {},
  /** Merges recipes for parts (layers). Listing one twice adds nothing. */
  mergeRecipes: {},
  /** Starts the chain of calls that makes a named key. */
  makeKey: {},
  /** Passes the subject through each of the items. */
  pipe: {},
  /** The same, awaiting the subject and each result. */
  pipeAsync: {},
  /** Makes one function of the items. */
  flow: {},
  identity: {},
  /** Any other function with no side effect of its own. */
  pure: {},
} satisfies Record<string, Traits>;

export type OperationKind = keyof typeof KINDS;

export const OPERATION_KINDS: Readonly<Record<OperationKind, Traits>> = KINDS;

/** The kinds that have a trait. */
export function kindsWith(trait: keyof Traits): OperationKind[] {
  return (Object.keys(KINDS) as OperationKind[]).filter((kind) => OPERATION_KINDS[kind][trait]);
}
