// Running a function with source on its arguments.

import { INLINE_DEPTH, RECURSION_DEPTH, RECURSION_WHEN_COSTLY, STEPS_BEFORE_CACHING } from "../bounds.js";
import { contentsOfType } from "../domain/contents-by-type.js";
import { withMissing } from "../domain/contents.js";
import { Effects } from "../domain/effects.js";
import { makeList } from "../domain/elements.js";
import { havoc, markEscaped } from "../domain/escape.js";
import { Fingerprint } from "../domain/fingerprint.js";
import { PathNode } from "../domain/path-graph.js";
import { type Outcome, Path, type State } from "../domain/path.js";
import {
  type AbstractObject,
  type CallArguments,
  type Closure,
  nextSerial,
  UNDEFINED,
  unknown,
  type Value,
  valuesOf,
} from "../domain/values.js";
import type { Violation } from "../domain/violation.js";
import { graphOf } from "../ir/index.js";
import { type Graph, NO_REGISTER } from "../ir/instructions.js";
import type { Activation, Task } from "../models/activation.js";
import { assumeParts } from "../models/casts.js";
import { elementsFrom } from "../models/lists.js";
import { callOpaque } from "../models/opaque.js";
import { isRejected, promiseOf, resolvedValue } from "../models/promises.js";
import { bodyAt } from "../syntax/scopes.js";
import { contains, isSynthetic } from "../syntax/tree.js";
import type { Unit } from "../syntax/variables.js";
import type { Project } from "../types/project.js";
import { typeAt } from "../types/symbols.js";
import { CachedCall } from "./cached-call.js";
import { type CallContext, Frame, type FrameRole } from "./frame.js";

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

export function* enter(frame: Frame, path: Path, closure: Closure, call: CallArguments): Task {
  const since = nextSerial();
  const graph = graphOf(closure.unit);
  const context = contextFor(frame, closure, graph, call);
  const { outcomes, hasAwaited } = yield* (context.role === "helper" ? runHelper : runDirectly)(
    frame,
    path,
    closure,
    context,
  );
  frame.hasAwaited ||= hasAwaited && context.isAwaited;
  for (const outcome of outcomes) {
    // What the callee does after its first `await` happens later than what the caller does next.
    if (hasAwaited && !context.isAwaited) releaseCall(frame.project, outcome.path, context);
    // A rejection counts as a throw for certainty, wherever it is awaited.
    if (graph.isAsync && frame.hasOwnBranches && (outcome.isThrown || isRejected(outcome.value)))
      outcome.path.advance().isThrow = true;
    if (!outcome.isThrown) applyCallType(frame, outcome, since, graph.isAsync);
  }
  return graph.isAsync ? outcomes.map((outcome) => promiseOf(frame, outcome, !frame.handlesThrows)) : outcomes;
}

/** Forgets all that a callee and its caller can both reach, where the two run in an order that is not known. */
export function releaseCall(project: Project, path: Path, context: CallContext): void {
  for (const value of [context.closure, ...valuesOf(context)]) markEscaped(path, value);
  havoc(project, path);
}

function contextFor(caller: Frame, closure: Closure, graph: Graph, { receiver, args }: CallArguments): CallContext {
  const role = roleOf(caller, closure.unit, graph);
  const { instruction } = caller.cursor;
  const { passedAt, inlineDepth, isAwaited } = caller.context;
  return {
    role,
    caller,
    closure,
    receiver,
    args,
    passedAt: role === "own" ? undefined : (passedAt ?? (caller.isOwn ? undefined : closure.passedAt)),
    inlineDepth: inlineDepth + Number(role === "own"),
    isAwaited: isAwaited && instruction.op === "call" && instruction.detail.isAwaited,
    isHandled: caller.handlesThrows,
    isRecovered: role !== "own" && caller.recoversFromThrows,
  };
}

function roleOf(caller: Frame, unit: Unit, graph: Graph): FrameRole {
  if (isSynthetic(unit)) return caller.hasOwnBranches ? "ownModel" : "helperModel";
  const { callSite } = caller.cursor;
  const isInline =
    caller.hasOwnBranches &&
    callSite &&
    contains(callSite.instruction.node, unit) &&
    bodyAt(unit).outer?.unit === callSite.unit;
  return isInline && !graph.isConstructor && caller.context.inlineDepth < INLINE_DEPTH ? "own" : "helper";
}

type Running = Generator<Activation, { outcomes: Outcome[]; hasAwaited: boolean }, Outcome[]>;

function frameFor({ run }: Frame, path: Path, { unit, captured }: Closure, context: CallContext): Frame {
  const callee = new Frame(run, graphOf(unit), unit, [], context);
  callee.entries.push(entryState(callee, path, captured, context));
  run.budget.spend(4 + (callee.graph.size >> 4));
  return callee;
}

/** Takes over a violation from a callee. */
function reportInside(frame: Frame, { unit, passedAt }: Closure, violation: Violation): void {
  frame.report({
    ...violation,
    at: frame.location,
    inside: { unit: isSynthetic(unit) ? undefined : unit, passedAt, violation },
  });
}

