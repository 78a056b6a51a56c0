// `updateAll`, which works on the elements of a plain array.

import type TS from "typescript";
import { typeOf } from "../../domain/contents-by-type.js";
import { asMaybe } from "../../domain/contents.js";
import { exactly, isExact, makeList } from "../../domain/elements.js";
import { markEscaped } from "../../domain/escape.js";
import { gives, type Path } from "../../domain/path.js";
import { type Argument, ofType, type Value } from "../../domain/values.js";
import { type BareValue, type KeyedValue, valuesOfType } from "../../types/bare-values.js";
import { extendsKey, isKindOf } from "../../types/keys/comparison.js";
import { ELEMENT, memberTypeOf } from "../../types/member-types.js";
import { typeArgumentsOf, unionMembers } from "../../types/predicates.js";
import { typeAt } from "../../types/symbols.js";
import type { Task } from "../activation.js";
import { bareValuesOf } from "./bare-values.js";
import type { OperationRun } from "./operation-run.js";

/** `updateAll`. Unlike a product's type, an array's type lists all that it holds. */
export function* updateAll(run: OperationRun, path: Path): Task {
  const { frame, project, operands } = run;
  const { checker } = project;
  const [wanted] = run.keys;
  const { subject, callback } = operands;
  const old = ofType(wanted?.valueType);
  // It may run any number of times.
  markEscaped(path, callback?.value);
  const outcomes = yield* run.runCallback(path, old);
  if (wanted?.key.kind !== "class" || !subject)
    return outcomes.map((one) => (one.isThrown ? one : gives(one.path, frame.unknown())));
  const { key } = wanted;
  const type = subject.node
    ? typeAt(project, subject.node)
    : subject.value.kind === "object"
      ? typeOf(project, subject.value)
      : undefined;

  const mayMatch = (value: BareValue): boolean => {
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
      (key.symbol !== undefined || checker.isTypeAssignableTo(wanted.valueType, value.type))
    );
  };
  const isNever = (element: KeyedValue, result: BareValue): boolean =>
    result.kind === "keyed" &&
    !isKindOf(project, result.actual ?? result.key, element.key) &&
    (result.isExact || result.actual !== undefined || !extendsKey(element.key, result.key));

  const fitsSlot = (slot: TS.Type | undefined, result: KeyedValue): boolean =>
    slot !== undefined &&
    valuesOfType(project, slot).some(
      (one) => one.kind === "keyed" && isKindOf(project, result.actual ?? result.key, one.key),
    );

  return outcomes.map((outcome) => {
    const { path: way, value: result } = outcome;
    if (outcome.isThrown) return outcome;
    const listed = way.elementsOf(subject.value);
    const types = (type ? unionMembers(type) : []).flatMap((one): readonly (TS.Type | undefined)[] =>
      checker.isTupleType(one) ? typeArgumentsOf(project, one) : [memberTypeOf(project, one, ELEMENT)],
    );
    const slots: readonly Argument[] = isExact(listed)
      ? listed.known
      : types.map((one) => ({ value: ofType(one), node: undefined }));
    const elements = slots.map((slot) => bareValuesOf(frame, way, slot));
    const all = elements.flat();
    if (all.length > 0 && !all.some(mayMatch) && frame.hasOwnBranches)
      run.fail(
        way,
        { kind: "noSuchElement", wanted, elements: all.flatMap((value) => ("type" in value ? value.type : [])) },
        operands.keys[0]?.node,
      );

    const results = key.symbol ? bareValuesOf(frame, way, { value: result, node: undefined }, old) : [];
    const after = slots.map((slot, at): Argument => {
      const values = elements[at] ?? [];
      const matches = (value: BareValue): boolean =>
        value.kind === "keyed" && value.actual ? isKindOf(project, value.actual, key) : mayMatch(value);
      if (!values.some(matches) || (key.symbol && results.length === 0)) return slot;
      const matched = values
        .filter((value) => value.kind === "keyed")
        .filter((value) => isKindOf(project, value.actual ?? value.key, key));
      const written = results.find((one) => matched.some((element) => isNever(element, one)));
      // Only a tuple's type says which class stands where.
      if (
        written?.kind === "keyed" &&
        matched[0] &&
        type &&
        checker.isTupleType(type) &&
        !fitsSlot(types[at], written)
      ) {
        run.fail(way, { kind: "staleType", replaced: matched[0].type, written: written.type }, operands.keys[0]?.node);
        // Neither the old class nor the new one is counted on, or ruled out.
        const unsure = ofType(undefined);
        unsure.possibleParts = [matched[0], written].map((one) => asMaybe({ ...one, storage: "loose" }));
        return { value: unsure, node: undefined };
      }
      const value: Value =
        matched.length === values.length && key.symbol ? result : ofType(types[types.length === slots.length ? at : 0]);
      return { value, node: written ? undefined : slot.node };
    });
    return gives(way, isExact(listed) ? makeList(frame.node, exactly(after)) : frame.unknown());
  });
}
