import type { Register } from "../graph/instructions.js";
import { NO_REGISTER } from "../graph/instructions.js";
import { addTo } from "../syntax/groups.js";
import type { Frame } from "./frame.js";
import { merge } from "./merge.js";
import { Path, type State } from "./path.js";
import { type Detail, keySignature, Signature } from "./signatures.js";
import { Trail } from "./trail.js";

/** How many states are kept apart by their values, and then by their parts. */
const MOST_BY_VALUES = 32;
export const MOST_BY_PARTS = 64;

/** No loop needs this many rounds to settle, but nothing may hang. */
const MOST_ROUNDS = 400;

/** Nor does one function need to compare this many characters of signatures. */
const MOST_COMPARED = 100_000_000;

/** Where paths meet. It keeps them apart up to a bound, and past that merges them towards silence. */
export class Junction {
  #detail: Detail | "witnesses" = "values";
  /** At the head of a loop: the states that have been through, by signature. */
  #seen = new Map<string, { state: State; all: string }>();
  /** What the witnesses have shown so far. */
  readonly #shown = new Set<string>();
  #rounds = 0;

  constructor(
    private readonly frame: Frame,
    /** For the head of a loop, the register with its place in its list. */
    private readonly index?: Register,
  ) {}

  /** The states to go on with. At the head of a loop those are only the new ones. */
  admit(states: readonly State[]): State[] {
    const { frame, index } = this;
    if (++this.#rounds > MOST_ROUNDS * 8 || frame.run.compared > MOST_COMPARED) {
      frame.run.isCutShort = true;
      for (const { path } of states) path.trail.then().isExit = true;
      return [];
    }
    const admitted: State[] = [];
    for (const [signature, group] of this.#groups(states)) {
      const [first] = group as [State];
      if (index === undefined && group.length === 1) {
        admitted.push(first);
        continue;
      }
      const earlier = this.#seen.get(signature);
      const state = (earlier ? [earlier.state, ...group] : group).reduce((one, other) =>
        merge(frame.project, frame.since, one, other),
      );
      const all = index === undefined ? "" : this.#signature(state, "all");
      const trail = all === earlier?.all ? earlier.state.path.trail : new Trail();
      for (const { path } of group) path.trail.then(trail);
      if (all === earlier?.all) continue;
      const facts = state.path.snapshot();
      if (index !== undefined)
        this.#seen.set(signature, { state: { path: new Path(facts, trail), registers: state.registers.slice() }, all });
      admitted.push({ path: new Path(facts, trail), registers: state.registers });
    }
    return admitted;
  }

  #signature({ path, registers }: State, detail: Detail): string {
    const { since, run } = this.frame;
    const signature = new Signature(path.facts, detail, since);
    let text = "";
    for (let at = 0; at < registers.length; at++) {
      const held = signature.of(registers[at]);
      if (held) text += `${String(at)}=${held};`;
    }
    run.compared += text.length;
    return path.facts.size > 0 ? text + signature.others(({ serial }) => serial < since) : text;
  }

  /** Each round over a known list is a place of its own, with a bound of its own. */
  #placeOf({ registers }: State): string {
    const place = this.index === undefined || this.index === NO_REGISTER ? undefined : registers[this.index];
    return place?.kind === "literal" && this.#rounds < MOST_ROUNDS ? `${String(place.value)}|` : "|";
  }

  #groups(states: readonly State[]): Map<string, State[]> {
    const groups = new Map<string, State[]>();
    const detail = this.#detail;
    if (detail === "witnesses") {
      const witnesses = this.#witnesses(states);
      for (const state of states)
        addTo(groups, this.#placeOf(state) + (witnesses.has(state) ? this.#signature(state, "parts") : "*"), state);
      return groups;
    }
    for (const state of states) addTo(groups, this.#placeOf(state) + this.#signature(state, detail), state);
    const most = detail === "values" ? MOST_BY_VALUES : MOST_BY_PARTS;
    if (groups.size + this.#seen.size <= most) return groups;
    const counts = new Map<string, string[]>();
    for (const name of new Set([...groups.keys(), ...this.#seen.keys()]))
      addTo(counts, name.slice(0, name.indexOf("|")), name);
    if ([...counts.values()].every(({ length }) => length <= most)) return groups;
    this.#detail = detail === "values" ? "parts" : "witnesses";
    this.#seen = new Map();
    return this.#groups(states);
  }

  /** For each part, a real path that has it and one that lacks it. So each is still checked, and no report is false. */
  #witnesses(states: readonly State[]): Set<State> {
    const marked = states.map((state) => {
      const marks = new Map<string, boolean>();
      state.registers.forEach((value, at) => {
        const parts = value?.kind === "thing" ? state.path.know(value).contents?.parts : undefined;
        for (const { key, standing } of parts ?? [])
          marks.set(`${String(at)}:${keySignature(key)}`, standing === "sure");
      });
      return { state, marks };
    });
    const all = new Set(marked.flatMap(({ marks }) => [...marks.keys()]));
    const sureIn = ({ marks }: (typeof marked)[number]): number => [...marks.values()].filter(Boolean).length;
    // The fullest and the emptiest show the most.
    const fullest = marked.map((one) => ({ ...one, count: sureIn(one) })).sort((one, other) => other.count - one.count);
    const emptiest = marked.toSorted((one, other) => one.marks.size - other.marks.size).slice(0, 1);
    const chosen = new Set<State>();
    for (const { state, marks } of [...emptiest, ...fullest]) {
      const { size } = this.#shown;
      for (const mark of all) if (marks.get(mark) !== false) this.#shown.add(marks.has(mark) ? mark : `!${mark}`);
      if (this.#shown.size > size) chosen.add(state);
    }
    return chosen;
  }
}
