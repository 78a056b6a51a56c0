import type TS from "typescript";
import type { ByRole } from "../types/library-calls.js";
import type { LibraryFunction } from "../types/declared-operations.js";
import type { TypedKey } from "../types/keys/comparison.js";
import type { Project } from "../types/project.js";
import type { Block, Exit, Graph, Instruction } from "../ir/instructions.js";
import { type Uses, usesOf } from "../ir/liveness.js";
import type { Body } from "../syntax/scopes.js";
import type { Violation } from "./failures.js";
import { type Heap, EMPTY_HEAP, type Outcome, type Path, type State } from "./path.js";
import { type Cause, PathNode } from "./trail.js";
import {
  type Argument,
  type Closure,
  type Contents,
  type ObjectState,
  nextSerial,
  type Part,
  type AbstractObject,
  unknown,
  type Value,
} from "./values.js";

/** What running some code does besides giving a value. */
export class Effects {
  hasSideEffects = false;
  /** Whether it may change an object or a variable that others can reach. */
  mayWrite = false;
  /** The serial number of the oldest thing that it changes. */
  oldestChanged = Infinity;
  makesKeys = false;
  /** The functions that it calls, and that were not followed. */
  skipped: Set<Body> | undefined = undefined;
  /** The names of the fields that it reads. `undefined` among them stands for any. */
  fields: (string | undefined)[] | undefined = undefined;

  read(name: string | undefined): void {
    if (!(this.fields ??= []).includes(name)) this.fields.push(name);
  }

  skip(body: Body): void {
    (this.skipped ??= new Set()).add(body);
  }

  /** Deeds that were recorded elsewhere know the ages of other things, so the caller says what they have changed. */
  include(other: Effects, oldestChanged = other.oldestChanged): void {
    this.hasSideEffects ||= other.hasSideEffects;
    this.mayWrite ||= other.mayWrite;
    this.makesKeys ||= other.makesKeys;
    this.oldestChanged = Math.min(this.oldestChanged, oldestChanged);
    if (other.skipped) for (const body of other.skipped) this.skip(body);
    if (other.fields) for (const name of other.fields) this.read(name);
  }
}

/** A value as one path had it at some expression. */
export interface Observation {
  readonly node: TS.Node;
  readonly value: Value;
  readonly objectState: ObjectState | undefined;
  /** For what is inside it. */
  readonly heap: Heap;
  readonly pathNode: PathNode;
  /** Whether the node is the value's own expression, and so has its type. */
  readonly isWritten: boolean;
}

/** A library function that the code under analysis calls itself, or hands to a pipe. */
export interface OperationCall {
  readonly called: LibraryFunction;
  /** The call that gives its arguments. For a step, that is not where it runs. */
  readonly node: TS.Node | undefined;
  readonly operands: ByRole<Argument>;
  readonly keys: readonly (TypedKey | undefined)[];
  readonly contents: Contents | undefined;
  /** Whether the value that it writes was changed in place. */
  readonly isValueChanged: boolean;
  /** The parts that its items bring, where those are all known. */
  added: readonly Part[] | undefined;
}

/** Those that have a subject. A step is noted once more where it is made, without one. */
export function applied(all: readonly OperationCall[]): OperationCall[] {
  return all.filter(({ operands }) => !operands.isStep);
}

/** One run of one call in the code under analysis. */
export class CallSite {
  readonly since = nextSerial();
  readonly effects = new Effects();
  readonly operationCalls: OperationCall[] = [];
  readonly results: Observation[] = [];
  /** What its callback gave, where the callee drops that. */
  readonly dropped: Observation[] = [];
  /** The values that a pipe or a flow is given, if it is one. */
  stages: readonly Argument[] | undefined = undefined;
  /** The name of the built-in that it calls, if it does. */
  builtIn: string | undefined = undefined;
  #fate: Uses | undefined = undefined;

  constructor(
    readonly frame: Frame,
    readonly block: Block,
    readonly at: number,
    readonly instruction: Instruction,
    readonly callee: Value | undefined,
    readonly receiver: Value | undefined,
    readonly args: readonly Argument[],
  ) {}

