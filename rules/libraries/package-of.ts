import fs from "node:fs";
import path from "node:path";

export interface Package {
  readonly name: string;
  readonly version: string;
  readonly folder: string;
}

/** Folders that were looked at lately. A project has far fewer folders than files. */
const known = new Map<string, Package | undefined>();

/** The package that a file belongs to, by the nearest package.json with a name. An alias or a link does not change it. */
export function packageOf(fileName: string): Package | undefined {
  // An editor runs for days, and a package may be installed anew meanwhile.
  if (known.size === 0) setImmediate(() => known.clear()).unref();
  return packageAt(path.dirname(fileName));
}

/** A file's path inside its package, with forward slashes. */
export function pathIn({ folder }: Package, fileName: string): string {
  return fileName.slice(folder.length).replace(/^\//, "");
}

function packageAt(folder: string): Package | undefined {
  if (known.has(folder)) return known.get(folder);
  const { name, version } = readManifest(path.join(folder, "package.json"));
  const parent = path.dirname(folder);
  const found =
    typeof name === "string"
      ? { name, version: String(version), folder }
      : parent === folder
        ? undefined
        : packageAt(parent);
  known.set(folder, found);
  return found;
}

function readManifest(file: string): { name?: unknown; version?: unknown } {
  if (!fs.existsSync(file)) return {};
  try {
    return Object(JSON.parse(fs.readFileSync(file, "utf8"))) as object;
  } catch {
    // A manifest that is being edited describes no library.
    return {};
  }
}
