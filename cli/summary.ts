import type { FileStatus } from "./file-status.js";
import { shown } from "./paths.js";
import { LIBRARY_NAMES } from "./libraries.js";

/** How many files or imports one list names. */
const LISTED = 10;

const count = (amount: number, noun: string): string => `${String(amount)} ${noun}${amount === 1 ? "" : "s"}`;

/** What the run checked and what it could not, so that "no faults" is never mistaken for "checked nothing". */
export function summarize(files: readonly FileStatus[], built: number, faults: number): string {
  const checked = files.filter(({ obstacle }) => !obstacle);
  const unchecked = files.filter(({ obstacle }) => obstacle);
  const found = faults > 0 ? `Found ${count(faults, "fault")}.` : "No faults found.";
  const skipped = built > 0 ? ` Skipped ${count(built, "file")} of built output.` : "";
  return [
    checked.length + faults > 0
      ? `Checked ${count(checked.length, "file")}. ${found}${skipped}`
      : `Checked no files.${skipped}`,
    ...(checked.length > 0 ? libraryLines(checked, unchecked) : []),
    ...unresolvedLines(checked),
    ...groupBy(unchecked, ({ obstacle }) => [obstacle?.cause ?? ""]).flatMap(([, group]) => obstacleLines(group)),
  ].join("\n");
}

function libraryLines(checked: readonly FileStatus[], unchecked: readonly FileStatus[]): string[] {
  const groups = groupBy(checked, ({ libraries }) => libraries);
  if (groups.length > 0) return groups.map(([name, { length }]) => `  ${name}: imported by ${count(length, "file")}`);
  const files = unchecked.length > 0 ? "checked file" : "file";
  return [`  No ${files} imports a supported library: ${LIBRARY_NAMES}.`];
}

/** A container that comes through such an import is `any`. That is likely only in a file that uses a library. */
function unresolvedLines(checked: readonly FileStatus[]): string[] {
  const affected = checked.filter(({ libraries, unresolved }) => libraries.length > 0 && unresolved.length > 0);
  if (affected.length === 0) return [];
  const imports = groupBy(affected, ({ unresolved }) => [...new Set(unresolved)]);
  return [
    "",
    `In ${count(affected.length, "checked file")}, other imports do not resolve, so values from those were not checked.`,
    ...list(imports.map(([specifier, [first]]) => `"${specifier}" in ${shown(first?.file ?? "")}`)),
    "Install the project's dependencies, and generate any code that it imports.",
  ];
}

function obstacleLines(group: readonly FileStatus[]): string[] {
  const { cause = "", remedy = "" } = group[0]?.obstacle ?? {};
  // The list may be cut short, and the files that import a library matter most.
  const sorted = group.toSorted((a, b) => b.libraries.length - a.libraries.length);
  const lines = sorted.map(({ file, libraries, obstacle }) => {
    const imports = libraries.length > 0 ? ` (imports ${libraries.join(", ")})` : "";
    return `${shown(file)}${imports}${obstacle?.detail === undefined ? "" : `: ${obstacle.detail}`}`;
  });
  return ["", `Could not check ${count(group.length, "file")}. ${cause}`, ...list(lines), remedy];
}

function list(items: readonly string[]): string[] {
  const rest = items.length > LISTED ? [`and ${String(items.length - LISTED)} more`] : [];
  return [...items.slice(0, LISTED), ...rest].map((item) => `  ${item}`);
}

/** The files under each of their keys, the largest group first. */
function groupBy(
  files: readonly FileStatus[],
  keysOf: (file: FileStatus) => readonly string[],
): [string, FileStatus[]][] {
  const groups = new Map<string, FileStatus[]>();
  for (const file of files) {
    for (const key of keysOf(file)) {
      if (!groups.has(key)) groups.set(key, []);
      groups.get(key)?.push(file);
    }
  }
  return [...groups].sort(([a, one], [b, other]) => other.length - one.length || a.localeCompare(b, "en"));
}
