// Where the code states a value's type. A type adds to what the interpreter knows, and never overrules it.

import type TS from "typescript";
import { contentsOfType, possibleContents } from "../domain/contents-by-type.js";
import { ANYTHING, find, provablyLacks, withLacking, withMissing } from "../domain/contents.js";
import { markEscaped } from "../domain/escape.js";
import { gives, type Outcome, type Path } from "../domain/path.js";
import {
  AbstractObject,
  type Argument,
  asArgument,
  type Contents,
  FRESH,
  type Provenance,
  type Value,
} from "../domain/values.js";
import { core } from "../libraries/core.js";
import { valuesOfType } from "../types/bare-values.js";
import { isAnnotatedAny, requiredTypeAt } from "../types/boundaries.js";
import { requiresParts } from "../types/containers.js";
import { librariesIn } from "../types/imports.js";
import { instantiatedKeyAt } from "../types/keys/key-expressions.js";
import { awaitedMembers } from "../types/member-types.js";
import { isAny, isNullish, unionMembers } from "../types/predicates.js";
import { typeAt } from "../types/symbols.js";
import type { Activation } from "./activation.js";
import { branch, type Branches } from "./conditions.js";

export function makeContainer(frame: Activation, contents: Contents, provenance: Provenance): AbstractObject {
  const container = new AbstractObject("container", frame.node, { ...FRESH, contents });
  container.provenance = provenance;
  return container;
}

/** One path for each set of parts that an argument may hold. Each path remembers its choice. */
export function forkOnContents(frame: Activation, path: Path, { value, node }: Argument): [Path, Contents][] {
  const state = value.kind === "object" ? path.stateOf(value) : undefined;
  if (state?.contents) return [[path, state.contents]];
  const all = possibleContents(frame.project, value, state, node, !frame.isOwn);
  const forks = frame.fork(path, all);
  if (value.kind === "object" && (all !== value.contentsByType || all.length > 1))
    for (const [fork, contents] of forks) if (contents !== ANYTHING) fork.update(value, { contents });
  return forks;
}

/**
 * The contents with the parts that a type claims, unless they fit one member of it already. The parts are `maybe`,
 * unless the claim is trusted and nothing contradicts it.
 */
export function assumeParts(
  { project }: Activation,
  contents: Contents,
  claimed: readonly Contents[],
  isTrusted: boolean,
): Contents {
  const isMet = ({ parts, rest }: Contents): boolean =>
    rest !== "unknown" && parts.every(({ key }) => find(project, contents, key).length > 0);
  if (claimed.some(isMet)) return contents;
  const parts = claimed.flatMap((one) => one.parts);
  const missing = parts.filter(({ key }) => provablyLacks(project, contents, key));
  const presence = isTrusted && claimed.length === 1 && missing.length === 0 ? "tested" : "maybe";
  const assumed = missing.reduce(
    (held, { key }) => withLacking(held, key, false),
    withMissing(project, contents, parts, presence),
  );
  return claimed.some(({ rest }) => rest === "unknown") && contents.rest === "unlisted"
    ? { ...assumed, rest: "unknown" }
    : assumed;
}

/** An alias of a value, of which nothing is known. */
function erase(frame: Activation, path: Path, value: AbstractObject, type?: TS.Type): AbstractObject {
  markEscaped(path, value);
  const alias = frame.unknown({ kind: "alias", of: value });
  alias.type = type;
  return alias;
}

function assumeType(
  frame: Activation,
  path: Path,
  value: AbstractObject,
  type: TS.Type,
  isTrusted: boolean,
): Value | Outcome[] {
  const claimed = contentsOfType(frame.project, type, frame.node);
  if (claimed.length === 0 || value.form === "promise") return value;
  // A value with contents counts as an object, so one that may be missing first gets a path on which it is.
  const ways: Branches = unionMembers(type).some(isNullish) ? branch(frame, path, value, "nullish") : [[path, false]];
  const assume = ([fork, contents]: [Path, Contents]): Outcome => {
    if (contents === ANYTHING) return gives(fork, erase(frame, fork, value, type));
    const assumed = assumeParts(frame, contents, claimed, isTrusted || contents.rest === "unknown");
    return gives(fork, assumed === contents ? value : makeContainer(frame, assumed, { kind: "alias", of: value }));
  };
  return ways.flatMap(([way, isMissing]) =>
    isMissing ? gives(way, value) : forkOnContents(frame, way, asArgument(value)).map(assume),
  );
}

/** A type assertion, or type arguments on an expression. */
export function cast(frame: Activation, path: Path, value: Value, node: TS.Node): Value | Outcome[] {
  const { project } = frame;
  if (value.kind !== "object") return value;
  if (value.form === "declared") {
    const instantiated = instantiatedKeyAt(project, node);
    if (!instantiated || !value.key) return value;
    return Object.assign(value.copy(value.initial), { key: { key: value.key.key, valueType: instantiated.valueType } });
  }
  const type = typeAt(project, node);
  const posesAsInstance = value.form === "record" && valuesOfType(project, type).some(({ kind }) => kind === "keyed");
  return posesAsInstance || isAny(type) ? erase(frame, path, value) : assumeType(frame, path, value, type, true);
}

/**
 * A part that is missing at a type boundary is reported there. Past it the part is `maybe`, so that no use reports it
 * again.
 */
export function crossBoundary(frame: Activation, path: Path, value: Value, boundary: TS.Node): Value | Outcome[] {
  const { project } = frame;
  const mayBeProduct = value.kind === "object" && (value.form === "container" || value.form === "unknown");
  if (frame.isModel || !mayBeProduct || !librariesIn(project).has(core)) return value;
  if (isAnnotatedAny(boundary)) return erase(frame, path, value, project.checker.getAnyType());
  const type = requiredTypeAt(project, boundary);
  const listsParts = type && awaitedMembers(project, type).some((member) => requiresParts(project, member));
  return listsParts ? assumeType(frame, path, value, type, false) : value;
}
