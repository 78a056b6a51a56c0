import { type Block, type Instruction, type Loop, NO_REGISTER } from "../ir/instructions.js";
import { isLive } from "../ir/liveness.js";
import { branch } from "./conditions.js";
import { type Frame, observe, type Task } from "./frame.js";
import { execute, type Result } from "./instructions.js";
import { JoinPoint, MOST_BY_PARTS } from "./junction.js";
import { nextRounds } from "./lists.js";
import type { Outcome, Path, State } from "./path.js";
import { PathNode } from "./trail.js";
import { AbstractObject, type Value } from "./values.js";

/** How many rounds of its loops one frame takes one by one. Nested loops over known lists multiply. */
const MOST_COUNTED = 1000;

/** Runs a frame, and all that it calls. */
export function drive(first: Frame): Outcome[] {
  const stack = [interpret(first)];
  let answer: Outcome[] = [];
  for (let task = stack.at(-1); task; task = stack.at(-1)) {
    const step = task.next(answer);
    if (step.done) {
      answer = step.value;
      stack.pop();
    } else stack.push(interpret(step.value));
  }
  return answer;
}

/** Runs a graph forwards to a fixed point. Blocks run in source order, so a loop settles before what follows it runs. */
function* interpret(frame: Frame): Task {
  const { run } = frame;
  const work = new Work(frame);
  for (let block = work.next(); block; block = work.next()) {
    frame.block = block;
    let states = work.arrivalsAt(block);
    const steps = states.length * block.instructions.length;
    run.session.weight += steps;
    if (frame.caller) {
      run.steps -= steps;
      run.spent += steps;
    }
    for (frame.at = 0; frame.at < block.instructions.length; frame.at++) {
      const instruction = block.instructions[frame.at] as Instruction;
      let forked: State[] | undefined;
      for (let at = 0; at < states.length; at++) {
        const state = states[at] as State;
        frame.instruction = instruction;
        if (block.loop && instruction.op === "call") frame.isRepeating = !isCounted(state.registers[block.loop.index]);
        else frame.isRepeating = false;
        const result = execute(frame, state, instruction);
        const outcomes = isTask(result) ? yield* result : result;
        if (!Array.isArray(outcomes)) {
          define(frame, state, instruction, outcomes);
          forked?.push(state);
          continue;
        }
        const only = outcomes.length === 1 ? outcomes[0] : undefined;
        if (only?.path === state.path && !only.isThrown) {
          define(frame, state, instruction, only.value);
          forked?.push(state);
          continue;
        }
        if (outcomes.length !== 1) run.endTrial();
        forked ??= states.slice(0, at);
        for (let index = 0; index < outcomes.length; index++) {
          const { path, value, isThrown } = outcomes[index] as Outcome;
          const next = { path, registers: index === outcomes.length - 1 ? state.registers : state.registers.slice() };
          if (isThrown) work.throw(next, value);
          else forked.push(define(frame, next, instruction, value));
        }
      }
      if (forked) states = forked.length > MOST_BY_PARTS * 2 ? new JoinPoint(frame).join(forked) : forked;
    }
    frame.instruction = block.exit;
    for (const state of states) work.leave(state, block);
  }
  return work.outcomes();
}

function isTask(result: Result): result is Task {
  return !(result instanceof AbstractObject) && !Array.isArray(result) && (result as Partial<Value>).kind === undefined;
}

function isCounted(index: Value | undefined): boolean {
  return index?.kind === "literal" && index.value !== undefined;
}

/** Comparing states costs more than taking each of them through such a block. */
function onlyReturns({ instructions, exit }: Block): boolean {
  return (
    exit.op === "return" && instructions.every(({ op }) => op === "load" || op === "literal" || op === "checkType")
  );
}

function define(frame: Frame, state: State, instruction: Instruction, value: Value): State {
  const { to, node, isObserved } = instruction;
  if (to !== NO_REGISTER) state.registers[to] = value;
  if (isObserved && frame.role === "own" && frame.run.isWatched)
    frame.run.observations.push(observe(state.path, node, value));
  return state;
}

/** The states that wait at the start of blocks, and those that have left the function. */
class Work {
  readonly #waiting: (State[] | undefined)[];
  #loops: Map<Block, JoinPoint> | undefined;
  readonly #returned: State[] = [];
  readonly #thrown: State[] = [];
  #lowest = 0;
  #rounds = 0;

  constructor(private readonly frame: Frame) {
    this.#waiting = [frame.entries];
  }

