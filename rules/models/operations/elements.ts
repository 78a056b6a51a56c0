// `updateAll`, which works on the elements of a plain array. Unlike a product's type, an array's type lists all that it
// holds.

import type TS from "typescript";
import { typeOfArgument } from "../../domain/contents-by-type.js";
import { asMaybe } from "../../domain/contents.js";
import { exactly, isFullyKnown, makeList } from "../../domain/elements.js";
import { markEscaped } from "../../domain/escape.js";
import { gives, type Path } from "../../domain/path.js";
import { type Argument, asArgument, ofType, type Value } from "../../domain/values.js";
import { type BareValue, type KeyedValue, valuesOfType } from "../../types/bare-values.js";
import type { ClassKey } from "../../types/keys/class-keys.js";
import { extendsKey, isKindOf, type TypedKey } from "../../types/keys/comparison.js";
import { ELEMENT, memberTypeOf } from "../../types/member-types.js";
import { typeArgumentsOf, unionMembers } from "../../types/predicates.js";
import type { Project } from "../../types/project.js";
import type { Activation, Task } from "../activation.js";
import { bareValuesOf } from "./bare-arguments.js";
import type { OperationRun } from "./operation-run.js";

/** A call of `updateAll` on one path, once its callback has run. */
interface Update {
  readonly run: OperationRun;
  readonly path: Path;
  readonly wanted: TypedKey & { readonly key: ClassKey };
  /** What the callback returned. */
  readonly result: Value;
  /** The classes of that, other than of the callback's own argument. */
  readonly written: readonly BareValue[];
  /** Whether the list is a tuple, whose type says which class stands where. */
  readonly isTuple: boolean;
}

/** An element of the list or, where those are not known, one that stands for all of a type. */
interface Slot {
  readonly element: Argument;
  readonly values: readonly BareValue[];
  readonly type: TS.Type | undefined;
}

export function* updateAll(run: OperationRun, start: Path): Task {
  const {
    frame,
    project,
    operands: { subject, callback, keys },
  } = run;
  const { key, valueType } = run.keys[0] ?? {};
  const old = ofType(valueType);
  // The callback may run any number of times.
  markEscaped(start, callback?.value);
  const outcomes = yield* run.runCallback(start, old);
  return outcomes.map((outcome) => {
    const { path, value: result } = outcome;
    if (outcome.isThrown) return outcome;
    if (key?.kind !== "class" || !valueType || !subject) return gives(path, frame.unknown());
    const wanted = { key, valueType };
    const type = typeOfArgument(project, subject);
    const slots = slotsOf(frame, path, subject.value, type);
    const values = slots.flatMap((slot) => slot.values);
    if (values.length > 0 && !values.some((value) => mayMatch(project, value, wanted)) && frame.hasOwnBranches) {
      const elements = values.flatMap((value) => ("type" in value ? value.type : []));
      run.fail(path, { kind: "noSuchElement", wanted, elements }, keys[0]?.node);
    }
    const written = key.symbol ? bareValuesOf(frame, path, asArgument(result), old) : [];
    const isTuple = type !== undefined && project.checker.isTupleType(type);
    const after = slots.map((slot) => updateSlot({ run, path, wanted, result, written, isTuple }, slot));
    return gives(
      path,
      isFullyKnown(path.elementsOf(subject.value)) ? makeList(frame.node, exactly(after)) : frame.unknown(),
    );
  });
}

function slotsOf(frame: Activation, path: Path, list: Value, type: TS.Type | undefined): Slot[] {
  const { project } = frame;
  const types = (type ? unionMembers(type) : []).flatMap((one): readonly (TS.Type | undefined)[] =>
    project.checker.isTupleType(one) ? typeArgumentsOf(project, one) : [memberTypeOf(project, one, ELEMENT)],
  );
  const listed = path.elementsOf(list);
  const elements = isFullyKnown(listed) ? listed.known : types.map((one) => asArgument(ofType(one)));
  return elements.map((element, at) => ({
    element,
    values: bareValuesOf(frame, path, element),
    type: types[types.length === elements.length ? at : 0],
  }));
}

/** The element after the call. It fails where a tuple's type goes on listing a class that is no longer there. */
function updateSlot(
  { run, path, wanted, result, written, isTuple }: Update,
  { element, values, type }: Slot,
): Argument {
  const { project } = run;
  const { key } = wanted;
  const isMatch = (value: BareValue): boolean =>
    value.kind === "keyed" && value.actual ? isKindOf(project, value.actual, key) : mayMatch(project, value, wanted);
  if (!values.some(isMatch) || (key.symbol && written.length === 0)) return element;
  const matched = values
    .filter((value) => value.kind === "keyed")
    .filter((value) => isKindOf(project, value.actual ?? value.key, key));
  const [replaced] = matched;
  const other = written
    .filter((value) => value.kind === "keyed")
    .find((value) => matched.some((old) => isOfAnotherClass(project, value, old)));
  if (other && replaced && isTuple && !fitsType(project, other, type)) {
    run.fail(path, { kind: "staleType", replaced: replaced.type, written: other.type }, run.operands.keys[0]?.node);
    // Neither the old class nor the new one is counted on, or ruled out.
    const unsure = ofType(undefined);
    unsure.possibleParts = [replaced, other].map((one) => asMaybe({ ...one, storage: "loose" }));
    return asArgument(unsure);
  }
  const value = matched.length === values.length && key.symbol ? result : ofType(type);
  return { value, node: other ? undefined : element.node };
}

function mayMatch(project: Project, value: BareValue, { key, valueType }: Update["wanted"]): boolean {
  if (value.kind === "keyed")
    return (
      isKindOf(project, value.key, key) ||
      (!value.isExact && extendsKey(key, value.key)) ||
      value.key.hasUnknownAncestors === true
    );
  if (value.kind !== "keyless") return value.kind === "unknown";
  // An interface may stand for an instance of any class, and `{}` for a primitive too.
  return (
    value.reason !== "nullish" &&
    !value.isLiteral &&
    (key.symbol !== undefined || project.checker.isTypeAssignableTo(valueType, value.type))
  );
}

/** Whether a value is sure to be no instance of the class of the one that it replaces. */
function isOfAnotherClass(project: Project, value: KeyedValue, old: KeyedValue): boolean {
  return (
    !isKindOf(project, value.actual ?? value.key, old.key) &&
    (value.isExact || value.actual !== undefined || !extendsKey(old.key, value.key))
  );
}

function fitsType(project: Project, value: KeyedValue, type: TS.Type | undefined): boolean {
  const allowed = type ? valuesOfType(project, type) : [];
  return allowed.some((one) => one.kind === "keyed" && isKindOf(project, value.actual ?? value.key, one.key));
}
