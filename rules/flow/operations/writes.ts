import type TS from "typescript";
import type { BareValue } from "../../types/bare-values.js";
import {
  areSameType,
  type ClassKey,
  compareKeys,
  fitsByClass,
  isKindOf,
  type TypedKey,
} from "../../types/keys/comparison.js";
import { isGeneric } from "../../types/predicates.js";
import type { Project } from "../../types/project.js";
import { typeAt } from "../../types/symbols.js";
import { bareValuesOf } from "../arguments.js";
import { listsKey } from "../by-type.js";
import {
  asMaybe,
  clash,
  find,
  keyedPart,
  lackOf,
  partOf,
  provablyLacks,
  withLacking,
  withPart,
  withParts,
} from "../contents.js";
import type { Task } from "../frame.js";
import { gives, type Outcome, type Path } from "../path.js";
import { sourcesOf } from "../sources.js";
import { type Argument, type Contents, ofType, type Part, UNDEFINED, type Value } from "../values.js";
import type { Attempt, Invoke } from "./attempt.js";
import { lookUp } from "./lookups.js";

/** A write under an unknown key may replace any value. */
function afterUnknownKey(contents: Contents, mayAdd: boolean): Contents {
  const parts = contents.parts.map((part) => partOf(part, part.presence, undefined, part.from));
  return mayAdd ? { parts, rest: "unknown", lacks: [] } : withParts(contents, parts);
}

export function set(attempt: Attempt, path: Path, contents: Contents): Outcome[] {
  const { project, operands } = attempt;
  const { library, operation } = attempt.called;
  const [use] = attempt.keys;
  if (!use) return [attempt.gives(path, afterUnknownKey(contents, true))];
  const node = operands.keys[0]?.node;
  const written = operands.value ?? { value: UNDEFINED, node: undefined };
  const second = keyedPart(use, "definite", written.value, attempt.place);
  const found = find(project, contents, use.key);
  if (found.length > 1) {
    lookUp(attempt, path, contents, use, node);
    return [attempt.gives(path, withPart(contents, asMaybe(second)))];
  }
  const replaces = operation.lenient === true || library.secondPart === "replaces";
  const [part] = found;
  if (part && part.presence !== "maybe" && replaces)
    return [attempt.gives(path, replace(attempt, path, contents, part, use, written))];
  // A part that is typed as a base class may be known to be one that this key finds.
  const hidden = replaces && contents.parts.find(({ actual }) => actual && isKindOf(project, actual, use.key));
  if (hidden)
    return [
      attempt.gives(
        path,
        withParts(
          contents,
          contents.parts.map((own) => (own === hidden ? { ...second, storage: "loose" } : own)),
        ),
      ),
    ];
  const first = contents.parts.find((own) => clash(project, own, second));
  if (first) attempt.fail(path, { kind: "duplicate", first, second, library }, node, first.presence === "tested");
  else if (!replaces && contents.rest !== "none") attempt.mayFail(path);
  const others = contents.parts.filter((own) => own.presence !== "maybe" || own.key !== use.key);
  return [attempt.gives(path, first && !replaces ? contents : withParts(contents, [...others, second]))];
}

export function* update(attempt: Attempt, path: Path, contents: Contents, invoke: Invoke): Task {
  const { project, operands, isLenient } = attempt;
  const [use] = attempt.keys;
  const part = use && lookUp(attempt, path, contents, use, operands.keys[0]?.node);
  const isIdle =
    use && !part && isLenient && (provablyLacks(project, contents, use.key) || lackOf(project, contents, use.key));
  if (isIdle && operands.subject && attempt.called.library.typeMembers) return [gives(path, operands.subject.value)];

  const old = part?.value ?? ofType(part?.type ?? use?.valueType);
  // The callback of a lenient update may not run, so what it changes is not known.
  if (!part && isLenient) path.markEscaped(operands.callback?.value);
  const outcomes = yield* attempt.callBack(path, old, invoke);
  return outcomes.map((outcome) => {
    if (outcome.isThrown) return outcome;
    if (!part && isLenient) outcome.path.havoc();
    const after = part
      ? replace(attempt, outcome.path, contents, part, use, { value: outcome.value, node: undefined }, old)
      : !use
        ? afterUnknownKey(contents, false)
        : (isLenient && attempt.called.library.typeMembers) || find(project, contents, use.key).length > 0
          ? contents
          : withPart(contents, asMaybe(keyedPart(use, "definite")));
    return attempt.gives(outcome.path, after);
  });
}

