// The updates whose result no path reads. Of a chain of them, only the last is reported.

import type TS from "typescript";
import type { CallSite } from "../../interpreter/results.js";
import { type Use, usesOf } from "../../ir/def-use.js";
import { builds } from "../../libraries/library.js";
import { isInlineCallback } from "../../syntax/functions.js";
import { addTo } from "../../syntax/groups.js";
import { callAt, calleeName, writtenCall } from "../../types/calls/library-calls.js";
import type { Project } from "../../types/project.js";
import * as ts from "../../typescript.js";
import type { Check, Fault } from "../check.js";
import type { Flow } from "../flow.js";
import { isDroppedOnPurpose, isResultIgnored } from "../intent.js";
import { isOverwrittenUnread } from "./overwritten-fields.js";
import { hasSideEffects, type Loss, lossOf, type Producer, producerAt, TYPED_RESULT_KINDS } from "./producers.js";
import { type Repairs, repairsOf } from "./repairs.js";

declare module "../check.js" {
  interface Faults {
    discarded: Loss & Repairs;
    /** `variable` is what the result is assigned to. */
    lostUpdate: Loss & Repairs & { readonly variable: string };
  }
}

export const lostUpdates: Check = {
  ranks: { discarded: "discarded", lostUpdate: "lost" },
  needs: (called) => builds(called) || TYPED_RESULT_KINDS.includes(called.operation.kind),
  find: (flow) => [...droppedByCallees(flow), ...unreadResults(flow)],
};

function unreadResults(flow: Flow): Fault[] {
  const unread = new Map<TS.Node, Producer | undefined>();
  for (const [node, [site]] of flow.sites) {
    const producer = producerAt(flow, node);
    if (producer ?? (site && onlyPassesOn(site))) unread.set(node, producer);
  }
  const readersByNode = new Map(
    [...unread.keys()].map((node) => [node, readersOf(flow, flow.sitesAt(node)[0] as CallSite)]),
  );

  // A result is read if an instruction other than an unread call takes it, and then so is all that it was made from.
  const inputs = new Map<TS.Node, TS.Node[]>();
  const read: TS.Node[] = [];
  for (const [node, readers] of readersByNode) {
    if (!readers.every(({ instruction }) => instruction.op === "call" && unread.has(instruction.node))) read.push(node);
    else for (const { instruction } of readers) addTo(inputs, instruction.node, node);
  }
  const removeWithInputs = (nodes: TS.Node[]): void => {
    for (let node = nodes.pop(); node; node = nodes.pop())
      if (unread.delete(node)) nodes.push(...(inputs.get(node) ?? []));
  };
  removeWithInputs(read);
  // A call with side effects uses its inputs, although its own result is unread.
  for (const node of [...unread.keys()]) {
    const used = inputs.get(node) ?? [];
    if (used.length > 0 && unread.get(node) && hasSideEffects(flow, flow.sitesAt(node))) removeWithInputs([...used]);
  }

  const hasReaders = (node: TS.Node): number => Number(Boolean(readersByNode.get(node)?.length));
  const lastFirst = [...unread].sort(([one], [other]) => hasReaders(one) - hasReaders(other) || other.end - one.end);
  return lastFirst.flatMap(([node, producer]) => {
    if (!producer || !unread.has(node)) return [];
    removeWithInputs([node]);
    return faultOf(flow, node as TS.CallExpression, producer) ?? [];
  });
}

/** `Promise.all` and `Promise.resolve` */
function onlyPassesOn({ target }: CallSite): boolean {
  return typeof target === "object" && (target.source === "all" || target.source === "resolve");
}

function readersOf(flow: Flow, site: CallSite): readonly Use[] {
  return site.uses.reads
    .flatMap((use) => throughList(site, use))
    .filter((use) => !isIgnoredReturn(flow.project, site, use) && !isOverwrittenUnread(flow, use));
}

/** A list that is written in place, as for `Promise.all`, only passes its elements on. */
function throughList({ graph }: CallSite, use: Use): readonly Use[] {
  const { op, to } = use.instruction;
  const uses = op === "list" ? usesOf(graph, use, to) : undefined;
  return uses?.stores.length === 0 ? uses.reads : [use];
}

function isIgnoredReturn(project: Project, { unit }: CallSite, { instruction }: Use): boolean {
  return instruction.op === "return" && unit !== undefined && isInlineCallback(unit) && isResultIgnored(project, unit);
}

function faultOf(flow: Flow, node: TS.CallExpression, producer: Producer): Fault | undefined {
  const [site] = producer.sites;
  const { stores, reads } = site.uses;
  const fields = reads.flatMap(({ instruction }) => (instruction.op === "put" ? instruction : []));
  const names = [...stores.map(({ detail }) => detail.name), ...fields.map(({ detail }) => detail)];
  if (isDroppedOnPurpose(flow.project, node) || names.some((name) => name?.startsWith("_"))) return undefined;
  const variable = fields[0]?.node.getText() ?? names[0];
  if (variable !== undefined && !producer.isUpdate) return undefined;
  const { callee } = site;
  const call =
    callee.kind === "operation" && !callee.step ? writtenCall(callee.called, node) : callAt(flow.project, node);
  const loss = { ...lossOf(flow, node, producer), call, ...(fields.length === 0 && repairsOf(flow, site)) };
  return variable === undefined ? { kind: "discarded", ...loss } : { kind: "lostUpdate", ...loss, variable };
}

/** `all.forEach(step)`. What an inline callback drops is reported inside it. */
function droppedByCallees(flow: Flow): Fault[] {
  return [...flow.sites].flatMap(([node, sites]): Fault[] => {
    if (!sites[0]?.dropped.length || !ts.isCallExpression(node)) return [];
    const [callback] = node.arguments;
    const producer = producerAt(
      flow,
      node,
      sites.flatMap(({ dropped }) => dropped),
    );
    if (!producer || !callback || isInlineCallback(callback) || isDroppedOnPurpose(flow.project, node)) return [];
    return [
      { kind: "discarded", ...lossOf(flow, node, producer), name: calleeName(callback), ...repairsOf(flow, sites[0]) },
    ];
  });
}
