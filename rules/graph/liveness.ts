import { type Block, type Exit, type Graph, type Instruction, NO_REGISTER, type Register } from "./instructions.js";

/** Whether an instruction only moves its first operand into its result. */
export function isMove(instruction: Instruction | Exit): boolean {
  switch (instruction.op) {
    case "copy":
    case "cast":
    case "meet":
    case "await":
      return true;
    case "load":
      return !instruction.detail.isCaptured || !instruction.detail.isAssigned;
    case "store":
      return instruction.to !== NO_REGISTER && !instruction.detail.isExposed && !instruction.detail.isCaptured;
    default:
      return false;
  }
}

const known = new WeakMap<Graph, readonly Uint8Array[]>();

/** For each register, 1 if some path from the start of the block uses it before it is assigned. */
export function liveAt(graph: Graph, block: Block): Uint8Array {
  let live = known.get(graph);
  if (!live) known.set(graph, (live = solve(graph)));
  return live[block.index] as Uint8Array;
}

function solve({ blocks, size }: Graph): readonly Uint8Array[] {
  const all = new Uint8Array(blocks.length * size);
  const live = blocks.map(({ index }) => all.subarray(index * size, (index + 1) * size));
  const now = new Uint8Array(size);
  const include = (block: Block | undefined): void => {
    const there = block && live[block.index];
    if (there) for (let register = 0; register < size; register++) if (there[register]) now[register] = 1;
  };
  const pass = ({ to, from }: Instruction | Exit): void => {
    if (to !== NO_REGISTER) now[to] = 0;
    for (const register of from) if (register !== NO_REGISTER) now[register] = 1;
  };
  const hasLoops = blocks.some(({ loop }) => loop);
  for (let hasChanged = true; hasChanged; hasChanged &&= hasLoops) {
    hasChanged = false;
    for (const block of blocks.toReversed()) {
      now.fill(0);
      block.successors.forEach(include);
      pass(block.exit);
      for (let at = block.instructions.length - 1; at >= 0; at--) pass(block.instructions[at] as Instruction);
      // Any instruction of the block may throw.
      include(block.handler);
      const before = live[block.index] as Uint8Array;
      hasChanged ||= now.some((isLive, register) => isLive !== before[register]);
      before.set(now);
    }
  }
  return live;
}

/** A place in a graph: just behind the instruction at `at`. */
export interface Point {
  readonly block: Block;
  readonly at: number;
}

/** An instruction that uses a value as its operand number `operand`, or the first that moves it into a variable. */
export interface Reader extends Point {
  readonly instruction: Instruction | Exit;
  readonly operand: number;
}

export interface Fate {
  readonly readers: readonly Reader[];
  /** The assignments that it passes through. */
  readonly stores: readonly Extract<Instruction, { op: "store" }>[];
}

/** What becomes of the value that a register holds at a point, on all paths and through all moves. */
export function fateOf(graph: Graph, start: Point, register: Register): Fate {
  const [readers, stores]: [Reader[], Fate["stores"][number][]] = [[], []];
  const seen = new Set<number>();
  const waiting = [{ block: start.block, at: start.at, register }];
  const enter = (block: Block | undefined, held: Register): void => {
    const id = block && block.index * graph.size + held;
    if (!block || id === undefined || seen.has(id) || !liveAt(graph, block)[held]) return;
    seen.add(id);
    waiting.push({ block, at: -1, register: held });
  };
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const { block, register: held } = next;
    enter(block.handler, held);
    let isHeld = true;
    for (let at = next.at + 1; isHeld && at <= block.instructions.length; at++) {
      const instruction = block.instructions[at] ?? block.exit;
      instruction.from.forEach((source, operand) => {
        if (source !== held) return;
        if (!isMove(instruction)) readers.push({ block, at, instruction, operand });
        else if (instruction.to !== held) waiting.push({ block, at, register: instruction.to });
        if (instruction.op === "store") stores.push(instruction);
      });
      isHeld = instruction.to !== held || (isMove(instruction) && instruction.from[0] === held);
    }
    if (isHeld) for (const successor of block.successors) enter(successor, held);
  }
  return { readers, stores };
}
