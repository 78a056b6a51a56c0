// An object has escaped once opaque code may hold a reference to it. Whenever opaque code runs, a havoc forgets the
// fields and elements of every escaped object, unless its references show it to be constant.

import { isConstantObject } from "../types/escape.js";
import type { Project } from "../types/project.js";
import { valuesInObject } from "./containment.js";
import { valuesInFunction } from "./functions.js";
import { type Heap, partsIn, type Path, stateIn } from "./path.js";
import { type AbstractObject, ANY_FIELD, generalName, NO_FIELDS, type ObjectState, type Value } from "./values.js";
import { widenElements } from "./widening.js";

/** Marks a value, and all that it holds, as reachable by opaque code. */
export function markEscaped(path: Path, value: Value | undefined): void {
  if (!value || value.kind === "literal" || (value.kind === "object" && path.stateOf(value).hasEscaped)) return;
  const waiting: (Value | undefined)[] = [value];
  while (waiting.length > 0) {
    const next = waiting.pop();
    if (!next || next.kind === "literal") continue;
    if (next.kind !== "object") waiting.push(...valuesInFunction(next));
    else if (!path.stateOf(next).hasEscaped) {
      path.update(next, { hasEscaped: true });
      waiting.push(...valuesInObject(path.stateOf(next)));
    }
  }
}

/**
 * Whether other code may change an object's elements. Those of an unknown list were shown by a guard, or by its type.
 */
function hasMutableElements({ form }: AbstractObject, { elements }: ObjectState): boolean {
  const isKnown = elements !== undefined && (!elements.isOpen || elements.known.length > 0);
  return isKnown && (form === "list" || form === "instance");
}

/** Whether a havoc would take something from this state of an object. */
export function isMutable(project: Project, object: AbstractObject, state: ObjectState): boolean {
  const hasFacts = state.fields.size > 0 || state.hasAllFields || hasMutableElements(object, state);
  return hasFacts && object.form !== "promise" && !(object.allocation && isConstantObject(project, object.allocation));
}

/** The escaped objects of which a path knows something that can change. */
export function mutableObjects(project: Project, { heap }: Path): AbstractObject[] {
  return heap.keys.filter((object, at) => {
    const state = heap.values[at] as ObjectState;
    return state.hasEscaped && isMutable(project, object, state);
  });
}

/**
 * The stale fields of an object once it has forgotten these. Only a container or a literal is still of use there, and
 * any other value would keep its objects in the heap. A cell keeps any, since its variable may not have changed at all.
 */
function staleAfter(heap: Heap, object: AbstractObject, forgotten: readonly [string, Value][]): ObjectState["fields"] {
  let { staleFields } = stateIn(heap, object);
  for (const [name, value] of forgotten) {
    const isOfUse = object.form === "cell" || value.kind === "literal" || partsIn(heap, value)?.length;
    // Each round of a loop has another unknown key, and keeping them all would keep the loop from reaching a fixed
    // point.
    const general = generalName(name);
    if (isOfUse) staleFields = staleFields.with(general, value);
    else if (staleFields.has(general)) staleFields = staleFields.without(general);
  }
  return staleFields;
}

/** The state of an object after code that may have changed it. */
export function havocState(heap: Heap, object: AbstractObject): ObjectState {
  const state = stateIn(heap, object);
  const { fields, elements } = state;
  return {
    ...state,
    fields: NO_FIELDS,
    staleFields: staleAfter(heap, object, fields.entries()),
    hasAllFields: false,
    elements: elements && hasMutableElements(object, state) ? widenElements(heap, elements) : elements,
  };
}

/**
 * Forgets what a write to a field of this name may have changed: that field of an alias, and any under an unknown key.
 */
export function havocField(path: Path, object: AbstractObject, name: string, isTarget: boolean): void {
  const { fields, hasAllFields } = path.stateOf(object);
  const forgotten = fields.entries().filter(([own]) => (own === name ? !isTarget : generalName(own) === ANY_FIELD));
  if (forgotten.length === 0 && (isTarget || !hasAllFields)) return;
  path.update(object, {
    fields: forgotten.reduce((kept, [own]) => kept.without(own), fields),
    staleFields: staleAfter(path.heap, object, forgotten),
    hasAllFields: hasAllFields && isTarget,
  });
}

export function havoc(project: Project, path: Path, objects = mutableObjects(project, path)): void {
  for (const object of objects) path.update(object, havocState(path.heap, object));
}

/** An escaped list, map or set was changed in place. Any other collection may be an alias of it, but no record. */
export function havocCollections(project: Project, path: Path): void {
  const isCollection = (object: AbstractObject): boolean => {
    const state = path.stateOf(object);
    return hasMutableElements(object, state) || state.fields.keys.some((name) => /^(?:\[|\d|length$|size$)/.test(name));
  };
  havoc(project, path, mutableObjects(project, path).filter(isCollection));
}
