import type TS from "typescript";
import { isReference, typeArgumentsOf } from "../types/predicates.js";
import type { Project } from "../types/project.js";
import { ELEMENT } from "../types/member-types.js";
import { typeAt } from "../types/symbols.js";
import { LIST_MUTATORS } from "../syntax/targets.js";
import * as ts from "../typescript.js";
import { typeOf } from "./by-type.js";
import { Copier } from "./copies.js";
import type { Frame } from "./frame.js";
import { gives, widenElements, type Outcome, type Path } from "./path.js";
import { Signature } from "./signatures.js";
import {
  type Argument,
  exactly,
  isExact,
  type Elements,
  listOf,
  literal,
  ofType,
  pairOf,
  type AbstractObject,
  UNDEFINED,
  unknown,
  type Value,
} from "./values.js";
import { partsIn } from "./variables.js";

/** A longer list is known only by the kinds of its elements. */
const MOST_KNOWN = 300;

/** The elements that a tuple's type promises. */
function itemsOfTuple(project: Project, type: TS.Type): Elements | undefined {
  if (!isReference(type) || !project.checker.isTupleType(type)) return undefined;
  const end = (type.target as TS.TupleType).elementFlags.findIndex((flag) => flag !== ts.ElementFlags.Required);
  const types = typeArgumentsOf(project, type).slice(0, end < 0 ? undefined : end);
  return { known: types.map((one) => ({ value: ofType(one), node: undefined })), more: [], isOpen: end >= 0 };
}

export function itemsOf(path: Path, value: Value | undefined): Elements | undefined {
  return value?.kind === "object" ? path.stateOf(value).items : undefined;
}

/** The arguments or elements, with each spread of a known list or a tuple taken apart. */
export function spread(frame: Frame, path: Path, nodes: readonly TS.Node[], values: readonly Value[]): Argument[] {
  if (!nodes.some(ts.isSpreadElement))
    return values.map((value, at) => ({ value, node: frame.isModel ? undefined : nodes[at] }));
  const args: Argument[] = [];
  values.forEach((value, at) => {
    const written = nodes[at];
    const node = frame.isModel ? undefined : written;
    if (!written || !ts.isSpreadElement(written)) return void args.push({ value, node });
    const items = itemsOf(path, value);
    if (isExact(items)) return void args.push(...items.known);
    const tuple = node && !items ? itemsOfTuple(frame.project, typeAt(frame.project, written.expression)) : undefined;
    args.push(...(tuple?.known ?? []));
    if (tuple?.isOpen ?? true) args.push({ value: tuple ? ofType(undefined) : value, node, isSpread: true });
  });
  return args;
}

/** The elements of a list of these arguments. */
export function itemsFrom(path: Path, args: readonly Argument[]): Elements {
  const end = args.findIndex(({ isSpread }, at) => isSpread ?? at >= MOST_KNOWN);
  if (end < 0) return exactly(args);
  const later = args
    .slice(end)
    .map(({ value, isSpread }) => (isSpread ? itemsOf(path, value) : exactly([{ value, node: undefined }])));
  const [only] = later;
  if (only && later.length === 1 && only.known.length === 0) return { ...only, known: args.slice(0, end) };
  return {
    known: args.slice(0, end),
    more: distinct(
      path,
      later.flatMap((items) => (items ? widenElements(items).more : [])),
    ),
    isOpen: true,
  };
}

function distinct({ heap }: Path, values: readonly Value[]): Value[] {
  return [...new Map(values.map((value) => [new Signature(heap, "values", -Infinity).of(value), value])).values()];
}

/** A value of its own, for one that stands for many elements. */
function oneOf(path: Path, value: Value): Value {
  return new Copier(path.heap, (object) => object === value && object.form !== "declared").value(value);
}

/** Any one of the elements that are not known by their place. */
function looseElements(frame: Frame, path: Path, list: AbstractObject, known: readonly Value[] = []): Outcome[] {
  const { more = [], isOpen = true } = path.stateOf(list).items ?? {};
  const choices = [...known, ...more.map((value) => oneOf(path, value))];
  if (isOpen || choices.length === 0) {
    const other = frame.unknown({ kind: "member", owner: list, step: ELEMENT });
    other.possibleParts = more.length > 0 ? more.flatMap((value) => partsIn(path, value) ?? []) : list.possibleParts;
    choices.push(other);
  }
  return frame.forks(path, choices).map(([fork, value]) => gives(fork, value));
}

