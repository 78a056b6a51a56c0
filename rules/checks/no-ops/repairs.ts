// What a suggestion needs to know to keep a lost result.

import type TS from "typescript";
import type { CallSite } from "../../interpreter/results.js";
import { usesOf } from "../../ir/def-use.js";
import { NO_REGISTER } from "../../ir/instructions.js";
import { builds } from "../../libraries/library.js";
import { asVariableOrField, isAccess, isAssignment, unwrap } from "../../syntax/expressions.js";
import { enclosingFn, isFn } from "../../syntax/functions.js";
import { otherReferencesOf } from "../../syntax/references.js";
import { variableOf } from "../../syntax/scopes.js";
import { isAssignmentTarget } from "../../syntax/targets.js";
import { contains, isLoop } from "../../syntax/tree.js";
import { callAt, calleeName, type WrittenCall } from "../../types/calls/library-calls.js";
import * as ts from "../../typescript.js";
import type { Flow } from "../flow.js";
import { startOf } from "./producers.js";

/** Where a lost result would be read, if it were kept. */
export interface Repairs {
  /** The variable or field that the update started from. */
  readonly start?: TS.Expression | undefined;
  /** Whether something reads that later. */
  readonly isStartRead?: boolean;
  /** The `forEach`, `map` or `for…of` that makes the result of each element, and its list, which is read later. */
  readonly each?: { readonly loop: TS.CallExpression | TS.ForOfStatement; readonly list: TS.Expression };
}

export function repairsOf(flow: Flow, site: CallSite): Repairs {
  const node = site.instruction.node as TS.CallExpression;
  const start = startOf(flow, node);
  const loop = iteratedListOf(node) ? node : start && loopGiving(start);
  const list = loop && iteratedListOf(loop);
  // Assigning to the element would leave the list as it was.
  if (loop && list && isReadLater(flow, flow.sitesAt(loop)[0], loop, list)) return { start, each: { loop, list } };
  return { start, isStartRead: start && isReadLater(flow, site, node, start) };
}

/** The loop, or the call with a callback, that gives a variable its value. */
function loopGiving(name: TS.Node): TS.CallExpression | TS.ForOfStatement | undefined {
  const declaration = variableOf(name)?.declaration;
  const [holder, loop] = [declaration?.parent, declaration?.parent.parent];
  if (!holder || !loop) return undefined;
  if (ts.isForOfStatement(loop)) return loop.initializer === holder ? loop : undefined;
  return isFn(holder) && holder.parameters[0] === declaration && ts.isCallExpression(loop) ? loop : undefined;
}

/** The variable or field with the list of a `for…of`, or of a `forEach` or `map` whose result is unused. */
function iteratedListOf(loop: TS.CallExpression | TS.ForOfStatement): TS.Expression | undefined {
  const { expression, parent } = loop;
  const isMethod =
    ts.isExpressionStatement(parent) &&
    ts.isPropertyAccessExpression(expression) &&
    ["forEach", "map"].includes(expression.name.text);
  if (ts.isForOfStatement(loop)) return asVariableOrField(expression);
  return isMethod ? asVariableOrField(expression.expression) : undefined;
}

/** Whether anything would read what was assigned to `target` in place of `node`. */
function isReadLater(flow: Flow, site: CallSite | undefined, node: TS.Node, target: TS.Expression): boolean {
  let name = target;
  while (isAccess(name)) name = unwrap(name.expression);
  const variable = variableOf(name);
  if (!variable?.declaration || variable.isExposed) return true;
  // Others may hold the owner of a field, unless it was made right here.
  const { initializer } = variable.declaration as Partial<TS.VariableDeclaration>;
  const isOwn = initializer && (ts.isObjectLiteralExpression(initializer) || ts.isArrayLiteralExpression(initializer));
  if (name !== target && !isOwn) return true;

  // The next round of a loop would only hand it to the same call again, and another dropped update would lose it again.
  const keepsIt = (use: TS.Node): boolean => !contains(node, use) && !isInDroppedUpdate(flow, use);
  if (!site || variable.isCaptured) {
    const home = enclosingFn(variable.declaration);
    return otherReferencesOf(name).some(
      (reference) =>
        keepsIt(reference) &&
        !isAssignmentTarget(reference) &&
        (reference.pos >= node.end || enclosingFn(reference) !== home),
    );
  }
  const { graph } = site;
  const load = graph.blocks
    .flatMap((block) => block.instructions)
    .find((one) => one.node === name && one.op === "load");
  const register = load?.from[0] ?? NO_REGISTER;
  return (
    register !== NO_REGISTER && usesOf(graph, site, register).reads.some(({ instruction }) => keepsIt(instruction.node))
  );
}

function isInDroppedUpdate({ project }: Flow, node: TS.Node): boolean {
  const statement = ts.findAncestor(node, ts.isStatement);
  const call = statement && ts.isExpressionStatement(statement) ? callAt(project, statement.expression) : undefined;
  return call !== undefined && builds(call);
}

/** Whether a loop, or a callback that is called many times, may hand the call what it gave before. */
export function mayRunOnItsResult({ node }: WrittenCall): boolean {
  const fn = enclosingFn(node);
  const caller = fn && ts.isCallExpression(fn.parent) ? calleeName(fn.parent) : "";
  const assignment = ts.findAncestor(node, isAssignment);
  if (caller.startsWith("reduce")) return true;
  return assignment !== undefined && (caller === "forEach" || ts.findAncestor(assignment, isLoop) !== undefined);
}
