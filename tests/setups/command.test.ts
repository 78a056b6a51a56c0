import fs from "node:fs";
import path from "node:path";
import type { ESLint } from "eslint";
import { describe, expect, inject, test } from "vitest";
import { fixture, folderWith, only, write } from "./harness/files.js";
import { install, newest, packageJson, tool } from "./harness/install.js";
import { toReports } from "./harness/lint.js";
import { marked, places } from "./harness/markers.js";
import { APP, project, reference, tsconfig } from "./harness/project.js";
import { recipe } from "./harness/recipes.js";
import { PACKAGE } from "./harness/repository.js";
import { type Outcome, run, succeed } from "./harness/run.js";
import { NEWEST, OLDEST_LIBRARIES, PEERS, PUBLISHED_BEFORE } from "./harness/versions.js";

const JSON_FORMAT = ["--format", "json"];

/** Where the command installs its own peers. The tests share it, so that only the first of them waits for npm. */
const cache = () => ({ XDG_CACHE_HOME: path.join(inject("scratch"), "cache"), npm_config_before: PUBLISHED_BEFORE });

function reportsOf(root: string, { status, stdout, stderr }: Outcome) {
  expect(status, stdout + stderr).toBe(1);
  return toReports(root, JSON.parse(stdout) as ESLint.LintResult[]);
}

/** Runs the command from the tarball, as `npx` does in a project that has not installed the package. */
function npx(root: string, env: NodeJS.ProcessEnv = {}): Promise<Outcome> {
  const args = ["--yes", "--package", inject("tarball"), PACKAGE, ...JSON_FORMAT];
  return run(root, "npx", args, { ...cache(), ...env });
}

test("beside its peers, the command installs nothing, and gives ESLint's reports and edits", async () => {
  const root = project(await newest(), APP);
  const outcome = await run(root, "npx", ["--no", "--", PACKAGE, "src", ...JSON_FORMAT], cache());
  expect(reportsOf(root, outcome)).toEqual(await reference());
  expect(outcome.stderr).toMatch(/^Checked 9 files/);
});

test("where npm cannot install the peers, one error says what to run, with the tested versions", async () => {
  const root = project(await install({}), APP);
  const empty = folderWith({});
  const env = { XDG_CACHE_HOME: empty, npm_config_offline: "true", npm_config_cache: folderWith({}) };
  const { status, stdout, stderr } = await run(root, "npx", ["--no", "--", PACKAGE], env);
  expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
  expect(stderr).toMatch(/The install failed \(.*ENOTCACHED\).*\n {2}npm install .*\n {2}npx .*\n$/);
  for (const peer of Object.entries(PEERS)) expect(stderr).toContain(` ${peer.join("@")}`);
  expect(fs.readdirSync(path.join(empty, PACKAGE))).toEqual([]);
});

test("beside a TypeScript that is too old, the command installs its own peers once, outside the project", async () => {
  const installed = await install({ typescript: "4.7.4" }, "--legacy-peer-deps");
  const root = project(installed, APP);
  const contents = () => fs.readdirSync(installed, { recursive: true });
  const before = contents();
  const command = () => run(root, "npx", ["--no", "--", PACKAGE, ...JSON_FORMAT], cache());
  const [first, second] = [await command(), await command()];
  expect(reportsOf(root, first)).toEqual(await reference());
  expect(first.stderr).toMatch(/^Installing ESLint/);
  expect(second).toEqual({ ...first, stderr: expect.stringMatching(/^Checked/) });
  expect(contents()).toEqual(before);
});

describe("Yarn with Plug'n'Play", () => {
  const FILES = { ...only(fixture("oldest"), /tracing/), ...APP };
  const LOST_THROUGH_A_WORKSPACE = {
    "src/linked.ts": 'import { root } from "shared";\nroot.deleteValue(Symbol()); // expect no-noop-update',
  };
  const library = { "@opentelemetry/api": OLDEST_LIBRARIES["@opentelemetry/api"] };

  async function yarnProject(dependencies: object, files: object) {
    const registry = (await succeed(inject("scratch"), "npm", ["config", "get", "registry"])).trim();
    const settings = {
      globalFolder: path.join(inject("scratch"), "yarn"),
      npmRegistryServer: registry,
      enableScripts: false,
      enableTelemetry: false,
    };
    const root = folderWith({
      "package.json": packageJson({ workspaces: ["shared"], dependencies: { ...library, ...dependencies } }),
      ".yarnrc.yml": JSON.stringify(settings),
      "yarn.lock": "",
      "tsconfig.json": tsconfig(),
      ...files,
    });
    const PATH = `${path.dirname(await tool("yarn"))}${path.delimiter}${process.env.PATH ?? ""}`;
    return { root, env: { ...cache(), PATH } };
  }

  test("the docs' install line serves ESLint and the command", async () => {
    const { root, env } = await yarnProject({ typescript: NEWEST.typescript }, FILES);
    const versions: Record<string, string> = { ...PEERS, [PACKAGE]: `file:${inject("tarball")}` };
    const words = recipe("Yarn", "sh").trim().split(" ").slice(1);
    const pinned = words.map((word) => (versions[word] === undefined ? word : `${word}@${versions[word]}`));
    await succeed(root, "yarn", pinned, env);
    write(root, { "eslint.config.js": recipe("Without typed linting") });
    expect(fs.existsSync(path.join(root, "node_modules"))).toBe(false);

    const reports = reportsOf(root, await run(root, "yarn", ["eslint", "src", ...JSON_FORMAT], env));
    expect(places(reports)).toEqual(marked(FILES));
    expect(reports.filter(({ file }) => file in APP)).toEqual(await reference());
    const outcome = await run(root, "yarn", [PACKAGE, ...JSON_FORMAT], env);
    expect(reportsOf(root, outcome)).toEqual(reports);
  });

  test("`npx` checks a project that has installed neither the package nor its peers", async () => {
    const files = { ...only(FILES, /tracing/), ...LOST_THROUGH_A_WORKSPACE };
    const { root, env } = await yarnProject(
      { shared: "workspace:*" },
      {
        ...files,
        "shared/package.json": packageJson({ name: "shared", exports: "./dist/index.js", dependencies: library }),
        "shared/src/index.ts": 'export { ROOT_CONTEXT as root } from "@opentelemetry/api";',
      },
    );
    await succeed(root, "yarn", ["install"], env);
    expect(places(reportsOf(root, await npx(root)))).toEqual(marked(files));
  });
});
