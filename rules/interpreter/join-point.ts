import { STATES_BY_PARTS, STATES_BY_VALUES, STATES_WHEN_COSTLY } from "../bounds.js";
import type { Budget } from "../domain/budget.js";
import { Fingerprint, type Precision } from "../domain/fingerprint.js";
import { keyIdOf } from "../domain/identity.js";
import { type JoinContext, joinStates } from "../domain/join.js";
import { PathNode } from "../domain/path-graph.js";
import { Path, type State } from "../domain/path.js";
import type { Value } from "../domain/values.js";
import { addTo } from "../syntax/groups.js";

/** A state that has been through the head of a loop. */
interface Visit {
  readonly state: State;
  /** Its fingerprint at full precision, once that has been needed. */
  exact: string | undefined;
}

/**
 * Where paths meet. States with equal fingerprints are joined, and the others stay apart. If those are too many, it
 * widens: first it tells states apart by their parts alone, and then it keeps only a few witnesses and joins all the
 * rest.
 */
export class JoinPoint {
  #precision: Exclude<Precision, "all"> | "witnesses" = "values";
  /** At the head of a loop: the states that have been through, by fingerprint. */
  #visits: Map<string, Visit> | undefined;
  /** For which parts a witness has been kept, with `+` for one that has the part and `-` for one that lacks it. */
  #witnessed: Set<string> | undefined;

  constructor(
    private readonly frame: JoinContext & { readonly isModel: boolean },
    isLoopHead = false,
  ) {
    this.#visits = isLoopHead ? new Map() : undefined;
  }

  /** The states to go on with. At the head of a loop those are only the ones that it has not seen. */
  join(states: readonly State[]): State[] {
    const joined: State[] = [];
    for (const [fingerprint, group] of this.#groups(states)) {
      const state = !this.#visits && group.length === 1 ? group[0] : this.#joinGroup(fingerprint, group);
      if (state) joined.push(state);
    }
    return joined;
  }

  #joinGroup(fingerprint: string, group: readonly State[]): State | undefined {
    const earlier = this.#visits?.get(fingerprint);
    const { path, registers } = (earlier ? [earlier.state, ...group] : group).reduce((one, other) =>
      joinStates(this.frame, one, other),
    );
    const exact = earlier && this.#fingerprint({ path, registers }, "all");
    const isFixedPoint = earlier && exact === (earlier.exact ??= this.#fingerprint(earlier.state, "all"));
    const pathNode = isFixedPoint ? earlier.state.path.pathNode : new PathNode();
    for (const member of group) member.path.pathNode.then(pathNode);
    if (isFixedPoint) return undefined;
    const heap = path.snapshot();
    this.#visits?.set(fingerprint, { state: { path: new Path(heap, pathNode), registers: registers.slice() }, exact });
    return { path: new Path(heap, pathNode), registers };
  }

  #fingerprint({ path, registers }: State, precision: Precision): string {
    const { since, isModel, budget } = this.frame;
    const fingerprint = new Fingerprint(budget, path.heap, precision, since);
    // A source model never reads its list of results inside its loop, so a longer one is no reason for another round.
    const isResultList = (value: Value): boolean =>
      isModel &&
      this.#visits !== undefined &&
      value.kind === "object" &&
      value.form === "list" &&
      value.serial >= since &&
      !value.node;
    let text = "";
    registers.forEach((value, at) => {
      const held = value && !isResultList(value) ? fingerprint.of(value) : "";
      if (held) text += `${String(at)}=${held};`;
    });
    return path.heap.size > 0 ? text + fingerprint.ofTheRest(since) : text;
  }

  #groups(states: readonly State[]): Map<string, State[]> {
    const groups = new Map<string, State[]>();
    const precision = this.#precision;
    if (precision === "witnesses") {
      const witnesses = this.#witnesses(states);
      for (const state of states)
        addTo(groups, witnesses.has(state) ? this.#fingerprint(state, "parts") : "rest", state);
      return groups;
    }
    const limit = stateLimit(this.frame.budget, precision);
    let count = this.#visits?.size ?? 0;
    for (const state of states) {
      const fingerprint = this.#fingerprint(state, precision);
      if (!groups.has(fingerprint) && !this.#visits?.has(fingerprint) && ++count > limit) {
        this.#precision = precision === "values" ? "parts" : "witnesses";
        this.#visits &&= new Map();
        return this.#groups(states);
      }
      addTo(groups, fingerprint, state);
    }
    return groups;
  }

  /**
   * For each part, one real path that has it and one that lacks it. So each part is still checked, and no report is
   * false.
   */
  #witnesses(states: readonly State[]): Set<State> {
    const witnessed = (this.#witnessed ??= new Set());
    const candidates = states.map((state) => ({ state, ...this.#partsIn(state) }));
    const allParts = new Set(candidates.flatMap(({ parts }) => [...parts.keys()]));
    // The fullest and the emptiest states are witnesses for the most.
    const emptiest = candidates.toSorted((one, other) => one.parts.size - other.parts.size).slice(0, 1);
    const fullest = candidates.toSorted((one, other) => other.definiteCount - one.definiteCount);
    const chosen = new Set<State>();
    for (const { state, parts } of [...emptiest, ...fullest]) {
      this.frame.budget.spend(allParts.size >> 3);
      const { size } = witnessed;
      for (const part of allParts) if (parts.get(part) !== false) witnessed.add((parts.has(part) ? "+" : "-") + part);
      if (witnessed.size > size) chosen.add(state);
    }
    return chosen;
  }

  /** For each part of a container in a register, whether it is definite. */
  #partsIn({ path, registers }: State): { parts: Map<string, boolean>; definiteCount: number } {
    const parts = new Map<string, boolean>();
    registers.forEach((value, at) => {
      const held = value?.kind === "object" ? path.stateOf(value).contents?.parts : undefined;
      for (const { key, presence } of held ?? []) parts.set(`${String(at)}:${keyIdOf(key)}`, presence === "definite");
    });
    return { parts, definiteCount: [...parts.values()].filter(Boolean).length };
  }
}

/** How many states a join point keeps apart before it lowers its precision. */
function stateLimit(budget: Budget, precision: "values" | "parts"): number {
  if (budget.isVeryLow) return 1;
  if (precision === "parts") return STATES_BY_PARTS;
  return budget.isLow ? STATES_WHEN_COSTLY : STATES_BY_VALUES;
}
