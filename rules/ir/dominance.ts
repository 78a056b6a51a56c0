// Dominance between two instructions, with a barrier: a set of instructions that must not run in between.

import type { Point } from "./def-use.js";
import type { Block, Exit, Graph, Instruction } from "./instructions.js";

type Test = (instruction: Instruction | Exit, block: Block) => boolean;

/**
 * The first instructions that pass `test` on the paths from a point. A path that leaves the function gives its exit.
 */
function firstOnEachPath(start: Point, test: Test): [Instruction | Exit, Block][] {
  const found: [Instruction | Exit, Block][] = [];
  const waiting = [start];
  const reached = new Set<Block>();
  for (const { block, at } of waiting) {
    const first = [...block.instructions.slice(at + 1), block.exit].find((instruction) => test(instruction, block));
    if (first ?? block.successors.length === 0) found.push([first ?? block.exit, block]);
    else
      for (const successor of block.successors) {
        if (!reached.has(successor)) waiting.push({ block: successor, at: -1 });
        reached.add(successor);
      }
  }
  return found;
}

/** Post-dominance: whether every path from a point gets to a goal before it meets a barrier or leaves the function. */
export function alwaysReaches(start: Point, isGoal: Test, isBarrier: Test): boolean {
  const firsts = firstOnEachPath(start, (...place) => isGoal(...place) || isBarrier(...place));
  return firsts.length > 0 && firsts.every((place) => isGoal(...place));
}

/** Whether some path from a point gets to a goal before it meets a barrier. */
export function mayReach(start: Point, isGoal: Test, isBarrier: Test): boolean {
  return firstOnEachPath(start, (...place) => isGoal(...place) || isBarrier(...place)).some((place) =>
    isGoal(...place),
  );
}

/** Whether `later` runs only after `earlier`. A handler counts as reachable from anywhere. */
export function dominates({ blocks }: Graph, earlier: Instruction, later: Instruction): boolean {
  const entries = new Set([...blocks.slice(0, 1), ...blocks.flatMap(({ handler }) => handler ?? [])]);
  return ![...entries].some((block) =>
    mayReach(
      { block, at: -1 },
      (one) => one === later,
      (one) => one === earlier,
    ),
  );
}
