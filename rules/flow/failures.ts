import type TS from "typescript";
import type { KeylessValue } from "../types/bare-values.js";
import type { WrittenCall } from "../types/library-calls.js";
import type { TypedKey, PartKey } from "../types/keys/comparison.js";
import type { Library } from "../libraries/library.js";
import type { Body } from "../syntax/scopes.js";
import type { PathNode } from "./trail.js";
import type { Contents, Part } from "./values.js";

/** What goes wrong when an operation runs on some path. */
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
  /** A part that is asked for, by a key or by a required type, and that a path lacks. */
  absent: { readonly wanted: readonly TypedKey[]; readonly contents: Contents; readonly library: Library };
  noSuchElement: { readonly wanted: TypedKey; readonly elements: readonly TS.Type[] };
}

export type ViolationDetail = {
  [Kind in keyof ViolationDetails]: { readonly kind: Kind } & ViolationDetails[Kind];
}[keyof ViolationDetails];

/** A failure, seen from one function. */
export interface Violation {
  readonly detail: ViolationDetail;
  /** The argument that is wrong, wherever that is written. */
  readonly node: TS.Node | undefined;
  /** The library call that fails, as it is written, and its subject. */
  readonly call: WrittenCall | undefined;
  /** Whether it rests on a part that only a test suggests, so that it counts only if it is certain. */
  readonly isGuess: boolean;
  /** The instruction of this function that leads to it. */
  readonly at: TS.Node | undefined;
  /** The call inside which it happens, if it is not that instruction's own. */
  readonly inside:
    | { readonly body: Body | undefined; readonly mention: TS.Node | undefined; readonly violation: Violation }
    | undefined;
  readonly pathNodes: PathNode[];
}
