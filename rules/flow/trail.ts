import type TS from "typescript";
import { dependsOnTheCall } from "../ir/dependence.js";
import type { Exit, Graph, Instruction } from "../ir/instructions.js";
import { addTo } from "../syntax/groups.js";
import { idOf } from "./hashes.js";

/**
 * Who chose a way: the function under analysis (`free`), a `helper` by itself, the `call` and its arguments, or an
 * instruction of a helper, which is one of the last two.
 */
export type Cause = "free" | "helper" | "call" | { readonly graph: Graph; readonly instruction: Instruction | Exit };

/**
 * A point in the history of some paths. Paths that come to know the same are run as one, so the trails of a function
 * make a small graph, in which each way from the start is a way through the code.
 */
export class PathNode {
  readonly next: PathNode[] = [];
  isExit = false;

  constructor(
    readonly cause?: Cause,
    /** What is assumed by coming here, such as a branch. In a model, which many calls share, `site` tells them apart. */
    readonly assumption?: object,
    readonly site?: TS.Node,
  ) {}

  then(pathNode = new PathNode()): PathNode {
    this.next.push(pathNode);
    return pathNode;
  }
}

function isFree({ cause }: PathNode): boolean {
  return typeof cause === "object" ? !dependsOnTheCall(cause.graph, cause.instruction) : cause !== "call";
}

function reached(
  starts: Iterable<PathNode>,
  step: (pathNode: PathNode) => readonly PathNode[] | undefined,
): Set<PathNode> {
  const found = new Set(starts);
  for (const pathNode of found) for (const further of step(pathNode) ?? []) found.add(further);
  return found;
}

/** Whether some path gets from `start` to `end` past all of `avoided`. */
export function canAvoid(start: PathNode, end: PathNode, avoided: ReadonlySet<PathNode>): boolean {
  return (
    reached([start], (pathNode) => (avoided.has(pathNode) ? undefined : pathNode.next)).has(end) && !avoided.has(end)
  );
}

/** Stands for more branches of helpers than are kept. It may be any of them. */
const ANY_BRANCH = {};
const MOST_KEPT = 24;

/** What the paths from `start` to any of `ends` assume on the way, each once, and whether a caller may assume it too. */
export function assumptionsUpTo(start: PathNode, ends: Iterable<PathNode>): Map<object, boolean> {
  const before = new Map<PathNode, PathNode[]>();
  reached([start], (pathNode) => {
    for (const next of pathNode.next) addTo(before, next, pathNode);
    return pathNode.next;
  });
  const found = new Map<object, boolean>();
  for (const pathNode of reached(ends, (one) => before.get(one)))
    if (pathNode.assumption)
      found.set(pathNode.assumption, isFree(pathNode) || found.get(pathNode.assumption) === true);
  return found.size > MOST_KEPT || found.has(ANY_BRANCH) ? new Map([[ANY_BRANCH, false]]) : found;
}

/** Whether one assumption alone, or none, leads every path to one of the goals before it can leave. */
export function isForced(
  start: PathNode,
  goals: ReadonlySet<PathNode>,
  isExit = (pathNode: PathNode): boolean => pathNode.isExit,
): boolean {
  const before = new Map<PathNode, PathNode[]>();
  const ahead = reached([start], (pathNode) => {
    if (goals.has(pathNode)) return undefined;
    for (const next of pathNode.next) addTo(before, next, pathNode);
    return pathNode.next;
  });
  const back = (ends: PathNode[]): Set<PathNode> => reached(ends, (pathNode) => before.get(pathNode));
  const escaping = back([...ahead].filter((pathNode) => isExit(pathNode) && !goals.has(pathNode)));
  if (escaping.size === 0) return true;

  const nameOf = ({ assumption, site }: PathNode): string => `${String(idOf(assumption))}:${String(idOf(site))}`;
  const escapable = new Set([...escaping].filter(({ assumption }) => assumption).map(nameOf));
  const candidates = new Map<string, PathNode[]>();
  for (const pathNode of back([...goals].filter((goal) => ahead.has(goal))))
    if (pathNode.assumption && isFree(pathNode) && !escapable.has(nameOf(pathNode)))
      addTo(candidates, nameOf(pathNode), pathNode);
  const knowsHelpers = ![...escaping].some(({ assumption }) => assumption === ANY_BRANCH);
  return [...candidates.values()].some(
    (places) => places.some(({ cause }) => cause === "free") || (knowsHelpers && canInsist(start, places, before)),
  );
}

/** Whether a run can get to one of the places inside a helper, whatever this call makes the helper's other tests say. */
function canInsist(
  start: PathNode,
  places: readonly PathNode[],
  before: ReadonlyMap<PathNode, readonly PathNode[]>,
): boolean {
  const won = new Set(places);
  for (const pathNode of won)
    for (const earlier of before.get(pathNode) ?? [])
      if (isFree(pathNode) || earlier.next.every((next) => won.has(next))) won.add(earlier);
  return won.has(start);
}
