import { isKindOf } from "../checker/keys.js";
import { isDefinedType, isObjectType, unionMembers } from "../checker/members.js";
import type { Operator, Primitive, Test } from "../graph/instructions.js";
import { typeOf } from "./by-type.js";
import type { Frame } from "./frame.js";
import { gives, type Outcome, type Path } from "./path.js";
import { FALSE, literal, type Literal, type Thing, TRUE, type Value } from "./values.js";

const equalTo = (value: Primitive): string => `=${typeof value}:${String(value)}`;
const UNDEFINED_TEST = equalTo(undefined);

function isObject(path: Path, thing: Thing): boolean {
  if (thing.form === "declared") return thing.key !== undefined;
  if (thing.form !== "unknown" || path.know(thing).contents) return true;
  return thing.type !== undefined && isObjectType(thing.type);
}

/** How a test comes out: `truthy`, `nullish`, a comparison such as `<3`, or that the value equals `constant`. */
function decide(path: Path, value: Value, test: string, constant?: Literal): boolean | undefined {
  if (value.kind === "literal")
    return test === "truthy"
      ? Boolean(value.value)
      : value.value == null && (test === "nullish" || value.value === undefined);
  if (value.kind !== "thing" || isObject(path, value))
    return test === "truthy" || (constant || test === "nullish" ? false : undefined);
  const { tests } = path.know(value);
  const isNullTest = test === "nullish" || (constant !== undefined && constant.value == null);
  if (isNullTest && value.type && isDefinedType(value.type)) return false;
  if (tests.size === 0 || tests.has(test) || !constant) return tests.get(test);
  const contradicts =
    tests.get("truthy") === !constant.value ||
    tests.get("nullish") === (constant.value != null) ||
    [...tests].some(([other, holds]) => holds && other.startsWith("="));
  return contradicts ? false : undefined;
}

export function learnTest(path: Path, thing: Thing, test: string, holds: boolean, constant?: Literal): void {
  const tests = new Map(path.know(thing).tests).set(test, holds);
  if (holds && constant) tests.set("truthy", Boolean(constant.value)).set("nullish", constant.value == null);
  else if (holds && (test === "truthy" || test === "nullish"))
    tests.set(test === "truthy" ? "nullish" : "truthy", false);
  path.learn(thing, { tests });
}

/** Whether the tests have ruled out every literal of the thing's type, as the cases of a full `switch` do. */
function isExhausted({ project }: Frame, path: Path, thing: Thing): boolean {
  const { tests } = path.know(thing);
  const type = tests.size > 1 ? typeOf(project, thing) : undefined;
  return (
    type !== undefined &&
    unionMembers(type).every(
      (member) => (member.isStringLiteral() || member.isNumberLiteral()) && tests.get(equalTo(member.value)) === false,
    )
  );
}

