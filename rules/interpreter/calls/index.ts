// Calling a value. Each kind of callee has one way to be evaluated:
//
//     a library's function or step      its model, in `models/operations/`
//     a pipe, `map`, `then`…            its source model, which is entered like a helper
//     another built-in                  its row in `libraries/built-ins.ts`
//     a function with source            entered if containers are involved, and else skipped
//     anything else                     opaque

import type TS from "typescript";
import { CONTAINMENT_DEPTH } from "../../bounds.js";
import { involvesContainers } from "../../domain/containment.js";
import { typeOf } from "../../domain/contents-by-type.js";
import { isFullyKnown } from "../../domain/elements.js";
import { markEscaped } from "../../domain/escape.js";
import { closureOf, codeOf, operationValue } from "../../domain/functions.js";
import { gives, type Path, throws } from "../../domain/path.js";
import {
  type AbstractObject,
  type Argument,
  asArgument,
  type CallArguments,
  type Closure,
  type OperationValue,
  type Value,
  valuesOf,
} from "../../domain/values.js";
import { builtInNamed } from "../../libraries/built-ins.js";
import { andThen, type CallResult, type Task } from "../../models/activation.js";
import { callBuiltIn } from "../../models/built-ins/index.js";
import { assumeElementsTested, sourceModel, sourceModelArguments } from "../../models/built-ins/source-calls.js";
import { callOpaque, skipCall } from "../../models/opaque.js";
import { callOperation } from "../../models/operations/index.js";
import { keyMadeBy } from "../../models/operations/keys.js";
import { applyPredicate } from "../../models/type-tests.js";
import { addTo } from "../../syntax/groups.js";
import { isSynthetic } from "../../syntax/tree.js";
import { signaturesOf } from "../../types/calls/signatures.js";
import {
  guardSignatureOf,
  handlesContainers,
  isDeclaredNever,
  isGenerator,
  isGenericFunction,
  mayBeGuard,
  neverReturns,
} from "../../types/functions.js";
import { callSignatureOf } from "../../types/member-types.js";
import type { Frame } from "../frame.js";
import { observe } from "../results.js";
import { isCallable, memberNameOf, resolveCallee, type ResolvedCallee } from "./callees.js";
import { enter } from "./enter.js";
import { callDescribedPipe, callPipe, pipeShapeBySignature } from "./pipes.js";
import { runSourceModel } from "./source-models.js";

export function invoke(frame: Frame, path: Path, callee: Value, call: CallArguments): CallResult {
  recordCallbackCall(frame, path, callee, call.args);
  switch (callee.kind) {
    case "literal":
      return [throws(path)];
    case "closure":
      return callClosure(frame, path, callee, call);
    case "operation":
      return callLibrary(frame, path, callee, call);
    case "object":
      return (
        callChainedOperation(frame, path, callee, call) ??
        callIndirectly(frame, path, callee, call) ??
        callByDeclaration(frame, path, callee, call)
      );
  }
}

/** Records what a function that the code under analysis has passed on is called with. */
function recordCallbackCall(
  { run: { results }, cursor: { callSite }, isOwn }: Frame,
  path: Path,
  callee: Value,
  args: readonly Argument[],
): void {
  if (!results || callee.kind === "literal") return;
  if (callee.kind !== "object") callSite?.invoked.add(codeOf(callee));
  const passedAt =
    callee.kind === "object" ? callSite?.call.args.find(({ value }) => value === callee)?.node : callee.passedAt;
  if (passedAt && !isOwn)
    addTo(
      results.callbackCalls,
      passedAt,
      args.map(({ value }) => observe(path, passedAt, value, false)),
    );
}

function callClosure(
  frame: Frame,
  path: Path,
  closure: Closure,
  call: CallArguments,
  isReplaceable = false,
): CallResult {
  const { project } = frame;
  const { unit } = closure;
  if (unit === sourceModel("assumeElements").unit) return assumeElementsTested(path, call.args);
  // The body of a generator runs piece by piece, whenever its consumer asks.
  if (isGenerator(unit)) {
    markEscaped(path, closure);
    return callOpaque(frame, path, call);
  }
  if (!isWorthEntering(frame, path, closure, call)) {
    const outcomes = skipCall(frame, path, closure, call);
    if (!neverReturns(project, unit)) return outcomes;
    frame.effects.mayMissPaths ||= isReplaceable;
    return outcomes.map((one) => throws(one.path));
  }
  frame.effects.mayMissPaths ||= isReplaceable;
  const guard = guardSignatureOf(project, unit);
  const result = enter(frame, path, closure, call);
  return guard ? andThen(result, (outcomes) => applyPredicate(frame, outcomes, [guard], call.args, true)) : result;
}

/** Whether a call may take, return or store a container, or decide by a guard which paths go on. */
function isWorthEntering(
  { project, cursor: { partType } }: Frame,
  path: Path,
  { unit, captured }: Closure,
  call: CallArguments,
): boolean {
  if (isSynthetic(unit)) return true;
  // `invariant(has(p, K))`, `isNil(readIfPresent(p, K))`
  const isTestResult = ({ value }: Argument): boolean =>
    value.kind === "literal"
      ? value.value == null || typeof value.value === "boolean"
      : value.kind === "object" && path.stateOf(value).tests.get("nullish") === false;
  // A generic function says nothing of containers, but whatever is made from it may be given one.
  const isGeneric = ({ value }: Argument): boolean => value.kind === "closure" && isGenericFunction(value.unit);
  // The callback of an update may return an instance that it captured, whose class no type tells.
  const mayReturnInstance = partType && captured.some((held) => held?.kind === "object" && held.form === "instance");
  return (
    mayReturnInstance ||
    call.args.some(isGeneric) ||
    valuesOf(call).some((value) => involvesContainers(project, path, value)) ||
    (call.args.some(isTestResult) && mayBeGuard(project, unit)) ||
    handlesContainers(project, unit) ||
    captured.some((held) => involvesContainers(project, path, held, CONTAINMENT_DEPTH - 1))
  );
}

