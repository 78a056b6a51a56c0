// A container that is put in force for a callback that does nothing: `context.with(next, () => {})`.

import type { OperationCall } from "../../models/activation.js";
import { isFn } from "../../syntax/functions.js";
import { isReplaceableMember } from "../../types/calls/callees.js";
import { type WrittenCall, writtenCall } from "../../types/calls/library-calls.js";
import * as ts from "../../typescript.js";
import type { Check, Fault } from "../check.js";
import type { Flow } from "../flow.js";
import { isDroppedOnPurpose } from "../intent.js";

declare module "../check.js" {
  interface Faults {
    idleRun: { readonly call: WrittenCall };
  }
}

export const idleRuns: Check = {
  ranks: { idleRun: "discarded" },
  needs: ({ operation }) => operation.kind === "run",
  find: (flow) =>
    flow.eachOperation<Fault>((node, all) => {
      const [{ called, operands }] = all;
      if (!idleRuns.needs(called) || !operands.callback?.node || !all.every((one) => hasEmptyCallback(flow, one)))
        return undefined;
      if (isDroppedOnPurpose(flow.project, node)) return undefined;
      return { kind: "idleRun", node: operands.callback.node, site: node, call: writtenCall(called, node) };
    }),
};

function hasEmptyCallback({ project }: Flow, { operands: { callback } }: OperationCall): boolean {
  const unit = callback?.value.kind === "closure" ? callback.value.unit : undefined;
  if (!unit || isReplaceableMember(project, unit)) return false;
  return isFn(unit) && ts.isBlock(unit.body) && unit.body.statements.length === 0;
}
