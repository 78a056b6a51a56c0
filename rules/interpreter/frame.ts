import type TS from "typescript";
import { EXACT_COUNT } from "../bounds.js";
import type { Budget } from "../domain/budget.js";
import { Effects } from "../domain/effects.js";
import type { Cause } from "../domain/path-graph.js";
import type { Path, State } from "../domain/path.js";
import {
  type AbstractObject,
  type Argument,
  type CallArguments,
  type Closure,
  nextSerial,
  type Provenance,
  unknown,
  type Value,
} from "../domain/values.js";
import type { Violation } from "../domain/violation.js";
import { isTestOfValue, usesOf } from "../ir/def-use.js";
import { mayReach } from "../ir/dominance.js";
import type { Block, Exit, Graph, Instruction } from "../ir/instructions.js";
import type { Activation, OperationCall } from "../models/activation.js";
import type { Summaries } from "../models/summaries.js";
import type { Unit } from "../syntax/variables.js";
import type { Project } from "../types/project.js";
import type { CallSite, Results } from "./results.js";
import type { Run } from "./run.js";

/**
 * - `own`: the function under analysis, or one of its inline callbacks. Faults are reported in this code.
 * - `ownModel`: a source model that such code calls. Its branches count as that code's.
 * - `helper`: any other function with source. A fault inside it is reported at the call that leads there.
 * - `helperModel`: a source model that a helper calls.
 */
export type FrameRole = "own" | "ownModel" | "helper" | "helperModel";

/** How a frame was called. */
export interface CallContext extends CallArguments {
  readonly role: FrameRole;
  readonly caller: Frame | undefined;
  readonly closure: Closure | undefined;
  /** Where the function under analysis passed the function that runs, or one that leads to it, as an argument. */
  readonly passedAt: TS.Node | undefined;
  /** How many inline callbacks it is nested in. */
  readonly inlineDepth: number;
  /** Whether every caller does nothing while this frame is suspended. */
  readonly isAwaited: boolean;
  /** What the caller's `handlesThrows` and `recoversFromThrows` were at the call. */
  readonly isHandled: boolean;
  readonly isRecovered: boolean;
}

/** The context of a function that no one calls. */
export const ROOT: CallContext = {
  role: "own",
  caller: undefined,
  closure: undefined,
  receiver: undefined,
  args: [],
  passedAt: undefined,
  inlineDepth: 0,
  isAwaited: true,
  isHandled: false,
  isRecovered: false,
};

/** Where a frame has got to. */
export class Cursor {
  at = 0;
  instruction: Instruction | Exit;
  /** Whether it is in a loop that is not at a known index of a list. That includes every `while` and `for (;;)`. */
  isInUncountedLoop = false;
  /** The call of the function under analysis that is running, here or in a caller. */
  callSite: CallSite | undefined;
  /** While an operation runs its callback, the type of the part. */
  partType: TS.Type | undefined = undefined;

  constructor(
    public block: Block,
    callSite: CallSite | undefined,
  ) {
    this.instruction = block.exit;
    this.callSite = callSite;
  }
}

/** One call of one graph. `Activation` documents the members that models use. */
export class Frame implements Activation {
  readonly cursor: Cursor;
  /** The violations in a helper or a model, which its caller takes over. */
  readonly violations: Violation[] = [];
  effects: Effects;
  /** Counters are exact up to this number. */
  largestCount = EXACT_COUNT;
  hasAwaited = false;

  constructor(
    readonly run: Run,
    readonly graph: Graph,
    readonly unit: Unit | undefined,
    /** The states in which it starts. */
    readonly entries: State[],
    readonly context: CallContext,
    /** Objects with a lower serial number belong to a caller, which can see them after the call. */
    readonly since = nextSerial(),
  ) {
    const { caller } = context;
    this.effects = caller?.effects ?? run.results?.effects ?? new Effects();
    this.cursor = new Cursor(graph.blocks[0] as Block, caller?.cursor.callSite);
  }

  get project(): Project {
    return this.run.services.project;
  }

