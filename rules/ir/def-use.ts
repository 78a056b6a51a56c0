// Def-use chains: which instructions read the value that another one defines.

import {
  type Block,
  type Exit,
  type Graph,
  type Instruction,
  type InstructionOf,
  NO_REGISTER,
  type Operator,
  type Register,
} from "./instructions.js";
import { isLive } from "./liveness.js";

/** Whether an instruction only moves its first operand into its result. */
function isMove(instruction: Instruction | Exit): boolean {
  switch (instruction.op) {
    case "copy":
    case "cast":
    case "checkType":
    case "checkParameter":
    case "await":
      return true;
    case "load":
      return !instruction.detail.isShared;
    case "store":
      return instruction.to !== NO_REGISTER && !instruction.detail.isExposed && !instruction.detail.isCaptured;
    default:
      return false;
  }
}

/** A program point: just after the instruction at index `at` of a block. */
export interface Point {
  readonly block: Block;
  readonly at: number;
}

/** An instruction that reads a value as its operand number `operand`. */
export interface Use extends Point {
  readonly instruction: Instruction | Exit;
  readonly operand: number;
}

export interface Uses {
  readonly reads: readonly Use[];
  /** The assignments that it passes through. */
  readonly stores: readonly InstructionOf<"store">[];
}

/** The uses of the value that a register holds at a point, on all paths and through all moves. */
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
        // Fetching a method or an iterator is a part of the call or the spread that follows.
        if (instruction.op === "method" && operand === 0) continue;
        if (instruction.op === "implicit" && instruction.detail !== "toPrimitive") continue;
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

const TESTS: ReadonlySet<Operator> = new Set(["!", "===", "==", "typeof"]);

/** Whether a use may ask if it has got a value at all. */
export function isTestOfValue({ instruction }: Use): boolean {
  return instruction.op === "branch" || (instruction.op === "compute" && TESTS.has(instruction.detail));
}
