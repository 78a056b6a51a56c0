import type TS from "typescript";
import {
  isPureBuiltIn,
  MUTATES_ARGUMENT,
  MUTATES_RECEIVER,
  ONLY_PRINTS,
  PURE_CONSTRUCTORS,
  RETURNS_ARGUMENT,
  RETURNS_RECEIVER,
} from "../checker/built-ins.js";
import { builtInName } from "../checker/definitions.js";
import { functionOf, isDeclaredNever } from "../checker/own-functions.js";
import { callSignatureOf } from "../checker/steps.js";
import { bodyAt } from "../syntax/outline.js";
import * as ts from "../typescript.js";
import { believing } from "./assertions.js";
import { contentsOfType, eachContents, typeOf } from "./by-type.js";
import { branch } from "./conditions.js";
import { ANYTHING } from "./contents.js";
import { Deeds, type Frame } from "./frame.js";
import { itemsOf } from "./lists.js";
import { gives, loosened, type Outcome, type Path, throws } from "./path.js";
import { isOfInterest } from "./relevance.js";
import { isHarmless, isQuiet } from "./sources.js";
import { testPresence } from "./type-tests.js";
import {
  type Argument,
  type Closure,
  FALSE,
  listOf,
  PRIVATE,
  type Thing,
  TRUE,
  unknown,
  type Value,
} from "./values.js";
import { partsIn } from "./variables.js";

// Calls that are not followed.

export interface Handover {
  readonly receiver: Value | undefined;
  readonly given: readonly Argument[];
}

function handOver(path: Path, { receiver, given }: Handover): void {
  path.share(receiver);
  for (const { value } of given) path.share(value);
}

/** The way on, and the way out if something would handle a throw. */
export function mayThrow(frame: Frame, path: Path, value: Value): Outcome[] {
  return frame.handles
    ? [gives(path.fork("call"), value), throws(path.fork("call"), unknown(undefined))]
    : [gives(path, value)];
}

/** Code of which nothing is known may do anything with all that it can reach. */
export function runUnknown(frame: Frame, path: Path, handover: Handover, result = frame.unknown()): Outcome[] {
  // It may hand back an argument, with parts that the argument's type left out.
  const parts = [handover.receiver, ...handover.given.map(({ value }) => value)].flatMap((value) => [
    ...(partsIn(path, value) ?? []),
    ...(value?.kind === "thing" && value.form === "list"
      ? (itemsOf(path, value)?.known.flatMap((one) => partsIn(path, one.value) ?? []) ?? [])
      : []),
  ]);
  if (parts.length > 0) result.perhaps = parts;
  handOver(path, handover);
  frame.deeds.hasEffect = frame.deeds.mayWrite = true;
  path.forget();
  return mayThrow(frame, path, result);
}

/** Forgets what these deeds could have changed. What was not followed is looked into only if something is at stake. */
export function disturb(frame: Frame, path: Path, deeds: Deeds): void {
  const things = path.facts.size > 0 ? path.changeable() : [];
  if (things.length === 0 || (!deeds.mayWrite && !deeds.skipped)) return;
  const isAtStake = things.some(
    (thing) => thing.form === "record" || path.know(thing).isChanged || isOfInterest(frame.project, path, thing),
  );
  if (!isAtStake || !isQuiet(frame.run.session, deeds)) path.forget(things);
}

/** A function in view that has nothing to do with containers. */
export function skip(frame: Frame, path: Path, closure: Closure, handover: Handover, result?: Thing): Outcome[] {
  const { body } = closure;
  const deeds = new Deeds();
  deeds.skip(body);
  frame.deeds.skip(body);
  handOver(path, handover);
  path.share(closure);
  disturb(frame, path, deeds);
  const value = result ?? frame.unknown();
  value.making = { kind: "call", body, receiver: handover.receiver, given: handover.given };
  return frame.handles && !isHarmless(frame.run.session, deeds, 0)
    ? mayThrow(frame, path, value)
    : [gives(path, value)];
}