  next(): Block | undefined {
    while (this.#lowest < this.#waiting.length && !this.#waiting[this.#lowest]) this.#lowest++;
    return this.#waiting[this.#lowest] && this.frame.graph.blocks[this.#lowest];
  }

  arrivalsAt(block: Block): State[] {
    const { frame } = this;
    let states = this.#waiting[block.index] ?? [];
    this.#waiting[block.index] = undefined;
    if (block.loop?.head === block) states = this.#atHead(block, block.loop, states);
    else if (states.length > 1 && block.sources !== 1 && !onlyReturns(block)) {
      this.#dropDead(block, states);
      states = new JoinPoint(frame).join(states);
    }
    if (frame.isNear && block.isWritten && block.index > 0)
      for (const { path } of states)
        path.pathNode = path.pathNode.then(
          new PathNode("free", block, frame.isModel ? frame.site?.instruction.node : undefined),
        );
    return states;
  }

  #atHead(block: Block, { index }: Loop, states: State[]): State[] {
    // The rounds over a known list come to an end by themselves, and each has a bound of its own.
    const isCounting = ++this.#rounds <= MOST_COUNTED;
    const counted: State[] = [];
    const looping: State[] = [];
    for (const state of states) (isCounting && isCounted(state.registers[index]) ? counted : looping).push(state);
    if (counted.length > 1 || looping.length > 0) this.#dropDead(block, states);
    const admitted = counted.length > 1 ? new JoinPoint(this.frame).join(counted) : counted;
    return looping.length > 0 ? admitted.concat(this.#headOf(block).join(looping)) : admitted;
  }

  /** What nothing reads any more must not keep two states apart. */
  #dropDead(block: Block, states: readonly State[]): void {
    const { graph } = this.frame;
    for (const { registers } of states)
      for (let at = 0; at < registers.length; at++)
        if (registers[at] && !isLive(graph, block, at)) registers[at] = undefined;
  }

  #headOf(block: Block): JoinPoint {
    let junction = (this.#loops ??= new Map<Block, JoinPoint>()).get(block);
    if (!junction) this.#loops.set(block, (junction = new JoinPoint(this.frame, true)));
    return junction;
  }

  #go(state: State, block: Block | undefined): void {
    if (!block) return;
    const waiting = this.#waiting[block.index];
    if (waiting) waiting.push(state);
    else this.#waiting[block.index] = [state];
    this.#lowest = Math.min(this.#lowest, block.index);
  }

  /** Takes a way of a branch. In a helper, that is the only kind of assumption. */
  #take(path: Path, registers: State["registers"], holds: boolean): void {
    const { frame } = this;
    const target = frame.block.successors[holds ? 0 : 1];
    if (!frame.isNear && target?.isWritten) path.pathNode = path.pathNode.then(new PathNode(frame.cause, target));
    this.#go({ path, registers }, target);
  }

  leave(state: State, { exit, successors }: Block): void {
    const { frame } = this;
    const { path, registers } = state;
    const value = exit.from.length > 0 ? (registers[exit.from[0] as number] ?? frame.unknown()) : undefined;
    if (exit.op === "jump") this.#go(state, successors[0]);
    else if (!value) path.pathNode.then().isExit = true;
    else if (exit.op === "return") this.#returned.push({ path, registers: [value] });
    else if (exit.op === "throw") {
      // A `finally` block only passes on what was thrown.
      frame.effects.hasSideEffects ||= frame.block.isWritten;
      this.throw(state, value);
    } else if (exit.op === "branch") {
      const ways = branch(frame, path, value, exit.detail);
      if (ways.length !== 1) frame.run.endTrial();
      for (const way of ways) this.#take(way[0], way === ways.at(-1) ? registers : registers.slice(), way[1]);
    } else {
      const index = exit.from[1] as number;
      const rounds = nextRounds(frame, path, value, registers[index]);
      if (rounds.length !== 1) frame.run.endTrial();
      for (const round of rounds) {
        const next = round === rounds.at(-1) ? registers : registers.slice();
        next[index] = round.index;
        next[exit.to] = round.element;
        this.#take(round.path, next, round.element !== undefined);
      }
    }
  }

  throw(state: State, value: Value): void {
    const { block, graph } = this.frame;
    if (!block.handler) return void this.#thrown.push({ path: state.path, registers: [value] });
    state.registers[graph.thrown] = value;
    this.#go(state, block.handler);
  }

  outcomes(): Outcome[] {
    // Nothing comes after a function of the linted file.
    const isLast = !this.frame.caller && this.frame.run.isWatched;
    const outcomes: Outcome[] = [];
    for (const states of [this.#returned, this.#thrown])
      for (const { path, registers } of states.length > 1 && !isLast ? new JoinPoint(this.frame).join(states) : states)
        outcomes.push({ path, value: registers[0] as Value, isThrown: states === this.#thrown });
    return outcomes;
  }
}
