import type TS from "typescript";
import { dependsOnTheCall } from "../graph/dependence.js";
import type { Exit, Graph, Instruction } from "../graph/instructions.js";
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
export class Trail {
  readonly next: Trail[] = [];
  isExit = false;

  constructor(
    readonly cause?: Cause,
    /** What is assumed by coming here, such as a branch. In a model, which many calls share, `site` tells them apart. */
    readonly assumption?: object,
    readonly site?: TS.Node,
  ) {}

  then(trail = new Trail()): Trail {
    this.next.push(trail);
    return trail;
  }
}

function isFree({ cause }: Trail): boolean {
  return typeof cause === "object" ? !dependsOnTheCall(cause.graph, cause.instruction) : cause !== "call";
}

function reached(starts: Iterable<Trail>, step: (trail: Trail) => readonly Trail[] | undefined): Set<Trail> {
  const found = new Set(starts);
  for (const trail of found) for (const further of step(trail) ?? []) found.add(further);
  return found;
}

/** Whether some path gets from `start` to `end` past all of `avoided`. */
export function canAvoid(start: Trail, end: Trail, avoided: ReadonlySet<Trail>): boolean {
  return reached([start], (trail) => (avoided.has(trail) ? undefined : trail.next)).has(end) && !avoided.has(end);
}

/** Stands for more branches of helpers than are kept. It may be any of them. */
const ANY_BRANCH = {};
const MOST_KEPT = 24;

/** What the paths from `start` to any of `ends` assume on the way, each once, and whether a caller may assume it too. */
export function assumptionsUpTo(start: Trail, ends: Iterable<Trail>): Map<object, boolean> {
  const before = new Map<Trail, Trail[]>();
  reached([start], (trail) => {
    for (const next of trail.next) addTo(before, next, trail);
    return trail.next;
  });
  const found = new Map<object, boolean>();
  for (const trail of reached(ends, (one) => before.get(one)))
    if (trail.assumption) found.set(trail.assumption, isFree(trail) || found.get(trail.assumption) === true);
  return found.size > MOST_KEPT || found.has(ANY_BRANCH) ? new Map([[ANY_BRANCH, false]]) : found;
}

/** Whether one assumption alone, or none, leads every path to one of the goals before it can leave. */
export function isForced(
  start: Trail,
  goals: ReadonlySet<Trail>,
  isExit = (trail: Trail): boolean => trail.isExit,
): boolean {
  const before = new Map<Trail, Trail[]>();
  const ahead = reached([start], (trail) => {
    if (goals.has(trail)) return undefined;
    for (const next of trail.next) addTo(before, next, trail);
    return trail.next;
  });
  const back = (ends: Trail[]): Set<Trail> => reached(ends, (trail) => before.get(trail));
  const escaping = back([...ahead].filter((trail) => isExit(trail) && !goals.has(trail)));
  if (escaping.size === 0) return true;

  const nameOf = ({ assumption, site }: Trail): string => `${String(idOf(assumption))}:${String(idOf(site))}`;
  const escapable = new Set([...escaping].filter(({ assumption }) => assumption).map(nameOf));
  const candidates = new Map<string, Trail[]>();
  for (const trail of back([...goals].filter((goal) => ahead.has(goal))))
    if (trail.assumption && isFree(trail) && !escapable.has(nameOf(trail))) addTo(candidates, nameOf(trail), trail);
  const knowsHelpers = ![...escaping].some(({ assumption }) => assumption === ANY_BRANCH);
  return [...candidates.values()].some(
    (places) => places.some(({ cause }) => cause === "free") || (knowsHelpers && canInsist(start, places, before)),
  );
}

/** Whether a run can get to one of the places inside a helper, whatever this call makes the helper's other tests say. */
function canInsist(start: Trail, places: readonly Trail[], before: ReadonlyMap<Trail, readonly Trail[]>): boolean {
  const won = new Set(places);
  for (const trail of won)
    for (const earlier of before.get(trail) ?? [])
      if (isFree(trail) || earlier.next.every((next) => won.has(next))) won.add(earlier);
  return won.has(start);
}
