import type TS from "typescript";
import { builds, type WrittenCall, callAt, calleeName } from "../types/library-calls.js";
import type { CallSite } from "../flow/frame.js";
import { settledValue } from "../flow/promises.js";
import type { Value } from "../flow/values.js";
import { NO_REGISTER } from "../ir/instructions.js";
import { usesOf } from "../ir/liveness.js";
import { isAccess, isAssignment, unwrap } from "../syntax/expressions.js";
import { enclosingFn, isFn } from "../syntax/functions.js";
import { otherMentionsOf } from "../syntax/mentions.js";
import { scopesOf } from "../syntax/scopes.js";
import { contains } from "../syntax/tree.js";
import * as ts from "../typescript.js";
import type { Flow } from "./flow.js";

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
  const loop = listOf(node) ? node : start && loopGiving(start);
  const list = loop && listOf(loop);
  // Assigning to the element would leave the list as it was.
  if (loop && list && isReadLater(flow, flow.sitesAt(loop)[0], loop, list)) return { start, each: { loop, list } };
  return { start, isStartRead: start && isReadLater(flow, site, node, start) };
}

/** The variable or field at the start of a chain of calls. */
function startOf(flow: Flow, node: TS.CallExpression): TS.Expression | undefined {
  const call = callAt(flow.project, node);
  const args = call && !call.isStep ? call.subject : updatedBy(flow.sitesAt(node));
  const subject = args && unwrap(args);
  if (subject && ts.isCallExpression(subject)) return startOf(flow, subject);
  return subject && (ts.isIdentifier(subject) || isAccess(subject)) ? subject : undefined;
}

/** The one argument of which a helper gives a changed version. */
function updatedBy(sites: readonly CallSite[]): TS.Expression | undefined {
  const sources = sites.flatMap(({ args, results }) =>
    results.flatMap((result) => {
      for (let value: Value | undefined = settledValue(result.value); value?.kind === "object";) {
        const argument = args.find((one) => one.value === value);
        if (argument) return argument.node ?? [];
        const provenance: typeof value.provenance = value.provenance;
        value =
          provenance?.kind === "operation"
            ? provenance.subject
            : provenance?.kind === "alias"
              ? provenance.of
              : undefined;
      }
      return [];
    }),
  );
  return new Set(sources).size === 1 ? (sources[0] as TS.Expression) : undefined;
}

/** The loop, or the call with a callback, that gives a variable its value. */
function loopGiving(name: TS.Node): TS.CallExpression | TS.ForOfStatement | undefined {
  const declaration = scopesOf(name.getSourceFile()).variables.get(name)?.declaration;
  const [holder, loop] = [declaration?.parent, declaration?.parent.parent];
  if (!holder || !loop) return undefined;
  if (ts.isForOfStatement(loop)) return loop.initializer === holder ? loop : undefined;
  return isFn(holder) && holder.parameters[0] === declaration && ts.isCallExpression(loop) ? loop : undefined;
}

/** The variable or field that a loop goes through without making anything of it. */
function listOf(loop: TS.CallExpression | TS.ForOfStatement): TS.Expression | undefined {
  const { expression, parent } = loop;
  const isMethod =
    ts.isExpressionStatement(parent) &&
    ts.isPropertyAccessExpression(expression) &&
    ["forEach", "map"].includes(expression.name.text);
  const list = ts.isForOfStatement(loop) ? unwrap(expression) : isMethod ? unwrap(expression.expression) : undefined;
  return list && (ts.isIdentifier(list) || isAccess(list)) ? list : undefined;
}

/** Whether anything would read what was assigned to `target` in place of `node`. */
function isReadLater(flow: Flow, site: CallSite | undefined, node: TS.Node, target: TS.Expression): boolean {
  let name = target;
  while (isAccess(name)) name = unwrap(name.expression);
  const variable = scopesOf(name.getSourceFile()).variables.get(name);
  if (!variable?.declaration || variable.isExposed) return true;
  // Others may hold the owner of a field, unless it was made right here.
  const { initializer } = variable.declaration as Partial<TS.VariableDeclaration>;
  const isOwn = initializer && (ts.isObjectLiteralExpression(initializer) || ts.isArrayLiteralExpression(initializer));
  if (name !== target && !isOwn) return true;

  // The next round of a loop would only hand it to the same call again, and another dropped update would lose it again.
  const keepsIt = (use: TS.Node): boolean => !contains(node, use) && !isInDroppedUpdate(flow, use);
  if (!site || variable.isCaptured) {
    const home = enclosingFn(variable.declaration);
    return otherMentionsOf(name).some(
      (mention) =>
        keepsIt(mention) &&
        !(isAssignment(mention.parent) && mention.parent.left === mention) &&
        (mention.pos >= node.end || enclosingFn(mention) !== home),
    );
  }
  const { graph } = site.frame;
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
  const isLoop = (outer: TS.Node): boolean =>
    outer.kind >= ts.SyntaxKind.DoStatement && outer.kind <= ts.SyntaxKind.ForOfStatement;
  const fn = enclosingFn(node);
  const caller = fn && ts.isCallExpression(fn.parent) ? calleeName(fn.parent) : "";
  const assignment = ts.findAncestor(node, isAssignment);
  if (caller.startsWith("reduce")) return true;
  return assignment !== undefined && (caller === "forEach" || ts.findAncestor(assignment, isLoop) !== undefined);
}
