import type TS from "typescript";
import { writtenCall } from "../types/library-calls.js";
import { type OperationCall, applied } from "../flow/frame.js";
import type { Argument } from "../flow/values.js";
import { contains } from "../syntax/tree.js";
import type { Fault } from "./fault.js";
import type { Flow } from "./flow.js";

/** A recipe that one merge lists twice, and that is known to be built once. */
export function repeatedRecipes(flow: Flow, node: TS.CallExpression, all: readonly OperationCall[]): Fault[] {
  const used = applied(all);
  const runs = (used.length > 0 ? used : all).map((one, at) => listedIn(one, flow.sitesAt(node)[at]?.args ?? []));
  const [listed = []] = runs;
  return listed.flatMap(({ value, node: mention }, at): Fault[] => {
    const earlier = listed.slice(0, at).findLastIndex((other) => other.value === value);
    const isRepeat = (one: readonly Argument[]): boolean => {
      const recipe = one[at]?.value;
      return recipe?.kind === "object" && recipe.isBuiltOnce && recipe === one[earlier]?.value;
    };
    if (!mention || !contains(node, mention) || !runs.every(isRepeat)) return [];
    const first = listed[earlier]?.node;
    return [
      {
        kind: "repeatedRecipe",
        node: mention,
        site: node,
        call: writtenCall((all[0] as OperationCall).called, node),
        first,
      },
    ];
  });
}

function listedIn({ called, operands: { subject, items } }: OperationCall, written: readonly Argument[]): Argument[] {
  const elementsOf = ({ value }: Argument): readonly Argument[] | undefined =>
    value.kind === "object" ? value.initial.items?.known : undefined;
  // Where only an array is merged, it is found by its form: trailing options make a stage look like a data-first call.
  if (called.operation.roles.includes("other")) return written.flatMap((one) => elementsOf(one) ?? []);
  return [...(subject ? [subject] : []), ...items].flatMap((one) => elementsOf(one) ?? one);
}
