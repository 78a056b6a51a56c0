import type TS from "typescript";
import { type ByRole, sortByRole, writtenCall } from "../../checker/calls.js";
import type { LibraryFunction } from "../../checker/declared-operations.js";
import { keyUseOf } from "../../checker/key-expressions.js";
import { isKeyLeftOut } from "../../checker/key-left-out.js";
import * as ts from "../../typescript.js";
import { madeKey } from "../arguments.js";
import { eachContents } from "../by-type.js";
import { ANYTHING, EMPTY, keyedPart, withPart } from "../contents.js";
import type { Call, Frame, Task } from "../frame.js";
import { gives, type Outcome, type Path } from "../path.js";
import { type Argument, type Contents, type Operator, Thing, UNDEFINED, type Value } from "../values.js";
import { Attempt, type Invoke } from "./attempt.js";
import { combine, fromRecord, namedKeys } from "./combine.js";
import { updateAll } from "./elements.js";
import { has, lookUp, pick, read, remove } from "./lookups.js";
import { set, update } from "./writes.js";

const isSpread = (argument: Argument): boolean => argument.isSpread === true;

/** A call of a library function, or of a step. */
export function operate(
  frame: Frame,
  path: Path,
  operator: Operator,
  receiver: Argument | undefined,
  args: readonly Argument[],
  invoke: Invoke,
): Call {
  const { called, step, mention } = operator;
  if (step?.isFaulty) return [gives(path, frame.unknown())];
  const given = step ? completed(called, step.given, args) : sortByRole(called, receiver, args, isSpread);
  const attempt = new Attempt(frame, called, given, step ? step.node : frame.node, mention);
  if (given.isObscured) return attempt.ending([opaque(attempt, path, args)]);
  if (given.isStage) return attempt.ending(makeStep(attempt, path));
  const { subject } = given;
  const { kind } = called.operation;
  const ways: [Path, Contents][] =
    subject && !WITHOUT_CONTENTS.has(kind) ? eachContents(frame, path, subject) : [[path, subject ? ANYTHING : EMPTY]];
  if (kind === "update" || kind === "updateAll") return callingBack(attempt, ways, !step, invoke);
  const outcomes: Outcome[] = [];
  for (const [way, contents] of ways) {
    note(attempt, way, contents);
    if (!step && leavesKeyOut(attempt, way, contents)) outcomes.push(gives(way, frame.unknown()));
    else outcomes.push(...perform(attempt, way, contents, args));
  }
  return attempt.ending(outcomes);
}

function* callingBack(attempt: Attempt, ways: readonly [Path, Contents][], isWritten: boolean, invoke: Invoke): Task {
  const { frame, called, given } = attempt;
  const isUpdate = called.operation.kind === "update";
  const outcomes: Outcome[] = [];
  for (const [way, contents] of ways) {
    note(attempt, way, contents);
    if (isWritten && leavesKeyOut(attempt, way, contents))
      outcomes.push(gives(way, isUpdate && given.subject ? given.subject.value : frame.unknown()));
    else outcomes.push(...(yield* isUpdate ? update(attempt, way, contents, invoke) : updateAll(attempt, way, invoke)));
  }
  return attempt.ending(outcomes);
}

/** What is wrong with a step whatever its subject may be is told once, where it is made. */
function makeStep(attempt: Attempt, path: Path): Outcome[] {
  const { called, given, node } = attempt;
  const isTried = !leavesKeyOut(attempt, path, ANYTHING) && called.operation.kind === "combine";
  note(attempt, path, undefined);
  const ways = isTried ? combine(attempt, path, EMPTY).map((one) => one.path) : [path];
  const step = { given, node, isFaulty: attempt.hasFailed };
  return ways.map((way) => gives(way, { kind: "operator", called, step, mention: undefined }));
}

const WITHOUT_CONTENTS = new Set(["updateAll", "provide", "updateProvided", "run", "mergeRecipes", "identity", "copy"]);