function split(frame: Frame, path: Path, value: Value, test: string, constant?: Literal): [Path, boolean][] {
  const known = decide(path, value, test, constant);
  if (known !== undefined || value.kind !== "thing") return [[path, known ?? false]];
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

const truthValue = (holds: boolean | undefined): Literal | undefined =>
  holds === undefined ? undefined : holds ? TRUE : FALSE;
const asValues = (ways: readonly [Path, boolean][], isNegated = false): Outcome[] =>
  ways.map(([path, holds]) => gives(path, holds === isNegated ? FALSE : TRUE));

/** What an operator gives, or `undefined` if that is not known. */
export function compute(
  frame: Frame,
  path: Path,
  operator: Operator,
  left: Value,
  right: Value | undefined,
): Value | Outcome[] | undefined {
  switch (operator) {
    case "!":
      return asValues(split(frame, path, left, "truthy"), true);
    case "typeof":
      if (left.kind !== "thing") return literal(left.kind === "literal" ? typeof left.value : "function");
      return left.form !== "unknown" && left.form !== "declared" ? literal("object") : undefined;
    case "instanceof":
      // It tells look-alikes apart without narrowing them, so where the value came from no longer counts.
      if (left.kind === "thing" && left.form === "unknown") learnTest(path, left, "instanceof", true);
      return truthValue(isInstance(frame, left, right));
    case "in":
      return truthValue(hasField(path, right, left));
    case "===":
    case "==":
      return right && equality(frame, path, left, right, operator === "==");
    case "+":
    case "-":
      return count(frame, left, right, operator === "+" ? 1 : -1);
    case "<":
    case "<=":
    case ">":
    case ">=":
      return order(frame, path, operator, left, right);
    default:
      return undefined;
  }
}

function isInstance({ project }: Frame, value: Value, wanted: Value | undefined): boolean | undefined {
  const key = wanted?.kind === "thing" && wanted.form === "declared" ? wanted.key?.key : undefined;
  if (value.kind === "literal") return false;
  if (!key || value.kind !== "thing") return undefined;
  if (value.form === "record" || value.form === "container") return false;
  return value.form === "instance" && value.key ? isKindOf(project, value.key.key, key) : undefined;
}

function hasField(path: Path, owner: Value | undefined, name: Value): boolean | undefined {
  if (owner?.kind !== "thing" || name.kind !== "literal" || typeof name.value !== "string") return undefined;
  if (name.value in Object.prototype || (owner.form !== "record" && owner.form !== "container")) return undefined;
  const { fields, isWhole, isChanged } = path.know(owner);
  // A field that was deleted, or only read, is among the known ones too.
  if (owner.form === "record" && (isChanged || !isWhole)) return undefined;
  return fields.has(name.value);
}

function equality(
  frame: Frame,
  path: Path,
  left: Value,
  right: Value,
  isLoose: boolean,
): Value | Outcome[] | undefined {
  const [subject, constant] = right.kind === "literal" && !right.isLeast ? [left, right] : [right, left];
  if (constant.kind !== "literal" || constant.isLeast) {
    const isKey = (value: Value): boolean =>
      value.kind === "thing" && value.form === "declared" && value.key !== undefined && value.serial < 0;
    return isKey(left) && isKey(right) ? truthValue(left === right) : undefined;
  }
  if (isLoose && constant.value == null) return asValues(split(frame, path, subject, "nullish"));
  if (subject.kind !== "literal") return asValues(split(frame, path, subject, equalTo(constant.value), constant));
  if (subject.isLeast) return (constant.value as number) >= (subject.value as number) ? undefined : FALSE;
  return isLoose && typeof subject.value !== typeof constant.value
    ? undefined
    : truthValue(subject.value === constant.value);
}

function numberOf(value: Value | undefined): (Literal & { readonly value: number }) | undefined {
  return value?.kind === "literal" && typeof value.value === "number"
    ? (value as Literal & { value: number })
    : undefined;
}

function count({ largestCount }: Frame, left: Value, right: Value | undefined, sign: number): Literal | undefined {
  const [one, other] = [numberOf(left), numberOf(right)];
  if (!one || !other || other.isLeast) return undefined;
  const step = sign * other.value;
  const sum = one.value + step;
  if (!Number.isInteger(sum) || sum < -1) return undefined;
  if (!one.isLeast && sum <= largestCount) return literal(sum);
  return sum > largestCount && step >= 0 ? literal(largestCount + 1, true) : undefined;
}

function order(
  frame: Frame,
  path: Path,
  operator: "<" | "<=" | ">" | ">=",
  left: Value,
  right: Value | undefined,
): Value | Outcome[] | undefined {
  const [one, other] = [numberOf(left), numberOf(right)];
  if (!other || other.isLeast) return undefined;
  // `>=` is the opposite of `<`, and `>` of `<=`.
  const [isStrict, isNegated] = [operator === "<" || operator === ">=", operator.startsWith(">")];
  if (!one)
    return left.kind === "thing"
      ? asValues(split(frame, path, left, `<${isStrict ? "" : "="}${String(other.value)}`), isNegated)
      : undefined;
  const isBelow = isStrict ? one.value < other.value : one.value <= other.value;
  return isBelow && one.isLeast ? undefined : truthValue(isBelow !== isNegated);
}
