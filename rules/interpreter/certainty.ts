// A fault is certain if one assumption alone leads to it: that the function runs, that a branch is taken, or that a
// loop goes round again. In the path graph, that is an assumption from which no route gets to an exit without the
// fault.
//
//     if (a) p = add(p, x);  p = add(p, x);           every route through the branch fails: certain
//     if (a) p = add(p, x);  if (b) p = add(p, x);    each branch has a route that gets out: only possible
//
// A route that throws something else first does not count as getting out.

import { RECORDED_BRANCHES, STEPS_FOR_CERTAINTY } from "../bounds.js";
import { idOf } from "../domain/identity.js";
import type { PathNode } from "../domain/path-graph.js";
import type { Violation } from "../domain/violation.js";
import { dependsOnTheCall } from "../ir/dependence.js";
import { addTo } from "../syntax/groups.js";

/** What certainty needs of a run. */
interface Routes {
  readonly start: PathNode;
  readonly exits: ReadonlySet<PathNode>;
  readonly isComplete: boolean;
  /** The steps that the run took, which bound the size of its graph, and those that searches of it have taken. */
  readonly budget?: { readonly spent: number };
  searched?: number;
}

/** Whether one assumption alone leads a run to one of these nodes. */
export function isCertain(run: Routes, goals: readonly PathNode[]): boolean {
  // A run makes about one node for each eight steps, and a search visits each.
  run.searched = (run.searched ?? 0) + ((run.budget?.spent ?? 0) >> 3);
  if (run.searched > STEPS_FOR_CERTAINTY) return false;
  // A path that was not followed to its end may get out.
  const isExit = (node: PathNode): boolean =>
    node.isExit || run.exits.has(node) || (!run.isComplete && node.next.length === 0);
  return isForced(run.start, new Set(goals), isExit);
}

/** Whether one assumption alone leads a run to one of these violations. */
export function areCertain(run: Routes, violations: readonly Violation[]): boolean {
  return isCertain(
    run,
    violations.flatMap(({ pathNodes }) => pathNodes),
  );
}

/**
 * Whether the start, or one assumption on the way, leads to a goal on every route that does not throw something else.
 */
export function isForced(start: PathNode, goals: ReadonlySet<PathNode>, isExit: (node: PathNode) => boolean): boolean {
  const routes = routesFrom(start, goals);
  const reached = [...goals].filter((goal) => routes.nodes.has(goal));
  const leading = reachableFrom(reached, (node) => routes.previous.get(node));
  // Routes that throw something else are ignored, unless the code after the fault never returns normally either.
  const endsNormally = [...reachableFrom(goals, (node) => (node.isThrow ? undefined : node.next))].some(
    (node) => !node.isThrow && isExit(node),
  );
  const exits = [...routes.nodes].filter((node) => isExit(node) && !goals.has(node));
  const search = { start, exits, previous: routes.previous };
  // If only a `catch` leads to the fault, the first throw on a route is not ignored.
  const untilThrow = reachableFrom([start], (node) => (node.isThrow || goals.has(node) ? undefined : node.next));
  const needsThrow = !reached.some((goal) => untilThrow.has(goal));
  const isOtherThrow = (node: PathNode): boolean =>
    endsNormally && node.isThrow && !leading.has(node) && !(needsThrow && untilThrow.has(node));
  if (hasForcingAssumption(search, leading, isOtherThrow)) return true;

  // So far, a throw that the fault can follow was not ignored. If the fault needs no throw, try again and ignore them
  // all.
  if (!endsNormally || ![...leading].some(({ isThrow }) => isThrow)) return false;
  const withoutThrows = reachableFrom(reached, (node) => (node.isThrow ? undefined : routes.previous.get(node)));
  return withoutThrows.has(start) && hasForcingAssumption(search, withoutThrows, ({ isThrow }) => isThrow);
}

