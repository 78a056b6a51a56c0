import type { PartKey } from "../checker/keys.js";
import type { Project } from "../checker/project.js";
import { typeOf } from "./by-type.js";
import { idOf } from "./ids.js";
import { type Facts, knowledgeIn } from "./path.js";
import { type Contents, heldBy, type Knowledge, type Thing, type Value } from "./values.js";

/**
 * How much two states must have in common to be run as one.
 * - `all`: everything.
 * - `values`: all but how the tests of unknown values came out. Conditions count as independent anyway.
 * - `parts`: only what containers hold, and which functions and keys are where.
 */
export type Detail = "all" | "values" | "parts";

const keyNames = new WeakMap<PartKey, string>();

export function keySignature(key: PartKey): string {
  let name = keyNames.get(key);
  if (name === undefined) {
    const id =
      key.kind === "plain"
        ? key.id
        : key.kind === "class"
          ? (key.symbol ?? key.global)
          : (key.origin ?? key.via ?? key);
    name = `${typeof id === "object" && id ? String(idOf(id)) : JSON.stringify(String(id))}${typeof id}${String(idOf(key.via))}${key.madeAt ?? ""}`;
    keyNames.set(key, name);
  }
  return name;
}

/** Text that is equal for two sets of values that differ only in which things stand where. */
export class Signature {
  /** The things that were met, in order. */
  readonly things = new Map<Thing, number>();

  /**
   * Things older than `since` go by their identity. With a project, an unknown thing goes by its type and not by where
   * it comes from, so that calls from different places are alike.
   */
  constructor(
    private readonly facts: Facts,
    private readonly detail: Detail,
    private readonly since: number,
    private readonly project?: Project,
  ) {}

  of(value: Value | undefined, depth = 0): string {
    if (!value) return "";
    const isCoarse = this.detail === "parts";
    switch (value.kind) {
      case "literal":
        if (typeof value.value === "symbol") return String(value.value);
        return isCoarse ? "" : `${typeof value.value}${JSON.stringify(String(value.value))}${value.isLeast ? "+" : ""}`;
      case "thing":
        return this.#thing(value, depth);
      default: {
        const code = value.kind === "closure" ? value.body : (value.step?.node ?? value.called);
        const held = heldBy(value).map((one) => this.of(one, depth + 1));
        return `f${String(idOf(code))}/${String(idOf(value.mention))}(${held.join()})`;
      }
    }
  }

  /** What is known of the older things that no value led to. */
  others(isWanted: (thing: Thing) => boolean): string {
    let text = "";
    const older = [...this.facts.keys()].filter(isWanted).sort((one, other) => one.serial - other.serial);
    for (const thing of older) {
      if (
        this.things.has(thing) ||
        !this.#knowledge(knowledgeIn(this.facts, thing), 0, new Signature(this.facts, this.detail, this.since))
      )
        continue;
      text += `;${this.of(thing)}`;
    }
    return text;
  }

  #thing(thing: Thing, depth: number): string {
    const isCoarse = this.detail === "parts";
    const seen = this.things.get(thing);
    if (seen !== undefined) return isCoarse ? "" : `@${String(seen)}`;
    this.things.set(thing, this.things.size);
    const known = this.#knowledge(knowledgeIn(this.facts, thing), depth + 1, this);
    const key = thing.key && (thing.form === "declared" || !isCoarse) ? keySignature(thing.key.key) : "";
    if (isCoarse) return key + known;
    if (thing.serial < this.since) return `#${String(thing.serial)}${known}`;
    if (knowledgeIn(this.facts, thing).contents) return `c${known}`;
    const origin = this.project && thing.form === "unknown" ? typeOf(this.project, thing) : (thing.node ?? thing.type);
    const maker = this.project && thing.making?.kind === "call" ? thing.making.body : undefined;
    return `${thing.form}${String(idOf(origin))}/${String(idOf(maker))}${thing.perhaps?.map((part) => keySignature(part.key)).join() ?? ""}${key}${known}`;
  }

  #knowledge(
    { contents, items, fields, stale, tests, isShared, isWhole, isChanged }: Knowledge,
    depth: number,
    inner: Signature,
  ): string {
    // Whatever lies this deep is merged away if it differs.
    if (depth > 12) return "";
    let text = contents ? this.#contents(contents, depth, inner) : "";
    if (items) {
      const elements = [
        items.known.map(({ value }) => inner.of(value, depth)).join(),
        items.more
          .map((value) => inner.of(value, depth))
          .sort()
          .join(),
      ];
      if (this.detail !== "parts" || elements.some((one) => /[^,]/.test(one)))
        text += `[${elements.join("|")}${items.isOpen ? "…" : ""}]`;
    }
    for (const [mark, map] of fields.size + stale.size > 0
      ? ([
          ["=", fields],
          ["~", stale],
        ] as const)
      : []) {
      for (const [name, value] of map.size > 1 ? [...map].sort(([one], [other]) => (one < other ? -1 : 1)) : map) {
        // A field that was only read says nothing.
        const isRead =
          this.detail !== "all" &&
          value.kind === "thing" &&
          value.making?.kind === "member" &&
          value.making.step === name;
        const held = isRead
          ? this.#knowledge(knowledgeIn(this.facts, value), depth + 1, inner)
          : inner.of(value, depth);
        if (held) text += `{${name}${mark}${held}}`;
      }
    }
    if (this.detail !== "all") return text;
    return `${text}${[...tests].sort().join()}${isShared ? "" : "p"}${isWhole ? "w" : ""}${isChanged ? "c" : ""}`;
  }

  #contents({ parts, rest, lacks }: Contents, depth: number, inner: Signature): string {
    const isCoarse = this.detail === "parts";
    const names: string[] = [];
    for (const { key, type, storage, standing, value, actual } of parts) {
      if (isCoarse && standing !== "sure") continue;
      const isTelling = value && (value.kind !== "thing" || value.form === "container" || value.form === "record");
      const held = isTelling
        ? inner.of(value, depth)
        : value?.kind === "thing" && value.key && !isCoarse
          ? keySignature(value.key.key)
          : "";
      const how = isCoarse
        ? ""
        : `${key.kind === "class" && key.global ? "" : String(idOf(type))}${storage}${standing}${String(idOf(actual))}`;
      names.push(`${keySignature(key)}:${how}${held}`);
    }
    if (!isCoarse) for (const { key } of lacks) names.push(`!${keySignature(key)}`);
    return isCoarse && names.length === 0 ? "" : `<${rest}${names.sort().join()}>`;
  }
}
