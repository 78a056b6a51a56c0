// The operations that go wrong on some path. The interpreter has found them: this decides where each is reported, and
// whether it is certain.

import type TS from "typescript";
import { contentsOfType } from "../domain/contents-by-type.js";
import { find, mayBeOfSubclass } from "../domain/contents.js";
import type { Argument, Contents, Part } from "../domain/values.js";
import { calleesOf, isSameViolation, type Violation } from "../domain/violation.js";
import { isCertain } from "../interpreter/certainty.js";
import type { CallSite } from "../interpreter/results.js";
import type { Run } from "../interpreter/run.js";
import { builds, canFail } from "../libraries/library.js";
import { OPERATION_KINDS } from "../libraries/operation-kinds.js";
import type { Summary } from "../models/summaries.js";
import { isCallee } from "../syntax/expressions.js";
import { enclosingFn, isFn } from "../syntax/functions.js";
import { addTo } from "../syntax/groups.js";
import { otherReferencesOf } from "../syntax/references.js";
import { bodyAt } from "../syntax/scopes.js";
import { contains } from "../syntax/tree.js";
import type { Unit } from "../syntax/variables.js";
import { calleeName } from "../types/calls/library-calls.js";
import type { PartKey } from "../types/keys/comparison.js";
import { typeAt } from "../types/symbols.js";
import * as ts from "../typescript.js";
import type { Check, Fault } from "./check.js";
import type { Flow, FunctionRun } from "./flow.js";
import { isUnderAssertion } from "./intent.js";

export const violations: Check = {
  reportsThrows: true,
  ranks: {
    keylessValue: "missingKey",
    keyLeftOut: "missingKey",
    duplicate: "duplicate",
    ambiguous: "duplicate",
    staleType: "duplicate",
    absent: "absent",
    noSuchElement: "absent",
  },
  needs: (called) =>
    canFail(called.library) && (builds(called) || OPERATION_KINDS[called.operation.kind].needsContents === true),
  find: (flow) => flow.runs.flatMap((one) => (one.run.violations.length > 0 ? faultsOfRun(flow, one) : [])),
};

interface Blamed {
  readonly violation: Violation;
  readonly callSite: CallSite | undefined;
  readonly helper: string | undefined;
}

function faultsOfRun(flow: Flow, functionRun: FunctionRun): Fault[] {
  const { run } = functionRun;
  const byNode = new Map<TS.Node, Blamed[]>();
  const caller = runOfAllCalls(functionRun);
  for (const { violation, callSite } of run.violations) {
    if (caller && !caller.violations.some((other) => happensAt(other.violation, violation))) continue;
    const { node, helper } = blame(violation, callSite);
    if (node && !isReportedInCallee(flow, run, violation, node)) addTo(byNode, node, { violation, callSite, helper });
  }
  return [...byNode].flatMap(([node, all]) =>
    [...new Set(all.map(({ violation }) => violation.detail.kind))].flatMap(
      (kind) =>
        faultOf(
          flow,
          run,
          node,
          all.filter(({ violation }) => violation.detail.kind === kind),
        ) ?? [],
    ),
  );
}

/** Whether a caller's violation is the one that a function has at one of its own instructions. */
function happensAt(outer: Violation, own: Violation): boolean {
  return (
    isSameViolation(outer, own) && (!outer.inside || calleesOf(outer).some(({ violation }) => violation.at === own.at))
  );
}

/** One fault for the violations of one kind at one node. */
function faultOf(flow: Flow, run: Run, node: TS.Node, all: readonly Blamed[]): Fault | undefined {
  const [first] = all;
  if (!first) return undefined;
  const { violation, helper, callSite } = all.find((one) => !one.violation.isSpeculative) ?? first;
  const { detail, at } = violation;
  const isSure = isCertain(
    run,
    all.flatMap((one) => (mayDifferInClass(flow, one.violation) ? [] : one.violation.pathNodes)),
  );
  if (violation.isSpeculative && !isSure) return undefined;
  const isOnSomePaths =
    !isSure || (at ? flow.sitesAt(at) : []).some((site) => !all.some((one) => one.callSite === site));
  // That no element matches is a claim about every run.
  if (
    detail.kind === "noSuchElement" &&
    (isOnSomePaths || !at || !flow.runAt(at) || flow.reliesOnReplaceable(at) || isUnderAssertion(flow.project, at))
  )
    return undefined;

  const call =
    violation.node === node && violation.call && at && contains(at, violation.call.node) ? violation.call : undefined;
  // Each stage of a pipe is ranked as a call of its own.
  const isStage = at && contains(at, node) && callSite?.stages?.slice(1).some((stage) => stage.node === node);
  const contents = all.flatMap(({ violation: one }) => (one.detail.kind === "keyLeftOut" ? one.detail.contents : []));
  return {
    call,
    ...detail,
    ...(detail.kind === "keyLeftOut" && { contents }),
    node,
    helper,
    site: call?.node ?? (isStage ? node : at),
    isOnlyPossible: !isSure && !isUnlisted(flow, violation) && detail.kind !== "keyLeftOut",
    isOnSomePaths,
  } as Fault;
}

