// A model says what an operation, a built-in or a construct of the language does to abstract values. It gets the call
// that it runs in and one path, and gives an outcome for each way in which that path can go on:
//
//     has(p, User)    where `p` may or may not hold a `User`, forks the path: one gives `true` and learns that the part is
//                     there, the other gives `false` and learns that it is not.
//
// Whatever has no model is opaque, which `opaque.ts` implements.

import type TS from "typescript";
import type { Budget } from "../domain/budget.js";
import type { Effects } from "../domain/effects.js";
import type { Outcome, Path } from "../domain/path.js";
import type { AbstractObject, Argument, Contents, Part, Provenance, Value } from "../domain/values.js";
import type { Violation } from "../domain/violation.js";
import type { Unit } from "../syntax/variables.js";
import type { LibraryFunction } from "../types/calls/declared-operations.js";
import type { ByRole } from "../types/calls/library-calls.js";
import type { TypedKey } from "../types/keys/comparison.js";
import type { Project } from "../types/project.js";
import type { Summaries } from "./summaries.js";

/** The call of a function in which a model runs. The interpreter's `Frame` implements it. */
export interface Activation {
  readonly project: Project;
  readonly budget: Budget;
  readonly summaries: Summaries;
  readonly effects: Effects;
  readonly caller: Activation | undefined;
  readonly unit: Unit | undefined;
  readonly args: readonly Argument[];

  /** Whether this is the function under analysis, or one of its inline callbacks. */
  readonly isOwn: boolean;
  /** Whether this is a source model, about whose nodes the checker knows nothing. */
  readonly isModel: boolean;
  /**
   * Whether a branch here counts as one of the function under analysis: it is that, or a source model that it calls.
   */
  readonly hasOwnBranches: boolean;
  /** Whether a `catch` or a `finally`, here or in a caller, would see an exception. */
  readonly handlesThrows: boolean;
  /** Whether that is a helper's `catch`, so that an operation which throws is no fault. */
  readonly recoversFromThrows: boolean;
  readonly isInLoop: boolean;
  /** Whether the function goes on to test or compare the result of the running instruction. */
  readonly isResultTested: boolean;

  /** The node of the running instruction, except in a source model. */
  readonly location: TS.Node | undefined;
  /** The same, if it has the type of what is being computed. The result of an operation's callback has no such node. */
  readonly node: TS.Node | undefined;
  /** The same, if it is a call expression. */
  readonly call: TS.CallExpression | undefined;
  /** The instruction of the function under analysis that is running, or that has led here. */
  readonly ownLocation: TS.Node;
  /** Where a part that is added now counts as added, seen from the function under analysis. */
  readonly origin: TS.Node | undefined;

  /**
   * Whether the running instruction may run on one list any number of times, in a loop whose rounds are not counted.
   */
  mayRepeatOn(list: AbstractObject): boolean;
  /** One path for each choice. */
  fork<Choice>(path: Path, choices: readonly Choice[]): [Path, Choice][];
  /** A value of which only the type at the running instruction is known. */
  unknown(provenance?: Provenance): AbstractObject;
  recordWrite(path: Path, object: AbstractObject): void;
  recordOperation(call: OperationCall): void;
  report(violation: Violation): void;
  /**
   * The error to throw to a helper's `catch`. If it reaches the function under analysis, the violation is reported
   * after all.
   */
  errorFor(violation: Violation): Value;
}

/** One run of a library function that the function under analysis calls itself, or passes to a pipe. */
export interface OperationCall {
  readonly called: LibraryFunction;
  /** The call that gives its arguments. For a step, that is not where it runs. */
  readonly node: TS.CallExpression | undefined;
  readonly operands: ByRole<Argument>;
  readonly keys: readonly (TypedKey | undefined)[];
  /** What the subject holds. A step is recorded once more where it is made, without one. */
  readonly contents: Contents | undefined;
  /** Whether the value that it writes was changed in place. */
  readonly isValueMutated: boolean;
  /** The parts that its items bring, where those are all known. */
  added: readonly Part[] | undefined;
}

/**
 * Code that has to call a function yields the callee's activation, and gets its outcomes. No depth of calls fills the
 * stack.
 */
export type Task = Generator<Activation, Outcome[], Outcome[]>;

/** Most calls need no activation, and give their outcomes at once. */
export type CallResult = Outcome[] | Task;

/** Calls the callback of an operation on a part of this type. */
export type CallBack = (path: Path, callback: Value, part: Value, partType: TS.Type) => Task;

/** The call, with `change` applied to its outcomes once they are there. */
export function andThen(call: CallResult, change: (outcomes: Outcome[]) => Outcome[]): CallResult {
  return Array.isArray(call) ? change(call) : afterwards(call, change);
}

function* afterwards(task: Task, change: (outcomes: Outcome[]) => Outcome[]): Task {
  return change(yield* task);
}
