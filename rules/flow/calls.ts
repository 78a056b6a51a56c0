import type TS from "typescript";
import { holdsContainers } from "../checker/containers.js";
import { isInLibraryModule } from "../checker/imports.js";
import { isNullish, unionMembers } from "../checker/members.js";
import { neverReturns } from "../checker/own-functions.js";
import { type Piping, pipingOf } from "../checker/pipes.js";
import { signaturesOf } from "../checker/signatures.js";
import { isFn } from "../syntax/functions.js";
import { bodyAt } from "../syntax/outline.js";
import { hasModifier } from "../syntax/tree.js";
import * as ts from "../typescript.js";
import { typeOf } from "./by-type.js";
import { calleeOf } from "./callees.js";
import { learnTest } from "./conditions.js";
import { closureOf } from "./declared.js";
import { enter } from "./enter.js";
import { type Frame, sight, type Task } from "./frame.js";
import { itemsOf, listMethod, tupleItems } from "./lists.js";
import { LIST_MODELS, modelOf, PROMISE_MODELS } from "./models.js";
import { keyMadeBy, operate } from "./operations/index.js";
import { bySignature, type Handover, resultOf, runBuiltIn, runUnknown, skip } from "./out-of-view.js";
import { gives, type Path, throws } from "./path.js";
import { isOfInterest, isRelevant } from "./relevance.js";
import {
  type Argument,
  type Closure,
  isExact,
  literal,
  type Operator,
  PRIVATE,
  Thing,
  UNDEFINED,
  unknown,
  type Value,
} from "./values.js";

const bare = (value: Value): Argument => ({ value, node: undefined });

/** Calls any value. */
export function* invoke(
  frame: Frame,
  path: Path,
  callee: Value,
  given: readonly Argument[],
  receiver?: Argument,
): Task {
  notePassed(frame, path, callee, given);
  if (callee.kind === "literal") return [throws(path, unknown(undefined))];
  if (callee.kind === "closure") return yield* callClosure(frame, path, callee, { receiver: receiver?.value, given });
  if (callee.kind === "operator") return yield* callOperator(frame, path, callee, given, receiver);

  const { making } = callee;
  // What a library's function gives may be called in turn: `make(key)(value)`.
  if (making?.kind === "operation") {
    const all = making.called.operation.builtOnce === "likeItsInputs" ? [...given, bare(callee)] : given;
    return yield* callOperator(
      frame,
      path,
      { kind: "operator", called: making.called, step: undefined, mention: undefined },
      all,
      undefined,
    );
  }
  const name = making?.kind === "member" && typeof making.step === "string" ? making.step : "";
  const owner = receiver?.value;
  const handover = { receiver: owner, given };
  if (
    making?.kind === "member" &&
    making.owner.making?.kind === "operation" &&
    making.owner.making.called.operation.kind === "makeKey"
  )
    return [gives(path, keyMadeBy(frame, frame.unknown()))];
  if (
    owner &&
    (name === "call" || name === "apply" || name === "bind") &&
    (owner.kind !== "thing" || frame.isModel || isFunction(frame, owner))
  ) {
    const [self, list] = given;
    const items = name === "apply" ? itemsOf(path, list?.value) : undefined;
    if (name === "bind") return yield* runModel(frame, path, "bind", given, owner);
    if (name === "call" || isExact(items))
      return yield* invoke(frame, path, owner, items?.known ?? given.slice(1), self);
  }

  // The methods of a list or a promise that was made in view need no question to the checker.
  const isMade =
    owner?.kind === "thing" && (owner.form === "list" || owner.form === "promise" || (frame.isModel && name !== ""));
  const target =
    isMade && (LIST_MODELS.has(name) || PROMISE_MODELS.has(name) || !frame.node || name === "push")
      ? `${owner.form === "promise" ? "Promise" : "Array"}.${name}`
      : calleeOf(frame, callee);
  if (typeof target === "object")
    return yield* target.kind === "closure"
      ? callClosure(frame, path, target, handover)
      : callOperator(frame, path, target, given, receiver);
  if (frame.site?.callee === callee) frame.site.builtIn = target;
  const builtIn = target === undefined ? undefined : yield* callBuiltIn(frame, path, target, name, handover);
  if (builtIn) return builtIn;

  const signatures = signaturesAt(frame, callee);
  const piping = signatures.length > 0 ? pipingAt(frame, path, signatures, handover) : undefined;
  if (piping) return yield* runPipe(frame, path, piping, receiver, given);
  path.share(callee);
  return bySignature(frame, runUnknown(frame, path, handover, resultOf(frame, callee)), signatures, given, false);
}

