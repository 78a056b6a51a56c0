// One mistake often shows as several faults. This picks the one to report.

import type TS from "typescript";
import { type Fault, type Rank, RANKS } from "../checks/check.js";
import { addTo } from "../syntax/groups.js";
import { contains } from "../syntax/tree.js";
import { compareKeys, type PartKey, type TypedKey } from "../types/keys/comparison.js";
import type { Project } from "../types/project.js";
import * as ts from "../typescript.js";
import { CHECKS } from "./checks.js";

const RANK_OF_KIND = new Map<string, Rank>([
  ["unchecked", "absent"],
  ...CHECKS.flatMap(({ ranks }) => Object.entries(ranks)),
]);

/** A kind that its check gives no rank has the last. */
const rankOf = ({ kind }: Fault): number => RANKS.indexOf(RANK_OF_KIND.get(kind) ?? "deadWrite");

export function rankFaults(project: Project, faults: readonly Fault[]): Fault[] {
  const causes = faults.filter((fault) => !faults.some((other) => followsFrom(project, fault, other)));
  return bestOfEach(
    bestOfEach(causes, ({ site, node }) => site ?? node),
    ({ node }) => node,
  );
}

function followsFrom(project: Project, fault: Fault, cause: Fault): boolean {
  // A function that needs more than its type gives it is reported where it gets that type, and not again at its call.
  if (fault.helper !== undefined && fault.kind === "absent" && cause.kind === "absent" && cause.isOfParameter) {
    const isWanted = fault.wanted.every(({ key }) => wants(project, cause.wanted, key));
    const block = ts.findAncestor(cause.node, ts.isStatement)?.parent;
    if (isWanted && block && contains(block, fault.node)) return true;
  }
  // A part that a parameter requires is reported at the argument, and not again from inside the helper.
  if (fault.helper !== undefined)
    return (
      cause.kind === fault.kind && cause.site === fault.site && cause.helper === undefined && cause.call === undefined
    );
  // Removing a part and then asking for it is one mistake, though it also wastes the write before.
  if (fault.kind !== "deadWrite" || (cause.kind !== "absent" && cause.kind !== "neverPresent")) return false;
  const statement = ts.findAncestor(fault.byNode, ts.isStatement) ?? fault.byNode;
  return contains(statement, cause.node) && wants(project, [cause.wanted].flat(), fault.key);
}

function wants(project: Project, wanted: readonly TypedKey[], key: PartKey): boolean {
  return wanted.some((one) => compareKeys(project, one.key, key) === "same");
}

/**
 * The best fault of each group, which is a certain one if there is any, and those of no later rank. A node gets one.
 */
function bestOfEach(faults: readonly Fault[], groupOf: (fault: Fault) => TS.Node): Fault[] {
  const groups = new Map<TS.Node, Fault[]>();
  for (const fault of faults) addTo(groups, groupOf(fault), fault);
  const order = (one: Fault, other: Fault): number =>
    Number(one.isOnlyPossible ?? false) - Number(other.isOnlyPossible ?? false) || rankOf(one) - rankOf(other);
  return [...groups.values()].flatMap((group) => {
    const sorted = group.toSorted(order);
    const best = rankOf(sorted[0] as Fault);
    return sorted.filter(
      (fault, at) => rankOf(fault) <= best && sorted.findIndex(({ node }) => node === fault.node) === at,
    );
  });
}
