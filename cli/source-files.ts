import fs from "node:fs";
import path from "node:path";
import { CommandError, firstLineOf } from "./command-error.js";
import { gitIgnoredIn } from "./git-ignored.js";
import { shown } from "./paths.js";

const SCRIPT = /\.(?:[cm]?[jt]s|[jt]sx)$/;

/** Files with scripts inside, which need a parser of their own. */
export const COMPONENT = /\.(?:vue|svelte|astro)$/;

/** What package managers, version control and frameworks keep for themselves. */
const NOT_THE_USERS =
  /^(?:node_modules|bower_components|jspm_packages|\.(?:git|hg|svn|yarn|pnp\..*|angular|cache|next|nuxt|nx|output|svelte-kit|turbo|venv))$/;

/** The scripts and components in the targets, each once, without what git ignores. Links are not followed. */
export function sourceFilesIn(targets: readonly string[]): string[] {
  const found = targets.flatMap((target) => {
    const files = fs.statSync(target).isDirectory() ? walk(target) : [target].filter(isSource);
    if (files.length === 0) throw new CommandError(`Found no TypeScript or JavaScript in "${shown(target)}".`);
    return files;
  });
  return [...new Set(found)].sort();
}

function isSource(name: string): boolean {
  return SCRIPT.test(name) || COMPONENT.test(name);
}

function walk(folder: string, ignoredAbove?: ReadonlySet<string>): string[] {
  const entries = entriesOf(folder);
  // A submodule or a nested repository has ignore rules of its own.
  const isRepository = entries.some(({ name }) => name === ".git");
  const ignored = ignoredAbove && !isRepository ? ignoredAbove : new Set(gitIgnoredIn(folder));
  return entries.flatMap((entry) => {
    const file = path.join(folder, entry.name);
    if (NOT_THE_USERS.test(entry.name) || ignored.has(file)) return [];
    if (entry.isDirectory()) return walk(file, ignored);
    return entry.isFile() && isSource(entry.name) ? file : [];
  });
}

function entriesOf(folder: string): fs.Dirent[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true });
  } catch (error) {
    throw new CommandError(`Cannot read the folder "${shown(folder)}": ${firstLineOf(error)}`);
  }
}
