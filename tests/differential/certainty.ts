import type { Program, Standing } from "./program.js";
import type { Path } from "./run/path.js";

/** `arguable`: certain by some reading of the definition, so that `recommended` may report it or not. */
export const CERTAINTIES = ["none", "possible", "arguable", "certain"] as const;
export type Certainty = (typeof CERTAINTIES)[number];

export interface Finding {
  readonly certainty: Certainty;
  /** Whether some throw owes nothing to a part that a parameter holds beyond its type. If none does, no report is owed. */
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

/** Whether every one of these paths throws, if only at different places, or unless an unrelated exception comes first. */
function hasNoEscape(paths: readonly Path[]): boolean {
  // Getting into a `catch` block takes one.
  const fewest = Math.min(...paths.map(({ interruptions }) => interruptions));
  const undisturbed = paths.filter(({ interruptions }) => interruptions === fewest);
  return [paths, undisturbed].some((some) => some.length > 0 && some.every(({ fault }) => fault));
}

/** How sure a throw is, given every path through one function. */
export function certaintyOf(program: Program, entry: string, every: readonly Path[]): Finding {
  // What a parameter holds beyond its type is a limit, and nobody can know of it before a guard has found it.
  const paths = every.filter(({ unseen }) => unseen.size === 0);
  const throwing = paths.filter(({ fault }) => fault);
  const [first] = throwing;
  if (!first?.fault) return { certainty: "none", isInView: false, reason: "runs clean" };
  const isInView = throwing.some(({ hasExtras }) => !hasExtras);
  const summary = `${entry} throws ${first.fault.code} on ${String(throwing.length)} of ${String(paths.length)} paths`;

  let finding: Finding = { certainty: "possible", isInView, reason: `${summary}, such as [${first.choices.join()}]` };
  for (const [name, assumption] of assumptionsOf(program, entry, paths)) {
    const meeting = [...assumption.paths];
    if (!hasNoEscape(meeting)) continue;
    const reason = `${summary}, and on all where ${name}`;
    const isOneFault = new Set(meeting.map(({ fault }) => fault?.place)).size === 1;
    if (assumption.standing === "assumption" && isOneFault && meeting.some(({ hasExtras }) => !hasExtras))
      return { certainty: "certain", isInView, reason };
    if (finding.certainty === "possible") finding = { certainty: "arguable", isInView, reason };
  }
  return finding;
}
