import { typeAt } from "../types/symbols.js";
import { graphOf } from "../ir/index.js";
import { type Graph, NO_REGISTER } from "../ir/instructions.js";
import type { Body } from "../syntax/scopes.js";
import { contains } from "../syntax/tree.js";
import * as ts from "../typescript.js";
import { believing } from "./assertions.js";
import { contentsOfType } from "./by-type.js";
import { withMissing } from "./contents.js";
import type { Violation } from "./failures.js";
import { type CallResult, Effects, Frame, type Task } from "./frame.js";
import { mix } from "./hashes.js";
import { itemsFrom } from "./lists.js";
import { isModel } from "./models.js";
import { type CallArguments, runUnknown } from "./out-of-view.js";
import { gives, type Outcome, Path, type State } from "./path.js";
import { promiseOf, settledValue } from "./promises.js";
import { Recording } from "./remembered.js";
import { byShortcut } from "./shortcuts.js";
import { Signature } from "./signatures.js";
import { PathNode } from "./trail.js";
import {
  type Argument,
  type Closure,
  listOf,
  nextSerial,
  type AbstractObject,
  UNDEFINED,
  unknown,
  type Value,
} from "./values.js";

/** A function that runs more instructions than this is remembered by its arguments. */
const COSTLY = 300;

/** How often a function may be under way. */
const DEEPEST_RECURSION = 24;

/** Inline callbacks that nest deeper are run as helpers, which can be remembered. */
const DEEPEST_INLINE = 4;

/** The registers at the start of a call. */
export function entryOf(
  graph: Graph,
  path: Path,
  captured: readonly (Value | undefined)[],
  receiver: Value | undefined,
  args: readonly Argument[],
): State {
  const registers = new Array<Value | undefined>(graph.size).fill(undefined);
  const end = args.findIndex(({ isSpread }) => isSpread);
  graph.parameters.forEach(({ node, register }, at) => {
    const isPlaced = end < 0 || at < end;
    if (node.dotDotDotToken && (isPlaced || at === end))
      registers[register] = listOf(undefined, itemsFrom(path, args.slice(at)));
    else registers[register] = isPlaced ? (args[at]?.value ?? UNDEFINED) : unknown(undefined);
  });
  graph.captures.forEach((register, at) => (registers[register] = captured[at]));
  if (graph.self !== NO_REGISTER) registers[graph.self] = receiver;
  if (graph.args !== NO_REGISTER) registers[graph.args] = listOf(undefined, itemsFrom(path, args));
  return { path, registers };
}

function roleOf(caller: Frame, body: Body): Frame["role"] {
  if (isModel(body)) return caller.isNear ? "near" : "model";
  const { site } = caller;
  const isInline =
    caller.isNear && site && body.outer === site.frame.body && contains(site.instruction.node, body.unit);
  return isInline && !ts.isClassLike(body.unit) && caller.depth < DEEPEST_INLINE ? "own" : "helper";
}

/** A wrong match would give a wrong report, so the text holds two hashes. */
function signatureOf(
  frame: Frame,
  path: Path,
  closure: Closure,
  { receiver, args }: CallArguments,
): { text: string; inputs: readonly AbstractObject[] } {
  let inputs: readonly AbstractObject[] = [];
  const hashes = [0, 100].map((seed) => {
    const signature = new Signature(path.heap, "all", 0, frame.project, seed);
    let hash = mix(signature.of({ ...closure, mention: undefined }), signature.of(receiver));
    for (const { value, isSpread } of args) hash = mix(mix(hash, signature.of(value)), Number(isSpread ?? false));
    hash = mix(hash, signature.others(0));
    inputs = signature.objects.keys;
    return hash;
  });
  return { text: [...hashes, frame.handles, frame.guards].join(), inputs };
}

/** Calls a function whose body is in view. */
export function enter(frame: Frame, path: Path, closure: Closure, callArguments: CallArguments): CallResult {
  const { body, mention } = closure;
  const role = roleOf(frame, body);
  const handedAt = frame.mention ?? (frame.role === "own" ? undefined : mention);
  if (role !== "helper") return runGraph(frame, path, closure, callArguments, role, handedAt);
  const since = nextSerial();
  return byShortcut(frame, path, body, callArguments.args, handedAt ?? frame.origin, (result) => {
    if (!result) return runGraph(frame, path, closure, callArguments, role, handedAt);
    const outcome = gives(path, result);
    retype(frame, outcome, since, false);
    return [outcome];
  });
}

