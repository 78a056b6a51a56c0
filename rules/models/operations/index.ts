// Calls of library functions. The arguments are sorted by role, the path forks on what the subject may hold, and the
// model for the kind of operation turns those contents into the result's.

import { ANYTHING, EMPTY, keyedPart, withPart } from "../../domain/contents.js";
import { markEscaped } from "../../domain/escape.js";
import { operationValue } from "../../domain/functions.js";
import { gives, type Outcome, type Path } from "../../domain/path.js";
import {
  type Argument,
  asArgument,
  type CallArguments,
  type Contents,
  type OperationValue,
  UNDEFINED,
  type Value,
} from "../../domain/values.js";
import { OPERATION_KINDS, type OperationKind } from "../../libraries/operation-kinds.js";
import type { LibraryFunction } from "../../types/calls/declared-operations.js";
import { type ByRole, sortByRole, writtenCall } from "../../types/calls/library-calls.js";
import { isKeyLeftOut } from "../../types/keys/key-left-out.js";
import { type Activation, andThen, type CallBack, type CallResult, type Task } from "../activation.js";
import { forkOnContents } from "../casts.js";
import { callOpaque } from "../opaque.js";
import { combine } from "./combine.js";
import { updateAll } from "./elements.js";
import { keyMadeBy } from "./keys.js";
import { has, pick, read, remove } from "./lookups.js";
import { OperationRun } from "./operation-run.js";
import { fromRecord, toRecord } from "./records.js";
import { override, replace, set, update } from "./writes.js";

type Model = (run: OperationRun, path: Path, contents: Contents) => CallResult;

/** The interpreter runs pipes and flows itself, as source models. */
export type ModelledKind = Exclude<OperationKind, "pipe" | "pipeAsync" | "flow">;

const MODELS: Readonly<Record<ModelledKind, Model>> = {
  empty: (run, path) => [run.gives(path, EMPTY)],
  part,
  combine,
  override,
  set,
  replace,
  update,
  remove,
  pick,
  copy,
  updateAll,
  fromRecord,
  toRecord,
  read,
  has,
  identity: ({ operands }, path) => [gives(path, operands.subject?.value ?? UNDEFINED)],
  run: ({ frame, args, operands }, path) => callOpaque(frame, path, { receiver: operands.callback, args }),
  provide: describeResult,
  updateProvided: describeResult,
  mergeRecipes: describeResult,
  makeKey: describeResult,
  pure: describeResult,
};

/** A call of a library function, or of a step. */
export function callOperation(
  frame: Activation,
  path: Path,
  callee: OperationValue,
  { receiver, args }: CallArguments,
  callBack: CallBack,
): CallResult {
  const { called, step } = callee;
  if (step?.isFaulty) return [gives(path, frame.unknown())];
  const operands = step
    ? completeStep(called, step.operands, args)
    : sortByRole(called, receiver, args, ({ isSpread }) => isSpread ?? false);
  const newRun = (): OperationRun => new OperationRun(frame, callee, operands, args, callBack);
  if (operands.hasUnknownRoles) return describeResult(newRun(), path);
  if (operands.isStep) return makeStep(newRun(), path);
  const { subject } = operands;
  const kind = called.operation.kind as ModelledKind;
  const perform = ([way, contents]: [Path, Contents]): CallResult => {
    const run = newRun();
    recordCall(run, way, contents);
    run.disputed = contents.disputed;
    const result =
      step || !leavesKeyOut(run, way, contents)
        ? MODELS[kind](run, way, contents)
        : [gives(way, kind === "update" && subject ? subject.value : frame.unknown())];
    return andThen(result, (outcomes) => run.finish(outcomes));
  };
  if (!subject || !OPERATION_KINDS[kind].needsContents) return perform([path, subject ? ANYTHING : EMPTY]);
  const ways = forkOnContents(frame, path, subject);
  return ways.length === 1 ? perform(ways[0] as [Path, Contents]) : performEach(ways, perform);
}

function* performEach<Way>(ways: readonly Way[], perform: (way: Way) => CallResult): Task {
  const outcomes: Outcome[] = [];
  for (const way of ways) {
    const result = perform(way);
    outcomes.push(...(Array.isArray(result) ? result : yield* result));
  }
  return outcomes;
}

