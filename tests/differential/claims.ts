import { type Cause, CAUSES, type Fact } from "./evidence.js";
import type { Code } from "./run/path.js";

/** What a report says about its place, in terms that runs can confirm or refute. */
export interface Claim {
  readonly rule: string;
  readonly kind: "throw" | "no-op" | "lost update";
  /** Any one of these confirms it. */
  readonly confirmedBy: readonly Fact[];
  /** A claim about every run falls with any one of these. */
  readonly refutedBy?: readonly Fact[];
  /** Whether the report must be on the call itself, and not on an operand. */
  readonly isOnCall?: boolean;
}

function throwing(rule: string, codes: readonly Code[], ...causes: Cause[]): Claim {
  return { rule, kind: "throw", confirmedBy: [...codes.map((code) => `throws ${code}` as const), ...causes] };
}

function noOp(confirmed: Fact, ...refutedBy: Fact[]): Claim {
  return { rule: "no-noop-update", kind: "no-op", confirmedBy: [confirmed], refutedBy };
}

const duplicate = throwing("no-duplicate-part", ["DUPLICATE_PART"], "two parts typed as one base class");
const absent = throwing("no-absent-part", ["ABSENT_PART"], "part that the type does not list");
const required = throwing(
  "no-absent-part",
  ["ABSENT_PART"],
  "part that the type does not list",
  "type that lists a part which no key finds",
);
const missingKey = throwing("require-part-key", ["MISSING_KEY"]);
const neverFound = { ...noOp("lenient call misses its part", "lenient call finds its part"), rule: "no-absent-part" };
const identity = noOp("callback gives its argument", "callback gives an equal copy", "callback gives another value");
const writtenBack = noOp("stores the same value", "stores another value");
const lost: Claim = { ...noOp("result is unused", "result is used"), kind: "lost update", isOnCall: true };
/** The result of the last round may be used. */
const lostInLoop: Claim = {
  ...lost,
  confirmedBy: ["result is unused and made again from the same start"],
  refutedBy: [],
};

/** By message id, the claims of which one must hold. A report with any other id counts as false. */
export const CLAIMS: Readonly<Partial<Record<string, readonly Claim[]>>> = {
  duplicate: [duplicate],
  duplicateKey: [duplicate],
  baseAndSubclass: [throwing("no-duplicate-part", [], "base class beside its subclass")],
  ambiguous: [throwing("no-duplicate-part", ["AMBIGUOUS_PART"], "type that lists a part which no key finds")],
  staleType: [throwing("no-duplicate-part", [], "write that leaves a stale type")],
  absent: [absent],
  lookAlike: [absent],
  notListed: [required],
  required: [required],
  requiredLookAlike: [required],
  neverPresent: [neverFound],
  noSuchElement: [neverFound],
  keylessValue: [missingKey],
  keyAsValue: [missingKey],
  keyLeftOut: [missingKey],
  identity: [identity],
  mutated: [identity, writtenBack],
  unchangedCopy: [noOp("callback gives an equal copy", "callback gives another value")],
  writtenBack: [writtenBack],
  deadWrite: [{ ...noOp("write is undone and never read"), isOnCall: true }],
  discarded: [lost, lostInLoop],
  lostUpdate: [lost, lostInLoop],
  overwrittenInLoop: [lostInLoop],
};

export function isCause(fact: Fact): fact is Cause {
  return (CAUSES as readonly Fact[]).includes(fact);
}