  /** What becomes of its result. */
  get uses(): Uses {
    return (this.#fate ??= usesOf(this.frame.graph, this, this.instruction.to));
  }
}

/** Few functions of an application run this many instructions in helpers. */
const STRAIN = 5000;

/** What the analysis of one function finds. */
export class Run {
  readonly start: PathNode;
  readonly exits = new Set<PathNode>();
  /** The failures of its own instructions, each with the call in which it happened. */
  readonly findings: { readonly violation: Violation; readonly site: CallSite | undefined }[] = [];
  readonly sites: CallSite[] = [];
  readonly observations: Observation[] = [];
  /** The arguments that each function which it hands on is called with, by its mention. */
  readonly passed = new Map<TS.Node, (readonly Observation[])[]>();
  /** The functions that it makes. One that captures something is listed for each path. */
  readonly made = new Map<Body, { readonly closure: Closure; readonly heap: Heap; readonly pathNode: PathNode }[]>();
  /** The inline callbacks that ran as a part of it. */
  readonly inlined = new Set<Body>();
  /** The helpers that are running, each with the signatures of its calls. */
  readonly underWay = new Map<Body, readonly string[]>();
  /** Whether one of them is running again on the same arguments. */
  isUnrolling = false;
  /** Whether a bound kept it from following every call and path. */
  isCutShort = false;
  /** Whether it is on stand-ins, and of use only as long as it has one way to go and asks nothing of a caller. */
  isTrial = false;
  /** How many more instructions it may run in helpers. */
  steps: number;
  /** How many instructions it has run in helpers. */
  spent = 0;
  /** How many states have come to a place where paths meet. */
  meetings = 0;

  /** Only a run of the linted file keeps what the checks read. */
  constructor(
    readonly session: Session,
    readonly isWatched: boolean,
    /** The run that made the function, whose paths lead up to this one's. */
    maker: Run | undefined,
  ) {
    this.start = maker?.start ?? new PathNode();
    this.steps = session.allowance;
  }

  /** Whether it has become so costly that it keeps only the parts of its paths apart, and no longer their values. */
  get isStrained(): boolean {
    return this.spent > STRAIN || this.spent > this.steps;
  }

  endTrial(): void {
    if (this.isTrial) this.steps = 0;
  }
}

/** What a function does when nothing is known of its arguments. */
export interface Summary {
  readonly parameters: readonly Value[];
  readonly self: AbstractObject;
  readonly results: readonly { readonly value: Value; readonly heap: Heap }[];
  readonly effects: Effects;
  /** Whether it has an effect of its own, apart from the functions that were skipped. */
  readonly acts: boolean;
  readonly faults: readonly { readonly violation: Violation; readonly isCertain: boolean }[];
}

/** What the runs for one linted file share. */
export interface Session {
  readonly project: Project;
  allowance: number;
  /** A measure of the work done so far, in instructions. */
  weight: number;
  /** What costly functions gave, by their arguments. */
  readonly remembered: Map<Body, Map<string, unknown>>;
  /** `undefined` while it is being worked out. */
  summaryOf(body: Body): Summary | undefined;
  /** What a constant's first value may be. That of a variable declaration is the list of its variables' values. */
  constantOf(node: TS.Expression | TS.VariableDeclaration): readonly Value[] | undefined;
}

/** Running code asks for a frame to be run, and is given its outcomes. That way no depth of calls fills the stack. */
export type Task<Result = Outcome[]> = Generator<Frame, Result, Outcome[]>;

/** Most calls need no frame, and give their outcomes at once, which saves making a generator. */
export type CallResult = Outcome[] | Task;

/** The call, with its outcomes changed once they are there. */
export function andThen(call: CallResult, change: (outcomes: Outcome[]) => Outcome[]): CallResult {
  return Array.isArray(call) ? change(call) : afterwards(call, change);
}

function* afterwards(task: Task, change: (outcomes: Outcome[]) => Outcome[]): Task {
  return change(yield* task);
}

/** One run of one graph. */
export class Frame {
  readonly project: Project;
  readonly since = nextSerial();
  readonly entries: State[] = [];
  /** The failures in a helper, which its caller takes on. */
  readonly violations: Violation[] = [];
  effects: Effects;
  /** The call of the code under analysis that is running. */
  site: CallSite | undefined;
  /** Where it has got to. */
  block: Block;
  instruction: Instruction | Exit;
  at = 0;
  /** Whether it is in a loop whose rounds are not counted. */
  isRepeating = false;
  /** A counter is followed exactly up to here. That covers the loops that run once, twice or three times. */
  largestCount = 3;
  hasAwaited = false;
  /** While a library function runs its callback, the type of the part. */
  partType: TS.Type | undefined = undefined;
  /** Where the code under analysis has handed on the function that runs, or one that leads to it. */
  mention: TS.Node | undefined = undefined;
  args: readonly Argument[] = [];
  /** The function that runs. */
  closure: Closure | undefined = undefined;
  /** How many inline callbacks it is nested in. */
  depth = 0;
  /** Whether the caller does nothing while this frame is suspended. */
  isAwaited = true;
  /** Whether a caller would handle a throw, and whether a helper would catch it. */
  readonly isHandled: boolean;
  readonly isGuarded: boolean;

