// A loop in which each round updates the same start, and overwrites the result of the round before:
//
//     for (const x of xs) next = update(start, …);
//     xs.reduce((all, x) => start.append("tag", x), start);

import type TS from "typescript";
import { builds } from "../../libraries/library.js";
import { writesOlderObjects } from "../../models/summaries.js";
import { isAssignment, isCallee, outermost, unwrapAll } from "../../syntax/expressions.js";
import { enclosingFn, isFn, parametersOf } from "../../syntax/functions.js";
import { fixedValueOf, otherReferencesOf } from "../../syntax/references.js";
import { variableOf } from "../../syntax/scopes.js";
import { isAssignmentTarget } from "../../syntax/targets.js";
import { contains, hasNode, isLoop, walk } from "../../syntax/tree.js";
import type { Variable } from "../../syntax/variables.js";
import { callAt } from "../../types/calls/library-calls.js";
import * as ts from "../../typescript.js";
import type { Check, Fault } from "../check.js";
import type { Flow } from "../flow.js";
import { isDroppedOnPurpose } from "../intent.js";
import { isLoopInvariant, type LoopBody, loopBodyOf } from "./loop-bodies.js";
import { type Loss, lossOf, producerAt, startOf } from "./producers.js";

declare module "../check.js" {
  interface Faults {
    /** `result` is the variable or the accumulator that has the earlier round's result. */
    overwrittenInLoop: Loss & {
      readonly start: TS.Expression;
      readonly result: TS.Identifier;
      readonly isSeededWithStart: boolean;
    };
  }
}

export const loopOverwrites: Check = {
  ranks: { overwrittenInLoop: "deadWrite" },
  needs: builds,
  find: (flow) => [...flow.sites.keys()].flatMap((node) => (ts.isCallExpression(node) && faultOf(flow, node)) || []),
};

function faultOf(flow: Flow, node: TS.CallExpression): Fault | undefined {
  const loop = loopBodyOf(flow, node);
  const producer = loop && producerAt(flow, node);
  const start = producer?.isUpdate ? startOf(flow, node) : undefined;
  if (!loop || !producer || !start || !isLoopInvariant(loop, start)) return undefined;
  const { result, seed } = overwrittenBy(loop, node) ?? {};
  if (!result || carriesEarlierRounds(flow, loop, node) || isDroppedOnPurpose(flow.project, node)) return undefined;
  const isSeededWithStart = seed !== undefined && unwrapAll(seed).getText() === start.getText();
  // A `for` or `while` loop that keeps only its last result, and not as a version of the start, is how benchmarks are
  // written.
  const isOverNoList = isLoop(loop.code) && !ts.isForOfStatement(loop.code) && !ts.isForInStatement(loop.code);
  if (isOverNoList && !isSeededWithStart) return undefined;
  return {
    kind: "overwrittenInLoop",
    ...lossOf(flow, node, producer),
    call: callAt(flow.project, node),
    start,
    result,
    isSeededWithStart,
  };
}

/**
 * Whether an operand may sum up the earlier rounds, as in `total += n; next = set(start, K, total)`. Nothing is then
 * lost.
 */
function carriesEarlierRounds(flow: Flow, { code }: LoopBody, call: TS.Node): boolean {
  const body = isLoop(code) ? code.statement : code.body;
  const operands = new Set([call]);
  const variables = new Set<Variable>();
  for (const operand of operands) {
    walk(operand, (node) => {
      const variable = variableOf(node);
      const value =
        variable?.declaration && contains(body, variable.declaration) ? fixedValueOf(variable.declaration) : undefined;
      if (value) operands.add(value.parent);
      else if (variable) variables.add(variable);
      return true;
    });
  }
  const accumulates = (node: TS.Node): boolean =>
    flow.sitesAt(node).some(({ effects, since }) => writesOlderObjects(flow.interpreter, effects, since));
  if ([...operands].some((operand) => hasNode(operand, accumulates))) return true;
  // The variables in the header of a `for (;;)` keep their values from round to round.
  const isOwnToRound = ({ declaration }: Variable): boolean =>
    declaration !== undefined &&
    contains(code, declaration) &&
    !contains(body, declaration) &&
    !ts.isForStatement(code);
  const mayChangeIt = (reference: TS.Node): boolean =>
    contains(body, reference) &&
    (isAssignmentTarget(reference) ||
      (![...operands].some((operand) => contains(operand, reference)) && !isCallee(reference)));
  return [...variables].some(
    (variable) => !isOwnToRound(variable) && (variable.isAssignedByClosure || variable.references.some(mayChangeIt)),
  );
}

/** What gets the call's result in each round, if no round reads it, and its value before the first. */
function overwrittenBy(
  { code, isReduce }: LoopBody,
  node: TS.Node,
): { result: TS.Identifier; seed: TS.Expression | undefined } | undefined {
  const outer = outermost(node);
  const { parent } = ts.isAwaitExpression(outer.parent) ? outermost(outer.parent) : outer;
  if (isReduce && isFn(code) && (parent === code || ts.isReturnStatement(parent))) {
    const result = parametersOf(code)[0]?.name;
    const isUnread = result && ts.isIdentifier(result) && otherReferencesOf(result).length === 0;
    return isUnread ? { result, seed: (code.parent as TS.CallExpression).arguments[1] } : undefined;
  }
  const isDropped =
    ts.isExpressionStatement(outermost(parent).parent) ||
    (!isReduce && outermost(parent).parent === code && ts.isExpressionStatement(code.parent.parent));
  if (!isAssignment(parent) || !isDropped || !ts.isIdentifier(parent.left) || parent.left.text.startsWith("_"))
    return undefined;
  const { declaration, isExported } = variableOf(parent.left) ?? {};
  if (!declaration || isExported || contains(code, declaration)) return undefined;
  const handlers = handlersAround(code);
  // Another function, or a handler after a throw, may read the variable between two rounds.
  const isAfterOrBefore = (reference: TS.Node): boolean =>
    ![code, ...handlers].some((one) => contains(one, reference)) && enclosingFn(reference) === enclosingFn(declaration);
  const isLocal = enclosingFn(isLoop(code) ? code : code.parent) === enclosingFn(declaration);
  if (!isLocal || !otherReferencesOf(parent.left).every(isAfterOrBefore)) return undefined;
  return { result: parent.left, seed: (declaration as Partial<TS.VariableDeclaration>).initializer };
}

/** The `catch` and `finally` blocks that run if some code throws. */
function handlersAround(code: TS.Node): TS.Node[] {
  const statement = ts.findAncestor(code.parent, ts.isTryStatement);
  if (!statement) return [];
  const own = [statement.catchClause, statement.finallyBlock].flatMap((block) =>
    block && block.pos > code.pos ? block : [],
  );
  return [...own, ...handlersAround(statement)];
}
