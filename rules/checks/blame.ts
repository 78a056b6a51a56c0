// A violation inside a helper shows in every function that calls it. This picks one function, and one node in it.

import type TS from "typescript";
import type { Argument } from "../domain/values.js";
import { calleesOf, isSameViolation, type Violation } from "../domain/violation.js";
import { areCertain } from "../interpreter/certainty.js";
import type { CallSite } from "../interpreter/results.js";
import type { Run } from "../interpreter/run.js";
import type { Summary } from "../models/summaries.js";
import { isCallee } from "../syntax/expressions.js";
import { enclosingFn, isFn, isFunctionExpression } from "../syntax/functions.js";
import { isAnnotated } from "../syntax/jsdoc.js";
import { otherReferencesOf } from "../syntax/references.js";
import { bodyAt } from "../syntax/scopes.js";
import { contains } from "../syntax/tree.js";
import type { Unit } from "../syntax/variables.js";
import { calleeName } from "../types/calls/library-calls.js";
import * as ts from "../typescript.js";
import type { Flow, FunctionRun } from "./flow.js";

/**
 * The smallest node of the function under analysis that leads to a violation. `violation.at` is that function's call,
 * and `violation.node` the wrong argument, which may be in a helper:
 *
 *     add(p, user)             `user`
 *     pipe(p, signIn)          `signIn`, which was passed to the code that called it
 *     signIn(request, p)       `p`, the last argument that can have caused it
 */
export function blame(
  violation: Violation,
  callSite: CallSite | undefined,
): { node: TS.Node | undefined; helper?: string } {
  const { at, detail } = violation;
  if (!violation.inside || !at)
    return { node: violation.node && at && contains(at, violation.node) ? violation.node : (spreadIn(callSite) ?? at) };
  const isWithinCall = (node: TS.Node | undefined): node is TS.Node =>
    node !== undefined && node !== at && contains(at, node);
  const callees = calleesOf(violation).reverse();
  if (isWithinCall(violation.node) && !callees.some(({ unit }) => unit && !isWithinCall(unit)))
    return { node: violation.node };
  for (const { unit, passedAt, violation: inner } of callees) {
    // A fault in an inline callback is reported inside it, and not at the call.
    if (isWithinCall(inner.at) && isWithinCall(unit))
      return { node: inner.inside ? inner.at : (inner.node ?? inner.at) };
    if (isWithinCall(passedAt)) return { node: passedAt, helper: calleeName(passedAt) };
  }
  const isContainer = ({ value }: Argument): boolean =>
    value.kind === "object" && (value.form === "container" || Boolean(value.contentsByType?.length));
  // A container or a primitive always has a key, so any other argument may be the value that has none.
  const isKeyless = (one: Argument): boolean =>
    !isContainer(one) && !(one.value.kind === "literal" && one.value.value != null);
  const isCause = detail.kind === "keylessValue" ? isKeyless : isContainer;
  return {
    node: callSite?.call.args.findLast((one) => isWithinCall(one.node) && isCause(one))?.node ?? at,
    helper: calleeName(at),
  };
}

/** A wrong value that is not written in the call came in through its spread. */
function spreadIn(callSite: CallSite | undefined): TS.Node | undefined {
  const instruction = callSite?.instruction;
  return instruction?.op === "call" ? instruction.detail.args?.find(({ spread }) => spread)?.node : undefined;
}

/** A fault that a helper has whatever it is given is reported there, and not at each call. */
export function isReportedInCallee(flow: Flow, run: Run, violation: Violation, node: TS.Node): boolean {
  return calleesOf(violation).some(({ unit, violation: inner }) => {
    const own = unit && !contains(unit, node) ? ownViolationsOf(flow, unit, inner) : [];
    // A fault that is only possible in the helper is kept here, if this call makes it certain.
    return own.some((one) => one.isCertain || (!one.violation.isSpeculative && !areCertain(run, [violation])));
  });
}

/** The violations like this one that a function has by itself. A closure's own run also knows what it captures. */
function ownViolationsOf({ interpreter, runs }: Flow, unit: Unit, violation: Violation): Summary["violations"] {
  const isAlike = (one: { violation: Violation }): boolean =>
    isSameViolation(one.violation, violation) &&
    (!violation.at || !one.violation.at || contains(violation.at, one.violation.at));
  const { run } = (bodyAt(unit).captures.size > 0 ? runs.find((one) => one.unit === unit) : undefined) ?? {};
  if (!run) return interpreter.summaryOf(unit)?.violations.filter(isAlike) ?? [];
  const alike = run.violations.filter(isAlike).map((one) => one.violation);
  const isCertain = alike.length > 0 && areCertain(run, alike);
  return alike.map((one) => ({ violation: one, isCertain }));
}

/**
 * The run that has followed every call of a local function without parameters, if one has. That run knows what the
 * captured variables hold at each call, whereas the function's own run goes by their types. A function with parameters
 * is always checked by itself too, since it must hold for any arguments of their types.
 */
export function runOfAllCalls({ unit, parent }: FunctionRun): Run | undefined {
  if (
    !parent ||
    ts.isSourceFile(parent.unit) ||
    !parent.run.hasEntered(unit) ||
    !isFn(unit) ||
    unit.parameters.length > 0
  )
    return undefined;
  const { name } = (ts.isVariableDeclaration(unit.parent) ? unit.parent : unit) as TS.NamedDeclaration;
  const isDeclared = ts.isFunctionDeclaration(unit) || ts.isVariableDeclaration(unit.parent);
  const isCall = (reference: TS.Node): boolean => isCallee(reference) && enclosingFn(reference) === parent.unit;
  return name && isDeclared && otherReferencesOf(name).every(isCall) ? parent.run : undefined;
}

/**
 * The run in which a helper has called a callback that has no types of its own. That run knows which parts the callback
 * gets, whereas its inferred types may have merged look-alikes.
 */
export function runThatCallsBack(flow: Flow, { unit, parent }: FunctionRun): Run | undefined {
  const sites = isFunctionExpression(unit) && !unit.parameters.some(isAnnotated) ? flow.sitesAt(unit.parent) : [];
  return sites.length > 0 && sites.every(({ invoked }) => invoked.has(unit)) ? parent?.run : undefined;
}

/** Whether a caller's violation is the one that a function has at one of its own instructions. */
export function happensAt(outer: Violation, own: Violation): boolean {
  return (
    isSameViolation(outer, own) && (!outer.inside || calleesOf(outer).some(({ violation }) => violation.at === own.at))
  );
}
