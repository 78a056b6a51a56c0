import { Variable } from "../syntax/scopes.js";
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

function print({ op, to, from, detail }: Instruction | Exit): string {
  const name = (register: number): string => `r${String(register)}`;
  const about =
    op === "literal"
      ? [String(detail)]
      : detail instanceof Variable
        ? [detail.name]
        : typeof detail === "string"
          ? [detail]
          : [];
  const operands = from.filter((register) => register !== NO_REGISTER).map(name);
  return [...(to === NO_REGISTER ? [] : [name(to), "="]), op, ...about, ...operands].join(" ");
}
