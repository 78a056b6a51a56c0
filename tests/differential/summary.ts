import type { Case } from "./campaign.js";
import type { Certainty } from "./certainty.js";
import { type Failure, SHORTFALL } from "./judge.js";
import { type Cause, sourceOf } from "./program.js";

/** The share of certain faults that `recommended` must report. */
export const TARGET = 0.95;

export type Figures = ReturnType<typeof figuresOf>;

export function failing(cases: readonly Case[], failure: Failure): Case[] {
  return cases.filter(({ verdict }) => verdict.failures.includes(failure));
}

export function figuresOf(cases: readonly Case[]) {
  const compiling = cases.filter(({ trial }) => trial.errors.length === 0);
  const count = (certainty: Certainty) => compiling.filter(({ trial }) => trial.truth.certainty === certainty).length;
  const exempt = new Map<Cause, number>();
  for (const cause of cases.flatMap(({ verdict }) => verdict.exemptions).sort())
    exempt.set(cause, (exempt.get(cause) ?? 0) + 1);
  const owed = cases.filter(({ verdict }) => verdict.isCertain).length;
  return {
    programs: cases.length,
    leftOut: (cases.at(-1)?.plan.index ?? -1) + 1 - cases.length,
    paths: cases.reduce((sum, { trial }) => sum + trial.truth.paths, 0),
    compile: compiling.length,
    clean: count("none"),
    possible: count("possible"),
    arguable: count("arguable"),
    certain: count("certain"),
    lost: owed - count("certain"),
    reportedShare: 1 - failing(cases, SHORTFALL).length / (owed || 1),
    exempt,
    fixes: cases.reduce((sum, { trial }) => sum + (trial.fixed?.count ?? 0), 0),
  };
}

export function describeFigures(cases: readonly Case[]): string {
  const figures = figuresOf(cases);
  type Row = [label: string, value: number | string];
  const failed = (failure: Failure): Row => [`  ${failure}`, failing(cases, failure).length];
  const rows: Row[] = [
    ["programs", figures.programs],
    ["  others left out, which the runs cannot decide", figures.leftOut],
    ["  paths run", figures.paths],
    ["compile", figures.compile],
    ["  throw on some path", figures.compile - figures.clean],
    ["    certain", figures.certain],
    ["    arguable", figures.arguable],
    ["    only possible", figures.possible],
    ["  run clean", figures.clean],
    ["    with a certain lost update", figures.lost],
    ["strict", ""],
    failed("miss"),
    failed("missed lost update"),
    ...[...figures.exempt].map(([cause, count]): Row => [`  exempt reports: ${cause}`, count]),
    ["recommended", ""],
    ["  certain faults reported", `${(100 * figures.reportedShare).toFixed(2)}%`],
    failed(SHORTFALL),
    failed("uncertain report"),
    ["both presets", ""],
    failed("false report"),
    failed("false lost update"),
    failed("crash"),
    ["autofixes checked", figures.fixes],
    failed("bad autofix"),
  ];
  return rows.map(([label, value]) => (label.padEnd(64) + String(value)).trimEnd()).join("\n");
}

/** A program with everything that was found out about it. */
export function describeCase({ plan, trial, verdict }: Case): string {
  const { truth, fixed } = trial;
  const notes = [
    `program ${String(plan.index)} of seed ${String(plan.seed)}: ${verdict.failures.join(", ") || "passes"}`,
    truth.certainty === "none" ? truth.reason : `${truth.certainty}: ${truth.reason}`,
    ...truth.causes.map((cause) => `has a ${cause}`),
    ...truth.losses.map((loss) => `has a product that no path reads (${loss})`),
    ...trial.errors.map((error) => `tsc: ${error}`),
    ...trial.reports.map(({ preset, messageId, text }) => `${preset}: ${messageId} on ${text}`),
    ...(fixed?.errors ?? []).map((error) => `tsc after the autofix: ${error}`),
    ...(fixed && fixed.before !== fixed.after
      ? [`before the autofix: ${fixed.before}`, `after it: ${fixed.after}`]
      : []),
    ...(trial.crash ? [trial.crash] : []),
  ];
  return [sourceOf(trial.program), ...notes.map((note) => `// ${note}`)].join("\n");
}
