import type TS from "typescript";
import type { PathNode } from "../domain/path-graph.js";
import { nodesAfter } from "../interpreter/certainty.js";
import type { Interpreter } from "../interpreter/index.js";
import type { CallSite, Observation, Results } from "../interpreter/results.js";
import type { Run } from "../interpreter/run.js";
import type { OperationCall } from "../models/activation.js";
import { isCallee } from "../syntax/expressions.js";
import { addTo } from "../syntax/groups.js";
import { bodyAt } from "../syntax/scopes.js";
import type { Unit } from "../syntax/variables.js";
import type { Project } from "../types/project.js";

/** A value on each path that reaches it. Without a run, nothing is known of those paths. */
export interface Observed {
  readonly run: Run | undefined;
  readonly observations: readonly Observation[];
}

/** The run of one function of the linted file. */
export interface FunctionRun {
  readonly unit: Unit;
  readonly run: Run;
  readonly results: Results;
  /** That of the function around it, if that was run. */
  readonly parent: FunctionRun | undefined;
}

/** The results of the flow analysis of one file, indexed by node for the checks. */
export class Flow {
  readonly project: Project;
  /** Each run of each call. A run that exhausted its budget adds none, since a check must see all paths to a call. */
  readonly sites = new Map<TS.Node, CallSite[]>();
  /** Each run of each library function, by the call that gives its arguments. */
  readonly operationCalls = new Map<TS.Node, OperationCall[]>();
  readonly #runsByCall = new Map<TS.Node, FunctionRun>();
  #observed: Map<TS.Node, { run: Run; observations: Observation[] }> | undefined;

  constructor(
    readonly interpreter: Interpreter,
    readonly file: TS.SourceFile,
    readonly runs: readonly FunctionRun[],
  ) {
    this.project = interpreter.project;
    for (const functionRun of runs.filter(({ run }) => run.isComplete)) {
      for (const site of functionRun.results.callSites) {
        addTo(this.sites, site.instruction.node, site);
        this.#runsByCall.set(site.instruction.node, functionRun);
        for (const call of site.operationCalls) if (call.node) addTo(this.operationCalls, call.node, call);
      }
    }
  }

  sitesAt(node: TS.Node): readonly CallSite[] {
    return this.sites.get(node) ?? [];
  }

  /** The run in which a call was made. */
  runAt(call: TS.Node): FunctionRun | undefined {
    return this.#runsByCall.get(call);
  }

  /** Whether a step is applied only where it is written: at once, in a pipe, or by a built-in such as `map`. */
  isAppliedInPlace(step: TS.Node): boolean {
    const [site] = this.sitesAt(step.parent);
    return isCallee(step) || site?.stages?.[0]?.node !== undefined || typeof site?.target === "object";
  }

  /** A test for the calls that some path makes after this one. The graph alone also has edges that no path takes. */
  callsAfter(call: TS.Node): (later: TS.Node) => boolean {
    const endsOf = (node: TS.Node): PathNode[] =>
      this.sitesAt(node).flatMap(({ results }) => results.map(({ pathNode }) => pathNode));
    const reached = nodesAfter(endsOf(call));
    return (later) => endsOf(later).some((end) => reached.has(end));
  }

  /** The faults that `find` gives for each library call that is written in the file, given all its runs. */
  eachOperation<Found extends object>(
    find: (node: TS.CallExpression, all: OperationRuns) => Found | Found[] | undefined,
  ): Found[] {
    const faults: Found[] = [];
    for (const [node, all] of this.operationCalls) {
      const found = this.sites.has(node) ? find(node as TS.CallExpression, all as OperationRuns) : undefined;
      if (found) faults.push(...(Array.isArray(found) ? found : [found]));
    }
    return faults;
  }

  /** Whether the function around a call may have paths that were not followed, as `Effects` explains. */
  mayMissPaths(call: TS.Node): boolean {
    for (let one = this.runAt(call); one; one = one.parent) {
      if (one.results.effects.mayMissPaths) return true;
      if (bodyAt(one.unit).captures.size === 0) break;
    }
    return false;
  }

  /** The value of an expression on each path, or `undefined` if no path reaches it. */
  observedAt(node: TS.Node): Observed | undefined {
    if (!this.#observed) {
      this.#observed = new Map();
      for (const { run, results } of this.runs) {
        for (const observation of results.observations) {
          const known = this.#observed.get(observation.node);
          if (!known) this.#observed.set(observation.node, { run, observations: [observation] });
          else if (known.run === run) known.observations.push(observation);
        }
      }
    }
    return this.#observed.get(node);
  }
}

export type OperationRuns = [OperationCall, ...OperationCall[]];

/** The runs that had a subject. A step is also recorded where it is made, without one. */
export function withSubject(all: readonly OperationCall[]): OperationCall[] {
  return all.filter(({ operands }) => !operands.isStep);
}
