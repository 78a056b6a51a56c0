import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import type TS from "typescript";
import { CommandError, firstLineOf } from "./command-error.js";
import { foldersFrom, shown } from "./paths.js";
import { ts } from "./typescript.js";

/** What the command uses of the API that Yarn writes to `.pnp.cjs`. */
export interface PlugNPlay {
  /** Makes Node's `fs` read inside the zip files that hold the packages. */
  setup(): void;
  /** The folder of a package. It throws if the importer may not use that package. */
  resolveToUnqualified(name: string, importer: string, options: { considerBuiltins: boolean }): string | null;
  resolveVirtual?(file: string): string | null;
}

/** The API of the Yarn project that holds the folder, if Yarn installed it without `node_modules`. */
export function plugNPlayAt(folder: string): PlugNPlay | undefined {
  const root = [...foldersFrom(folder)].find((one) => fs.existsSync(path.join(one, "yarn.lock")));
  const file = root && path.join(root, ".pnp.cjs");
  if (!file || !fs.existsSync(file)) return undefined;
  try {
    const api = createRequire(import.meta.url)(file) as PlugNPlay;
    if (process.versions.pnp === undefined) api.setup();
    return api;
  } catch (error) {
    throw new CommandError(`Cannot load ${shown(file)} (${firstLineOf(error)}). Run "yarn install" to write it again.`);
  }
}

/**
 * Shows the compiler a `node_modules` folder beside `importer`, with the packages that Yarn gives that file. Only the
 * compiler that Yarn itself installs is patched to ask Yarn.
 */
export function plugNPlayHost(api: PlugNPlay, importer: string): TS.ModuleResolutionHost {
  const modules = `${path.posix.dirname(importer)}/node_modules/`;
  const actual = (file: string): string => {
    const [, name, rest = ""] = /^((?:@[^/]+\/)?[^/]+)(.*)/.exec(file.slice(modules.length)) ?? [];
    const folder = name !== undefined && file.startsWith(modules) ? folderOf(api, name, importer) : undefined;
    return folder === undefined ? file : path.join(folder, rest).replaceAll(path.sep, "/");
  };
  return {
    fileExists: (file) => ts.sys.fileExists(actual(file)),
    readFile: (file) => ts.sys.readFile(actual(file)),
    realpath: actual,
  };
}

function folderOf(api: PlugNPlay, name: string, importer: string): string | undefined {
  try {
    const folder = api.resolveToUnqualified(name, importer, { considerBuiltins: false }) ?? undefined;
    // A workspace with peers has a virtual path beside its real one, and its classes must not be declared twice.
    const isWorkspace = folder !== undefined && !folder.includes("node_modules");
    return (isWorkspace ? api.resolveVirtual?.(folder) : undefined) ?? folder;
  } catch {
    return undefined;
  }
}
