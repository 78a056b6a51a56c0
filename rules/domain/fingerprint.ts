// Equality of states. Two states are equal if their fingerprints are: a text that spells out their values and heap,
// with objects numbered in the order in which they are met. It is no hash, so no two collide. At full precision, it
// leaves out only what is deeper than `VALUE_DEPTH`.

import { VALUE_DEPTH } from "../bounds.js";
import type { Project } from "../types/project.js";
import type { Budget } from "./budget.js";
import { typeOf } from "./contents-by-type.js";
import { codeOf, valuesInFunction } from "./functions.js";
import { idOf, keyIdOf } from "./identity.js";
import { EMPTY_HEAP, type Heap, stateIn } from "./path.js";
import { Table } from "./table.js";
import {
  type AbstractObject,
  ANY_FIELD,
  type Contents,
  type Elements,
  generalName,
  type Literal,
  type ObjectState,
  type Part,
  type Value,
} from "./values.js";

/**
 * How much two states must have in common to count as equal:
 * - `all`: all that a fingerprint can tell.
 * - `values`: all but the outcomes of tests, and which unknown value, instance or list a part has.
 * - `parts`: only what containers hold, and which functions and keys are where.
 */
export type Precision = "all" | "values" | "parts";

/** Each method gives the empty text where there is nothing to tell at this precision. */
export class Fingerprint {
  /** The objects that were met, in order. */
  readonly objects = new Table<AbstractObject, number>();

  /**
   * Objects older than `since` belong to a caller, and go by their identity. With a `project`, an unknown object goes
   * by its type and not by its node, so that the arguments of calls in different places can be equal.
   */
  constructor(
    private readonly budget: Budget,
    private readonly heap: Heap,
    private readonly precision: Precision,
    private readonly since: number,
    private readonly project?: Project,
  ) {}

  of(value: Value | undefined, depth = 0): string {
    if (!value || depth > VALUE_DEPTH) return "";
    this.budget.spend(1);
    if (value.kind === "object") return this.#object(value, depth);
    if (value.kind === "literal") return this.#literal(value);
    const held = valuesInFunction(value).map((one) => this.of(one, depth + 1));
    return `fn${String(idOf(codeOf(value)))}@${String(idOf(value.passedAt))}(${held.join()})`;
  }

  /** The states of the objects older than `serial` that no value has led to. */
  ofTheRest(serial: number): string {
    let text = "";
    const older = this.heap.keys.filter((object) => object.serial < serial);
    for (const object of older.sort((one, other) => one.serial - other.serial)) {
      const state = this.objects.has(object) ? "" : this.#state(stateIn(this.heap, object), 1);
      if (state) text += `#${String(object.serial)}{${state}}`;
    }
    return text;
  }

