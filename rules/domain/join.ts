// The join of two states: one state that stands for both, and knows only what they have in common.

import { ELEMENT_KINDS } from "../bounds.js";
import type { Project } from "../types/project.js";
import type { Budget } from "./budget.js";
import { valuesInObject } from "./containment.js";
import { possibleContents } from "./contents-by-type.js";
import { distinctParts, joinContents } from "./contents.js";
import { markEscaped } from "./escape.js";
import { distinctSummaries } from "./fingerprint.js";
import { codeOf, isFunctionValue, mapValuesInFunction, valuesInFunction } from "./functions.js";
import { EMPTY_HEAP, type Heap, partsIn, Path, type State, stateIn } from "./path.js";
import { Table } from "./table.js";
import {
  AbstractObject,
  type Closure,
  type Contents,
  type Elements,
  NO_TESTS,
  type ObjectState,
  type OperationValue,
  type Provenance,
  unknown,
  type Value,
} from "./values.js";
import { lostBySummary, summarize, widenElements } from "./widening.js";

/** What a join needs to know of the call in which it happens. */
export interface JoinContext {
  readonly project: Project;
  readonly budget: Budget;
  /** Objects older than this belong to a caller, and keep their identity. */
  readonly since: number;
}

/** The result has the path node of `one`. Linking both paths to a new node is left to the caller. */
export function joinStates(context: JoinContext, one: State, other: State): State {
  const joiner = new Joiner(context, one.path.heap, other.path.heap);
  const registers = one.registers.map((mine, at) => {
    const theirs = other.registers[at];
    return mine && theirs ? joiner.value(mine, theirs) : undefined;
  });
  // A caller's objects matter even where no register leads to them.
  for (const object of one.path.heap.keys.concat(other.path.heap.keys))
    if (object.serial < context.since) joiner.value(object, object);
  const path = new Path(joiner.heap, one.path.pathNode);
  for (const value of joiner.lost) markEscaped(path, value);
  return { path, registers };
}

function commonTests(mine: ObjectState, theirs: ObjectState): ObjectState["tests"] {
  if (mine.tests === theirs.tests) return mine.tests;
  let common: Table<string, boolean> | undefined;
  for (const [test, holds] of mine.tests.entries())
    if (theirs.tests.get(test) === holds) (common ??= new Table()).set(test, holds);
  return common ?? NO_TESTS;
}

function isSameFunction(one: Closure | OperationValue, other: Closure | OperationValue): boolean {
  return codeOf(one) === codeOf(other) && valuesInFunction(one).length === valuesInFunction(other).length;
}

function areAlike(one: AbstractObject, other: AbstractObject): boolean {
  return (
    one.form === other.form &&
    one.key?.key === other.key?.key &&
    (one.node === other.node || one.form === "container") &&
    one.allocation === other.allocation &&
    one.type === other.type
  );
}

/**
 * The object that stands for a pair. Two different objects get a new one, since checks take one identity for one value.
 */
function identityFor(one: AbstractObject, other: AbstractObject, isTracked: boolean): AbstractObject {
  if (isTracked && one === other) return one;
  const keepsForm = one.form === other.form && one.form !== "instance" && one.form !== "declared";
  const joined = isTracked
    ? one.copy(one.initial)
    : new AbstractObject(keepsForm ? one.form : "unknown", areAlike(one, other) ? one.node : undefined);
  joined.provenance = joined.form === "container" ? one.provenance : undefined;
  if (isTracked) joined.provenance ??= commonProvenance(one.provenance, other.provenance);
  if (one.possibleParts ?? other.possibleParts) {
    joined.possibleParts = distinctParts([...(one.possibleParts ?? []), ...(other.possibleParts ?? [])]);
    joined.contentsByType = undefined;
  }
  return joined;
}

/**
 * Where two objects both came from. What it refers to is joined too, so that no check takes it for that of one side.
 */
