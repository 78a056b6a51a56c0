import type { PartKey } from "../types/keys/comparison.js";
import { isDefinedType, isObjectType, unionMembers } from "../types/predicates.js";
import type { Primitive, Test } from "../ir/instructions.js";
import { typeOf } from "./by-type.js";
import type { Frame } from "./frame.js";
import { keySignature } from "./hashes.js";
import type { Path } from "./path.js";
import { literal, type Literal, type AbstractObject, type Value } from "./values.js";

// How a test of a value comes out, and what a path remembers of that.

export const equalTo = (value: Primitive): string => `=${typeof value}:${String(value)}`;
export const instanceOf = (key: PartKey): string => `instanceof ${String(keySignature(key))}`;
const UNDEFINED_TEST = equalTo(undefined);

function isObject(path: Path, object: AbstractObject): boolean {
  if (object.form === "declared") return object.key !== undefined;
  if (object.form !== "unknown" || path.stateOf(object).contents) return true;
  return object.type !== undefined && isObjectType(object.type);
}

/** How a test comes out: `truthy`, `nullish`, a comparison such as `<3`, or that the value equals `constant`. */
function decide(path: Path, value: Value, test: string, constant?: Literal): boolean | undefined {
  if (value.kind === "literal")
    return test === "truthy"
      ? Boolean(value.value)
      : value.value == null && (test === "nullish" || value.value === undefined);
  if ((constant ?? (test === "truthy" || test === "nullish")) && (value.kind !== "object" || isObject(path, value)))
    return test === "truthy";
  if (value.kind !== "object") return undefined;
  const { tests } = path.stateOf(value);
  const isNullTest = test === "nullish" || (constant !== undefined && constant.value == null);
  if (isNullTest && value.type && isDefinedType(value.type)) return false;
  if (tests.size === 0 || tests.has(test) || !constant) return tests.get(test);
  const contradicts =
    tests.get("truthy") === !constant.value ||
    tests.get("nullish") === (constant.value != null) ||
    tests.entries().some(([other, holds]) => holds && other.startsWith("="));
  return contradicts ? false : undefined;
}

/** Whether a value is `null` or `undefined`, if this path knows. */
export const isNullishOn = (path: Path, value: Value): boolean | undefined => decide(path, value, "nullish");

export function learnTest(path: Path, object: AbstractObject, test: string, holds: boolean, constant?: Literal): void {
  const tests = path.stateOf(object).tests.with(test, holds);
  if (holds && constant) tests.set("truthy", Boolean(constant.value)).set("nullish", constant.value == null);
  else if (holds && test.startsWith("instanceof ")) tests.set("truthy", true).set("nullish", false);
  else if (holds && (test === "truthy" || test === "nullish"))
    tests.set(test === "truthy" ? "nullish" : "truthy", false);
  path.update(object, { tests });
}

/** Whether the tests have ruled out every literal of the thing's type, as the cases of a full `switch` do. */
function isExhausted({ project }: Frame, path: Path, object: AbstractObject): boolean {
  const { tests } = path.stateOf(object);
  const type = tests.size > 1 ? typeOf(project, object) : undefined;
  return (
    type !== undefined &&
    unionMembers(type).every(
      (member) => (member.isStringLiteral() || member.isNumberLiteral()) && tests.get(equalTo(member.value)) === false,
    )
  );
}

export function split(frame: Frame, path: Path, value: Value, test: string, constant?: Literal): [Path, boolean][] {
  const known = decide(path, value, test, constant);
  if (known !== undefined || value.kind !== "object") return [[path, known ?? false]];
  return frame.forks(path, [true, false]).filter(([fork, holds]) => {
    learnTest(fork, value, test, holds, constant);
    return holds || !constant || !isExhausted(frame, fork, value);
  });
}

/** The ways in which a branch can go. */
export function branch(frame: Frame, path: Path, value: Value, test: Test): [Path, boolean][] {
  return test === "undefined"
    ? split(frame, path, value, UNDEFINED_TEST, literal(undefined))
    : split(frame, path, value, test);
}
