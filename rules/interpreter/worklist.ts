// The interpreter's main loop. States wait at the start of blocks, and the block that comes first in the source runs
// next, so a loop reaches its fixed point before the code after it runs.

import { STATES_BY_PARTS, UNROLLED_ROUNDS } from "../bounds.js";
import { PathNode } from "../domain/path-graph.js";
import type { Outcome, State } from "../domain/path.js";
import { asArgument, type Value } from "../domain/values.js";
import { type Block, type Exit, type Instruction, type Loop, NO_REGISTER, type Register } from "../ir/instructions.js";
import { isLive } from "../ir/liveness.js";
import type { CallResult, Task } from "../models/activation.js";
import { branch } from "../models/conditions.js";
import { nextRounds } from "../models/iteration.js";
import { callOpaque } from "../models/opaque.js";
import { mayRunCode } from "../models/protocols.js";
import { isProductErrorHandledAt } from "../types/calls/catches.js";
import { Frame } from "./frame.js";
import { JoinPoint } from "./join-point.js";
import { observe } from "./results.js";
import { transfer } from "./transfer.js";

/** Runs a frame, and all that it calls. Frames are generators on a stack of their own. */
export function runFrame(root: Frame): Outcome[] {
  const stack = [interpret(root)];
  let outcomes: Outcome[] = [];
  for (let task = stack.at(-1); task; task = stack.at(-1)) {
    const step = task.next(outcomes);
    if (step.done) {
      outcomes = step.value;
      stack.pop();
    } else if (step.value instanceof Frame) stack.push(interpret(step.value));
  }
  return outcomes;
}

function* interpret(frame: Frame): Task {
  const { cursor, budget } = frame;
  const worklist = new Worklist(frame);
  for (let block = worklist.nextBlock(); block; block = worklist.nextBlock()) {
    cursor.block = block;
    let states = worklist.takeStates(block);
    for (cursor.at = 0; cursor.at < block.instructions.length; cursor.at++) {
      const instruction = block.instructions[cursor.at] as Instruction;
      const next: State[] = [];
      for (const state of states) {
        // Looking an object up, and copying the heap, take longer as the heap grows.
        budget.spend(1 + (state.path.heap.size >> 5));
        cursor.instruction = instruction;
        cursor.isInUncountedLoop = block.loop !== undefined && !isCounted(state, block.loop);
        const result = transfer(frame, state, instruction);
        const outcomes = isTask(result) ? yield* result : result;
        if (Array.isArray(outcomes))
          worklist.distribute(state, outcomes, (fork, value) => next.push(define(frame, fork, instruction, value)));
        else next.push(define(frame, state, instruction, outcomes));
      }
      states = next.length > STATES_BY_PARTS * 2 ? new JoinPoint(frame).join(next) : next;
    }
    cursor.instruction = block.exit;
    for (const state of states) worklist.leave(state, block);
  }
  return worklist.outcomes();
}

function isTask(result: Value | CallResult): result is Task {
  return !Array.isArray(result) && (result as Partial<Value>).kind === undefined;
}

/** Whether a state knows which round of a loop over a list it is in. */
function isCounted({ registers }: State, { index }: Loop): boolean {
  const value = index === NO_REGISTER ? undefined : registers[index];
  return value?.kind === "literal" && value.value !== undefined;
}

/** The instructions that give no value of their node's which a check could ask for. */
const UNOBSERVED = new Set<Instruction["op"]>([
  "literal",
  "store",
  "checkType",
  "checkParameter",
  "put",
  "method",
  "implicit",
  "cell",
]);

/** Puts an instruction's result in its register. */
function define(frame: Frame, state: State, { op, to, node }: Instruction, value: Value): State {
  if (to !== NO_REGISTER) state.registers[to] = value;
  if (!UNOBSERVED.has(op)) frame.results?.observations.push(observe(state.path, node, value));
  return state;
}

/** The states that wait at the start of blocks, and those that have left the function. */
class Worklist {
  readonly #waiting: (State[] | undefined)[];
  #loopHeads: Map<Block, JoinPoint> | undefined;
  readonly #returned: State[] = [];
  readonly #thrown: State[] = [];
  /** No block before this one has states waiting. */
  #first = 0;
  #unrolledRounds = 0;

  constructor(private readonly frame: Frame) {
    this.#waiting = [frame.entries];
  }

