import { type Claim, CLAIMS, isCause } from "./claims.js";
import type { Cause, Fact } from "./evidence.js";
import type { Preset, Report, Trial } from "./runner.js";
import { contains, isSameSpan, overlap, type Site, sitesAbout } from "./sites.js";
import type { Truth } from "./truth.js";

export const FAILURES = [
  "miss",
  "missed lost update",
  "false report",
  "false no-op",
  "false lost update",
  "repeated report",
  "uncertain report",
  "bad autofix",
  "unproved autofix",
  "crash",
] as const;

/** `recommended` is held to a share of the certain faults, so one that it leaves out is listed, but fails no run alone. */
export const SHORTFALL = "certain fault not reported";
export type Failure = (typeof FAILURES)[number] | typeof SHORTFALL;

/** What the runs say of one report. */
export interface Ruling {
  readonly report: Report;
  /** The claim that holds, with the facts that confirm it. */
  readonly upheld?: { readonly claim: Claim; readonly facts: readonly Fact[] };
  readonly failure?: Failure;
  /** All that the runs showed at its place. */
  readonly seen: readonly Fact[];
}

export interface Verdict {
  readonly failures: readonly Failure[];
  readonly rulings: readonly Ruling[];
  /** Whether it compiles and has a fault that `recommended` ought to report. */
  readonly isCertain: boolean;
  /** Why each report of a throw is right, where `strict` makes it on a program that runs clean. */
  readonly causes: readonly Cause[];
}

const FALSE = { throw: "false report", "no-op": "false no-op", "lost update": "false lost update" } as const;

/** The texts that show by themselves that a call does nothing. */
const PLAIN_NO_OP = /^(?:\((\w+)\) => (?:\1|\{ return \1; \})|read\(.*\))$/;

/**
 * Guards that are forced speak only for the code that no other run reaches. They note a throw only behind a stale type,
 * and that counts anywhere, like a throw behind any other fault.
 */
function factsAt({ evidence, forcedEvidence }: Truth, { id }: Site): ReadonlySet<Fact> {
  const [own, forced] = [evidence.at(id), forcedEvidence.at(id)];
  return own.size > 0 ? new Set([...own, ...[...forced].filter((fact) => fact.includes("throws"))]) : forced;
}

/** The facts at a site that confirm a claim, or none if another refutes it. */
function confirming(truth: Truth, claim: Claim, site: Site): Fact[] {
  const facts = factsAt(truth, site);
  return claim.refutedBy?.some((fact) => facts.has(fact)) ? [] : claim.confirmedBy.filter((fact) => facts.has(fact));
}

function isUncertain({ losses }: Truth, { report, upheld, seen }: Ruling): boolean {
  if (upheld?.claim.kind === "lost update")
    return losses.some(({ site, loss }) => loss === "has effects" && overlap(site, report));
  return (
    upheld?.claim.kind === "throw" &&
    !upheld.facts.some((one) => isCause(one) || seen.includes(`surely ${one}` as Fact))
  );
}

/** Whether two reports of one kind stand on different calls of the same stacks, and so tell of the throws of one operation. */
function tellSameThrows({ sites, faults }: Truth, one: Report, other: Report): boolean {
  if (one.messageId !== other.messageId) return false;
  const idsAt = (report: Report) => sitesAbout(sites, report).map(({ id }) => id);
  const [these, those] = [idsAt(one), idsAt(other)];
  const isOn = (ids: readonly number[]) => faults.map((stack) => ids.some((id) => stack.includes(id)));
  // One call can have several faults, of which a run shows only the first.
  if (these.some((id) => those.includes(id))) return false;
  const operations = new Set(faults.filter((_, at) => isOn(these)[at]).map(([innermost]) => innermost));
  return operations.size === 1 && isOn(these).join() === isOn(those).join();
}