function isFunction({ project }: Frame, thing: Thing): boolean {
  return (typeOf(project, thing)?.getCallSignatures().length ?? 0) > 0;
}

function isHandler({ project }: Frame, thing: Thing): boolean {
  const type = typeOf(project, thing);
  return !type || !unionMembers(type).some(isNullish);
}

function signaturesAt({ project, node }: Frame, callee: Thing): readonly TS.Signature[] {
  if (node && ts.isCallExpression(node) && callee.node === node.expression) return signaturesOf(project, node);
  return typeOf(project, callee)?.getNonNullableType().getCallSignatures() ?? [];
}

/** Notes what a function that the code under analysis has handed on is called with. */
function notePassed({ run, site, role }: Frame, path: Path, callee: Value, given: readonly Argument[]): void {
  if (!run.isWatched || role === "own" || callee.kind === "literal") return;
  const mention = callee.kind === "thing" ? site?.given.find(({ value }) => value === callee)?.node : callee.mention;
  if (mention)
    run.passed.set(mention, [
      ...(run.passed.get(mention) ?? []),
      given.map(({ value }) => sight(path, mention, value, false)),
    ]);
}

function* callClosure(frame: Frame, path: Path, closure: Closure, handover: Handover): Task {
  const { project } = frame;
  const { body } = closure;
  const { unit } = body;
  const { receiver, given } = handover;
  // A check such as `invariant(has(p, K))` decides which paths go on.
  const isCheck =
    body.hasThrow && given.some(({ value }) => value.kind === "literal" && typeof value.value === "boolean");
  const isWorth =
    isCheck ||
    // Only the flow knows the class of an instance that a callback has captured, and may give as the new part.
    (frame.isCallingBack && closure.captured.some((held) => held?.kind === "thing" && held.form === "instance")) ||
    isOfInterest(project, path, closure) ||
    (body.self && isOfInterest(project, path, receiver)) ||
    given.some(({ value }) => isOfInterest(project, path, value));
  if (!isWorth) {
    const outcomes = skip(frame, path, closure, handover);
    return isFn(unit) && neverReturns(project, unit)
      ? outcomes.map((one) => throws(one.path, unknown(undefined)))
      : outcomes;
  }
  const outcomes = yield* enter(frame, path, closure, handover);
  const isGuard = isFn(unit) && unit.type !== undefined && ts.isTypePredicateNode(unit.type);
  const signature = isGuard ? project.checker.getSignatureFromDeclaration(unit) : undefined;
  return signature ? bySignature(frame, outcomes, [signature], given, true) : outcomes;
}

function* callOperator(
  frame: Frame,
  path: Path,
  operator: Operator,
  given: readonly Argument[],
  receiver: Argument | undefined,
): Task {
  const { kind } = operator.called.operation;
  if (kind !== "pipe" && kind !== "flow") return yield* operate(frame, path, operator, receiver, given, invoke);
  const form = kind === "flow" ? "flow" : operator.called.receiver ? "method" : "pipe";
  const first = given[0]?.value;
  // A name or options may lead up to the functions: `fn("name")(body)`, `fn({ self }, body)`.
  if (
    form === "flow" &&
    first?.kind !== "closure" &&
    first?.kind !== "operator" &&
    !(first?.kind === "thing" && isFunction(frame, first))
  )
    return given.some(({ value }) => value.kind === "closure")
      ? yield* callOperator(frame, path, operator, given.slice(1), receiver)
      : [gives(path, operator)];
  return yield* runPipe(frame, path, { form, isReversed: false, isListed: false }, receiver, given);
}

