// The operators that can decide a branch: tests, comparisons, and enough arithmetic for a counter.

import type { Outcome, Path } from "../domain/path.js";
import { FALSE, type Literal, literal, UNDEFINED, type Value } from "../domain/values.js";
import type { Operator } from "../ir/instructions.js";
import type { Activation } from "./activation.js";
import { asBooleans, below, decideBy, equalTo, split } from "./conditions.js";
import { testClass, testTypeof } from "./type-tests.js";

const truthValue = (holds: boolean | undefined): Literal | undefined =>
  holds === undefined ? undefined : literal(holds);

/**
 * What an operator gives, or `undefined` if that is not known. Of a sum above `largestCount`, only a lower bound is
 * kept.
 */
export function compute(
  frame: Activation,
  path: Path,
  operator: Operator,
  [left = UNDEFINED, right]: readonly Value[],
  largestCount: number,
): Value | Outcome[] | undefined {
  decideBy(frame, left);
  decideBy(frame, right);
  switch (operator) {
    case "!":
      return asBooleans(split(frame, path, left, "truthy"), true);
    case "typeof":
      if (left.kind !== "object") return literal(left.kind === "literal" ? typeof left.value : "function");
      if (left.form === "unknown") return frame.unknown({ kind: "typeof", of: left });
      return left.form === "declared" ? undefined : literal("object");
    case "instanceof": {
      const branches = testClass(frame, path, left, right);
      return branches && asBooleans(branches);
    }
    case "in":
      return truthValue(hasField(path, right, left));
    case "===":
    case "==":
      return right && testEquality(frame, path, left, right, operator === "==");
    case "+":
    case "-":
      return count(left, right, operator === "+" ? 1 : -1, largestCount);
    case "<":
    case "<=":
    case ">":
    case ">=":
      return order(frame, path, operator, left, right);
    default:
      return undefined;
  }
}

function hasField(path: Path, owner: Value | undefined, name: Value): boolean | undefined {
  if (owner?.kind !== "object" || name.kind !== "literal" || typeof name.value !== "string") return undefined;
  if (name.value in Object.prototype || (owner.form !== "record" && owner.form !== "container")) return undefined;
  const { fields, hasAllFields, isMutated } = path.stateOf(owner);
  // A field that was deleted, or only read, is among the known ones too.
  if (owner.form === "record" && (isMutated || !hasAllFields)) return undefined;
  return fields.has(name.value);
}

export function testEquality(
  frame: Activation,
  path: Path,
  left: Value,
  right: Value,
  isLoose: boolean,
): Value | Outcome[] | undefined {
  const [subject, constant] = right.kind === "literal" && !right.isLowerBound ? [left, right] : [right, left];
  if (constant.kind !== "literal" || constant.isLowerBound) {
    const isKey = (value: Value): boolean =>
      value.kind === "object" && value.form === "declared" && value.key !== undefined && value.isStatic;
    return isKey(left) && isKey(right) ? truthValue(left === right) : undefined;
  }
  const provenance = subject.kind === "object" ? subject.provenance : undefined;
  if (provenance?.kind === "typeof") return asBooleans(testTypeof(frame, path, provenance.of, constant.value));
  if (isLoose && constant.value == null) return asBooleans(split(frame, path, subject, "nullish"));
  if (subject.kind !== "literal") return asBooleans(split(frame, path, subject, equalTo(constant.value), constant));
  if (subject.isLowerBound) return (constant.value as number) >= (subject.value as number) ? undefined : FALSE;
  return isLoose && typeof subject.value !== typeof constant.value
    ? undefined
    : truthValue(subject.value === constant.value);
}

function numberOf(value: Value | undefined): (Literal & { readonly value: number }) | undefined {
  return value?.kind === "literal" && typeof value.value === "number"
    ? (value as Literal & { value: number })
    : undefined;
}

function count(left: Value, right: Value | undefined, sign: number, largestCount: number): Literal | undefined {
  const [one, other] = [numberOf(left), numberOf(right)];
  if (!one || !other || other.isLowerBound) return undefined;
  const step = sign * other.value;
  const sum = one.value + step;
  if (!Number.isInteger(sum) || sum < -1) return undefined;
  if (!one.isLowerBound && sum <= largestCount) return literal(sum);
  if (step < 0) return undefined;
  // A bound does not rise again, so that a loop reaches its fixed point.
  return one.isLowerBound ? one : literal(sum, true);
}

function order(
  frame: Activation,
  path: Path,
  operator: "<" | "<=" | ">" | ">=",
  left: Value,
  right: Value | undefined,
): Value | Outcome[] | undefined {
  const [one, other] = [numberOf(left), numberOf(right)];
  if (!other || other.isLowerBound) return undefined;
  // `>=` is the opposite of `<`, and `>` of `<=`.
  const [isStrict, isNegated] = [operator === "<" || operator === ">=", operator.startsWith(">")];
  if (left.kind === "object") {
    const branches = split(frame, path, left, below(other.value, isStrict));
    // That does not hold for `NaN`, so an earlier comparison may have hidden a path.
    frame.effects.mayMissPaths ||= branches.length === 1;
    return asBooleans(branches, isNegated);
  }
  if (!one) return undefined;
  const isBelow = isStrict ? one.value < other.value : one.value <= other.value;
  return isBelow && one.isLowerBound ? undefined : truthValue(isBelow !== isNegated);
}
