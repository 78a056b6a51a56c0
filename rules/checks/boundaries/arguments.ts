// Where the arguments of a call meet its parameters.

import type TS from "typescript";
import { ANYTHING } from "../../domain/contents.js";
import type { OperationCall } from "../../models/activation.js";
import { unwrap } from "../../syntax/expressions.js";
import { isFn, resultsOf } from "../../syntax/functions.js";
import { isAnnotated } from "../../syntax/jsdoc.js";
import {
  demandingSignatureOf,
  type Invocation,
  placedArguments,
  signatureBehindCall,
  signaturesOf,
} from "../../types/calls/signatures.js";
import { holdsProducts, requiresParts } from "../../types/containers.js";
import type { TypedKey } from "../../types/keys/comparison.js";
import { typedKeyOf } from "../../types/keys/key-expressions.js";
import {
  awaitedMembers,
  callSignatureOf,
  ELEMENT,
  memberTypeOf,
  parameterTypeAt,
  type Selector,
} from "../../types/member-types.js";
import { hasFlag, typeArgumentsOf } from "../../types/predicates.js";
import * as ts from "../../typescript.js";
import type { Fault } from "../check.js";
import type { Flow, Observed } from "../flow.js";
import { checkAgainst, checkExpression } from "./expressions.js";
import { observedByType, observedContents, observedMember } from "./observations.js";
import { checkParts } from "./parts.js";

/** `isPassedOver` is for the arguments that are checked in another way. */
export function argumentFaults(flow: Flow, node: Invocation, isPassedOver: (argument: TS.Node) => boolean): Fault[] {
  const { project } = flow;
  if (!node.arguments?.length) return [];
  const behind = signatureBehindCall(project, node);
  if (behind)
    return placedArguments(node)
      .slice(1)
      .flatMap((argument, at) => checkAgainst(flow, argument, parameterTypeAt(project, behind, at)));
  const signature = demandingSignatureOf(project, node);
  if (!signature) return [];
  const placed = placedArguments(node);
  const declared = placed.map((_, at) => parameterTypeAt(project, signature, at));

  const resolve = (part: TS.Type): TypedKey | undefined => {
    const variable = hasFlag(part, ts.TypeFlags.Conditional) ? (part as TS.ConditionalType).checkType : undefined;
    const givesIt = (type: TS.Type | undefined): boolean =>
      variable ? type === variable : type?.getConstructSignatures()[0]?.getReturnType() === part;
    const argument = placed[declared.findIndex(givesIt)];
    return argument && typedKeyOf(project, argument);
  };
  const faults = placed.flatMap((argument, at) => {
    const type = declared[at];
    if (!type || isPassedOver(argument)) return [];
    const isCallback =
      ts.isCallExpression(node) &&
      mayDemandParts(argument) &&
      !requiresParts(project, type) &&
      callSignatureOf(type) !== undefined;
    const args = isCallback
      ? (parameterAt: number): Observed | undefined => passedTo(flow, node, at, parameterAt)
      : undefined;
    const boundary = { flow, infers: signature.typeParameters !== undefined, resolve, argumentAt: args };
    const found = checkExpression(boundary, argument, awaitedMembers(project, type));
    return found.length > 0 && fitsAnotherOverload(flow, node, signature, at) ? [] : found;
  });
  return [...faults, ...spreadFaults(flow, node, signature)];
}

/** The compiler takes the first overload that fits by shape, but the function may serve a look-alike too. */
function fitsAnotherOverload(flow: Flow, node: Invocation, chosen: TS.Signature, at: number): boolean {
  const { project } = flow;
  const argument = node.arguments?.[at];
  return signaturesOf(project, node).some((other) => {
    const type = other.declaration === chosen.declaration ? undefined : parameterTypeAt(project, other, at);
    return (
      argument &&
      type &&
      holdsProducts(project, type) &&
      checkExpression({ flow, infers: true }, argument, awaitedMembers(project, type)).length === 0
    );
  });
}

/** An inline callback demands nothing of a parameter that it gives no type. */
function mayDemandParts(callback: TS.Expression): boolean {
  return !isFn(callback) || callback.parameters.some(isAnnotated);
}

/** What a callback is given: by the interpreter, which knows of guards and look-alikes, or else by the call's types. */
function passedTo(flow: Flow, node: TS.CallExpression, argumentAt: number, parameterAt: number): Observed | undefined {
  const { project } = flow;
  const { run, results } = flow.runAt(node) ?? {};
  const observations = results?.callbackCalls
    .get(node.arguments[argumentAt] as TS.Node)
    ?.flatMap((args) => args[parameterAt] ?? []);
  if (observations?.every((observation) => observedContents(project, observation)[0] !== ANYTHING))
    return { run, observations };
  const resolved = project.checker.getResolvedSignature(node);
  const callback = callSignatureOf(resolved && parameterTypeAt(project, resolved, argumentAt));
  const passed = callback && parameterTypeAt(project, callback, parameterAt);
  return passed && observedByType(node, passed);
}

/** `f(...list)`: each element against the parameter that it fills. */
function spreadFaults(flow: Flow, node: Invocation, signature: TS.Signature): Fault[] {
  const { project } = flow;
  const args = node.arguments ?? [];
  let at = placedArguments(node).length;
  return args.slice(at).flatMap((argument) => {
    if (!ts.isSpreadElement(argument)) return checkAgainst(flow, argument, parameterTypeAt(project, signature, at++));
    const list = argument.expression;
    const type = project.checker.getTypeAtLocation(list);
    const selectors: Selector[] = project.checker.isTupleType(type)
      ? typeArgumentsOf(project, type).map((_, index) => String(index))
      : [ELEMENT];
    const faults = selectors.map((selector) => {
      const required = parameterTypeAt(project, signature, at++);
      if (!required || !requiresParts(project, required)) return [];
      // An index would give a tuple's rest element the types of all its elements.
      const slot =
        selector === ELEMENT ? memberTypeOf(project, type, ELEMENT) : typeArgumentsOf(project, type)[Number(selector)];
      const [whole, types] = [flow.observedAt(unwrap(list)), slot ? awaitedMembers(project, slot) : []];
      return whole
        ? checkParts(
            { flow },
            list,
            observedMember(project, whole, selector, types),
            () => types,
            awaitedMembers(project, required),
          )
        : [];
    });
    return faults.find((found) => found.length > 0) ?? [];
  });
}

/** A product that is itself the value of a part. */
export function nestedValueFaults(flow: Flow, { called, keys, operands: { value, callback } }: OperationCall): Fault[] {
  const type = called.library.typeMembers && (value ?? callback) ? keys[0]?.valueType : undefined;
  if (!type || !holdsProducts(flow.project, type)) return [];
  const fn = callback?.node && unwrap(callback.node as TS.Expression);
  const written = fn && isFn(fn) ? resultsOf(fn) : [value?.node as TS.Expression | undefined];
  return written.flatMap((node) => checkAgainst(flow, node, type));
}
