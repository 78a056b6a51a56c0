// A fault is certain if one assumption alone leads to it: that the function runs, that a branch is taken, or that a loop
// goes round again. In the path graph, that is an assumption from which no route gets to an exit without the fault.
//
//     if (a) p = add(p, x);  p = add(p, x);           every route through the branch fails: certain
//     if (a) p = add(p, x);  if (b) p = add(p, x);    each branch has a route that gets out: only possible
//
// A route that throws something else first does not count as getting out.

import { RECORDED_BRANCHES, STEPS_FOR_CERTAINTY } from "../bounds.js";
import { idOf } from "../domain/identity.js";
import type { PathNode } from "../domain/path-graph.js";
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
  run.searched = (run.searched ?? 0) + ((run.budget?.spent ?? 0) >> 3);
  if (run.searched > STEPS_FOR_CERTAINTY) return false;
  // A path that was not followed to its end may get out.
  const isExit = (node: PathNode): boolean =>
    node.isExit || run.exits.has(node) || (!run.isComplete && node.next.length === 0);
  return isForced(run.start, new Set(goals), isExit);
}

export function isForced(start: PathNode, goals: ReadonlySet<PathNode>, isExit: (node: PathNode) => boolean): boolean {
  const routes = routesFrom(start, goals);
  const reached = [...goals].filter((goal) => routes.nodes.has(goal));
  const leading = reachableFrom(reached, (node) => routes.previous.get(node));
  // Where the code after the fault throws anyway, an exception is how the function ends, and is not set aside.
  const endsNormally = [...reachableFrom(goals, (node) => (node.isThrow ? undefined : node.next))].some(
    (node) => !node.isThrow && isExit(node),
  );
  const exits = [...routes.nodes].filter((node) => isExit(node) && !goals.has(node));
  const search = { start, exits, previous: routes.previous };
  // Where the way to the fault is itself through a `catch`, a route's first throw is not something else.
  const untilThrow = reachableFrom([start], (node) => (node.isThrow || goals.has(node) ? undefined : node.next));
  const needsThrow = !reached.some((goal) => untilThrow.has(goal));
  const isOtherThrow = (node: PathNode): boolean =>
    endsNormally && node.isThrow && !leading.has(node) && !(needsThrow && untilThrow.has(node));
  if (hasForcingAssumption(search, leading, isOtherThrow)) return true;

  // A throw after which the fault can still happen is set aside too, if the fault does not depend on it.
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
  isSetAside: (node: PathNode) => boolean,
): boolean {
  const escaping = reachableFrom(exits, (node) => (isSetAside(node) ? undefined : previous.get(node)));
  if (!escaping.has(start)) return leading.size > 0;

  const avoidable = new Set([...escaping].filter(({ assumption }) => assumption).map(nameOfAssumption));
  const candidates = new Map<string, PathNode[]>();
  for (const node of leading)
    if (node.assumption && isFree(node) && !isSetAside(node) && !avoidable.has(nameOfAssumption(node)))
      addTo(candidates, nameOfAssumption(node), node);
  const knowsHelpers = ![...escaping].some(({ assumption }) => assumption === ANY_BRANCH);
  const isRelevant = (node: PathNode): boolean => leading.has(node) || (escaping.has(node) && !isSetAside(node));
  return [...candidates.values()].some(
    (places) =>
      places.some(({ cause }) => cause === "own") ||
      (knowsHelpers && canBeAssumed(start, places, previous, isRelevant)),
  );
}

function nameOfAssumption({ assumption, callSite }: PathNode): string {
  return `${String(idOf(assumption))}:${String(idOf(callSite))}`;
}

/** Whether a path may go to a node whatever the arguments of the call around it are. */
function isFree({ cause }: PathNode): boolean {
  return typeof cause === "object" ? !dependsOnTheCall(cause.graph, cause.instruction) : cause !== "call";
}

/** Whether a run can get to one of these places in a helper, however the call makes the helper's other tests come out. */
function canBeAssumed(
  start: PathNode,
  places: readonly PathNode[],
  previous: Predecessors,
  isRelevant: (node: PathNode) => boolean,
): boolean {
  const winning = new Set(places);
  for (const node of winning)
    for (const earlier of previous.get(node) ?? [])
      if (isFree(node) || earlier.next.every((next) => winning.has(next) || !isRelevant(next))) winning.add(earlier);
  return winning.has(start);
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

/** Whether some route gets from `start` to `end` past all of `avoided`. */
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
    if (node.assumption) found.set(node.assumption, isFree(node) || found.get(node.assumption) === true);
  return found.size > RECORDED_BRANCHES || found.has(ANY_BRANCH) ? new Map([[ANY_BRANCH, false]]) : found;
}
