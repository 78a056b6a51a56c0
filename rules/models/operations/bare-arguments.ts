// A bare argument is one without a key, like the `user` in `add(p, user)`. The product stores it under its own class.
// This works out which class that is, from the argument's type and from the sources of its value.

import type TS from "typescript";
import { typeOf, typeOfArgument } from "../../domain/contents-by-type.js";
import type { Path } from "../../domain/path.js";
import { type Argument, NO_TESTS, type Value } from "../../domain/values.js";
import {
  type BareValue,
  distinctValues,
  hasOneKey,
  isAsserted,
  isWrittenLiteral,
  keyedValue,
  PRODUCT_VALUE,
  takesSeveralValues,
  UNKNOWN_VALUE,
  valuesAt,
} from "../../types/bare-values.js";
import { primitiveKeyNamed, primitiveTypeOf } from "../../types/keys/class-keys.js";
import { extendsKey } from "../../types/keys/comparison.js";
import { admits, isUnknown, isVariableType, lookAlike, typeArgumentsOf, unionMembers } from "../../types/predicates.js";
import type { Project } from "../../types/project.js";
import { typeAt, unnarrowedTypeAt } from "../../types/symbols.js";
import type { Activation } from "../activation.js";
import { equalTo } from "../conditions.js";
import { sourcesOf } from "../summaries.js";

/**
 * What an argument may be. Its sources are the values that it may be, past casts and skipped calls. The type decides
 * where it allows no subclass, and the sources where it is generic, a base class, or a look-alike: a class of the same
 * shape.
 */
export function bareValuesOf(
  frame: Activation,
  path: Path,
  { value, node }: Argument,
  excludedSource?: Value,
): readonly BareValue[] {
  const { project } = frame;
  if (value.kind === "object" && path.stateOf(value).contents) return [PRODUCT_VALUE];
  const typed = node && !showsItsClass(value, node) ? typedArgument(frame, path, value, node) : undefined;
  const isUnknownValue = value.kind === "object" && value.form === "unknown";
  const type = (typed ?? isUnknownValue) ? typeOfArgument(project, { value, node: typed }) : undefined;
  const place = typed ?? frame.ownLocation;
  const bySources = (): readonly BareValue[] => {
    const isReturned = value.kind === "object" && value.provenance?.kind === "call" && value.form === "unknown";
    const sources = sourcesOf(frame.summaries, value).filter((source) => source !== excludedSource);
    return sources.flatMap((source) => valuesBySource(frame, source, type, place, isReturned));
  };
  if (!type) return distinctValues(bySources());

  const declared = valuesOnPath(frame, path, value, type, place);
  if (unionMembers(type).some(isVariableType) || (isUnknown(type) && !typed)) {
    const known = bySources();
    return known.length > 0 && known.every(({ kind }) => kind === "unknown") ? declared : distinctValues(known);
  }
  // With no expression to ask, a union may have been narrowed on the way, as by `filter`.
  if (!typed && type.isUnion() && declared.some(({ kind }) => kind === "keyless")) return [UNKNOWN_VALUE];
  const isTested = value.kind === "object" && path.stateOf(value).tests.has("instanceof");
  if (isTested || isUnknown(type) || (typed && isAsserted(typed))) return declared;
  return reconcile(project, { type, declared, typed }, bySources);
}

/** What an argument is by its type alone. `typed` is the expression that has that type. */
interface ByType {
  readonly type: TS.Type;
  readonly declared: readonly BareValue[];
  readonly typed: TS.Node | undefined;
}

/**
 * Chooses between what a type and what the sources say of a value. The sources are looked up only if they can add to
 * it.
 */
function reconcile(
  project: Project,
  { type, declared, typed }: ByType,
  bySources: () => readonly BareValue[],
): readonly BareValue[] {
  const isExact = declared.every((one) => one.kind === "product" || (one.kind === "keyed" && one.isExact));
  const hasSeveralKeys = !hasOneKey(declared);
  if (isExact && !hasSeveralKeys) return declared;

  const known = bySources();
  const isMorePrecise = (source: BareValue): boolean =>
    source.kind === "keyed" &&
    (hasSeveralKeys ||
      declared.some((one) => one.kind === "keyless" || (one.kind === "keyed" && extendsKey(source.key, one.key))));
  // A parameter or a loop's variable has a wide type because it stands for several values, and each path knows its own.
  if (typed && known.length > 0 && known.every(isMorePrecise) && takesSeveralValues(typed))
    return distinctValues(known);
  // A union whose members have different keys is wrong whatever this path holds.
  if (isExact || (typed && hasSeveralKeys)) return declared;
  return distinctValues(known.flatMap((source) => refine(project, source, declared, type)));
}

/** Whether an argument is a literal or a `new`, which saves asking for its type. */
function showsItsClass(value: Value, node: TS.Node): boolean {
  if (value.kind === "literal") return isWrittenLiteral(node);
  return value.kind === "object" && value.node === node && value.form === "instance" && value.key !== undefined;
}

