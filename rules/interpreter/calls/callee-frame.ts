// The frame of a callee: its registers at the start, and what its caller takes over at the end.

import { makeList } from "../../domain/elements.js";
import { markEscaped } from "../../domain/escape.js";
import type { Outcome, Path, State } from "../../domain/path.js";
import { type CallArguments, type Closure, UNDEFINED, unknown, type Value } from "../../domain/values.js";
import type { Violation } from "../../domain/violation.js";
import { graphOf } from "../../ir/index.js";
import { type Graph, NO_REGISTER } from "../../ir/instructions.js";
import type { Activation } from "../../models/activation.js";
import { elementsFrom } from "../../models/lists.js";
import { isSynthetic } from "../../syntax/tree.js";
import { type CallContext, Frame } from "../frame.js";

/** The registers at the start of a call, without its arguments. */
export function registersFor(graph: Graph, captured: Closure["captured"], self: Value | undefined): State["registers"] {
  const registers = new Array<Value | undefined>(graph.size).fill(undefined);
  graph.captures.forEach((register, at) => (registers[register] = captured[at]));
  if (graph.self !== NO_REGISTER) registers[graph.self] = self;
  return registers;
}

export function entryState(
  callee: Frame,
  path: Path,
  captured: Closure["captured"],
  { receiver, args }: CallArguments,
): State {
  const { graph } = callee;
  const registers = registersFor(graph, captured, receiver?.value);
  const spreadAt = args.findIndex(({ isSpread }) => isSpread);
  graph.parameters.forEach(({ node, register, isRest }, at) => {
    const isPlaced = spreadAt < 0 || at < spreadAt;
    if (isRest && (isPlaced || at === spreadAt))
      registers[register] = makeList(undefined, elementsFrom(callee, path, args.slice(at)), node);
    else registers[register] = isPlaced ? (args[at]?.value ?? UNDEFINED) : unknown(undefined);
  });
  // The parameters from a spread on are unknown, so whatever they stand for is out of sight.
  for (const { value } of spreadAt < 0 ? [] : args.slice(spreadAt))
    if (!graph.parameters.at(-1)?.isRest) markEscaped(path, value);
  if (graph.args !== NO_REGISTER) registers[graph.args] = makeList(undefined, elementsFrom(callee, path, args));
  return { path, registers };
}

/** A call in progress. It yields the frames that have to run. */
export type Running = Generator<Activation, { outcomes: Outcome[]; hasAwaited: boolean }, Outcome[]>;

export function frameFor({ run }: Frame, path: Path, { unit, captured }: Closure, context: CallContext): Frame {
  const callee = new Frame(run, graphOf(unit), unit, [], context);
  callee.entries.push(entryState(callee, path, captured, context));
  run.budget.spend(4 + (callee.graph.size >> 4));
  return callee;
}

/** Takes over a violation from a callee. */
export function reportInside(frame: Frame, { unit, passedAt }: Closure, violation: Violation): void {
  frame.report({
    ...violation,
    at: frame.location,
    inside: { unit: isSynthetic(unit) ? undefined : unit, passedAt, violation },
  });
}

export function* runDirectly(frame: Frame, path: Path, closure: Closure, context: CallContext): Running {
  const callee = frameFor(frame, path, closure, context);
  callee.results?.inlined.add(closure.unit);
  const outcomes = yield callee;
  for (const violation of callee.violations) reportInside(frame, closure, violation);
  return { outcomes, hasAwaited: callee.hasAwaited };
}
