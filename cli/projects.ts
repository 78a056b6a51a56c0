import fs from "node:fs";
import path from "node:path";
import { scanImports } from "./imports.js";
import { foldersFrom } from "./paths.js";
import type { Config, Configs } from "./tsconfig.js";
import { ts } from "./typescript.js";

/** The files that are checked in one compiler program. */
export interface Project {
  readonly folder: string;
  /** Absent where no config is above the files. */
  readonly config: Config | undefined;
  readonly files: string[];
}

/** Puts each file in exactly one project. It builds no program, so it needs little time and memory. */
export function projectsOf(files: readonly string[], configs: Configs): Project[] {
  const projects = new Map<Config | string, Project>();
  for (const file of files) {
    const config = ownerOf(file, configs.above(path.dirname(file)));
    const folder = config ? path.dirname(config.file) : packageFolderOf(file);
    const project = projects.get(config ?? folder) ?? { folder, config, files: [] };
    projects.set(config ?? folder, project);
    project.files.push(file);
  }
  return [...projects.values()];
}

/** The nearest config that lists or imports the file. A file that none includes borrows the options of the nearest. */
function ownerOf(file: string, groups: readonly (readonly Config[])[]): Config | undefined {
  for (const group of groups) {
    const owner =
      group.find(({ listed }) => listed.has(file)) ??
      group.find((config) => importedBy(config).has(file)) ??
      // Nobody can tell what a broken config would have included.
      group.find(({ error }) => error !== undefined);
    if (owner) return owner;
  }
  const [nearest = []] = groups;
  // A config that lists nothing is usually a list of references, and has no options to borrow.
  return nearest.find((config) => config.listed.size > 0 && isBeside(config, nearest[0])) ?? nearest[0];
}

function isBeside(config: Config, other: Config | undefined): boolean {
  return path.dirname(config.file) === path.dirname(other?.file ?? "");
}

const imported = new WeakMap<Config, ReadonlySet<string>>();

/** The project's own files that its listed files lead to, however far. */
function importedBy(config: Config): ReadonlySet<string> {
  const known = imported.get(config);
  if (known) return known;
  const { listed, options } = config;
  const cache = ts.createModuleResolutionCache(path.dirname(config.file), (name) => name, options);
  const found = new Set(listed);
  for (const file of found) {
    for (const specifier of scanImports(file)) {
      const { resolvedModule } = ts.resolveModuleName(specifier, file, options, ts.sys, cache);
      if (resolvedModule && !resolvedModule.isExternalLibraryImport)
        found.add(path.resolve(resolvedModule.resolvedFileName));
    }
  }
  imported.set(config, found);
  return found;
}

function packageFolderOf(file: string): string {
  const folders = [...foldersFrom(path.dirname(file))];
  return folders.find((folder) => fs.existsSync(path.join(folder, "package.json"))) ?? path.parse(file).root;
}
