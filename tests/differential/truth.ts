import { batchOf, mapTexts, prefixOf, sectionOf } from "./batch.js";
import { CERTAINTIES, type Certainty, type Finding, findingsOf } from "./certainty.js";
import { isCause } from "./claims.js";
import { Evidence } from "./evidence.js";
import { FILES, type Loss, markedText, type Program, sourceOf } from "./program.js";
import { explore, exploreFurther } from "./run/explore.js";
import { instrument, type Instrumented } from "./run/instrument.js";
import { type Entry, load } from "./run/load.js";
import { current, Path, sitesOn } from "./run/path.js";
import type { Site, Span } from "./sites.js";

/** What running a program along every path has shown. No rule has a say in it. */
export interface Truth {
  /** That of its surest throw. */
  readonly certainty: Certainty;
  readonly reason: string;
  /** Whether `strict` owes a report of a throw. */
  readonly isInView: boolean;
  readonly sites: readonly Site[];
  /** Where types are written. */
  readonly types: readonly Span[];
  readonly evidence: Evidence;
  /** What happens where the guards that are marked as undecided are made to go both ways. */
  readonly forcedEvidence: Evidence;
  /** Each way in which it throws, as the sites on the stack. */
  readonly faults: readonly (readonly number[])[];
  /** The updates that were lost on purpose, and that indeed no path reads. */
  readonly losses: readonly { readonly site: Site; readonly loss: Loss }[];
  readonly paths: number;
  /** The choices of some paths through `main`, under which to compare it with its autofixed self. */
  readonly scripts: readonly (readonly number[])[];
}

const MOST_SCRIPTS = 24;
/** Room for the ids of the sites in one file of one program. */
const MOST_SITES = 10_000;

interface Runs {
  /** The paths through the function as it is written, and its faults. */
  readonly written: { readonly paths: Path[]; readonly findings: Finding[] };
  /** The same, together with those behind a fault. */
  readonly paths: Path[];
  readonly findings: Finding[];
  readonly forced: Path[];
}

/** Each of the two ways to repair a write stands for a program of its own. */
function findingsOfRound(program: Program, entry: string, paths: readonly Path[]): Finding[] {
  const ways = paths.some(({ skipsFaultyWrites }) => skipsFaultyWrites)
    ? [true, false].map((way) => paths.filter(({ skipsFaultyWrites = way }) => skipsFaultyWrites === way))
    : [paths];
  return ways.flatMap((some) => findingsOf(program, entry, some));
}

/** Runs a function, then repairs the faults that showed and runs it again, until no more show. */
async function runsOf(program: Program, entry: string, run: Entry): Promise<Runs | undefined> {
  const repaired = new Set<string>();
  const rounds: Runs["written"][] = [];
  for (let known = -1; known < repaired.size;) {
    known = repaired.size;
    const [setup, last] = [{ entry, repaired }, rounds.at(-1)];
    const paths = await (last ? exploreFurther(run, setup, last.paths) : explore(run, setup));
    if (!paths) return undefined;
    rounds.push({ paths, findings: findingsOfRound(program, entry, paths) });
    for (const { fault } of paths) if (fault) repaired.add(fault.place);
  }
  const findings = rounds.flatMap((round) => round.findings);
  // Two faults that show in one round are repaired together, which hides how sure each is behind the other.
  for (const place of repaired.size > 1 ? repaired : []) {
    if (findings.some(({ fault, certainty }) => fault.place === place && certainty !== "possible")) continue;
    const alone = await explore(run, { entry, repaired: new Set([...repaired].filter((other) => other !== place)) });
    findings.push(...findingsOfRound(program, entry, alone ?? []).filter(({ fault }) => fault.place === place));
  }
  const paths = [...new Set(rounds.flatMap((round) => round.paths))];
  const hasUndecidedGuard = paths.some((path) => path.hasUndecidedGuard);
  const forced = hasUndecidedGuard ? await explore(run, { entry, forcesGuards: true }) : [];
  const [written] = rounds;
  return written && forced && { written, paths, findings, forced };
}