function commonProvenance(one: Provenance | undefined, other: Provenance | undefined): Provenance | undefined {
  const common = (mine: AbstractObject, theirs: AbstractObject): AbstractObject =>
    identityFor(mine, theirs, areAlike(mine, theirs));
  if (one === other || (one?.kind === "operation" && other?.kind === "operation" && one.called === other.called))
    return one;
  if (one?.kind === "member" && other?.kind === "member" && one.selector === other.selector)
    return { ...one, owner: common(one.owner, other.owner) };
  if (one?.kind === "alias" && other?.kind === "alias" && one.of.kind === "object" && other.of.kind === "object")
    return { ...one, of: common(one.of, other.of) };
  if (one?.kind === "slice" && other?.kind === "slice") return one.maxLength < other.maxLength ? other : one;
  const isOneCallee = one?.kind === "call" && other?.kind === "call" && one.unit === other.unit;
  return isOneCallee ? { ...one, receiver: undefined, args: [] } : undefined;
}

/** The objects that one object has been joined with, as a linked list. It is rarely longer than one. */
interface Pair {
  readonly other: AbstractObject;
  readonly joined: AbstractObject;
  readonly earlier: Pair | undefined;
}

class Joiner {
  readonly heap = new Table<AbstractObject, ObjectState>();
  /** The values that the result no longer tracks. They escape, because the program can still reach them. */
  readonly lost: (Value | undefined)[] = [];
  readonly #pairs = new Table<AbstractObject, Pair>();
  /** The objects that are in a tracked pair. */
  readonly #claimed = new Table<AbstractObject, true>();

  constructor(
    private readonly context: JoinContext,
    private readonly mine: Heap,
    private readonly theirs: Heap,
  ) {}

  readonly value = (one: Value, other: Value): Value => {
    this.context.budget.spend(1);
    if (one.kind === "object" && other.kind === "object") return this.#object(one, other);
    if (
      one.kind === "literal" &&
      other.kind === "literal" &&
      one.value === other.value &&
      one.isLowerBound === other.isLowerBound
    )
      return one.isModuleConstant ? one : other;
    if (isFunctionValue(one) && isFunctionValue(other) && isSameFunction(one, other)) {
      const theirs = valuesInFunction(other);
      return mapValuesInFunction(one, (held, at) => this.value(held, theirs[at] ?? unknown(undefined)));
    }
    this.lost.push(one, other);
    const joined = unknown(undefined);
    // A part that one path knows to be there must not be reported as absent.
    joined.possibleParts = distinctParts([...(partsIn(this.mine, one) ?? []), ...(partsIn(this.theirs, other) ?? [])]);
    return joined;
  };

  #object(one: AbstractObject, other: AbstractObject): AbstractObject {
    // A constant that neither path has learned anything about has nothing to join, however large it is.
    if (one === other && one.isStatic && !this.mine.has(one) && !this.theirs.has(one)) return one;
    const earlier = this.#pairs.get(one);
    for (let pair = earlier; pair; pair = pair.earlier) if (pair.other === other) return pair.joined;
    const [mine, theirs] = [stateIn(this.mine, one), stateIn(this.theirs, other)];
    const isTracked = this.#claimPair(one, other);
    const joined = identityFor(one, other, isTracked);
    if (!isTracked && (mine.fields.size + theirs.fields.size > 0 || (mine.elements ?? theirs.elements)))
      this.lost.push(one, other);
    this.#pairs.set(one, { other, joined, earlier });
    // Most objects are older than the branch, and neither path has learned anything about them since.
    if (one === joined && mine === theirs && valuesInObject(mine).every((held) => this.value(held, held) === held)) {
      if (this.mine.has(one) || this.theirs.has(one)) this.heap.set(one, mine);
      return one;
    }
    this.heap.set(joined, this.#state(one, other, isTracked));
    return joined;
  }

