import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { stripVTControlCharacters } from "node:util";
import type { ESLint } from "eslint";
import { onTestFinished } from "vitest";
import { REPOSITORY, TestProject } from "../support/project.js";

export const BIN = path.join(REPOSITORY, "dist/cli/index.js");

/** Each has one lost update, on its second line. */
export const LOST_SPAN = `import { context, trace } from "@opentelemetry/api";
trace.deleteSpan(context.active());\n`;
export const LOST_SPAN_IN_COMMONJS = `const { context, trace } = require("@opentelemetry/api");
trace.deleteSpan(context.active());\n`;
export const LOST_HEADER = `import { HttpHeaders } from "@angular/common/http";
new HttpHeaders().set("A", "1");\n`;

/** A context to import, and a lost update that is found only if that import resolves. */
export const CONTEXT = 'export { ROOT_CONTEXT as root } from "@opentelemetry/api";\n';
export const lostThrough = (specifier: string) => `import { root } from "${specifier}";\nroot.deleteValue(Symbol());\n`;

/** A small standard library and no `@types` keep each run short. */
export const tsconfig = (fields: object = {}, options: object = {}) =>
  JSON.stringify({ compilerOptions: { module: "preserve", lib: ["es2020"], types: [], ...options }, ...fields });

/** A folder with the libraries installed, and no config but those in `files`. It lasts for one test. */
export function repository(files: Record<string, string>): TestProject {
  const project = new TestProject(files);
  if (!("tsconfig.json" in files)) fs.rmSync(project.path("tsconfig.json"));
  fs.rmSync(project.path("node_modules/@types"));
  onTestFinished(() => {
    project.remove();
  });
  return project;
}

export function command(cwd: string, ...args: string[]) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [BIN, ...args], { cwd, encoding: "utf8" });
  return { status, stdout: stripVTControlCharacters(stdout), stderr };
}

/** Runs the command, and gives each report as `file:line`. */
export function check(cwd: string, ...args: string[]) {
  const { status, stdout, stderr } = command(cwd, "--format", "json", ...args);
  if (stdout === "") throw new Error(stderr);
  const reports = (JSON.parse(stdout) as ESLint.LintResult[]).flatMap(({ filePath, messages }) =>
    messages.map(({ line }) => `${path.relative(cwd, filePath).replaceAll(path.sep, "/")}:${String(line)}`),
  );
  return { status, reports, summary: stderr };
}
