import type TS from "typescript";
import { callAt } from "../checker/calls.js";
import type { Site } from "../flow/frame.js";
import { NO_REGISTER } from "../graph/instructions.js";
import { fateOf } from "../graph/liveness.js";
import { isAccess, unwrap } from "../syntax/expressions.js";
import { outlineOf } from "../syntax/outline.js";
import { contains } from "../syntax/tree.js";
import * as ts from "../typescript.js";
import type { Repairs } from "./fault.js";
import type { FileFlow } from "./file-flow.js";

/** The variable or field at the start of a chain of calls. */
function startOf(flow: FileFlow, node: TS.CallExpression): TS.Expression | undefined {
  const call = callAt(flow.project, node);
  const given = call && !call.isStage ? call.subject : node.arguments.length > 0 ? node.arguments[0] : undefined;
  const subject = given && unwrap(given);
  if (subject && ts.isCallExpression(subject)) return startOf(flow, subject);
  return subject && (ts.isIdentifier(subject) || isAccess(subject)) ? subject : undefined;
}

/** Where the dropped result of a call belongs: in what it started from, provided that something would read it there. */
export function repairsOf(flow: FileFlow, site: Site): Repairs {
  const node = site.instruction.node as TS.CallExpression;
  const own = listOf(flow, node);
  if (own) return { list: own };
  const target = startOf(flow, node);
  const fn = site.frame.body?.unit;
  const variable = target && outlineOf(node.getSourceFile()).variables.get(target);
  const isOfElement = fn && ts.isArrowFunction(fn) && fn.body === node && variable?.declaration === fn.parameters[0];
  return isOfElement
    ? { list: listOf(flow, fn.parent) }
    : { target: target && isReadLater(site, target) ? target : undefined };
}

function listOf(flow: FileFlow, call: TS.Node): Repairs["list"] {
  const [site] = flow.sites.get(call) ?? [];
  const callee = ts.isCallExpression(call) && ts.isExpressionStatement(call.parent) ? call.expression : undefined;
  if (!site || !callee || !ts.isPropertyAccessExpression(callee) || !["forEach", "map"].includes(callee.name.text))
    return undefined;
  const target = unwrap(callee.expression);
  return (ts.isIdentifier(target) || isAccess(target)) && isReadLater(site, target)
    ? { call: call as TS.CallExpression, target }
    : undefined;
}

function isReadLater({ frame: { graph }, block, at, instruction }: Site, target: TS.Expression): boolean {
  const variable = outlineOf(target.getSourceFile()).variables.get(target);
  if (!variable || variable.isCaptured || variable.isExposed) return true;
  const load = graph.blocks
    .flatMap(({ instructions }) => instructions)
    .find(({ node, op }) => node === target && op === "load");
  const register = load?.from[0] ?? NO_REGISTER;
  // The next round of a loop would only hand it to the same call again.
  return (
    register !== NO_REGISTER &&
    fateOf(graph, { block, at }, register).readers.some(
      (reader) => !contains(instruction.node, reader.instruction.node),
    )
  );
}
