import { type Block, type Exit, type Graph, type Instruction, NO_REGISTER, type Register } from "./instructions.js";

/** Whether an instruction only moves its first operand into its result. */
function isMove(instruction: Instruction | Exit): boolean {
  switch (instruction.op) {
    case "copy":
    case "cast":
    case "checkType":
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

/** Each block has this many words, with one bit for each register. */
const widthOf = ({ size }: Graph): number => (size >> 5) + 1;

/** Whether some path from the start of a block uses a register before it is assigned. */
export function isLive(graph: Graph, { index }: Block, register: Register): boolean {
  const word = (graph.live ??= solve(graph))[index * widthOf(graph) + (register >> 5)] as number;
  return (word & (1 << register)) !== 0;
}

function solve(graph: Graph): number[] {
  const { blocks } = graph;
  const width = widthOf(graph);
  const live = new Array<number>(blocks.length * width).fill(0);
  const now = new Array<number>(width).fill(0);
  const include = (block: Block | undefined): void => {
    if (block)
      for (let word = 0; word < width; word++) (now[word] as number) |= live[block.index * width + word] as number;
  };
  const pass = ({ to, from }: Instruction | Exit): void => {
    if (to !== NO_REGISTER) (now[to >> 5] as number) &= ~(1 << to);
    for (const register of from) if (register !== NO_REGISTER) (now[register >> 5] as number) |= 1 << register;
  };
  const hasLoops = blocks.some(({ loop }) => loop);
  for (let hasChanged = true; hasChanged; hasChanged &&= hasLoops) {
    hasChanged = false;
    for (const block of blocks.toReversed()) {
      now.fill(0);
      for (const successor of block.successors) include(successor);
      pass(block.exit);
      for (let at = block.instructions.length - 1; at >= 0; at--) pass(block.instructions[at] as Instruction);
      // Any instruction of the block may throw.
      include(block.handler);
      for (let word = 0, at = block.index * width; word < width; word++, at++) {
        hasChanged ||= live[at] !== now[word];
        live[at] = now[word] as number;
      }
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
export interface Use extends Point {
  readonly instruction: Instruction | Exit;
  readonly operand: number;
}

export interface Uses {
  readonly reads: readonly Use[];
  /** The assignments that it passes through. */
  readonly stores: readonly Extract<Instruction, { op: "store" }>[];
}

/** What becomes of the value that a register holds at a point, on all paths and through all moves. */
export function usesOf(graph: Graph, start: Point, register: Register): Uses {
  const [reads, stores]: [Use[], Uses["stores"][number][]] = [[], []];
  let seen: Set<number> | undefined;
  const waiting = [{ block: start.block, at: start.at, register }];
  const enter = (block: Block | undefined, held: Register): void => {
    if (!block || !isLive(graph, block, held)) return;
    const id = block.index * graph.size + held;
    if ((seen ??= new Set()).has(id)) return;
    seen.add(id);
    waiting.push({ block, at: -1, register: held });
  };
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const { block, register: held } = next;
    enter(block.handler, held);
    let isHeld = true;
    for (let at = next.at + 1; isHeld && at <= block.instructions.length; at++) {
      const instruction = block.instructions[at] ?? block.exit;
      for (let operand = 0; operand < instruction.from.length; operand++) {
        if (instruction.from[operand] !== held) continue;
        // Fetching a method to call it is a part of that call.
        if (instruction.op === "method" && operand === 0) continue;
        if (!isMove(instruction)) reads.push({ block, at, instruction, operand });
        else if (instruction.to !== held) waiting.push({ block, at, register: instruction.to });
        if (instruction.op === "store") stores.push(instruction);
      }
      isHeld = instruction.to !== held || (isMove(instruction) && instruction.from[0] === held);
    }
    if (isHeld) for (const successor of block.successors) enter(successor, held);
  }
  return { reads, stores };
}
