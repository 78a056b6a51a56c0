// Calls that are not followed. The default for every callee and every construct is `callOpaque`.

import { holdsContainersByType, involvesContainers } from "../domain/containment.js";
import { distinctParts } from "../domain/contents.js";
import { Effects } from "../domain/effects.js";
import { havoc, markEscaped, mutableObjects } from "../domain/escape.js";
import { gives, type Outcome, type Path, throws } from "../domain/path.js";
import { type AbstractObject, type CallArguments, type Closure, type Value, valuesOf } from "../domain/values.js";
import type { Activation } from "./activation.js";
import { mayWrite } from "./summaries.js";

/** The normal outcome and, if something would handle it, an exception. */
export function withPossibleThrow(frame: Activation, path: Path, value: Value): Outcome[] {
  return frame.handlesThrows ? [gives(path.fork("call"), value), throws(path.fork("call"))] : [gives(path, value)];
}

/** Opaque code may read and change all that it can reach, call any function that it can reach, and throw. */
export function callOpaque(frame: Activation, path: Path, call: CallArguments, result = frame.unknown()): Outcome[] {
  const values = valuesOf(call);
  // It may return an argument or one of its elements, with parts that the argument's type left out.
  const candidates = values.flatMap((value) => [
    value,
    ...(path.elementsOf(value)?.known.map((one) => one.value) ?? []),
  ]);
  const parts = candidates.flatMap((value) => path.partsOf(value) ?? []);
  if (parts.length > 0) result.possibleParts = distinctParts(parts);
  for (const value of values) markEscaped(path, value);
  frame.effects.hasSideEffects = frame.effects.mayWrite = true;
  havoc(frame.project, path);
  return withPossibleThrow(frame, path, result);
}

/** A call of a function with source that has nothing to do with containers. Its summary is consulted only on demand. */
export function skipCall(
  frame: Activation,
  path: Path,
  closure: Closure,
  call: CallArguments,
  result = frame.unknown(),
): Outcome[] {
  const effects = new Effects();
  effects.skip(closure.unit);
  frame.effects.include(effects);
  for (const value of [closure, ...valuesOf(call)]) markEscaped(path, value);
  havocAfter(frame, path, effects);
  result.provenance = { kind: "call", unit: closure.unit, receiver: call.receiver, args: call.args };
  return withPossibleThrow(frame, path, result);
}

/** Forgets what code with these effects may have changed. */
export function havocAfter({ project, summaries }: Activation, path: Path, effects: Effects): void {
  const objects = effects.mayWrite || effects.skipped ? mutableObjects(project, path) : [];
  // Objects that were only read, and lead to no container, are not worth running the skipped functions for.
  const isWorthKeeping = (object: AbstractObject): boolean =>
    path.stateOf(object).isMutated ||
    involvesContainers(project, path, object) ||
    holdsContainersByType(project, object);
  if (!objects.some(isWorthKeeping) || mayWrite(summaries, effects)) havoc(project, path, objects);
}
