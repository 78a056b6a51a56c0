// Decides whether a helper is run or replayed. The cache also cuts off recursion, and the exponential work where `f`
// calls `g` twice, `g` calls `h` twice, and so on.

import { RECURSION_DEPTH, RECURSION_WHEN_COSTLY, STEPS_BEFORE_CACHING } from "../../bounds.js";
import { Effects } from "../../domain/effects.js";
import { markEscaped } from "../../domain/escape.js";
import { Fingerprint } from "../../domain/fingerprint.js";
import { PathNode } from "../../domain/path-graph.js";
import { type Outcome, Path } from "../../domain/path.js";
import type { AbstractObject, Closure } from "../../domain/values.js";
import type { Activation } from "../../models/activation.js";
import { callOpaque } from "../../models/opaque.js";
import type { CallContext, Frame } from "../frame.js";
import { CachedCall } from "./cached-call.js";
import { frameFor, reportInside, runDirectly, type Running } from "./callee-frame.js";

/**
 * Runs a helper, or replays it from the cache. A recursive call with the same fingerprint as one on the stack runs once
 * more, so that the code after it sees its results. One that is nested in that can find nothing new, and ends its path.
 */
export function* runHelper(frame: Frame, path: Path, closure: Closure, context: CallContext): Running {
  const { run, budget } = frame;
  const { unit } = closure;
  const cache = run.callCache?.get(unit);
  const active = run.callStack.get(unit) ?? [];
  const needsFingerprint = cache !== undefined || active.length > 0;
  const { text, inputs } = needsFingerprint
    ? fingerprintOfCall(frame, path, closure, context)
    : { text: "", inputs: [] };
  const isRepeat = needsFingerprint && active.includes(text);
  // Outcomes during a repeat lack those of the paths that were ended, so they are cached under a text of their own.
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
  // A function that declares a class or a named key makes a new one in each call, which a replay would not.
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

/**
 * Equal for two calls that must end alike. It covers the callee, the arguments, the modules' variables, and what the
 * caller does with a throw or a promise. `inputs` are the objects that it visited, in order.
 */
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
