import type TS from "typescript";
import type { Project } from "../types/project.js";
import type { Analysis } from "../flow/analysis.js";
import { ANYTHING } from "../flow/contents.js";
import type { OperationCall, Run, Observation, CallSite } from "../flow/frame.js";
import type { Value } from "../flow/values.js";
import { isCallee } from "../syntax/expressions.js";
import { enclosingFn, isFn } from "../syntax/functions.js";
import { addTo } from "../syntax/groups.js";
import { otherMentionsOf } from "../syntax/mentions.js";
import type { Body } from "../syntax/scopes.js";
import * as ts from "../typescript.js";
import { isAloof } from "./aloof.js";
import { contentsSeen, type Observed } from "./seen.js";
import { showsAllContainers, isWorthRunning } from "./worth-running.js";

/** The compiler's own stack can overflow on code that is nested deeply enough. */
export function isOverflow(error: unknown): boolean {
  return error instanceof RangeError && error.message.includes("call stack");
}

/** What the flow has found, for the checks to read: at the top of a file, or in the functions of one statement there. */
export class Flow {
  readonly project: Project;
  readonly runs: Run[] = [];
  /** Each run of each call. */
  readonly sites = new Map<TS.Node, CallSite[]>();
  /** Each run of each library function, by the call that gives its arguments. */
  readonly operationCalls = new Map<TS.Node, OperationCall[]>();
  /** The first function that could not be followed to its end. */
  unchecked: TS.Node | undefined = undefined;
  readonly #makers = new Map<Run, { readonly maker: Run; readonly body: Body }>();
  #reads: Map<Value, OperationCall[]> | undefined;
  #seen: Map<TS.Node, { run: Run; observations: Observation[] }> | undefined;

  constructor(
    readonly analysis: Analysis,
    bodies: readonly Body[],
    /** That of the top of the file. */
    readonly top?: Flow,
  ) {
    this.project = analysis.project;
    for (const body of bodies) this.#visit(body, top?.runs[0]);
    for (const { sites } of this.runs) {
      for (const site of sites) {
        addTo(this.sites, site.instruction.node, site);
        for (const operationCall of site.operationCalls)
          if (operationCall.node) addTo(this.operationCalls, operationCall.node, operationCall);
      }
    }
  }

  /** `maker` is the run of the code around it, if that has been run. */
  #visit(body: Body, maker: Run | undefined): void {
    const { unit } = body;
    let run = maker?.inlined.has(body) ? maker : undefined;
    if (!run) {
      const isValue = ts.isArrowFunction(unit) || ts.isFunctionExpression(unit);
      // It stands in code that is not reached, or it is the callback for a list that is known to be empty.
      if (maker && isValue && !maker.isCutShort && (!maker.made.has(body) || maker.passed.get(unit)?.length === 0))
        return;
      if (showsAllContainers(this.project, unit.getSourceFile()) && isAloof(this.project, body)) return;
      if (isWorthRunning(this.project, body)) run = this.#run(body, maker);
    }
    if (body.outer) for (const inner of body.inner) this.#visit(inner, run);
  }

  #run(body: Body, maker: Run | undefined): Run | undefined {
    const place = (body.unit as Partial<TS.NamedDeclaration>).name ?? body.calls[0] ?? body.unit;
    try {
      const run = this.analysis.watch(body, maker);
      if (run.isCutShort) this.unchecked ??= place;
      this.runs.push(run);
      if (maker) this.#makers.set(run, { maker, body });
      return run;
    } catch (error) {
      if (!isOverflow(error)) throw error;
      this.unchecked ??= place;
      return undefined;
    }
  }

  /**
   * The run that has followed every call of a local function without parameters, if one has. It knows what the captured
   * variables hold, which the function's own run takes from their types.
   */
  allCallsOf(run: Run): Run | undefined {
    const { maker, body } = this.#makers.get(run) ?? {};
    if (!body?.outer?.outer || !maker?.underWay.has(body) || maker.isCutShort) return undefined;
    const { unit, outer } = body;
    const { name } = (ts.isFunctionDeclaration(unit) ? unit : unit.parent) as TS.NamedDeclaration;
    const isLocal = ts.isFunctionDeclaration(unit) || ts.isVariableDeclaration(unit.parent);
    const isCall = (mention: TS.Node): boolean => isCallee(mention) && enclosingFn(mention) === outer.unit;
    return isLocal && name && isFn(unit) && unit.parameters.length === 0 && otherMentionsOf(name).every(isCall)
      ? maker
      : undefined;
  }

  sitesAt(node: TS.Node): readonly CallSite[] {
    return this.sites.get(node) ?? this.top?.sitesAt(node) ?? [];
  }

  /** What an expression is on each path, or `undefined` if no path gets to it. */
  observedAt(node: TS.Node): Observed | undefined {
    if (!this.#seen) {
      this.#seen = new Map();
      for (const run of this.runs) {
        for (const observation of run.observations) {
          const seen = this.#seen.get(observation.node);
          if (seen) seen.observations.push(observation);
          else this.#seen.set(observation.node, { run, observations: [observation] });
        }
      }
    }
    return this.#seen.get(node) ?? this.top?.observedAt(node);
  }

  /** The reads of a part that have given this value. */
  readsGiving(value: Value | undefined): readonly OperationCall[] {
    if (!this.#reads) {
      this.#reads = new Map();
      for (const { operationCalls, results, stages } of [...this.sites.values()].flat())
        if (operationCalls[0]?.called.operation.kind === "read" && !stages)
          for (const result of results) addTo(this.#reads, result.value, operationCalls[0]);
    }
    return (value && this.#reads.get(value)) ?? [];
  }

  /** What a function that is handed on here is given, if the flow has followed it and knows what that holds. */
  passedTo(mention: TS.Node | undefined, parameterAt: number): Observed | undefined {
    const run = mention && this.sitesAt(mention.parent)[0]?.frame.run;
    const observations = mention && run?.passed.get(mention)?.flatMap((args) => args[parameterAt] ?? []);
    const isKnown = observations?.every((observation) => contentsSeen(this.project, observation)[0] !== ANYTHING);
    return observations && isKnown ? { run, observations } : undefined;
  }
}