/** Inside a generic helper, the argument of the nearest call that gives the value a type of its own. */
function typedArgument({ project, caller, args, isOwn }: Activation, path: Path, value: Value, node: TS.Node): TS.Node {
  if (isOwn || !caller) return node;
  const type = typeAt(project, node);
  if (!unionMembers(type).some(isVariableType)) return node;
  // The caller's type still has the members that the helper has ruled out.
  const tests = value.kind === "object" ? path.stateOf(value).tests.keys : [];
  const isNarrowed =
    (unnarrowedTypeAt(project, node) ?? type) !== type || tests.some((test) => /^(?:typeof|instanceof)/.test(test));
  if (isNarrowed) return node;
  const outer = args.find((one) => one.value === value)?.node;
  return outer ? typedArgument(caller, path, value, outer) : node;
}

/** The bare values that a type allows, without the `null` or `undefined` that the path has ruled out. */
function valuesOnPath(
  { project }: Activation,
  path: Path,
  value: Value,
  type: TS.Type,
  place: TS.Node,
): readonly BareValue[] {
  const tests = value.kind === "object" ? path.stateOf(value).tests : NO_TESTS;
  const isDefined =
    value.kind === "literal"
      ? value.value != null
      : value.kind !== "object" || value.form !== "unknown" || tests.get("nullish") === false;
  const isRuledOut = (one: BareValue): boolean =>
    one.kind === "keyless" &&
    one.reason === "nullish" &&
    (isDefined || tests.get(equalTo(admits(one.type, null) ? null : undefined)) === false);
  return valuesAt(project, type, place).filter((one) => !isRuledOut(one));
}

/** What a value is by where it came from. `isReturned` says that it came out of a skipped call. */
function valuesBySource(
  { project }: Activation,
  source: Value,
  fallback: TS.Type | undefined,
  place: TS.Node,
  isReturned: boolean,
): readonly BareValue[] {
  const { checker } = project;
  if (source.kind === "literal") {
    const key = primitiveKeyNamed(typeof source.value);
    if (key) return [keyedValue({ key, type: primitiveTypeOf(project, key.name) }, true)];
    return [
      {
        kind: "keyless",
        reason: "nullish",
        type: source.value === null ? checker.getNullType() : checker.getUndefinedType(),
      },
    ];
  }
  if (source.kind !== "object") {
    const node = source.passedAt ?? (source.kind === "closure" ? source.unit : undefined);
    return [
      { kind: "keyless", reason: "function", type: node ? typeAt(project, node) : (fallback ?? checker.getAnyType()) },
    ];
  }
  const own = source.form === "instance" ? source.key : undefined;
  if (own?.key.kind === "class") {
    const isApplied = typeArgumentsOf(project, own.valueType).length > 0;
    const instance = { key: own.key, type: (isApplied ? typeOf(project, source) : undefined) ?? own.valueType };
    // The callers of a function must allow for a subclass, whatever class it returns today.
    if (!isReturned) return [keyedValue(instance, true)];
    return own.key.scope ? [UNKNOWN_VALUE] : [keyedValue(instance, false, own.key)];
  }
  const type = typeOf(project, source);
  if (type && source.form === "record") return [{ kind: "keyless", reason: "object", type, isLiteral: true }];
  const values = type ? valuesAt(project, type, place) : [];
  // An instance has a key even where its type shows none, and a union may have been narrowed since: neither is known.
  const isOwnClass =
    source.form === "instance" && values.some(({ kind }) => kind === "keyless") && source.declaration !== undefined;
  return values.length === 1 && !isOwnClass ? values : [UNKNOWN_VALUE];
}

/** What a value is, given both where it came from and the type that it has now. */
function refine(
  project: Project,
  source: BareValue,
  declared: readonly BareValue[],
  type: TS.Type,
): readonly BareValue[] {
  if (source.kind === "unknown" || source.kind === "product") return declared;
  const keyed = declared.filter((value) => value.kind === "keyed");
  if (source.kind === "keyless") return source.isLiteral && keyed.length === declared.length ? [source] : declared;
  const same = keyed.find(({ key }) => key.symbol === source.key.symbol && key.global === source.key.global);
  if (same)
    return [keyedValue({ key: same.key.via ? same.key : source.key, type: same.type }, source.isExact, source.actual)];
  const base = keyed.find(({ key }) => extendsKey(source.key, key));
  if (base) return [keyedValue(base, false, source.actual ?? (source.isExact ? source.key : undefined))];
  const standsIn =
    lookAlike(project, source.type, type) ||
    (keyed.length === declared.length && project.checker.isTypeAssignableTo(source.type, type));
  return standsIn || declared.includes(UNKNOWN_VALUE) ? [source] : declared;
}
