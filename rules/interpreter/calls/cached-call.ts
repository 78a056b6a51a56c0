// The record of one call. A costly helper is run once for each fingerprint of its arguments, and later calls replay the
// outcomes on their own objects.

import type TS from "typescript";
import { Copier } from "../../domain/copy.js";
import type { Effects } from "../../domain/effects.js";
import { PathNode } from "../../domain/path-graph.js";
import { type Heap, type Outcome, Path, stateIn } from "../../domain/path.js";
import type { AbstractObject, Value } from "../../domain/values.js";
import { isSameViolation, type Violation } from "../../domain/violation.js";
import type { Activation } from "../../models/activation.js";
import { havocAfter } from "../../models/opaque.js";
import type { Unit } from "../../syntax/variables.js";
import { assumptionsUpTo, canAvoid, isForced } from "../certainty.js";

/** By callee, and then by the fingerprint of the call. A callee has an entry once it has proved costly. */
export type CallCache = Map<Unit, Map<string, CachedCall>>;

/** What the routes to an outcome or a violation assume, and whether one assumption alone leads there. */
interface Route {
  readonly assumptions: ReadonlyMap<object, boolean>;
  readonly isForced: boolean;
}

interface CachedOutcome {
  readonly value: Value;
  readonly heap: Heap;
  readonly isThrown: boolean;
  readonly route: Route;
  /** The violations that every route to it passes. */
  readonly violations: readonly Violation[];
}

/** What a replay needs to know of the call that it stands in for. */
export interface Replay {
  /** The objects that its fingerprint met, which take the places of the recorded ones. */
  readonly inputs: readonly AbstractObject[];
  /** Where the parts that the callee adds count as added. */
  readonly origin: TS.Node | undefined;
  readonly report: (violation: Violation) => void;
}

export class CachedCall {
  readonly hasAwaited: boolean;
  readonly #outcomes: readonly CachedOutcome[];
  /** The violations that some routes avoid. */
  readonly #avoidable: readonly { violation: Violation; route: Route }[];
  readonly #effects: Effects;
  readonly #since: number;
  readonly #origin: TS.Node | undefined;

  constructor(
    callee: Activation & {
      readonly violations: readonly Violation[];
      readonly since: number;
      readonly hasAwaited: boolean;
    },
    start: PathNode,
    outcomes: readonly Outcome[],
    private readonly heapBefore: Heap,
    private readonly inputs: readonly AbstractObject[],
  ) {
    const ends = new Set(outcomes.map(({ path }) => path.pathNode));
    const routeTo = (goals: ReadonlySet<PathNode>): Route => ({
      assumptions: assumptionsUpTo(start, goals),
      isForced: isForced(start, goals, (node) => ends.has(node) || node.isExit),
    });
    const placesOf = new Map<Violation, Set<PathNode>>();
    for (const violation of callee.violations) {
      const first = [...placesOf.keys()].find((other) => isSameViolation(other, violation)) ?? violation;
      placesOf.set(first, new Set([...(placesOf.get(first) ?? []), ...violation.pathNodes]));
    }
    this.#outcomes = outcomes.map(({ path, value, isThrown }) => ({
      value,
      isThrown,
      heap: path.snapshot(),
      route: routeTo(new Set([path.pathNode])),
      violations: [...placesOf].flatMap(([violation, places]) =>
        canAvoid(start, path.pathNode, places) ? [] : violation,
      ),
    }));
    this.#avoidable = [...placesOf]
      .filter(([violation]) => !this.#outcomes.some(({ violations }) => violations.includes(violation)))
      .map(([violation, places]) => ({ violation, route: routeTo(places) }));
    this.#effects = callee.effects;
    this.#since = callee.since;
    this.#origin = callee.origin;
    this.hasAwaited = callee.hasAwaited;
  }

  replay(frame: Activation, path: Path, call: Replay): Outcome[] {
    const effects = this.#effects;
    frame.effects.include(effects, effects.oldestWritten < this.#since ? 0 : Infinity);
    const report = (way: Path, violation: Violation): void => call.report({ ...violation, pathNodes: [way.advance()] });
    for (const { violation, route } of this.#avoidable) report(follow(frame, path, route), violation);
    return this.#outcomes.map((outcome) => {
      const way = follow(frame, path, outcome.route);
      for (const violation of outcome.violations) report(way, violation);
      havocAfter(frame, way, effects);
      return { path: way, value: this.#restore(frame, way, outcome, call), isThrown: outcome.isThrown };
    });
  }

  /** Repeats on a path what the callee did to the heap, and gives a copy of its result. */
  #restore({ budget }: Activation, path: Path, { heap, value }: CachedOutcome, { inputs, origin }: Replay): Value {
    const copies = new Map(this.inputs.map((object, at) => [object, inputs[at] ?? object]));
    const copier = new Copier(budget, heap, this.#since, copies, ({ from }) => (from === this.#origin ? origin : from));
    const result = copier.value(value);
    for (const [object, state] of heap.entries()) {
      const wasChanged =
        state !== stateIn(this.heapBefore, object) && (object.isStatic || this.inputs.includes(object));
      if (wasChanged) path.update(copies.get(object) ?? object, copier.state(state));
    }
    // A havoc finds only the escaped objects that are in the heap.
    for (const [object, copy] of copies)
      if (object.serial >= this.#since && copy.initial.hasEscaped) path.update(copy, {});
    return result;
  }
}

/**
 * A fork of a path that makes a route's assumptions. Other calls of the helper may show that one of them is avoidable.
 */
function follow({ budget }: Activation, path: Path, { assumptions, isForced: isRouteForced }: Route): Path {
  const end = new PathNode("call");
  budget.spend(1 + assumptions.size);
  if (assumptions.size === 0) path.pathNode.then(end);
  for (const [assumption, isFree] of assumptions)
    path.pathNode.then(new PathNode(isRouteForced && isFree ? "helper" : "call", assumption)).then(end);
  return new Path(path.snapshot(), end);
}
