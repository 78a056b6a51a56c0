import type TS from "typescript";
import type { Budget } from "../domain/budget.js";
import type { Effects } from "../domain/effects.js";
import { PathNode } from "../domain/path-graph.js";
import type { Outcome } from "../domain/path.js";
import type { Value } from "../domain/values.js";
import type { Violation } from "../domain/violation.js";
import type { Summaries } from "../models/summaries.js";
import type { Unit } from "../syntax/variables.js";
import type { Project } from "../types/project.js";
import type { Initializer } from "../types/static-values.js";
import type { CallCache } from "./calls/cached-call.js";
import type { CallSite, Results } from "./results.js";

/** What a run may ask of the interpreter that started it. */
export interface Services extends Summaries {
  readonly project: Project;
  /** Whether running the call that gives a constant its value can tell a check anything. */
  readonly isWorthEvaluating: (call: TS.Node) => boolean;
  /** Runs an expression or a declaration by itself. `undefined` if it could not be followed to its end. */
  evaluate(node: Initializer): Evaluation | undefined;
}

export interface Evaluation {
  readonly outcomes: readonly Outcome[];
  readonly effects: Effects;
  /** The serial number of the first object that it made. */
  readonly since: number;
}

/** The analysis of one function, with all that it calls. */
export class Run {
  /** The nodes of the path graph at which a path leaves the function. */
  readonly exits = new Set<PathNode>();
  /** The violations that the function's own instructions lead to, each with the call in which it happened. */
  readonly violations: { readonly violation: Violation; readonly callSite: CallSite | undefined }[] = [];
  /** The violations that were thrown to a helper's `catch`, by the error. */
  readonly thrownViolations = new Map<Value, Violation>();
  /** For each helper that has been entered, the fingerprints of its calls that are on the stack now. */
  readonly callStack = new Map<Unit, readonly string[]>();
  /** Whether a recursive call is running a second time on equal arguments. */
  isRepeatingCall = false;
  /** False if the budget ran out, so that some paths were not followed. */
  isComplete = true;

  constructor(
    readonly services: Services,
    readonly budget: Budget,
    readonly callCache: CallCache | undefined,
    /** Only a function of the linted file records what the checks read. */
    readonly results?: Results,
    /** The run of a closure continues the path graph of the function that creates it. */
    readonly start = new PathNode(),
  ) {}

  hasEntered(helper: Unit): boolean {
    return this.callStack.has(helper);
  }
}
