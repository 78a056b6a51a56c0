import type TS from "typescript";
import { type ByRole, sortByRole, writtenCall } from "../../types/library-calls.js";
import type { LibraryFunction } from "../../types/declared-operations.js";
import { typedKeyOf } from "../../types/keys/key-expressions.js";
import { isKeyLeftOut } from "../../types/keys/key-left-out.js";
import * as ts from "../../typescript.js";
import { madeKey } from "../arguments.js";
import { eachContents } from "../by-type.js";
import { ANYTHING, EMPTY, keyedPart, withPart } from "../contents.js";
import type { CallResult, Frame, Task } from "../frame.js";
import { gives, type Outcome, type Path } from "../path.js";
import { type Argument, type Contents, type OperationValue, AbstractObject, UNDEFINED, type Value } from "../values.js";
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
  operator: OperationValue,
  receiver: Argument | undefined,
  args: readonly Argument[],
  invoke: Invoke,
): CallResult {
  const { called, step, mention } = operator;
  if (step?.isFaulty) return [gives(path, frame.unknown())];
  const operands = step ? completed(called, step.operands, args) : sortByRole(called, receiver, args, isSpread);
  const attempt = new Attempt(frame, called, operands, step ? step.node : frame.node, mention);
  if (operands.isObscured) return attempt.ending([opaque(attempt, path, args)]);
  if (operands.isStep) return attempt.ending(makeStep(attempt, path));
  const { subject } = operands;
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
  const { frame, called, operands } = attempt;
  const isUpdate = called.operation.kind === "update";
  const outcomes: Outcome[] = [];
  for (const [way, contents] of ways) {
    note(attempt, way, contents);
    if (isWritten && leavesKeyOut(attempt, way, contents))
      outcomes.push(gives(way, isUpdate && operands.subject ? operands.subject.value : frame.unknown()));
    else outcomes.push(...(yield* isUpdate ? update(attempt, way, contents, invoke) : updateAll(attempt, way, invoke)));
  }
  return attempt.ending(outcomes);
}

/** What is wrong with a step whatever its subject may be is told once, where it is made. */
function makeStep(attempt: Attempt, path: Path): Outcome[] {
  const { called, operands, node } = attempt;
  const isTried = !leavesKeyOut(attempt, path, ANYTHING) && called.operation.kind === "combine";
  note(attempt, path, undefined);
  const ways = isTried ? combine(attempt, path, EMPTY).map((one) => one.path) : [path];
  const step = { operands, node, isFaulty: attempt.hasFailed };
  return ways.map((way) => gives(way, { kind: "operation", called, step, mention: undefined }));
}

const WITHOUT_CONTENTS = new Set(["updateAll", "provide", "updateProvided", "run", "mergeRecipes", "identity", "copy"]);

/** A step that is given its subject, or that still lacks its value and is given that first. */
function completed(
  { operation }: LibraryFunction,
  operands: ByRole<Argument>,
  [first, second]: readonly Argument[],
): ByRole<Argument> {
  if (operation.kind === "provide" && !operands.value)
    return second ? { ...operands, subject: first, value: second, isStep: false } : { ...operands, value: first };
  return {
    ...operands,
    subject: first ?? { value: UNDEFINED, node: undefined },
    isStep: false,
    isObscured: first?.isSpread ?? false,
  };
}

function note(attempt: Attempt, path: Path, contents: Contents | undefined): void {
  const { frame, called, node, operands, keys } = attempt;
  if (!frame.isNear || !frame.run.isWatched) return;
  const value = operands.value?.value;
  const isValueChanged = value?.kind === "object" && path.stateOf(value).isChanged;
  attempt.operationCall = { called, node, operands, keys, contents, isValueChanged, added: [] };
  frame.site?.operationCalls.push(attempt.operationCall);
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
  const { frame, operands, keys } = attempt;
  switch (attempt.called.operation.kind) {
    case "empty":
      return [attempt.gives(path, EMPTY)];
    case "part":
      return [
        attempt.gives(
          path,
          keys[0] ? withPart(EMPTY, keyedPart(keys[0], "definite", operands.value?.value, attempt.place)) : ANYTHING,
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
      for (const { value } of args) if (value !== operands.subject?.value) path.markEscaped(value);
      return [attempt.gives(path, ANYTHING)];
    case "identity":
      return [gives(path, operands.subject?.value ?? UNDEFINED)];
    case "run":
      frame.effects.hasSideEffects = frame.effects.mayWrite = true;
      path.markEscaped(operands.callback?.value);
      path.havoc();
      attempt.mayFail(path);
      return [opaque(attempt, path, args)];
    default:
      return [opaque(attempt, path, args)];
  }
}

/** A result that is known only by who made it. */
function opaque({ frame, called, operands }: Attempt, path: Path, args: readonly Argument[]): Outcome {
  for (const { value } of args) path.markEscaped(value);
  path.markEscaped(operands.callback?.value);
  const subject =
    operands.subject?.value ?? (called.operation.builtOnce === "likeItsInputs" ? args[0]?.value : undefined);
  const made = frame.unknown({ kind: "operation", called, subject });
  const isBuiltOnce = (value: Value): boolean => {
    const items = value.kind === "object" ? value.initial.items : undefined;
    return items ? items.known.every((one) => isBuiltOnce(one.value)) : value.kind === "object" && value.isBuiltOnce;
  };
  const { builtOnce, kind } = called.operation;
  made.isBuiltOnce =
    builtOnce === "always" || (builtOnce === "likeItsInputs" && args.every(({ value }) => isBuiltOnce(value)));
  return gives(path, kind === "makeKey" ? keyMadeBy(frame, made) : made);
}

/** The result of a call that makes a named key, or that leads up to one. */
export function keyMadeBy(frame: Frame, result: AbstractObject): AbstractObject {
  const use = frame.node && madeKey(frame, typedKeyOf(frame.project, frame.node as TS.Expression));
  if (!use?.key.scope) return result;
  const key = new AbstractObject("declared", frame.node);
  key.key = use;
  return key;
}
