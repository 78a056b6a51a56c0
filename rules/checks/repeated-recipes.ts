// A recipe that one merge lists twice, and that is known to be built once: `mergeAll(DbLive, DbLive)`.

import type TS from "typescript";
import type { Argument } from "../domain/values.js";
import type { OperationCall } from "../models/activation.js";
import { contains } from "../syntax/tree.js";
import { type WrittenCall, writtenCall } from "../types/calls/library-calls.js";
import type { Check, Fault } from "./check.js";
import { type Flow, type OperationRuns, withSubject } from "./flow.js";

declare module "./check.js" {
  interface Faults {
    repeatedRecipe: { readonly call: WrittenCall; readonly first: TS.Node | undefined };
  }
}

export const repeatedRecipes: Check = {
  ranks: { repeatedRecipe: "duplicate" },
  needs: ({ operation }) => operation.kind === "mergeRecipes",
  find: (flow) =>
    flow.eachOperation((node, all) => (repeatedRecipes.needs(all[0].called) ? repeatsIn(flow, node, all) : undefined)),
};

function repeatsIn(flow: Flow, node: TS.CallExpression, all: OperationRuns): Fault[] {
  const applied = withSubject(all);
  const runs = (applied.length > 0 ? applied : all).map((one, at) =>
    listedIn(one, flow.sitesAt(node)[at]?.call.args ?? []),
  );
  const [listed = []] = runs;
  return listed.flatMap(({ value, node: repeat }, at): Fault[] => {
    const earlier = listed.slice(0, at).findLastIndex((other) => other.value === value);
    const isRepeat = (one: readonly Argument[]): boolean => {
      const recipe = one[at]?.value;
      return recipe?.kind === "object" && recipe.isBuiltOnce && recipe === one[earlier]?.value;
    };
    if (!repeat || !contains(node, repeat) || !runs.every(isRepeat)) return [];
    return [
      {
        kind: "repeatedRecipe",
        node: repeat,
        site: node,
        call: writtenCall(all[0].called, node),
        first: listed[earlier]?.node,
      },
    ];
  });
}

function listedIn({ called, operands: { subject, items } }: OperationCall, written: readonly Argument[]): Argument[] {
  const elementsOf = ({ value }: Argument): readonly Argument[] | undefined =>
    value.kind === "object" ? value.initial.elements?.known : undefined;
  // Where only an array is merged, it is found by its form: trailing options make a stage look like a data-first call.
  if (called.operation.roles.includes("other")) return written.flatMap((one) => elementsOf(one) ?? []);
  return [...(subject ? [subject] : []), ...items].flatMap((one) => elementsOf(one) ?? one);
}
