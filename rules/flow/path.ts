import { isFixedList } from "../syntax/fixed-lists.js";
import { type ReadonlyTable, Table } from "./table.js";
import { type Cause, PathNode } from "./trail.js";
import {
  generalName,
  heldBy,
  heldIn,
  type Elements,
  type ObjectState,
  NO_FIELDS,
  type AbstractObject,
  type Value,
} from "./values.js";

export type Heap = ReadonlyTable<AbstractObject, ObjectState>;
export const EMPTY_HEAP: Heap = new Table();

export function stateIn(heap: Heap, object: AbstractObject): ObjectState {
  return heap.get(object) ?? object.initial;
}

/** What one way through the code has learned. A call hands it to the callee, and gets it back. */
export class Path {
  /** The facts are copied before the first change, if someone else holds them too. */
  #isOwner = false;
  /** Whether it has thrown, in a helper that catches. What follows on it does not happen. */
  hasThrown = false;

  constructor(
    public heap: Heap,
    public pathNode: PathNode,
  ) {}

  stateOf(object: AbstractObject): ObjectState {
    return this.heap.get(object) ?? object.initial;
  }

  update(object: AbstractObject, change: Partial<ObjectState>): void {
    const old = this.stateOf(object);
    // Spelled out, because a spread of objects of many shapes is slow.
    const known: ObjectState = {
      contents: "contents" in change ? change.contents : old.contents,
      items: "items" in change ? change.items : old.items,
      fields: change.fields ?? old.fields,
      stale: change.stale ?? old.stale,
      isWhole: change.isWhole ?? old.isWhole,
      tests: change.tests ?? old.tests,
      hasEscaped: change.hasEscaped ?? old.hasEscaped,
      isChanged: change.isChanged ?? old.isChanged,
    };
    if (this.#isOwner) (this.heap as Table<AbstractObject, ObjectState>).set(object, known);
    else this.heap = this.heap.with(object, known);
    this.#isOwner = true;
  }

  /** The facts as they are now, which will not change. */
  snapshot(): Heap {
    this.#isOwner = false;
    return this.heap;
  }

  /** One of several ways on from here. */
  fork(cause: Cause): Path {
    const fork = new Path(this.snapshot(), this.pathNode.then(new PathNode(cause)));
    fork.hasThrown = this.hasThrown;
    return fork;
  }

  /** Notes that code out of view can get at a value, and at all that is inside it. */
  markEscaped(value: Value | undefined): void {
    if (!value || value.kind === "literal" || (value.kind === "object" && this.stateOf(value).hasEscaped)) return;
    const waiting: (Value | undefined)[] = [value];
    while (waiting.length > 0) {
      const next = waiting.pop();
      if (!next || next.kind === "literal") continue;
      if (next.kind !== "object") waiting.push(...heldBy(next));
      else if (!this.stateOf(next).hasEscaped) {
        this.update(next, { hasEscaped: true });
        waiting.push(...heldIn(this.stateOf(next)));
      }
    }
  }

  /** The shared things of which this path knows something that can change. */
  changeable(): AbstractObject[] {
    const found: AbstractObject[] = [];
    const { keys, values } = this.heap;
    for (let at = 0; at < keys.length; at++) {
      const object = keys[at] as AbstractObject;
      const { hasEscaped, fields, items, isWhole } = values[at] as ObjectState;
      const isList = items !== undefined && !items.isOpen && mayChange(object, items);
      if (hasEscaped && object.form !== "promise" && (fields.size > 0 || isWhole || isList)) found.push(object);
    }
    return found;
  }

  /** A shared list, map or set was changed in place. It may be any other of its kind, but no object with named fields. */
  forgetElements(): void {
    const hasElements = (object: AbstractObject): boolean =>
      object.form === "list" ||
      (object.form === "instance" && this.stateOf(object).items !== undefined) ||
      this.stateOf(object).fields.keys.some((name) => /^(?:\[|\d|length$|size$)/.test(name));
    this.havoc(this.changeable().filter(hasElements));
  }

  /** Code out of view has run, or an alias was written to. */
  havoc(objects = this.changeable()): void {
    for (const object of objects) this.update(object, forgotten(object, this.stateOf(object)));
  }
}

/** Whether other code may change the elements. A composed function keeps the steps in its rest parameter to itself. */
function mayChange({ form, node }: AbstractObject, { known }: Elements): boolean {
  if (form !== "list") return form === "instance";
  if (node) return !isFixedList(node);
  return known.length === 0 || known.some(({ value }) => value.kind !== "closure" && value.kind !== "operation");
}

export function forgotten(object: AbstractObject, { fields, stale, items }: ObjectState): Partial<ObjectState> {
  return {
    fields: NO_FIELDS,
    stale: fields.size === 0 ? stale : withFields(stale, fields),
    isWhole: false,
    // What a guard has shown of all elements holds on, as it does for the compiler.
    items: items && mayChange(object, items) ? widenElements(items) : items,
  };
}

/** Each round of a loop has another unknown key, and keeping them all would keep it from settling. */
function withFields(stale: ObjectState["stale"], fields: ObjectState["fields"]): ObjectState["stale"] {
  const all = new Table(stale.keys.slice(), stale.values.slice());
  fields.keys.forEach((name, at) => all.set(generalName(name), fields.values[at] as Value));
  return all;
}

/** A list of unknown length and order. Its functions are left out, since their order is all that matters about them. */
export function widenElements({ known, more }: Elements): Elements {
  const all = new Set([...known.map(({ value }) => value), ...more]);
  return {
    known: [],
    more: [...all].filter((value) => value.kind === "object" && value.initial.contents),
    isOpen: true,
  };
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

export function throws(path: Path, value: Value): Outcome {
  return { path, value, isThrown: true };
}

export interface State {
  readonly path: Path;
  readonly registers: (Value | undefined)[];
}