function rulingOn({ program, truth, reports }: Trial, report: Report): Ruling {
  const sites = sitesAbout(truth.sites, report);
  const isInType = truth.types.some((type) => contains(type, report));
  const seen = isInType ? program.typeFaults : [...new Set(sites.flatMap((site) => [...factsAt(truth, site)]))];
  const factsFor = (claim: Claim) =>
    isInType
      ? seen.filter((fact) => claim.confirmedBy.includes(fact))
      : sites
          .filter((site) => !claim.isOnCall || isSameSpan(site, report))
          .flatMap((site) => confirming(truth, claim, site));
  const claims = CLAIMS[report.messageId] ?? [];
  const upheld = claims
    .map((claim) => ({ claim, facts: factsFor(claim) }))
    .find(({ claim, facts }) => claim.rule === report.rule && facts.length > 0);
  if (!upheld) return { report, seen, failure: FALSE[claims[0]?.kind ?? "throw"] };

  const ruling = { report, upheld, seen };
  const onlyThrows = upheld.claim.kind === "throw" && !upheld.facts.some(isCause);
  const repeats = (one: Report) => isSameSpan(one, report) || (onlyThrows && tellSameThrows(truth, one, report));
  const earlier = reports.slice(0, reports.indexOf(report)).filter(({ preset }) => preset === report.preset);
  if (earlier.some(repeats)) return { ...ruling, failure: "repeated report" };
  if (report.preset === "recommended" && isUncertain(truth, ruling)) return { ...ruling, failure: "uncertain report" };
  if (report.hasFix && upheld.claim.kind !== "throw" && !PLAIN_NO_OP.test(report.code))
    return { ...ruling, failure: "unproved autofix" };
  return ruling;
}

/** Holds each report against what the runs showed at its place, and each fault of the runs against the reports. */
export function judge(trial: Trial): Verdict {
  const { program, truth, errors, reports, fixed, crash } = trial;
  const unjudged = { rulings: [], isCertain: false, causes: [] };
  if (crash !== undefined) return { ...unjudged, failures: ["crash"] };
  if (errors.length > 0) return { ...unjudged, failures: [] };

  const rulings = reports.map((report) => rulingOn(trial, report));
  const upheldIn = (preset: Preset) => rulings.filter(({ report, upheld }) => upheld && report.preset === preset);
  // A report that code does nothing does not count, since the program would still throw once that is put right.
  const warnsOfThrow = (preset: Preset) => upheldIn(preset).some(({ upheld }) => upheld?.claim.kind === "throw");
  const isClean = truth.certainty === "none";
  const owesReports = program.family === "core";
  // One fault gives one report, so a lost update is only owed where nothing else is wrong.
  const owedLosses = isClean && owesReports ? truth.losses : [];
  const certainLosses = owedLosses.filter(({ loss }) => loss === "planted");
  const missesAny = (preset: Preset, losses: Truth["losses"]) =>
    !warnsOfThrow(preset) &&
    losses.some(
      ({ site }) => !upheldIn(preset).some(({ report, upheld }) => upheld?.claim.isOnCall && overlap(site, report)),
    );
  const hasCertainThrow = owesReports && truth.certainty === "certain";

  const found: Partial<Record<Failure, boolean>> = {
    miss: owesReports && truth.isInView && !warnsOfThrow("strict"),
    "missed lost update": missesAny("strict", owedLosses),
    "bad autofix": fixed !== undefined && (fixed.change !== undefined || fixed.errors.length > 0),
    [SHORTFALL]: hasCertainThrow ? !warnsOfThrow("recommended") : missesAny("recommended", certainLosses),
  };
  return {
    failures: [...FAILURES, SHORTFALL as Failure].filter(
      (one) => found[one] ?? rulings.some(({ failure }) => failure === one),
    ),
    rulings,
    isCertain: hasCertainThrow || certainLosses.length > 0,
    causes: isClean ? upheldIn("strict").flatMap(({ upheld }) => upheld?.facts.find(isCause) ?? []) : [],
  };
}
