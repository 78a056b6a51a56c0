import path from "node:path";
import type { Request } from "./arguments.js";
import { isBuiltOutput } from "./built-output.js";
import { checkProject, type Outcome } from "./check-project.js";
import { CommandError } from "./command-error.js";
import { DeclarationCache } from "./declaration-cache.js";
import { uncheckedStatus } from "./file-status.js";
import { loadFormatter } from "./formatter.js";
import { createESLint } from "./linter.js";
import { COMPONENT_FILE } from "./obstacles.js";
import { foldersFrom, isInside } from "./paths.js";
import { Progress } from "./progress.js";
import { projectsOf } from "./projects.js";
import { COMPONENT, sourceFilesIn } from "./source-files.js";
import { summarize } from "./summary.js";
import { Configs } from "./tsconfig.js";
import { hideConfigWarnings } from "./warnings.js";

/**
 * Checks the targets, prints the reports on standard output and the summary on standard error, and gives the exit code.
 */
export async function run(request: Request): Promise<number> {
  hideConfigWarnings();
  const { targets } = request;
  const cwd = commonFolderOf(targets);
  const format = await loadFormatter(createESLint(cwd, request), request.format);

  const configs = new Configs();
  const files = sourceFilesIn(targets);
  const scripts = files.filter((file) => !COMPONENT.test(file));
  const sources = scripts.filter((file) => {
    const above = configs.above(path.dirname(file)).flat();
    return targets.some((target) => isInside(target, file) && !isBuiltOutput(file, above, target));
  });
  const outcomes: Outcome[] = files
    .filter((file) => COMPONENT.test(file))
    .map((file) => uncheckedStatus(file, COMPONENT_FILE));

  const declarations = new DeclarationCache();
  const progress = new Progress(sources.length);
  try {
    for (const project of projectsOf(sources, configs)) {
      progress.show(project.folder);
      for await (const outcome of checkProject(project, cwd, request, declarations)) {
        outcomes.push(outcome);
        progress.advance(project.folder);
      }
    }
  } finally {
    progress.erase();
  }

  const results = outcomes.flatMap(({ result }) => result ?? []);
  const report = await format(results);
  if (report !== "") console.log(report);
  const faults = results.reduce((sum, { errorCount }) => sum + errorCount, 0);
  console.error(summarize(outcomes, scripts.length - sources.length, faults));
  if (faults > 0) return 1;
  return isIncomplete(outcomes) ? 2 : 0;
}

/** ESLint lints only files below its `cwd`. */
function commonFolderOf(targets: readonly string[]): string {
  const candidates = [process.cwd(), path.dirname(targets[0] ?? "")].flatMap((start) => [...foldersFrom(start)]);
  const common = candidates.find((folder) => targets.every((target) => isInside(folder, target)));
  if (common === undefined) throw new CommandError("The folders are on different drives. Check each drive by itself.");
  return common;
}

/** Whether a file that imports a library could not be checked, or no file could. */
function isIncomplete(outcomes: readonly Outcome[]): boolean {
  const unchecked = outcomes.filter(({ obstacle }) => obstacle);
  return unchecked.length === outcomes.length || unchecked.some(({ libraries }) => libraries.length > 0);
}
