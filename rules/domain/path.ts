// A path through the code: its heap, its registers, and the ways in which an instruction can end on it.

import { type Cause, PathNode } from "./path-graph.js";
import { type ReadonlyTable, Table } from "./table.js";
import { type AbstractObject, type Elements, type ObjectState, type Part, unknown, type Value } from "./values.js";

export type Heap = ReadonlyTable<AbstractObject, ObjectState>;
export const EMPTY_HEAP: Heap = new Table();

export function stateIn(heap: Heap, object: AbstractObject): ObjectState {
  return heap.get(object) ?? object.initial;
}

/** The parts that a value holds, or may hold beyond its type. */
export function partsIn(heap: Heap, value: Value | undefined): readonly Part[] | undefined {
  return value?.kind === "object" ? (stateIn(heap, value).contents?.parts ?? value.possibleParts) : undefined;
}

/** One path through the code, with its heap. A call hands it to the callee, and gets it back. */
export class Path {
  /** Whether no other path or snapshot shares the heap, so that it can be changed without a copy. */
  #ownsHeap = false;
  /** Whether an operation has thrown on it, under a helper's `catch`. The rest of that operation does not happen. */
  hasThrown = false;

  constructor(
    public heap: Heap,
    public pathNode: PathNode,
  ) {}

  stateOf(object: AbstractObject): ObjectState {
    return stateIn(this.heap, object);
  }

  elementsOf(value: Value | undefined): Elements | undefined {
    return value?.kind === "object" ? this.stateOf(value).elements : undefined;
  }

  partsOf(value: Value | undefined): readonly Part[] | undefined {
    return partsIn(this.heap, value);
  }

  update(object: AbstractObject, change: Partial<ObjectState>): void {
    const old = this.stateOf(object);
    // Spelled out, because a spread of objects of many shapes is slow.
    const state: ObjectState = {
      contents: "contents" in change ? change.contents : old.contents,
      elements: "elements" in change ? change.elements : old.elements,
      fields: change.fields ?? old.fields,
      staleFields: change.staleFields ?? old.staleFields,
      hasAllFields: change.hasAllFields ?? old.hasAllFields,
      tests: change.tests ?? old.tests,
      hasEscaped: change.hasEscaped ?? old.hasEscaped,
      isMutated: change.isMutated ?? old.isMutated,
    };
    if (this.#ownsHeap) (this.heap as Table<AbstractObject, ObjectState>).set(object, state);
    else this.heap = this.heap.with(object, state);
    this.#ownsHeap = true;
  }

  /** The heap as it is now, which later updates leave alone. */
  snapshot(): Heap {
    this.#ownsHeap = false;
    return this.heap;
  }

  /** Moves on to a new node of the path graph. */
  advance(node = new PathNode()): PathNode {
    return (this.pathNode = this.pathNode.then(node));
  }

  /** One of several ways on from here. */
  fork(cause: Cause): Path {
    const fork = new Path(this.snapshot(), this.pathNode.then(new PathNode(cause)));
    fork.hasThrown = this.hasThrown;
    return fork;
  }
}

/** A path at some instruction. */
export interface State {
  readonly path: Path;
  readonly registers: (Value | undefined)[];
}

/** How a call or an instruction ends on one path. */
export interface Outcome {
  readonly path: Path;
  readonly value: Value;
  readonly isThrown: boolean;
}

export function gives(path: Path, value: Value): Outcome {
  return { path, value, isThrown: false };
}

export function throws(path: Path, error: Value = unknown(undefined)): Outcome {
  return { path, value: error, isThrown: true };
}
