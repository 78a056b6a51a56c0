// A function that is handed to a framework is run on what the framework's signature says it will get:
//
//     members.use(signIn)                    `use` gives a `Has<User>`, and `signIn` adds a `User`: certain
//     setState((old) => add(old, coupon))    the result is the next argument, so a second call throws: possible
//
// A missing part is left to the checks in `boundaries/`.

import type TS from "typescript";
import { exactly, makeList } from "../domain/elements.js";
import { codeOf, isFunctionValue } from "../domain/functions.js";
import { asArgument, type Closure, literal, ofType, type OperationValue, type Value } from "../domain/values.js";
import { calleesOf, isSameViolation, type Violation, type ViolationDetails } from "../domain/violation.js";
import { areCertain } from "../interpreter/certainty.js";
import type { CallSite } from "../interpreter/results.js";
import type { Run } from "../interpreter/run.js";
import { core } from "../libraries/core.js";
import { builds } from "../libraries/library.js";
import type { OperationCall } from "../models/activation.js";
import { enclosingFn, isFn } from "../syntax/functions.js";
import { isAnnotated } from "../syntax/jsdoc.js";
import { contains } from "../syntax/tree.js";
import { expectedSignatureOf, feedbackOf, type Handover, handoverOf } from "../types/calls/handovers.js";
import { calleeName } from "../types/calls/library-calls.js";
import { holdsContainers } from "../types/containers.js";
import { parameterCountOf } from "../types/functions.js";
import { reaches } from "../types/imports.js";
import { compareKeys, type PartKey } from "../types/keys/comparison.js";
import { parameterTypeAt } from "../types/member-types.js";
import { isReportedInCallee } from "./blame.js";
import type { Check, Fault } from "./check.js";
import type { Flow } from "./flow.js";

declare module "./check.js" {
  interface Faults {
    /** A duplicate that an updater or a reducer causes when it is called on its own result. */
    repeatedUpdater: ViolationDetails["duplicate"] & { readonly handedAt: TS.Node };
  }
}

export const handedFunctions: Check = {
  reportsThrows: true,
  ranks: { duplicate: "duplicate", ambiguous: "duplicate", repeatedUpdater: "duplicate" },
  needs: (called) => called.library.typeMembers !== undefined && builds(called),
  find: (flow) => {
    if (!reaches(flow.project, flow.file, core)) return [];
    const functions = flow.runs.flatMap(({ results }) =>
      results.observations.filter(({ value }) => isFunctionValue(value)),
    );
    return [...new Set(functions.map(({ node }) => node))].flatMap((node) => faultsAt(flow, node as TS.Expression));
  },
};

function faultsAt(flow: Flow, node: TS.Expression): Fault[] {
  const { project } = flow;
  const handover = handoverOf(node);
  const { run, observations = [] } = flow.observedAt(node) ?? {};
  const [first] = observations;
  if (!handover || !run || !first || !isFunctionValue(first.value)) return [];
  const fn = first.value;
  if (!observations.every(({ value }) => isFunctionValue(value) && codeOf(value) === codeOf(fn))) return [];
  if (isCalledInRun(flow, run, handover, node, fn)) return [];

  const signature = expectedSignatureOf(project, handover);
  const count = fn.kind === "closure" ? parameterCountOf(fn.unit) : 1;
  const types = Array.from({ length: count }, (_, at) => signature && parameterTypeAt(project, signature, at));
  if (!types.some((type) => type && holdsContainers(project, type))) return [];

  // A callback without annotations gets these types as its own, and has been run on them already.
  const isContextuallyTyped = isFn(node) && !node.typeParameters && !node.parameters.some(isAnnotated);
  const once = isContextuallyTyped
    ? []
    : duplicatesIn(flow, flow.interpreter.simulate("callOnce", first.heap, [fn, ...types.map(ofType)]));
  if (once.length > 0)
    return once.map((one) => faultOf(node, one, isFn(node) || fn.kind === "operation" ? node : undefined));

  // A store with source is followed where it is called.
  const isOpaque = flow.sitesAt(handover.receiver).every(({ target }) => target === "opaque");
  const feedback = isOpaque && feedbackOf(project, handover, fn.kind === "closure" ? fn.unit : undefined);
  if (!feedback) return [];
  const [state, ...others] = types;
  const otherArguments = (): Value => makeList(undefined, exactly(others.map((type) => asArgument(ofType(type)))));
  const args = [fn, literal(feedback === "partial"), ofType(state), otherArguments(), otherArguments()];
  return duplicatesIn(flow, flow.interpreter.simulate("callTwice", first.heap, args)).flatMap((one): Fault[] => {
    const fault = faultOf(node, one, fn.kind === "closure" && fn.unit.getSourceFile() === flow.file ? fn.unit : node);
    return fault.kind === "duplicate" && !isTestedBefore(flow, node, fault.second.key)
      ? [{ ...fault, kind: "repeatedUpdater", handedAt: node, isOnlyPossible: true, isOnSomePaths: false }]
      : [];
  });
}

