import type TS from "typescript";
import {
  isPureBuiltIn,
  MUTATES_ARGUMENT,
  MUTATES_RECEIVER,
  ONLY_PRINTS,
  PURE_CONSTRUCTORS,
  RETURNS_ARGUMENT,
  RETURNS_RECEIVER,
} from "../types/built-ins.js";
import { builtInName } from "../types/definitions.js";
import { functionOf, isDeclaredNever } from "../types/source-functions.js";
import { callSignatureOf } from "../types/member-types.js";
import { bodyAt } from "../syntax/scopes.js";
import * as ts from "../typescript.js";
import { believing } from "./assertions.js";
import { contentsOfType, eachContents, typeOf } from "./by-type.js";
import { branch } from "./conditions.js";
import { ANYTHING } from "./contents.js";
import { Effects, type Frame } from "./frame.js";
import { itemsOf } from "./lists.js";
import { gives, widenElements, type Outcome, type Path, throws } from "./path.js";
import { isOfInterest } from "./relevance.js";
import { isPure, isQuiet } from "./sources.js";
import { testPresence } from "./type-tests.js";
import {
  type Argument,
  type Closure,
  FALSE,
  listOf,
  PRIVATE,
  type AbstractObject,
  TRUE,
  unknown,
  type Value,
} from "./values.js";
import { partsIn } from "./variables.js";

// Calls that are not followed.

export interface CallArguments {
  readonly receiver: Value | undefined;
  readonly args: readonly Argument[];
}

function handOver(path: Path, { receiver, args }: CallArguments): void {
  path.markEscaped(receiver);
  for (const { value } of args) path.markEscaped(value);
}

/** The way on, and the way out if something would handle a throw. */
export function mayThrow(frame: Frame, path: Path, value: Value): Outcome[] {
  return frame.handles
    ? [gives(path.fork("call"), value), throws(path.fork("call"), unknown(undefined))]
    : [gives(path, value)];
}

/** Code of which nothing is known may do anything with all that it can reach. */
export function runUnknown(
  frame: Frame,
  path: Path,
  callArguments: CallArguments,
  result = frame.unknown(),
): Outcome[] {
  // It may hand back an argument, with parts that the argument's type left out.
  const parts = [callArguments.receiver, ...callArguments.args.map(({ value }) => value)].flatMap((value) => [
    ...(partsIn(path, value) ?? []),
    ...(value?.kind === "object" && value.form === "list"
      ? (itemsOf(path, value)?.known.flatMap((one) => partsIn(path, one.value) ?? []) ?? [])
      : []),
  ]);
  if (parts.length > 0) result.possibleParts = parts;
  handOver(path, callArguments);
  frame.effects.hasSideEffects = frame.effects.mayWrite = true;
  path.havoc();
  return mayThrow(frame, path, result);
}

/** Forgets what these deeds could have changed. What was not followed is looked into only if something is at stake. */
export function disturb(frame: Frame, path: Path, effects: Effects): void {
  const objects = path.heap.size > 0 ? path.changeable() : [];
  if (objects.length === 0 || (!effects.mayWrite && !effects.skipped)) return;
  const isAtStake = objects.some(
    (object) => object.form === "record" || path.stateOf(object).isChanged || isOfInterest(frame.project, path, object),
  );
  if (!isAtStake || !isQuiet(frame.run.session, effects)) path.havoc(objects);
}

/** A function in view that has nothing to do with containers. */
export function skip(
  frame: Frame,
  path: Path,
  closure: Closure,
  callArguments: CallArguments,
  result?: AbstractObject,
): Outcome[] {
  const { body } = closure;
  const effects = new Effects();
  effects.skip(body);
  frame.effects.skip(body);
  handOver(path, callArguments);
  path.markEscaped(closure);
  disturb(frame, path, effects);
  const value = result ?? frame.unknown();
  value.provenance = { kind: "call", body, receiver: callArguments.receiver, args: callArguments.args };
  return frame.handles && !isPure(frame.run.session, effects, 0) ? mayThrow(frame, path, value) : [gives(path, value)];
}

