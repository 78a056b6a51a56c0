import type TS from "typescript";
import { neverReturns } from "../types/source-functions.js";
import { signaturesOf } from "../types/signatures.js";
import { hasTypePredicate, isFn } from "../syntax/functions.js";
import * as ts from "../typescript.js";
import { callBuiltIn, runModel } from "./built-in-calls.js";
import { typeOf } from "./by-type.js";
import { calleeOf } from "./callees.js";
import { enter } from "./enter.js";
import { andThen, type CallResult, type Frame, observe } from "./frame.js";
import { itemsOf } from "./lists.js";
import { LIST_MODELS, PROMISE_MODELS } from "./models.js";
import { keyMadeBy, operate } from "./operations/index.js";
import { bySignature, type CallArguments, resultOf, runUnknown, skip } from "./out-of-view.js";
import { gives, type Path, throws } from "./path.js";
import { isFunction, pipingAt, runPipe } from "./pipes.js";
import { isAnyOfInterest, isGenericStep, isOfInterest, isRelevant, isRelevantTo, mayDecide } from "./relevance.js";
import {
  type Argument,
  bare,
  type Closure,
  isExact,
  type OperationValue,
  AbstractObject,
  unknown,
  type Value,
} from "./values.js";

/** Calls any value. */
export function invoke(
  frame: Frame,
  path: Path,
  callee: Value,
  args: readonly Argument[],
  receiver?: Argument,
): CallResult {
  notePassed(frame, path, callee, args);
  if (callee.kind === "literal") return [throws(path, unknown(undefined))];
  if (callee.kind === "closure") return callClosure(frame, path, callee, { receiver: receiver?.value, args });
  if (callee.kind === "operation") return callOperator(frame, path, callee, args, receiver);

  const { provenance } = callee;
  // What a library's function gives may be called in turn: `make(key)(value)`.
  if (provenance?.kind === "operation") {
    const all = provenance.called.operation.builtOnce === "likeItsInputs" ? [...args, bare(callee)] : args;
    return callOperator(
      frame,
      path,
      { kind: "operation", called: provenance.called, step: undefined, mention: undefined },
      all,
      undefined,
    );
  }
  const name = provenance?.kind === "member" && typeof provenance.step === "string" ? provenance.step : "";
  const owner = receiver?.value;
  const callArguments = { receiver: owner, args };
  if (
    provenance?.kind === "member" &&
    provenance.owner.provenance?.kind === "operation" &&
    provenance.owner.provenance.called.operation.kind === "makeKey"
  )
    return [gives(path, keyMadeBy(frame, frame.unknown()))];
  if (
    owner &&
    (name === "call" || name === "apply" || name === "bind") &&
    (owner.kind !== "object" || frame.isModel || isFunction(frame, owner))
  ) {
    const [self, list] = args;
    const items = name === "apply" ? itemsOf(path, list?.value) : undefined;
    if (name === "bind") return runModel(frame, path, "bind", args, owner);
    if (name === "call" || isExact(items)) return invoke(frame, path, owner, items?.known ?? args.slice(1), self);
  }

  // The methods of a list or a promise that was made in view need no question to the checker.
  const isMade =
    owner?.kind === "object" &&
    (owner.form === "list" || owner.form === "promise" || (frame.isModel && name !== "" && !callee.node));
  const target =
    isMade && (LIST_MODELS.has(name) || PROMISE_MODELS.has(name) || !frame.node || name === "push")
      ? `${owner.form === "promise" ? "Promise" : "Array"}.${name}`
      : calleeOf(frame, callee);
  if (typeof target === "object")
    return target.kind === "closure"
      ? callClosure(frame, path, target, callArguments)
      : callOperator(frame, path, target, args, receiver);
  if (frame.site?.callee === callee) frame.site.builtIn = target;
  const builtIn = target === undefined ? undefined : callBuiltIn(frame, path, target, name, callArguments);
  if (builtIn) return builtIn;

  const signatures = signaturesAt(frame, callee);
  const piping = signatures.length > 0 ? pipingAt(frame, path, signatures, callArguments) : undefined;
  if (piping) return runPipe(frame, path, piping, receiver, args);
  path.markEscaped(callee);
  return bySignature(frame, runUnknown(frame, path, callArguments, resultOf(frame, callee)), signatures, args, false);
}

function signaturesAt({ project, node }: Frame, callee: AbstractObject): readonly TS.Signature[] {
  if (node && ts.isCallExpression(node) && callee.node === node.expression) return signaturesOf(project, node);
  return typeOf(project, callee)?.getNonNullableType().getCallSignatures() ?? [];
}

/** Notes what a function that the code under analysis has handed on is called with. */
function notePassed({ run, site, role }: Frame, path: Path, callee: Value, args: readonly Argument[]): void {
  if (!run.isWatched || role === "own" || callee.kind === "literal") return;
  const mention = callee.kind === "object" ? site?.args.find(({ value }) => value === callee)?.node : callee.mention;
  if (mention)
    run.passed.set(mention, [
      ...(run.passed.get(mention) ?? []),
      args.map(({ value }) => observe(path, mention, value, false)),
    ]);
}

function callClosure(frame: Frame, path: Path, closure: Closure, callArguments: CallArguments): CallResult {
  const { project } = frame;
  const { body } = closure;
  const { unit } = body;
  const { receiver, args } = callArguments;
  const isWorth =
    mayDecide(path, body, args) ||
    // Only the flow knows the class of an instance that a callback has captured, and may give as the new part.
    (frame.partType !== undefined &&
      closure.captured.some((held) => held?.kind === "object" && held.form === "instance")) ||
    (frame.partType ? isRelevantTo(project, body, frame.partType) : isRelevant(project, body)) ||
    isAnyOfInterest(project, path, closure.captured, 2) ||
    (body.self && isOfInterest(project, path, receiver)) ||
    args.some(({ value }) => isGenericStep(value) || isOfInterest(project, path, value));
  if (!isWorth) {
    const outcomes = skip(frame, path, closure, callArguments);
    return isFn(unit) && neverReturns(project, unit)
      ? outcomes.map((one) => throws(one.path, unknown(undefined)))
      : outcomes;
  }
  const call = enter(frame, path, closure, callArguments);
  const isGuard = isFn(unit) && hasTypePredicate(unit);
  const signature = isGuard ? project.checker.getSignatureFromDeclaration(unit) : undefined;
  return signature ? andThen(call, (outcomes) => bySignature(frame, outcomes, [signature], args, true)) : call;
}

function callOperator(
  frame: Frame,
  path: Path,
  operator: OperationValue,
  args: readonly Argument[],
  receiver: Argument | undefined,
): CallResult {
  const { kind } = operator.called.operation;
  if (kind !== "pipe" && kind !== "flow") return operate(frame, path, operator, receiver, args, invoke);
  const form = kind === "flow" ? "flow" : operator.called.receiver ? "method" : "pipe";
  const first = args[0]?.value;
  // A name or options may lead up to the functions: `fn("name")(body)`, `fn({ self }, body)`.
  if (
    form === "flow" &&
    first?.kind !== "closure" &&
    first?.kind !== "operation" &&
    !(first?.kind === "object" && isFunction(frame, first))
  )
    return args.some(({ value }) => value.kind === "closure")
      ? callOperator(frame, path, operator, args.slice(1), receiver)
      : [gives(path, operator)];
  return runPipe(frame, path, { form, isReversed: false, isListed: false }, receiver, args);
}
