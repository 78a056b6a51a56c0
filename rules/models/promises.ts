// An async function runs to its end when it is called, and its promise holds the outcome. What other code may do while
// it is suspended is covered by a havoc at each `await`.

import { typeOf } from "../domain/contents-by-type.js";
import { markEscaped } from "../domain/escape.js";
import { gives, type Outcome, type Path, throws } from "../domain/path.js";
import { Table } from "../domain/table.js";
import { AbstractObject, asArgument, FRESH, ofType, TRUE, type Value } from "../domain/values.js";
import { unionMembers } from "../types/predicates.js";
import type { Activation } from "./activation.js";
import { callOpaque, withPossibleThrow } from "./opaque.js";

const VALUE = "[value]";
const ERROR = "[error]";
const MAY_REJECT = "[mayReject]";

const isPromise = (value: Value): value is AbstractObject => value.kind === "object" && value.form === "promise";

/** The promise for one outcome of an async function. `mayReject` stands for the exceptions that were not followed. */
export function promiseOf(frame: Activation, { path, value, isThrown }: Outcome, mayReject: boolean): Outcome {
  if (!isThrown && isPromise(value)) return gives(path, value);
  const fields = new Table<string, Value>([isThrown ? ERROR : VALUE], [value]);
  if (mayReject) fields.set(MAY_REJECT, TRUE);
  return gives(path, new AbstractObject("promise", frame.node, { ...FRESH, fields }));
}

/** What a promise is known to resolve to, or else the value itself. */
export function resolvedValue(value: Value): Value {
  return (isPromise(value) ? value.initial.fields.get(VALUE) : undefined) ?? value;
}

export function isRejected(value: Value): boolean {
  return isPromise(value) && value.initial.fields.has(ERROR);
}

/** Whether a value is a promise by its type, such as `new Promise(…)`, so that `await` gives something else. */
function isThenable({ project }: Activation, value: Value): boolean {
  const mayBeOne = value.kind === "object" && (value.form === "instance" || value.form === "unknown");
  const type = mayBeOne ? typeOf(project, value) : undefined;
  return type !== undefined && unionMembers(type).some((member) => member.getProperty("then"));
}

/** The result of `await value`. */
export function awaitValue(frame: Activation, path: Path, value: Value): Outcome[] {
  if (value.kind !== "object") return [gives(path, value)];
  const { fields, contents } = path.stateOf(value);
  if (value.form === "promise") {
    const error = fields.get(ERROR);
    if (error) return [throws(path, error)];
    const result = fields.get(VALUE) ?? frame.unknown();
    if (isThenable(frame, result)) return awaitValue(frame, path, result);
    return fields.has(MAY_REJECT) || !fields.has(VALUE)
      ? withPossibleThrow(frame, path, result)
      : [gives(path, result)];
  }
  // A record with a `then` method is a promise of the program's own.
  if (fields.has("then")) return callOpaque(frame, path, { receiver: asArgument(value), args: [] });
  if (value.form === "instance" && isThenable(frame, value)) {
    markEscaped(path, value);
    return awaitValue(frame, path, ofType(typeOf(frame.project, value)));
  }
  if (value.form !== "unknown" || contents) return [gives(path, value)];
  const result = frame.unknown({ kind: "alias", of: value });
  result.possibleParts = value.possibleParts;
  return withPossibleThrow(frame, path, result);
}
