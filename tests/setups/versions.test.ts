import { describe, expect, test } from "vitest";
import { readFixtures } from "../support/fixtures.js";
import { fixture } from "./harness/files.js";
import { install, newest, node } from "./harness/install.js";
import { installedFile, lint, toReports } from "./harness/lint.js";
import { marked, places } from "./harness/markers.js";
import { APP, EFFECT_APP, effectReference, project, reference, SUPPORT, tsconfig } from "./harness/project.js";
import { DOC, recipe } from "./harness/recipes.js";
import { manifest, PACKAGE } from "./harness/repository.js";
import { run, succeed } from "./harness/run.js";
import { tsc } from "./harness/tsc.js";
import {
  ALIAS_PAIR,
  EFFECT,
  FIRST_ESLINT_10,
  LAST_ESLINT_9,
  NEWEST,
  NODE,
  OLDEST,
  TYPESCRIPT_7,
} from "./harness/versions.js";

describe("the newest versions", () => {
  test("report the marked lines and no others", async () => {
    expect(places(await reference())).toEqual(marked(APP));
  });

  test("report the marked lines of Effect programs", async () => {
    expect(places(await effectReference())).toEqual(marked(EFFECT_APP));
  });

  test("give every rule, a fix and an added import to compare", async () => {
    const reports = await reference();
    expect(new Set(reports.map(({ rule }) => rule)).size).toBe(5);
    expect(reports.find(({ fixed }) => fixed?.includes("update(planned(), Plan, "))?.fixed).toMatch(
      /^import .*\bPlan\b/m,
    );
    expect(reports.flatMap(({ suggestions }) => suggestions)).not.toEqual([]);
  });
});

async function expectTheReference(installed: string, options: Parameters<typeof lint>[1], config = {}): Promise<void> {
  expect.soft(await lint(project(installed, { ...APP, ...config }), options)).toEqual(await reference());
  expect.soft(await lint(project(installed, { ...EFFECT_APP, ...config }), options)).toEqual(await effectReference());
}

test.for([
  { ...OLDEST, node: NODE.oldest },
  { ...FIRST_ESLINT_10, node: NODE.oldest },
  { ...LAST_ESLINT_9, node: NODE.lts },
])("the same reports and edits with %j", async ({ node: version, ...packages }) => {
  const installed = await install({ ...packages, ...EFFECT });
  await expectTheReference(installed, { node: await node(version) });

  const root = project(installed, APP);
  const command = installedFile(root, PACKAGE, "dist/cli/index.js");
  const { stdout, stderr } = await run(root, await node(version), [command, "--format", "json"]);
  expect(stderr, "the command runs on these peers").toMatch(/^Checked/);
  expect(toReports(root, JSON.parse(stdout))).toEqual(await reference());

  const typed = project(installed, { ...SUPPORT, "src/lint.ts": recipe("Without typed linting") });
  expect(await tsc(typed), "both entries' declarations compile").toMatchObject({ status: 0, stdout: "" });
});

test.for(Object.values(NODE))("the same reports and edits on Node %s", async (version) => {
  const binary = await node(version);
  const root = project(await newest(), APP);
  expect(await succeed(root, binary, ["--version"])).toBe(`v${version}\n`);
  expect(await lint(root, { node: binary })).toEqual(await reference());
});

describe("TypeScript 7 through the alias pair", () => {
  let installing: Promise<string> | undefined;
  const installed = () => (installing ??= install({ ...ALIAS_PAIR, ...EFFECT }));

  test("the same reports and edits on the default backend", async () => {
    await expectTheReference(await installed(), {});
  });

  // Asked for in the config, the native backend throws where it cannot run. It never falls back.
  test("the same reports and edits on the native backend", async () => {
    await expectTheReference(await installed(), {}, { "eslint.config.js": recipe("TypeScript 7") });
  });

  test("the same reports and edits for the rules' own fixtures on the native backend", async () => {
    const files = readFixtures("no-absent-part", "no-duplicate-part", "no-noop-update", "require-part-key");
    const lintWith = async (config: string) =>
      lint(
        project(await installed(), {
          ...files,
          "tsconfig.json": tsconfig({ jsx: "preserve" }, { include: ["."] }),
          "eslint.config.js": recipe(config),
        }),
      );
    const expected = await lintWith("Without typed linting");
    expect(expected.filter(({ rule }) => rule).length).toBeGreaterThan(200);
    expect(await lintWith("TypeScript 7")).toEqual(expected);
  });

  test("the same reports and edits in JavaScript on the native backend", async () => {
    const files = { ...APP, ...fixture("javascript"), "tsconfig.json": tsconfig({ allowJs: true }) };
    const config = recipe("JavaScript");
    const native = config.replace("projectService: true", 'projectService: { EXPERIMENTAL_backend: "tsgo" }');
    expect(native).not.toBe(config);
    const lintWith = async (text: string) => lint(project(await installed(), { ...files, "eslint.config.js": text }));
    expect(await lintWith(native)).toEqual(await lintWith(config));
  });
});

test("each range starts at a version that runs here", () => {
  expect(manifest.engines.node).toBe(`>=${NODE.oldest}`);
  expect(manifest.peerDependencies).toEqual({
    "@typescript-eslint/parser": `^${OLDEST["typescript-eslint"]}`,
    "@typescript-eslint/utils": `^${OLDEST["typescript-eslint"]}`,
    eslint: `^${OLDEST.eslint} || ^${FIRST_ESLINT_10.eslint}`,
    typescript: `>=${OLDEST.typescript}`,
  });
});

test("the docs list the ranges and the versions that run here", () => {
  const table = DOC.slice(DOC.indexOf("## Supported versions"), DOC.indexOf("## Libraries")).replaceAll("\\|", "|");
  const tested = [NODE, OLDEST, FIRST_ESLINT_10, LAST_ESLINT_9, NEWEST].flatMap((row) => Object.values(row));
  expect(new Set(table.match(/\d+\.\d+\.\d+/g))).toEqual(new Set([...tested, TYPESCRIPT_7]));
  for (const range of Object.values(manifest.peerDependencies)) expect(table).toContain(`\`${range}\``);
});
