import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

/** The files and folders below `folder` that git ignores. There are none where git is not installed. */
export function gitIgnoredIn(folder: string): string[] {
  // `check-ignore` exits with 1 in a repository that does not ignore the folder itself.
  if (git(folder, "check-ignore", "--quiet", ".").status === 1) return listIgnored(folder);

  // An unpacked archive has no repository, and a folder that the user named must be checked even if a repository
  // ignores it. An empty repository makes git apply only the .gitignore files in the folder.
  const empty = fs.mkdtempSync(path.join(os.tmpdir(), "product-types-git-"));
  try {
    git(empty, "init", "--bare", "--quiet", "--template=");
    return listIgnored(folder, `--git-dir=${empty}`, "--work-tree=.");
  } finally {
    fs.rmSync(empty, { recursive: true, force: true });
  }
}

function listIgnored(folder: string, ...options: string[]): string[] {
  const list = ["ls-files", "-z", "--others", "--ignored", "--exclude-standard", "--directory"];
  const { status, stdout } = git(folder, ...options, ...list);
  const names = status === 0 ? stdout.split("\0") : [];
  return names.filter((name) => name !== "").map((name) => path.resolve(folder, name));
}

/** A git hook sets these to its own repository, which need not be the one that holds the folder. */
const REPOSITORY_VARIABLES = { GIT_DIR: undefined, GIT_WORK_TREE: undefined, GIT_INDEX_FILE: undefined };

function git(cwd: string, ...args: string[]): { status: number | null; stdout: string } {
  const env = { ...process.env, ...REPOSITORY_VARIABLES };
  // A repository's config can name a program as its file monitor, which reading the index would start.
  return spawnSync("git", ["-c", "core.fsmonitor=", ...args], { cwd, env, encoding: "utf8", maxBuffer: Infinity });
}
