import { type Facts, knowledgeIn } from "./path.js";
import { type Knowledge, type Part, type Thing, type Value, withHeld } from "./values.js";

/** Copies values with all that is inside them. Each copy starts out knowing what `facts` knew of its original. */
export class Copier {
  constructor(
    private readonly facts: Facts,
    /** Whether a thing is copied. Any other stays itself, unless `copies` has one for it. */
    private readonly isCopied: (thing: Thing) => boolean,
    readonly copies = new Map<Thing, Thing>(),
    private readonly placeOf = (part: Part): Part["from"] => part.from,
  ) {}

  readonly value = (value: Value): Value => {
    if (value.kind === "literal") return value;
    if (value.kind !== "thing") return withHeld(value, this.value);
    let copy = this.copies.get(value);
    if (copy || !this.isCopied(value)) return copy ?? value;
    this.copies.set(value, (copy = value.copy(value.initial)));
    copy.initial = this.knowledge(knowledgeIn(this.facts, value));
    const { making } = value;
    if (making?.kind === "alias") copy.making = { kind: "alias", of: this.value(making.of) };
    return copy;
  };

  knowledge(known: Knowledge): Knowledge {
    const { contents, items, fields, stale } = known;
    const each = (map: Knowledge["fields"]): Knowledge["fields"] =>
      map.size > 0 ? new Map([...map].map(([name, value]) => [name, this.value(value)])) : map;
    return {
      ...known,
      fields: each(fields),
      stale: each(stale),
      contents: contents && {
        ...contents,
        parts: contents.parts.map((part) => ({
          ...part,
          value: part.value && this.value(part.value),
          from: this.placeOf(part),
        })),
      },
      items: items && {
        known: items.known.map((one) => ({ ...one, value: this.value(one.value) })),
        more: items.more.map(this.value),
        isOpen: items.isOpen,
      },
    };
  }
}
