import type TS from "typescript";
import { Copier } from "./copies.js";
import type { Violation } from "./failures.js";
import { Effects, type Frame } from "./frame.js";
import { disturb } from "./out-of-view.js";
import { type Heap, stateIn, type Outcome, Path } from "./path.js";
import { assumptionsUpTo, canAvoid, isForced, PathNode } from "./trail.js";
import type { AbstractObject, Value } from "./values.js";

/** What leads to an ending or a failure, and whether one assumption alone does. */
interface Way {
  readonly assumptions: ReadonlyMap<object, boolean>;
  readonly isForced: boolean;
}

/** How a costly call ended, in a form that can be played again for other arguments with the same signature. */
export class Recording {
  readonly #endings: { value: Value; heap: Heap; isThrown: boolean; way: Way; violations: Violation[] }[];
  /** The failures that some paths get past. */
  readonly #sometimes: { violation: Violation; way: Way }[];
  readonly #deeds = new Effects();
  readonly #since: number;
  readonly #place: TS.Node | undefined;
  readonly hasAwaited: boolean;

  constructor(
    callee: Frame,
    start: PathNode,
    outcomes: readonly Outcome[],
    private readonly before: Heap,
    /** The things that the signature met, in order. */
    private readonly inputs: readonly AbstractObject[],
  ) {
    const ends = new Set(outcomes.map(({ path }) => path.pathNode));
    const isEnd = (pathNode: PathNode): boolean => ends.has(pathNode) || pathNode.isExit;
    const wayTo = (goals: Set<PathNode>): Way => ({
      assumptions: assumptionsUpTo(start, goals),
      isForced: isForced(start, goals, isEnd),
    });
    const violations = callee.violations.filter(
      (violation, at) =>
        callee.violations.findIndex(
          ({ node, detail }) => node === violation.node && detail.kind === violation.detail.kind,
        ) === at,
    );
    const trailsOf = (violation: Violation): Set<PathNode> =>
      new Set(
        callee.violations.flatMap((other) =>
          other.node === violation.node && other.detail.kind === violation.detail.kind ? other.pathNodes : [],
        ),
      );
    this.#endings = outcomes.map(({ path, value, isThrown }) => ({
      value,
      isThrown,
      heap: path.snapshot(),
      way: wayTo(new Set([path.pathNode])),
      violations: violations.filter((violation) => !canAvoid(start, path.pathNode, trailsOf(violation))),
    }));
    this.#sometimes = violations
      .filter((violation) => !this.#endings.some((ending) => ending.violations.includes(violation)))
      .map((violation) => ({ violation, way: wayTo(trailsOf(violation)) }));
    this.#deeds.include(callee.effects);
    this.#since = callee.since;
    this.#place = callee.origin;
    this.hasAwaited = callee.hasAwaited;
  }

  /** `inputs` stand where the recorded ones did. `onHit` takes each failure with its trail in this call. */
  play(
    frame: Frame,
    path: Path,
    inputs: readonly AbstractObject[],
    place: TS.Node | undefined,
    onHit: (violation: Violation) => void,
  ): Outcome[] {
    const effects = this.#deeds;
    frame.effects.include(effects, effects.oldestChanged < this.#since ? 0 : Infinity);
    // Other calls of the helper pass the same branches, and may show that one of them does not force a failure.
    const wayFor = ({ assumptions, isForced: mayInsist }: Way): Path => {
      const end = new PathNode("call");
      if (assumptions.size === 0) path.pathNode.then(end);
      for (const [assumption, isFree] of assumptions)
        path.pathNode.then(new PathNode(mayInsist && isFree ? "helper" : "call", assumption)).then(end);
      return new Path(path.snapshot(), end);
    };
    const fail = (way: Path, violation: Violation): void =>
      onHit({ ...violation, pathNodes: [(way.pathNode = way.pathNode.then())] });
    for (const one of this.#sometimes) fail(wayFor(one.way), one.violation);

    return this.#endings.map((ending) => {
      const way = wayFor(ending.way);
      for (const violation of ending.violations) fail(way, violation);
      disturb(frame, way, effects);
      const copies = new Map(this.inputs.map((object, at) => [object, inputs[at] ?? object]));
      const copier = new Copier(
        ending.heap,
        ({ serial }) => serial >= this.#since,
        copies,
        ({ from }) => (from === this.#place ? place : from),
      );
      const value = copier.value(ending.value);
      for (const [object, known] of ending.heap.entries()) {
        const isTouched = known !== stateIn(this.before, object) && (object.serial < 0 || this.inputs.includes(object));
        if (isTouched) way.update(copies.get(object) ?? object, copier.objectState(known));
      }
      // What is shared must be among the facts, to be forgotten in time.
      for (const [object, copy] of copies)
        if (object.serial >= this.#since && copy.initial.hasEscaped) way.update(copy, {});
      return { path: way, value, isThrown: ending.isThrown };
    });
  }
}