/** A step that is given its subject, or that still lacks its value and is given that first. */
function completed(
  { operation }: LibraryFunction,
  given: ByRole<Argument>,
  [first, second]: readonly Argument[],
): ByRole<Argument> {
  if (operation.kind === "provide" && !given.value)
    return second ? { ...given, subject: first, value: second, isStage: false } : { ...given, value: first };
  return {
    ...given,
    subject: first ?? { value: UNDEFINED, node: undefined },
    isStage: false,
    isObscured: first?.isSpread ?? false,
  };
}

function note(attempt: Attempt, path: Path, contents: Contents | undefined): void {
  const { frame, called, node, given, keys } = attempt;
  if (!frame.isNear || !frame.run.isWatched) return;
  const value = given.value?.value;
  const isValueChanged = value?.kind === "thing" && path.know(value).isChanged;
  attempt.application = { called, node, given, keys, contents, isValueChanged, added: [] };
  frame.site?.applications.push(attempt.application);
}

function leavesKeyOut(attempt: Attempt, path: Path, contents: Contents): boolean {
  const { project, called, node, keys } = attempt;
  const mayLackOne = !keys[0] && (called.operation.roles.includes("key") || called.operation.kind === "pick");
  const call = mayLackOne && node && ts.isCallExpression(node) ? writtenCall(called, node) : undefined;
  if (!call || !isKeyLeftOut(project, call)) return false;
  attempt.fail(path, { kind: "keyLeftOut", call, contents: [contents] }, node);
  return true;
}

function perform(attempt: Attempt, path: Path, contents: Contents, args: readonly Argument[]): Outcome[] {
  const { frame, given, keys } = attempt;
  switch (attempt.called.operation.kind) {
    case "empty":
      return [attempt.gives(path, EMPTY)];
    case "part":
      return [
        attempt.gives(
          path,
          keys[0] ? withPart(EMPTY, keyedPart(keys[0], "sure", given.value?.value, attempt.place)) : ANYTHING,
        ),
      ];
    case "combine":
      return combine(attempt, path, contents);
    case "read":
      return read(attempt, path, contents);
    case "has":
      return has(attempt, path, contents);
    case "set":
      return set(attempt, path, contents);
    case "remove":
      return remove(attempt, path, contents);
    case "pick":
      return pick(attempt, path, contents);
    case "toRecord":
      for (const { key, use } of namedKeys(attempt, path).keys) if (use) lookUp(attempt, path, contents, use, key.node);
      return [gives(path, frame.unknown())];
    case "fromRecord":
      return fromRecord(attempt, path);
    case "copy":
      for (const { value } of args) if (value !== given.subject?.value) path.share(value);
      return [attempt.gives(path, ANYTHING)];
    case "identity":
      return [gives(path, given.subject?.value ?? UNDEFINED)];
    case "run":
      frame.deeds.hasEffect = frame.deeds.mayWrite = true;
      path.share(given.callback?.value);
      path.forget();
      attempt.mayFail(path);
      return [opaque(attempt, path, args)];
    default:
      return [opaque(attempt, path, args)];
  }
}

/** A result that is known only by who made it. */
function opaque({ frame, called, given }: Attempt, path: Path, args: readonly Argument[]): Outcome {
  for (const { value } of args) path.share(value);
  path.share(given.callback?.value);
  const subject = given.subject?.value ?? (called.operation.builtOnce === "likeItsInputs" ? args[0]?.value : undefined);
  const made = frame.unknown({ kind: "operation", called, subject });
  const isBuiltOnce = (value: Value): boolean => {
    const items = value.kind === "thing" ? value.initial.items : undefined;
    return items ? items.known.every((one) => isBuiltOnce(one.value)) : value.kind === "thing" && value.isBuiltOnce;
  };
  const { builtOnce, kind } = called.operation;
  made.isBuiltOnce =
    builtOnce === "always" || (builtOnce === "likeItsInputs" && args.every(({ value }) => isBuiltOnce(value)));
  return gives(path, kind === "makeKey" ? keyMadeBy(frame, made) : made);
}

/** The result of a call that makes a named key, or that leads up to one. */
export function keyMadeBy(frame: Frame, result: Thing): Thing {
  const use = frame.node && madeKey(frame, keyUseOf(frame.project, frame.node as TS.Expression));
  if (!use?.key.scope) return result;
  const key = new Thing("declared", frame.node);
  key.key = use;
  return key;
}
