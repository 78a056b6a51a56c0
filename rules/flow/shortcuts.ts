import type TS from "typescript";
import { perProject, type Project } from "../types/project.js";
import { graphOf } from "../ir/index.js";
import { type Graph, NO_REGISTER } from "../ir/instructions.js";
import { isFn } from "../syntax/functions.js";
import type { Body } from "../syntax/scopes.js";
import * as ts from "../typescript.js";
import { possibleContents } from "./by-type.js";
import { ANYTHING, partOf, withParts } from "./contents.js";
import { type CallResult, type Effects, Frame, Run, type Task } from "./frame.js";
import { disturb } from "./out-of-view.js";
import { EMPTY_HEAP, Path } from "./path.js";
import {
  type Argument,
  type Contents,
  type Provenance,
  type Part,
  PRIVATE,
  AbstractObject,
  unknown,
  type Value,
} from "./values.js";

// Most helpers turn a container with some parts into one with some others, on a single path and without a fault. Such a
// call is run once for the project, on stand-ins that have the same parts and no values.

/** How many instructions a run on stand-ins may take, and how many sets of parts are kept for one helper. */
const ALLOWANCE = 500;
const MOST_KEPT = 100;

/** What each argument holds. One that is declared as a primitive has `undefined`. */
type Shape = readonly (Contents | undefined)[];

interface Shortcut {
  readonly shape: Shape;
  readonly standIns: readonly AbstractObject[];
  /** Where the call has to be run after all, it has none. */
  ending: { readonly result: AbstractObject; readonly effects: Effects } | undefined;
}

const shortcutsOf = perProject((_: Project, body: Body): Shortcut[] | undefined => {
  if (isFn(body.unit) && isPrimitive(body.unit)) return undefined;
  const { parameters, captures, self, args, isAsync, isGenerator } = graphOf(body.unit);
  const isPlain = parameters.every(({ node }) => !node.dotDotDotToken && !node.initializer && !node.questionToken);
  const usesMore = captures.length > 0 || self !== NO_REGISTER || args !== NO_REGISTER;
  return isPlain && !usesMore && !isAsync && !isGenerator ? [] : undefined;
});

function isPrimitive({ type }: { readonly type?: TS.TypeNode }): boolean {
  const { StringKeyword, NumberKeyword, BooleanKeyword } = ts.SyntaxKind;
  return type?.kind === StringKeyword || type?.kind === NumberKeyword || type?.kind === BooleanKeyword;
}

/** Whether a value holds nothing that a helper could call, change or look into. */
function isOpaque(path: Path, value: Value | undefined): boolean {
  if (value?.kind !== "object") return !value || value.kind === "literal";
  const { contents, items, hasEscaped } = path.stateOf(value);
  return hasEscaped && !contents && !items && (value.form !== "record" || value.serial < 0);
}

function shapeOf(project: Project, path: Path, { parameters }: Graph, args: readonly Argument[]): Shape | undefined {
  const shape: (Contents | undefined)[] = [];
  for (const { node } of parameters) {
    const argument = args[shape.length];
    if (!argument || argument.isSpread) return undefined;
    const { value } = argument;
    if (isPrimitive(node)) shape.push(undefined);
    else if (value.kind !== "object" || (value.form !== "container" && value.form !== "unknown")) return undefined;
    else {
      const all = possibleContents(project, value, path.stateOf(value), undefined);
      const [only = ANYTHING] = all;
      if (all.length > 1 || only === ANYTHING || !only.parts.every((part) => isOpaque(path, part.value)))
        return undefined;
      shape.push(only);
    }
  }
  return shape;
}

function fits({ shape: own }: Shortcut, shape: Shape): boolean {
  for (let at = 0; at < own.length; at++) if (!areAlike(own[at], shape[at])) return false;
  return true;
}

function areAlike(one: Contents | undefined, other: Contents | undefined): boolean {
  if (!one || !other) return one === other;
  if (one.parts.length !== other.parts.length || one.rest !== other.rest) return false;
  for (let at = 0; at < one.parts.length; at++) {
    const mine = one.parts[at] as Part;
    const theirs = other.parts[at] as Part;
    if (mine.key !== theirs.key || mine.type !== theirs.type || mine.actual !== theirs.actual) return false;
    if (mine.storage !== theirs.storage || mine.presence !== theirs.presence) return false;
  }
  return (
    one.lacks.length === other.lacks.length &&
    one.lacks.every(({ key, isGuess }, at) => other.lacks[at]?.key === key && other.lacks[at].isGuess === isGuess)
  );
}

