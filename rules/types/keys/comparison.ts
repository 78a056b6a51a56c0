// The kinds of key, and whether two keys find the same part at run time.

import type TS from "typescript";
import { NESTING_DEPTH } from "../../bounds.js";
import type { Library } from "../../libraries/library.js";
import { contains } from "../../syntax/tree.js";
import { lookAlike, typeArgumentsOf } from "../predicates.js";
import type { Project } from "../project.js";
import { type ClassKey, classKeyOf, type KeyBase } from "./class-keys.js";

export type { ClassKey };

export interface NamedKey extends KeyBase {
  readonly kind: "named";
  readonly library: Library;
  /** The string that it was made with, where that is known. */
  readonly id: string | undefined;
  readonly valueType: TS.Type;
  /** The type that stands for the key in a container's type, if that is not the key's own. */
  readonly identifierType: TS.Type | undefined;
  /** Whether reading it gives a default where nothing was added. */
  readonly hasFallback: boolean;
  /** The call that made it, where that is known. */
  readonly origin?: TS.Node | undefined;
}

/** Any value that serves as a key, in a library that has no keys of its own. */
export interface PlainKey extends KeyBase {
  readonly kind: "plain";
  /** A literal's value, or the node that creates a constant's value. */
  readonly id: unknown;
}

/** What a part is stored under at run time. */
export type PartKey = ClassKey | NamedKey | PlainKey;

/**
 * A key with the value type that one use gives it. `Box<number>` and `Box<string>` are one key with two value types.
 */
export interface TypedKey {
  readonly key: PartKey;
  readonly valueType: TS.Type;
}

/** `maybe` is enough to find a part, but not to call it a duplicate. */
export type Likeness = "same" | "maybe" | "different";

/** Whether two keys are one at run time. */
export function compareKeys(project: Project, one: PartKey, other: PartKey): Likeness {
  if (one === other) return "same";
  if (one.kind === "plain" && other.kind === "plain") return one.id === other.id ? "same" : "different";
  const likeness = compareDeclared(project, one, other);
  if (likeness !== "same" || one.madeAt === other.madeAt) return likeness;
  return one.madeAt !== undefined && other.madeAt !== undefined ? "different" : "maybe";
}

function compareDeclared(project: Project, one: PartKey, other: PartKey): Likeness {
  if (one.kind === "class" && other.kind === "class") {
    if (one.symbol !== other.symbol || one.global !== other.global) return "different";
    return one.via && other.via && one.via !== other.via ? "maybe" : "same";
  }
  const isOneLibrary = one.kind === "named" && other.kind === "named" && one.library === other.library;
  return isOneLibrary ? compareNamed(project, one, other) : "different";
}

function compareNamed(project: Project, one: NamedKey, other: NamedKey): Likeness {
  const [mine, theirs] = [one.origin ?? one.via, other.origin ?? other.via];
  if (mine && mine === theirs) return "same";
  if (one.id !== undefined && other.id !== undefined && one.id !== other.id) return "different";
  if (one.library.keyMembers?.matchBy === "id") {
    if (one.id !== undefined && other.id !== undefined) return "same";
    return lookAlike(project, one.valueType, other.valueType) ? "maybe" : "different";
  }
  if ((one.origin && other.origin) || !areSameType(project, one.valueType, other.valueType)) return "different";
  // A written type names no key in particular, so any key of that type is the one meant.
  return mine && theirs ? "maybe" : "same";
}

/**
 * Whether two types mean the same. Declaration files spell an object type out again wherever it is used, so only
 * classes can be compared by identity.
 */
export function areSameType(project: Project, one: TS.Type, other: TS.Type): boolean {
  return (
    one === other ||
    (fitsByClass(project, one, other) && fitsByClass(project, other, one) && lookAlike(project, one, other))
  );
}

/**
 * Whether the classes in a type and its type arguments are the wanted ones or their subclasses, and not just of the
 * same shape.
 */
export function fitsByClass(project: Project, type: TS.Type, wanted: TS.Type, depth = NESTING_DEPTH): boolean {
  const [key, base] = [classKeyOf(project, type), classKeyOf(project, wanted)];
  if (!key || !base || depth === 0) return true;
  if (key !== base) return extendsKey(key, base);
  const given = typeArgumentsOf(project, type);
  return typeArgumentsOf(project, wanted).every((inner, at) =>
    fitsByClass(project, given[at] ?? inner, inner, depth - 1),
  );
}

/** Whether `key` is a class that extends `base`. */
export function extendsKey(key: PartKey, base: PartKey): boolean {
  return key.kind === "class" && base.kind === "class" && base.symbol !== undefined && key.ancestors.has(base.symbol);
}

/** Whether an instance of `key` is found under `base`: the same class, or a subclass. */
export function isKindOf(project: Project, key: PartKey, base: PartKey): boolean {
  return extendsKey(key, base) || compareKeys(project, key, base) !== "different";
}

/**
 * Whether a key is one known key at a node. Outside the function that declares it, it may come from any call of that
 * function.
 */
export function isKnownAt(key: PartKey, node: TS.Node): boolean {
  return !key.scope || contains(key.scope, node);
}