  nextBlock(): Block | undefined {
    while (this.#first < this.#waiting.length && !this.#waiting[this.#first]) this.#first++;
    return this.#waiting[this.#first] && this.frame.graph.blocks[this.#first];
  }

  /** The states with which a block runs, once those that are equal have been joined. */
  takeStates(block: Block): State[] {
    const { frame } = this;
    let states = this.#waiting[block.index] ?? [];
    this.#waiting[block.index] = undefined;
    frame.budget.spend(states.length);
    if (block.loop?.head === block) states = this.#atLoopHead(block, block.loop, states);
    else if (states.length > 1 && block.predecessorCount !== 1)
      states = new JoinPoint(frame).join(this.#withoutDead(block, states));
    if (frame.hasOwnBranches && !block.isArtificial && block.index > 0) {
      const callSite = frame.isModel ? frame.ownLocation : undefined;
      for (const { path } of states) path.advance(new PathNode("own", block, callSite));
    }
    return states;
  }

  /**
   * The rounds over a known list end by themselves. Any other state goes round only if the loop has not seen its like.
   */
  #atLoopHead(head: Block, loop: Loop, states: State[]): State[] {
    const mayUnroll = ++this.#unrolledRounds <= UNROLLED_ROUNDS && !this.frame.budget.isVeryLow;
    const counted = states.filter((state) => mayUnroll && isCounted(state, loop));
    const others = states.filter((state) => !counted.includes(state));
    const unrolled = counted.length > 1 ? new JoinPoint(this.frame).join(this.#withoutDead(head, counted)) : counted;
    if (others.length === 0) return unrolled;
    let joinPoint = (this.#loopHeads ??= new Map<Block, JoinPoint>()).get(head);
    if (!joinPoint) this.#loopHeads.set(head, (joinPoint = new JoinPoint(this.frame, true)));
    return [...unrolled, ...joinPoint.join(this.#withoutDead(head, others))];
  }

  /** Clears the registers that nothing reads any more, so that they do not keep two states apart. */
  #withoutDead(block: Block, states: State[]): State[] {
    const { graph, budget } = this.frame;
    budget.spend((states.length * graph.size) >> 5);
    for (const { registers } of states)
      for (let at = 0; at < registers.length; at++)
        if (registers[at] && !isLive(graph, block, at)) registers[at] = undefined;
    return states;
  }

  /** Gives each outcome a state of its own. One that throws goes to the handler, and any other to `onValue`. */
  distribute({ registers }: State, outcomes: readonly Outcome[], onValue: (state: State, value: Value) => void): void {
    outcomes.forEach(({ path, value, isThrown }, at) => {
      const state = { path, registers: at === outcomes.length - 1 ? registers : registers.slice() };
      if (isThrown) this.#throw(state, value);
      else onValue(state, value);
    });
  }

  /** Runs the instruction that ends a block. */
  leave(state: State, { exit, successors, isArtificial }: Block): void {
    const { frame } = this;
    const { path, registers } = state;
    if (exit.op === "jump") return this.#goTo(successors[0], state);
    if (exit.op === "stop") return void (path.pathNode.then().isExit = true);
    const value = registers[exit.from[0] as Register] ?? frame.unknown();
    switch (exit.op) {
      case "return":
        return void this.#returned.push({ path, registers: [value] });
      case "throw":
        // The `throw` after a `finally` block only passes an exception on.
        frame.effects.hasSideEffects ||= !isArtificial;
        return this.#throw(state, value);
      case "branch": {
        const branches = branch(frame, path, value, exit.detail);
        return branches.forEach(([fork, holds], at) =>
          this.#take(holds, { path: fork, registers: at === branches.length - 1 ? registers : registers.slice() }),
        );
      }
      case "next": {
        const isOpaque = !frame.isModel && mayRunCode(frame, path, asArgument(value), "iterate");
        if (!isOpaque) return this.#nextRound(state, value, exit);
        const outcomes = callOpaque(frame, path, { receiver: asArgument(value), args: [] });
        return this.distribute(state, outcomes, (resumed) => this.#nextRound(resumed, value, exit));
      }
    }
  }

  #nextRound({ path, registers }: State, list: Value, { from, to }: Exit): void {
    const index = from[1] as Register;
    for (const round of nextRounds(this.frame, path, list, registers[index])) {
      const next = registers.slice();
      next[index] = round.index;
      next[to] = round.element;
      this.#take(round.element !== undefined, { path: round.path, registers: next });
    }
  }

  /**
   * Takes one side of a branch. A helper's assumptions are recorded here, and the analysed function's where it enters a
   * block.
   */
  #take(isFirst: boolean, state: State): void {
    const { frame } = this;
    const target = frame.cursor.block.successors[isFirst ? 0 : 1];
    if (!frame.hasOwnBranches && target && !target.isArtificial) state.path.advance(new PathNode(frame.cause, target));
    this.#goTo(target, state);
  }

  #goTo(block: Block | undefined, state: State): void {
    if (!block) return;
    (this.#waiting[block.index] ??= []).push(state);
    this.#first = Math.min(this.#first, block.index);
  }

  #throw(state: State, error: Value): void {
    const { cursor, graph, hasOwnBranches, run, project, location } = this.frame;
    if (hasOwnBranches) state.path.advance().isThrow = true;
    if (!cursor.block.handler) return void this.#thrown.push({ path: state.path, registers: [error] });
    if (run.thrownViolations.has(error) && location && isProductErrorHandledAt(project, location))
      run.thrownViolations.delete(error);
    state.registers[graph.thrown] = error;
    this.#goTo(cursor.block.handler, state);
  }

  outcomes(): Outcome[] {
    // Nothing runs after a function of the linted file, so its last states need no join.
    const isLast = !this.frame.caller && this.frame.run.results !== undefined;
    const outcomes: Outcome[] = [];
    for (const states of [this.#returned, this.#thrown])
      for (const { path, registers } of states.length > 1 && !isLast ? new JoinPoint(this.frame).join(states) : states)
        outcomes.push({ path, value: registers[0] as Value, isThrown: states === this.#thrown });
    return outcomes;
  }
}
