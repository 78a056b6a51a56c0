// Widening of lists. Where the number of elements is not known, one summary stands for all the elements of a kind.
// A write to one of those elements could not be recorded in it, so a summary keeps nothing that can change. That also
// bounds its depth, whatever a loop pushes.

import { valuesInObject } from "./containment.js";
import { withParts } from "./contents.js";
import { allElementsOf } from "./elements.js";
import { isFunctionValue, valuesInFunction } from "./functions.js";
import { EMPTY_HEAP, type Heap, stateIn } from "./path.js";
import { Table } from "./table.js";
import { type Elements, ESCAPED, FRESH, unknown, type Value } from "./values.js";

/** The summary of an element, or `undefined` if nothing immutable is known of it. */
export function summarize(heap: Heap, value: Value): Value | undefined {
  if (value.kind !== "object") return value.kind === "literal" ? value : undefined;
  if (value.form === "declared") return value;
  if (value.form === "record" || value.form === "list") return undefined;
  const { contents, tests, hasEscaped, fields } = stateIn(heap, value);
  if (value.form === "promise") {
    const results = fields.values.map((result) => summarize(heap, result) ?? unknown(undefined));
    return value.copy({ ...FRESH, fields: new Table(fields.keys, results) });
  }
  const parts = contents?.parts.map((part) => (isImmutable(part.value) ? part : { ...part, value: undefined }));
  return value.copy({
    ...FRESH,
    contents: contents && parts && withParts(contents, parts),
    tests,
    hasEscaped: hasEscaped || !contents,
  });
}

/** Whether a value has no state that a path could come to know better than its `initial` one does. */
function isImmutable(value: Value | undefined): boolean {
  if (value?.kind !== "object") return !isFunctionValue(value) || valuesInFunction(value).length === 0;
  return value.isStatic || value.initial === ESCAPED;
}

/** The values that must escape when an element is summarized, because writes to them are no longer followed. */
export function lostBySummary(heap: Heap, value: Value): readonly Value[] {
  const state = value.kind === "object" ? stateIn(heap, value) : undefined;
  const isKept = state?.contents !== undefined || (value.kind === "object" && value.form === "promise");
  return state && isKept
    ? valuesInObject(state).flatMap((held) => (isImmutable(held) ? [] : lostBySummary(EMPTY_HEAP, held)))
    : [value];
}

/** A list of unknown length and order, of which only the containers that it had are remembered. */
export function widenElements(heap: Heap, elements: Elements): Elements {
  const containers = [...new Set(allElementsOf(elements))].filter(
    (value) => value.kind === "object" && value.initial.contents,
  );
  return { known: [], more: containers.flatMap((value) => summarize(heap, value) ?? []), isOpen: true };
}
