// A write that a later call replaces or removes before anything can read it: `set(set(p, K, 1), K, 2)`.

import type TS from "typescript";
import { CHAIN_LENGTH } from "../../bounds.js";
import { find, isPresent, mayBeOfSubclass } from "../../domain/contents.js";
import { builds, type Library } from "../../libraries/library.js";
import { OPERATION_KINDS } from "../../libraries/operation-kinds.js";
import type { OperationCall } from "../../models/activation.js";
import { contains } from "../../syntax/tree.js";
import { writtenCall } from "../../types/calls/library-calls.js";
import { compareKeys, extendsKey, type Likeness, type PartKey } from "../../types/keys/comparison.js";
import { hasFlag, typeArgumentsOf, unionMembers } from "../../types/predicates.js";
import type { Project } from "../../types/project.js";
import { typeAt } from "../../types/symbols.js";
import * as ts from "../../typescript.js";
import type { Check, Fault } from "../check.js";
import type { Flow } from "../flow.js";
import { isDroppedOnPurpose } from "../intent.js";
import { type ChainLink, Chains } from "./chains.js";

declare module "../check.js" {
  interface Faults {
    /** A write that `by` replaces or removes unread. `isRemovable` says that leaving it out changes nothing. */
    deadWrite: {
      readonly name: string;
      readonly key: PartKey;
      readonly by: string;
      readonly byNode: TS.Node;
      readonly isReplaced: boolean;
      readonly isRemovable: boolean;
    };
    /** The same, for a library that calls it a duplicate: a key that is added or provided twice in one chain. */
    overridden: { readonly library: Library; readonly key: PartKey; readonly isFirstKept: boolean };
  }
}

export const deadWrites: Check = {
  ranks: { deadWrite: "deadWrite", overridden: "duplicate" },
  needs: (called) => builds(called) || OPERATION_KINDS[called.operation.kind].writesKey === true,
  find: (flow) => {
    const chains = new Chains(flow);
    return [...flow.sites.values()].flatMap(([site]) =>
      (site ? chains.linksOf(site) : []).flatMap((link) => faultOf(chains, link) ?? []),
    );
  },
};

/** The key that a call writes under, if it writes exactly one. */
function writtenKey(project: Project, link: ChainLink): PartKey | undefined {
  const [run] = link.runs;
  if (!run) return undefined;
  const { operation, library } = run.called;
  const { kind } = operation;
  // Where a second `set` throws, the first is also a check that the key was free.
  if (kind === "set" && !operation.lenient && library.secondPart === "throws") return undefined;
  if (OPERATION_KINDS[kind].writesKey || kind === "update" || (kind === "part" && library.repeatsAreDuplicates))
    return link.keys[0];
  const added = link.runs.map((one) => one.added);
  const [only] = added[0] ?? [];
  const isOnePart =
    kind === "combine" &&
    library.typeMembers &&
    operation.roles.includes("subject") &&
    added.every((parts) => parts?.length === 1 && parts[0]?.key === only?.key);
  // A value of a base class is stored under its own class, so a later write under the base class may not replace it.
  const isOfSubclass = only?.actual ? extendsKey(only.actual, only.key) : only && mayBeOfSubclass(project, only);
  return isOnePart && !isOfSubclass ? only?.key : undefined;
}

/** Whether the value that a call provides is computed by something that may itself need a service. */
function mayNeedServices({ project }: Flow, { called, operands }: OperationCall): boolean {
  if (!called.operation.acquires) return false;
  // The last type argument of such a computation lists what it needs.
  const needs = operands.value?.node && typeArgumentsOf(project, typeAt(project, operands.value.node)).at(-1);
  return !needs || !hasFlag(needs, ts.TypeFlags.Never);
}

/** Whether a write may leave the old value in place. */
function mayWriteNothing({ project }: Flow, { called, operands: { value } }: OperationCall): boolean {
  if (called.operation.ignoresInvalid) return true;
  if (!called.operation.skipsEmptyList || !value || value.value.kind === "literal") return false;
  const isText = (type: TS.Type): boolean => hasFlag(type, ts.TypeFlags.StringLike);
  return !value.node || !unionMembers(typeAt(project, value.node)).every(isText);
}

/**
 * What a call does to a part that an earlier one wrote: it replaces or removes it, hands it on unread, or may read it.
 */
