import type TS from "typescript";
import { primitiveKeyOf } from "../types/keys/class-keys.js";
import { isKindOf } from "../types/keys/comparison.js";
import { hasFlag, isDefinedType, isNullish, lookAlike, unionMembers } from "../types/predicates.js";
import { typeAt } from "../types/symbols.js";
import type { Primitive } from "../ir/instructions.js";
import * as ts from "../typescript.js";
import { typeOf } from "./by-type.js";
import { branch, instanceOf, isNullishOn, learnTest, split } from "./conditions.js";
import type { Frame } from "./frame.js";
import type { Path } from "./path.js";
import { sourcesOf } from "./sources.js";
import type { Argument, AbstractObject, Value } from "./values.js";

// `typeof`, `instanceof` and type predicates.

/** The ways in which a test can come out. */
type Ways = [Path, boolean][];

export function testClass(frame: Frame, path: Path, value: Value, wanted: Value | undefined): Ways | undefined {
  const key = wanted?.kind === "object" && wanted.form === "declared" ? wanted.key?.key : undefined;
  if (value.kind !== "object") return value.kind === "literal" ? [[path, false]] : undefined;
  // It tells look-alikes apart without narrowing them, so where the value came from no longer counts.
  if (value.form === "unknown") learnTest(path, value, "instanceof", true);
  if (!key) return undefined;
  if (value.form === "record" || value.form === "container") return [[path, false]];
  const isInstance = (one: Value): boolean | undefined =>
    one.kind === "object" && one.form === "instance" && one.key ? isKindOf(frame.project, one.key.key, key) : undefined;
  const known = isInstance(value);
  if (known !== undefined) return [[path, known]];
  // A part counts as an instance of its key, unless a look-alike is known to have been written there.
  const isCounted = path.stateOf(value).tests.get(instanceOf(key)) === true;
  return isCounted && sourcesOf(frame.run.session, value).some((source) => isInstance(source) === false)
    ? frame.forks(path, [true, false])
    : split(frame, path, value, instanceOf(key));
}

/** What `typeof` may say of a value of this type. An interface or `{}` may stand for a primitive too. */
function typeNameOf(type: TS.Type): string | undefined {
  if (isNullish(type)) return hasFlag(type, ts.TypeFlags.Null) ? "object" : "undefined";
  return primitiveKeyOf(type)?.name.toLowerCase() ?? (type.isClass() ? "object" : undefined);
}

/** `typeof value === name`. The type of a variable does not count, since the compiler's narrowing may be out of date. */
export function testTypeName(frame: Frame, path: Path, value: AbstractObject, name: Primitive): Ways {
  if (name === "undefined") return branch(frame, path, value, "undefined");
  const { node } = value;
  const type =
    value.type ?? (node && (ts.isCallExpression(node) || ts.isParameter(node)) && typeOf(frame.project, value));
  const names = new Set(type ? unionMembers(type).map(typeNameOf) : [undefined]);
  if (!names.has(undefined) && !names.has(String(name))) return [[path, false]];
  if (!names.has(undefined) && names.size === 1 && isNullishOn(path, value) === false) return [[path, true]];
  const test = `typeof ${String(name)}`;
  const isOther = ([other, holds]: [string, boolean]): boolean =>
    holds && other !== test && other.startsWith("typeof ");
  return path.stateOf(value).tests.entries().some(isOther) ? [[path, false]] : split(frame, path, value, test);
}

/** What a guard such as `isNil` or `isDefined` says, if the path knows whether its argument is there. */
export function testPresence({ project }: Frame, path: Path, subject: Argument, claimed: TS.Type): boolean | undefined {
  const { value, node } = subject;
  const isMissing = isNullishOn(path, value);
  if (isMissing === undefined) return undefined;
  if (unionMembers(claimed).every(isNullish)) {
    if (value.kind !== "literal") return isMissing ? undefined : false;
    const flag = value.value === null ? ts.TypeFlags.Null : ts.TypeFlags.Undefined;
    return isMissing && unionMembers(claimed).some((member) => hasFlag(member, flag));
  }
  if (!isDefinedType(claimed)) return undefined;
  if (isMissing) return false;
  const args = node && typeAt(project, node);
  const isOptional = args && unionMembers(args).some(isNullish);
  return isOptional && lookAlike(project, args.getNonNullableType(), claimed) ? true : undefined;
}
