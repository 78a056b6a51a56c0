// `typeof`, `instanceof`, and calls of type predicates and assertion functions.

import type TS from "typescript";
import { contentsOfType } from "../domain/contents-by-type.js";
import { ANYTHING } from "../domain/contents.js";
import { gives, type Outcome, type Path, throws } from "../domain/path.js";
import { type AbstractObject, type Argument, type Contents, literal, type Value } from "../domain/values.js";
import type { Primitive } from "../ir/instructions.js";
import { predicateOf } from "../types/calls/signatures.js";
import { typeofNameOf } from "../types/keys/class-keys.js";
import { isKindOf } from "../types/keys/comparison.js";
import { admits, isDefinedType, isNullish, lookAlike, unionMembers } from "../types/predicates.js";
import { declaredTypeAt, typeAt } from "../types/symbols.js";
import type { Activation } from "./activation.js";
import { assumeParts, forkOnContents } from "./casts.js";
import { branch, type Branches, instanceOf, isNullishOn, learnTest, split } from "./conditions.js";
import { sourcesOf } from "./summaries.js";

/** `value instanceof wanted` */
export function testClass(
  frame: Activation,
  path: Path,
  value: Value,
  wanted: Value | undefined,
): Branches | undefined {
  const key = wanted?.kind === "object" && wanted.form === "declared" ? wanted.key?.key : undefined;
  if (value.kind !== "object") return value.kind === "literal" ? [[path, false]] : undefined;
  // The test tells look-alikes apart without narrowing their type, so the value's provenance no longer says what it is.
  if (value.form === "unknown") learnTest(path, value, "instanceof", true);
  if (!key) return undefined;
  if (value.form === "record" || value.form === "container") return [[path, false]];
  const isInstance = (one: Value): boolean | undefined =>
    one.kind === "object" && one.form === "instance" && one.key ? isKindOf(frame.project, one.key.key, key) : undefined;
  const known = isInstance(value);
  if (known !== undefined) return [[path, known]];
  // A part counts as an instance of its key, unless a look-alike is known to have been written there.
  const isPart = path.stateOf(value).tests.get(instanceOf(key)) === true;
  return isPart && sourcesOf(frame.summaries, value).some((source) => isInstance(source) === false)
    ? frame.fork(path, [true, false])
    : split(frame, path, value, instanceOf(key));
}

/** `typeof value === name` */
export function testTypeof(frame: Activation, path: Path, value: AbstractObject, name: Primitive): Branches {
  if (name === "undefined") return branch(frame, path, value, "undefined");
  const type = value.type ?? (value.node && declaredTypeAt(frame.project, value.node, true));
  const names = new Set(type ? unionMembers(type).map(typeofNameOf) : [undefined]);
  if (!names.has(undefined) && !names.has(String(name))) return [[path, false]];
  if (!names.has(undefined) && names.size === 1 && isNullishOn(frame, path, value) === false) return [[path, true]];
  const test = `typeof ${String(name)}`;
  const isOther = ([other, holds]: [string, boolean]): boolean =>
    holds && other !== test && other.startsWith("typeof ");
  return path.stateOf(value).tests.entries().some(isOther) ? [[path, false]] : split(frame, path, value, test);
}

/** Adds to the outcomes of a call what its predicate says of an argument. `isFollowed` says that its body was run. */
export function applyPredicate(
  frame: Activation,
  outcomes: Outcome[],
  signatures: readonly TS.Signature[],
  args: readonly Argument[],
  isFollowed: boolean,
): Outcome[] {
  const { project, call, node } = frame;
  const predicate = predicateOf(project, signatures, call?.arguments[0] === args[0]?.node ? call : undefined);
  const subject = predicate && args[predicate.parameterIndex];
  if (!subject) return outcomes;
  const { asserts, type } = predicate;
  const claimed = type ? contentsOfType(project, type, node) : [];
  return outcomes.flatMap((outcome) => {
    const { path, value } = outcome;
    if (outcome.isThrown) return outcome;
    if (!type)
      return branch(frame, path, subject.value, "truthy").map(([way, holds]) =>
        holds ? gives(way, value) : throws(way),
      );
    if (claimed.length > 0) {
      const branches: Branches = asserts ? [[path, true]] : branch(frame, path, value, "truthy");
      return branches.flatMap(([way, holds]) =>
        narrowToParts(frame, way, subject, claimed, holds, isFollowed).map((fork) =>
          gives(fork, asserts ? value : literal(holds)),
        ),
      );
    }
    const holds = isFollowed ? undefined : testPresence(frame, path, subject, type);
    if (holds === undefined || (asserts && holds)) return outcome;
    return asserts ? throws(path) : gives(path, literal(holds));
  });
}

/** The paths on which a predicate such as `p is Has<User>` can come out as `holds`. */
function narrowToParts(
  frame: Activation,
  path: Path,
  subject: Argument,
  claimed: readonly Contents[],
  holds: boolean,
  isFollowed: boolean,
): Path[] {
  return forkOnContents(frame, path, subject).flatMap(([fork, contents]) => {
    const assumed = assumeParts(frame, contents, claimed, true);
    // An opaque predicate is taken to be exact, as the compiler takes it.
    const mustHold = assumed === contents && !isFollowed && claimed.every(({ parts }) => parts.length > 0);
    if (!holds) return mustHold ? [] : fork;
    if (subject.value.kind === "object" && contents !== ANYTHING && assumed !== contents)
      fork.update(subject.value, { contents: assumed });
    return fork;
  });
}

/** What a predicate such as `isNil` or `isDefined` says, if the path knows whether its argument is nullish. */
function testPresence(frame: Activation, path: Path, { value, node }: Argument, claimed: TS.Type): boolean | undefined {
  const { project } = frame;
  const isMissing = isNullishOn(frame, path, value);
  if (isMissing === undefined) return undefined;
  if (unionMembers(claimed).every(isNullish)) {
    if (value.kind !== "literal") return isMissing ? undefined : false;
    return value.value == null && admits(claimed, value.value);
  }
  if (!isDefinedType(claimed)) return undefined;
  if (isMissing) return false;
  const declared = node && typeAt(project, node);
  const isOptional = declared && unionMembers(declared).some(isNullish);
  return isOptional && lookAlike(project, declared.getNonNullableType(), claimed) ? true : undefined;
}
