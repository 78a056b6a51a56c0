import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, inject, test } from "vitest";
import { folderWith } from "./harness/files.js";
import { install, node, npm, packageJson, packed, tool, type Packages } from "./harness/install.js";
import { eslint, lint } from "./harness/lint.js";
import { once } from "./harness/once.js";
import { APP, project, reference } from "./harness/project.js";
import { PACKAGE, REPOSITORY } from "./harness/repository.js";
import { run, succeed } from "./harness/run.js";
import { NEWEST, NODE, PEERS } from "./harness/versions.js";

const USE_THE_CORE = `import { product } from "${PACKAGE}/core";
  import { pipe, read } from "${PACKAGE}/fp";
  console.log(pipe(product(7, "a"), read(Number)));`;
const useTheCore = (root: string) => succeed(root, process.execPath, ["--input-type=module", "--eval", USE_THE_CORE]);

/** Leaves out bookkeeping, and the empty scope folders that npm leaves behind. */
function packagesIn(folder: string): string[] {
  const names = fs.readdirSync(folder).filter((name) => !name.startsWith("."));
  return names.flatMap((name) => (name.startsWith("@") ? packagesIn(path.join(folder, name)) : [name]));
}

async function pnpmInstall(dependencies: Packages, devDependencies: Packages = {}, settings = ""): Promise<string> {
  const root = folderWith({
    "package.json": packageJson({ dependencies, devDependencies }),
    "pnpm-workspace.yaml": `storeDir: ${JSON.stringify(path.join(inject("scratch"), "pnpm-store"))}\n${settings}`,
  });
  await succeed(root, await tool("pnpm"), ["install"]);
  return root;
}

/** The URL of a repository with the working tree's sources, and nothing built or installed. */
async function gitUrl(): Promise<string> {
  const root = folderWith({});
  const skipped = [".git", "node_modules", "dist"].map((name) => path.join(REPOSITORY, name));
  fs.cpSync(REPOSITORY, root, { recursive: true, filter: (source) => !skipped.includes(source) });
  const settings = ["-c", "user.name=Test", "-c", "user.email=test@example.com", "-c", "commit.gpgsign=false"];
  await succeed(root, "git", ["init"]);
  await succeed(root, "git", ["add", "."]);
  await succeed(root, "git", [...settings, "commit", "--no-verify", "--message", "Sources"]);
  const commit = await succeed(root, "git", ["rev-parse", "HEAD"]);
  return `git+${pathToFileURL(root).href}#${commit.trim()}`;
}

describe("npm", () => {
  test("a project that uses only the core installs one package", async () => {
    const root = await install({});
    expect(packagesIn(path.join(root, "node_modules"))).toEqual([PACKAGE]);
    expect(await useTheCore(root)).toBe("7\n");
  });

  test("a production install drops the lint tools only with --omit=optional", async () => {
    const root = await install(NEWEST, "--omit=dev");
    expect(packagesIn(path.join(root, "node_modules"))).toContain("typescript");
    await npm(root, "ci", "--omit=dev", "--omit=optional");
    expect(packagesIn(path.join(root, "node_modules"))).toEqual([PACKAGE]);
    expect(await useTheCore(root)).toBe("7\n");
  });

  test("a git URL builds on install", async () => {
    const dependencies = { [PACKAGE]: await gitUrl() };
    const root = folderWith({ "package.json": packageJson({ dependencies, devDependencies: NEWEST }) });
    await npm(root, "install");
    expect(await useTheCore(root)).toBe("7\n");
    expect(await lint(project(root, APP))).toEqual(await reference());
  });
});