/** Whether the interpreter has followed the calls of the function, and so knows more than the signature. */
function isCalledInRun(
  flow: Flow,
  run: Run,
  { receiver }: Handover,
  node: TS.Node,
  fn: Closure | OperationValue,
): boolean {
  const isModelled = ({ callee, stages, target, invoked }: CallSite): boolean =>
    callee.kind === "operation" || stages !== undefined || typeof target === "object" || invoked.has(codeOf(fn));
  const isThroughIt = ({ violation }: Run["violations"][number]): boolean =>
    calleesOf(violation).some(({ passedAt }) => passedAt === node);
  return flow.sitesAt(receiver).some(isModelled) || run.violations.some(isThroughIt);
}

/** `if (!has(get().cart, User)) set(…)`: a test of the part before the handover may be the updater's guard. */
function isTestedBefore(flow: Flow, handed: TS.Node, key: PartKey): boolean {
  const isTest = ({ called: { operation }, keys }: OperationCall): boolean =>
    (operation.kind === "has" || (operation.kind === "read" && operation.lenient === true)) &&
    keys.some((one) => one && compareKeys(flow.project, one.key, key) !== "different");
  return [...flow.operationCalls].some(
    ([node, all]) => node.end <= handed.pos && enclosingFn(node) === enclosingFn(handed) && all.some(isTest),
  );
}

interface Duplicate {
  readonly violation: Violation;
  readonly isSure: boolean;
}

/** The duplicates of a simulated call, other than those that the function has whoever calls it. */
function duplicatesIn(flow: Flow, run: Run): Duplicate[] {
  const all = run.violations
    .map(({ violation }) => violation)
    .filter(({ detail }) => detail.kind === "duplicate" || detail.kind === "ambiguous");
  return all.flatMap((violation) => {
    const same = all.filter((other) => isSameViolation(other, violation));
    if (
      violation !== (same.find(({ isSpeculative }) => !isSpeculative) ?? same[0]) ||
      isReportedInCallee(flow, run, violation, flow.file)
    )
      return [];
    const isSure = areCertain(run, same);
    return violation.isSpeculative && !isSure ? [] : { violation, isSure };
  });
}

/** The fault at the operation, if that is written in `scope`, or else where the function is handed over. */
function faultOf(handed: TS.Node, { violation, isSure }: Duplicate, scope: TS.Node | undefined): Fault {
  const { node, call, detail } = violation;
  const certainty = { isOnlyPossible: !isSure, isOnSomePaths: !isSure };
  if (scope && node && contains(scope, node)) return { ...detail, ...certainty, node, call, site: call?.node } as Fault;
  const helperCall =
    scope && calleesOf(violation).find(({ violation: { at } }) => at && contains(scope, at))?.violation.at;
  const place = helperCall ?? handed;
  return { ...detail, ...certainty, node: place, site: place, helper: calleeName(place) };
}
