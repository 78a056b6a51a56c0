import { CERTAINTIES, certaintyOf, type Finding } from "./certainty.js";
import type { Cause, Loss, Program } from "./program.js";
import { explore } from "./run/explore.js";
import type { Entry } from "./run/load.js";
import type { Path } from "./run/path.js";

/** What running a program along every path has shown. No rule has a say in it. */
export interface Truth extends Finding {
  readonly causes: readonly Cause[];
  /** The products that are made somewhere and that no path reads. */
  readonly losses: readonly Loss[];
  readonly paths: number;
  /** The choices of some paths through `main`, under which to compare it with its autofixed self. */
  readonly scripts: readonly (readonly number[])[];
}

const MOST_SCRIPTS = 24;

function causesOf(program: Program, paths: readonly Path[]): Cause[] {
  const causes = new Set([...program.causes, ...paths.flatMap((path) => [...path.causes])]);
  const lookUps = paths.flatMap((path) => [...path.lenient]);
  const successful = new Set(lookUps.flatMap(([place, isFound]) => (isFound ? place : [])));
  if (lookUps.some(([place]) => !successful.has(place))) causes.add("lenient call on a missing part");
  // The compiler would have rejected a lookup that fails, had the type not listed a look-alike in the part's place.
  if (paths.some(({ fault }) => fault?.code === "ABSENT_PART")) causes.add("part that the type does not list");
  return [...causes];
}

/** The products that one function uses for more than building others which it does not need. */
function neededOn(paths: readonly Path[]): string[] {
  const made = paths.flatMap((path) => [...path.made.values()]);
  const needed = new Set(paths.flatMap((path) => [...path.needed]));
  for (const id of needed)
    for (const one of made) if (one.id === id) for (const source of one.sources) needed.add(source);
  return [...needed];
}

function lossesOf(runs: readonly (readonly Path[])[]): Loss[] {
  const made = runs.flat().flatMap((path) => [...path.made.values()]);
  const read = new Set(made.flatMap(({ id, isRead }) => (isRead ? id : [])));
  // One that is read but not needed, as in a loop that feeds itself, is lost too.
  const needed = new Set(runs.flatMap(neededOn));
  const lost = made.filter(({ id }) => !read.has(id) || !needed.has(id));
  return [...new Set(lost.map(({ id, loss }) => (read.has(id) ? "incidental" : loss)))];
}

/**
 * Gives nothing where the runs cannot decide: there are too many paths, or no path reaches a fault that a nested
 * function may still have on its own.
 */
export async function truthOf(program: Program, entryOf: (name: string) => Entry): Promise<Truth | undefined> {
  const runs = new Map<string, Path[]>();
  for (const name of program.entries) {
    const paths = await explore(entryOf(name));
    if (!paths) return undefined;
    runs.set(name, paths);
  }
  const paths = [...runs.values()].flat();
  const main = runs.get("main") ?? [];
  const rank = ({ certainty }: Finding) => CERTAINTIES.indexOf(certainty);
  const findings = [...runs].map(([name, own]) => certaintyOf(program, name, own));
  const surest = findings.reduce((best, one) => (rank(one) > rank(best) ? one : best));
  const losses = lossesOf([...runs.values()]);
  if (program.hasNestedFault && surest.certainty === "none" && losses.every((loss) => loss === "incidental"))
    return undefined;
  return {
    ...surest,
    isInView: findings.some(({ isInView }) => isInView),
    causes: causesOf(program, paths),
    losses,
    paths: paths.length,
    scripts: main.filter((_, at) => at % Math.ceil(main.length / MOST_SCRIPTS) === 0).map(({ choices }) => choices),
  };
}