function pipingAt(
  frame: Frame,
  path: Path,
  signatures: readonly TS.Signature[],
  { receiver, given }: Handover,
): Piping | undefined {
  const { project, node } = frame;
  const mayPipe =
    signatures.some(({ typeParameters }) => typeParameters) &&
    (given.every(({ value }) => value.kind === "closure") ||
      [receiver, ...given.map(({ value }) => value)].some((value) => isOfInterest(project, path, value)));
  if (!mayPipe) return undefined;
  const isWritten = signatures.length > 1 && node && ts.isCallExpression(node);
  const chosen = isWritten
    ? project.checker.getResolvedSignature(node)
    : signatures.find(({ parameters }) => signatures.length === 1 || parameters.length === given.length);
  const piping = chosen && pipingOf(project, chosen);
  if (piping ?? given.length !== 1) return piping;
  // With one function, a flow looks like any wrapper. Its overload for two says what it is.
  const longer = signatures.map((signature) => pipingOf(project, signature)).find((one) => one?.form === "flow");
  return longer && (given[0]?.value.kind !== "thing" || isFunction(frame, given[0].value)) ? longer : undefined;
}

function* runPipe(
  frame: Frame,
  path: Path,
  { form, isReversed, isListed }: Piping,
  receiver: Argument | undefined,
  given: readonly Argument[],
): Task {
  const listed = isListed ? itemsOf(path, given[1]?.value) : undefined;
  if (isListed && !isExact(listed)) return runUnknown(frame, path, { receiver: undefined, given });
  const written = listed
    ? [...given.slice(0, 1), ...listed.known]
    : form === "method"
      ? [receiver ?? bare(frame.unknown()), ...given]
      : given;
  const all = isReversed ? written.toReversed() : written;
  if (frame.role === "own" && frame.site) frame.site.stages = form === "flow" ? [bare(UNDEFINED), ...all] : all;
  return yield* runModel(frame, path, form === "flow" ? "flow" : "pipe", all, undefined);
}

function* runModel(
  frame: Frame,
  path: Path,
  name: string,
  given: readonly Argument[],
  receiver: Value | undefined,
): Task {
  // A callback that a model never calls is known to be given nothing.
  const callsAtOnce = LIST_MODELS.has(name) || (name === "pipe" && !given.some(({ isSpread }) => isSpread));
  for (const { node, value } of frame.role === "own" && frame.run.isWatched && callsAtOnce ? given.slice(1) : [])
    if (node && value.kind !== "literal" && !frame.run.passed.has(node)) frame.run.passed.set(node, []);
  return yield* enter(frame, path, modelOf(name) as Closure, { receiver, given });
}

