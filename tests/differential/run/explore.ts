import { types } from "node:util";
import type { Entry } from "./load.js";
import { current, Path, type Setup } from "./path.js";
import { world } from "./world.js";

const MOST_PATHS = 600;

/** Loops go round up to five times, or less often if that makes too many paths. */
const BOUNDS = [
  { mostRounds: 5, mostPaths: 40 },
  { mostRounds: 3, mostPaths: 200 },
  { mostRounds: 2, mostPaths: MOST_PATHS },
];

export async function follow(entry: Entry, path: Path): Promise<Path> {
  const { stackTraceLimit } = Error;
  // Many paths end in an exception, and to capture its stack takes longer than to run the path.
  Error.stackTraceLimit = 0;
  current.path = path;
  try {
    const result = await entry();
    if (!types.isGeneratorObject(result)) world.observe(result);
    else
      for (let isDone = false; !isDone;) {
        const { value, done = false } = result.next() as IteratorResult<unknown, unknown>;
        world.observe(value);
        isDone = done;
      }
  } catch (error) {
    if (!path.fault && (error as Error).message !== "stop") throw error;
    if (!path.fault) path.interruptions++;
    path.observed.push(path.fault?.code ?? "stop");
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
    path.versions.clear();
    path.parts.clear();
  }
  return path;
}

/** The paths that start with these choices, or nothing if there are more than `mostPaths`. */
async function pathsBelow(entry: Entry, setup: Setup, start: readonly number[], mostRounds: number, mostPaths: number) {
  const paths: Path[] = [];
  let script: readonly number[] | undefined = start;
  while (script && paths.length < mostPaths) {
    const path = await follow(entry, new Path(script, mostRounds, setup));
    paths.push(path);
    script = path.nextScript(start.length);
  }
  return script ? undefined : paths;
}

/** Every path through a function, or nothing if there are too many. */
export async function explore(entry: Entry, setup: Setup): Promise<Path[] | undefined> {
  for (const { mostRounds, mostPaths } of BOUNDS) {
    const paths = await pathsBelow(entry, setup, [], mostRounds, mostPaths);
    if (paths) return paths;
  }
  return undefined;
}

/** The same, once the faults of the `earlier` paths are repaired. Only the paths that ended in one are run again. */
export async function exploreFurther(
  entry: Entry,
  setup: Setup,
  earlier: readonly Path[],
): Promise<Path[] | undefined> {
  const paths = earlier.filter(({ fault }) => !fault);
  for (const { choices, mostRounds } of earlier.filter(({ fault }) => fault)) {
    const further = await pathsBelow(entry, setup, choices, mostRounds, MOST_PATHS - paths.length);
    if (!further) return explore(entry, setup);
    paths.push(...further);
  }
  return paths;
}
