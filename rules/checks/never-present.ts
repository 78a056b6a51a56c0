// A lenient call that can never find its part: `readIfPresent(product(1), User)`.

import type TS from "typescript";
import { provablyLacks } from "../domain/contents.js";
import type { Contents } from "../domain/values.js";
import type { OperationCall } from "../models/activation.js";
import type { LibraryFunction } from "../types/calls/declared-operations.js";
import { writtenCall } from "../types/calls/library-calls.js";
import type { TypedKey } from "../types/keys/comparison.js";
import type { Check, Fault } from "./check.js";
import type { Flow, OperationRuns } from "./flow.js";
import { isUnderAssertion } from "./intent.js";

declare module "./check.js" {
  interface Faults {
    neverPresent: { readonly wanted: TypedKey; readonly contents: Contents };
  }
}

export const neverPresent: Check = {
  ranks: { neverPresent: "absent" },
  needs: isLenientLookup,
  find: (flow) =>
    flow.eachOperation((node, all) => (isLenientLookup(all[0].called) ? faultOf(flow, node, all) : undefined)),
};

function isLenientLookup({ operation: { kind, lenient }, library }: LibraryFunction): boolean {
  return lenient === true && library.typeMembers !== undefined && (kind === "read" || kind === "update");
}

function faultOf(flow: Flow, node: TS.CallExpression, all: OperationRuns): Fault | undefined {
  const { project } = flow;
  const runs = all.filter(({ contents }) => contents);
  const findsNothing = ({ contents, keys: [wanted] }: OperationCall): boolean =>
    contents?.parts.every(({ presence }) => presence === "definite") === true &&
    wanted !== undefined &&
    provablyLacks(project, contents, wanted.key);
  const { contents, keys, operands } = runs[0] ?? {};
  const [wanted, key] = [keys?.[0], operands?.keys[0]?.node];
  const isInPlace = !all[0].operands.isStep || flow.isAppliedInPlace(node);
  if (!contents || !wanted || !key || !isInPlace || !runs.every(findsNothing)) return undefined;
  if (flow.mayMissPaths(node) || isUnderAssertion(project, node)) return undefined;
  return { kind: "neverPresent", node: key, site: node, call: writtenCall(all[0].called, node), wanted, contents };
}
