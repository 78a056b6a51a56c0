// A function that is handed to a framework is run on what the framework's signature says it will get:
//
//     members.use(signIn)                    `use` gives a `Has<User>`, and `signIn` adds a `User`: certain
//     setState((old) => add(old, coupon))    the result is the next argument, so a second call throws: possible
//
// A missing part is left to the checks in `boundaries/`.

import type TS from "typescript";
import {
  asArgument,
  type Closure,
  codeOf,
  exactly,
  isFunctionValue,
  literal,
  makeList,
  ofType,
  type OperationValue,
  type Value,
} from "../domain/values.js";
import { calleesOf, isSameViolation, type Violation, type ViolationDetails } from "../domain/violation.js";
import { isCertain } from "../interpreter/certainty.js";
import type { CallSite } from "../interpreter/results.js";
import type { Run } from "../interpreter/run.js";
import { core } from "../libraries/core.js";
import { builds } from "../libraries/library.js";
import { branchesOf, outermost } from "../syntax/expressions.js";
import { isFn } from "../syntax/functions.js";
import { isAnnotated } from "../syntax/jsdoc.js";
import { contains, nameText } from "../syntax/tree.js";
import { calleeName } from "../types/calls/library-calls.js";
import { demandingSignatureOf, type Invocation, placedArguments } from "../types/calls/signatures.js";
import { holdsContainers } from "../types/containers.js";
import { parameterCountOf } from "../types/functions.js";
import { reaches } from "../types/imports.js";
import {
  awaitedMembers,
  builtInTypeName,
  callSignatureOf,
  memberTypesOf,
  parameterTypeAt,
  type Selector,
} from "../types/member-types.js";
import { unionMembers } from "../types/predicates.js";
import { listsProducts } from "../types/product-types.js";
import type { Project } from "../types/project.js";
import * as ts from "../typescript.js";
import type { Check, Fault } from "./check.js";
import type { Flow } from "./flow.js";
import { isReportedInCallee } from "./violations.js";

declare module "./check.js" {
  interface Faults {
    /** A duplicate that an updater or a reducer causes when it is called on its own result. */
    repeatedUpdater: ViolationDetails["duplicate"];
  }
}

