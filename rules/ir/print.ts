import { Variable } from "../syntax/variables.js";
import { type Exit, type Graph, type Instruction, NO_REGISTER } from "./instructions.js";

/** A graph as text, for tests, docs and debugging. */
export function printGraph({ blocks }: Graph): string {
  const lines = blocks.flatMap(({ index, instructions, exit, successors, handler }) => [
    `b${String(index)}:${handler ? ` (throws to b${String(handler.index)})` : ""}`,
    ...instructions.map((instruction) => `  ${print(instruction)}`),
    `  ${[print(exit), ...successors.map((block) => `b${String(block.index)}`)].join(" ")}`,
  ]);
  return lines.join("\n");
}

function print(instruction: Instruction | Exit): string {
  const { op, to, from } = instruction;
  const name = (register: number): string => `r${String(register)}`;
  const operands = from.filter((register) => register !== NO_REGISTER).map(name);
  return [...(to === NO_REGISTER ? [] : [name(to), "="]), op, ...detailOf(instruction), ...operands].join(" ");
}

function detailOf({ op, detail }: Instruction | Exit): string[] {
  if (op === "literal") return [String(detail)];
  if (detail instanceof Variable) return [detail.name];
  return typeof detail === "string" ? [detail] : [];
}
