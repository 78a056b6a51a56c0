import { type Block, type Exit, type Graph, type Instruction, NO_REGISTER, type Register } from "./instructions.js";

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
