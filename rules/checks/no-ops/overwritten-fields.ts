import type TS from "typescript";
import type { Use } from "../../ir/def-use.js";
import { alwaysReaches } from "../../ir/dominance.js";
import { type Block, type Exit, type Instruction, SPREAD } from "../../ir/instructions.js";
import { mayReadField } from "../../models/summaries.js";
import { accessedName, isAccess, unwrapAll } from "../../syntax/expressions.js";
import { variableOf } from "../../syntax/scopes.js";
import type { Variable } from "../../syntax/variables.js";
import { isGetter } from "../../types/calls/callees.js";
import { isPlainField } from "../../types/symbols.js";
import type { Flow } from "../flow.js";

/** `this.p = next`, where every path assigns the field again before anything can read it. A setter may do anything. */
export function isOverwrittenUnread(flow: Flow, use: Use): boolean {
  const { instruction: put, operand } = use;
  if (put.op !== "put" || operand !== 1 || put.detail === undefined) return false;
  const [name, accessPath] = [put.detail, accessPathOf(put.node)];
  if (!accessPath) return false;

  const root = accessPath[0] as Variable;
  const isOverwrite = ({ op, node }: Instruction | Exit, { handler }: Block): boolean => {
    const other = op === "put" && !handler ? accessPathOf(node) : undefined;
    return other?.length === accessPath.length && other.every((step, at) => step === accessPath[at]);
  };
  const calleeMayRead = ({ node }: Instruction): boolean =>
    flow.sitesAt(node).some(({ effects }) => mayReadField(flow.interpreter, effects, name));
  const mayRead = (instruction: Instruction | Exit, { handler }: Block): boolean => {
    if (handler) return true;
    switch (instruction.op) {
      case "get":
      case "method":
        // Another object may be a proxy, whose handler reaches the field through a closure.
        if (root.isCaptured && accessPathOf(instruction.node)?.[0] !== root) return true;
        // A getter that was not followed may read anything.
        if (flow.sitesAt(instruction.node).length === 0 && isGetter(flow.project, instruction.node)) return true;
        return instruction.detail === undefined || instruction.detail === name || calleeMayRead(instruction);
      case "put":
        return (
          instruction.detail === undefined || accessPath.includes(instruction.detail) || calleeMayRead(instruction)
        );
      case "call":
        return calleeMayRead(instruction);
      case "store":
        return instruction.detail === root;
      case "record":
        return instruction.detail.includes(SPREAD);
      case "compute":
        return instruction.detail === "rest";
      default:
        return ["await", "implicit", "opaque", "next", "return", "throw", "stop"].includes(instruction.op);
    }
  };
  return !use.block.handler && alwaysReaches(use, isOverwrite, mayRead) && isPlainField(flow.project, put.node);
}

/** The variable and the names in `this.options.headers`, unless the variable may come to stand for something else. */
function accessPathOf(node: TS.Node): readonly (Variable | string)[] | undefined {
  const inner = unwrapAll(node as TS.Expression);
  if (isAccess(inner)) {
    const [owner, name] = [accessPathOf(inner.expression), accessedName(inner)];
    return owner && name !== undefined ? [...owner, name] : undefined;
  }
  const variable = variableOf(inner);
  return variable && !variable.isAssigned ? [variable] : undefined;
}