/** A function of JavaScript's own, or `undefined` if it may do anything. */
export function runBuiltIn(
  frame: Frame,
  path: Path,
  name: string,
  handover: Handover,
  isNew: boolean,
): Outcome[] | undefined {
  const { receiver, given } = handover;
  const first = given[0]?.value;
  if (ONLY_PRINTS.test(name)) {
    frame.deeds.hasEffect = true;
    return mayThrow(frame, path, frame.unknown());
  }
  if (name.startsWith("ObjectConstructor.")) frame.deeds.read(undefined);
  const changed = MUTATES_RECEIVER.test(name) ? receiver : MUTATES_ARGUMENT.test(name) ? first : undefined;
  if (changed?.kind === "thing") {
    frame.changes(path, changed);
    for (const { value } of given) if (value !== changed) path.share(value);
    if (path.know(changed).isShared && changed === receiver) path.forgetElements();
    else if (path.know(changed).isShared) path.forget();
    path.learn(changed, { ...PRIVATE, isShared: path.know(changed).isShared, isChanged: true });
  }
  const returned = RETURNS_RECEIVER.test(name) ? receiver : RETURNS_ARGUMENT.test(name) ? first : undefined;
  if (returned ?? changed) return [gives(path, returned ?? frame.unknown())];
  if (isNew ? !PURE_CONSTRUCTORS.test(name) : !isPureBuiltIn(name)) return undefined;

  const deeds = new Deeds();
  for (const { value } of given) {
    const callback = value.kind === "thing" && value.node && ts.isExpression(value.node) ? value.node : undefined;
    const fn = value.kind === "closure" ? value.body.unit : undefined;
    if (fn) deeds.skip(bodyAt(fn));
    else if (
      value.kind === "thing" &&
      /Array|Map\.forEach|Set\.forEach|replace/.test(name) &&
      value.form === "unknown"
    ) {
      const type = typeOf(frame.project, value);
      if (!type || type.getCallSignatures().length === 0) continue;
      const own = callback && functionOf(frame.project, callback);
      if (own) deeds.skip(bodyAt(own));
      else if (!callback || !isPureBuiltIn(builtInName(frame.project, callback) ?? "")) return undefined;
    }
  }
  frame.deeds.include(deeds);
  const items = itemsOf(path, receiver);
  for (const { value } of [...given, ...(items?.known ?? [])]) path.share(value);
  disturb(frame, path, deeds);
  const result =
    items && /Array\.(?:flat|with|toSpliced)$/.test(name) ? listOf(frame.node, loosened(items)) : frame.unknown();
  result.perhaps = items?.known.flatMap(({ value }) => partsIn(path, value) ?? []);
  return [gives(path, result)];
}

/** What the callee's signature adds to how a call has ended: that it never returns, or what it says of an argument. */
export function bySignature(
  frame: Frame,
  outcomes: Outcome[],
  signatures: readonly TS.Signature[],
  given: readonly Argument[],
  isFollowed: boolean,
): Outcome[] {
  const { project, node } = frame;
  const { checker } = project;
  if (!isFollowed && isDeclaredNever(signatures)) return outcomes.map(({ path }) => throws(path, unknown(undefined)));
  const [first] = signatures;
  if (!first || !signatures.some((signature) => checker.getTypePredicateOfSignature(signature))) return outcomes;
  const resolved =
    node && ts.isCallExpression(node) && node.arguments[0] === given[0]?.node
      ? checker.getResolvedSignature(node)
      : first;
  const predicate = resolved && checker.getTypePredicateOfSignature(resolved);
  const subject = predicate?.parameterIndex === undefined ? undefined : given[predicate.parameterIndex];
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
        if (subject.value.kind === "thing" && contents !== ANYTHING && believed !== contents)
          fork.learn(subject.value, { contents: believed });
        return gives(fork, asserts ? value : TRUE);
      }),
    );
  });
}

/** The result of a function that a model calls, by that function's type. */
export function resultOf(frame: Frame, callee: Thing): Thing {
  const result = frame.unknown();
  if (frame.isModel || !frame.node || !ts.isCallExpression(frame.node))
    result.type = callSignatureOf(typeOf(frame.project, callee))?.getReturnType();
  return result;
}
