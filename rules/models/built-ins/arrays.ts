// The methods of arrays that take no callback. Each gives `undefined` where it knows no more than the table's row does.

import { allElementsOf, exactly, isFullyKnown, makeList, pairOf } from "../../domain/elements.js";
import { havocCollections, markEscaped } from "../../domain/escape.js";
import { distinctSummaries } from "../../domain/fingerprint.js";
import type { Outcome, Path } from "../../domain/path.js";
import {
  type AbstractObject,
  type Argument,
  asArgument,
  type Elements,
  literal,
  NO_FIELDS,
  UNDEFINED,
  type Value,
} from "../../domain/values.js";
import { lostBySummary, summarize } from "../../domain/widening.js";
import type { ArrayModel } from "../../libraries/built-ins.js";
import type { Activation } from "../activation.js";
import { decideBy } from "../conditions.js";
import { anyElement, elementAt, elementsFrom, forgetOrder, hasIndexes, sliceOf } from "../lists.js";

interface ArrayCall {
  readonly frame: Activation;
  readonly path: Path;
  readonly list: AbstractObject;
  readonly args: readonly Argument[];
}

type Model = (call: ArrayCall) => Value | Outcome[] | undefined;

/** A model that applies only where something is known of the elements. */
const withElements =
  (model: (call: ArrayCall, elements: Elements) => ReturnType<Model>): Model =>
  (call) => {
    const { elements } = call.path.stateOf(call.list);
    return elements && model(call, elements);
  };

function mutate({ frame, path, list, args }: ArrayCall, elements: Elements): void {
  frame.recordWrite(path, list);
  if (path.stateOf(list).hasEscaped) {
    havocCollections(frame.project, path);
    for (const { value } of args) markEscaped(path, value);
  }
  // Its fields are the length and the elements that were read by index.
  path.update(list, { elements, isMutated: true, fields: NO_FIELDS });
}

function appended({ frame, path, list, args }: ArrayCall, elements: Elements): Elements {
  if (isFullyKnown(elements) && !frame.mayRepeatOn(list))
    return elementsFrom(frame, path, [...elements.known, ...args]);
  const added = elementsFrom(frame, path, args);
  const values = allElementsOf(added);
  const summaries = values.flatMap((value) => summarize(path.heap, value) ?? []);
  for (const { value } of added.known) for (const lost of lostBySummary(path.heap, value)) markEscaped(path, lost);
  return {
    known: elements.known,
    more: distinctSummaries(frame.budget, [...elements.more, ...summaries]),
    isOpen: elements.isOpen || added.isOpen || summaries.length < values.length,
  };
}

const reversed = ({ path }: ArrayCall, elements: Elements): Elements =>
  isFullyKnown(elements) ? exactly(elements.known.toReversed()) : forgetOrder(path, elements);

const sorted = ({ path }: ArrayCall, elements: Elements): Elements =>
  isFullyKnown(elements) && elements.known.length < 2 ? elements : forgetOrder(path, elements);

const inPlace = (reorder: typeof reversed): Model =>
  withElements((call, elements) => {
    mutate(call, reorder(call, elements));
    return call.list;
  });

const copied = (reorder: typeof reversed): Model =>
  withElements((call, elements) => makeList(call.frame.node, reorder(call, elements), call.frame.node));

const removeAt = (index: 0 | -1): Model =>
  withElements((call, elements) => {
    mutate(
      call,
      isFullyKnown(elements) ? exactly(elements.known.toSpliced(index, 1)) : forgetOrder(call.path, elements),
    );
    return isFullyKnown(elements)
      ? (elements.known.at(index)?.value ?? UNDEFINED)
      : anyElement(call.frame, call.path, call.list);
  });

/** The arguments as numbers, if they are all known. */
function numbersOf({ args }: ArrayCall): number[] | undefined {
  const numbers = args.map(({ value }) => (value.kind === "literal" && !value.isLowerBound ? value.value : undefined));
  return numbers.every((number) => typeof number === "number") ? numbers : undefined;
}

export const ARRAY_MODELS: Readonly<Record<ArrayModel, Model>> = {
  push: withElements((call, elements) => {
    mutate(call, appended(call, elements));
    return call.frame.unknown();
  }),
  unshift: withElements((call, elements) => {
    const { frame, path, args } = call;
    const keepsIndexes = isFullyKnown(elements) && !frame.mayRepeatOn(call.list);
    mutate(
      call,
      keepsIndexes
        ? elementsFrom(frame, path, [...args, ...elements.known])
        : forgetOrder(path, appended(call, elements)),
    );
    return frame.unknown();
  }),
  pop: removeAt(-1),
  shift: removeAt(0),
  reverse: inPlace(reversed),
  sort: inPlace(sorted),
  // A source model only loops over the result, for which an unknown list is as good as its reverse.
  toReversed: (call) => copied(reversed)(call) ?? (call.frame.isModel ? call.list : undefined),
  toSorted: copied(sorted),
  copyElements: copied((_, elements) => elements),
  at: withElements((call) => {
    const [index] = numbersOf(call) ?? [];
    return index === undefined
      ? anyElement(call.frame, call.path, call.list)
      : elementAt(call.frame, call.path, call.list, index);
  }),
  includes: withElements(({ frame, args }, elements) => {
    const values = [...args, ...elements.known].map(({ value }) => value);
    const [sought, ...others] = values
      .filter((value) => value.kind === "literal")
      .filter((value) => !value.isLowerBound);
    if (!sought || args.length !== 1 || !isFullyKnown(elements) || others.length < elements.known.length)
      return undefined;
    for (const value of values) decideBy(frame, value);
    return literal(others.some(({ value }) => value === sought.value));
  }),
  slice(call) {
    const numbers = numbersOf(call);
    return numbers
      ? sliceOf(call.frame, call.path, call.list, ...numbers)
      : copied((_, elements) => forgetOrder(call.path, elements))(call);
  },
  concat: withElements(({ frame, path, list, args }) => {
    const mayBeList = (value: Value): boolean => {
      if (value.kind !== "object" || path.stateOf(value).contents) return false;
      return value.form === "unknown" || hasIndexes(frame.project, value);
    };
    const all = [asArgument(list), ...args].flatMap((one): readonly Argument[] => {
      if (!mayBeList(one.value)) return [one];
      const inner = path.elementsOf(one.value);
      return isFullyKnown(inner) ? inner.known : [{ ...one, isSpread: true }];
    });
    return makeList(frame.node, elementsFrom(frame, path, all), frame.node);
  }),
  arrayEntries({ frame, path, list }) {
    const elements = path.elementsOf(list);
    return isFullyKnown(elements)
      ? makeList(frame.node, exactly(elements.known.map(({ value }, at) => asArgument(pairOf(literal(at), value)))))
      : frame.unknown({ kind: "entries", of: list });
  },
};
