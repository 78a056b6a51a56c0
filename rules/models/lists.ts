// Array literals, spreads, and access to elements.

import type TS from "typescript";
import { INDEXED_ELEMENTS } from "../bounds.js";
import { typeOf } from "../domain/contents-by-type.js";
import { distinctParts } from "../domain/contents.js";
import { allElementsOf, exactly, isFullyKnown, makeList } from "../domain/elements.js";
import { markEscaped } from "../domain/escape.js";
import { distinctSummaries } from "../domain/fingerprint.js";
import { EMPTY_HEAP, gives, type Outcome, type Path } from "../domain/path.js";
import {
  type AbstractObject,
  type Argument,
  asArgument,
  type Elements,
  ofType,
  UNDEFINED,
  type Value,
} from "../domain/values.js";
import { lostBySummary, summarize, widenElements } from "../domain/widening.js";
import type { Operand } from "../ir/instructions.js";
import { ELEMENT } from "../types/member-types.js";
import { tupleShapeOf } from "../types/predicates.js";
import type { Project } from "../types/project.js";
import { literalKeysAt, typeAt } from "../types/symbols.js";
import type { Activation } from "./activation.js";

/** The elements that a tuple's type promises. */
export function elementsOfTuple(project: Project, type: TS.Type): Elements | undefined {
  const shape = tupleShapeOf(project, type);
  return (
    shape && {
      known: shape.required.map((one) => asArgument(ofType(one))),
      more: [],
      isOpen: shape.maxLength > shape.required.length,
    }
  );
}

/** The arguments of a call or the elements of a literal, with each spread of a known list or a tuple taken apart. */
export function expandSpreads(
  frame: Activation,
  path: Path,
  operands: readonly Operand[],
  values: readonly Value[],
): Argument[] {
  const expanded: Argument[] = [];
  values.forEach((value, at) => {
    const spread = operands[at]?.spread;
    const node = frame.isModel ? undefined : operands[at]?.node;
    if (!spread) return void expanded.push({ value, node });
    const elements = path.elementsOf(value);
    if (isFullyKnown(elements)) return void expanded.push(...elements.known);
    const tuple = node && !elements ? elementsOfTuple(frame.project, typeAt(frame.project, spread)) : undefined;
    expanded.push(...(tuple?.known ?? []));
    if (tuple?.isOpen ?? true) expanded.push({ value: tuple ? ofType(undefined) : value, node, isSpread: true });
  });
  frame.budget.spend(expanded.length >> 3);
  return expanded;
}

/** The elements of a list of these arguments. */
export function elementsFrom(frame: Activation, path: Path, args: readonly Argument[]): Elements {
  const end = args.findIndex(({ isSpread }, at) => isSpread ?? at >= INDEXED_ELEMENTS);
  if (end < 0) return exactly(args);
  const later = args.slice(end).map((one) => (one.isSpread ? path.elementsOf(one.value) : exactly([one])));
  const [only] = later;
  if (only && later.length === 1 && only.known.length === 0) return { ...only, known: args.slice(0, end) };
  const more = later.flatMap((elements) => (elements ? forgetOrder(path, elements).more : []));
  return { known: args.slice(0, end), more: distinctSummaries(frame.budget, more), isOpen: true };
}

/** The same elements, in any order and number. */
export function forgetOrder(path: Path, elements: Elements): Elements {
  const all = new Set(allElementsOf(elements));
  for (const { value } of elements.known) for (const lost of lostBySummary(path.heap, value)) markEscaped(path, lost);
  const { more } = widenElements(path.heap, elements);
  return { known: [], more, isOpen: elements.isOpen || more.length < all.size };
}

/** One path for each element that is not known by its index, and for each of `others`. */
export function someElement(
  frame: Activation,
  path: Path,
  list: AbstractObject,
  others: readonly Value[] = [],
): Outcome[] {
  const { more = [], isOpen = true } = path.stateOf(list).elements ?? {};
  // Each read of a summary gives an object of its own, since a test of one element says nothing of the next.
  const choices = [...others, ...more.map((summary) => summarize(EMPTY_HEAP, summary) ?? summary)];
  if (isOpen || choices.length === 0) {
    const other = frame.unknown({ kind: "member", owner: list, selector: ELEMENT });
    other.possibleParts =
      more.length > 0 ? distinctParts(more.flatMap((value) => path.partsOf(value) ?? [])) : list.possibleParts;
    choices.push(other);
  }
  return frame.fork(path, choices).map(([fork, value]) => gives(fork, value));
}

/**
 * A read under an unknown key, which finds nothing unless it is among `names`. Code that tests the result gets a path
 * with `undefined`. Any other counts on a value and is taken to get one, which rules out a claim about every run.
 */
export function withPossibleMiss(
  frame: Activation,
  path: Path,
  names: readonly string[],
  read: (hit: Path) => Outcome[],
): Outcome[] {
  const { project, node } = frame;
  if (node && literalKeysAt(project, node)?.every((key) => names.includes(key))) return read(path);
  const { isResultTested } = frame;
  frame.effects.mayMissPaths ||= !isResultTested;
  return frame
    .fork(path, isResultTested ? [true, false] : [true])
    .flatMap(([fork, isHit]) => (isHit ? read(fork) : gives(fork, UNDEFINED)));
}

/** An element whose place is not known, which may be one of `candidates`. In an open list it may be unknown anyway. */
function unplacedElement(
  frame: Activation,
  path: Path,
  list: AbstractObject,
  candidates: readonly Argument[],
): Outcome[] {
  const read = (hit: Path): Outcome[] =>
    someElement(
      frame,
      hit,
      list,
      candidates.map(({ value }) => value),
    );
  return (path.elementsOf(list)?.isOpen ?? true)
    ? read(path)
    : withPossibleMiss(frame, path, Object.keys(candidates), read);
}

/** `list[index]` for an unknown index, with one path for each element. */
export function anyElement(frame: Activation, path: Path, list: AbstractObject): Outcome[] {
  return unplacedElement(frame, path, list, path.elementsOf(list)?.known ?? []);
}

/** `list.at(index)` */
export function elementAt(frame: Activation, path: Path, list: AbstractObject, index: number): Outcome[] {
  const { elements } = path.stateOf(list);
  const known = index < 0 && !isFullyKnown(elements) ? undefined : elements?.known.at(index);
  if (known || isFullyKnown(elements)) return [gives(path, known?.value ?? UNDEFINED)];
  return index < 0 ? anyElement(frame, path, list) : unplacedElement(frame, path, list, []);
}

/** `list.slice(start, end)` */
export function sliceOf(frame: Activation, path: Path, list: Value, start = 0, end?: number): Value {
  const elements = path.elementsOf(list);
  const keepsIndexes =
    elements && (isFullyKnown(elements) || (start >= 0 && start <= elements.known.length && end === undefined));
  if (keepsIndexes) return makeList(frame.node, { ...elements, known: elements.known.slice(start, end) }, frame.node);
  const slice = elements ? makeList(frame.node, forgetOrder(path, elements)) : frame.unknown();
  if (start < 0 || (end !== undefined && end >= 0))
    slice.provenance = { kind: "slice", maxLength: start < 0 ? -start : (end ?? 0) - start };
  return slice;
}

/** Whether a value is an array, by its construction or its type. */
export function hasIndexes(project: Project, list: Value): boolean {
  return (
    list.kind === "object" &&
    (list.form === "list" || typeOf(project, list)?.getNonNullableType().getNumberIndexType() !== undefined)
  );
}
