import type TS from "typescript";
import { accessedName, isAccess, unwrapAll } from "../syntax/expressions.js";
import { scopesOf } from "../syntax/scopes.js";
import { type Block, type Exit, type Instruction, SPREAD } from "./instructions.js";
import type { Use } from "./liveness.js";

/** The variable and the names in `this.options.headers`, unless the variable may come to stand for something else. */
function routeOf(node: TS.Node): readonly unknown[] | undefined {
  const inner = unwrapAll(node as TS.Expression);
  if (isAccess(inner)) {
    const [owner, name] = [routeOf(inner.expression), accessedName(inner)];
    return owner && name !== undefined ? [...owner, name] : undefined;
  }
  const variable = scopesOf(inner.getSourceFile()).variables.get(inner);
  return variable && !variable.isAssigned ? [variable] : undefined;
}

/**
 * Whether an instruction puts a value in a field that every path assigns again before anything can read it. `mayRead`
 * answers for the code that a call or an accessor runs.
 */
export function isOverwritten(
  { block: first, at: start, instruction: put, operand }: Use,
  mayRead: (instruction: Instruction, name: string) => boolean,
): boolean {
  const route = put.op === "put" && operand === 1 ? routeOf(put.node) : undefined;
  if (put.op !== "put" || put.detail === undefined || !route) return false;
  const name = put.detail;
  const isSame = (node: TS.Node): boolean => {
    const other = routeOf(node);
    return other?.length === route.length && other.every((step, at) => step === route[at]);
  };
  const isSeen = (instruction: Instruction | Exit): boolean => {
    switch (instruction.op) {
      case "get":
      case "method":
        return instruction.detail === undefined || instruction.detail === name || mayRead(instruction, name);
      case "put":
        return instruction.detail === undefined || route.includes(instruction.detail) || mayRead(instruction, name);
      case "call":
        return mayRead(instruction, name);
      case "store":
        return instruction.detail === route[0];
      case "record":
        return instruction.detail.includes(SPREAD);
      case "compute":
        return instruction.detail === "rest";
      default:
        return ["await", "effect", "next", "return", "throw", "stop"].includes(instruction.op);
    }
  };

  const waiting: [Block, number][] = [[first, start + 1]];
  const reached = new Set<Block>();
  for (const [block, from] of waiting) {
    const rest = [...block.instructions.slice(from), block.exit];
    const end = rest.findIndex((one) => one.op === "put" && isSame(one.node));
    if (block.handler ?? (end < 0 ? rest : rest.slice(0, end)).some(isSeen)) return false;
    for (const next of end < 0 ? block.successors : [])
      if (reached.size < reached.add(next).size) waiting.push([next, 0]);
  }
  return true;
}
