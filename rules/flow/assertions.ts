import type TS from "typescript";
import { valuesOfType } from "../checker/bare-values.js";
import { requiresParts } from "../checker/containers.js";
import { librariesIn } from "../checker/imports.js";
import { keyUseOf } from "../checker/key-expressions.js";
import { hasFlag } from "../checker/members.js";
import { settled } from "../checker/steps.js";
import { requiredTypeAt, typeAt } from "../checker/variables.js";
import { core } from "../libraries/core.js";
import * as ts from "../typescript.js";
import { contentsOfType, eachContents } from "./by-type.js";
import { ANYTHING, find, provablyLacks, withLacking, withMissing } from "./contents.js";
import type { Frame } from "./frame.js";
import { gives, type Outcome, type Path } from "./path.js";
import { type Contents, PRIVATE, Thing, type Value } from "./values.js";

// Where the code says what type a value has. Types never overrule what the flow knows: they only add to it.

export function containerOf(frame: Frame, contents: Contents, making?: Thing["making"]): Thing {
  const thing = new Thing("container", frame.node, { ...PRIVATE, contents });
  thing.making = making;
  return thing;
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
  const isSure = isTrusted && claimed.length === 1 && missing.length === 0;
  const believed = missing.reduce(
    (held, { key }) => withLacking(held, key, false),
    withMissing(project, contents, parts, isSure ? "guessed" : "assumed"),
  );
  return claimed.some(({ rest }) => rest === "unknown") && contents.rest === "unlisted"
    ? { ...believed, rest: "unknown" }
    : believed;
}

/** A value of which nothing is known any more. */
function erased(frame: Frame, path: Path, value: Thing, type?: TS.Type): Thing {
  path.share(value);
  const thing = frame.unknown({ kind: "alias", of: value });
  thing.type = type;
  return thing;
}

function claim(frame: Frame, path: Path, value: Thing, type: TS.Type, isTrusted: boolean): Value | Outcome[] {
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
  if (value.kind !== "thing") return value;
  if (value.form === "declared") {
    // `Box<string>` is the key `Box`, with another type of value.
    const use = ts.isExpressionWithTypeArguments(node) ? keyUseOf(project, node) : undefined;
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
export function meet(frame: Frame, path: Path, value: Value, node: TS.Node): Value | Outcome[] {
  const { project } = frame;
  // The checker knows nothing of a model's nodes, and the native one throws on them.
  if (frame.isModel) return value;
  // Only an inline callback is held against its parameters' types.
  if (ts.isParameter(node) && (frame.role !== "own" || !frame.caller)) return value;
  if (
    value.kind !== "thing" ||
    (value.form !== "container" && value.form !== "unknown") ||
    !librariesIn(project).has(core)
  )
    return value;
  if ((node as { type?: TS.Node }).type?.kind === ts.SyntaxKind.AnyKeyword)
    return erased(frame, path, value, project.checker.getAnyType());
  const type = requiredTypeAt(project, node);
  return type && settled(project, type).some((member) => requiresParts(project, member))
    ? claim(frame, path, value, type, false)
    : value;
}