function callLibrary(frame: Frame, path: Path, callee: OperationValue, call: CallArguments): CallResult {
  const { kind } = callee.called.operation;
  if (kind === "pipe" || kind === "pipeAsync" || kind === "flow")
    return callDescribedPipe(frame, path, callee, kind, call);
  return callOperation(frame, path, callee, call, callBack.bind(undefined, frame));
}

function* callBack(frame: Frame, path: Path, callback: Value, part: Value, partType: TS.Type): Task {
  const { cursor } = frame;
  const outer = cursor.partType;
  cursor.partType = partType;
  const result = invoke(frame, path, callback, { receiver: undefined, args: [asArgument(part)] });
  const outcomes = Array.isArray(result) ? result : yield* result;
  cursor.partType = outer;
  return outcomes;
}

/** A call of what a library's function returned, or of its method: `make(key)(value)`, `key("Host").of()`. */
function callChainedOperation(
  frame: Frame,
  path: Path,
  callee: AbstractObject,
  call: CallArguments,
): CallResult | undefined {
  const { provenance } = callee;
  if (provenance?.kind === "operation") {
    const { called } = provenance;
    const args = called.operation.builtOnce === "likeItsInputs" ? [...call.args, asArgument(callee)] : call.args;
    return callLibrary(frame, path, operationValue(called), { receiver: undefined, args });
  }
  const maker = provenance?.kind === "member" ? provenance.owner.provenance : undefined;
  const makesKey = maker?.kind === "operation" && maker.called.operation.kind === "makeKey";
  return makesKey ? [gives(path, keyMadeBy(frame, frame.unknown()))] : undefined;
}

/** `f.call(…)`, `f.apply(…)` and `f.bind(…)` */
function callIndirectly(frame: Frame, path: Path, callee: AbstractObject, call: CallArguments): CallResult | undefined {
  const name = memberNameOf(callee);
  const fn = call.receiver?.value;
  const isIndirect =
    (name === "call" || name === "apply" || name === "bind") && fn && (frame.isModel || isCallable(frame.project, fn));
  const [receiver, ...args] = call.args;
  if (!isIndirect || receiver?.isSpread) return undefined;
  if (name === "bind") return runSourceModel(frame, path, "bind", call);
  if (name === "call") return invoke(frame, path, fn, { receiver, args });
  const listed = path.elementsOf(args[0]?.value);
  return isFullyKnown(listed) ? invoke(frame, path, fn, { receiver, args: listed.known }) : undefined;
}

function callByDeclaration(frame: Frame, path: Path, callee: AbstractObject, call: CallArguments): CallResult {
  const target = methodOfKnownObject(frame, callee, call) ?? resolveCallee(frame.project, callee);
  if (target?.kind === "closure") return callClosure(frame, path, closureOf(target.unit), call, target.isReplaceable);
  if (target?.kind === "operation") return callLibrary(frame, path, target, call);
  const { callSite } = frame.cursor;
  if (!target?.builtIn) return callBySignature(frame, path, callee, call);
  if (callSite?.callee === callee) callSite.target = target.builtIn;

  const { builtIn } = target;
  const modelCall = builtIn.source && sourceModelArguments(frame, path, builtIn, call);
  return builtIn.source && modelCall
    ? runSourceModel(frame, path, builtIn.source, modelCall)
    : callBuiltIn(frame, path, builtIn, call);
}

/** A method of a list or a promise that the interpreter made, which needs no question to the checker. */
function methodOfKnownObject(
  { isModel }: Frame,
  callee: AbstractObject,
  { receiver }: CallArguments,
): ResolvedCallee | undefined {
  const name = memberNameOf(callee);
  const form = receiver?.value.kind === "object" ? receiver.value.form : undefined;
  // Source models call the methods of lists only.
  const isList = form === "list" || (isModel && form && !callee.node);
  if (name === undefined || (form !== "promise" && !isList)) return undefined;
  return { kind: "builtIn", builtIn: builtInNamed(`${form === "promise" ? "Promise" : "Array"}.${name}`) };
}

/** A function that is known only by its type, which may say that it is a pipe, a guard, or never returns. */
function callBySignature(frame: Frame, path: Path, callee: AbstractObject, call: CallArguments): CallResult {
  const { project } = frame;
  const isWritten = frame.call !== undefined && callee.node === frame.call.expression;
  const type = isWritten ? undefined : typeOf(project, callee)?.getNonNullableType();
  const signatures = isWritten ? signaturesOf(project, frame.call) : (type?.getCallSignatures() ?? []);
  const shape = pipeShapeBySignature(frame, path, signatures, call);
  if (shape) return callPipe(frame, path, shape, call);

  const { callSite } = frame.cursor;
  if (callSite?.callee === callee) callSite.target = "opaque";
  const result = frame.unknown();
  if (!frame.call) result.type = callSignatureOf(type)?.getReturnType();
  markEscaped(path, callee);
  const outcomes = callOpaque(frame, path, call, result);
  return isDeclaredNever(signatures)
    ? outcomes.map((one) => throws(one.path))
    : applyPredicate(frame, outcomes, signatures, call.args, false);
}
