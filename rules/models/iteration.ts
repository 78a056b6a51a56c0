// The rounds of `for…of`. A loop over a known list is unrolled. Any other may end, or go round again, at each test.

import type TS from "typescript";
import { typeOf, typeOfArgument } from "../domain/contents-by-type.js";
import { isFullyKnown, makeList, pairOf } from "../domain/elements.js";
import { type Heap, type Path, stateIn } from "../domain/path.js";
import {
  type AbstractObject,
  type Elements,
  literal,
  NO_TESTS,
  UNDEFINED,
  unknown,
  type Value,
} from "../domain/values.js";
import { isNullish, tupleShapeOf, unionMembers } from "../types/predicates.js";
import type { Project } from "../types/project.js";
import type { Activation } from "./activation.js";
import { below, equalTo } from "./conditions.js";
import { elementsOfTuple, forgetOrder, someElement } from "./lists.js";

/** One way in which the test of a loop can go: with the next element, or without one at the end. */
export interface Round {
  readonly path: Path;
  readonly element: Value | undefined;
  /** The index of the element after that. It is `undefined` once the rounds are no longer counted. */
  readonly index: Value;
}

/** The index after the only element of a list that has one at most. */
const PAST_THE_END = literal(Infinity);

/** The elements of a list that its type shows to be a tuple of fixed length. The path goes on knowing them. */
export function learnTuple({ project }: Activation, path: Path, list: Value): Elements | undefined {
  const type = list.kind === "object" && list.form === "unknown" ? typeOf(project, list) : undefined;
  const elements = type && elementsOfTuple(project, type);
  if (!isFullyKnown(elements) || list.kind !== "object") return undefined;
  path.update(list, { elements });
  return elements;
}

export function nextRounds(frame: Activation, path: Path, list: Value, index: Value | undefined): Round[] {
  if (list.kind !== "object") return nextRounds(frame, path, unknown(undefined), index);
  if (list.provenance?.kind === "entries") return nextEntries(frame, path, list.provenance.of, index);
  const at = index?.kind === "literal" && typeof index.value === "number" ? index.value : undefined;
  const elements = path.elementsOf(list) ?? (at === 0 && !frame.isModel ? learnTuple(frame, path, list) : undefined);
  const known = at === undefined ? undefined : elements?.known[at];
  if (at !== undefined && (known || at === Infinity || isFullyKnown(elements)))
    return [{ path, element: known?.value, index: literal(at + 1) }];

  // Where a join has lost the index, any of the known elements may still be to come.
  const source =
    index?.kind === "literal" || !elements?.known.length ? list : makeList(undefined, forgetOrder(path, elements));
  const following = at === 0 && hasAtMostOneElement(frame.project, path.heap, list) ? PAST_THE_END : UNDEFINED;
  return frame
    .fork(path, [true, false])
    .flatMap(([fork, goesOn]): Round[] =>
      goesOn
        ? someElement(frame, fork, source).map((one) => ({ path: one.path, element: one.value, index: following }))
        : [{ path: fork, element: undefined, index: UNDEFINED }],
    );
}

/** The rounds over `list.entries()`. */
function nextEntries(frame: Activation, path: Path, list: AbstractObject, index: Value | undefined): Round[] {
  // A round that is no longer counted is not the first.
  const known = index?.kind === "literal" && index.value === undefined ? literal(1, true) : index;
  const key = known?.kind === "literal" ? known : unknown(undefined);
  return nextRounds(frame, path, list, index).map((round) => {
    const { element } = round;
    // The loop's node has the type of the entry, not that of the element.
    const hasWrongNode = element?.kind === "object" && element.form === "unknown" && element.node === frame.node;
    const value = hasWrongNode
      ? Object.assign(unknown(undefined, element.provenance), { possibleParts: element.possibleParts })
      : element;
    return { ...round, element: value && pairOf(key, value) };
  });
}

/**
 * Whether a list has one element at most: by its elements, as a short slice, by a test of its length, or by its type at
 * `use`.
 */
export function hasAtMostOneElement(project: Project, heap: Heap, list: Value, use?: TS.Node): boolean {
  if (list.kind !== "object") return false;
  const { elements, fields, isMutated } = stateIn(heap, list);
  if (isFullyKnown(elements)) return elements.known.length <= 1;
  if (list.provenance?.kind === "slice") return list.provenance.maxLength <= 1 && !isMutated;
  const length = fields.get("length");
  const tests = length?.kind === "object" ? stateIn(heap, length).tests : NO_TESTS;
  if ([below(2, true), below(1, false), equalTo(1)].some((test) => tests.get(test))) return true;
  const type = list.form === "unknown" ? typeOfArgument(project, { value: list, node: use }) : undefined;
  const isShort = (member: TS.Type): boolean =>
    isNullish(member) || (tupleShapeOf(project, member)?.maxLength ?? Infinity) <= 1;
  return type !== undefined && unionMembers(type).every(isShort);
}