/** The contents once a part has a new value. One that is written through a base class may move to that key. */
function replace(
  attempt: Attempt,
  path: Path,
  contents: Contents,
  part: Part,
  use: TypedKey,
  written: Argument,
  old: Value | undefined = part.value,
): Contents {
  const { frame, project } = attempt;
  const put = (...parts: Part[]): Contents =>
    withParts(contents, contents.parts.toSpliced(contents.parts.indexOf(part), 1, ...parts));
  const throughBase = compareKeys(project, part.key, use.key) === "different";
  const isRetyped =
    part.key.kind === "class" &&
    part.key.symbol !== undefined &&
    part.type !== use.valueType &&
    !isGeneric(project, part.type) &&
    !areSameType(project, part.type, use.valueType);
  const { value: next } = written;
  const sources = (value: Value): readonly Value[] => sourcesOf(frame.run.session, value);
  const isOld = (value: Value): boolean => old !== undefined && sources(old).includes(value);
  if (next === old || ((part.actual ?? (throughBase || isRetyped)) && sources(next).every(isOld))) return contents;
  const actual = part.actual && classAfter(project, part, part.actual, use, bareValuesOf(frame, path, written, old));
  const kept = partOf(part, part.presence, next, part.from, actual);
  if (!attempt.called.library.typeMembers || (!throughBase && !isRetyped)) return put(kept);

  const isMisfit = (value: BareValue): boolean => {
    if (value.kind !== "keyed" && value.kind !== "keyless") return false;
    if (throughBase) return value.kind === "keyless" || !isKindOf(project, value.actual ?? value.key, part.key);
    return (
      !isGeneric(project, value.type) &&
      !(project.checker.isTypeAssignableTo(value.type, part.type) && fitsByClass(project, value.type, part.type))
    );
  };
  const values = bareValuesOf(frame, path, written, old);
  const misfit = values.find(isMisfit) as { type: TS.Type } | undefined;
  if (!misfit) return put(kept);
  const isListed = isStillListed(attempt, part);
  if (isListed)
    attempt.fail(
      path,
      { kind: "staleType", replaced: part.type, written: misfit.type },
      attempt.operands.keys[0]?.node,
      part.presence === "tested",
    );
  if (!throughBase) return put({ ...kept, type: use.valueType });
  // The part moves to the base key unless the new value is of the old class after all.
  const hasMoved = values.every(
    (value) => isMisfit(value) && (value.kind !== "keyed" || value.isExact || value.actual),
  );
  const moved = keyedPart(use, part.presence, written.value, part.from);
  if (hasMoved && !isListed) return put(moved);
  const both = put(asMaybe(part), { ...moved, storage: "loose" });
  return hasMoved ? withLacking(both, part.key, false) : both;
}

/** The class that a part is stored under once one of these values is written, if that is still known. */
function classAfter(
  project: Project,
  { key }: Part,
  before: ClassKey,
  use: TypedKey,
  values: readonly BareValue[],
): ClassKey | undefined {
  if (before === key) return before;
  const fits = values.map((value) => {
    const own = value.kind === "keyed" ? (value.isExact ? value.key : value.actual) : undefined;
    return own && isKindOf(project, own, before);
  });
  if (fits.length === 0) return undefined;
  if (fits.every((fit) => fit === true)) return before;
  // A value of another class moves it to the key that it was written through.
  return use.key === key && key.kind === "class" && fits.every((fit) => fit === false) ? key : undefined;
}

/** Whether the type of this call, or of one that leads to it, lists the part. */
function isStillListed({ frame, project }: Attempt, part: Part): boolean {
  frame.run.endTrial();
  for (let outer: typeof frame | undefined = frame; outer; outer = outer.role === "own" ? undefined : outer.caller)
    if (outer.node && listsKey(project, typeAt(project, outer.node), part.key, part.type)) return true;
  return false;
}
