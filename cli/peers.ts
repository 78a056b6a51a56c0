import { createRequire } from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { cachedCopy } from "./cached-copy.js";
import type * as Command from "./run.js";

/** The installed versions that the command can use. TypeScript 7 has no compiler API. */
const USABLE: Readonly<Record<string, RegExp>> = {
  eslint: /^(?:9|10)\./,
  typescript: /^(?:5\.[4-9]|6\.\d+)\./,
  "@typescript-eslint/parser": /^8\./,
  "@typescript-eslint/utils": /^8\./,
};

/**
 * Loads the part of the command that needs the peers. They are optional, so `npx` installs none of them, and a project
 * may have old ones that it cannot upgrade. Then a copy of this package runs, which has peers of its own.
 */
export async function loadWithPeers(): Promise<typeof Command> {
  if (Object.entries(USABLE).every(([name, versions]) => versions.test(installedVersion(name) ?? ""))) {
    try {
      return await import("./run.js");
    } catch {
      // Peers that each fit may not fit one another, as with ESLint 10 and an early typescript-eslint 8. If the cause
      // is in this package instead, the copy fails in the same way, and that error is shown.
    }
  }
  return (await import(pathToFileURL(path.join(cachedCopy(), "dist/cli/run.js")).href)) as typeof Command;
}

function installedVersion(name: string): string | undefined {
  try {
    return (createRequire(import.meta.url)(`${name}/package.json`) as { version?: string }).version;
  } catch {
    return undefined;
  }
}
