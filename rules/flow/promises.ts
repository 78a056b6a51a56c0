import type { Frame } from "./frame.js";
import { mayThrow } from "./out-of-view.js";
import { gives, type Outcome, type Path, throws } from "./path.js";
import { Table } from "./table.js";
import { PRIVATE, AbstractObject, TRUE, type Value } from "./values.js";

/** The promise that an async function gives for one way of ending. */
export function promiseOf(frame: Frame, { path, value, isThrown }: Outcome, mayReject: boolean): Outcome {
  if (!isThrown && value.kind === "object" && value.form === "promise") return gives(path, value);
  const fields = new Table<string, Value>([isThrown ? "[error]" : "[value]"], [value]);
  if (mayReject) fields.set("[mayReject]", TRUE);
  return gives(path, new AbstractObject("promise", frame.node, { ...PRIVATE, fields }));
}

/** What a promise is known to give, or the value itself. */
export function settledValue(value: Value): Value {
  return (
    (value.kind === "object" && value.form === "promise" ? value.initial.fields.get("[value]") : undefined) ?? value
  );
}

/** While a function is suspended, any other code may run. */
export function suspend(frame: Frame, path: Path): void {
  frame.hasAwaited = frame.effects.mayWrite = true;
  // That includes the rest of its caller, unless the caller waits.
  for (const value of frame.isAwaited ? [] : [frame.closure, ...frame.args.map((one) => one.value)])
    if (value?.kind === "closure") path.markEscaped(value);
  path.havoc();
}

export function awaited(frame: Frame, path: Path, value: Value): Outcome[] {
  suspend(frame, path);
  if (value.kind !== "object") return [gives(path, value)];
  const { fields, contents } = path.stateOf(value);
  if (value.form === "promise") {
    const error = fields.get("[error]");
    if (error) return [throws(path, error)];
    const result = fields.get("[value]") ?? frame.unknown();
    return fields.has("[mayReject]") ? mayThrow(frame, path, result) : [gives(path, result)];
  }
  if (value.form !== "unknown" || contents) return [gives(path, value)];
  const result = frame.unknown({ kind: "alias", of: value });
  result.possibleParts = value.possibleParts;
  return mayThrow(frame, path, result);
}