function effectOn(flow: Flow, link: ChainLink, key: PartKey, earlier: OperationCall): "undoes" | "passes" | "mayUse" {
  const [own] = link.runs;
  if (!own || own.operands.hasUnknownRoles || own.called.library !== earlier.called.library) return "mayUse";
  const { kind } = own.called.operation;
  if ((kind === "provide") !== (earlier.called.operation.kind === "provide")) return "mayUse";
  // Where a second part would throw, a call that returns has kept the first.
  if (kind === "combine") return own.called.library.secondPart === "throws" ? "passes" : "mayUse";
  if (kind === "override") return "passes";
  const { keys } = link;
  const likeness = (other: PartKey | undefined): Likeness =>
    other && !extendsKey(key, other) && !extendsKey(other, key) ? compareKeys(flow.project, key, other) : "maybe";
  const isApart = keys.length > 0 && keys.every((other) => likeness(other) === "different");
  const isSame = keys.some((other) => likeness(other) === "same");
  if (kind === "pick") return isApart ? "undoes" : "passes";
  // A removal of one value from a list under the key keeps the others.
  if ((kind === "remove" && own.operands.value) || mayWriteNothing(flow, own)) return isApart ? "passes" : "mayUse";
  if (isSame && (OPERATION_KINDS[kind].writesKey || kind === "remove")) return "undoes";
  return isApart && ["set", "replace", "provide", "remove", "update"].includes(kind) && !mayNeedServices(flow, own)
    ? "passes"
    : "mayUse";
}

/** The first call that undoes a write, if every use of the write's result ends in one. */
function undoerOf(chains: Chains, write: ChainLink, key: PartKey, earlier: OperationCall): ChainLink | undefined {
  // Where a repeat counts as a duplicate, one through a variable is a deliberate override, so only direct chains count.
  const throughVariables = !earlier.called.library.repeatsAreDuplicates;
  const waiting = chains.after(write, throughVariables) ?? [];
  const undoers: ChainLink[] = [];
  for (let count = 0, link = waiting.pop(); link; link = waiting.pop()) {
    const effect =
      count++ < CHAIN_LENGTH && link.node !== write.node ? effectOn(chains.flow, link, key, earlier) : "mayUse";
    const further = effect === "passes" ? chains.after(link, throughVariables) : [];
    if (effect === "mayUse" || !further) return undefined;
    if (effect === "undoes") undoers.push(link);
    waiting.push(...further);
  }
  if (undoers.length === 0) return undefined;
  const follows = chains.flow.callsAfter(write.site.instruction.node);
  return undoers.find(({ site }) => follows(site.instruction.node));
}

function faultOf(chains: Chains, write: ChainLink): Fault | undefined {
  const { flow } = chains;
  const key = writtenKey(flow.project, write);
  const [earlier] = write.runs;
  if (!key || !earlier || mayNeedServices(flow, earlier)) return undefined;
  const by = undoerOf(chains, write, key, earlier);
  const [later] = by?.runs ?? [];
  if (!by || !later) return undefined;
  const { library, name } = earlier.called;
  const { kind } = later.called.operation;
  if (library.repeatsAreDuplicates) {
    const written = later.operands.keys[0]?.node;
    const node = written && contains(by.node, written) ? written : by.node;
    return kind === "set" || kind === "provide"
      ? { kind: "overridden", node, site: by.node, library, key, isFirstKept: kind === "provide" }
      : undefined;
  }
  if (isDroppedOnPurpose(flow.project, write.node)) return undefined;
  const call =
    earlier.node === write.node && ts.isCallExpression(write.node)
      ? writtenCall(earlier.called, write.node)
      : undefined;
  const isReplaced = kind !== "remove" && kind !== "pick";
  return {
    kind: "deadWrite",
    node: write.node,
    // A step that is applied at once, as in `set(K, 1)(p)`, is ranked with the faults of its arguments.
    site: earlier.node && contains(write.node, earlier.node) ? earlier.node : write.node,
    call,
    name,
    key,
    by: later.called.name,
    byNode: by.node,
    isReplaced,
    isRemovable: isRemovable(chains, write, by, key),
  };
}

/**
 * Whether the chain gives the same without the write. A key's first write also decides its position and its letter
 * case.
 */
function isRemovable(chains: Chains, write: ChainLink, by: ChainLink, key: PartKey): boolean {
  const [earlier, later] = [write.runs[0] as OperationCall, by.runs[0] as OperationCall];
  const { library, operation } = earlier.called;
  const { kind } = later.called.operation;
  if (write.runs.every(({ contents }) => contents && find(chains.flow.project, contents, key).some(isPresent)))
    return true;
  if (kind === "pick") return true;
  // Without the write, removing the key must neither throw nor be a type error.
  if (kind === "remove") return (operation.lenient ?? library.absentPart === "undefined") && !library.typeMembers;
  // An update adds no key.
  if (operation.kind === "update" || operation.kind === "replace") return true;
  const spellingOf = ({
    operands: {
      keys: [written],
    },
  }: OperationCall): unknown => (written?.value.kind === "literal" ? written.value.value : written?.value);
  const isAdjacent = chains.after(write, true)?.every((link) => link === by) ?? false;
  return kind !== "replace" && isAdjacent && (!operation.ignoresCase || spellingOf(earlier) === spellingOf(later));
}
