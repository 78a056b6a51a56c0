import type { Project } from "../types/project.js";
import { typeOf } from "./by-type.js";
import { idOf, keySignature, mix, mixText } from "./hashes.js";
import { type Heap, stateIn } from "./path.js";
import { Table } from "./table.js";
import {
  type Contents,
  generalName,
  heldBy,
  type Elements,
  type ObjectState,
  type Literal,
  type AbstractObject,
  type Value,
} from "./values.js";

/**
 * How much two states must have in common to be run as one.
 * - `all`: everything.
 * - `values`: all but how the tests of unknown values came out. Conditions count as independent anyway.
 * - `parts`: only what containers hold, and which functions and keys are where.
 */
export type Detail = "all" | "values" | "parts";

/** Whatever lies deeper is merged away if it differs. */
const DEEPEST = 12;

const BLANK = 11;

/** A hash that is equal for two sets of values that differ only in which things stand where. */
export class Signature {
  /** The things that were met, in order. */
  readonly objects = new Table<AbstractObject, number>();

  /**
   * Things older than `since` go by their identity. With a project, an unknown thing goes by its type and not by where
   * it comes from, so that calls from different places are alike. Another `seed` gives an unrelated hash.
   */
  constructor(
    private readonly heap: Heap,
    private readonly detail: Detail,
    private readonly since: number,
    private readonly project?: Project,
    private readonly seed = 0,
  ) {}

  of(value: Value | undefined, depth = 0): number {
    if (!value) return 0;
    if (value.kind === "object") return this.#thing(value, depth);
    if (value.kind === "literal") return this.#literal(value);
    const code = value.kind === "closure" ? value.body : (value.step?.node ?? value.called);
    let hash = mix(mix(this.seed + 1, idOf(code)), idOf(value.mention));
    for (const held of heldBy(value)) hash = mix(hash, this.of(held, depth + 1));
    return hash;
  }

  /** What is known of the things older than `serial` that no value led to. */
  others(serial: number): number {
    let hash = 0;
    for (const object of this.#inOrder(this.heap.keys, (one, other) => one.serial - other.serial)) {
      const isOther = object.serial < serial && !this.objects.has(object);
      const known = isOther ? this.#knowledge(stateIn(this.heap, object), 1) : 0;
      if (known) hash += mix(object.serial, known);
    }
    return hash | 0;
  }

  /** Two calls that are alike must meet their things in the same order. For two states, that is not worth a sort. */
  #inOrder<Member>(members: readonly Member[], compare?: (one: Member, other: Member) => number): readonly Member[] {
    return this.project ? members.toSorted(compare) : members;
  }

  #literal({ value, isLeast }: Literal): number {
    if (this.detail === "parts" && typeof value !== "symbol") return 0;
    return mixText(mixText(this.seed + 2 + Number(isLeast), typeof value), String(value));
  }

  #thing(object: AbstractObject, depth: number): number {
    const isCoarse = this.detail === "parts";
    const seen = this.objects.get(object);
    if (seen !== undefined) return isCoarse ? 0 : mix(4, seen);
    this.objects.set(object, this.objects.size);
    const objectState = stateIn(this.heap, object);
    const known = this.#knowledge(objectState, depth + 1);
    const key = object.key && (object.form === "declared" || !isCoarse) ? keySignature(object.key.key) : 0;
    if (isCoarse) return key ? mix(key, known) : known;
    // Nothing at all is known of a model's counter, so one is as good as the next.
    if (
      !known &&
      object.form === "unknown" &&
      !(object.node ?? object.type ?? object.provenance ?? object.possibleParts)
    )
      return BLANK;
    if (object.serial < this.since) return mix(mix(this.seed + 5, object.serial), known);
    if (objectState.contents) return known;
    const origin =
      this.project && object.form === "unknown" ? typeOf(this.project, object) : (object.node ?? object.type);
    const maker = this.project && object.provenance?.kind === "call" ? object.provenance.body : undefined;
    let hash = mix(mix(mixText(this.seed, object.form), idOf(origin)), idOf(maker));
    if (object.possibleParts) for (const part of object.possibleParts) hash = mix(hash, keySignature(part.key));
    return mix(mix(hash, key), known);
  }

  #knowledge(objectState: ObjectState, depth: number): number {
    if (depth > DEEPEST) return 0;
    const { contents, items, fields, stale, tests, hasEscaped, isWhole, isChanged } = objectState;
    let hash = contents ? this.#contents(contents, depth) : 0;
    if (items) hash += this.#items(items, depth);
    if (fields.size > 0) hash += this.#fields(fields, 6, depth);
    if (stale.size > 0) hash += this.#fields(stale, 7, depth);
    if (this.detail !== "all") return hash | 0;
    if (tests.size > 0) for (const [test, holds] of tests.entries()) hash += mixText(8 + Number(holds), test);
    const marks = Number(!hasEscaped) + 2 * Number(isWhole) + 4 * Number(isChanged);
    return marks > 0 ? mix(hash | 0, marks) : hash | 0;
  }

  #items({ known, more, isOpen }: Elements, depth: number): number {
    let hash = 0;
    for (let at = 0; at < known.length; at++) {
      const held = this.of(known[at]?.value, depth);
      if (held) hash += mix(held, at);
    }
    // Any subset of them may have come about, which would be too many to keep apart. A merge keeps them all.
    if (this.detail !== "parts") for (const value of more) hash += this.of(value, depth);
    return hash === 0 && this.detail === "parts" ? 0 : mix(hash | 0, 2 * known.length + Number(isOpen));
  }

  #fields(fields: ObjectState["fields"], mark: number, depth: number): number {
    let hash = 0;
    for (const name of this.#inOrder(fields.keys)) {
      if (name === "[]" && this.detail !== "all") continue;
      const value = fields.get(name);
      // A field that was only read says nothing.
      const isRead =
        this.detail !== "all" &&
        value?.kind === "object" &&
        value.provenance?.kind === "member" &&
        value.provenance.step === name;
      const held = isRead ? this.#knowledge(stateIn(this.heap, value), depth + 1) : this.of(value, depth);
      if (held) hash += mixText(mix(mark, held), this.detail === "all" ? name : generalName(name));
    }
    return hash;
  }

  #contents({ parts, rest, lacks }: Contents, depth: number): number {
    const isCoarse = this.detail === "parts";
    let hash = 0;
    for (const { key, type, storage, presence, value, actual } of parts) {
      if (isCoarse && presence !== "definite") continue;
      let one = mix(this.seed, keySignature(key));
      if (value && (value.kind !== "object" || value.form === "container" || value.form === "record"))
        one = mix(one, this.of(value, depth));
      // That a value is of its key's own class is not worth a state of its own.
      else if (value?.key && !isCoarse && (this.detail === "all" || value.key.key !== key))
        one = mix(one, keySignature(value.key.key));
      if (!isCoarse) {
        one = mix(one, key.kind === "class" && key.global ? 0 : idOf(type));
        one = mix(one, (idOf(actual) << 16) + (storage.charCodeAt(0) << 8) + presence.charCodeAt(0));
      }
      hash += one;
    }
    if (!isCoarse) for (const { key } of lacks) hash += mix(this.seed + 10, keySignature(key));
    return isCoarse && hash === 0 ? 0 : mix(hash | 0, rest.length);
  }
}
