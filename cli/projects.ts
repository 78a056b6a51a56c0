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
  readonly files: readonly string[];
  /** The files that the program starts from: `files`, and others that the config lists. */
  readonly roots: readonly string[];
}

/** Puts each file in exactly one project. It builds no program, so it needs little time and memory. */
export function projectsOf(files: readonly string[], configs: Configs): Project[] {
  const projects = new Map<Config | string, { folder: string; config: Config | undefined; files: string[] }>();
  for (const file of files) {
    const config = ownerOf(file, configs.above(path.dirname(file)));
    const folder = config ? path.dirname(config.file) : packageFolderOf(file);
    const project = projects.get(config ?? folder) ?? { folder, config, files: [] };
    projects.set(config ?? folder, project);
    project.files.push(file);
  }
  // A monorepo's root config often lists every package. Loading them all for its few own files would take the most
  // memory of the run. Declaration files stay, because they may declare globals and modules that nothing imports.
  const owned = new Set(files.filter((file) => !/\.d\.[cm]?ts$/.test(file)));
  return [...projects.values()].map((project) => {
    const others = [...(project.config?.listed ?? [])].filter((file) => !owned.has(file));
    return { ...project, roots: [...new Set([...others, ...project.files])] };
  });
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