  get budget(): Budget {
    return this.run.budget;
  }

  get summaries(): Summaries {
    return this.run.services;
  }

  get caller(): Frame | undefined {
    return this.context.caller;
  }

  get args(): readonly Argument[] {
    return this.context.args;
  }

  /** Where to record for the checks, if this is code of the linted file. */
  get results(): Results | undefined {
    return this.isOwn ? this.run.results : undefined;
  }

  get isOwn(): boolean {
    return this.context.role === "own";
  }

  get isModel(): boolean {
    return this.context.role === "ownModel" || this.context.role === "helperModel";
  }

  get hasOwnBranches(): boolean {
    return this.isOwn || this.context.role === "ownModel";
  }

  get handlesThrows(): boolean {
    return this.context.isHandled || this.cursor.block.handler !== undefined;
  }

  get recoversFromThrows(): boolean {
    return this.context.isRecovered || (this.context.role === "helper" && this.cursor.block.isCaught);
  }

  get isInLoop(): boolean {
    return this.cursor.block.loop !== undefined;
  }

  get isResultTested(): boolean {
    const { graph, cursor } = this;
    return usesOf(graph, cursor, cursor.instruction.to).reads.some(isTestOfValue);
  }

  get location(): TS.Node | undefined {
    return this.isModel ? undefined : this.cursor.instruction.node;
  }

  get node(): TS.Node | undefined {
    return this.cursor.partType ? undefined : this.location;
  }

  get call(): TS.CallExpression | undefined {
    const { instruction } = this.cursor;
    return this.node && instruction.op === "call" ? instruction.detail.expression : undefined;
  }

  get ownLocation(): TS.Node {
    return (this.cursor.callSite ?? this.cursor).instruction.node;
  }

  get origin(): TS.Node | undefined {
    return this.context.passedAt ?? this.cursor.callSite?.instruction.node;
  }

  /** What decides a fork at the running instruction. */
  get cause(): Cause {
    return this.hasOwnBranches ? "own" : { graph: this.graph, instruction: this.cursor.instruction };
  }

  mayRepeatOn({ allocation }: AbstractObject): boolean {
    const { cursor } = this;
    const makesAnother = ({ node }: Instruction | Exit): boolean => node === allocation;
    return cursor.isInUncountedLoop && mayReach(cursor, (one) => one === cursor.instruction, makesAnother);
  }

  fork<Choice>(path: Path, choices: readonly Choice[]): [Path, Choice][] {
    const cause = choices.length > 1 ? this.cause : undefined;
    this.budget.spend(choices.length);
    return choices.map((choice) => [cause ? path.fork(cause) : path, choice]);
  }

  unknown(provenance?: Provenance): AbstractObject {
    const object = unknown(this.node, provenance);
    object.isFromHelper = !this.isOwn;
    return object;
  }

  /** A write to an escaped object may be to any object, through an alias. */
  recordWrite(path: Path, object: AbstractObject): void {
    const { hasEscaped } = path.stateOf(object);
    this.effects.oldestWritten = Math.min(this.effects.oldestWritten, hasEscaped ? 0 : object.serial);
    this.effects.mayWrite ||= hasEscaped;
  }

  recordOperation(call: OperationCall): void {
    if (this.run.results) this.cursor.callSite?.operationCalls.push(call);
  }

  report(violation: Violation): void {
    if (this.isOwn) return void this.run.violations.push({ violation, callSite: this.cursor.callSite });
    const same = this.violations.find(
      (other) =>
        other.at === violation.at &&
        other.node === violation.node &&
        other.detail.kind === violation.detail.kind &&
        other.isSpeculative === violation.isSpeculative &&
        other.inside?.passedAt === violation.inside?.passedAt,
    );
    if (same) same.pathNodes.push(...violation.pathNodes);
    else this.violations.push(violation);
  }

  errorFor(violation: Violation): Value {
    const error = unknown(undefined);
    this.run.thrownViolations.set(error, violation);
    return error;
  }
}
