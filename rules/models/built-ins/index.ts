import { valuesInObject } from "../../domain/containment.js";
import { typeOf } from "../../domain/contents-by-type.js";
import { distinctParts } from "../../domain/contents.js";
import { Effects } from "../../domain/effects.js";
import { havoc, havocCollections, havocState, markEscaped } from "../../domain/escape.js";
import { isFunctionValue } from "../../domain/functions.js";
import { gives, type Outcome, type Path } from "../../domain/path.js";
import { type Argument, type CallArguments, type Value, valuesOf } from "../../domain/values.js";
import type { ArrayModel, BuiltIn, ObjectModel } from "../../libraries/built-ins.js";
import { isSynthetic } from "../../syntax/tree.js";
import { calleeAt } from "../../types/calls/callees.js";
import { isUnknown } from "../../types/predicates.js";
import type { Activation } from "../activation.js";
import { callOpaque, havocAfter, withPossibleThrow } from "../opaque.js";
import { mayRunCode } from "../protocols.js";
import { ARRAY_MODELS } from "./arrays.js";
import { OBJECT_MODELS } from "./objects.js";

/** A call of a built-in that is not run as a source model: by its model if that applies, and else by its row. */
export function callBuiltIn(frame: Activation, path: Path, builtIn: BuiltIn, call: CallArguments): Outcome[] {
  const callbacks = builtIn.callsBack ? effectsOfCallbacks(frame, call.args) : new Effects();
  const callsBackLater = builtIn.source !== undefined && !builtIn.callsBack;
  if (!callbacks || callsBackLater || mayCallOperands(frame, path, builtIn, call)) return callOpaque(frame, path, call);
  frame.effects.include(callbacks);
  frame.effects.hasSideEffects ||= builtIn.hasSideEffects ?? false;
  if (builtIn.callsBack && call.args.length > 0) {
    for (const value of callbacks.skipped ? valuesOf(call) : []) markEscaped(path, value);
    havocAfter(frame, path, callbacks);
  }
  const result = runModel(frame, path, builtIn, call);
  if (!result) return withPossibleThrow(frame, path, applyRow(frame, path, builtIn, call));
  const outcomes = Array.isArray(result) ? result : [gives(path, result)];
  // The object may be frozen.
  return builtIn.mutates ? outcomes.flatMap((one) => withPossibleThrow(frame, one.path, one.value)) : outcomes;
}

function runModel(
  frame: Activation,
  path: Path,
  { model }: BuiltIn,
  { receiver, args }: CallArguments,
): Value | Outcome[] | undefined {
  if (!model) return undefined;
  const takesSpreads = model === "push" || model === "unshift";
  if (!takesSpreads && args.some(({ isSpread }) => isSpread)) return undefined;
  if (Object.hasOwn(OBJECT_MODELS, model)) return OBJECT_MODELS[model as ObjectModel](frame, path, args);
  const list = receiver?.value;
  return list?.kind === "object" ? ARRAY_MODELS[model as ArrayModel]({ frame, path, list, args }) : undefined;
}

/** Does what the row says, and gives the result. */
function applyRow(frame: Activation, path: Path, { mutates, returns, converts }: BuiltIn, call: CallArguments): Value {
  const operandIn = (role: BuiltIn["mutates"]): Value | undefined =>
    role && (role === "receiver" ? call.receiver : call.args[0])?.value;
  const [mutated, returned] = [operandIn(mutates), operandIn(returns)];
  // It may read any field of a record.
  if (call.args.some(({ value }) => value.kind === "object")) frame.effects.readField(undefined);
  if (converts) return frame.unknown();
  if (returned && !mutated) return returned;

  // The arguments, and the receiver's elements, may end up in the result or in what is mutated.
  const elements = path.elementsOf(call.receiver?.value)?.known ?? [];
  for (const { value } of [...call.args, ...elements]) if (value !== mutated) markEscaped(path, value);
  if (mutated?.kind === "object") {
    const { hasEscaped } = path.stateOf(mutated);
    frame.recordWrite(path, mutated);
    for (const held of valuesInObject(path.stateOf(mutated))) markEscaped(path, held);
    if (hasEscaped && mutates === "receiver") havocCollections(frame.project, path);
    else if (hasEscaped) havoc(frame.project, path);
    path.update(mutated, { ...havocState(path.heap, mutated), elements: undefined, isMutated: true });
  }
  const result = frame.unknown();
  result.possibleParts =
    elements.length > 0 ? distinctParts(elements.flatMap(({ value }) => path.partsOf(value) ?? [])) : undefined;
  return returned ?? result;
}

/** Whether converting, iterating or copying an operand may run the program's own code. */
function mayCallOperands(
  frame: Activation,
  path: Path,
  { converts, iterates, copies, mutates }: BuiltIn,
  { receiver, args }: CallArguments,
): boolean {
  const converted = converts === "receiverAndArguments" && receiver ? [receiver, ...args] : args;
  const iterated = iterates
    ? args.slice(0, 1).filter(({ value }) => value.kind !== "object" || value.form !== "record")
    : [];
  return (
    (converts !== undefined && converted.some((operand) => mayRunCode(frame, path, operand, "toPrimitive"))) ||
    (copies === true && args.some((operand) => mayRunCode(frame, path, operand, "copyProperties"))) ||
    (mutates === "argument" && args.slice(0, 1).some((target) => mayRunCode(frame, path, target, "anyProperty"))) ||
    iterated.some((operand) => mayRunCode(frame, path, operand, "iterate"))
  );
}

/** The functions among the arguments, as skipped calls, or `undefined` if one of them is opaque. */
function effectsOfCallbacks({ project }: Activation, args: readonly Argument[]): Effects | undefined {
  const effects = new Effects();
  for (const { value } of args) {
    if (value.kind === "closure" && !isSynthetic(value.unit)) effects.skip(value.unit);
    else if (isFunctionValue(value)) return undefined;
    if (value.kind !== "object" || (value.form !== "unknown" && value.form !== "declared")) continue;
    const type = typeOf(project, value);
    if (type && !isUnknown(type) && type.getNonNullableType().getCallSignatures().length === 0) continue;
    const callee = value.node && calleeAt(project, value.node);
    const row = callee?.kind === "builtIn" ? callee.builtIn : undefined;
    if (callee?.kind === "function") effects.skip(callee.fn);
    else if (!row || (row.mutates ?? row.hasSideEffects ?? row.source)) return undefined;
  }
  return effects;
}