export const handedFunctions: Check = {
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

/** Where a function is handed over: in an argument or an attribute, and there under these members. */
interface Handover {
  readonly receiver: Invocation | TS.JsxAttribute;
  readonly argument: TS.Expression;
  readonly selectors: readonly Selector[];
}

function handoverOf(node: TS.Node, selectors: readonly Selector[] = []): Handover | undefined {
  const argument = outermost(node) as TS.Expression;
  const { parent } = ts.isMethodDeclaration(node) ? { parent: node } : argument;
  if (ts.isCallExpression(parent) || ts.isNewExpression(parent))
    return parent.expression === argument ? undefined : { receiver: parent, argument, selectors };
  if (branchesOf(parent)?.includes(argument)) return handoverOf(parent, selectors);
  if (ts.isJsxExpression(parent))
    return ts.isJsxAttribute(parent.parent) ? { receiver: parent.parent, argument, selectors } : undefined;
  if (ts.isArrayLiteralExpression(parent))
    return handoverOf(parent, [String(parent.elements.indexOf(argument)), ...selectors]);
  const name =
    ts.isObjectLiteralElement(parent) && ts.isObjectLiteralExpression(parent.parent)
      ? nameText(parent.name)
      : undefined;
  return name === undefined ? undefined : handoverOf(parent.parent, [name, ...selectors]);
}

function faultsAt(flow: Flow, node: TS.Expression): Fault[] {
  const { project } = flow;
  const handover = handoverOf(node);
  const { run, observations = [] } = flow.observedAt(node) ?? {};
  const [first] = observations;
  if (!handover || !run || !first || !isFunctionValue(first.value)) return [];
  const fn = first.value;
  if (!observations.every(({ value }) => isFunctionValue(value) && codeOf(value) === codeOf(fn))) return [];
  if (isCalledInRun(flow, run, handover, node, fn)) return [];

  const signature = callSignatureOf(expectedTypeOf(project, handover, "inferred"));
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

  const feedback =
    mayCallRepeatedly(flow, handover) &&
    feedbackOf(project, callSignatureOf(expectedTypeOf(project, handover, "declared")));
  if (!feedback) return [];
  const [state, ...others] = types;
  const otherArguments = (): Value => makeList(undefined, exactly(others.map((type) => asArgument(ofType(type)))));
  const args = [fn, literal(feedback === "partial"), ofType(state), otherArguments(), otherArguments()];
  return duplicatesIn(flow, flow.interpreter.simulate("callTwice", first.heap, args)).flatMap((one): Fault[] => {
    const fault = faultOf(node, one, fn.kind === "closure" && fn.unit.getSourceFile() === flow.file ? fn.unit : node);
    return fault.kind === "duplicate"
      ? [{ ...fault, kind: "repeatedUpdater", isOnlyPossible: true, isOnSomePaths: false }]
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

/** Whether the receiver is opaque code that takes one function there. A list of functions is a pipeline, which runs each once. */
function mayCallRepeatedly(flow: Flow, { receiver, selectors }: Handover): boolean {
  if (selectors.some((selector) => /^\d+$/.test(String(selector)))) return false;
  if (ts.isJsxAttribute(receiver)) return true;
  const last = demandingSignatureOf(flow.project, receiver)?.parameters.at(-1);
  const isRest =
    last?.valueDeclaration && ts.isParameter(last.valueDeclaration) && last.valueDeclaration.dotDotDotToken;
  const { checker } = flow.project;
  const isSingle =
    !isRest ||
    !callSignatureOf(checker.getTypeOfSymbol(last).getNumberIndexType()) ||
    checker.isTupleType(checker.getTypeOfSymbol(last));
  return isSingle && flow.sitesAt(receiver).every(({ target }) => target === "opaque");
}

/** The type that the receiver expects: as the call has inferred it, or as its signature declares it. */
function expectedTypeOf(
  project: Project,
  { receiver, argument, selectors }: Handover,
  form: "inferred" | "declared",
): TS.Type | undefined {
  const { checker } = project;
  let whole: TS.Type | undefined;
  if (ts.isJsxAttribute(receiver)) whole = checker.getContextualType(argument);
  else {
    const signature =
      form === "inferred" ? checker.getResolvedSignature(receiver) : demandingSignatureOf(project, receiver);
    const at = placedArguments(receiver).indexOf(argument);
    whole = signature && at >= 0 ? parameterTypeAt(project, signature, at) : undefined;
  }
  const members = selectors.reduce<readonly TS.Type[]>(
    (types, selector) => memberTypesOf(project, types, selector),
    whole ? awaitedMembers(project, whole) : [],
  );
  const [only, ...others] = members.filter((member) => member.getCallSignatures().length > 0);
  return others.length === 0 ? only : undefined;
}

/** Whether a signature declares its result to be its first parameter's type, or some of that type's properties. */
function feedbackOf(project: Project, signature: TS.Signature | undefined): "whole" | "partial" | undefined {
  const state = signature && !signature.typeParameters ? parameterTypeAt(project, signature, 0) : undefined;
  if (!signature || !state) return undefined;
  const [states, results] = [awaitedMembers(project, state), unionMembers(signature.getReturnType())];
  // A step that may be asynchronous belongs to a pipeline, where it runs once.
  if (results.some((result) => builtInTypeName(project, result).startsWith("Promise"))) return undefined;
  const isPartOfState = (result: TS.Type): boolean =>
    !states.includes(result) &&
    result.getProperties().length > 0 &&
    result
      .getProperties()
      .every(
        ({ name, flags }) => (flags & ts.SymbolFlags.Optional) !== 0 && states.every((one) => one.getProperty(name)),
      );
  if (!states.some((one) => listsProducts(project, one)) && results.some(isPartOfState)) return "partial";
  return results.some((result) => states.includes(result)) ? "whole" : undefined;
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
    const isSure = isCertain(
      run,
      same.flatMap(({ pathNodes }) => pathNodes),
    );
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
