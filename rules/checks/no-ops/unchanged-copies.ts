// The copies that have the same fields as their original.

import { find, mayBeOfSubclass } from "../../domain/contents.js";
import { type Heap, stateIn } from "../../domain/path.js";
import type { AbstractObject, Value } from "../../domain/values.js";
import type { OperationCall } from "../../models/activation.js";
import { isPure, type Summary } from "../../models/summaries.js";
import { declarationOf } from "../../types/symbols.js";
import * as ts from "../../typescript.js";
import type { Flow } from "../flow.js";

/** Whether a callback gives its argument or a copy with the same fields, and a copy on some path. */
export function copiesUnchanged(flow: Flow, summary: Summary, all: readonly OperationCall[]): boolean {
  const [argument] = summary.parameters;
  const copies = summary.results.filter(({ value }) => value !== argument);
  const isSame = ({ value, heap }: Summary["results"][number]): boolean =>
    value.kind === "object" &&
    argument !== undefined &&
    (isSpreadOf(flow, value, heap, argument) || isRebuilt(flow, value, argument, all));
  // A callback that mutates its argument first copies something new.
  return copies.length > 0 && copies.every(isSame) && isPure(flow.interpreter, summary.effects, summary.self.serial);
}

/**
 * Whether a value was read from this field of the argument. A spread does not copy a method, and a getter gives no
 * field.
 */
function isFieldOf({ project }: Flow, value: Value | undefined, argument: Value, name: string): boolean {
  if (
    value?.kind !== "object" ||
    value.provenance?.kind !== "member" ||
    value.provenance.owner !== argument ||
    value.provenance.selector !== name
  )
    return false;
  const field = value.node && declarationOf(project, value.node);
  return !field || !(ts.isAccessor(field) || ts.isMethodDeclaration(field));
}

/** `{ ...c, debug: c.debug }`. A copy that lists no field is taken to be wanted for being a copy. */
function isSpreadOf(flow: Flow, copy: AbstractObject, heap: Heap, argument: Value): boolean {
  const { provenance } = copy;
  if (provenance?.kind !== "spread" || provenance.listed.length === 0) return false;
  const isWhole = (source: Value): boolean => {
    const inner = source.kind === "object" ? source.provenance : undefined;
    // Every field that a pattern took out must be put back.
    const isRest =
      inner?.kind === "spread" &&
      inner.listed.length === 0 &&
      inner.omitted.every((name) => provenance.listed.includes(name));
    return source === argument || (isRest && inner.sources.every((one) => one === argument));
  };
  const { fields, isMutated } = stateIn(heap, copy);
  return (
    !isMutated &&
    provenance.sources.every(isWhole) &&
    provenance.listed.every((name) => name !== undefined && isFieldOf(flow, fields.get(name), argument, name))
  );
}

/**
 * `new User(user.name, user.age)`, where the constructor only stores each argument in the field that it was read from.
 */
function isRebuilt(flow: Flow, instance: AbstractObject, argument: Value, all: readonly OperationCall[]): boolean {
  const { provenance, key } = instance;
  if (instance.form !== "instance" || provenance?.kind !== "call" || !key) return false;
  const isItsClass = ({ keys: [wanted], contents }: OperationCall): boolean =>
    wanted?.key === key.key &&
    (!contents ||
      find(flow.project, contents, key.key).every(
        (part) => (part.actual ?? part.key).name === key.key.name && !mayBeOfSubclass(flow.project, part),
      ));
  const built =
    all.every(isItsClass) &&
    provenance.args.some(({ value }) => value.kind === "object" && value.provenance?.kind === "member")
      ? flow.interpreter.summaryOf(provenance.unit)
      : undefined;
  const names = key.valueType
    .getProperties()
    .filter(
      ({ flags, valueDeclaration: field }) =>
        flags & ts.SymbolFlags.Property || (field && ts.isPropertyDeclaration(field)),
    )
    .map(({ name }) => name.replace(/^__#\d+@/, ""));
  return (
    built !== undefined &&
    built.results.length > 0 &&
    built.results.every(({ heap }) => {
      const { fields } = stateIn(heap, built.self);
      return (
        names.length > 0 &&
        names.every((name) =>
          isFieldOf(flow, provenance.args[built.parameters.indexOf(fields.get(name) as Value)]?.value, argument, name),
        )
      );
    })
  );
}
