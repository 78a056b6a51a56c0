import fs from "node:fs";
import path from "node:path";
import { foldersFrom, isInside } from "./paths.js";
import type { Config } from "./tsconfig.js";
import { ts } from "./typescript.js";

/** What a compiler or a bundler can write. Any other TypeScript file is source, wherever it is. */
const EMITTED = /\.(?:[cm]?js|jsx|d\.[cm]?ts)$/;
const OUTPUT_FOLDERS = new Set(["dist", "build", "out", "out-tsc", "coverage"]);
const SOURCE_MAP = /^\/\/[#@] sourceMappingURL=\S+\s*$/;

/** Minified text has long lines on average. So has a test with a few long strings, but its code is indented. */
const MINIFIED = { size: 2000, lineLength: 200, indentedShare: 0.25 };

/** Whether a tool wrote the file. `configs` are those of the folders above it, and `target` is what the user named. */
export function isBuiltOutput(file: string, configs: readonly Config[], target: string): boolean {
  if (file === target || !EMITTED.test(file)) return false;
  return isInOutputFolder(file, configs, target) || hasSourceBeside(file) || looksGenerated(file);
}

function isInOutputFolder(file: string, configs: readonly Config[], target: string): boolean {
  const declared = configs.flatMap(({ file: config, options }) =>
    [options.outDir, options.declarationDir].flatMap((folder) =>
      // An `outDir` such as "." holds the sources too.
      folder === undefined || isInside(folder, config) ? [] : path.resolve(folder),
    ),
  );
  for (const folder of foldersFrom(path.dirname(file))) {
    if (folder === target) break;
    if (declared.includes(folder)) return true;
    // Deeper in a package, as in `src/commands/build`, such a name is an ordinary one.
    const isAtTop = (parent: string): boolean => parent === target || fs.existsSync(path.join(parent, "package.json"));
    if (OUTPUT_FOLDERS.has(path.basename(folder)) && isAtTop(path.dirname(folder))) return true;
  }
  return false;
}

function hasSourceBeside(file: string): boolean {
  return [".ts", ".tsx", ".mts", ".cts"].some((extension) => fs.existsSync(file.replace(EMITTED, extension)));
}

function looksGenerated(file: string): boolean {
  if (/\.min\.[cm]?js$/.test(file)) return true;
  const text = ts.sys.readFile(file) ?? "";
  const lines = text.trimEnd().split(/\r\n?|\n/);
  const indented = lines.filter((line) => /^\s+[^\s*]/.test(line));
  const isMinified =
    text.length > MINIFIED.size &&
    text.length / lines.length > MINIFIED.lineLength &&
    indented.length / lines.length < MINIFIED.indentedShare;
  return isMinified || SOURCE_MAP.test(lines.at(-1) ?? "");
}