/**
 * The run that has followed every call of a local function without parameters, if one has. That run knows what the
 * captured variables hold at each call, whereas the function's own run goes by their types.
 */
function runOfAllCalls({ unit, parent }: FunctionRun): Run | undefined {
  if (
    !parent ||
    ts.isSourceFile(parent.unit) ||
    !parent.run.callStack.has(unit) ||
    !isFn(unit) ||
    unit.parameters.length > 0
  )
    return undefined;
  const declaration = ts.isFunctionDeclaration(unit)
    ? unit
    : ts.isVariableDeclaration(unit.parent)
      ? unit.parent
      : undefined;
  const isCall = (reference: TS.Node): boolean => isCallee(reference) && enclosingFn(reference) === parent.unit;
  return declaration?.name && otherReferencesOf(declaration.name).every(isCall) ? parent.run : undefined;
}

/** Values of a base class that one call adds round by round are usually each of another subclass. */
function mayDifferInClass({ project }: Flow, { detail }: Violation): boolean {
  if (detail.kind !== "duplicate") return false;
  const { first, second } = detail;
  const isOfUnknownClass = ({ key, storage, actual, value }: Part): boolean =>
    storage === "loose" &&
    !actual &&
    key.kind === "class" &&
    value?.kind === "object" &&
    value.form === "instance" &&
    !value.key;
  const isOpen = (part: Part): boolean => isOfUnknownClass(part) || mayBeOfSubclass(project, part);
  return first.from === second.from && isOpen(first) && isOpen(second);
}

/** The smallest node of the function under analysis that leads to a violation. */
function blame(violation: Violation, callSite: CallSite | undefined): { node: TS.Node | undefined; helper?: string } {
  const { at, detail } = violation;
  if (!violation.inside || !at)
    return { node: violation.node && at && contains(at, violation.node) ? violation.node : (spreadIn(callSite) ?? at) };
  const isInside = (node: TS.Node | undefined): node is TS.Node =>
    node !== undefined && node !== at && contains(at, node);
  const callees = calleesOf(violation).reverse();
  if (isInside(violation.node) && !callees.some(({ unit }) => unit && !isInside(unit))) return { node: violation.node };
  for (const { unit, passedAt, violation: inner } of callees) {
    // Code that is written in place is reported in place.
    if (isInside(inner.at) && isInside(unit)) return { node: inner.inside ? inner.at : (inner.node ?? inner.at) };
    if (isInside(passedAt)) return { node: passedAt, helper: calleeName(passedAt) };
  }
  const isContainer = ({ value }: Argument): boolean =>
    value.kind === "object" && (value.form === "container" || Boolean(value.contentsByType?.length));
  const isKeyless = (one: Argument): boolean =>
    !isContainer(one) && !(one.value.kind === "literal" && one.value.value != null);
  const isCause = detail.kind === "keylessValue" ? isKeyless : isContainer;
  return {
    node: callSite?.call.args.findLast((one) => isInside(one.node) && isCause(one))?.node ?? at,
    helper: calleeName(at),
  };
}

function spreadIn(callSite: CallSite | undefined): TS.Node | undefined {
  const instruction = callSite?.instruction;
  return instruction?.op === "call" ? instruction.detail.args?.find(({ spread }) => spread)?.node : undefined;
}

/** A fault that a helper has whatever it is given is reported there, and not at each call. */
export function isReportedInCallee(flow: Flow, run: Run, violation: Violation, node: TS.Node): boolean {
  return calleesOf(violation).some(({ unit, violation: inner }) => {
    const own = unit && !contains(unit, node) ? ownViolationsOf(flow, unit, inner) : [];
    // One that is only possible there may be certain here.
    return own.some((one) => one.isCertain || (!one.violation.isSpeculative && !isCertain(run, violation.pathNodes)));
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
  return alike.map((one) => ({
    violation: one,
    isCertain: isCertain(
      run,
      alike.flatMap(({ pathNodes }) => pathNodes),
    ),
  }));
}

/** A read of a part that the product's type does not list is a fault, on however few paths it throws. */
function isUnlisted({ project, operationCalls }: Flow, { detail, call, inside }: Violation): boolean {
  if (detail.kind !== "absent" || inside || !call?.subject || !call.library.typeMembers) return false;
  // The compiler's narrowing by `has` may have dropped the member of a union that lacks it.
  if (detail.contents.rest === "unlisted") return true;
  const listed = contentsOfType(project, typeAt(project, call.subject), call.subject);
  const lacksAny = (contents: Contents, wanted: readonly { key: PartKey }[]): boolean =>
    wanted.some(({ key }) => find(project, contents, key).length === 0);
  // Where the compiler has merged look-alikes, the type is that of only some paths, and says nothing of the others.
  const isMerged = operationCalls
    .get(call.node)
    ?.some(
      ({ contents }) =>
        contents && !lacksAny(contents, detail.wanted) && listed.every(({ parts }) => lacksAny(contents, parts)),
    );
  return !isMerged && listed.some((contents) => lacksAny(contents, detail.wanted));
}
