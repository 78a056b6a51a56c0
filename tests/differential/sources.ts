import fs from "node:fs";
import path from "node:path";
import { REPOSITORY, TestProject } from "../support/project.js";
import { batchOf, mapTexts } from "./batch.js";
import { programOf } from "./generate/generator.js";
import { type Family, plainText } from "./program.js";
import { SHARED_FILES } from "./shared-files.js";

export { SETTINGS } from "./shared-files.js";

/**
 * The source files of the first `count` programs of a seed, by file name: `main.ts` and `imported.ts` hold the programs,
 * and the rest is what they import. Nothing is run, and a few programs in a thousand do not compile. Lint the files with
 * `SETTINGS`, which describes one of the libraries.
 */
export function sourcesOf(count: number, seed: number, family?: Family): Record<string, string> {
  const programs = Array.from({ length: count }, (_, index) => programOf({ seed, index, family, edits: {} }));
  const { main, imported } = mapTexts(batchOf(programs), plainText);
  return { ...SHARED_FILES, "imported.ts": imported, "main.ts": main };
}

/** A project with these files, in which all that generated programs import is installed. */
export function projectOf(files: Record<string, string>): TestProject {
  const project = new TestProject(files);
  const link = project.path("node_modules/vitest");
  if (!fs.existsSync(link)) fs.symlinkSync(path.join(REPOSITORY, "node_modules/vitest"), link, "junction");
  return project;
}
