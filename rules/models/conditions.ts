// How a test of a value comes out, and what a path remembers of that. A test is named by a text: `truthy`, `nullish`,
// `=number:1`, `<3`, `typeof string` or `instanceof …`.

import type TS from "typescript";
import { typeOf } from "../domain/contents-by-type.js";
import { keyIdOf } from "../domain/identity.js";
import { gives, type Outcome, type Path } from "../domain/path.js";
import {
  type AbstractObject,
  FALSE,
  type Literal,
  type ObjectState,
  TRUE,
  UNDEFINED,
  type Value,
} from "../domain/values.js";
import type { Primitive, Test } from "../ir/instructions.js";
import type { PartKey } from "../types/keys/comparison.js";
import { isDefinedType, isObjectType, tracksNull, unionMembers } from "../types/predicates.js";
import { declaredTypeAt, unnarrowedTypeAt } from "../types/symbols.js";
import type { Activation } from "./activation.js";

/** The ways in which a test can come out, each on its path. */
export type Branches = [Path, boolean][];

export const equalTo = (value: Primitive): string => `=${typeof value}:${String(value)}`;
export const instanceOf = (key: PartKey): string => `instanceof ${keyIdOf(key)}`;
export const below = (bound: number, isStrict: boolean): string => `<${isStrict ? "" : "="}${String(bound)}`;

/**
 * Notes that the path goes one way because of a value. If that is a module's constant, another build may go the other
 * way.
 */
export function decideBy({ effects }: Activation, value: Value | undefined): void {
  effects.mayMissPaths ||= value?.kind === "literal" && value.isModuleConstant;
}

/** The outcome of a test, if it is known. `constant` is given for a test of equality. */
function outcomeOf(frame: Activation, path: Path, value: Value, test: string, constant?: Literal): boolean | undefined {
  decideBy(frame, value);
  if (value.kind === "literal")
    return test === "truthy"
      ? Boolean(value.value)
      : value.value == null && (test === "nullish" || value.value === undefined);
  const isDecidedForObjects = constant !== undefined || test === "truthy" || test === "nullish";
  if (value.kind !== "object") return isDecidedForObjects ? test === "truthy" : undefined;
  const { tests, contents } = path.stateOf(value);
  const isObject =
    value.form === "declared" ? value.key !== undefined : value.form !== "unknown" || contents !== undefined;
  if (isDecidedForObjects && isObject) return test === "truthy";
  if (tests.has(test)) return tests.get(test);
  if (constant && isContradicted(tests, constant)) return false;
  const isNullTest = test === "nullish" || (constant !== undefined && constant.value == null);
  return isNullTest || test === "truthy" ? outcomeByType(frame, value, isNullTest) : undefined;
}

function isContradicted(tests: ObjectState["tests"], { value }: Literal): boolean {
  return (
    tests.get("truthy") === !value ||
    tests.get("nullish") === (value != null) ||
    tests.entries().some(([other, holds]) => holds && other.startsWith("="))
  );
}

/** What a type rules out stays out: a part or a call's result of type `User` is neither nullish nor falsy. */
function outcomeByType(
  { project, effects }: Activation,
  { type: own, node }: AbstractObject,
  isNullTest: boolean,
): boolean | undefined {
  const type = tracksNull(project) ? (own ?? (node && declaredTypeAt(project, node, false))) : undefined;
  if (!type || !(isNullTest ? isDefinedType(type) : isObjectType(type))) return undefined;
  effects.mayMissPaths ||= !own;
  return !isNullTest;
}

/** Whether a value is `null` or `undefined`, if this path knows. */
export const isNullishOn = (frame: Activation, path: Path, value: Value): boolean | undefined =>
  outcomeOf(frame, path, value, "nullish");

export function learnTest(path: Path, object: AbstractObject, test: string, holds: boolean, constant?: Literal): void {
  const tests = path.stateOf(object).tests.with(test, holds);
  if (holds && constant) tests.set("truthy", Boolean(constant.value)).set("nullish", constant.value == null);
  else if (holds && test.startsWith("instanceof ")) tests.set("truthy", true).set("nullish", false);
  else if (holds && (test === "truthy" || test === "nullish"))
    tests.set(test === "truthy" ? "nullish" : "truthy", false);
  path.update(object, { tests });
}

/** Whether the tests have ruled out every literal of an object's type, as the cases of an exhaustive `switch` do. */
function isExhausted({ project }: Activation, path: Path, object: AbstractObject): boolean {
  const { tests } = path.stateOf(object);
  const type = tests.size > 1 ? (unnarrowedTypeAt(project, object.node) ?? typeOf(project, object)) : undefined;
  const isRuledOut = (member: TS.Type): boolean =>
    (member.isStringLiteral() || member.isNumberLiteral()) && tests.get(equalTo(member.value)) === false;
  return type !== undefined && unionMembers(type).every(isRuledOut);
}

/** Makes a test, and forks the path unless the outcome is known. */
export function split(frame: Activation, path: Path, value: Value, test: string, constant?: Literal): Branches {
  const known = outcomeOf(frame, path, value, test, constant);
  if (known !== undefined || value.kind !== "object") return [[path, known ?? false]];
  return frame.fork(path, [true, false]).filter(([fork, holds]) => {
    learnTest(fork, value, test, holds, constant);
    return holds || !constant || !isExhausted(frame, fork, value);
  });
}

/** The ways in which a `branch` instruction can go. */
export function branch(frame: Activation, path: Path, value: Value, test: Test): Branches {
  return test === "undefined"
    ? split(frame, path, value, equalTo(undefined), UNDEFINED)
    : split(frame, path, value, test);
}

export function asBooleans(branches: Branches, isNegated = false): Outcome[] {
  return branches.map(([path, holds]) => gives(path, holds === isNegated ? FALSE : TRUE));
}
