import { involvesContainers } from "../../domain/containment.js";
import { markEscaped } from "../../domain/escape.js";
import { closureOf } from "../../domain/functions.js";
import { gives, type Outcome, type Path } from "../../domain/path.js";
import {
  AbstractObject,
  type Argument,
  asArgument,
  type CallArguments,
  FRESH,
  type Value,
} from "../../domain/values.js";
import type { CallResult } from "../../models/activation.js";
import { callBuiltIn } from "../../models/built-ins/index.js";
import { elementsOfSet } from "../../models/built-ins/objects.js";
import { callOpaque, skipCall } from "../../models/opaque.js";
import type { Unit } from "../../syntax/variables.js";
import { calleeAt } from "../../types/calls/callees.js";
import { handlesContainers } from "../../types/functions.js";
import { constructorSourceOf } from "../../types/static-values.js";
import type { Frame } from "../frame.js";
import { enter } from "./enter.js";

/** `new C(…)`, or `super(…)`, where the receiver is the instance. */
export function construct(frame: Frame, path: Path, callee: Value, { receiver, args }: CallArguments): CallResult {
  const { project } = frame;
  const unit = constructorSourceOf(project, callee.kind === "object" ? callee.declaration : undefined);
  const isEntered =
    unit &&
    (receiver !== undefined ||
      handlesContainers(project, unit) ||
      args.some(({ value }) => involvesContainers(project, path, value)));
  const instance = receiver?.value.kind === "object" ? receiver.value : newInstance(frame, callee, unit, args);
  if (isEntered && !receiver) instance.initial = FRESH;
  if (isEntered) return enter(frame, path, closureOf(unit), { receiver: asArgument(instance), args });
  if (unit) return skipCall(frame, path, closureOf(unit), { receiver, args }, instance);
  return constructWithoutSource(frame, path, callee, { receiver, args }, instance);
}

function newInstance(frame: Frame, callee: Value, unit: Unit | undefined, args: readonly Argument[]): AbstractObject {
  const instance = new AbstractObject("instance", frame.node);
  instance.key = callee.kind === "object" && callee.form === "declared" ? callee.key : undefined;
  instance.declaration = unit;
  instance.isFromHelper = !frame.isOwn;
  instance.provenance = unit && { kind: "call", unit, receiver: undefined, args };
  return instance;
}

/** A built-in's constructor, or an opaque one. */
function constructWithoutSource(
  frame: Frame,
  path: Path,
  callee: Value,
  { receiver, args }: CallArguments,
  instance: AbstractObject,
): Outcome[] {
  const resolved = callee.kind === "object" && callee.node ? calleeAt(frame.project, callee.node) : undefined;
  const { name, builtIn } = resolved?.kind === "builtIn" ? resolved : { name: undefined, builtIn: undefined };
  const elements = name === "Set" && !receiver ? elementsOfSet(frame, path, args[0]?.value) : undefined;
  if (elements)
    return [gives(path, Object.assign(instance, { initial: { ...FRESH, elements }, allocation: frame.node }))];
  markEscaped(path, callee);
  const { callSite } = frame.cursor;
  if (callSite?.callee === callee) callSite.target = builtIn ?? "opaque";
  const outcomes = builtIn
    ? callBuiltIn(frame, path, builtIn, { receiver: undefined, args })
    : callOpaque(frame, path, { receiver, args });
  return outcomes.map((outcome) => {
    if (outcome.isThrown) return outcome;
    if (outcome.value.kind === "object" && !receiver) instance.possibleParts = outcome.value.possibleParts;
    return gives(outcome.path, instance);
  });
}
