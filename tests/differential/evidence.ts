import { type Code, type Frame, type Path, sitesOn } from "./run/path.js";

/** A reason for which the design asks for a report on code that runs clean. */
export const CAUSES = [
  "base class beside its subclass",
  "two parts typed as one base class",
  "write that leaves a stale type",
  "type that lists a part which no key finds",
  "part that the type does not list",
] as const;
export type Cause = (typeof CAUSES)[number];

/** Something that at least one run showed at a site. */
export type Fact =
  | Cause
  | `throws ${Code}`
  /** The throw is certain, by at least one reading of the definition. */
  | `surely throws ${Code}`
  | `lenient call ${"finds" | "misses"} its part`
  | `callback gives ${"its argument" | "an equal copy" | "another value"}`
  | `stores ${"the same" | "another"} value`
  | `result is ${"used" | "unused"}`
  | "result is unused and made again from the same start"
  | "write is undone and never read"
  | "write is read";

/** The facts about each site, by its id. */
export class Evidence {
  readonly #facts = new Map<number, Set<Fact>>();

  constructor(paths: readonly Path[]) {
    for (const path of paths) {
      for (const { frame, fact } of path.facts) this.addToStack(frame, fact);
      this.#addResults(path);
    }
    this.#addWrites(paths);
  }

  at(site: number): ReadonlySet<Fact> {
    return this.#facts.get(site) ?? new Set();
  }

  /** What happens in a callee can be reported at any of the calls that lead there. */
  addToStack(top: Frame | undefined, fact: Fact): void {
    for (const site of sitesOn(top)) this.#add(site, fact);
  }

  #add(site: number, fact: Fact): void {
    this.#facts.set(site, (this.#facts.get(site) ?? new Set<Fact>()).add(fact));
  }

  #addResults({ results }: Path): void {
    const startsOfUnused = new Map<number, unknown>();
    for (const { site, version, start, returnedAt } of results) {
      const isUsed = version.usedAt > returnedAt;
      this.#add(site, isUsed ? "result is used" : "result is unused");
      if (start && startsOfUnused.get(site) === start)
        this.#add(site, "result is unused and made again from the same start");
      if (!isUsed) startsOfUnused.set(site, start);
    }
  }

  #addWrites(paths: readonly Path[]): void {
    const fates = new Map<number, Map<unknown, "read" | "undone">>();
    for (const { frame, key, isRead, isUndone } of paths.flatMap(({ writes }) => writes)) {
      for (const site of isRead || isUndone ? sitesOn(frame) : []) {
        const byKey = fates.get(site) ?? new Map<unknown, "read" | "undone">();
        fates.set(site, byKey.set(key, isRead ? "read" : (byKey.get(key) ?? "undone")));
      }
    }
    for (const [site, byKey] of fates)
      for (const fate of byKey.values())
        this.#add(site, fate === "read" ? "write is read" : "write is undone and never read");
  }
}
