// The operations that go wrong on some path. The interpreter has found them: this decides where each is reported, and
// whether it is certain.

import type TS from "typescript";
import { contentsOfType } from "../domain/contents-by-type.js";
import { find, mayBeOfSubclass } from "../domain/contents.js";
import type { Contents, Part } from "../domain/values.js";
import type { Violation } from "../domain/violation.js";
import { areCertain } from "../interpreter/certainty.js";
import type { CallSite } from "../interpreter/results.js";
import type { Run } from "../interpreter/run.js";
import { builds, canFail } from "../libraries/library.js";
import { OPERATION_KINDS } from "../libraries/operation-kinds.js";
import { addTo } from "../syntax/groups.js";
import { contains } from "../syntax/tree.js";
import type { PartKey } from "../types/keys/comparison.js";
import { typeAt } from "../types/symbols.js";
import { blame, happensAt, isReportedInCallee, runOfAllCalls, runThatCallsBack } from "./blame.js";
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
  const [ofAllCalls, ofTheCall] = [runOfAllCalls(functionRun), runThatCallsBack(flow, functionRun)];
  for (const { violation, callSite } of run.violations) {
    const caller = ofAllCalls ?? (violation.detail.kind === "absent" ? ofTheCall : undefined);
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

/** One fault for the violations of one kind at one node. */
function faultOf(flow: Flow, run: Run, node: TS.Node, all: readonly Blamed[]): Fault | undefined {
  const [first] = all;
  if (!first) return undefined;
  const { violation, helper, callSite } = all.find((one) => !one.violation.isSpeculative) ?? first;
  const { detail, at } = violation;
  const isSure = areCertain(
    run,
    all.flatMap((one) => (mayDifferInClass(flow, one.violation) ? [] : one.violation)),
  );
  if (violation.isSpeculative && !isSure) return undefined;
  const isOnSomePaths =
    !isSure || (at ? flow.sitesAt(at) : []).some((site) => !all.some((one) => one.callSite === site));
  if (detail.kind === "noSuchElement" && (isOnSomePaths || !holdsInEveryRun(flow, at))) return undefined;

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

/** That no element matches is a claim about every run, and is no fault where a test asserts it. */
function holdsInEveryRun(flow: Flow, call: TS.Node | undefined): boolean {
  return (
    call !== undefined &&
    flow.runAt(call) !== undefined &&
    !flow.mayMissPaths(call) &&
    !isUnderAssertion(flow.project, call)
  );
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
