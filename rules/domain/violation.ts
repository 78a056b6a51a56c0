import type TS from "typescript";
import type { Library } from "../libraries/library.js";
import type { Unit } from "../syntax/variables.js";
import type { KeylessValue } from "../types/bare-values.js";
import type { WrittenCall } from "../types/calls/library-calls.js";
import type { PartKey, TypedKey } from "../types/keys/comparison.js";
import type { PathNode } from "./path-graph.js";
import type { Contents, Part } from "./values.js";

/** What can go wrong when an operation runs, by kind. */
export interface ViolationDetails {
  /** A bare value that no key can find again. */
  keylessValue: { readonly value: KeylessValue };
  /** A call without its key. `contents` is what the subject may hold. */
  keyLeftOut: { readonly call: WrittenCall; readonly contents: readonly Contents[] };
  /** Two parts that one key can find. */
  duplicate: { readonly first: Part; readonly second: Part; readonly library: Library };
  ambiguous: { readonly key: PartKey; readonly parts: readonly Part[] };
  /** A write after which the type still lists what it replaced. */
  staleType: { readonly replaced: TS.Type; readonly written: TS.Type };
  /** A part that a key or a required type asks for, and that a path lacks. */
  absent: { readonly wanted: readonly TypedKey[]; readonly contents: Contents; readonly library: Library };
  noSuchElement: { readonly wanted: TypedKey; readonly elements: readonly TS.Type[] };
}

export type ViolationDetail = {
  [Kind in keyof ViolationDetails]: { readonly kind: Kind } & ViolationDetails[Kind];
}[keyof ViolationDetails];

/** An operation that goes wrong on some paths, as one function on the call stack sees it. */
export interface Violation {
  readonly detail: ViolationDetail;
  /** The argument that is wrong, wherever it is written. */
  readonly node: TS.Node | undefined;
  /** The library call that fails, as it is written. */
  readonly call: WrittenCall | undefined;
  /** Whether it rests on a part that only a test suggests. It is then reported only if it is certain. */
  readonly isSpeculative: boolean;
  /** The instruction of this function that leads to it. */
  readonly at: TS.Node | undefined;
  /** The callee in which it happens, unless that instruction is the operation itself. */
  readonly inside: Nested | undefined;
  /** Where in the path graph it happens. */
  readonly pathNodes: PathNode[];
}

interface Nested {
  /** A step or a source model has none. */
  readonly unit: Unit | undefined;
  readonly passedAt: TS.Node | undefined;
  /** The same violation, as the callee sees it. */
  readonly violation: Violation;
}

/** The callees between a function and the operation that fails, outermost first. */
export function calleesOf(violation: Violation): Nested[] {
  const callees: Nested[] = [];
  for (let callee = violation.inside; callee; callee = callee.violation.inside) callees.push(callee);
  return callees;
}

/** Whether two violations are the same fault of the same code. */
export function isSameViolation(one: Violation, other: Violation): boolean {
  return one.detail.kind === other.detail.kind && one.node === other.node && one.call?.node === other.call?.node;
}
