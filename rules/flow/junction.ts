import { addTo } from "../syntax/groups.js";
import type { Frame } from "./frame.js";
import { keySignature, mix } from "./hashes.js";
import { merge } from "./merge.js";
import { Path, type State } from "./path.js";
import { type Detail, Signature } from "./signatures.js";
import { PathNode } from "./trail.js";

/** How many states are kept apart by their values, and then by their parts. */
const MOST_BY_VALUES = 32;
export const MOST_BY_PARTS = 64;

/** The first bound, in a run that has become costly. */
const MOST_UNDER_STRAIN = 4;

/** No loop needs this many rounds to settle, but nothing may hang. */
const MOST_ROUNDS = 3000;

/** Nor do the paths of one function meet this often. */
const MOST_MEETINGS = 200_000;

/** Comparing and merging a state takes time for all that it knows, which counts against the run's allowance. */
const FACTS_PER_STEP = 8;

/** Where paths meet. It keeps them apart up to a bound, and past that merges them towards silence. */
export class JoinPoint {
  #detail: Detail | "witnesses" = "values";
  /** At the head of a loop: the states that have been through, by signature. */
  #seen: Map<number, { readonly state: State; all: number | undefined }> | undefined;
  /** What the witnesses have shown so far. */
  #shown: Set<number> | undefined;
  #rounds = 0;

  constructor(
    private readonly frame: Frame,
    isLoop = false,
  ) {
    this.#seen = isLoop ? new Map() : undefined;
  }

  /** The states to go on with. At the head of a loop those are only the new ones. */
  join(states: readonly State[]): State[] {
    const { run, project, since } = this.frame;
    run.meetings += states.length;
    if (this.frame.caller) for (const { path } of states) run.steps -= Math.floor(path.heap.size / FACTS_PER_STEP);
    if (++this.#rounds > MOST_ROUNDS || run.meetings > MOST_MEETINGS) {
      run.isCutShort = true;
      for (const { path } of states) path.pathNode.then().isExit = true;
      return [];
    }
    const admitted: State[] = [];
    for (const [signature, group] of this.#groups(states)) {
      const [first] = group as [State];
      if (!this.#seen && group.length === 1) {
        admitted.push(first);
        continue;
      }
      const earlier = this.#seen?.get(signature);
      let state = earlier?.state;
      for (const other of group) state = state ? merge(project, since, state, other) : other;
      if (!state) continue;
      const all = earlier && this.#signature(state, "all");
      const isOld = earlier && all === (earlier.all ??= this.#signature(earlier.state, "all"));
      const pathNode = isOld ? earlier.state.path.pathNode : new PathNode();
      for (const { path } of group) path.pathNode.then(pathNode);
      if (isOld) continue;
      const heap = state.path.snapshot();
      this.#seen?.set(signature, {
        state: { path: new Path(heap, pathNode), registers: state.registers.slice() },
        all,
      });
      admitted.push({ path: new Path(heap, pathNode), registers: state.registers });
    }
    return admitted;
  }

  #signature({ path, registers }: State, detail: Detail): number {
    const { since, isModel } = this.frame;
    const signature = new Signature(path.heap, detail, since);
    let hash = 0;
    for (let at = 0; at < registers.length; at++) {
      const value = registers[at];
      // A model's list of results is not read in its loop, so a longer one is no reason for another round.
      const isResults =
        isModel &&
        this.#seen &&
        value?.kind === "object" &&
        value.form === "list" &&
        value.serial >= since &&
        !value.node;
      const held = value && !isResults ? signature.of(value) : 0;
      if (held) hash = mix(mix(hash, at), held);
    }
    return mix(hash, path.heap.size > 0 ? signature.others(since) : 0);
  }

  #groups(states: readonly State[]): Map<number, State[]> {
    const groups = new Map<number, State[]>();
    const detail = this.#detail;
    if (detail === "witnesses") {
      const witnesses = this.#witnesses(states);
      for (const state of states) addTo(groups, witnesses.has(state) ? this.#signature(state, "parts") : 0, state);
      return groups;
    }
    for (const state of states) addTo(groups, this.#signature(state, detail), state);
    let count = this.#seen?.size ?? 0;
    for (const signature of groups.keys()) if (!this.#seen?.has(signature)) count++;
    const mostByValues = this.frame.run.isStrained ? MOST_UNDER_STRAIN : MOST_BY_VALUES;
    if (count <= (detail === "values" ? mostByValues : MOST_BY_PARTS)) return groups;
    this.#detail = detail === "values" ? "parts" : "witnesses";
    this.#seen &&= new Map();
    return this.#groups(states);
  }

  /** For each part, a real path that has it and one that lacks it. So each is still checked, and no report is false. */
  #witnesses(states: readonly State[]): Set<State> {
    const shown = (this.#shown ??= new Set());
    const all = new Set<number>();
    const marked = states.map((state) => {
      const marks = new Map<number, boolean>();
      let count = 0;
      state.registers.forEach((value, at) => {
        const parts = value?.kind === "object" ? state.path.stateOf(value).contents?.parts : undefined;
        for (const { key, presence } of parts ?? []) {
          const mark = mix(at, keySignature(key));
          marks.set(mark, presence === "definite");
          all.add(mark);
          count += Number(presence === "definite");
        }
      });
      return { state, marks, count };
    });
    // The fullest and the emptiest show the most.
    const fullest = marked.toSorted((one, other) => other.count - one.count);
    const emptiest = marked.toSorted((one, other) => one.marks.size - other.marks.size).slice(0, 1);
    const chosen = new Set<State>();
    for (const { state, marks } of [...emptiest, ...fullest]) {
      const { size } = shown;
      for (const mark of all) if (marks.get(mark) !== false) shown.add(marks.has(mark) ? mark : ~mark);
      if (shown.size > size) chosen.add(state);
    }
    return chosen;
  }
}
