import type TS from "typescript";
import { writtenCall } from "../types/library-calls.js";
import { compareKeys, extendsKey, type PartKey } from "../types/keys/comparison.js";
import { hasFlag, typeArgumentsOf, unionMembers } from "../types/predicates.js";
import { typeAt } from "../types/symbols.js";
import { find, isPresent } from "../flow/contents.js";
import type { OperationCall, CallSite } from "../flow/frame.js";
import { contains } from "../syntax/tree.js";
import * as ts from "../typescript.js";
import { Chains, type ChainLink } from "./chains.js";
import { isDroppedOnPurpose } from "./dropped-on-purpose.js";
import type { Fault } from "./fault.js";
import type { Flow } from "./flow.js";

/** How many steps after a write are searched for one that undoes it. */
const LONGEST_CHAIN = 300;

/** The key that a step writes under, if it writes exactly one. */
function writtenKey(step: ChainLink): PartKey | undefined {
  const [first] = step.all;
  if (!first) return undefined;
  const { operation, library } = first.called;
  const { kind } = operation;
  // Where a second `set` throws, the first is also a check that the key was free.
  if (kind === "set" && !operation.lenient && library.secondPart === "throws") return undefined;
  if (kind === "set" || kind === "update" || kind === "provide" || (kind === "part" && library.repeatsAreDuplicates))
    return step.keys[0];
  const added = step.all.map((one) => one.added);
  const [only] = added[0] ?? [];
  const isOnePart =
    kind === "combine" &&
    library.typeMembers &&
    operation.roles.includes("subject") &&
    added.every((parts) => parts?.length === 1 && parts[0]?.key === only?.key);
  return isOnePart ? only?.key : undefined;
}

/** Whether the value that a step provides is computed by something that may itself need a service. */
function mayNeedServices({ project }: Flow, { called, operands }: OperationCall): boolean {
  if (!called.operation.acquires) return false;
  const needs = operands.value?.node && typeArgumentsOf(project, typeAt(project, operands.value.node)).at(-1);
  return !needs || !hasFlag(needs, ts.TypeFlags.Never);
}

function mayWriteNothing({ project }: Flow, { called, operands: { value } }: OperationCall): boolean {
  if (!called.operation.skipsEmptyList || !value || value.value.kind === "literal") return false;
  const isText = (type: TS.Type): boolean => hasFlag(type, ts.TypeFlags.StringLike);
  return !value.node || !unionMembers(typeAt(project, value.node)).every(isText);
}

/** What a step does to a part that an earlier step wrote. */
function effectOn(flow: Flow, step: ChainLink, key: PartKey, first: OperationCall): "undoes" | "passes" | "mayUse" {
  const [own] = step.all;
  if (!own || own.operands.isObscured || own.called.library !== first.called.library) return "mayUse";
  const { kind } = own.called.operation;
  if ((kind === "provide") !== (first.called.operation.kind === "provide")) return "mayUse";
  if (kind === "combine") return own.called.library.secondPart === "throws" ? "passes" : "mayUse";
  const { keys } = step;
  const likeness = (other: PartKey | undefined): string =>
    other && !extendsKey(key, other) && !extendsKey(other, key) ? compareKeys(flow.project, key, other) : "maybe";
  const isApart = keys.length > 0 && keys.every((other) => likeness(other) === "different");
  const isSame = keys.some((other) => likeness(other) === "same");
  if (kind === "pick") return isApart ? "undoes" : "passes";
  if ((kind === "remove" && own.operands.value) || mayWriteNothing(flow, own)) return isApart ? "passes" : "mayUse";
  if (isSame && (kind === "set" || kind === "provide" || kind === "remove")) return "undoes";
  return isApart && ["set", "provide", "remove", "update"].includes(kind) && !mayNeedServices(flow, own)
    ? "passes"
    : "mayUse";
}

/** The writes that later steps replace or remove before anything can read them. */
export function undoneWrites(flow: Flow): Fault[] {
  const chains = new Chains(flow);
  const faults: Fault[] = [];
  for (const all of flow.sites.values()) {
    const site = all[0] as CallSite;
    const end = site.stages?.length ?? (site.operationCalls[0]?.operands.isStep === false ? 1 : 0);
    for (let at = site.stages ? 1 : 0; at < end; at++) {
      const fault = undone(chains, chains.stepAt(site, at) as ChainLink);
      if (fault) faults.push(fault);
    }
  }
  return faults;
}

function undone(chains: Chains, write: ChainLink): Fault | undefined {
  const { flow } = chains;
  const key = writtenKey(write);
  const [first] = write.all;
  if (!key || !first || mayNeedServices(flow, first)) return undefined;
  const { library, operation, name } = first.called;
  // Where a repeat is told as a duplicate, writing to a named value again is how people override it.
  const waiting = chains.after(write, !library.repeatsAreDuplicates);
  let by: ChainLink | undefined;
  for (let count = 0, step = waiting?.pop(); step; step = waiting?.pop()) {
    const effect = count++ < LONGEST_CHAIN && step.node !== write.node ? effectOn(flow, step, key, first) : "mayUse";
    const further = effect === "passes" ? chains.after(step, !library.repeatsAreDuplicates) : [];
    if (effect === "mayUse" || !further) return undefined;
    if (effect === "undoes") by ??= step;
    waiting?.push(...further);
  }
  const [last] = by?.all ?? [];
  if (!by || !last) return undefined;
  const { kind } = last.called.operation;
  if (library.repeatsAreDuplicates) {
    const written = last.operands.keys[0]?.node;
    const node = written && contains(by.node, written) ? written : by.node;
    return kind === "set" || kind === "provide"
      ? { kind: "overridden", node, site: by.node, library, key, isFirstKept: kind === "provide" }
      : undefined;
  }
  if (isDroppedOnPurpose(flow.project, write.node)) return undefined;
  const wasThere = write.all.every(({ contents }) => !contents || find(flow.project, contents, key).some(isPresent));
  const call =
    first.node === write.node && ts.isCallExpression(write.node) ? writtenCall(first.called, write.node) : undefined;
  const isRemovable =
    kind !== "remove" ||
    wasThere ||
    ((operation.lenient ?? library.absentPart === "undefined") && !library.typeMembers);
  return {
    kind: "deadWrite",
    node: write.node,
    site: write.node,
    call,
    name,
    key,
    by: last.called.name,
    byNode: by.node,
    isReplaced: kind === "set",
    isRemovable,
  };
}