  #state(one: AbstractObject, other: AbstractObject, isTracked: boolean): ObjectState {
    const [mine, theirs] = [stateIn(this.mine, one), stateIn(this.theirs, other)];
    const contents = this.#contents(one, other);
    const { fields, staleFields } = this.#fields(mine, theirs);
    // Two different sets join to an unknown object, whose elements no havoc would forget.
    const keepsElements = isTracked || (one.form !== "instance" && other.form !== "instance");
    return {
      contents,
      elements: keepsElements ? this.#elements(mine.elements, theirs.elements) : undefined,
      fields,
      staleFields,
      hasAllFields:
        mine.hasAllFields &&
        theirs.hasAllFields &&
        fields.size === mine.fields.size &&
        fields.size === theirs.fields.size,
      tests: commonTests(mine, theirs),
      hasEscaped: mine.hasEscaped || theirs.hasEscaped || (!isTracked && !contents),
      isMutated: mine.isMutated || theirs.isMutated,
    };
  }

  /**
   * Whether one object can stand for a pair with no loss. It cannot if either is in another pair too, since the two
   * joined objects may then be aliases, or if a caller can tell the two apart.
   */
  #claimPair(one: AbstractObject, other: AbstractObject): boolean {
    const { since } = this.context;
    if (one.serial < since || other.serial < since) return one === other;
    if (!areAlike(one, other) || this.#claimed.has(one) || this.#claimed.has(other)) return false;
    this.#claimed.set(one, true).set(other, true);
    return true;
  }

  /** Where only one side's contents are known, the other's type stands in. */
  #contents(one: AbstractObject, other: AbstractObject): Contents | undefined {
    const { project, budget } = this.context;
    const [mine, theirs] = [stateIn(this.mine, one), stateIn(this.theirs, other)];
    if (!mine.contents && !theirs.contents) return undefined;
    const all = [
      ...possibleContents(project, one, mine, undefined),
      ...possibleContents(project, other, theirs, undefined),
    ];
    budget.spend((all[0]?.parts.length ?? 0) >> 3);
    return all.reduce((left, right) => joinContents(project, left, right, this.value));
  }

  #fields(mine: ObjectState, theirs: ObjectState): Pick<ObjectState, "fields" | "staleFields"> {
    const names = mine.fields.keys.concat(mine.staleFields.keys, theirs.fields.keys, theirs.staleFields.keys);
    if (names.length === 0) return mine;
    const [fields, staleFields] = [new Table<string, Value>(), new Table<string, Value>()];
    for (const name of new Set(names)) {
      const one = mine.fields.get(name) ?? mine.staleFields.get(name);
      const other = theirs.fields.get(name) ?? theirs.staleFields.get(name);
      const isCurrent = mine.fields.has(name) && theirs.fields.has(name);
      if (one && other) (isCurrent ? fields : staleFields).set(name, this.value(one, other));
      if (!isCurrent) this.lost.push(one, other);
    }
    return { fields, staleFields };
  }

  #elements(mine: Elements | undefined, theirs: Elements | undefined): Elements | undefined {
    if (mine && mine.known.length === theirs?.known.length) {
      const known = mine.known.map((one, at) => {
        const other = theirs.known[at] ?? one;
        return { value: this.value(one.value, other.value), node: one.node === other.node ? one.node : undefined };
      });
      return { known, more: this.#summaries([...mine.more, ...theirs.more]), isOpen: mine.isOpen || theirs.isOpen };
    }
    for (const { value } of mine?.known ?? []) this.lost.push(...lostBySummary(this.mine, value));
    for (const { value } of theirs?.known ?? []) this.lost.push(...lostBySummary(this.theirs, value));
    if (!mine || !theirs) return undefined;
    const more = [...widenElements(this.mine, mine).more, ...widenElements(this.theirs, theirs).more];
    return { known: [], more: this.#summaries(more), isOpen: true };
  }

  /** One summary for each kind of element. Past a bound, the last stands for all the others. */
  #summaries(all: readonly Value[]): readonly Value[] {
    const kinds = all.length > 1 ? distinctSummaries(this.context.budget, all) : [...all];
    const others = kinds.splice(ELEMENT_KINDS - 1);
    if (others.length === 0) return kinds;
    const { project, budget } = this.context;
    const joinTwo = (one: Value, other: Value): Value => {
      const joiner = new Joiner({ project, budget, since: 0 }, EMPTY_HEAP, EMPTY_HEAP);
      return summarize(joiner.heap, joiner.value(one, other)) ?? unknown(undefined);
    };
    return [...kinds, others.reduce(joinTwo)];
  }
}
