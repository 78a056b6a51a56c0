import fs from "node:fs";
import { ESLint } from "eslint";
import type { Request } from "./arguments.js";
import { CommandError, firstLineOf, isCommandError } from "./command-error.js";
import { Compilation } from "./compilation.js";
import type { DeclarationCache } from "./declaration-cache.js";
import { type FileStatus, statusIn, uncheckedStatus } from "./file-status.js";
import { hasLibrary } from "./libraries.js";
import { createESLint, emptyResult, syntaxErrorIn, withOurMessages } from "./linter.js";
import { brokenConfig, crash, syntaxError } from "./obstacles.js";
import { shown } from "./paths.js";
import type { Project } from "./projects.js";

export interface Outcome extends FileStatus {
  /** Absent if ESLint did not get through the file. */
  readonly result?: ESLint.LintResult;
}

/** Checks a project's files one by one. No outcome refers to the program, so its memory is freed afterwards. */
export async function* checkProject(
  project: Project,
  cwd: string,
  request: Request,
  declarations: DeclarationCache,
): AsyncGenerator<Outcome> {
  const configError = project.config?.error;
  if (configError !== undefined) {
    yield* project.files.map((file) => uncheckedStatus(file, brokenConfig(configError)));
    return;
  }
  let compilation: Compilation;
  try {
    compilation = new Compilation(project, declarations);
  } catch (error) {
    if (isCommandError(error)) throw error;
    // The compiler overflows the stack on some generated code. The other projects are still worth checking.
    yield* project.files.map((file) => uncheckedStatus(file, crash(firstLineOf(error))));
    return;
  }
  // Where no import leads to a library, the rules have nothing to look at.
  const eslint = hasLibrary(compilation.program) ? createESLint(cwd, request, compilation) : undefined;
  for (const file of project.files) {
    const outcome = await checkFile(file, compilation, eslint).catch((error: unknown): Outcome =>
      uncheckedStatus(file, crash(firstLineOf(error))),
    );
    if (outcome.result) await writeFixes(outcome.result);
    yield outcome;
  }
}

async function checkFile(file: string, compilation: Compilation, eslint: ESLint | undefined): Promise<Outcome> {
  const text = fs.readFileSync(file, "utf8");
  const source = compilation.program.getSourceFile(file);
  if (!source) throw new Error("The compiler did not load the file.");
  const status = statusIn(compilation, file, source);
  const [result = emptyResult(file)] = (await eslint?.lintText(text, { filePath: file })) ?? [];
  const error = syntaxErrorIn(result);
  return error === undefined
    ? { ...status, result: withOurMessages(result) }
    : { ...status, obstacle: syntaxError(error) };
}

async function writeFixes(result: ESLint.LintResult): Promise<void> {
  await ESLint.outputFixes([result]).catch((error: unknown) => {
    throw new CommandError(`Cannot write the fixes to ${shown(result.filePath)}: ${firstLineOf(error)}`);
  });
}
