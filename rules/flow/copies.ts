import { partOf, withParts } from "./contents.js";
import { type Heap, stateIn } from "./path.js";
import { Table } from "./table.js";
import { type ObjectState, type Part, type AbstractObject, type Value, withHeld } from "./values.js";

/** Copies values with all that is inside them. Each copy starts out knowing what `facts` knew of its original. */
export class Copier {
  constructor(
    private readonly heap: Heap,
    /** Whether a thing is copied. Any other stays itself, unless `copies` has one for it. */
    private readonly isCopied: (object: AbstractObject) => boolean,
    readonly copies = new Map<AbstractObject, AbstractObject>(),
    private readonly placeOf = (part: Part): Part["from"] => part.from,
  ) {}

  readonly value = (value: Value): Value => {
    if (value.kind === "literal") return value;
    if (value.kind !== "object") return withHeld(value, this.value);
    let copy = this.copies.get(value);
    if (copy || !this.isCopied(value)) return copy ?? value;
    this.copies.set(value, (copy = value.copy(value.initial)));
    copy.initial = this.objectState(stateIn(this.heap, value));
    const { provenance } = value;
    if (provenance?.kind === "alias") copy.provenance = { kind: "alias", of: this.value(provenance.of) };
    return copy;
  };

  objectState({ contents, items, fields, stale, isWhole, tests, hasEscaped, isChanged }: ObjectState): ObjectState {
    const each = (map: ObjectState["fields"]): ObjectState["fields"] =>
      map.size > 0 ? new Table(map.keys, map.values.map(this.value)) : map;
    const part = (one: Part): Part =>
      partOf(one, one.presence, one.value && this.value(one.value), this.placeOf(one), one.actual);
    return {
      contents: contents && withParts(contents, contents.parts.map(part)),
      items: items && {
        known: items.known.map((one) => ({ ...one, value: this.value(one.value) })),
        more: items.more.map(this.value),
        isOpen: items.isOpen,
      },
      fields: each(fields),
      stale: each(stale),
      isWhole,
      tests,
      hasEscaped,
      isChanged,
    };
  }
}
