import type { Kind } from "../kinds.js";
import type { Loss, Standing } from "../program.js";
import { fresh, type Scope } from "./scope.js";

function keysOf(kinds: readonly Kind[]): string {
  return `[${kinds.map(({ identity }) => identity).join(", ")}]`;
}

/** A call, so that a fault or a branch below it can be told from the same one below another call. */
export function site(scope: Scope, expression: string): string {
  return `«$.leave($.enter("${fresh(scope, "s")}"), »${expression}«)»`;
}

/** The same for a function that someone else calls. */
export function stageSite(scope: Scope, stage: string, before: readonly Kind[], after: readonly Kind[]): string {
  return `«$.via("${fresh(scope, "s")}", ${keysOf(before)}, ${keysOf(after)}, »${stage}«)»`;
}

/** A product whose type lists these parts. */
export function typed(expression: string, listed: readonly Kind[]): string {
  return listed.length > 0 ? `«$.typed(${keysOf(listed)}, »${expression}«)»` : expression;
}

/** A product that is assigned or dropped, and that something ought to read. */
export function made(scope: Scope, expression: string, loss: Loss = "incidental"): string {
  return `«$.made("${fresh(scope, "m")}", "${loss}", »${expression}«)»`;
}

interface Nature {
  /** Whether it tests a product or a flag, which in a helper or a callback comes from the caller. */
  readonly asksCaller?: boolean;
  readonly isArguable?: boolean;
}

export function newBranch(scope: Scope, { asksCaller, isArguable }: Nature = {}): string {
  const { draft, routine } = scope;
  const id = fresh(scope, "b");
  const own: Standing = isArguable || (asksCaller && scope.isInCallback) ? "arguable" : "assumption";
  // To assume a later branch may be to assume, unsaid, an earlier one that depends on the call.
  const called = asksCaller ? "none" : routine.hasAskedCaller ? "arguable" : own;
  draft.branches.set(id, { owner: routine.entry, own, called });
  if (asksCaller) routine.hasAskedCaller = true;
  return id;
}

export function branch(scope: Scope, condition: string, nature?: Nature): string {
  return `«$.took("${newBranch(scope, nature)}", »${condition}«)»`;
}

/** A statement at a point that only some paths reach. */
export function reached(scope: Scope, nature: Nature = { isArguable: true }): string {
  return `«$.took("${newBranch(scope, nature)}", true);»`;
}

/** A guard that, where it is true, has shown these parts to be there. */
export function found(guard: string, keys: readonly Kind[]): string {
  return `«$.found(${keysOf(keys)}, »${guard}«)»`;
}