/** Runs each probed callback by itself. What goes wrong there may be reported, though no report is owed. */
async function callbackRunsOf(program: Program, all: readonly Runs[]): Promise<Runs[]> {
  const made = all.flatMap(({ paths }) =>
    paths.flatMap(({ callbacks, setup: { entry = "" } }) =>
      [...callbacks].map(([text, run]) => ({ text, entry, run })),
    ),
  );
  const found: Runs[] = [];
  for (const { entry, run } of new Map(made.map((one) => [one.entry + one.text, one])).values()) {
    const runs = await runsOf(program, entry, run);
    if (runs) found.push(runs);
  }
  return found;
}

/**
 * Gives nothing where the runs cannot decide: there are too many paths, or no path reaches a fault that a nested
 * function may still have on its own.
 */
async function truthOf(
  program: Program,
  files: readonly Instrumented[],
  entryOf: (name: string) => Entry,
  topLevel: Path,
): Promise<Truth | undefined> {
  const all: Runs[] = [];
  for (const name of program.entries) {
    const runs = await runsOf(program, name, entryOf(name));
    if (!runs) return undefined;
    all.push(runs);
  }
  const paths = all.flatMap((runs) => runs.paths);
  const alone = await callbackRunsOf(program, all);
  const evidence = new Evidence(program.hasTopLevelCode ? [topLevel, ...paths] : paths);
  for (const { frame, fact } of alone.flatMap((runs) => runs.paths).flatMap(({ facts }) => facts))
    if (isCause(fact)) evidence.addToStack(frame, fact);
  for (const { fault, certainty } of [...all, ...alone].flatMap(({ findings }) => findings)) {
    evidence.addToStack(fault.frame, `throws ${fault.code}`);
    if (certainty !== "possible") evidence.addToStack(fault.frame, `surely throws ${fault.code}`);
  }

  const sites = files.flatMap((file) => file.sites);
  const planted = new Map(paths.flatMap(({ losses }) => [...losses]));
  const losses = sites.flatMap((site) => {
    const loss = planted.get(site.id);
    return loss && !evidence.at(site.id).has("result is used") ? { site, loss } : [];
  });
  const findings = all.flatMap(({ written }) => written.findings);
  if (program.hasNestedFault && findings.length + losses.length === 0) return undefined;

  const rank = ({ certainty }: Finding) => CERTAINTIES.indexOf(certainty);
  const [surest] = findings.toSorted((one, other) => rank(other) - rank(one));
  const main = all[0]?.written.paths ?? [];
  return {
    certainty: surest?.certainty ?? "none",
    reason: surest?.reason ?? "runs clean",
    isInView: findings.some(({ isInView }) => isInView),
    sites,
    types: files.flatMap(({ types }) => types),
    evidence,
    forcedEvidence: new Evidence(all.flatMap(({ forced }) => forced)),
    faults: all.flatMap((runs) => runs.findings.map(({ fault }) => sitesOn(fault.frame))),
    losses,
    paths: paths.length,
    scripts: main.filter((_, at) => at % Math.ceil(main.length / MOST_SCRIPTS) === 0).map(({ choices }) => choices),
  };
}

/** Runs the marked copies of programs along every path. `nameOf` says which one it was, if a run fails. */
export async function truthsOf(
  programs: readonly Program[],
  nameOf: (index: number) => string = String,
): Promise<(Truth | undefined)[]> {
  const instrumented = programs.map((program, index) =>
    FILES.map((file, at) => instrument(sectionOf(program, index, file), file, (2 * index + at) * MOST_SITES)),
  );
  const texts = batchOf(programs, (_, index, file) => instrumented[index]?.[FILES.indexOf(file)]?.text ?? "");
  const topLevel = (current.path = new Path());
  const entryOf = load(mapTexts(texts, markedText));
  const truths = [];
  for (const [index, program] of programs.entries()) {
    const ownEntryOf = (name: string) => entryOf(prefixOf(index) + name);
    try {
      truths.push(await truthOf(program, instrumented[index] ?? [], ownEntryOf, topLevel));
    } catch (cause) {
      throw new Error(`Could not run program ${nameOf(index)}:\n${sourceOf(program)}`, { cause });
    }
  }
  return truths;
}
