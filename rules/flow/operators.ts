import type { Operator } from "../ir/instructions.js";
import { equalTo, split } from "./conditions.js";
import type { Frame } from "./frame.js";
import { gives, type Outcome, type Path } from "./path.js";
import { testClass, testTypeName } from "./type-tests.js";
import { FALSE, literal, type Literal, TRUE, type Value } from "./values.js";

const truthValue = (holds: boolean | undefined): Literal | undefined =>
  holds === undefined ? undefined : holds ? TRUE : FALSE;
export const asValues = (ways: readonly [Path, boolean][], isNegated = false): Outcome[] =>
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
      if (left.kind !== "object") return literal(left.kind === "literal" ? typeof left.value : "function");
      if (left.form === "unknown") return frame.unknown({ kind: "typeof", of: left });
      return left.form === "declared" ? undefined : literal("object");
    case "instanceof": {
      const ways = testClass(frame, path, left, right);
      return ways && asValues(ways);
    }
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

function hasField(path: Path, owner: Value | undefined, name: Value): boolean | undefined {
  if (owner?.kind !== "object" || name.kind !== "literal" || typeof name.value !== "string") return undefined;
  if (name.value in Object.prototype || (owner.form !== "record" && owner.form !== "container")) return undefined;
  const { fields, isWhole, isChanged } = path.stateOf(owner);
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
      value.kind === "object" && value.form === "declared" && value.key !== undefined && value.serial < 0;
    return isKey(left) && isKey(right) ? truthValue(left === right) : undefined;
  }
  const provenance = subject.kind === "object" ? subject.provenance : undefined;
  if (provenance?.kind === "typeof") return asValues(testTypeName(frame, path, provenance.of, constant.value));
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
    return left.kind === "object"
      ? asValues(split(frame, path, left, `<${isStrict ? "" : "="}${String(other.value)}`), isNegated)
      : undefined;
  const isBelow = isStrict ? one.value < other.value : one.value <= other.value;
  return isBelow && one.isLeast ? undefined : truthValue(isBelow !== isNegated);
}