/** Runs a function's graph on its arguments, or plays what it did on the same ones before. */
function* runGraph(
  frame: Frame,
  path: Path,
  closure: Closure,
  callArguments: CallArguments,
  role: Frame["role"],
  handedAt: Frame["mention"],
): Task {
  const { run } = frame;
  const { session } = run;
  const { body, mention } = closure;
  const since = nextSerial();
  const memory = role === "helper" ? session.remembered.get(body) : undefined;
  const open = role === "helper" ? (run.underWay.get(body) ?? []) : [];
  const key = memory || open.length > 0 ? signatureOf(frame, path, closure, callArguments) : undefined;
  const inputs = key?.inputs ?? [];
  const take = (violation: Violation): void =>
    frame.violation({
      ...violation,
      at: frame.place,
      inside: { body: isModel(body) ? undefined : body, mention, violation },
    });
  const graph = graphOf(body.unit);
  const { instruction } = frame;
  const isAwaited = frame.isAwaited && !graph.isGenerator && instruction.op === "call" && instruction.detail.isAwaited;

  // A call that repeats itself is run once more, so that what follows it sees its results. It then has no new way out.
  const isRepeat = key !== undefined && open.includes(key.text);
  // What is found meanwhile is not the whole answer, and is kept apart.
  const name = `${key?.text ?? ""}${isRepeat || run.isUnrolling ? " again" : ""}`;
  let recording = key && (memory?.get(name) as Recording | undefined);
  let outcomes: Outcome[] = [];
  let hasAwaited = false;
  if (!recording) {
    if ((isRepeat && run.isUnrolling) || (run.isTrial && run.steps <= 0)) return [];
    run.isCutShort ||= run.steps <= 0;
    if (open.length >= DEEPEST_RECURSION || run.steps <= 0) {
      path.markEscaped(closure);
      return runUnknown(frame, path, callArguments);
    }
    const callee = new Frame(run, graph, body, role, frame);
    const start = memory ? new Path(path.snapshot(), new PathNode()) : path;
    const { pathNode, heap } = start;
    const { weight } = session;
    if (memory) callee.effects = new Effects();
    if (role === "own") run.inlined.add(body);
    callee.depth = frame.depth + Number(role === "own");
    callee.mention = role === "own" ? undefined : handedAt;
    callee.args = callArguments.args;
    callee.closure = closure;
    callee.isAwaited = isAwaited;
    if (graph.isGenerator) start.markEscaped(closure);
    callee.entries.push(entryOf(graph, start, closure.captured, callArguments.receiver, callArguments.args));
    if (role === "helper") run.underWay.set(body, [...open, key?.text ?? ""]);
    if (isRepeat) run.isUnrolling = true;
    outcomes = yield callee;
    if (isRepeat) run.isUnrolling = false;
    if (role === "helper") run.underWay.set(body, open);
    hasAwaited = callee.hasAwaited;
    if (memory && key) {
      recording = new Recording(callee, pathNode, outcomes, heap, inputs);
      if (!callee.effects.makesKeys && run.steps > 0) memory.set(name, recording);
    } else callee.violations.forEach(take);
    if (role === "helper" && !memory && (isRepeat || session.weight - weight > COSTLY) && !session.remembered.has(body))
      session.remembered.set(body, new Map());
  }
  if (recording) {
    session.weight += COSTLY;
    run.steps -= 10;
    hasAwaited = recording.hasAwaited;
    outcomes = recording.play(frame, path, inputs, handedAt ?? frame.origin, take);
  }

  frame.hasAwaited ||= hasAwaited && isAwaited;
  for (const outcome of outcomes) {
    // What it does after its first pause happens later than what its caller does next.
    if ((hasAwaited && !isAwaited) || graph.isGenerator) {
      for (const value of [closure, callArguments.receiver, ...callArguments.args.map((one) => one.value)])
        outcome.path.markEscaped(value);
      outcome.path.havoc();
    }
    if (!outcome.isThrown) retype(frame, outcome, since, graph.isAsync);
  }
  return graph.isAsync && !graph.isGenerator
    ? outcomes.map((outcome) => promiseOf(frame, outcome, !frame.handles && frame.effects.hasSideEffects))
    : outcomes;
}

/** Where the callee knew its result only by a type parameter, the call's type says what that stands for. */
function retype(frame: Frame, { path, value }: Outcome, since: number, isAsync: boolean): void {
  const { node, project } = frame;
  const result = isAsync ? value : settledValue(value);
  if (!node || result.kind !== "object" || result.serial < since || !ts.isCallExpression(node)) return;
  result.returnedBy = node;
  const { contents } = path.stateOf(result);
  if (contents?.rest !== "unknown" || frame.role !== "own") return;
  const [claimed, ...others] = contentsOfType(project, typeAt(project, node), node);
  if (!claimed) return;
  const believed =
    others.length > 0
      ? believing(frame, contents, [claimed, ...others], false)
      : withMissing(project, contents, claimed.parts, contents.lacks.length > 0 ? "maybe" : "tested");
  path.update(result, {
    contents: {
      ...believed,
      rest: [claimed, ...others].some(({ rest }) => rest === "unknown") ? "unknown" : "unlisted",
    },
  });
}
