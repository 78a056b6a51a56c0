import { type Heap, type State, stateIn } from "./path.js";
import type { Value } from "./values.js";

/** A state as text, for tests and debugging: `r0 = container(number, string?, …)`, one register on each line. */
export function printState({ path, registers }: State): string {
  return registers.flatMap((value, at) => (value ? `r${String(at)} = ${printValue(path.heap, value)}` : [])).join("\n");
}

export function printValue(heap: Heap, value: Value, enclosing: readonly Value[] = []): string {
  if (value.kind === "literal") {
    const text = typeof value.value === "string" ? JSON.stringify(value.value) : String(value.value);
    return value.isLowerBound ? `>=${text}` : text;
  }
  if (value.kind !== "object") return value.kind === "closure" ? "closure" : value.called.name;
  if (enclosing.includes(value)) return "(cycle)";
  const print = (held: Value): string => printValue(heap, held, [...enclosing, value]);
  const { contents, elements, fields, hasEscaped } = stateIn(heap, value);
  const members = [
    ...(contents?.parts.map(({ key, presence }) => (presence === "maybe" ? `${key.name}?` : key.name)) ?? []),
    ...(elements?.known.map((one) => print(one.value)) ?? []),
    ...(elements?.more.map((one) => `${print(one)}*`) ?? []),
    ...fields.entries().map(([name, held]) => `${name}: ${print(held)}`),
    ...(elements?.isOpen || (contents && contents.rest !== "none") ? ["…"] : []),
  ];
  return `${hasEscaped && value.form !== "unknown" ? "escaped " : ""}${value.form}(${members.join(", ")})`;
}
