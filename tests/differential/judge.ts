import type { Cause } from "./program.js";
import type { Preset, Report, Trial } from "./runner.js";

export const FAILURES = [
  "miss",
  "false report",
  "missed lost update",
  "false lost update",
  "uncertain report",
  "bad autofix",
  "crash",
] as const;

/** `recommended` is held to a share of the certain faults, so one that it leaves out is listed, but fails no run alone. */
export const SHORTFALL = "certain fault not reported";
export type Failure = (typeof FAILURES)[number] | typeof SHORTFALL;

export interface Verdict {
  readonly failures: readonly Failure[];
  /** Whether it compiles and has a fault that `recommended` ought to report. */
  readonly isCertain: boolean;
  /** Why each report of `strict` on a program that runs clean is right. */
  readonly exemptions: readonly Cause[];
}

const LENIENT = ["neverPresent", "noSuchElement"];
const LOST = ["lostUpdate", "discarded"];

/** The reports that each cause covers, where the runs have found it in the program. */
const COVERED: Readonly<Record<Cause, readonly string[]>> = {
  "lenient call on a missing part": LENIENT,
  "base class beside its subclass": ["baseAndSubclass"],
  "two parts typed as one base class": ["duplicate"],
  "write that leaves a stale type": ["staleType"],
  "type that lists a part which no key finds": ["required", "requiredLookAlike", "ambiguous"],
  "part that the type does not list": ["absent", "lookAlike", "required", "requiredLookAlike"],
};

/** A report that code does nothing does not count, since the program would still throw once that is put right. */
function warnsOfThrow({ rule, messageId }: Report): boolean {
  return rule !== "no-noop-update" && !LENIENT.includes(messageId);
}

export function judge({ truth, errors, reports, fixed, crash }: Trial): Verdict {
  if (crash !== undefined) return { failures: ["crash"], isCertain: false, exemptions: [] };
  if (errors.length > 0) return { failures: [], isCertain: false, exemptions: [] };

  const { certainty, causes, losses } = truth;
  const under = (preset: Preset) => reports.filter((report) => report.preset === preset);
  const [strict, recommended] = [under("strict"), under("recommended")];
  const causeOf = ({ messageId }: Report) => causes.find((cause) => COVERED[cause].includes(messageId));
  const lacksCause = (report: Report) => report.rule !== "no-noop-update" && !causeOf(report);
  const saysLost = ({ messageId }: Report) => LOST.includes(messageId);
  // An unread update may also be one that the next write replaces.
  const tellsLoss = (report: Report) => saysLost(report) || report.messageId === "deadWrite";

  const isClean = certainty === "none";
  // One fault gives one report, so a lost update is only owed where nothing else is wrong.
  const owesLoss = (some: Report[]) => isClean && !some.some((report) => tellsLoss(report) || warnsOfThrow(report));
  const found: Record<Failure, boolean> = {
    miss: truth.isInView && !strict.some(warnsOfThrow),
    "false report": isClean && reports.some(lacksCause),
    "missed lost update": losses.some((loss) => loss !== "incidental") && owesLoss(strict),
    // A throw may cut off the only path that reads a value.
    "false lost update": isClean && losses.length === 0 && reports.some(saysLost),
    "uncertain report":
      (certainty === "possible" && recommended.some((report) => warnsOfThrow(report) && lacksCause(report))) ||
      (isClean && losses.join() === "has effects" && recommended.some(saysLost)),
    "bad autofix": fixed !== undefined && (fixed.before !== fixed.after || fixed.errors.length > 0),
    crash: false,
    [SHORTFALL]:
      certainty === "certain" ? !recommended.some(warnsOfThrow) : losses.includes("planted") && owesLoss(recommended),
  };
  return {
    failures: (Object.keys(found) as Failure[]).filter((failure) => found[failure]),
    isCertain: certainty === "certain" || (isClean && losses.includes("planted")),
    exemptions: isClean ? strict.flatMap((report) => causeOf(report) ?? []) : [],
  };
}
