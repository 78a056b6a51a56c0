import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { CommandError, firstLineOf } from "./command-error.js";
import { manifest, packageRoot } from "./manifest.js";

/** Exact versions, so that a run gets the peers that this release was tested with. */
const PEERS: Readonly<Record<string, string>> = {
  eslint: "10.17.0",
  typescript: "6.0.3",
  "@typescript-eslint/parser": "8.76.0",
  "@typescript-eslint/utils": "8.76.0",
};

/** The files of this package that the copy needs. */
const COPIED = ["package.json", "dist/cli/run.js", "dist/rules/index.js", "dist/rules/typescript.js"];

/** The flags override what an outer npm command passes down, such as `--global` or `--dry-run`. */
const INSTALL = "install --prefix . --ignore-scripts --no-global --no-dry-run --no-audit --no-fund --loglevel=error";

/** The folder of a copy of this package with its peers, in the user's cache. The first call installs it. */
export function cachedCopy(): string {
  const files = COPIED.map((name) => [name, fs.readFileSync(path.join(packageRoot, name), "utf8")] as const);
  // Two builds from git can have one version, so the name depends on the contents too.
  const hash = createHash("sha256")
    .update(JSON.stringify([PEERS, files]))
    .digest("hex");
  const folder = path.join(cacheFolder(), manifest.name, `${manifest.version}-${hash.slice(0, 12)}`);
  if (fs.existsSync(folder)) return path.join(folder, "package");

  console.error(`Installing ESLint, TypeScript and typescript-eslint for this command, once, in ${folder}`);
  try {
    install(folder, files);
  } catch (error) {
    // Another run may have finished the same install meanwhile.
    if (!fs.existsSync(folder)) throw new CommandError(adviceAfter(error));
  }
  return path.join(folder, "package");
}

function cacheFolder(): string {
  const chosen = [process.env.XDG_CACHE_HOME, process.env.LOCALAPPDATA].find((one) => one && path.isAbsolute(one));
  return chosen ?? path.join(os.homedir(), ".cache");
}

/** The folder gets its name last, so that no run ever sees half an install. */
function install(folder: string, files: readonly (readonly [name: string, text: string])[]): void {
  fs.mkdirSync(path.dirname(folder), { recursive: true });
  const draft = fs.mkdtempSync(`${folder}-`);
  try {
    for (const [name, text] of files) {
      const file = path.join(draft, "package", name);
      fs.mkdirSync(path.dirname(file), { recursive: true });
      fs.writeFileSync(file, text);
    }
    fs.writeFileSync(path.join(draft, "package.json"), JSON.stringify({ private: true, dependencies: PEERS }));
    // On Windows npm is a script, which only a shell can start.
    const { status, stderr, error } = spawnSync(`npm ${INSTALL}`, { cwd: draft, encoding: "utf8", shell: true });
    if (error) throw error;
    if (status !== 0) throw new Error(stderr.trim());
    fs.renameSync(draft, folder);
  } finally {
    fs.rmSync(draft, { recursive: true, force: true });
  }
}

function adviceAfter(error: unknown): string {
  const packages = Object.entries({ [manifest.name]: manifest.version, ...PEERS }).map((one) => one.join("@"));
  return [
    `The install failed (${firstLineOf(error)}). To install by hand, run this in an empty folder:`,
    `  npm install --prefix . ${packages.join(" ")}`,
    `  npx ${manifest.name} PATH_TO_YOUR_PROJECT`,
  ].join("\n");
}
