import type { Program, Standing } from "./program.js";
import type { Fault, Path } from "./run/path.js";

/** `arguable`: certain by some reading of the definition, so that `recommended` may report it or not. */
export const CERTAINTIES = ["none", "possible", "arguable", "certain"] as const;
export type Certainty = (typeof CERTAINTIES)[number];

export interface Finding {
  readonly fault: Fault;
  readonly certainty: Certainty;
  /** Whether the throw owes nothing to a part that a parameter holds beyond its type. If it does, no report is owed. */
  readonly isInView: boolean;
  /** What it rests on, for the reader of a failure. */
  readonly reason: string;
}

interface Assumption {
  readonly standing: Standing;
  /** The paths that meet it. */
  readonly paths: Set<Path>;
}

function assumptionsOf({ branches }: Program, entry: string, paths: readonly Path[]): Map<string, Assumption> {
  const all = new Map<string, Assumption>([["the function runs", { standing: "assumption", paths: new Set(paths) }]]);
  function note(name: string, standing: Standing, path: Path) {
    all.set(name, { standing, paths: (all.get(name)?.paths ?? new Set<Path>()).add(path) });
  }
  for (const path of paths) {
    for (const { branch, outcome, place } of path.marks) {
      const { owner, own = "none", called = "none" } = branches.get(branch) ?? {};
      const standing = owner === entry ? own : called;
      if (standing === "none") continue;
      note(`${branch} is ${outcome}`, standing, path);
      // "This branch" may also mean: in this one call of its function.
      if (place) note(`${branch} is ${outcome} under ${place}`, "arguable", path);
    }
  }
  return all;
}

/**
 * How surely these paths lead to a fault, once those that throw something else first are set aside. A path that throws
 * something else, but also gets past the faulty operation, may or may not count as one of those. Nor need
 * a path count that finds a part only because the caller passed more than the type asks for.
 */
function certaintyOn(paths: readonly Path[], { place, code }: Fault): Certainty {
  const reaching = paths.filter(({ fault }) => fault?.place === place);
  if (reaching.length === 0) return "none";
  const others = paths.filter(({ fault }) => fault?.place !== place);
  // The way to the fault may itself take exceptions, as into a `catch` block.
  const needed = Math.min(...reaching.map(({ interruptions }) => interruptions));
  const escaping = others.filter(({ fault, interruptions }) => !fault && interruptions <= needed);
  if (escaping.length > 0)
    return code === "ABSENT_PART" && escaping.every(({ passedUnseen }) => passedUnseen.has(place))
      ? "arguable"
      : "possible";
  const passesOf = ({ passes }: Path) => passes.get(place) ?? 0;
  const passesBefore = Math.min(...reaching.map(passesOf));
  const throwFirst = others.every((path) => passesOf(path) <= passesBefore);
  return throwFirst && reaching.some(({ hasExtras }) => !hasExtras) ? "certain" : "arguable";
}

function findingOf(fault: Fault, entry: string, paths: readonly Path[], assumptions: Map<string, Assumption>): Finding {
  const throwing = paths.filter((path) => path.fault?.place === fault.place);
  const isInView = throwing.some(({ hasExtras }) => !hasExtras);
  const summary = `${entry} throws ${fault.code} on ${String(throwing.length)} of ${String(paths.length)} paths`;
  const example = `${summary}, such as [${throwing[0]?.choices.join() ?? ""}]`;

  let finding: Finding = { fault, certainty: "possible", isInView, reason: example };
  for (const [name, { standing, paths: meeting }] of assumptions) {
    const certainty = certaintyOn([...meeting], fault);
    if (certainty === "none" || certainty === "possible") continue;
    const reason = `${summary}, and on all that throw nothing else where ${name}`;
    if (certainty === "certain" && standing === "assumption") return { fault, certainty, isInView, reason };
    if (finding.certainty === "possible") finding = { fault, certainty: "arguable", isInView, reason };
  }
  return finding;
}

/** Each place that throws, and how sure the throw is, given every path through one function. */
export function findingsOf(program: Program, entry: string, every: readonly Path[]): Finding[] {
  // What a parameter holds beyond its type is a limit, and nobody can know of it before a guard has found it.
  const paths = every.filter(({ unseen }) => unseen.size === 0);
  const faults = new Map(paths.flatMap(({ fault }) => (fault ? [[fault.place, fault] as const] : [])));
  if (faults.size === 0) return [];
  const assumptions = assumptionsOf(program, entry, paths);
  return [...faults.values()].map((fault) => findingOf(fault, entry, paths, assumptions));
}
