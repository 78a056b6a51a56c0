import { type Case, tryPlans } from "./campaign.js";
import { EDITS, type Plan } from "./generate/dice.js";
import { programOf } from "./generate/generator.js";
import type { Failure } from "./judge.js";
import { sourceOf } from "./program.js";
import type { Runner, Sabotage } from "./runner.js";

/** How many candidates are compiled at a time. The shortest go first, and one of them is usually enough. */
const HANDFUL = 25;

export function sizeOf({ trial }: Case): number {
  return sourceOf(trial.program).length;
}

/** The plans with one more edit that give a shorter program, shortest first, by the edit that each makes. */
function smallerThan(plan: Plan): Map<string, Plan> {
  const paths = new Set<string>();
  const { length } = sourceOf(programOf(plan, paths));
  const byText = new Map<string, [string, Plan]>();
  for (const path of paths) {
    for (const edit of EDITS) {
      const candidate = { ...plan, edits: { ...plan.edits, [path]: edit } };
      const text = sourceOf(programOf(candidate));
      if (text.length < length && !byText.has(text)) byText.set(text, [`${edit} ${path}`, candidate]);
    }
  }
  return new Map([...byText].sort(([one], [other]) => one.length - other.length).map(([, entry]) => entry));
}

/** A short program with the same failure. An edit that has once lost the failure is not tried again. */
export async function shrink(runner: Runner, start: Case, failure: Failure, sabotage?: Sabotage): Promise<Case> {
  const useless = new Set<string>();
  for (let best = start; ;) {
    const candidates = [...smallerThan(best.plan)].filter(([edit]) => !useless.has(edit)).slice(0, HANDFUL);
    if (candidates.length === 0) return best;
    const tried = await tryPlans(
      runner,
      candidates.map(([, plan]) => plan),
      sabotage,
    );
    const failing = tried.filter(({ verdict }) => verdict.failures.includes(failure));
    for (const [edit, plan] of candidates) if (!failing.some((one) => one.plan === plan)) useless.add(edit);
    best = failing[0] ?? best;
  }
}
