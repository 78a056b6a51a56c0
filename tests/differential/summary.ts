import type { Case } from "./campaign.js";
import type { Certainty } from "./certainty.js";
import type { Cause } from "./evidence.js";
import { type Failure, type Ruling, SHORTFALL } from "./judge.js";
import { FAMILIES, sourceOf } from "./program.js";

/** The share of certain faults that `recommended` must report. */
export const TARGET = 0.95;

export type Figures = ReturnType<typeof figuresOf>;

export function failing(cases: readonly Case[], failure: Failure): Case[] {
  return cases.filter(({ verdict }) => verdict.failures.includes(failure));
}

export function figuresOf(cases: readonly Case[]) {
  const compiling = cases.filter(({ trial }) => trial.errors.length === 0);
  const count = (certainty: Certainty) => compiling.filter(({ trial }) => trial.truth.certainty === certainty).length;
  const causes = new Map<Cause, number>();
  for (const cause of cases.flatMap(({ verdict }) => verdict.causes).sort())
    causes.set(cause, (causes.get(cause) ?? 0) + 1);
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
    lost: cases.filter(({ trial, verdict }) => verdict.isCertain && trial.truth.certainty === "none").length,
    reportedShare: 1 - failing(cases, SHORTFALL).length / (owed || 1),
    causes,
    fixes: cases.filter(({ trial }) => trial.fixed).length,
  };
}

export function describeFigures(cases: readonly Case[]): string {
  const figures = figuresOf(cases);
  type Row = [label: string, value: number | string];
  const failed = (failure: Failure): Row => [`  ${failure}`, failing(cases, failure).length];
  const rows: Row[] = [
    ["programs", figures.programs],
    ...FAMILIES.map((name): Row => [`  ${name}`, cases.filter(({ trial }) => trial.program.family === name).length]),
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
    ...[...figures.causes].map(([cause, count]): Row => [`  reports on clean runs: ${cause}`, count]),
    ["recommended", ""],
    ["  certain faults reported", `${(100 * figures.reportedShare).toFixed(2)}%`],
    failed(SHORTFALL),
    failed("uncertain report"),
    ["both presets", ""],
    failed("false report"),
    failed("false no-op"),
    failed("false lost update"),
    failed("repeated report"),
    failed("crash"),
    ["programs with autofixes", figures.fixes],
    failed("bad autofix"),
    failed("unproved autofix"),
  ];
  return rows.map(([label, value]) => (label.padEnd(68) + String(value)).trimEnd()).join("\n");
}

/** How many of these programs try out each thing. */
export function describeTopics(cases: readonly Case[]): string {
  const counts = new Map<string, number>();
  for (const topic of cases.map(({ trial }) => trial.program.topic).sort())
    counts.set(topic, (counts.get(topic) ?? 0) + 1);
  return [...counts].map(([topic, count]) => `${String(count).padStart(5)}  ${topic}`).join("\n");
}

function describeRuling({ report, failure, seen }: Ruling): string[] {
  const line = `${report.preset}: ${report.messageId} on \`${report.code}\`: ${report.message}`;
  return failure ? [line, `  ^ ${failure}. The runs show here: ${seen.join(", ") || "nothing"}`] : [line];
}

/** A program with everything that was found out about it. */
export function describeCase({ plan, trial, verdict }: Case): string {
  const { program, truth, fixed } = trial;
  const notes = [
    `program ${String(plan.index)} of seed ${String(plan.seed)} (${program.topic}): ${verdict.failures.join(", ") || "passes"}`,
    truth.certainty === "none" ? truth.reason : `${truth.certainty}: ${truth.reason}`,
    ...truth.losses.map(({ loss }) => `has an update that no path reads (${loss})`),
    ...trial.errors.map((error) => `tsc: ${error}`),
    ...verdict.rulings.flatMap(describeRuling),
    ...(fixed?.errors ?? []).map((error) => `tsc after the autofix: ${error}`),
    ...(fixed?.change ? [`the autofix changes a run: ${fixed.change}`] : []),
    ...(trial.crash ? [trial.crash] : []),
  ];
  return [sourceOf(program), ...notes.map((note) => `// ${note}`)].join("\n");
}
