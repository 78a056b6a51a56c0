import type { Effects, Session, Summary } from "./frame.js";
import type { Value } from "./values.js";

// What the functions that were not followed give and do. Each is worked out only when someone asks.

const MOST_HOPS = 12;
const MOST_FUNCTIONS = 300;

/** The values that a value may be, past casts and the calls that were not followed. */
export function sourcesOf(session: Session, value: Value, hops = MOST_HOPS): readonly Value[] {
  const provenance = value.kind === "object" && hops > 0 ? value.provenance : undefined;
  if (provenance?.kind === "alias") return sourcesOf(session, provenance.of, hops - 1);
  const summary =
    provenance?.kind === "call" && value.kind === "object" && value.form === "unknown"
      ? session.summaryOf(provenance.body)
      : undefined;
  if (provenance?.kind !== "call" || !summary || summary.results.length === 0) return [value];
  const sources = resultsOf(session, summary, hops - 1).flatMap((source) => {
    const at = summary.parameters.indexOf(source);
    const args = source === summary.self ? provenance.receiver : provenance.args[at]?.value;
    return args && !provenance.args.some(({ isSpread }) => isSpread) ? sourcesOf(session, args, hops - 1) : source;
  });
  return [...new Set(sources)];
}

const known = new WeakMap<Summary, readonly Value[]>();

/** What a function may return. Its parameters stand for themselves. */
export function resultsOf(session: Session, summary: Summary, hops = MOST_HOPS): readonly Value[] {
  let results = known.get(summary);
  if (!results) {
    const direct = summary.results.map(({ value }) => value);
    // A function that calls itself ends here.
    known.set(summary, direct);
    known.set(summary, (results = [...new Set(direct.flatMap((value) => sourcesOf(session, value, hops)))]));
  }
  return results;
}

function allSkipped(session: Session, { skipped }: Effects, test: (summary: Summary) => boolean): boolean {
  const reached = new Set(skipped);
  for (const body of reached) {
    const summary = reached.size > MOST_FUNCTIONS ? undefined : session.summaryOf(body);
    if (!summary || !test(summary)) return false;
    for (const further of summary.effects.skipped ?? []) reached.add(further);
  }
  return true;
}

/** Whether code surely did nothing but give a value. Throwing counts as an effect, since a call may be there for its check. */
export function isPure(session: Session, effects: Effects, since: number): boolean {
  return !effects.hasSideEffects && effects.oldestChanged >= since && allSkipped(session, effects, ({ acts }) => !acts);
}

/** Whether it may have read a field of this name. */
export function mayReadField(session: Session, effects: Effects, name: string): boolean {
  const doesNot = ({ hasSideEffects, fields = [] }: Effects): boolean =>
    !hasSideEffects && !fields.includes(name) && !fields.includes(undefined);
  return !doesNot(effects) || !allSkipped(session, effects, (summary) => doesNot(summary.effects));
}

/** Whether it surely changed nothing that others can reach. */
export function isQuiet(session: Session, effects: Effects): boolean {
  return !effects.mayWrite && allSkipped(session, effects, (summary) => !summary.effects.mayWrite);
}