  /**
   * The code under analysis is `own`, and so are its inline callbacks. A `model` stands for a built-in, and is `near` if
   * that code calls it. Anything else is a `helper`.
   */
  constructor(
    readonly run: Run,
    readonly graph: Graph,
    readonly body: Body | undefined,
    readonly role: "own" | "near" | "model" | "helper",
    readonly caller?: Frame,
  ) {
    this.project = run.session.project;
    this.effects = caller?.effects ?? new Effects();
    this.site = caller?.site;
    this.block = graph.blocks[0] as Block;
    this.instruction = this.block.exit;
    this.isHandled = caller?.handles ?? false;
    this.isGuarded = role !== "own" && (caller?.guards ?? false);
  }

  get isModel(): boolean {
    return this.role === "near" || this.role === "model";
  }

  /** Whether its branches are those of the code under analysis. */
  get isNear(): boolean {
    return this.role === "own" || this.role === "near";
  }

  /** The node of the instruction that is running. The checker knows nothing of a model's. */
  get place(): TS.Node | undefined {
    return this.isModel ? undefined : this.instruction.node;
  }

  /** The node that has the type of what is being worked out. A callback's result has none. */
  get node(): TS.Node | undefined {
    return this.partType ? undefined : this.place;
  }

  /** Where a part that is added now comes in, as the code under analysis sees it. */
  get origin(): TS.Node | undefined {
    return this.mention ?? this.site?.instruction.node;
  }

  get handles(): boolean {
    return this.isHandled || this.block.handler !== undefined;
  }

  get guards(): boolean {
    return this.isGuarded || (this.role === "helper" && this.block.isCaught);
  }

  get cause(): Cause {
    return this.isNear ? "free" : { graph: this.graph, instruction: this.instruction };
  }

  /** One path for each choice. */
  forks<Choice>(path: Path, choices: readonly Choice[]): [Path, Choice][] {
    const cause = choices.length > 1 ? this.cause : undefined;
    return choices.map((choice) => [cause ? path.fork(cause) : path, choice]);
  }

  /** A value of which only the type at the running instruction is known. */
  unknown(provenance?: AbstractObject["provenance"]): AbstractObject {
    const object = unknown(this.node, provenance);
    object.isInner = this.role !== "own";
    return object;
  }

  /** Notes a change in place. One to a shared thing may be to anything. */
  changes(path: Path, object: AbstractObject): void {
    const hasEscaped = path.stateOf(object).hasEscaped;
    this.effects.oldestChanged = Math.min(this.effects.oldestChanged, hasEscaped ? 0 : object.serial);
    this.effects.mayWrite ||= hasEscaped;
  }

  violation(violation: Violation): void {
    if (this.role === "own") return void this.run.findings.push({ violation, site: this.site });
    const twin = this.violations.find(
      ({ at, node, detail }) => at === violation.at && node === violation.node && detail.kind === violation.detail.kind,
    );
    if (twin && twin.isGuess === violation.isGuess && twin.inside?.mention === violation.inside?.mention)
      twin.pathNodes.push(...violation.pathNodes);
    else this.violations.push(violation);
  }
}

export function observe(path: Path, node: TS.Node, value: Value, isWritten = true): Observation {
  const objectState = value.kind === "object" ? path.stateOf(value) : undefined;
  const isDeep =
    value.kind === "object" && value.form !== "unknown" && value.form !== "container" && value.form !== "declared";
  return { node, value, objectState, heap: isDeep ? path.snapshot() : EMPTY_HEAP, pathNode: path.pathNode, isWritten };
}