function* runDirectly(frame: Frame, path: Path, closure: Closure, context: CallContext): Running {
  const callee = frameFor(frame, path, closure, context);
  callee.results?.inlined.add(closure.unit);
  const outcomes = yield callee;
  for (const violation of callee.violations) reportInside(frame, closure, violation);
  return { outcomes, hasAwaited: callee.hasAwaited };
}

/**
 * Runs a helper, or replays it from the cache. A call that repeats one on the stack runs once more, so that the code after
 * it sees its results. A third has no new outcome, and its path ends.
 */
function* runHelper(frame: Frame, path: Path, closure: Closure, context: CallContext): Running {
  const { run, budget } = frame;
  const { unit } = closure;
  const cache = run.callCache?.get(unit);
  const active = run.callStack.get(unit) ?? [];
  const { text, inputs } =
    (cache ?? active.length > 0) ? fingerprintOfCall(frame, path, closure, context) : { text: "", inputs: [] };
  const isRepeat = text !== "" && active.includes(text);
  // What is found during a repeat is not the whole answer, and is cached apart.
  const key = isRepeat || run.isRepeatingCall ? `${text} again` : text;
  const replay = (cached: CachedCall): { outcomes: Outcome[]; hasAwaited: boolean } => ({
    outcomes: cached.replay(frame, path, {
      inputs,
      origin: context.passedAt ?? frame.origin,
      report: (violation) => reportInside(frame, closure, violation),
    }),
    hasAwaited: cached.hasAwaited,
  });
  const known = cache?.get(key);
  if (known) return replay(known);
  if (isRepeat && run.isRepeatingCall) return { outcomes: [], hasAwaited: false };
  if (active.length >= (budget.isLow ? RECURSION_WHEN_COSTLY : RECURSION_DEPTH)) {
    markEscaped(path, closure);
    return { outcomes: callOpaque(frame, path, context), hasAwaited: false };
  }

  const { spent } = budget;
  run.callStack.set(unit, [...active, text]);
  if (isRepeat) run.isRepeatingCall = true;
  const recorded = cache && (yield* record(frame, path, closure, context, inputs));
  const result = recorded ? replay(recorded.cached) : yield* runDirectly(frame, path, closure, context);
  if (isRepeat) run.isRepeatingCall = false;
  run.callStack.set(unit, active);
  // Each call of a function that makes keys gives other keys.
  if (recorded && !recorded.makesKeys) cache.set(key, recorded.cached);
  const isCostly = isRepeat || budget.spent - spent > STEPS_BEFORE_CACHING;
  if (isCostly && !run.callCache?.has(unit)) run.callCache?.set(unit, new Map());
  return result;
}

/** Runs a helper in a path graph of its own, so that the call can be replayed. */
function* record(
  frame: Frame,
  path: Path,
  closure: Closure,
  context: CallContext,
  inputs: readonly AbstractObject[],
): Generator<Activation, { cached: CachedCall; makesKeys: boolean }, Outcome[]> {
  const [heap, start] = [path.snapshot(), new PathNode()];
  const callee = frameFor(frame, new Path(heap, start), closure, context);
  callee.effects = new Effects();
  const outcomes = yield callee;
  return { cached: new CachedCall(callee, start, outcomes, heap, inputs), makesKeys: callee.effects.makesKeys };
}

/** Equal for two calls that must end alike. `inputs` are the objects that it met, in order. */
function fingerprintOfCall(
  { budget, project }: Frame,
  path: Path,
  closure: Closure,
  context: CallContext,
): { text: string; inputs: readonly AbstractObject[] } {
  const fingerprint = new Fingerprint(budget, path.heap, "all", 0, project);
  const texts = [
    fingerprint.of({ ...closure, passedAt: undefined }),
    fingerprint.of(context.receiver?.value),
    ...context.args.map(({ value, isSpread }) => (isSpread ? "..." : "") + fingerprint.of(value)),
    fingerprint.ofTheRest(0),
  ];
  return {
    text: [...texts, context.isHandled, context.isRecovered, context.isAwaited].join(";"),
    inputs: fingerprint.objects.keys,
  };
}

/** Where the callee knew its result only by a type parameter, the call's type says what that stands for. */
function applyCallType(frame: Frame, { path, value }: Outcome, since: number, isAsync: boolean): void {
  const { call, project } = frame;
  const result = isAsync ? value : resolvedValue(value);
  if (!call || result.kind !== "object" || result.serial < since) return;
  result.returnedBy = call;
  const { contents } = path.stateOf(result);
  if (contents?.rest !== "unknown" || !frame.isOwn) return;
  const claimed = contentsOfType(project, typeAt(project, call), call);
  const [only, ...others] = claimed;
  if (!only) return;
  const assumed =
    others.length > 0
      ? assumeParts(frame, contents, claimed, false)
      : withMissing(project, contents, only.parts, contents.lacks.length > 0 ? "maybe" : "tested");
  path.update(result, {
    contents: { ...assumed, rest: claimed.some(({ rest }) => rest === "unknown") ? "unknown" : "unlisted" },
  });
}
