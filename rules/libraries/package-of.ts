import fs from "node:fs";
import path from "node:path";

export interface Package {
  readonly name: string;
  readonly version: string;
  readonly folder: string;
}

/** The package of each folder that was looked up lately. A project has far fewer folders than files. */
const known = new Map<string, Package | undefined>();

/** The root of the innermost installed package on a path. */
const INSTALLED = /^.*[\\/]node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/;

/** A package's name. An entry point's name, such as `@angular/common/http`, has one more slash and does not match. */
const PACKAGE_NAME = /^(?:@[^/]+\/)?[^/]+$/;

/**
 * The package that a file belongs to, by the package.json at its root. An alias or a link does not change it. Outside
 * `node_modules`, the root is the nearest folder whose package.json has a package's name.
 */
export function packageOf(fileName: string): Package | undefined {
  // The cache is short-lived, because an editor runs for days and a package may be reinstalled meanwhile.
  if (known.size === 0) setImmediate(() => known.clear()).unref();
  return packageAt(path.dirname(fileName));
}

/** A file's path inside its package, with forward slashes. */
export function pathIn({ folder }: Package, fileName: string): string {
  return fileName.slice(folder.length).replace(/^\//, "");
}

function packageAt(folder: string): Package | undefined {
  if (known.has(folder)) return known.get(folder);
  const parent = path.dirname(folder);
  // An installed package may have a package.json for each entry or module format, under any name.
  const root = INSTALLED.exec(folder)?.[0];
  const found =
    (root === undefined ? undefined : declaredAt(root)) ??
    declaredAt(folder) ??
    (parent === folder ? undefined : packageAt(parent));
  known.set(folder, found);
  return found;
}

function declaredAt(folder: string): Package | undefined {
  const cached = known.get(folder);
  if (cached?.folder === folder) return cached;
  const { name, version } = readManifest(path.join(folder, "package.json"));
  if (typeof name !== "string" || !PACKAGE_NAME.test(name)) return undefined;
  const found = { name, version: String(version), folder };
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