/** Whether the start, or one assumption among the nodes that lead to the fault, has no route to an exit. */
function hasForcingAssumption(
  {
    start,
    exits,
    previous,
  }: { readonly start: PathNode; readonly exits: readonly PathNode[]; readonly previous: Predecessors },
  leading: ReadonlySet<PathNode>,
  isIgnored: (node: PathNode) => boolean,
): boolean {
  const canExit = reachableFrom(exits, (node) => (isIgnored(node) ? undefined : previous.get(node)));
  if (!canExit.has(start)) return leading.size > 0;

  const avoidable = new Set([...canExit].filter(({ assumption }) => assumption).map(nameOfAssumption));
  const candidates = new Map<string, PathNode[]>();
  for (const node of leading)
    if (node.assumption && isIndependent(node) && !isIgnored(node) && !avoidable.has(nameOfAssumption(node)))
      addTo(candidates, nameOfAssumption(node), node);
  const areAllBranchesRecorded = ![...canExit].some(({ assumption }) => assumption === ANY_BRANCH);
  const isRelevant = (node: PathNode): boolean => leading.has(node) || (canExit.has(node) && !isIgnored(node));
  return [...candidates.values()].some(
    (places) =>
      // A branch of the analysed function itself can always be assumed.
      places.some(({ cause }) => cause === "own") ||
      (areAllBranchesRecorded && canBeAssumed(start, places, previous, isRelevant)),
  );
}

function nameOfAssumption({ assumption, callSite }: PathNode): string {
  return `${String(idOf(assumption))}:${String(idOf(callSite))}`;
}

/**
 * Whether a path may go to a node whatever arguments the helper around it was given, so that going there can be
 * assumed.
 */
function isIndependent({ cause }: PathNode): boolean {
  return typeof cause === "object" ? !dependsOnTheCall(cause.graph, cause.instruction) : cause !== "call";
}

/**
 * Whether one of these places in a helper can be assumed. Where the arguments decide a fork, each side must lead there.
 */
function canBeAssumed(
  start: PathNode,
  places: readonly PathNode[],
  previous: Predecessors,
  isRelevant: (node: PathNode) => boolean,
): boolean {
  const assumable = new Set(places);
  for (const node of assumable)
    for (const earlier of previous.get(node) ?? [])
      if (isIndependent(node) || earlier.next.every((next) => assumable.has(next) || !isRelevant(next)))
        assumable.add(earlier);
  return assumable.has(start);
}

type Predecessors = ReadonlyMap<PathNode, readonly PathNode[]>;

function reachableFrom(
  starts: Iterable<PathNode>,
  step: (node: PathNode) => readonly PathNode[] | undefined,
): Set<PathNode> {
  const found = new Set(starts);
  for (const node of found) for (const further of step(node) ?? []) found.add(further);
  return found;
}

/** The nodes on the routes from `start` up to the first of `ends`, and the predecessors of each. */
function routesFrom(start: PathNode, ends?: ReadonlySet<PathNode>): { nodes: Set<PathNode>; previous: Predecessors } {
  const previous = new Map<PathNode, PathNode[]>();
  const nodes = reachableFrom([start], (node) => {
    if (ends?.has(node)) return undefined;
    for (const next of node.next) addTo(previous, next, node);
    return node.next;
  });
  return { nodes, previous };
}

/** Whether some route gets from `start` to `end` without visiting any of `avoided`. */
export function canAvoid(start: PathNode, end: PathNode, avoided: ReadonlySet<PathNode>): boolean {
  return !avoided.has(end) && routesFrom(start, avoided).nodes.has(end);
}

/** The nodes that some route from one of `starts` gets to. */
export function nodesAfter(starts: Iterable<PathNode>): ReadonlySet<PathNode> {
  return reachableFrom(starts, ({ next }) => next);
}

/** Stands for more branches of helpers than are recorded, and so may be any of them. */
const ANY_BRANCH = {};

/** What the routes from `start` to any of `ends` assume on the way, and for each whether a caller may assume it too. */
export function assumptionsUpTo(start: PathNode, ends: Iterable<PathNode>): Map<object, boolean> {
  const { previous } = routesFrom(start);
  const found = new Map<object, boolean>();
  for (const node of reachableFrom(ends, (one) => previous.get(one)))
    if (node.assumption) found.set(node.assumption, isIndependent(node) || found.get(node.assumption) === true);
  return found.size > RECORDED_BRANCHES || found.has(ANY_BRANCH) ? new Map([[ANY_BRANCH, false]]) : found;
}
