// A path-sensitive abstract interpreter. It runs a function's graph forwards with one state for each path, joins the
// states that know the same, and goes round each loop until no new state comes. A call of a helper that handles
// containers is run on its arguments. Operations that go wrong are recorded as violations, with their place in the path
// graph:
//
//     let p = product();
//     if (a) p = add(p, 1);    two states: `p` has a number, and `p` is empty
//     p = add(p, 2);           a violation on the first, which every path through the branch leads to
//
// `worklist.ts` is the loop, `transfer.ts` runs one instruction, and `certainty.ts` tells certain from possible.

import type TS from "typescript";
import { STEPS_AFTER_EXHAUSTION, STEPS_PER_FUNCTION, STEPS_PER_SUMMARY } from "../bounds.js";
import { Budget, BudgetExhausted } from "../domain/budget.js";
import { Effects } from "../domain/effects.js";
import { havoc, markEscaped } from "../domain/escape.js";
import { EMPTY_HEAP, type Heap, type Outcome, Path, type State } from "../domain/path.js";
import { reachableHeap } from "../domain/reachability.js";
import { AbstractObject, asArgument, type Closure, FRESH, NO_TESTS, unknown, type Value } from "../domain/values.js";
import { isSameViolation } from "../domain/violation.js";
import { graphOf, graphOfValue } from "../ir/index.js";
import type { Graph } from "../ir/instructions.js";
import { sourceModel, type SourceModelName } from "../models/built-ins/source-calls.js";
import { isRejected } from "../models/promises.js";
import { isPure, type Summary } from "../models/summaries.js";
import { isSynthetic } from "../syntax/tree.js";
import type { Unit } from "../syntax/variables.js";
import { isGenerator } from "../types/functions.js";
import { oncePerProject, type Project } from "../types/project.js";
import type { Initializer } from "../types/static-values.js";
import type { CallCache } from "./calls/cached-call.js";
import { entryState, registersFor } from "./calls/callee-frame.js";
import { resolveCallee } from "./calls/callees.js";
import { areCertain } from "./certainty.js";
import { Frame, ROOT } from "./frame.js";
import { Results } from "./results.js";
import { type Evaluation, Run, type Services } from "./run.js";
import { runFrame } from "./worklist.js";

/** What is known of a whole project does not depend on the file that asked first, so each such run starts afresh. */
const summaryTable = oncePerProject(() => new Map<Unit, Summary | undefined>());

/** The interpreter for one linted file. */
export class Interpreter implements Services {
  /** The cached calls that the functions of the linted file share. */
  readonly #callCache: CallCache | undefined;
  #stepLimit = STEPS_PER_FUNCTION;

  /** `cachesCalls` is for the test which shows that the cache changes no report. */
  constructor(
    readonly project: Project,
    private readonly cachesCalls = true,
    readonly isWorthEvaluating: Services["isWorthEvaluating"] = () => true,
  ) {
    this.#callCache = this.#newCache();
  }

