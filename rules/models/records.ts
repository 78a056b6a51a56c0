// Object literals, spreads and rest patterns.

import { involvesContainers } from "../domain/containment.js";
import { markEscaped } from "../domain/escape.js";
import type { Path } from "../domain/path.js";
import { Table } from "../domain/table.js";
import { AbstractObject, ANY_FIELD, FRESH, generalName, UNDEFINED, type Value } from "../domain/values.js";
import { type Member, SPREAD } from "../ir/instructions.js";
import type { Activation } from "./activation.js";
import { isNullishOn } from "./conditions.js";

/** The fields that a spread of a value is known to copy, and whether those are all. */
export function fieldsOf(frame: Activation, path: Path, source: Value): { fields: [string, Value][]; isAll: boolean } {
  frame.effects.readField(undefined);
  if (source.kind !== "object")
    return { fields: [], isAll: source.kind === "literal" && typeof source.value !== "string" };
  const { fields, hasAllFields } = path.stateOf(source);
  // What was read or written under an unknown key is no further field.
  return { fields: fields.entries().filter(([name]) => generalName(name) !== ANY_FIELD), isAll: hasAllFields };
}

export function makeRecord(
  frame: Activation,
  path: Path,
  members: readonly Member[],
  values: readonly Value[],
  omitted: readonly string[] = [],
): AbstractObject {
  let fields = new Table<string, Value>();
  const sources: Value[] = [];
  let hasAllFields = true;
  members.forEach((member, at) => {
    const value = values[at] ?? UNDEFINED;
    if (typeof member === "string") return void fields.set(member, value);
    const spread = member === SPREAD ? fieldsOf(frame, path, value) : { fields: [], isAll: false };
    if (member === SPREAD) sources.push(value);
    else markEscaped(path, value);
    if (!spread.isAll) {
      // A field whose name is not known may replace any before it.
      for (const old of fields.values) markEscaped(path, old);
      fields = new Table();
      hasAllFields = false;
    }
    // A field that was only read may be absent, and then leaves the value of an earlier member in place.
    const isCopied = (held: Value): boolean => spread.isAll || at === 0 || isNullishOn(frame, path, held) === false;
    for (const [name, held] of spread.fields) if (!omitted.includes(name) && isCopied(held)) fields.set(name, held);
  });
  const record = new AbstractObject("record", frame.node, { ...FRESH, fields, hasAllFields });
  record.allocation = frame.node;
  if (sources.length > 0)
    record.provenance = { kind: "spread", sources, omitted, listed: members.filter((member) => member !== SPREAD) };
  return record;
}

/** `...rest` in an object pattern. `taken` has the names before it. */
export function restOfRecord(frame: Activation, path: Path, whole: Value, taken: readonly Value[]): Value {
  const names = taken.map((name) =>
    name.kind === "literal" && typeof name.value === "string" ? name.value : undefined,
  );
  if (names.every((name) => name !== undefined)) return makeRecord(frame, path, [SPREAD], [whole], names);
  markEscaped(path, whole);
  return frame.unknown();
}

/**
 * Whether a loop over a record or a set with such a member is unrolled. A long table of plain data is left to its type.
 */
export function isWorthUnrolling({ project }: Activation, path: Path, member: Value): boolean {
  return (member.kind === "object" && member.key !== undefined) || involvesContainers(project, path, member);
}

/** The fields of a record in the order of `Object.entries`, if they are all known. */
export function entriesOfRecord(
  frame: Activation,
  path: Path,
  record: Value | undefined,
): [string, Value][] | undefined {
  if (record?.kind !== "object" || record.form !== "record" || path.stateOf(record).isMutated) return undefined;
  const { fields, isAll } = fieldsOf(frame, path, record);
  if (!isAll || !fields.some(([, field]) => isWorthUnrolling(frame, path, field))) return undefined;
  // JavaScript puts the names that are integers first.
  return Object.entries(Object.fromEntries(fields));
}
