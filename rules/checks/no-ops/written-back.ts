// A write of the value that was just read, however the value gets from one call to the other: `set(p, K, read(p, K))`.

import type TS from "typescript";
import type { Value } from "../../domain/values.js";
import type { OperationCall } from "../../models/activation.js";
import { unwrapAll } from "../../syntax/expressions.js";
import { addTo } from "../../syntax/groups.js";
import { nameText } from "../../syntax/tree.js";
import { callAt, writtenCall, type WrittenCall } from "../../types/calls/library-calls.js";
import { compareKeys } from "../../types/keys/comparison.js";
import type { Project } from "../../types/project.js";
import * as ts from "../../typescript.js";
import type { Check, Fault } from "../check.js";
import { type Flow, type OperationRuns, withSubject } from "../flow.js";
import { cannotThrow, type Unchanged } from "./unchanged-updates.js";

declare module "../check.js" {
  interface Faults {
    writtenBack: Unchanged;
  }
}

export const writtenBack: Check = {
  ranks: { writtenBack: "unchanged" },
  // Where a read of a missing part gives a value, writing that value adds the part.
  needs: ({ operation: { kind, lenient }, library }) =>
    library.absentPart === "throws" &&
    (kind === "replace" || (kind === "set" && (lenient ?? library.secondPart === "replaces"))),
  find: (flow) => {
    let reads: Reads | undefined;
    return flow.eachOperation((node, all) =>
      writtenBack.needs(all[0].called) ? faultOf(flow, node, all, (reads ??= readsOf(flow))) : undefined,
    );
  },
};

/** The reads of a part, by the value that they gave. */
type Reads = ReadonlyMap<Value | undefined, readonly OperationCall[]>;

function readsOf(flow: Flow): Reads {
  const reads = new Map<Value, OperationCall[]>();
  for (const {
    operationCalls: [call],
    results,
    stages,
  } of [...flow.sites.values()].flat())
    if (call?.called.operation.kind === "read" && !call.called.operation.lenient && !stages)
      for (const { value } of results) addTo(reads, value, call);
  return reads;
}

function faultOf(flow: Flow, node: TS.CallExpression, all: OperationRuns, reads: Reads): Fault | undefined {
  const { project } = flow;
  const value = all[0].operands.value?.node;
  const runs = flow.isAppliedInPlace(node) ? withSubject(all) : all;
  const writesBack = (write: OperationCall): boolean =>
    reads.get(write.operands.value?.value)?.some((read) => isSamePart(project, read, write)) ?? false;
  if (!value || runs.length === 0 || !runs.every(writesBack)) return undefined;
  const call = writtenCall(all[0].called, node);
  const isInText = isReadOfSamePart(project, call);
  if (!isInText && flow.mayMissPaths(node)) return undefined;
  return {
    kind: "writtenBack",
    node: value,
    site: node,
    call,
    isFixable: isInText && cannotThrow(project, all, true),
    isMutated: all.some(({ isValueMutated }) => isValueMutated),
  };
}

function isSamePart(project: Project, read: OperationCall, write: OperationCall): boolean {
  const [[written], [own]] = [write.keys, read.keys];
  if (
    read.operands.subject?.value !== write.operands.subject?.value ||
    (written?.key.kind === "named" && written.key.hasFallback)
  )
    return false;
  return written && own
    ? compareKeys(project, written.key, own.key) === "same"
    : read.operands.keys[0]?.value === write.operands.keys[0]?.value;
}

/** Whether the call's own text shows it: the value is a read with the same variables as subject and key. */
function isReadOfSamePart(project: Project, { subject, keys: [key], value }: WrittenCall): boolean {
  const read = value && callAt(project, unwrapAll(value));
  const isSameName = (one: TS.Expression | undefined, other: TS.Expression | undefined): boolean =>
    one !== undefined &&
    other !== undefined &&
    ts.isIdentifier(one) &&
    one.text === nameText(other) &&
    ts.isIdentifier(other);
  return read?.operation.kind === "read" && isSameName(subject, read.subject) && isSameName(key, read.keys[0]);
}