describe("pnpm", () => {
  const STRICTEST = "autoInstallPeers: false\nhoist: false\n";

  test("a project that uses only the core installs one package", async () => {
    const root = await pnpmInstall(packed());
    const stored = fs.readdirSync(path.join(root, "node_modules/.pnpm")).filter((name) => name.includes("@"));
    expect(stored).toEqual([expect.stringContaining(PACKAGE)]);
    expect(await useTheCore(root)).toBe("7\n");
  });

  test("the rules recognise the core behind pnpm's symlinks", async () => {
    const root = await pnpmInstall(packed(), PEERS, STRICTEST);
    expect(await lint(project(root, APP))).toEqual(await reference());
  });

  test("typescript-eslint supplies the parser and utils", async () => {
    const root = await pnpmInstall(packed(), NEWEST, STRICTEST);
    expect(await lint(project(root, APP))).toEqual(await reference());
  });

  test("a peer that nothing lists is not installed, and the error names it", async () => {
    const root = await pnpmInstall(packed(), { eslint: NEWEST.eslint, typescript: NEWEST.typescript });
    const { status, stderr } = await eslint(project(root, APP));
    expect(stderr).toMatch(/Cannot find package '@typescript-eslint\/(parser|utils)'/);
    expect(status).toBe(2);
  });

  test("a git URL builds on install, once that is allowed", async () => {
    const url = await gitUrl();
    const root = await pnpmInstall({ [PACKAGE]: url }, PEERS, `allowBuilds:\n  "${PACKAGE}@${url}": true\n`);
    expect(await useTheCore(root)).toBe("7\n");
    expect(await lint(project(root, APP))).toEqual(await reference());
  });
});

describe("the tarball", () => {
  test("passes publint", async () => {
    const outcome = await run(inject("scratch"), await tool("publint"), ["run", inject("tarball"), "--strict"]);
    expect(outcome).toMatchObject({ status: 0, stdout: expect.stringContaining("All good") });
  });

  test("passes Are the Types Wrong for the runtime", async () => {
    const args = [inject("tarball"), "--no-definitely-typed", "--entrypoints", "core", "fp"];
    expect(await run(inject("scratch"), await tool("attw"), args)).toMatchObject({ status: 0 });
  });

  // The plugin is only an ES module. That one rule describes a Node without `require` of those, which `engines` rules out.
  test("passes Are the Types Wrong for every entry", async () => {
    const args = [
      inject("tarball"),
      "--no-definitely-typed",
      "--ignore-rules",
      "cjs-resolves-to-esm",
      "--format",
      "json",
    ];
    const { status, stdout } = await run(inject("scratch"), await tool("attw"), args);
    expect(Object.keys(JSON.parse(stdout).analysis.entrypoints)).toEqual([".", "./core", "./fp", "./package.json"]);
    expect(status).toBe(0);
  });
});

describe("`require` and `import`", () => {
  const COMPARE = `const [core, fp] = [require("${PACKAGE}/core"), require("${PACKAGE}/fp")];
    Promise.all([import("${PACKAGE}/core"), import("${PACKAGE}/fp")]).then(([esmCore, esmFp]) => {
      let error;
      try { fp.read(String)(esmCore.product(7)); } catch (thrown) { error = thrown; }
      const value = fp.read(Number)(esmCore.product(7));
      const shared = [core.ProductError === esmCore.ProductError, fp.pipe === esmFp.pipe];
      console.log(JSON.stringify({ value, shared, ownError: error instanceof core.ProductError }));
    });`;
  const compared = (shared: boolean) => ({ value: 7, shared: [shared, shared], ownError: true });
  const consumer = async () => folderWith({ "main.cjs": COMPARE }, await once("runtime-only", () => install({})));

  test.each([NODE.oldest, NODE.newest])("share one copy in Node %s", async (version) => {
    const { stdout, stderr } = await run(await consumer(), await node(version), ["main.cjs"]);
    expect([JSON.parse(stdout), stderr]).toEqual([compared(true), ""]);
  });

  test.each(["node", "browser"])("share one copy in a bundle for %s", async (platform) => {
    const root = await consumer();
    await succeed(root, await tool("esbuild"), ["main.cjs", "--bundle", `--platform=${platform}`, "--outfile=out.cjs"]);
    expect(JSON.parse(await succeed(root, process.execPath, ["out.cjs"]))).toEqual(compared(true));
  });

  test("get two copies that work together where `require` cannot load an ES module", async () => {
    const args = ["--no-experimental-require-module", "main.cjs"];
    expect(JSON.parse(await succeed(await consumer(), await node(NODE.oldest), args))).toEqual(compared(false));
  });
});
