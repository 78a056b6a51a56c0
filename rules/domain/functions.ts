// The values that can be called: closures, and a library's functions and steps.

import type { Unit } from "../syntax/variables.js";
import type { LibraryFunction } from "../types/calls/declared-operations.js";
import type { Argument, Closure, OperationValue, Step, Value } from "./values.js";

/** A function that is found by its declaration, so that nothing is known of what it captures. */
export function closureOf(unit: Unit, captured: Closure["captured"] = []): Closure {
  return { kind: "closure", unit, captured, passedAt: undefined };
}

export function operationValue(called: LibraryFunction, step?: Step): OperationValue {
  return { kind: "operation", called, step, passedAt: undefined };
}

export function isFunctionValue(value: Value | undefined): value is Closure | OperationValue {
  return value?.kind === "closure" || value?.kind === "operation";
}

/** What two function values have in common if they run the same code. */
export function codeOf(value: Closure | OperationValue): object {
  return value.kind === "closure" ? value.unit : (value.step?.node ?? value.called);
}

/** The values that a function holds: what a closure captured, or the operands of a step. */
export function valuesInFunction(value: Closure | OperationValue): readonly (Value | undefined)[] {
  if (value.kind === "closure") return value.captured;
  if (!value.step) return [];
  const { keys, value: written, callback, names, items } = value.step.operands;
  return [...keys, written, callback, names, ...items].map((operand) => operand?.value);
}

/** The same function, with `change` applied to each value that it holds, in the order of `valuesInFunction`. */
export function mapValuesInFunction<Fn extends Closure | OperationValue>(
  value: Fn,
  change: (held: Value, at: number) => Value,
): Fn {
  if (value.kind === "closure")
    return value.captured.length > 0
      ? { ...value, captured: value.captured.map((held, at) => held && change(held, at)) }
      : value;
  if (!value.step) return value;
  let count = 0;
  const next = (operand: Argument | undefined): Argument | undefined => {
    const at = count++;
    return operand && { ...operand, value: change(operand.value, at) };
  };
  const { operands } = value.step;
  const changed = {
    keys: operands.keys.map(next),
    value: next(operands.value),
    callback: next(operands.callback),
    names: next(operands.names),
    items: operands.items.map(next),
  };
  return { ...value, step: { ...value.step, operands: { ...operands, ...changed } } };
}
