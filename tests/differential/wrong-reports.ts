// Reports that no rule made, with which the judge itself is tested.
import type { Case } from "./campaign.js";
import { CLAIMS } from "./claims.js";
import { judge, type Ruling } from "./judge.js";
import type { Report } from "./runner.js";
import { overlap, type Site } from "./sites.js";

/** A report, and the true one that it stands in place of. */
interface Mutant {
  readonly wrong: Report;
  readonly replaces?: Report;
}

type Mutator = (one: Case) => Mutant[];

const ADDING = /^(?:add|merge|product)(?:Via)?$/;
const READING = /^(?:read|update|replace|remove|pick)(?:Via)?$/;
const UPDATING = /^update(?:IfPresent)?(?:Via)?$/;
const STORING = /^(?:set|setVia|replace)$/;
const WRITING = /^(?:add|set|update|replace|override)$/;

function ruleOf(messageId: string): string {
  return CLAIMS[messageId]?.[0]?.rule ?? "";
}

/**
 * The calls of these names on which the rules have nothing to say, in a program whose faults they must report. The
 * choice owes nothing to the runs, so a report on one is now and then right, such as a dead write that is not owed one.
 */
function quietCalls({ trial }: Case, name: RegExp): Site[] {
  if (trial.program.family !== "core") return [];
  return trial.truth.sites.filter((site) => name.test(site.name) && !trial.reports.some((one) => overlap(site, one)));
}

function extra(messageId: string, name: RegExp, when: (one: Case) => boolean = () => true): Mutator {
  const blank = { preset: "strict", rule: ruleOf(messageId), messageId, message: "", code: "", hasFix: false } as const;
  return (one) => (when(one) ? quietCalls(one, name).map((site) => ({ wrong: { ...site, ...blank } })) : []);
}

/** Mutants of the true reports of `strict`. */
function altered(change: (ruling: Ruling, one: Case) => Partial<Report>[]): Mutator {
  return (one) =>
    one.verdict.rulings
      .filter(({ report }) => report.preset === "strict")
      .flatMap((ruling) =>
        change(ruling, one).map((changes) => ({ wrong: { ...ruling.report, ...changes }, replaces: ruling.report })),
      );
}

function movedTo(name: RegExp, kinds: readonly string[]): Mutator {
  return altered(({ upheld }, one) =>
    kinds.includes(upheld?.claim.kind ?? "")
      ? quietCalls(one, name).map(({ file, start, end }) => ({ file, start, end }))
      : [],
  );
}

const throws = ({ trial }: Case) => trial.truth.certainty !== "none";
const runsClean = (one: Case) => !throws(one);

export const WRONG_REPORTS: Readonly<Record<string, Mutator>> = {
  "extra duplicate in a program that throws": extra("duplicate", ADDING, throws),
  "extra absent part in a program that throws": extra("absent", READING, throws),
  "duplicate in a program that runs clean": extra("duplicate", ADDING, runsClean),
  "absent part in a program that runs clean": extra("absent", READING, runsClean),
  "false `required`": extra("required", /^\$\.typed$/),
  "false `baseAndSubclass`": extra("baseAndSubclass", ADDING),
  "false `staleType`": extra("staleType", UPDATING),
  "false `neverPresent`": extra("neverPresent", /^(?:read|update)IfPresent$/, runsClean),
  "report of another rule's fault": altered(({ report }) =>
    ["duplicate", "absent", "keylessValue", "identity"]
      .filter((messageId) => ruleOf(messageId) !== report.rule)
      .map((messageId) => ({ messageId, rule: ruleOf(messageId) })),
  ),
  "throw reported on another call": movedTo(/^(?!\$\.)./, ["throw"]),
  "no-op reported on another call": movedTo(WRITING, ["no-op", "lost update"]),
  "false `identity`": extra("identity", UPDATING),
  "false `unchangedCopy`": extra("unchangedCopy", UPDATING),
  "false `writtenBack`": extra("writtenBack", STORING),
  "false `deadWrite`": extra("deadWrite", WRITING),
  "false `lostUpdate`": extra("lostUpdate", WRITING),
  "false `discarded`": extra("discarded", WRITING),
  "report that is made twice": ({ trial }) => trial.reports.map((report) => ({ wrong: { ...report } })),
  "possible throw that `recommended` reports": altered(({ report }, { trial }) =>
    trial.truth.certainty === "possible" && report.messageId === "duplicate" ? [{ preset: "recommended" }] : [],
  ),
};

/** Adds each mutant to the reports on its program, and counts those that the judge then names as wrong. */
export function catchesOf(cases: readonly Case[], mutator: Mutator): { tried: number; caught: number } {
  const outcomes = cases.flatMap((one) =>
    mutator(one).map(({ wrong, replaces }) => {
      const reports = [...one.trial.reports.filter((report) => report !== replaces), wrong];
      return judge({ ...one.trial, reports }).rulings.at(-1)?.failure !== undefined;
    }),
  );
  return { tried: outcomes.length, caught: outcomes.filter(Boolean).length };
}

export function describeCatches(cases: readonly Case[]): string {
  const passed = cases.filter(({ trial, verdict }) => trial.errors.length + verdict.failures.length === 0);
  const rows = Object.entries(WRONG_REPORTS).map(([name, mutator]) => {
    const { tried, caught } = catchesOf(passed, mutator);
    return `  ${name}`.padEnd(68) + `${String(caught)} of ${String(tried)}`;
  });
  return ["wrong reports that the judge catches", ...rows].join("\n");
}
