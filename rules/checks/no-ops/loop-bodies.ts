// The code that runs in every round of a loop, whether that is a statement or a call of `forEach`, `map` or `reduce`.

import type TS from "typescript";
import { hasAtMostOneElement } from "../../models/iteration.js";
import { isWrapper, unwrap, unwrapAll } from "../../syntax/expressions.js";
import { type Fn, isFn } from "../../syntax/functions.js";
import { perNode } from "../../syntax/per-node.js";
import { variableOf } from "../../syntax/scopes.js";
import { isAssignmentTarget } from "../../syntax/targets.js";
import { contains, isLoop, walk } from "../../syntax/tree.js";
import * as ts from "../../typescript.js";
import type { Flow } from "../flow.js";

export interface LoopBody {
  /** The loop statement, or the callback. */
  readonly code: TS.IterationStatement | Fn;
  readonly isReduce: boolean;
}

/** The loop that evaluates `node` in every round, under no condition, and that may have a second round. */
export function loopBodyOf(flow: Flow, node: TS.Node): LoopBody | undefined {
  let inner = node;
  while (isUnconditionalIn(inner.parent, inner)) inner = inner.parent;
  const code = inner.parent;
  const isBody = isLoop(code) ? code.statement === inner : isFn(code) && code.body === inner;
  const loop = isBody ? repetitionOf(flow, code) : undefined;
  // A callback's own `return` of the node is the end of its round.
  const endsRound = (jump: TS.Node): boolean => !isLoop(code) && ts.isReturnStatement(jump) && contains(jump, node);
  return loop && jumpsIn(code).every(endsRound) ? loop : undefined;
}

const jumpsIn = perNode((code: TS.Node): readonly TS.Node[] => {
  const jumps: TS.Node[] = [];
  walk(code, (node) => {
    if (ts.isBreakOrContinueStatement(node) || ts.isReturnStatement(node)) jumps.push(node);
    return !ts.isFunctionLike(node);
  });
  return jumps;
});

/** A statement or a callback as a loop, if it may run a second time. */
function repetitionOf(flow: Flow, code: TS.Node): LoopBody | undefined {
  if (isLoop(code))
    return ts.isForOfStatement(code) && isShort(flow, code.expression) ? undefined : { code, isReduce: false };

  const [site] = flow.sitesAt(code.parent);
  const source = typeof site?.target === "object" ? site.target.source : undefined;
  const isReduce = source === "reduce" || source === "reduceRight";
  if (!isFn(code) || !(isReduce || source === "forEach" || source === "forEachValue" || source === "map"))
    return undefined;
  const list = site?.call.receiver?.node;
  return list && isShort(flow, list as TS.Expression) ? undefined : { code, isReduce };
}

function isUnconditionalIn(parent: TS.Node, child: TS.Node): boolean {
  if (ts.isBinaryExpression(parent))
    return parent.operatorToken.kind === ts.SyntaxKind.EqualsToken && parent.right === child;
  return (
    ts.isBlock(parent) ||
    ts.isExpressionStatement(parent) ||
    ts.isReturnStatement(parent) ||
    ts.isAwaitExpression(parent) ||
    isWrapper(parent)
  );
}

function isShort(flow: Flow, list: TS.Expression): boolean {
  const { observations = [] } = flow.observedAt(unwrap(list)) ?? {};
  return observations.every(({ heap, value }) => hasAtMostOneElement(flow.project, heap, value, list));
}

/** Whether an expression is a variable, or a field of one, that is declared outside the loop and not assigned in it. */
export function isLoopInvariant({ code }: LoopBody, expression: TS.Expression): boolean {
  const node = unwrapAll(expression);
  if (ts.isPropertyAccessExpression(node)) return isLoopInvariant({ code, isReduce: false }, node.expression);
  const { declaration, references = [] } = variableOf(node) ?? {};
  return (
    declaration !== undefined &&
    !contains(code, declaration) &&
    !references.some((one) => contains(code, one) && isAssignmentTarget(one))
  );
}