function* explore({ run: { session } }: Frame, body: Body, shape: Shape, known: Shortcut[]): Task<Shortcut> {
  const graph = graphOf(body.unit);
  const registers = new Array<Value | undefined>(graph.size).fill(undefined);
  const standIns = graph.parameters.map(({ node, register }, at) => {
    const held = shape[at];
    // Each part remembers which argument it came in with.
    const parts = held?.parts.map((part) => partOf(part, part.presence, undefined, node, part.actual));
    const contents = held && parts && withParts(held, parts);
    return (registers[register] = contents
      ? new AbstractObject("container", node, { ...PRIVATE, contents })
      : unknown(node));
  });
  const shortcut: Shortcut = { shape: standIns.map(({ initial }) => initial.contents), standIns, ending: undefined };
  known.push(shortcut);

  const run = new Run(session, false, undefined);
  run.steps = ALLOWANCE;
  run.isTrial = true;
  const callee = new Frame(run, graph, body, "helper");
  callee.entries.push({ path: new Path(EMPTY_HEAP, run.start), registers });
  const [outcome, ...others] = yield callee;
  if (!outcome || outcome.isThrown || others.length > 0 || outcome.value.kind !== "object") return shortcut;
  const { path, value: result } = outcome;
  const { effects, violations } = callee;
  const isExact =
    violations.length === 0 && run.steps > 0 && !effects.hasSideEffects && !effects.mayWrite && !effects.makesKeys;
  const isUntouched = path.heap.keys.every((object) => object.serial >= callee.since && object !== result);
  const parts = result.form === "container" ? result.initial.contents?.parts : undefined;
  if (isExact && isUntouched && parts?.every((part) => isOpaque(path, part.value)))
    shortcut.ending = { result, effects };
  return shortcut;
}

function operationBehind({ provenance }: AbstractObject): Extract<Provenance, { kind: "operation" }> | undefined {
  if (provenance?.kind === "alias") return provenance.of.kind === "object" ? operationBehind(provenance.of) : undefined;
  return provenance?.kind === "operation" ? provenance : undefined;
}

/** The start of the chain of operations that has made a value. */
function firstOf(value: Value): Value {
  const provenance = value.kind === "object" ? value.provenance : undefined;
  const earlier =
    provenance?.kind === "alias" ? provenance.of : provenance?.kind === "operation" ? provenance.subject : undefined;
  return earlier ? firstOf(earlier) : value;
}

/** `finish` gets what a helper gives, or `undefined` if it has to be run. `origin` is where the parts that it adds come in. */
export function byShortcut(
  frame: Frame,
  path: Path,
  body: Body,
  args: readonly Argument[],
  origin: TS.Node | undefined,
  finish: (result: Value | undefined) => CallResult,
): CallResult {
  // A caller that handles throws needs each way in which the helper may throw.
  const known = frame.handles ? undefined : shortcutsOf(frame.project, body);
  const shape = known && shapeOf(frame.project, path, graphOf(body.unit), args);
  if (!known || !shape) return finish(undefined);
  const take = (found: Shortcut | undefined): CallResult =>
    finish(found && resultBy(found, frame, path, shape, args, origin));
  const found = known.find((one) => fits(one, shape));
  const mayExplore = !found && known.length < MOST_KEPT && frame.run.steps > 0;
  return mayExplore ? explored(explore(frame, body, shape, known), take) : take(found);
}

function* explored(exploring: Task<Shortcut>, take: (found: Shortcut) => CallResult): Task {
  const call = take(yield* exploring);
  return Array.isArray(call) ? call : yield* call;
}

function resultBy(
  found: Shortcut,
  frame: Frame,
  path: Path,
  shape: Shape,
  args: readonly Argument[],
  origin: TS.Node | undefined,
): Value | undefined {
  if (!found.ending) return undefined;
  const { standIns } = found;
  const { result, effects } = found.ending;
  frame.effects.include(effects, Infinity);
  disturb(frame, path, effects);
  const actual = (value: Value): Value | undefined => args[standIns.indexOf(value as AbstractObject)]?.value;
  const same = actual(result);
  if (same) return same;
  const contents = result.initial.contents as Contents;
  const parts = contents.parts.map((part) => {
    const at = standIns.findIndex(({ node }) => node === part.from);
    const old = at < 0 ? undefined : shape[at]?.parts.find(({ key }) => key === part.key);
    if (old && standIns[at]?.initial.contents?.parts.includes(part)) return old;
    const { value } = part;
    const own = value?.kind === "object" && value.serial > 0 ? (actual(value) ?? value.copy(value.initial)) : value;
    return partOf(part, part.presence, own, old ? old.from : origin, part.actual);
  });
  const made = result.copy({ ...PRIVATE, contents: withParts(contents, parts) });
  const provenance = operationBehind(result);
  // An edit needs to know which argument it was made from.
  if (provenance)
    made.provenance = {
      kind: "operation",
      called: provenance.called,
      subject: actual(firstOf(result)) ?? provenance.subject,
    };
  return made;
}
