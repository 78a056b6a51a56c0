import type { Outcome, Path } from "../../domain/path.js";
import type { CallArguments, Value } from "../../domain/values.js";
import { andThen, type CallResult } from "../../models/activation.js";
import { isRejected } from "../../models/promises.js";
import type { Frame } from "../frame.js";
import { CallSite, observe } from "../results.js";
import type { invoke } from "./index.js";

/** Makes a call. In the function under analysis, what happens during it is recorded for the checks. */
export function atCallSite(
  frame: Frame,
  path: Path,
  callee: Value,
  call: CallArguments,
  start: typeof invoke,
): CallResult {
  if (!frame.isOwn) return start(frame, path, callee, call);
  const { cursor, effects } = frame;
  const outer = cursor.callSite;
  const callSite = new CallSite(frame.graph, frame.unit, cursor.block, cursor.at, callee, call);
  cursor.callSite = callSite;
  frame.effects = callSite.effects;
  return andThen(start(frame, path, callee, call), (outcomes) => {
    for (const outcome of outcomes) recordOutcome(frame, callSite, outcome);
    frame.results?.callSites.push(callSite);
    effects.include(callSite.effects);
    frame.effects = effects;
    cursor.callSite = outer;
    return outcomes;
  });
}

function recordOutcome(frame: Frame, callSite: CallSite, { path, value, isThrown }: Outcome): void {
  const { node } = callSite.instruction;
  // A helper has caught a violation, and thrown it again.
  const violation = isThrown ? frame.run.thrownViolations.get(value) : undefined;
  if (violation)
    frame.report({
      ...violation,
      at: node,
      inside: { unit: undefined, passedAt: undefined, violation },
      pathNodes: [path.advance()],
    });
  if (isRejected(value)) path.advance().isThrow = true;
  if (frame.results && !isThrown) callSite.results.push(observe(path, node, value));
}
