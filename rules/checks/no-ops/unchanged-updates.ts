// An update whose callback gives back what it was given, or an equal copy: `update(p, User, (user) => user)`.
// That is a claim about every run, so anything that other code could replace cancels it.

import type TS from "typescript";
import { find, isPresent } from "../../domain/contents.js";
import type { AbstractObject } from "../../domain/values.js";
import type { OperationCall } from "../../models/activation.js";
import { mayMissPaths, sourcesOfResults, type Summaries, type Summary } from "../../models/summaries.js";
import { outermost, unwrapAll } from "../../syntax/expressions.js";
import { type Fn, isFn, parametersOf, resultsOf } from "../../syntax/functions.js";
import { variableOf } from "../../syntax/scopes.js";
import { expectationOf } from "../../types/calls/assertions.js";
import { isReplaceableMember } from "../../types/calls/callees.js";
import { libraryFunctionOf, type WrittenCall, writtenCall } from "../../types/calls/library-calls.js";
import { definitionOf } from "../../types/definitions.js";
import type { Project } from "../../types/project.js";
import * as ts from "../../typescript.js";
import type { Check, Fault } from "../check.js";
import { type Flow, type OperationRuns, withSubject } from "../flow.js";
import { copiesUnchanged } from "./unchanged-copies.js";

/** A write that stores what was there already. */
export interface Unchanged {
  readonly call: WrittenCall;
  /** Whether the call's own text proves it, and leaving the call out hides no error. */
  readonly isFixable: boolean;
  /** Whether the old value was changed in place. */
  readonly isMutated: boolean;
}

declare module "../check.js" {
  interface Faults {
    identity: Unchanged;
    unchangedCopy: Unchanged;
  }
}

export const unchangedUpdates: Check = {
  ranks: { identity: "unchanged", unchangedCopy: "unchanged" },
  needs: ({ operation: { kind } }) => kind === "update" || kind === "updateAll" || kind === "updateProvided",
  find: (flow) =>
    flow.eachOperation((node, all) => (unchangedUpdates.needs(all[0].called) ? faultOf(flow, node, all) : undefined)),
};

function faultOf(flow: Flow, node: TS.CallExpression, all: OperationRuns): Fault | undefined {
  const { project, interpreter } = flow;
  const [{ called, operands }] = all;
  const callback = operands.callback?.node;
  // A test may assert that an update without a change gives the same product.
  const { parent } = outermost(node);
  if (!callback || (ts.isCallExpression(parent) && expectationOf(project, parent))) return undefined;
  const summaries = summariesOfCallbacks(flow, all);
  if (!summaries) return undefined;
  const isIdentity = summaries.every((summary) => returnsItsArgument(interpreter, summary));
  if (!isIdentity && !summaries.every((summary) => copiesUnchanged(flow, summary, all))) return undefined;

  const inline = unwrapAll(callback as TS.Expression);
  const isInText = isFn(inline) && returnsOnlyItsParameter(inline);
  if (!isInText && summaries.some(({ effects }) => mayMissPaths(interpreter, effects))) return undefined;
  const isFixed = isFn(definitionOf(project, inline)) || libraryFunctionOf(project, inline) !== undefined;
  if (!isFixed && flow.mayMissPaths(node)) return undefined;

  const isOneReturn = isInText && (!ts.isBlock(inline.body) || inline.body.statements.length === 1);
  const isFixable =
    (isOneReturn || libraryFunctionOf(project, inline)?.operation.kind === "identity") &&
    cannotThrow(project, all, !called.operation.lenient);
  const isMutated = isIdentity && summaries.some(mutatesItsArgument);
  return {
    kind: isIdentity ? "identity" : "unchangedCopy",
    node: callback,
    site: node,
    call: writtenCall(called, node),
    isFixable,
    isMutated,
  };
}

/** The summaries of the callbacks of all runs, if each is known. A library's `identity` needs none. */
function summariesOfCallbacks({ project, interpreter }: Flow, all: OperationRuns): Summary[] | undefined {
  const summaries: Summary[] = [];
  for (const value of all.map(({ operands }) => operands.callback?.value)) {
    if (value?.kind === "operation" && value.called.operation.kind === "identity" && !value.step) continue;
    const isKnown = value?.kind === "closure" && !isReplaceableMember(project, value.unit);
    const summary = isKnown ? interpreter.summaryOf(value.unit) : undefined;
    if (!summary) return undefined;
    summaries.push(summary);
  }
  return summaries;
}

/** Whether each result of a function is written as its first parameter, which nothing assigns. */
function returnsOnlyItsParameter(fn: Fn): boolean {
  const [parameter] = parametersOf(fn);
  const variable = parameter && !parameter.initializer ? variableOf(parameter.name) : undefined;
  return (
    variable !== undefined &&
    !variable.isAssigned &&
    resultsOf(fn).every((result) => variableOf(unwrapAll(result)) === variable)
  );
}

function returnsItsArgument(summaries: Summaries, summary: Summary): boolean {
  const sources = sourcesOfResults(summaries, summary);
  return sources.length > 0 && sources.every((source) => source === summary.parameters[0]);
}

function mutatesItsArgument({ parameters: [argument], results }: Summary): boolean {
  const isInside = (object: AbstractObject): boolean =>
    object === argument || (object.provenance?.kind === "member" && isInside(object.provenance.owner));
  return results.some(({ heap }) => heap.entries().some(([object, { isMutated }]) => isMutated && isInside(object)));
}

/** Whether no run of a call throws, so that leaving it out hides no error. */
export function cannotThrow(project: Project, all: readonly OperationCall[], needsPart: boolean): boolean {
  const isSafe = ({ called, keys: [wanted], contents }: OperationCall): boolean => {
    if (!called.library.typeMembers) return false;
    if (called.operation.kind === "updateAll") return true;
    return (
      wanted !== undefined &&
      contents !== undefined &&
      (needsPart ? find(project, contents, wanted.key).some(isPresent) : contents.rest !== "unknown")
    );
  };
  const runs = withSubject(all);
  return runs.length > 0 && runs.every(isSafe);
}
