import type { Kind } from "../kinds.js";
import type { Loss, Standing } from "../program.js";
import { fresh, type Scope } from "./scope.js";
import { plainValue } from "./values.js";

function keysOf(kinds: readonly Kind[]): string {
  return `[${kinds.map(({ identity }) => identity).join(", ")}]`;
}

/** A function that someone else calls, with the parts that the types of its argument and its result list. */
export function stage(text: string, before: readonly Kind[], after: readonly Kind[]): string {
  return `«$.stage(${keysOf(before)}, ${keysOf(after)}, »${text}«)»`;
}

/** Parts as the copy that is run takes them, each with a value. */
export function pairsOf(kinds: readonly Kind[]): string {
  return `[${kinds.map((kind) => `[${kind.identity}, ${plainValue(kind)}]`).join(", ")}]`;
}

/** A callback that is also run by itself, with no more than its type lists, because the rules also check it that way. */
export function probed(text: string, listed: readonly Kind[]): string {
  return `«$.probed(${pairsOf(listed)}, »${text}«)»`;
}

/** A record of functions that is given a type here, so that what goes wrong in them can be reported here too. */
export function handed(record: string): string {
  return `«$.handed(»${record}«)»`;
}

/** A product whose type lists these parts. */
export function typed(expression: string, listed: readonly Kind[]): string {
  return listed.length > 0 ? `«$.typed(${keysOf(listed)}, »${expression}«)»` : expression;
}

const RETURNED_KEYS = "RETURNED_KEYS";

/** The value of an early `return`, which is written before the function's return type is chosen. */
export function returned(expression: string): string {
  return `«$.typed(${RETURNED_KEYS}, »${expression}«)»`;
}

/** The lines of a function, now that the parts of its return type are known. */
export function withReturnType(lines: readonly string[], listed: readonly Kind[]): string[] {
  return lines.map((line) => line.replaceAll(RETURNED_KEYS, keysOf(listed)));
}

/** An update that nothing is meant to read. */
export function lost(expression: string, loss: Loss): string {
  return `«$.lost("${loss}", »${expression}«)»`;
}

/** A result that the code drops on purpose. */
export function kept(expression: string): string {
  return `«$.kept(»${expression}«)»`;
}

/** The first statement of an entry. It names the keys that the program asks for where a type lists a look-alike. */
export function unlisted({ draft }: Scope): string {
  return draft.unlisted.size > 0 ? `«$.unlisted(...${keysOf([...draft.unlisted])});»` : "";
}

/** The first statement of a `catch` block that takes any error. */
export function recovered({ routine, isInClosure }: Scope): string {
  return `«$.${isInClosure ? "recoveredInClosure" : "recovered"}("${routine.entry}");»`;
}

/** A statement in a `catch` block, at the point where the code has shown that it expects the throw. */
export const EXPECTED = "«$.expected();»";

/** A lenient read whose point is that the part is not there. */
export function expectedAbsence(expression: string): string {
  return `«$.expectedAbsence(»${expression}«)»`;
}

/** A guard that the rules need not see through, so that they may check either side. */
export function undecided(guard: string): string {
  return `«$.undecided(»${guard}«)»`;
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
  // A nested function is checked for any argument, and not only for those that this program gives it.
  const test = nature?.asksCaller && scope.isInCallback ? undecided(condition) : condition;
  return `«$.took("${newBranch(scope, nature)}", »${test}«)»`;
}

/** A statement at a point that only some paths reach. */
export function reached(scope: Scope, nature: Nature = { isArguable: true }): string {
  return `«$.took("${newBranch(scope, nature)}", true);»`;
}

/** A guard that, where it is true, has shown these parts to be there. */
export function found(guard: string, keys: readonly Kind[]): string {
  return `«$.found(${keysOf(keys)}, »${guard}«)»`;
}
