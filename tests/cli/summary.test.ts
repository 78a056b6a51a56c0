import fs from "node:fs";
import { expect, it } from "vitest";
import {
  check,
  command,
  CONTEXT,
  LOST_HEADER,
  LOST_SPAN,
  LOST_SPAN_IN_COMMONJS,
  repository,
  tsconfig,
} from "./command.js";

it("says so where no file imports a library, and exits with 0", () => {
  const { root } = repository({
    "tsconfig.json": tsconfig(),
    "main.ts": `import plugin from "eslint-plugin-product-types/package.json";\n// ${CONTEXT}export default plugin;`,
  });
  expect(command(root)).toEqual({
    status: 0,
    stdout: "",
    stderr: expect.stringMatching(/^Checked 1 file\. No faults found\.\n {2}No file imports a supported library.*\n$/),
  });
});

it("names each file that could not be checked, with the cause and the remedy, and exits with 2", () => {
  const project = repository({
    "tsconfig.json": tsconfig(),
    "aliased.ts": 'export { Context } from "effect3";\nexport { a } from "./generated.js";\nexport * from "node:fs";',
    "data.json": "{}",
    "json.cjs": 'module.exports = [require("effect3"), require("./data")];',
    "http.ts": LOST_HEADER,
    "required.ts": `${LOST_SPAN_IN_COMMONJS}export {};`,
    "syntax.ts": `${CONTEXT}export const = 1;`,
    "View.vue": `<script setup>\n${LOST_SPAN}</script>`,
    "old/main.ts": 'export { Context } from "effect";',
    "old/node_modules/effect/package.json": '{ "name": "effect", "version": "2.4.0" }',
    "old/node_modules/effect/index.d.ts": "export const Context: object;",
    "untyped/main.ts": LOST_SPAN,
    "untyped/node_modules/@opentelemetry/api/package.json": '{ "name": "mock" }',
    "untyped/node_modules/@opentelemetry/api/index.d.ts": "export const context: any, trace: any;",
  });
  fs.rmSync(project.path("node_modules/@angular"));
  const { status, reports, summary } = check(project.root);
  expect({ status, reports }).toEqual({ status: 2, reports: [] });
  expect(summary).toMatchInlineSnapshot(`
    "Checked 2 files. No faults found.
      Effect: imported by 2 files

    In 1 checked file, other imports do not resolve, so values from those were not checked.
      "./generated.js" in aliased.ts
    Install the project's dependencies, and generate any code that it imports.

    Could not check 1 file. A call of \`require\` loads @opentelemetry/api, and has no types in a TypeScript file.
      required.ts (imports OpenTelemetry)
    Use \`import\` instead.

    Could not check 1 file. The command does not read Vue, Svelte or Astro files.
      View.vue (imports OpenTelemetry)
    Lint them with an ESLint config, as under "Vue and Svelte" in this package's docs/setups.md.

    Could not check 1 file. The import of @angular/common does not resolve.
      http.ts (imports Angular HTTP)
    Install @angular/common, or the project's dependencies.

    Could not check 1 file. The import of @opentelemetry/api does not lead to that package's types.
      untyped/main.ts (imports OpenTelemetry)
    Install a version with types, and remove any \`declare module\` or \`paths\` entry that hides them.

    Could not check 1 file. The rules do not know version 2.4.0 of effect.
      old/main.ts (imports Effect)
    Install one of the versions that this package's docs/setups.md lists.

    Could not check 1 file. The TypeScript parser rejects the syntax.
      syntax.ts (imports OpenTelemetry): line 2: Variable declaration expected.
    Correct the syntax. Flow's types and template placeholders cannot be parsed.
    "
  `);
});

it("exits with 1 for a fault even if another file could not be checked", () => {
  const project = repository({ "tsconfig.json": tsconfig(), "http.ts": LOST_HEADER, "span.ts": LOST_SPAN });
  fs.rmSync(project.path("node_modules/@angular"));
  expect(check(project.root)).toEqual({
    status: 1,
    reports: ["span.ts:2"],
    summary: expect.stringContaining("Install @angular/common"),
  });
});

it("exits with 0 if the files that could not be checked import no library", () => {
  const { root } = repository({
    "tsconfig.json": tsconfig(),
    "context.ts": CONTEXT,
    "template.js": "export const <%= name %> = 1;",
    "example/tsconfig.json": '{ "extends": "not-installed/tsconfig.json" }',
    "example/main.ts": "export {};",
  });
  expect(check(root)).toMatchObject({
    status: 0,
    summary: expect.stringMatching(/not-installed[^]*example.main\.ts[^]*template\.js: line 1/),
  });
});

it.each([
  ['{\n"compilerOptions": {', "tsconfig.json:2: '}' expected."],
  ['{ "extends": "./gone.json" }', "gone.json"],
  ['{ "extends": "./tsconfig.json" }', "Circularity"],
  ["[]", "must be an object"],
])("gives one error for the config %j", (config, error) => {
  const { status, stdout, stderr } = command(repository({ "tsconfig.json": config, "a.ts": "", "b.ts": "" }).root);
  expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
  expect(stderr).toMatch(/^Checked no files\.\n\nCould not check 2 files\. The TypeScript config is broken\./);
  expect(stderr.split(error)).toHaveLength(2);
});
