import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import * as parser from "@typescript-eslint/parser";
import { Linter } from "eslint";
import plugin from "eslint-plugin-product-types";
import { describe, expect, it } from "vitest";
import { CONTEXT, LOST_HEADER, LOST_SPAN, LOST_SPAN_IN_COMMONJS, repository, tsconfig } from "../cli/command.js";
import { CORE } from "../support/edits.js";
import { REPOSITORY } from "../support/project.js";

describe.each([
  ["ESLint's own parser", {}, "file.js"],
  ["typescript-eslint's parser without a project", { files: ["**/*.ts"], languageOptions: { parser } }, "file.ts"],
])("with %s", (_, config, name) => {
  const lint = (text: string, preset = plugin.configs.recommended) => new Linter().verify(text, [config, preset], name);

  it("skips a file that does not import the core", () => {
    expect(
      lint(`import plugin from "eslint-plugin-product-types";\n// ${CORE}\nexport default [plugin, ${CORE}];`),
    ).toEqual([]);
  });

  it.each([
    `import { product } from ${CORE};\nimport * as core from ${CORE};\nproduct(1, core);`,
    `export * from ${CORE};`,
    `const core = require(${CORE});`,
    `const core = await import(${CORE});`,
  ])("says once, in all, how to turn types on: %s", (text) => {
    expect(lint(text)).toMatchObject([{ line: 1, severity: 2, message: expect.stringContaining("projectService") }]);
  });

  it.each(Object.keys(plugin.rules))("says so with only %s on", (rule) => {
    const single: Linter.Config = {
      plugins: { "product-types": plugin },
      rules: { [`product-types/${rule}`]: "error" },
    };
    expect(lint(`import ${CORE};`, single)).toMatchObject([
      { ruleId: `product-types/${rule}`, messageId: "needsTypes" },
    ]);
  });
});

describe("the warning for a library without types", () => {
  /** Runs ESLint with one preset, and gives the warnings that it prints. */
  function lintWith(preset: string, files: Record<string, string>, ...args: string[]) {
    const config = `import plugin from "eslint-plugin-product-types";\nexport default [plugin.configs.${preset}];`;
    const project = repository({ "eslint.config.js": config, "tsconfig.json": tsconfig(), ...files });
    fs.rmSync(project.path("node_modules/@angular"));
    const bin = path.join(REPOSITORY, "node_modules/eslint/bin/eslint.js");
    const { status, stderr } = spawnSync(process.execPath, [bin, ...args], { cwd: project.root, encoding: "utf8" });
    return { status, warnings: stderr.match(/(?<=\[PRODUCT_TYPES_NO_TYPES\]).*/g) ?? [] };
  }

  it.each([[[]], [["--concurrency", "2"]]])("comes once for the run, and is no error, with %j", (args) => {
    const files = { "a.cjs": LOST_SPAN_IN_COMMONJS, "b.js": LOST_SPAN, "c.js": LOST_SPAN, "d.js": LOST_SPAN };
    expect(lintWith("recommended", files, ...args)).toEqual({
      status: 0,
      warnings: [expect.stringMatching(/imports "@opentelemetry\/api", but is linted without type information/)],
    });
  });

  it("names an import that does not resolve in a file with types", () => {
    expect(lintWith("standalone", { "a.ts": CONTEXT, "b.ts": LOST_HEADER })).toEqual({
      status: 0,
      warnings: [expect.stringMatching(/b\.ts imports "@angular\/common\/http", but that import has no types/)],
    });
  });

  it("does not come for a mention, for data, for a package with a longer name, or beside the core's report", () => {
    const text = `// ${CONTEXT}export const code = ${JSON.stringify(CONTEXT.replaceAll('"', "'"))};
      export const name = "effect";
      export { default } from "@angular/common/locales/fr";
      export * from "effect-http";
      export * from ${CORE};`;
    expect(lintWith("recommended", { "a.js": text })).toEqual({ status: 1, warnings: [] });
  });
});
