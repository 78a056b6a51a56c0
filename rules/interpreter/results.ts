// What the run of a function in the linted file records for the checks.

import type TS from "typescript";
import { Effects } from "../domain/effects.js";
import type { PathNode } from "../domain/path-graph.js";
import { type Heap, type Path, stateIn } from "../domain/path.js";
import {
  type Argument,
  type CallArguments,
  type Closure,
  nextSerial,
  type ObjectState,
  type Value,
} from "../domain/values.js";
import { type Point, type Uses, usesOf } from "../ir/def-use.js";
import type { Block, Graph, Instruction, InstructionOf } from "../ir/instructions.js";
import type { BuiltIn } from "../libraries/built-ins.js";
import type { OperationCall } from "../models/activation.js";
import type { Unit } from "../syntax/variables.js";

/** A value as one path had it at some expression. */
export interface Observation {
  readonly node: TS.Node;
  readonly value: Value;
  readonly heap: Heap;
  readonly pathNode: PathNode;
  /** Whether the node is the value's own expression, and so has its type. */
  readonly hasOwnNode: boolean;
}

export function observe(path: Path, node: TS.Node, value: Value, hasOwnNode = true): Observation {
  return { node, value, heap: path.snapshot(), pathNode: path.pathNode, hasOwnNode };
}

/** What the path knew of an observed value, if that is an object. */
export function observedState({ value, heap }: Observation): ObjectState | undefined {
  return value.kind === "object" ? stateIn(heap, value) : undefined;
}

/** One run of one call in the function under analysis. An access that runs a getter or a setter is a call too. */
export class CallSite implements Point {
  /** The serial number of the first object that the call may make. */
  readonly since = nextSerial();
  readonly effects = new Effects();
  readonly operationCalls: OperationCall[] = [];
  readonly results: Observation[] = [];
  /** What its callback returned, where the callee drops that, as `forEach` does. */
  readonly dropped: Observation[] = [];
  /** The functions that ran during the call, each by `codeOf`. */
  readonly invoked = new Set<object>();
  /** For a pipe or a flow: the value that goes in, and then each stage. */
  stages: readonly Argument[] | undefined = undefined;
  /** What it turned out to call, where that is no function with source and no library's. */
  target: BuiltIn | "opaque" | undefined = undefined;
  #uses: Uses | undefined = undefined;

  constructor(
    readonly graph: Graph,
    readonly unit: Unit | undefined,
    readonly block: Block,
    readonly at: number,
    readonly callee: Value,
    readonly call: CallArguments,
  ) {}

  get instruction(): Instruction {
    return this.block.instructions[this.at] as Instruction;
  }

  /** The instructions that use its result. */
  get uses(): Uses {
    return (this.#uses ??= usesOf(this.graph, this, this.instruction.to));
  }
}

export class Results {
  readonly callSites: CallSite[] = [];
  readonly observations: Observation[] = [];
  /** The type boundaries that some path has crossed. */
  readonly boundaries = new Set<InstructionOf<"checkType">>();
  /**
   * For each expression that passes a function to a helper or a built-in: the arguments of each call of that function.
   */
  readonly callbackCalls = new Map<TS.Node, (readonly Observation[])[]>();
  /** The closures that the function creates. One that captures something is listed with each state that creates it. */
  readonly closures = new Map<
    Unit,
    { readonly closure: Closure; readonly heap: Heap; readonly pathNode: PathNode }[]
  >();
  /** The inline callbacks that ran as a part of the function. */
  readonly inlined = new Set<Unit>();
  /** The effects of the function as a whole. */
  readonly effects = new Effects();
}
