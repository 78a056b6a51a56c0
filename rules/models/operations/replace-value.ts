// What becomes of a part that gets a new value. A value of another class may move it to another key, or leave the type
// of the product out of date.

import type TS from "typescript";
import { listsKey } from "../../domain/contents-by-type.js";
import { asMaybe, keyedPart, partOf, withLacking, withParts } from "../../domain/contents.js";
import type { Path } from "../../domain/path.js";
import type { Argument, Contents, Part, Value } from "../../domain/values.js";
import type { BareValue } from "../../types/bare-values.js";
import type { ClassKey } from "../../types/keys/class-keys.js";
import {
  areSameType,
  compareKeys,
  extendsKey,
  fitsByClass,
  isKindOf,
  type TypedKey,
} from "../../types/keys/comparison.js";
import { isGeneric } from "../../types/predicates.js";
import type { Project } from "../../types/project.js";
import { typeAt } from "../../types/symbols.js";
import type { Activation } from "../activation.js";
import { sourcesOf } from "../summaries.js";
import { bareValuesOf } from "./bare-arguments.js";
import type { OperationRun } from "./operation-run.js";

/**
 * The contents once a part has a new value. After `update(p, Animal, () => new Cat())`, a `Dog` part is under `Animal`.
 */
export function withValue(
  run: OperationRun,
  path: Path,
  contents: Contents,
  part: Part,
  typedKey: TypedKey,
  written: Argument,
  old: Value | undefined = part.value,
): Contents {
  const { frame, project } = run;
  const put = (...parts: Part[]): Contents =>
    withParts(contents, contents.parts.toSpliced(contents.parts.indexOf(part), 1, ...parts));
  const throughBase = compareKeys(project, part.key, typedKey.key) === "different";
  // The same class with other type arguments, as in `set(p, Box<string>, …)` on a `Box<number>`.
  const isRetyped =
    part.key.kind === "class" &&
    part.key.symbol !== undefined &&
    part.type !== typedKey.valueType &&
    !isGeneric(project, part.type) &&
    !areSameType(project, part.type, typedKey.valueType);
  const { value: next } = written;
  const sources = (value: Value): readonly Value[] => sourcesOf(frame.summaries, value);
  const isOld = (value: Value): boolean => old !== undefined && sources(old).includes(value);
  const mayChangeClass = part.actual !== undefined || throughBase || isRetyped;
  if (next === old || (mayChangeClass && sources(next).every(isOld))) return contents;
  const actual =
    part.actual && classAfter(project, part, part.actual, typedKey, bareValuesOf(frame, path, written, old));
  const kept = partOf(part, part.presence, next, part.from, actual);
  if (!run.called.library.typeMembers || (!throughBase && !isRetyped)) return put(kept);

  const isMisfit = (value: BareValue): boolean => {
    if (value.kind !== "keyed" && value.kind !== "keyless") return false;
    if (throughBase) return value.kind === "keyless" || !isKindOf(project, value.actual ?? value.key, part.key);
    // The value is of this class, but is typed as a base class, so its type arguments cannot be compared.
    if (value.kind === "keyed" && value.actual && extendsKey(part.key, value.key)) return false;
    return (
      !isGeneric(project, value.type) &&
      !(project.checker.isTypeAssignableTo(value.type, part.type) && fitsByClass(project, value.type, part.type))
    );
  };
  const values = bareValuesOf(frame, path, written, old);
  const misfit = values.find(isMisfit) as { type: TS.Type } | undefined;
  if (!misfit) return put(kept);
  const isListed = isStillListed(run, part);
  if (isListed)
    run.fail(
      path,
      { kind: "staleType", replaced: part.type, written: misfit.type },
      run.operands.keys[0]?.node,
      part.presence === "tested",
    );
  if (!throughBase) return put({ ...kept, type: typedKey.valueType });
  // The part moves to the base key unless the new value is of the old class after all.
  const hasMoved = values.every(
    (value) => isMisfit(value) && (value.kind !== "keyed" || value.isExact || value.actual),
  );
  const moved = keyedPart(typedKey, part.presence, written.value, part.from);
  if (hasMoved && !isListed) return put(moved);
  const both = put(asMaybe(part), { ...moved, storage: "loose" });
  return hasMoved ? withLacking(both, part.key, false) : both;
}

/** The class that a part is stored under once one of these values is written, if that is still known. */
function classAfter(
  project: Project,
  { key }: Part,
  before: ClassKey,
  typedKey: TypedKey,
  values: readonly BareValue[],
): ClassKey | undefined {
  // A part that is stored under the class of its own type stays there, since any value that fits is an instance of
  // that.
  if (before === key) return before;
  const fits = values.map((value) => {
    if (value.kind !== "keyed") return undefined;
    const own = value.isExact ? value.key : value.actual;
    return own && isKindOf(project, own, before);
  });
  if (fits.length === 0) return undefined;
  if (fits.every((fit) => fit === true)) return before;
  // A value of another class moves it to the key that it was written through.
  return typedKey.key === key && key.kind === "class" && fits.every((fit) => fit === false) ? key : undefined;
}

/** Whether the type of this call, or of an enclosing one up to the function under analysis, lists the part. */
function isStillListed({ frame, project }: OperationRun, part: Part): boolean {
  for (let outer: Activation | undefined = frame; outer; outer = outer.isOwn ? undefined : outer.caller)
    if (outer.node && listsKey(project, typeAt(project, outer.node), part.key, part.type)) return true;
  return false;
}
