import { createRequire } from "node:module";
import path from "node:path";
import type { ESLint, Linter, Rule } from "eslint";
import { read } from "./files.js";
import { run, type Outcome } from "./run.js";

export interface Report {
  file: string;
  line: number;
  /** The reported source text, which unlike a column survives a change of indentation. */
  text: string;
  rule: string | null;
  message: string;
  /** The whole file after the autofix. */
  fixed?: string;
  suggestions: { description: string; output: string }[];
}

interface Options {
  args?: string[];
  env?: NodeJS.ProcessEnv;
  node?: string;
}

/** The path of a file in a package that the project at `root` has installed. */
export function installedFile(root: string, name: string, file: string): string {
  return path.join(createRequire(path.join(root, "package.json")).resolve(`${name}/package.json`), "..", file);
}

/** Runs the project's own ESLint from the command line. */
export function eslint(root: string, { args = ["."], env, node = process.execPath }: Options = {}): Promise<Outcome> {
  return run(root, node, [installedFile(root, "eslint", "bin/eslint.js"), ...args], env);
}

export async function lint(root: string, { args = ["."], ...options }: Options = {}): Promise<Report[]> {
  const { status, stdout, stderr } = await eslint(root, { ...options, args: ["--format", "json", ...args] });
  if ((status !== 0 && status !== 1) || !stdout) throw new Error(`ESLint exited with ${String(status)}\n${stderr}`);
  if (stderr.includes("PRODUCT_TYPES_NO_TYPES")) throw new Error(`A library has no types in this set-up\n${stderr}`);
  return toReports(root, JSON.parse(stdout) as ESLint.LintResult[]);
}

export function toReports(root: string, results: Pick<ESLint.LintResult, "filePath" | "messages">[]): Report[] {
  return sorted(
    results.flatMap(({ filePath, messages }) =>
      messages.map((one) => toReport(root, path.relative(root, filePath), one)),
    ),
  );
}

export const sorted = <T extends { file: string; line: number }>(reports: T[]): T[] =>
  reports.toSorted((a, b) => a.file.localeCompare(b.file, "en") || a.line - b.line);

function toReport(root: string, file: string, message: Linter.LintMessage): Report {
  const whole = read(root, file);
  // ESLint counts positions from after a byte-order mark.
  const mark = whole.startsWith("\uFEFF") ? "\uFEFF" : "";
  const source = whole.slice(mark.length);
  const apply = ({ range, text }: Rule.Fix) => mark + source.slice(0, range[0]) + text + source.slice(range[1]);
  const { line, column, endLine = line, endColumn = column } = message;
  return {
    file,
    line,
    text: source.slice(offsetOf(source, line - 1, column - 1), offsetOf(source, endLine - 1, endColumn - 1)),
    rule: message.ruleId,
    message: message.message,
    ...(message.fix && { fixed: apply(message.fix) }),
    suggestions: (message.suggestions ?? []).map(({ desc, fix }) => ({ description: desc, output: apply(fix) })),
  };
}

/** The offset of a zero-based position. */
export function offsetOf(source: string, line: number, character: number): number {
  return source.split("\n", line).reduce((offset, text) => offset + text.length + 1, character);
}

/** The file's text after each edit that the report offers. */
export const outputs = ({ fixed, suggestions }: Report): string[] => [
  ...(fixed === undefined ? [] : [fixed]),
  ...suggestions.map(({ output }) => output),
];
