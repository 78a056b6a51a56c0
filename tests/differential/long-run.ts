import { parseArgs } from "node:util";
import { type Case, runCampaign, tryPlans } from "./campaign.js";
import { FAILURES, SHORTFALL } from "./judge.js";
import { FAMILIES, markedText, sourceOf } from "./program.js";
import { Runner } from "./runner.js";
import { shrink, sizeOf } from "./shrink.js";
import { describeCase, describeFigures, describeTopics, failing, figuresOf, TARGET } from "./summary.js";
import { describeCatches } from "./wrong-reports.js";

const USAGE = `Usage: npm run test:differential -- [count] [seed] [options]

  --show N       print up to N different failures of each kind (3)
  --no-shrink    print the shortest ones as they are
  --kind TEXT    print only the kinds of failure whose name has this in it
  --family NAME  generate only programs of one family: ${FAMILIES.join(", ")}
  --judge        also print how many wrong reports of each sort the judge catches
  --only I,J     judge just these programs of the seed, and print them with their marks`;

function refuse(): never {
  console.error(USAGE);
  process.exit(2);
}

function wholeNumber(text: string): number {
  return /^\d{1,15}$/.test(text) ? Number(text) : refuse();
}

function readArguments() {
  try {
    return parseArgs({
      allowPositionals: true,
      options: {
        show: { type: "string", default: "3" },
        "no-shrink": { type: "boolean", default: false },
        kind: { type: "string", default: "" },
        family: { type: "string" },
        judge: { type: "boolean", default: false },
        only: { type: "string" },
      },
    });
  } catch {
    return refuse();
  }
}

const { positionals, values: options } = readArguments();
const [count = 10_000, seed = 1, ...extra] = positionals.map(wholeNumber);
const most = wholeNumber(options.show);
const family = options.family === undefined ? undefined : (FAMILIES.find((one) => one === options.family) ?? refuse());
const only = options.only?.split(",").map((index) => ({ seed, index: wholeNumber(index), family, edits: {} }));
if (count < 1 || extra.length > 0) refuse();

async function printFailures(runner: Runner, cases: readonly Case[]): Promise<void> {
  for (const failure of [...FAILURES, SHORTFALL] as const) {
    const all = failure.includes(options.kind) ? failing(cases, failure) : [];
    if (all.length === 0) continue;
    const indexes = all.slice(0, 30).map(({ plan }) => plan.index);
    console.log(`\n=== ${failure}: ${indexes.join()}${all.length > indexes.length ? ",…" : ""}`);
    console.log(describeTopics(all));
    const shapes = new Set<string>();
    for (const found of all.sort((one, other) => sizeOf(one) - sizeOf(other)).slice(0, 2 * most)) {
      if (shapes.size === most) break;
      const smallest = options["no-shrink"] ? found : await shrink(runner, found, failure);
      // Programs that differ only in their parts and numbers show the same thing.
      const shape = sourceOf(smallest.trial.program).replace(/\b[A-Z]\w*|\d+/g, "");
      if (!shapes.has(shape)) console.log(`\n${describeCase(smallest)}`);
      shapes.add(shape);
    }
  }
}

const runner = new Runner();
try {
  const started = performance.now();
  const problems = runner.sharedProblems();
  const cases = await (only ? tryPlans(runner, only) : runCampaign(runner, count, seed, family));
  const seconds = (performance.now() - started) / 1000;
  if (only)
    for (const one of cases) console.log(`${sourceOf(one.trial.program, markedText)}\n\n${describeCase(one)}\n`);
  else console.log(`Seed ${String(seed)}, ${seconds.toFixed(0)} s\n\n${describeFigures(cases)}`);

  if (options.judge) console.log(`\n${describeCatches(cases)}`);
  for (const problem of problems) console.log(`\n${problem}`);
  await printFailures(runner, cases);
  const hasFailed = problems.length > 0 || FAILURES.some((failure) => failing(cases, failure).length > 0);
  process.exitCode = hasFailed || figuresOf(cases).reportedShare < TARGET ? 1 : 0;
} finally {
  runner.remove();
}