function* callBuiltIn(
  frame: Frame,
  path: Path,
  target: string,
  name: string,
  handover: Handover,
): Task<ReturnType<typeof runBuiltIn>> {
  const { project } = frame;
  const { receiver, given } = handover;
  const isOnList = /^(?:Readonly)?Array\./.test(target) && receiver?.kind === "thing";
  const isWorth = (): boolean =>
    [receiver, ...given.map(({ value }) => value)].some((value) => isOfInterest(project, path, value));
  if (
    (isOnList || (/^(?:Readonly)?(?:Map|Set)\.forEach$/.test(target) && receiver?.kind === "thing")) &&
    LIST_MODELS.has(name) &&
    (isWorth() || isExact(itemsOf(path, receiver)) || holdsListed(frame, receiver))
  ) {
    const start = isExact(itemsOf(path, receiver) ?? tupleItems(frame, path, receiver))
      ? literal(0)
      : unknown(undefined);
    const outcomes = yield* runModel(frame, path, name === "forEach" ? "map" : name, [bare(start), ...given], receiver);
    if (name !== "forEach") return outcomes;
    const { node, site } = frame;
    for (const one of outcomes)
      if (node && frame.role === "own" && frame.run.isWatched && !one.isThrown)
        site?.dropped.push(sight(one.path, node, one.value));
    return outcomes.map((one) => (one.isThrown ? one : gives(one.path, UNDEFINED)));
  }
  const isOnPromise = /^Promise(?:Like)?\./.test(target) && PROMISE_MODELS.has(name);
  const [first, second] = given;
  // It may hold a container on another path, and must not count as having effects on this one.
  const input = isOnPromise ? receiver : first?.value;
  const isInView = input?.kind === "thing" && (input.form === "promise" || input.form === "list");
  if ((isOnPromise || /^PromiseConstructor\.(?:resolve|all)$/.test(target)) && (isInView || isWorth())) {
    // The model asks whether a handler was given.
    for (const { value } of isOnPromise ? given : [])
      if (value.kind === "thing" && value.form === "unknown" && isHandler(frame, value))
        learnTest(path, value, "truthy", true);
    return yield* runModel(frame, path, name, given, receiver);
  }
  if (
    target === "ArrayConstructor.from" &&
    first?.value.kind === "thing" &&
    (itemsOf(path, first.value) ?? (second && isWorth()))
  )
    return second
      ? yield* callBuiltIn(frame, path, "Array.map", "map", { receiver: first.value, given: [second] })
      : listMethod(frame, path, first.value, "slice", []);
  return (
    (isOnList ? listMethod(frame, path, receiver, name, given) : undefined) ??
    runBuiltIn(frame, path, target, handover, false)
  );
}

function holdsListed({ project }: Frame, list: Thing): boolean {
  const type = typeOf(project, list);
  return type !== undefined && holdsContainers(project, type);
}

/** `new C(…)`, or `super(…)` where the instance is given. */
export function* construct(frame: Frame, path: Path, callee: Value, given: readonly Argument[], self?: Value): Task {
  const { project } = frame;
  const made = callee.kind === "thing" ? callee : undefined;
  const unit = made?.declaration;
  const isInView =
    unit && ts.isClassLike(unit) && !unit.getSourceFile().isDeclarationFile && !isInLibraryModule(project, unit);
  const closure =
    isInView && !hasModifier(unit, ts.SyntaxKind.DeclareKeyword) && !hasModifier(unit, ts.SyntaxKind.Decorator)
      ? closureOf(unit)
      : undefined;
  const isWorth =
    closure &&
    (self !== undefined ||
      isRelevant(project, bodyAt(closure.body.unit)) ||
      given.some(({ value }) => isOfInterest(project, path, value)));
  const instance = self?.kind === "thing" ? self : new Thing("instance", frame.node, isWorth ? PRIVATE : undefined);
  if (!self) {
    instance.key = made?.form === "declared" ? made.key : undefined;
    instance.declaration = closure?.body.unit;
    instance.isInner = frame.role !== "own";
  }
  if (closure && !self) instance.making = { kind: "call", body: closure.body, receiver: undefined, given };
  if (closure && isWorth) return yield* enter(frame, path, closure, { receiver: instance, given });
  if (closure) return skip(frame, path, closure, { receiver: undefined, given }, instance);
  const name = made && calleeOf(frame, made);
  const outcomes =
    (typeof name === "string" ? runBuiltIn(frame, path, name, { receiver: undefined, given }, true) : undefined) ??
    runUnknown(frame, path, { receiver: self, given });
  return outcomes.map((one) => {
    if (!one.isThrown && one.value.kind === "thing" && !self) instance.perhaps = one.value.perhaps;
    return one.isThrown ? one : gives(one.path, instance);
  });
}