/** What is wrong with a step whatever its subject may be is reported once, where the step is made. */
function makeStep(run: OperationRun, path: Path): Outcome[] {
  const { called, operands, node } = run;
  const checksItems = !leavesKeyOut(run, path, ANYTHING) && called.operation.kind === "combine";
  recordCall(run, path, undefined);
  const ways = checksItems ? combine(run, path, EMPTY).map((one) => one.path) : [path];
  const step = operationValue(called, { operands, node, isFaulty: run.hasFailed });
  return run.finish(ways.map((way) => gives(way, step)));
}

/** The operands of a step that is given its subject, or that still lacks its value and is given that first. */
function completeStep(
  { operation }: LibraryFunction,
  operands: ByRole<Argument>,
  [first, second]: readonly Argument[],
): ByRole<Argument> {
  if (operation.kind === "provide" && !operands.value)
    return second ? { ...operands, subject: first, value: second, isStep: false } : { ...operands, value: first };
  return {
    ...operands,
    subject: first ?? asArgument(UNDEFINED),
    isStep: false,
    hasUnknownRoles: first?.isSpread ?? false,
  };
}

function recordCall(run: OperationRun, path: Path, contents: Contents | undefined): void {
  const { frame, called, node, operands, keys } = run;
  if (!frame.hasOwnBranches) return;
  const value = operands.value?.value;
  const isValueMutated = value?.kind === "object" && path.stateOf(value).isMutated;
  frame.recordOperation((run.record = { called, node, operands, keys, contents, isValueMutated, added: [] }));
}

function leavesKeyOut(run: OperationRun, path: Path, contents: Contents): boolean {
  const { project, called, node, keys } = run;
  const mayLackOne = !keys[0] && (called.operation.roles.includes("key") || called.operation.kind === "pick");
  const call = mayLackOne && node ? writtenCall(called, node) : undefined;
  if (!call || !isKeyLeftOut(project, call)) return false;
  run.fail(path, { kind: "keyLeftOut", call, contents: [contents] }, node);
  return true;
}

function part(run: OperationRun, path: Path): Outcome[] {
  const [key] = run.keys;
  return [
    run.gives(
      path,
      key ? withPart(EMPTY, keyedPart(key, "definite", run.operands.value?.value, run.origin)) : ANYTHING,
    ),
  ];
}

function copy(run: OperationRun, path: Path): Outcome[] {
  const { frame, args, operands, called } = run;
  const others = args.filter((argument) => argument !== operands.subject);
  // A callback may do anything, and so may a function that users implement.
  const isOpaque = called.operation.mayHaveSideEffects ?? others.some(({ value }) => value.kind === "closure");
  if (isOpaque)
    return callOpaque(frame, path, { receiver: undefined, args: others }).map((one) =>
      one.isThrown ? one : run.gives(one.path, ANYTHING),
    );
  for (const { value } of others) markEscaped(path, value);
  // The copy has the subject's values, under keys that are no longer known.
  for (const { value } of path.partsOf(operands.subject?.value) ?? []) markEscaped(path, value);
  return [run.gives(path, ANYTHING)];
}

/** An operation whose result is known only by its provenance. */
function describeResult({ frame, called, operands, args }: OperationRun, path: Path): Outcome[] {
  const { builtOnce, kind } = called.operation;
  for (const { value } of args) markEscaped(path, value);
  markEscaped(path, operands.callback?.value);
  const subject = operands.subject?.value ?? (builtOnce === "likeItsInputs" ? args[0]?.value : undefined);
  const result = frame.unknown({ kind: "operation", called, subject });
  result.isBuiltOnce =
    builtOnce === "always" || (builtOnce === "likeItsInputs" && args.every(({ value }) => isBuiltOnce(value)));
  return [gives(path, kind === "makeKey" ? keyMadeBy(frame, result) : result)];
}

function isBuiltOnce(value: Value): boolean {
  if (value.kind !== "object") return false;
  return value.initial.elements?.known.every((one) => isBuiltOnce(one.value)) ?? value.isBuiltOnce;
}
