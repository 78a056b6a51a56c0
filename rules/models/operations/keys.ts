// Which key an argument is.

import { idOf } from "../../domain/identity.js";
import { AbstractObject, type Argument } from "../../domain/values.js";
import type { Operation } from "../../libraries/library.js";
import type { LibraryFunction } from "../../types/calls/declared-operations.js";
import { isKnownAt, type TypedKey } from "../../types/keys/comparison.js";
import { typedKeyAt } from "../../types/keys/key-expressions.js";
import { keyMadeAt, plainKey } from "../../types/keys/plain-keys.js";
import type { Activation } from "../activation.js";

/** The key that an argument is, if that is known. */
export function keyOf(
  frame: Activation,
  { library, operation }: LibraryFunction,
  { value, node, isSpread }: Argument,
): TypedKey | undefined {
  const { project } = frame;
  if (isSpread) return undefined;
  if (value.kind === "object" && value.form === "declared" && value.key) return value.key;
  if (!library.keyMembers) return plainKeyOf(frame, operation, { value, node });
  if (value.kind !== "object" || value.form !== "unknown") return undefined;
  const written = typedKeyAt(project, node);
  const key =
    written?.key.kind === "named" && written.key.origin ? written : (typedKeyAt(project, value.node) ?? written);
  // Where a function makes a key, only a run of it tells which one this is.
  return key?.key.scope && !(node && isKnownAt(key.key, node)) ? undefined : key;
}

/** The same, for a library that takes any value as a key. */
function plainKeyOf(
  { project, unit }: Activation,
  { ignoresCase }: Operation,
  { value, node }: Argument,
): TypedKey | undefined {
  if (value.kind === "literal" && !value.isLowerBound)
    return plainKey(project, ignoresCase && typeof value.value === "string" ? value.value.toLowerCase() : value.value);
  if (value.kind !== "object") return undefined;
  const made = value.form === "declared" ? value.declaration : (value.returnedBy ?? value.node);
  const isConstructedHere = value.form === "instance" && !value.isFromHelper;
  return made && keyMadeAt(project, made, value.form === "declared", node, isConstructedHere ? unit : undefined);
}

/**
 * Tells a key that a function makes from the others made there, by the calls that lead here. In a loop nothing does.
 */
export function freshKey(frame: Activation, typedKey: TypedKey | undefined): TypedKey | undefined {
  if (!typedKey?.key.scope) return typedKey;
  frame.effects.makesKeys = true;
  let madeAt = "";
  for (let outer: Activation | undefined = frame; outer; outer = outer.caller) {
    if (outer.isInLoop) return undefined;
    madeAt += `/${String(idOf(outer.location))}`;
  }
  return { key: { ...typedKey.key, madeAt }, valueType: typedKey.valueType };
}

/** The result of a call that makes a named key, or that leads up to one. */
export function keyMadeBy(frame: Activation, result: AbstractObject): AbstractObject {
  const typedKey = freshKey(frame, typedKeyAt(frame.project, frame.node));
  if (!typedKey?.key.scope) return result;
  const key = new AbstractObject("declared", frame.node);
  key.key = typedKey;
  return key;
}