  #literal({ value, isLowerBound, isModuleConstant }: Literal): string {
    if (this.precision === "parts" && typeof value !== "symbol") return "";
    const text = typeof value === "string" ? JSON.stringify(value) : typeof value + String(value);
    return `${text}${isLowerBound ? "+" : ""}${isModuleConstant ? "!" : ""}`;
  }

  #object(object: AbstractObject, depth: number): string {
    const isCoarse = this.precision === "parts";
    const index = this.objects.get(object);
    if (index !== undefined) return isCoarse ? "" : `^${String(index)}`;
    this.objects.set(object, this.objects.size);
    const state = stateIn(this.heap, object);
    const text = this.#state(state, depth + 1);
    const key = object.key && (object.form === "declared" || !isCoarse) ? `key${keyIdOf(object.key.key)}` : "";
    if (isCoarse) return key || text ? `${key}{${text}}` : "";
    const isBlank =
      object.form === "unknown" && !(object.node ?? object.type ?? object.provenance ?? object.possibleParts);
    if (isBlank && !text) return "?";
    if (object.serial < this.since) return `#${String(object.serial)}{${text}}`;
    return state.contents ? `{${text}}` : `${this.#origin(object)}${key}{${text}}`;
  }

  #origin(object: AbstractObject): string {
    const { project } = this;
    const { form, provenance, possibleParts = [] } = object;
    const origin = project && form === "unknown" ? typeOf(project, object) : (object.node ?? object.type);
    const callee = project && provenance?.kind === "call" ? provenance.unit : undefined;
    const allocation = project && object.allocation;
    return [form, idOf(origin), idOf(callee), idOf(allocation), ...possibleParts.map(({ key }) => keyIdOf(key))].join(
      ":",
    );
  }

  #state(state: ObjectState, depth: number): string {
    const { contents, elements, fields, staleFields, tests, hasEscaped, hasAllFields, isMutated } = state;
    let text = contents ? this.#contents(contents, depth) : "";
    if (elements) text += this.#elements(elements, depth);
    if (fields.size > 0) text += this.#fields(fields, "=", depth);
    if (staleFields.size > 0) text += this.#fields(staleFields, "~", depth);
    if (this.precision !== "all") return text;
    if (tests.size > 0) text += JSON.stringify(tests.entries().sort());
    return `${text}${hasEscaped ? "" : "P"}${hasAllFields ? "A" : ""}${isMutated ? "M" : ""}`;
  }

  #elements({ known, more, isOpen }: Elements, depth: number): string {
    const indexed = known.map(({ value }) => this.of(value, depth));
    // `more` is left out, since each combination of its kinds would be a state of its own. A join keeps them all.
    if (this.precision === "parts") return indexed.some(Boolean) ? `[${indexed.join()}${isOpen ? "…" : ""}]` : "";
    const kinds = more.map((value) => this.of(value, depth)).sort();
    return `[${indexed.join()}|${kinds.join()}${isOpen ? "…" : ""}]`;
  }

  #fields(fields: ObjectState["fields"], separator: string, depth: number): string {
    const isExact = this.precision === "all";
    let text = "";
    for (const name of fields.keys.toSorted()) {
      if (name === ANY_FIELD && !isExact) continue;
      const value = fields.get(name);
      // That a field was read says nothing about it.
      const wasOnlyRead =
        !isExact &&
        value?.kind === "object" &&
        value.provenance?.kind === "member" &&
        value.provenance.selector === name;
      const held = wasOnlyRead ? this.#readField(value, depth + 1) : this.of(value, depth);
      if (held) text += `${JSON.stringify(isExact ? name : generalName(name))}${separator}(${held})`;
    }
    return text;
  }

  #readField(value: AbstractObject, depth: number): string {
    this.budget.spend(1);
    return depth > VALUE_DEPTH ? "" : this.#state(stateIn(this.heap, value), depth);
  }

  #contents({ parts, rest, lacks, disputed }: Contents, depth: number): string {
    const isCoarse = this.precision === "parts";
    this.budget.spend(parts.length >> 3);
    const listed = isCoarse ? parts.filter(({ presence }) => presence === "definite") : parts;
    if (isCoarse && listed.length === 0) return "";
    const lacking = isCoarse ? [] : lacks.map(({ key }) => keyIdOf(key));
    return `<${listed
      .map((part) => this.#part(part, depth))
      .sort()
      .join()}|${rest}|${lacking.sort().join()}${disputed && !isCoarse ? `!${disputed.map(keyIdOf).join()}` : ""}>`;
  }

  #part({ key, type, storage, presence, value, actual }: Part, depth: number): string {
    const isNested = value && (value.kind !== "object" || value.form === "container" || value.form === "record");
    const text =
      isNested || (value && this.precision === "all") ? `${keyIdOf(key)}=${this.of(value, depth)}` : keyIdOf(key);
    if (this.precision === "parts") return text;
    // That a value is of its key's own class is not worth a state of its own.
    const ownClass = value?.kind === "object" && value.key?.key !== key ? value.key : undefined;
    const typeId = key.kind === "class" && key.global ? 0 : idOf(type);
    return `${text}:${ownClass ? keyIdOf(ownClass.key) : ""}:${String(typeId)}:${String(idOf(actual))}:${storage}:${presence}`;
  }
}

/** One value of each kind among these, which are summaries. */
export function distinctSummaries(budget: Budget, summaries: readonly Value[]): Value[] {
  const byFingerprint = summaries.map(
    (value) => [new Fingerprint(budget, EMPTY_HEAP, "values", -Infinity).of(value), value] as const,
  );
  return [...new Map(byFingerprint).values()];
}
