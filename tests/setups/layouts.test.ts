import { beforeAll, expect, inject, test } from "vitest";
import { type Files, fixture, folderWith, only, read } from "./harness/files.js";
import { packageJson } from "./harness/install.js";
import { eslint, lint } from "./harness/lint.js";
import { marked, places } from "./harness/markers.js";
import { project, tsconfig } from "./harness/project.js";
import { DOC, recipe } from "./harness/recipes.js";
import { PACKAGE } from "./harness/repository.js";
import { succeed } from "./harness/run.js";
import { OLDEST_LIBRARIES, PINNED_TYPESCRIPT, PUBLISHED_BEFORE } from "./harness/versions.js";

const OLDEST = fixture("oldest");
const TRACING = only(OLDEST, /tracing/);

let installed: string;

// The docs' install line, in a project that already has its libraries and its TypeScript.
beforeAll(async () => {
  // The two versions of Angular want different peers, which the rules do not need.
  const overrides = { "@angular/core": "12.2.17", rxjs: "7" };
  const dependencies = { ...OLDEST_LIBRARIES, typescript: `~${PINNED_TYPESCRIPT}` };
  installed = folderWith({ "package.json": packageJson({ dependencies, overrides }) });
  const line = recipe("Install", "sh").replace(PACKAGE, `"${inject("tarball")}"`);
  const env = { npm_config_before: PUBLISHED_BEFORE, npm_config_audit: "false", npm_config_ignore_scripts: "true" };
  await succeed(installed, "sh", ["-ec", line], env);
});

/** The file in the `jsonc` block under a heading, by the name in its first line. */
function configUnder(heading: string): Files {
  const text = recipe(heading, "jsonc");
  return { [text.slice("// ".length, text.indexOf("\n"))]: text };
}

test("the install line keeps the project's TypeScript", () => {
  expect(JSON.parse(read(installed, "node_modules/typescript/package.json")).version).toBe(PINNED_TYPESCRIPT);
});

test("the oldest libraries, which the docs name, get their reports", async () => {
  expect(places(await lint(project(installed, OLDEST)))).toEqual(marked(OLDEST));
  for (const name of ["@angular/common", "@opentelemetry/api", "effect"] as const)
    expect(DOC).toMatch(new RegExp(`\`${name}\` +\\| ${OLDEST_LIBRARIES[name]} `));
});

test("a JavaScript project", async () => {
  const lost = "trace.setSpan(context.active(), trace.getTracer('app').startSpan('work')); // expect no-noop-update";
  const files = {
    "app.js": `const { context, trace } = require("@opentelemetry/api");\n${lost}`,
    "lib/view.jsx": `import { context, trace } from "@opentelemetry/api";\n${lost}\nexport default <p />;`,
  };
  const config = { "eslint.config.mjs": recipe("JavaScript projects"), ...configUnder("JavaScript projects") };
  const root = folderWith({ ...files, ...config, "package.json": "{}", "dist/app.js": files["app.js"] }, installed);
  const { status, stdout, stderr } = await eslint(root);
  expect({ status, stderr }).toEqual({ status: 1, stderr: "" });
  expect(stdout).toMatch(/app\.js\s+2:1 .*no-noop-update\s+\S+view\.jsx\s+2:1 .*no-noop-update\s+. 2 problems/);
});

test.for([
  ["references to a config that lists the entry files", { files: ["src/main.ts"] }, [{ path: "tsconfig.app.json" }]],
  ["a config that inherits `files: []`", {}, undefined],
] as const)("%s", async ([, fields, references]) => {
  const root = project(installed, {
    ...TRACING,
    "src/main.ts": "export {};",
    "tsconfig.json": tsconfig({}, { files: [], references }),
    "tsconfig.app.json": JSON.stringify({ extends: "./tsconfig.json", ...fields }),
    ...configUnder("Configs that leave files out"),
  });
  expect(places(await lint(root))).toEqual(marked(TRACING));
});

test("disable comments for another plugin", async () => {
  const root = project(installed, {
    ...TRACING,
    "src/any.ts": "export let value: any; // eslint-disable-line @typescript-eslint/no-explicit-any",
    "eslint.config.js": recipe("Disable comments for other plugins"),
  });
  expect(places(await lint(root))).toEqual(marked(TRACING));
});
