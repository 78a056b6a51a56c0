// A call that has nothing to do with containers is skipped. What it returns and what it does are looked up in the
// callee's summary, and only when something depends on that.

import { SKIPPED_FUNCTIONS, SOURCE_HOPS } from "../bounds.js";
import type { Effects } from "../domain/effects.js";
import type { Heap } from "../domain/path.js";
import type { AbstractObject, Value } from "../domain/values.js";
import type { Violation } from "../domain/violation.js";
import type { Unit } from "../syntax/variables.js";
import { isMemberFunction } from "../types/calls/callees.js";

/** What a function does when nothing is known of its arguments. */
export interface Summary {
  /** The symbolic arguments and receiver that it was run on. */
  readonly parameters: readonly Value[];
  readonly self: AbstractObject;
  readonly results: readonly { readonly value: Value; readonly heap: Heap }[];
  readonly effects: Effects;
  /** The violations that it has whoever calls it. */
  readonly violations: readonly { readonly violation: Violation; readonly isCertain: boolean }[];
  /** The result of `sourcesOfResults`, once that has been asked for. */
  sources?: readonly Value[];
}

export interface Summaries {
  /** `undefined` while it is being computed, and for a function that could not be followed to its end. */
  summaryOf(unit: Unit): Summary | undefined;
}

/** The values that a value may be, past casts and skipped calls. */
export function sourcesOf(summaries: Summaries, value: Value, hops = SOURCE_HOPS): readonly Value[] {
  if (value.kind !== "object" || hops === 0) return [value];
  const { provenance, form } = value;
  if (provenance?.kind === "alias") return sourcesOf(summaries, provenance.of, hops - 1);
  if (provenance?.kind !== "call" || form !== "unknown") return [value];
  const summary = summaries.summaryOf(provenance.unit);
  if (!summary?.results.length) return [value];
  const { receiver, args } = provenance;
  const sources = sourcesOfResults(summaries, summary, hops - 1).flatMap((source) => {
    const actual = source === summary.self ? receiver : args[summary.parameters.indexOf(source)];
    return actual && !args.some(({ isSpread }) => isSpread) ? sourcesOf(summaries, actual.value, hops - 1) : source;
  });
  return [...new Set(sources)];
}

/** The values that a function may return, past the calls that it skips. Its parameters stand for themselves. */
export function sourcesOfResults(summaries: Summaries, summary: Summary, hops = SOURCE_HOPS): readonly Value[] {
  if (!summary.sources) {
    // Set first, so that a function which calls itself ends here.
    summary.sources = summary.results.map(({ value }) => value);
    summary.sources = [...new Set(summary.sources.flatMap((value) => sourcesOf(summaries, value, hops)))];
  }
  return summary.sources;
}

/** Whether every function that was skipped, directly or by one of those, has a summary that passes a test. */
function everySkipped(
  summaries: Summaries,
  { skipped }: Effects,
  test: (summary: Summary, unit: Unit) => boolean,
): boolean {
  const reached = new Set(skipped);
  for (const unit of reached) {
    const summary = reached.size > SKIPPED_FUNCTIONS ? undefined : summaries.summaryOf(unit);
    if (!summary || !test(summary, unit)) return false;
    for (const further of summary.effects.skipped ?? []) reached.add(further);
  }
  return true;
}

/**
 * Whether code has no side effect, and writes to no object older than `since`. A `throw` counts: the call may be a
 * check.
 */
export function isPure(summaries: Summaries, effects: Effects, since: number): boolean {
  const isPureItself = ({ hasSideEffects, oldestWritten }: Effects, start: number): boolean =>
    !hasSideEffects && oldestWritten >= start;
  return (
    isPureItself(effects, since) &&
    everySkipped(summaries, effects, (summary) => isPureItself(summary.effects, summary.self.serial))
  );
}

/** Whether code is seen to write to an object older than `since`. Opaque code does not count. */
export function writesOlderObjects(summaries: Summaries, effects: Effects, since: number): boolean {
  return (
    effects.oldestWritten < since ||
    !everySkipped(summaries, effects, ({ effects: own, self }) => own.oldestWritten >= self.serial)
  );
}

/** Whether code may write to an object or a variable that has escaped. */
export function mayWrite(summaries: Summaries, effects: Effects): boolean {
  return effects.mayWrite || !everySkipped(summaries, effects, (summary) => !summary.effects.mayWrite);
}

export function mayReadField(summaries: Summaries, effects: Effects, name: string): boolean {
  const reads = ({ hasSideEffects, fieldsRead }: Effects): boolean =>
    hasSideEffects || (fieldsRead !== undefined && (fieldsRead.has(name) || fieldsRead.has(undefined)));
  return reads(effects) || !everySkipped(summaries, effects, (summary) => !reads(summary.effects));
}

/** Whether code, or a function that it skips, may have paths that were not followed. */
export function mayMissPaths(summaries: Summaries, effects: Effects): boolean {
  const isFinal = (summary: Summary, unit: Unit): boolean => !summary.effects.mayMissPaths && !isMemberFunction(unit);
  return effects.mayMissPaths || !everySkipped(summaries, effects, isFinal);
}
