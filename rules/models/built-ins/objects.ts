// The built-ins that test, copy, list or wrap a value. Each gives `undefined` where it knows no more than the table's
// row does.

import { exactly, isFullyKnown, makeList, pairOf } from "../../domain/elements.js";
import { type Outcome, type Path, throws } from "../../domain/path.js";
import { type Argument, asArgument, type Elements, literal, type Value } from "../../domain/values.js";
import { type Member, SPREAD } from "../../ir/instructions.js";
import type { ObjectModel } from "../../libraries/built-ins.js";
import type { Activation } from "../activation.js";
import { asBooleans, branch } from "../conditions.js";
import { testEquality } from "../operators.js";
import { promiseOf } from "../promises.js";
import { entriesOfRecord, isWorthUnrolling, makeRecord } from "../records.js";

type Model = (frame: Activation, path: Path, args: readonly Argument[]) => Value | Outcome[] | undefined;

const listing =
  (select: (name: string, value: Value) => Value): Model =>
  (frame, path, [record]) => {
    const elements = entriesOfRecord(frame, path, record?.value)?.map(([name, value]) =>
      asArgument(select(name, value)),
    );
    return elements && makeList(frame.node, exactly(elements), frame.node);
  };

export const OBJECT_MODELS: Readonly<Record<ObjectModel, Model>> = {
  toBoolean: (frame, path, [tested]) => tested && asBooleans(branch(frame, path, tested.value, "truthy")),
  is: (frame, path, [one, other]) => one && other && testEquality(frame, path, one.value, other.value, false),
  assign(frame, path, args) {
    const [target] = args;
    // Onto a literal that is written in place, it is a spread.
    if (target?.value.kind !== "object" || target.value.form !== "record" || target.value.node !== target.node)
      return undefined;
    return makeRecord(
      frame,
      path,
      args.map((): Member => SPREAD),
      args.map(({ value }) => value),
    );
  },
  reject: (frame, path, [error]) => [promiseOf(frame, throws(path, error?.value), false)],
  keys: listing((name) => literal(name)),
  values: listing((_, value) => value),
  entries: listing((name, value) => pairOf(literal(name), value)),
};

/** What tells a value from all others, or `undefined` if it may equal any. */
function identityOf(value: Value): unknown {
  if (value.kind === "literal") return value.isLowerBound ? undefined : value.value;
  if (value.kind === "closure") return value.captured.length === 0 ? value.unit : undefined;
  if (value.kind === "operation") return value.step ?? value.called;
  return value.form === "unknown" ? undefined : value;
}

/** The elements of `new Set(list)`, if they are known. */
export function elementsOfSet(frame: Activation, path: Path, list: Value | undefined): Elements | undefined {
  const elements = path.elementsOf(list);
  if (!isFullyKnown(elements) || !elements.known.some(({ value }) => isWorthUnrolling(frame, path, value)))
    return undefined;
  const identities = elements.known.map(({ value }) => identityOf(value));
  if (identities.length > 1 && identities.includes(undefined)) return undefined;
  return exactly(elements.known.filter((_, at) => identities.indexOf(identities[at]) === at));
}
