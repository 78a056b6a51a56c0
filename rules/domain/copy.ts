import type { Budget } from "./budget.js";
import { withParts } from "./contents.js";
import { mapValuesInFunction } from "./functions.js";
import { type Heap, stateIn } from "./path.js";
import { Table } from "./table.js";
import type { AbstractObject, ObjectState, Part, Value } from "./values.js";

/** Makes deep copies of values, which then need no heap: the `initial` state of a copy is its original's in `heap`. */
export class Copier {
  constructor(
    private readonly budget: Budget,
    private readonly heap: Heap,
    /** Objects older than this stay themselves, unless `copies` has a replacement. */
    private readonly since: number,
    readonly copies = new Map<AbstractObject, AbstractObject>(),
    /** Where the copy of a part counts as added. */
    private readonly originOf = (part: Part): Part["from"] => part.from,
  ) {}

  readonly value = (value: Value): Value => {
    if (value.kind === "literal") return value;
    this.budget.spend(1);
    if (value.kind !== "object") return mapValuesInFunction(value, this.value);
    let copy = this.copies.get(value);
    if (copy || value.serial < this.since) return copy ?? value;
    this.copies.set(value, (copy = value.copy(value.initial)));
    copy.initial = this.state(stateIn(this.heap, value));
    const { provenance } = value;
    if (provenance?.kind === "alias") copy.provenance = { kind: "alias", of: this.value(provenance.of) };
    return copy;
  };

  state(state: ObjectState): ObjectState {
    const { contents, elements, fields, staleFields } = state;
    const copyFields = (table: ObjectState["fields"]): ObjectState["fields"] =>
      table.size > 0 ? new Table(table.keys, table.values.map(this.value)) : table;
    const copyPart = (part: Part): Part => ({
      ...part,
      value: part.value && this.value(part.value),
      from: this.originOf(part),
    });
    return {
      ...state,
      contents: contents && withParts(contents, contents.parts.map(copyPart)),
      elements: elements && {
        known: elements.known.map((one) => ({ ...one, value: this.value(one.value) })),
        more: elements.more,
        isOpen: elements.isOpen,
      },
      fields: copyFields(fields),
      staleFields: copyFields(staleFields),
    };
  }
}
