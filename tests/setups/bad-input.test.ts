import { describe, expect, test } from "vitest";
import { install, newest, type Packages } from "./harness/install.js";
import { eslint, lint } from "./harness/lint.js";
import { APP, project, tsconfig } from "./harness/project.js";
import { recipe } from "./harness/recipes.js";
import { PEERS, TYPESCRIPT_7 } from "./harness/versions.js";

/** Runs ESLint, which must stop with one error, and returns the error's first line. */
async function firstLineOfError(installed: string): Promise<string> {
  const { status, stdout, stderr } = await eslint(project(installed, APP));
  expect({ status, stdout }, stderr).toEqual({ status: 2, stdout: "" });
  expect(stderr).not.toContain("TypeError");
  const [, afterBanner = ""] = stderr.split(/^ESLint: [\d.]+$/m);
  expect(afterBanner.match(/^\w*Error\b/gm), stderr).toHaveLength(1);
  return afterBanner.trim().split("\n")[0] ?? "";
}

/** Without the flag, npm would add or refuse what these projects get wrong. */
const installAsGiven = (packages: Packages) => install(packages, "--legacy-peer-deps");

test.for(["typescript", "@typescript-eslint/parser", "@typescript-eslint/utils"])("without %s", async (missing) => {
  const rest = Object.fromEntries(Object.entries(PEERS).filter(([name]) => name !== missing));
  expect(await firstLineOfError(await installAsGiven(rest))).toContain(`'${missing}'`);
});

describe("TypeScript 7 under the name typescript", () => {
  test("installs beside the package, and linting names a peer that is still missing", async () => {
    const installed = await install({ eslint: PEERS.eslint, typescript: TYPESCRIPT_7 });
    expect(await firstLineOfError(installed)).toMatch(/'@typescript-eslint\/(parser|utils)'/);
  });

  test("with every peer there, the error names the alias to install", async () => {
    const installed = await installAsGiven({ ...PEERS, typescript: TYPESCRIPT_7 });
    expect(await firstLineOfError(installed)).toContain('Install "typescript@npm:@typescript/typescript6"');

    // A config that imports the parser first gets the parser's own error, which the docs explain.
    const config = `import "@typescript-eslint/parser";\n${recipe("Without typed linting")}`;
    const { status, stderr } = await eslint(project(installed, { ...APP, "eslint.config.js": config }));
    expect(stderr).toContain("typescript-eslint does not support TS 7.0");
    expect(status).toBe(2);
  });
});

test.for(["4.7.4", "5.3.3"])("TypeScript %s is too old", async (typescript) => {
  expect(await firstLineOfError(await installAsGiven({ ...PEERS, typescript }))).toMatch(/install.*typescript/i);
});

describe("a config without type information does not pass", () => {
  test("with the TypeScript parser but no project", async () => {
    const config = recipe("With typed linting").replace("projectService: true", "");
    const reports = await lint(project(await newest(), { ...APP, "eslint.config.js": config }));
    expect(reports.map(({ file }) => file)).toEqual(Object.keys(APP).filter((file) => file !== "src/model.ts"));
    for (const { message } of reports) expect(message).toContain("has no type information");
  });

  test("with files that no tsconfig.json includes", async () => {
    const reports = await lint(
      project(await newest(), { ...APP, "tsconfig.json": tsconfig({}, { include: ["other.ts"] }), "other.ts": "" }),
    );
    expect(reports.map(({ file }) => file)).toEqual(Object.keys(APP));
    for (const { message } of reports) expect(message).toContain("was not found by the project service");
  });
});
