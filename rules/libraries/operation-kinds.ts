// The kinds of operation that a library can have. The analysis works on these, never on a library's function names.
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
  /** Provides a value to a computation, as Effect's `provideService` does. The innermost value for a key wins. */
  provide: { writesKey: true },
  /** Updates a value that will be provided to a computation, as Effect's `updateService` does. */
  updateProvided: {},
  /** Makes the subject the active context while the callback runs, as OpenTelemetry's `context.with` does. */
  run: {},
  /** Merges recipes, which are values that build parts, such as Effect's layers. A repeated one adds nothing. */
  mergeRecipes: {},
  /** Starts the chain of calls that makes a named key. */
  makeKey: {},
  /** Passes the subject through each of the items. */
  pipe: {},
  /** A `pipe` that awaits the subject and each result. */
  pipeAsync: {},
  /** Composes the items into one function. */
  flow: {},
  identity: {},
  /** Any other function with no side effect of its own. */
  pure: {},
} satisfies Record<string, Traits>;

export type OperationKind = keyof typeof KINDS;

export const OPERATION_KINDS: Readonly<Record<OperationKind, Traits>> = KINDS;
