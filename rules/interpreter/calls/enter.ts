// Running a function with source on its arguments.

import { INLINE_DEPTH } from "../../bounds.js";
import { contentsOfType } from "../../domain/contents-by-type.js";
import { withMissing } from "../../domain/contents.js";
import { havoc, markEscaped } from "../../domain/escape.js";
import type { Outcome, Path } from "../../domain/path.js";
import { type CallArguments, type Closure, nextSerial, valuesOf } from "../../domain/values.js";
import { graphOf } from "../../ir/index.js";
import type { Graph } from "../../ir/instructions.js";
import type { Task } from "../../models/activation.js";
import { assumeParts } from "../../models/casts.js";
import { isRejected, promiseOf, resolvedValue } from "../../models/promises.js";
import { bodyAt } from "../../syntax/scopes.js";
import { contains, isSynthetic } from "../../syntax/tree.js";
import type { Unit } from "../../syntax/variables.js";
import type { Project } from "../../types/project.js";
import { typeAt } from "../../types/symbols.js";
import type { CallContext, Frame, FrameRole } from "../frame.js";
import { runHelper } from "./call-cache.js";
import { runDirectly } from "./callee-frame.js";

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
