import type { Plan } from "./generate/dice.js";
import { programOf } from "./generate/generator.js";
import { judge, type Verdict } from "./judge.js";
import type { Family } from "./program.js";
import type { Runner, Sabotage, Trial } from "./runner.js";
import { truthsOf } from "./truth.js";

export interface Case {
  readonly plan: Plan;
  readonly trial: Trial;
  readonly verdict: Verdict;
}

const BATCH_SIZE = 350;

/** Judges `count` programs. With one seed, a shorter run is the start of a longer one. */
export async function runCampaign(runner: Runner, count: number, seed: number, family?: Family): Promise<Case[]> {
  const cases: Case[] = [];
  for (let next = 0; cases.length < count;) {
    const missing = count - cases.length;
    // A few spare ones make up for those that are left out, which saves a last small batch.
    const length = Math.min(BATCH_SIZE, Math.ceil(missing * 1.1) + 2);
    const plans = Array.from({ length }, (_, at) => ({ seed, index: next + at, family, edits: {} }));
    cases.push(...(await tryPlans(runner, plans)).slice(0, missing));
    next += length;
  }
  return cases;
}

/** Leaves out the programs that running them cannot decide. */
export async function tryPlans(runner: Runner, plans: readonly Plan[], sabotage?: Sabotage): Promise<Case[]> {
  const drafts = plans.map((plan) => ({ plan, program: programOf(plan) }));
  const truths = await truthsOf(
    drafts.map(({ program }) => program),
    (at) => `${String(plans[at]?.index)} of seed ${String(plans[at]?.seed)}`,
  );
  const explored = drafts.flatMap((draft, at) => (truths[at] ? { ...draft, truth: truths[at] } : []));
  const trials = explored.length > 0 ? await runner.run(explored, sabotage) : [];
  return explored.flatMap(({ plan }, at) =>
    trials[at] ? { plan, trial: trials[at], verdict: judge(trials[at]) } : [],
  );
}