export function anyElement(frame: Frame, path: Path, list: AbstractObject): Outcome[] {
  return looseElements(
    frame,
    path,
    list,
    path.stateOf(list).items?.known.map(({ value }) => value),
  );
}

export function elementAt(frame: Frame, path: Path, list: AbstractObject, at: number): Outcome[] {
  const { items } = path.stateOf(list);
  const known = at < 0 && !isExact(items) ? undefined : items?.known.at(at);
  if (known || isExact(items)) return [gives(path, known?.value ?? UNDEFINED)];
  return at < 0 ? anyElement(frame, path, list) : looseElements(frame, path, list);
}

/** A round of a loop: its element, or `undefined` at the end, and the index of the next. That is `undefined` once rounds are not counted. */
export interface Round {
  readonly path: Path;
  readonly element: Value | undefined;
  readonly index: Value;
}

/** A tuple's type gives the number of its elements, which the path then goes on knowing. */
export function tupleItems({ project }: Frame, path: Path, list: Value): Elements | undefined {
  const type = list.kind === "object" && list.form === "unknown" ? typeOf(project, list) : undefined;
  const items = type && itemsOfTuple(project, type);
  if (!isExact(items) || list.kind !== "object") return undefined;
  path.update(list, { items });
  return items;
}

export function nextRounds(frame: Frame, path: Path, list: Value, index: Value | undefined): Round[] {
  const isFirst = index?.kind === "literal" && index.value === 0;
  if (list.kind === "object" && list.provenance?.kind === "entries") {
    const { of: owner } = list.provenance;
    return nextRounds(frame, path, owner, index).map((round) => {
      const { element } = round;
      // The type at this place is the entry's.
      const isUntold = element?.kind === "object" && element.form === "unknown" && element.node === frame.node;
      const value = isUntold
        ? Object.assign(unknown(undefined, element.provenance), { possibleParts: element.possibleParts })
        : element;
      const at = index?.kind !== "literal" ? unknown(undefined) : index.value === undefined ? literal(1, true) : index;
      return { ...round, element: value && pairOf(at, value) };
    });
  }
  const items = itemsOf(path, list) ?? (isFirst && !frame.isModel ? tupleItems(frame, path, list) : undefined);
  const at = index?.kind === "literal" && typeof index.value === "number" ? index.value : undefined;
  const known = at === undefined ? undefined : items?.known[at];
  if (at !== undefined && (known || isExact(items))) return [{ path, element: known?.value, index: literal(at + 1) }];
  // Iterating over a generator runs it.
  const type = list.kind === "object" && !items && !frame.isModel ? typeOf(frame.project, list) : undefined;
  if (type?.getProperty("next")) {
    frame.effects.hasSideEffects = frame.effects.mayWrite = true;
    path.havoc();
  }
  // Where the count was lost in a merge, so is which of the known elements are still to come.
  const source =
    list.kind === "object" && (index?.kind === "literal" || !items?.known.length)
      ? list
      : listOf(undefined, widenElements(items ?? exactly([])));
  const [[onwards], [ended]] = frame.forks(path, [true, false]) as [[Path, boolean], [Path, boolean]];
  const rounds = looseElements(frame, onwards, source).map((one): Round => ({
    path: one.path,
    element: one.value,
    index: UNDEFINED,
  }));
  return [...rounds, { path: ended, element: undefined, index: UNDEFINED }];
}

export function sliceOf(frame: Frame, path: Path, list: Value, start = 0, end?: number): Value {
  const items = itemsOf(path, list);
  if (!items) return frame.unknown();
  const isPlaced = isExact(items) || (start >= 0 && start <= items.known.length && end === undefined);
  return listOf(frame.node, isPlaced ? { ...items, known: items.known.slice(start, end) } : unordered(items));
}

/** The same elements, in any order and number. */
function unordered(items: Elements): Elements {
  const { more } = widenElements(items);
  const all = new Set([...items.known.map(({ value }) => value), ...items.more]);
  return more.length === all.size && !items.isOpen ? { known: [], more, isOpen: false } : widenElements(items);
}

