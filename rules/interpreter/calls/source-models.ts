import { gives, type Path } from "../../domain/path.js";
import { type CallArguments, UNDEFINED } from "../../domain/values.js";
import { andThen, type CallResult } from "../../models/activation.js";
import { sourceModel, type SourceModelName } from "../../models/built-ins/source-calls.js";
import type { Frame } from "../frame.js";
import { observe } from "../results.js";
import { enter } from "./enter.js";

/** Runs a source model in place of the function that it stands for. */
export function runSourceModel(frame: Frame, path: Path, name: SourceModelName, call: CallArguments): CallResult {
  const { results, node, cursor } = frame;
  // A callback that such a model never calls is known to be given nothing, as where the list is empty.
  const callsAtOnce =
    name === "pipe"
      ? !call.args.some(({ isSpread }) => isSpread)
      : call.receiver && name !== "bind" && !isPromiseModel(name);
  for (const { node: callback, value } of results && callsAtOnce ? call.args.slice(1) : [])
    if (callback && value.kind !== "literal" && !results?.callbackCalls.has(callback))
      results?.callbackCalls.set(callback, []);
  const result = enter(frame, path, sourceModel(name), call);
  if (name !== "forEach" && name !== "forEachValue") return result;
  return andThen(result, (outcomes) =>
    outcomes.map((outcome) => {
      if (outcome.isThrown) return outcome;
      if (results && node) cursor.callSite?.dropped.push(observe(outcome.path, node, outcome.value));
      return gives(outcome.path, UNDEFINED);
    }),
  );
}

function isPromiseModel(name: SourceModelName): boolean {
  return name === "then" || name === "catchError" || name === "runFinally" || name === "resolve" || name === "all";
}