  /**
   * Runs a function of the linted file. A closure starts from each state in which the run of its `parent` created it.
   */
  analyze(unit: Unit, parent: Run | undefined): Run {
    const creations = parent?.results?.closures.get(unit) ?? [];
    const start = creations.length > 0 ? parent?.start : undefined;
    const run = new Run(this, new Budget(this.#stepLimit), this.#callCache, new Results(), start);
    const graph = graphOf(unit);
    const { self, parameters } = symbolicArguments(graph);
    const entries = creations.map(({ closure, heap, pathNode }) => {
      const path = new Path(reachableHeap(heap, closure), pathNode.then());
      // The closure may run at any later time.
      markEscaped(path, closure);
      havoc(this.project, path);
      return symbolicEntry(graph, path, closure.captured, self, parameters);
    });
    if (entries.length === 0) entries.push(symbolicEntry(graph, new Path(EMPTY_HEAP, run.start), [], self, parameters));
    // No caller sees any object afterwards, so a join may drop or merge those that the function starts with too.
    runToEnd(new Frame(run, graph, unit, entries, ROOT, 0));
    if (!run.isComplete) this.#stepLimit = STEPS_AFTER_EXHAUSTION;
    return run;
  }

  /** Runs a source model on values from `heap`, as opaque code would call a function that it was given. */
  simulate(model: SourceModelName, heap: Heap, values: readonly Value[]): Run {
    const run = new Run(this, new Budget(this.#stepLimit), this.#callCache);
    const { unit } = sourceModel(model);
    const path = new Path(heap, run.start);
    markEscaped(path, values[0]);
    havoc(this.project, path);
    const frame = new Frame(run, graphOf(unit), unit, [], { ...ROOT, role: "ownModel" });
    frame.entries.push(entryState(frame, path, [], { receiver: undefined, args: values.map(asArgument) }));
    runToEnd(frame);
    run.violations.push(...frame.violations.map((violation) => ({ violation, callSite: undefined })));
    return run;
  }

  summaryOf(unit: Unit): Summary | undefined {
    const known = summaryTable(this.project);
    // A source model means something only with what it captured.
    if (known.has(unit) || isSynthetic(unit)) return known.get(unit);
    known.set(unit, undefined);
    const graph = graphOf(unit);
    const { self, parameters } = symbolicArguments(graph);
    const { frame, outcomes } = this.#runAlone(graph, unit, self, parameters);
    const { run, effects } = frame;
    if (!run.isComplete) return undefined;
    const violations = run.violations.map(({ violation }) => violation);
    // What an async function or a generator returns is not what its caller gets.
    const returned = graph.isAsync || isGenerator(unit) ? [] : outcomes.filter(({ isThrown }) => !isThrown);
    const summary: Summary = {
      // A rest parameter is none of the arguments.
      parameters: parameters.map((value, at) => (graph.parameters[at]?.isRest ? unknown(undefined) : value)),
      self,
      results: returned.map(({ path, value }) => ({ value, heap: path.snapshot() })),
      effects,
      violations: violations.map((violation) => ({
        violation,
        isCertain: areCertain(
          run,
          violations.filter((other) => isSameViolation(violation, other)),
        ),
      })),
    };
    known.set(unit, summary);
    return summary;
  }

  evaluate(node: Initializer): Evaluation | undefined {
    const { frame, outcomes } = this.#runAlone(graphOfValue(node), undefined, undefined, []);
    return frame.run.isComplete ? { outcomes, effects: frame.effects, since: frame.since } : undefined;
  }

  /** Whether evaluating an expression does nothing but give a value. */
  isPure(node: TS.Expression): boolean {
    const evaluation = this.evaluate(node);
    return evaluation !== undefined && isPure(this, evaluation.effects, evaluation.since);
  }

  /** The same for evaluating an expression and then calling the function that it gives. */
  isPureToCall(node: TS.Expression): boolean {
    const { outcomes = [], effects = new Effects(), since = 0 } = this.evaluate(node) ?? {};
    const functions = outcomes.map(({ value }) =>
      value.kind === "object" ? resolveCallee(this.project, value) : value,
    );
    for (const fn of functions) if (fn?.kind === "closure") effects.skip(fn.unit);
    return (
      functions.length > 0 &&
      functions.every((fn) => fn?.kind === "closure" || fn?.kind === "operation") &&
      isPure(this, effects, since)
    );
  }

  #runAlone(
    graph: Graph,
    unit: Unit | undefined,
    self: Value | undefined,
    parameters: readonly Value[],
  ): { frame: Frame; outcomes: Outcome[] } {
    const run = new Run(this, new Budget(STEPS_PER_SUMMARY), this.#newCache());
    const entry = symbolicEntry(graph, new Path(EMPTY_HEAP, run.start), [], self, parameters);
    const frame = new Frame(run, graph, unit, [entry], ROOT);
    return { frame, outcomes: runToEnd(frame) };
  }

  #newCache(): CallCache | undefined {
    return this.cachesCalls ? new Map() : undefined;
  }
}

/** A receiver and arguments of which only the types are known. */
function symbolicArguments(graph: Graph): { self: AbstractObject; parameters: Value[] } {
  const self = graph.isConstructor ? new AbstractObject("instance", undefined, FRESH) : unknown(undefined);
  self.initial = { ...self.initial, tests: NO_TESTS.with("nullish", false) };
  return { self, parameters: graph.parameters.map(({ node }) => unknown(node)) };
}

function symbolicEntry(
  graph: Graph,
  path: Path,
  captured: Closure["captured"],
  self: Value | undefined,
  parameters: readonly Value[],
): State {
  const registers = registersFor(graph, captured, self);
  graph.parameters.forEach(({ register }, at) => (registers[register] = parameters[at]));
  return { path, registers };
}

/** Runs the root frame of a run, and records where its paths leave it. */
function runToEnd(frame: Frame): Outcome[] {
  const { run } = frame;
  try {
    const outcomes = runFrame(frame);
    for (const { path, value } of outcomes) {
      if (isRejected(value)) path.advance().isThrow = true;
      run.exits.add(path.pathNode.then());
    }
    return outcomes;
  } catch (error) {
    if (!(error instanceof BudgetExhausted) && !isStackOverflow(error)) throw error;
    run.isComplete = false;
    return [];
  }
}

/** The compiler's own stack can overflow on code that is nested deeply enough. */
export function isStackOverflow(error: unknown): boolean {
  return error instanceof RangeError && error.message.includes("call stack");
}
