import { inspect, isDeepStrictEqual } from "node:util";
import type { Linter } from "eslint";
import { applyFix } from "../support/project.js";
import { follow } from "./run/explore.js";
import type { Entry } from "./run/load.js";
import { Path } from "./run/path.js";

/** One pass of fixes as ESLint makes it, leaving out those that overlap, but from the end so that ranges stay valid. */
export function withFixes(text: string, messages: readonly Linter.LintMessage[]): string {
  const fixes = messages.flatMap(({ fix }) => fix ?? []).sort((one, other) => other.range[0] - one.range[0]);
  let fixed = text;
  let untouched = text.length;
  for (const fix of fixes) {
    if (fix.range[1] > untouched) continue;
    fixed = applyFix(fixed, fix);
    untouched = fix.range[0];
  }
  return fixed;
}

function shown(values: readonly unknown[]): string[] {
  return values.map((value) => inspect(value, { depth: null, maxArrayLength: null, breakLength: Infinity }));
}

/**
 * How the first run that a fix has changed differs, if there is one. A run may get further than it did, where the fix
 * supplied a key that was left out, or removed an idle update of a part that a caller failed to pass.
 */
export async function changeOf(
  before: Entry,
  after: Entry,
  scripts: readonly (readonly number[])[],
): Promise<string | undefined> {
  for (const script of scripts) {
    const { observed, fault } = await follow(before, new Path(script));
    const now = await follow(after, new Path(script)).then(
      (path) => path.observed,
      (error: unknown) => [String(error)],
    );
    const length = fault && fault.code !== "DUPLICATE_PART" ? fault.observed : undefined;
    const [old, fresh] = [shown(observed.slice(0, length)), shown(now.slice(0, length))];
    if (!isDeepStrictEqual(old, fresh)) return `[${script.join()}] gave ${old.join("; ")}, and now ${fresh.join("; ")}`;
  }
  return undefined;
}