/** A function of JavaScript's own, or `undefined` if it may do anything. */
export function runBuiltIn(
  frame: Frame,
  path: Path,
  name: string,
  callArguments: CallArguments,
  isNew: boolean,
): Outcome[] | undefined {
  const { receiver, args } = callArguments;
  const first = args[0]?.value;
  if (ONLY_PRINTS.test(name)) {
    frame.effects.hasSideEffects = true;
    return mayThrow(frame, path, frame.unknown());
  }
  if (name.startsWith("ObjectConstructor.")) frame.effects.read(undefined);
  const changed = MUTATES_RECEIVER.test(name) ? receiver : MUTATES_ARGUMENT.test(name) ? first : undefined;
  if (changed?.kind === "object") {
    frame.changes(path, changed);
    for (const { value } of args) if (value !== changed) path.markEscaped(value);
    if (path.stateOf(changed).hasEscaped && changed === receiver) path.forgetElements();
    else if (path.stateOf(changed).hasEscaped) path.havoc();
    path.update(changed, { ...PRIVATE, hasEscaped: path.stateOf(changed).hasEscaped, isChanged: true });
  }
  const returned = RETURNS_RECEIVER.test(name) ? receiver : RETURNS_ARGUMENT.test(name) ? first : undefined;
  if (returned ?? changed) return [gives(path, returned ?? frame.unknown())];
  if (isNew ? !PURE_CONSTRUCTORS.test(name) : !isPureBuiltIn(name)) return undefined;

  const effects = new Effects();
  for (const { value } of args) {
    const callback = value.kind === "object" && value.node && ts.isExpression(value.node) ? value.node : undefined;
    const fn = value.kind === "closure" ? value.body.unit : undefined;
    if (fn) effects.skip(bodyAt(fn));
    else if (
      value.kind === "object" &&
      /Array|Map\.forEach|Set\.forEach|replace/.test(name) &&
      value.form === "unknown"
    ) {
      const type = typeOf(frame.project, value);
      if (!type || type.getCallSignatures().length === 0) continue;
      const own = callback && functionOf(frame.project, callback);
      if (own) effects.skip(bodyAt(own));
      else if (!callback || !isPureBuiltIn(builtInName(frame.project, callback) ?? "")) return undefined;
    }
  }
  frame.effects.include(effects);
  const items = itemsOf(path, receiver);
  for (const { value } of [...args, ...(items?.known ?? [])]) path.markEscaped(value);
  disturb(frame, path, effects);
  const result =
    items && /Array\.(?:flat|with|toSpliced)$/.test(name) ? listOf(frame.node, widenElements(items)) : frame.unknown();
  result.possibleParts = items?.known.flatMap(({ value }) => partsIn(path, value) ?? []);
  return [gives(path, result)];
}

/** What the callee's signature adds to how a call has ended: that it never returns, or what it says of an argument. */
export function bySignature(
  frame: Frame,
  outcomes: Outcome[],
  signatures: readonly TS.Signature[],
  args: readonly Argument[],
  isFollowed: boolean,
): Outcome[] {
  const { project, node } = frame;
  const { checker } = project;
  if (!isFollowed && isDeclaredNever(signatures)) return outcomes.map(({ path }) => throws(path, unknown(undefined)));
  const [first] = signatures;
  if (!first || !signatures.some((signature) => checker.getTypePredicateOfSignature(signature))) return outcomes;
  const resolved =
    node && ts.isCallExpression(node) && node.arguments[0] === args[0]?.node
      ? checker.getResolvedSignature(node)
      : first;
  const predicate = resolved && checker.getTypePredicateOfSignature(resolved);
  const subject = predicate?.parameterIndex === undefined ? undefined : args[predicate.parameterIndex];
  if (!predicate || !subject) return outcomes;
  const asserts = predicate.kind === ts.TypePredicateKind.AssertsIdentifier;
  const claimed = predicate.type ? contentsOfType(project, predicate.type, node) : [];
  const { type } = predicate;

  return outcomes.flatMap((outcome) => {
    const { path, value } = outcome;
    if (outcome.isThrown) return outcome;
    if (type && claimed.length === 0) {
      const holds = isFollowed ? undefined : testPresence(frame, path, subject, type);
      if (holds === undefined || (asserts && holds)) return outcome;
      return asserts ? throws(path, unknown(undefined)) : gives(path, holds ? TRUE : FALSE);
    }
    if (!type)
      return branch(frame, path, subject.value, "truthy").map(([way, holds]) =>
        holds ? gives(way, value) : throws(way, unknown(undefined)),
      );
    const ways: [Path, boolean][] = asserts ? [[path, true]] : branch(frame, path, value, "truthy");
    return ways.flatMap(([way, holds]) =>
      eachContents(frame, way, subject).flatMap(([fork, contents]) => {
        const believed = believing(frame, contents, claimed, true);
        // A guard that is out of view is taken to be exact, as the compiler takes it.
        if (!holds)
          return believed === contents && !isFollowed && claimed.every(({ parts }) => parts.length > 0)
            ? []
            : gives(fork, FALSE);
        if (subject.value.kind === "object" && contents !== ANYTHING && believed !== contents)
          fork.update(subject.value, { contents: believed });
        return gives(fork, asserts ? value : TRUE);
      }),
    );
  });
}

/** The result of a function that a model calls, by that function's type. */
export function resultOf(frame: Frame, callee: AbstractObject): AbstractObject {
  const result = frame.unknown();
  if (frame.isModel || !frame.node || !ts.isCallExpression(frame.node))
    result.type = callSignatureOf(typeOf(frame.project, callee))?.getReturnType();
  return result;
}
