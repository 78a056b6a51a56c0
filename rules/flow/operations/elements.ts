import type TS from "typescript";
import type { BareValue, KeyedValue } from "../../types/bare-values.js";
import { extendsKey, isKindOf } from "../../types/keys/comparison.js";
import { typeArgumentsOf, unionMembers } from "../../types/predicates.js";
import { ELEMENT, memberTypeOf } from "../../types/member-types.js";
import { typeAt } from "../../types/symbols.js";
import { bareValuesOf } from "../arguments.js";
import { typeOf } from "../by-type.js";
import { asMaybe } from "../contents.js";
import type { Task } from "../frame.js";
import { itemsOf } from "../lists.js";
import { gives, type Path } from "../path.js";
import { type Argument, exactly, isExact, listOf, ofType, type Value } from "../values.js";
import type { Attempt, Invoke } from "./attempt.js";

/** `updateAll`. Unlike a product's type, an array's type lists all that it holds. */
export function* updateAll(attempt: Attempt, path: Path, invoke: Invoke): Task {
  const { frame, project, operands } = attempt;
  const { checker } = project;
  const [wanted] = attempt.keys;
  const { subject, callback } = operands;
  const old = ofType(wanted?.valueType);
  // It may run any number of times.
  path.markEscaped(callback?.value);
  const outcomes = yield* attempt.callBack(path, old, invoke);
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

  return outcomes.map((outcome) => {
    const { path: way, value: result } = outcome;
    if (outcome.isThrown) return outcome;
    const items = itemsOf(way, subject.value);
    const types = (type ? unionMembers(type) : []).flatMap((one): readonly (TS.Type | undefined)[] =>
      checker.isTupleType(one) ? typeArgumentsOf(project, one) : [memberTypeOf(project, one, ELEMENT)],
    );
    const slots: readonly Argument[] = isExact(items)
      ? items.known
      : types.map((one) => ({ value: ofType(one), node: undefined }));
    const elements = slots.map((slot) => bareValuesOf(frame, way, slot));
    const all = elements.flat();
    if (all.length > 0 && !all.some(mayMatch) && frame.isNear)
      attempt.fail(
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
      if (written?.kind === "keyed" && matched[0] && type && checker.isTupleType(type)) {
        attempt.fail(
          way,
          { kind: "staleType", replaced: matched[0].type, written: written.type },
          operands.keys[0]?.node,
        );
        // What was meant is neither counted on nor ruled out.
        const unsure = ofType(undefined);
        unsure.possibleParts = [asMaybe({ ...matched[0], storage: "loose" })];
        return { value: unsure, node: undefined };
      }
      const value: Value =
        matched.length === values.length && key.symbol ? result : ofType(types[types.length === slots.length ? at : 0]);
      return { value, node: written ? undefined : slot.node };
    });
    return gives(way, isExact(items) ? listOf(frame.node, exactly(after)) : frame.unknown());
  });
}
