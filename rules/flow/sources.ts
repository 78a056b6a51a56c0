import type { Deeds, Session, Summary } from "./frame.js";
import type { Value } from "./values.js";

// What the functions that were not followed give and do. Each is worked out only when someone asks.

const MOST_HOPS = 12;
const MOST_FUNCTIONS = 300;

/** The values that a value may be, past casts and the calls that were not followed. */
export function sourcesOf(session: Session, value: Value, hops = MOST_HOPS): readonly Value[] {
  const making = value.kind === "thing" && hops > 0 ? value.making : undefined;
  if (making?.kind === "alias") return sourcesOf(session, making.of, hops - 1);
  const summary =
    making?.kind === "call" && value.kind === "thing" && value.form === "unknown"
      ? session.summaryOf(making.body)
      : undefined;
  if (making?.kind !== "call" || !summary || summary.results.length === 0) return [value];
  const sources = resultsOf(session, summary, hops - 1).flatMap((source) => {
    const at = summary.parameters.indexOf(source);
    const given = source === summary.self ? making.receiver : making.given[at]?.value;
    return given && !making.given.some(({ isSpread }) => isSpread) ? sourcesOf(session, given, hops - 1) : source;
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

function allSkipped(session: Session, { skipped }: Deeds, test: (summary: Summary) => boolean): boolean {
  const reached = new Set(skipped);
  for (const body of reached) {
    const summary = reached.size > MOST_FUNCTIONS ? undefined : session.summaryOf(body);
    if (!summary || !test(summary)) return false;
    for (const further of summary.deeds.skipped ?? []) reached.add(further);
  }
  return true;
}

/** Whether code surely did nothing but give a value. Throwing counts as an effect, since a call may be there for its check. */
export function isHarmless(session: Session, deeds: Deeds, since: number): boolean {
  return !deeds.hasEffect && deeds.oldestChanged >= since && allSkipped(session, deeds, ({ acts }) => !acts);
}

/** Whether it may have read a field of this name. */
export function mayReadField(session: Session, deeds: Deeds, name: string): boolean {
  const doesNot = ({ hasEffect, fields = [] }: Deeds): boolean =>
    !hasEffect && !fields.includes(name) && !fields.includes(undefined);
  return !doesNot(deeds) || !allSkipped(session, deeds, (summary) => doesNot(summary.deeds));
}

/** Whether it surely changed nothing that others can reach. */
export function isQuiet(session: Session, deeds: Deeds): boolean {
  return !deeds.mayWrite && allSkipped(session, deeds, (summary) => !summary.deeds.mayWrite);
}
