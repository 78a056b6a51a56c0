import { type Exit, type Graph, type Instruction, NO_REGISTER } from "./instructions.js";

/**
 * Whether an instruction's operands may come from the caller: from arguments, `this`, or a variable that closures
 * share.
 */
export function dependsOnTheCall(graph: Graph, instruction: Instruction | Exit): boolean {
  return (graph.dependent ??= solve(graph)).has(instruction);
}

function solve({ blocks, parameters, captures, self, args }: Graph): ReadonlySet<Instruction | Exit> {
  const dependent = new Set<Instruction | Exit>();
  const atStart = blocks.map(() => new Set<number>());
  for (const register of [...parameters.map((parameter) => parameter.register), ...captures, self, args])
    if (register !== NO_REGISTER) atStart[0]?.add(register);
  const waiting = new Set(blocks);
  for (const block of waiting) {
    waiting.delete(block);
    const now = new Set(atStart[block.index]);
    const ever = new Set(now);
    for (const instruction of [...block.instructions, block.exit]) {
      const { op, from, to, detail } = instruction;
      const isShared = op === "load" && detail.isShared;
      if (!isShared && !from.some((register) => now.has(register))) now.delete(to);
      else {
        dependent.add(instruction);
        if (to !== NO_REGISTER) for (const registers of [now, ever]) registers.add(to);
      }
    }
    for (const next of [...block.successors, ...(block.handler ? [block.handler] : [])]) {
      const there = atStart[next.index] as Set<number>;
      const { size } = there;
      for (const register of next === block.handler ? ever : now) there.add(register);
      if (there.size > size) waiting.add(next);
    }
  }
  return dependent;
}
