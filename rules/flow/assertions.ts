import type TS from "typescript";
import { valuesOfType } from "../types/bare-values.js";
import { requiresParts } from "../types/containers.js";
import { librariesIn } from "../types/imports.js";
import { typedKeyOf } from "../types/keys/key-expressions.js";
import { hasFlag } from "../types/predicates.js";
import { awaitedMembers } from "../types/member-types.js";
import { requiredTypeAt, typeAt } from "../types/symbols.js";
import { core } from "../libraries/core.js";
import * as ts from "../typescript.js";
import { contentsOfType, eachContents } from "./by-type.js";
import { ANYTHING, find, provablyLacks, withLacking, withMissing } from "./contents.js";
import type { Frame } from "./frame.js";
import { gives, type Outcome, type Path } from "./path.js";
import { type Contents, PRIVATE, AbstractObject, type Value } from "./values.js";

// Where the code says what type a value has. Types never overrule what the flow knows: they only add to it.

export function containerOf(
  frame: Frame,
  contents: Contents,
  provenance?: AbstractObject["provenance"],
): AbstractObject {
  const object = new AbstractObject("container", frame.node, { ...PRIVATE, contents });
  object.provenance = provenance;
  return object;
}

/** The contents with the parts that one of `claimed` lists, unless they already have those. */
export function believing(
  { project }: Frame,
  contents: Contents,
  claimed: readonly Contents[],
  isTrusted: boolean,
): Contents {
  if (
    claimed.some(
      ({ parts, rest }) => rest !== "unknown" && parts.every(({ key }) => find(project, contents, key).length > 0),
    )
  )
    return contents;
  const parts = claimed.flatMap((one) => one.parts);
  const missing = parts.filter(({ key }) => provablyLacks(project, contents, key));
  const isPresent = isTrusted && claimed.length === 1 && missing.length === 0;
  const believed = missing.reduce(
    (held, { key }) => withLacking(held, key, false),
    withMissing(project, contents, parts, isPresent ? "tested" : "maybe"),
  );
  return claimed.some(({ rest }) => rest === "unknown") && contents.rest === "unlisted"
    ? { ...believed, rest: "unknown" }
    : believed;
}

/** A value of which nothing is known any more. */
function erased(frame: Frame, path: Path, value: AbstractObject, type?: TS.Type): AbstractObject {
  path.markEscaped(value);
  const object = frame.unknown({ kind: "alias", of: value });
  object.type = type;
  return object;
}

function claim(frame: Frame, path: Path, value: AbstractObject, type: TS.Type, isTrusted: boolean): Value | Outcome[] {
  const claimed = contentsOfType(frame.project, type, frame.node);
  if (claimed.length === 0 || value.form === "promise") return value;
  return eachContents(frame, path, { value, node: undefined }).map(([fork, contents]) => {
    if (contents === ANYTHING) return gives(fork, erased(frame, fork, value, type));
    const believed = believing(frame, contents, claimed, isTrusted || contents.rest === "unknown");
    return gives(fork, believed === contents ? value : containerOf(frame, believed, { kind: "alias", of: value }));
  });
}

export function cast(frame: Frame, path: Path, value: Value, node: TS.Node): Value | Outcome[] {
  const { project } = frame;
  if (value.kind !== "object") return value;
  if (value.form === "declared") {
    // `Box<string>` is the key `Box`, with another type of value.
    const use = ts.isExpressionWithTypeArguments(node) ? typedKeyOf(project, node) : undefined;
    return use && value.key
      ? Object.assign(value.copy(value.initial), { key: { key: value.key.key, valueType: use.valueType } })
      : value;
  }
  const type = typeAt(project, node);
  const isClass = value.form === "record" && valuesOfType(project, type).some(({ kind }) => kind === "keyed");
  return isClass || hasFlag(type, ts.TypeFlags.Any)
    ? erased(frame, path, value)
    : claim(frame, path, value, type, true);
}

/** A part that is missing where a value meets its declared type is reported there, and not again wherever it is used. */
export function checkType(frame: Frame, path: Path, value: Value, node: TS.Node): Value | Outcome[] {
  const { project } = frame;
  // The checker knows nothing of a model's nodes, and the native one throws on them.
  if (frame.isModel) return value;
  // Only an inline callback is held against its parameters' types.
  if (ts.isParameter(node) && (frame.role !== "own" || !frame.caller)) return value;
  if (
    value.kind !== "object" ||
    (value.form !== "container" && value.form !== "unknown") ||
    !librariesIn(project).has(core)
  )
    return value;
  if ((node as { type?: TS.Node }).type?.kind === ts.SyntaxKind.AnyKeyword)
    return erased(frame, path, value, project.checker.getAnyType());
  const type = requiredTypeAt(project, node);
  return type && awaitedMembers(project, type).some((member) => requiresParts(project, member))
    ? claim(frame, path, value, type, false)
    : value;
}
