// When a built-in is run as its source model, and with which arguments.

import { holdsContainersByType, involvesContainers } from "../../domain/containment.js";
import { typeOf } from "../../domain/contents-by-type.js";
import { isFullyKnown } from "../../domain/elements.js";
import { closureOf } from "../../domain/functions.js";
import { gives, type Outcome, type Path } from "../../domain/path.js";
import {
  type Argument,
  asArgument,
  type CallArguments,
  type Closure,
  literal,
  UNDEFINED,
  unknown,
  type Value,
  valuesOf,
} from "../../domain/values.js";
import type { BuiltIn } from "../../libraries/built-ins.js";
import { parseFunctions } from "../../syntax/functions.js";
import { parameterCountOf } from "../../types/functions.js";
import { isNullish, unionMembers } from "../../types/predicates.js";
import type { Activation } from "../activation.js";
import { learnTest } from "../conditions.js";
import { learnTuple } from "../iteration.js";
import { hasIndexes } from "../lists.js";
import { SOURCE_MODELS } from "./source-models.js";

export type SourceModelName = keyof typeof SOURCE_MODELS;

let parsedModels: ReadonlyMap<string, Closure> | undefined;

/** A source model as a value that the interpreter can call. */
export function sourceModel(name: SourceModelName): Closure {
  // A bundler may rename a function, and then does so in its source too.
  parsedModels ??= new Map(
    parseFunctions([...new Set(Object.values(SOURCE_MODELS))].join("\n")).map(([own, fn]) => [own, closureOf(fn)]),
  );
  return parsedModels.get(SOURCE_MODELS[name].name) as Closure;
}

/** The arguments for a built-in's source model, or `undefined` where that does not apply or can find nothing. */
export function sourceModelArguments(
  frame: Activation,
  path: Path,
  { source, callsBack }: BuiltIn,
  call: CallArguments,
): CallArguments | undefined {
  const { receiver, args } = call;
  const isStatic = source === "from" || source === "resolve" || source === "all";
  const subject = (isStatic ? args[0] : receiver)?.value;
  const callbacks = isStatic ? args.slice(1) : args;
  // The models leave out `thisArg`, and array-likes.
  const arity = source === "reduce" || source === "reduceRight" || source === "then" ? 2 : 1;
  if (!subject || callbacks.length > arity || args.some(({ isSpread }) => isSpread)) return undefined;
  if (source !== "resolve" && (subject.kind !== "object" || subject.form === "record")) return undefined;

  if (!isWorthRunning(frame, path, subject, call, callsBack)) return undefined;
  for (const { value } of callsBack && !isStatic ? [] : callbacks) assumeDefined(frame, path, value);
  return callsBack
    ? { receiver, args: [asArgument(firstIndex(frame, path, subject, callbacks[0], arity)), ...args] }
    : call;
}

/**
 * A known list or promise is always run. As an opaque call it would have side effects, which would hide a lost update.
 */
function isWorthRunning(
  { project }: Activation,
  path: Path,
  subject: Value,
  call: CallArguments,
  isOverList = false,
): boolean {
  if (valuesOf(call).some((value) => involvesContainers(project, path, value))) return true;
  if (subject.kind !== "object") return false;
  if (!isOverList) return subject.form === "promise" || subject.form === "list";
  return isFullyKnown(path.elementsOf(subject)) || holdsContainersByType(project, subject);
}

/** Counting the rounds takes several passes, so it is done only where the list is known or the callback may look. */
function firstIndex(
  frame: Activation,
  path: Path,
  list: Value,
  callback: Argument | undefined,
  indexAt: number,
): Value {
  const takesIndex = callback?.value.kind === "closure" && parameterCountOf(callback.value.unit) > indexAt;
  const isCounted = isFullyKnown(path.elementsOf(list) ?? learnTuple(frame, path, list)) || takesIndex;
  // The second argument of a set's or a map's callback is no index.
  return isCounted && hasIndexes(frame.project, list) ? literal(0) : unknown(undefined);
}

/** A model tests whether an optional callback was given, which its type may settle. */
function assumeDefined({ project }: Activation, path: Path, callback: Value): void {
  if (callback.kind !== "object" || callback.form !== "unknown") return;
  const type = typeOf(project, callback);
  if (!type || !unionMembers(type).some(isNullish)) learnTest(path, callback, "truthy", true);
}

/** `assumeElements(list, tested)`: what `every` has shown of each element holds for the whole list. */
export function assumeElementsTested(path: Path, [list, tested]: readonly Argument[]): Outcome[] {
  const [old, shown] = [path.elementsOf(list?.value), path.elementsOf(tested?.value)];
  const tellsMore = shown && (!old || (!isFullyKnown(old) && !isFullyKnown(shown)));
  if (tellsMore && list?.value.kind === "object") path.update(list.value, { elements: shown });
  return [gives(path, UNDEFINED)];
}
