import { valuesInObject } from "./containment.js";
import { valuesInFunction } from "./functions.js";
import { type Heap, stateIn } from "./path.js";
import { Table } from "./table.js";
import type { Value } from "./values.js";

/**
 * Abstract garbage collection: the heap without the objects that neither `root` nor a module's variable leads to. A
 * closure starts from that, so that its joins and havocs do not go through all the objects of the function around it.
 */
export function reachableHeap(heap: Heap, root: Value): Heap {
  const reachable = new Set<Value | undefined>([root, ...heap.keys.filter(({ isStatic }) => isStatic)]);
  for (const value of reachable) {
    if (!value || value.kind === "literal") continue;
    for (const held of value.kind === "object" ? valuesInObject(stateIn(heap, value)) : valuesInFunction(value))
      reachable.add(held);
  }
  const objects = heap.keys.filter((object) => reachable.has(object));
  return new Table(
    objects,
    objects.map((object) => stateIn(heap, object)),
  );
}