function append(frame: Frame, path: Path, items: Elements, args: readonly Argument[]): Elements {
  if (isExact(items) && !frame.isRepeating) return itemsFrom(path, [...items.known, ...args]);
  const added = itemsFrom(path, args);
  const values = [...added.known.map(({ value }) => value), ...added.more];
  // The order of steps matters, and is lost here.
  const kept = values.filter((value) => value.kind === "object" || value.kind === "literal");
  for (const value of values) if (!kept.includes(value as never)) path.markEscaped(value);
  const more = distinct(path, [...items.more, ...kept.map((value) => oneOf(path, value))]);
  return { known: items.known, more, isOpen: items.isOpen || added.isOpen || kept.length < values.length };
}

/** A method of a list that takes no callback, or `undefined` if there is nothing to know of it. */
export function listMethod(
  frame: Frame,
  path: Path,
  list: AbstractObject,
  name: string,
  args: readonly Argument[],
): Outcome[] | undefined {
  const { items, hasEscaped } = path.stateOf(list);
  const numbers = args.map(({ value }) =>
    value.kind === "literal" && !value.isLeast && typeof value.value === "number" ? value.value : NaN,
  );
  const made = (value: Value): Outcome[] => [gives(path, value)];
  const change = (changed: Elements | undefined): void => {
    frame.changes(path, list);
    if (hasEscaped) path.forgetElements();
    if (hasEscaped || !changed) for (const { value } of args) path.markEscaped(value);
    path.update(list, { items: changed, isChanged: true, fields: list.initial.fields });
  };
  // The models' own word for "all elements are like these".
  if (name === "$are") {
    const shown = itemsOf(path, args[0]?.value);
    if (!isExact(items) && shown && !isExact(shown)) path.update(list, { items: shown });
    else if (!items && shown) path.update(list, { items: shown });
    return made(UNDEFINED);
  }
  if (!items) return frame.isModel && name === "toReversed" ? made(list) : undefined;
  switch (name) {
    case "push":
      change(append(frame, path, items, args));
      return made(frame.unknown());
    case "unshift":
      change(
        isExact(items) && !frame.isRepeating
          ? itemsFrom(path, [...args, ...items.known])
          : unordered(append(frame, path, items, args)),
      );
      return made(frame.unknown());
    case "pop":
    case "shift": {
      const taken = name === "pop" ? -1 : 0;
      if (!isExact(items)) change(unordered(items));
      else change(exactly(items.known.toSpliced(taken, 1)));
      return isExact(items) ? made(items.known.at(taken)?.value ?? UNDEFINED) : anyElement(frame, path, list);
    }
    case "reverse":
    case "sort":
      change(name === "reverse" && isExact(items) ? exactly(items.known.toReversed()) : unordered(items));
      return made(list);
    case "toReversed":
    case "toSorted":
      return made(
        listOf(
          frame.node,
          name === "toReversed" && isExact(items) ? exactly(items.known.toReversed()) : unordered(items),
        ),
      );
    case "at":
      return Number.isNaN(numbers[0] ?? NaN)
        ? anyElement(frame, path, list)
        : elementAt(frame, path, list, numbers[0] ?? 0);
    case "includes": {
      const [sought, ...others] = [...args, ...items.known].map(({ value }) =>
        value.kind === "literal" && !value.isLeast ? value : undefined,
      );
      const isKnown = sought && args.length === 1 && isExact(items) && !others.includes(undefined);
      return isKnown ? made(literal(others.some((one) => one?.value === sought.value))) : undefined;
    }
    case "values":
    case "slice":
      return made(
        numbers.some(Number.isNaN) ? listOf(frame.node, unordered(items)) : sliceOf(frame, path, list, ...numbers),
      );
    case "concat": {
      const isOne = (value: Value): boolean =>
        value.kind !== "object" ||
        (value.form !== "list" && value.form !== "unknown") ||
        path.stateOf(value).contents !== undefined;
      const all = [{ value: list, node: undefined }, ...args].flatMap((one): readonly Argument[] => {
        const inner = itemsOf(path, one.value);
        return isExact(inner) ? inner.known : [isOne(one.value) ? one : { ...one, isSpread: true }];
      });
      return made(listOf(frame.node, itemsFrom(path, all)));
    }
    default:
      if (!LIST_MUTATORS.has(name)) return undefined;
      change(widenElements({ ...items, more: [...items.more, ...args.map(({ value }) => value)] }));
      return made(name === "splice" ? frame.unknown() : list);
  }
}
