import type TS from "typescript";
import type { KeylessValue } from "../checker/bare-values.js";
import type { Call } from "../checker/calls.js";
import type { KeyUse, PartKey } from "../checker/keys.js";
import type { Library } from "../libraries/library.js";
import type { Body } from "../syntax/outline.js";
import type { Trail } from "./trail.js";
import type { Contents, Part } from "./values.js";

/** What goes wrong when an operation runs on some path. */
export interface Failures {
  /** A bare value that no key can find again. */
  keylessValue: { readonly value: KeylessValue };
  /** A call without its key. `contents` is what the subject may hold. */
  keyLeftOut: { readonly call: Call; readonly contents: readonly Contents[] };
  /** Two parts that one key can find. */
  duplicate: { readonly first: Part; readonly second: Part; readonly library: Library };
  ambiguous: { readonly key: PartKey; readonly parts: readonly Part[] };
  /** A write after which the type still lists what it replaced. */
  staleType: { readonly replaced: TS.Type; readonly written: TS.Type };
  /** A part that is asked for, by a key or by a required type, and that a path lacks. */
  absent: { readonly wanted: readonly KeyUse[]; readonly contents: Contents; readonly library: Library };
  noSuchElement: { readonly wanted: KeyUse; readonly elements: readonly TS.Type[] };
}

export type Failure = { [Kind in keyof Failures]: { readonly kind: Kind } & Failures[Kind] }[keyof Failures];

/** A failure, seen from one function. */
export interface Hit {
  readonly failure: Failure;
  /** The argument that is wrong, wherever that is written. */
  readonly node: TS.Node | undefined;
  /** The library call that fails, as it is written, and its subject. */
  readonly call: Call | undefined;
  /** Whether it rests on a part that only a test suggests, so that it counts only if it is certain. */
  readonly isGuess: boolean;
  /** The instruction of this function that leads to it. */
  readonly at: TS.Node | undefined;
  /** The call inside which it happens, if it is not that instruction's own. */
  readonly inside:
    { readonly body: Body | undefined; readonly mention: TS.Node | undefined; readonly hit: Hit } | undefined;
  readonly trails: Trail[];
}
