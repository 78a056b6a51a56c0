import { expect, test } from "vitest";
import { newest, node } from "./harness/install.js";
import { lint } from "./harness/lint.js";
import { APP, project, reference, tsconfig } from "./harness/project.js";
import { recipe } from "./harness/recipes.js";
import { tsc } from "./harness/tsc.js";
import { NODE } from "./harness/versions.js";

const TSESLINT_CONFIG = `
import productTypes from "eslint-plugin-product-types";
import tseslint from "typescript-eslint";

export default tseslint.config({
  files: ["**/*.ts"],
  extends: [tseslint.configs.base, productTypes.configs.recommended],
  languageOptions: { parserOptions: { projectService: true } },
});`;

const EXTENDS_BY_NAME = `
import productTypes from "eslint-plugin-product-types";
import { defineConfig } from "eslint/config";

export default defineConfig({ plugins: { "product-types": productTypes }, extends: ["product-types/standalone"] });`;

const BOTH_PRESETS_BY_NAMED_EXPORT = `
import { configs } from "eslint-plugin-product-types";
import { defineConfig } from "eslint/config";

export default defineConfig(configs.standalone, { files: ["**/*.ts"], extends: [configs.recommended] });`;

const REQUIRED_AS_A_PLUGIN = `
const productTypes = require("eslint-plugin-product-types");
const { defineConfig } = require("eslint/config");

module.exports = defineConfig({ plugins: { "product-types": productTypes }, extends: ["product-types/standalone"] });`;

const SIDE_BY_SIDE = `
const [productTypes, tseslint] = await Promise.all([
  import("eslint-plugin-product-types"),
  import("typescript-eslint"),
  import("@typescript-eslint/parser"),
  import("eslint-plugin-product-types/core"),
  import("typescript"),
]);

export default [{ files: ["**/*.ts"], ...tseslint.default.configs.base }, productTypes.configs.standalone];`;

// The oldest Node has the first `require` of ES modules, and the roughest loader.
test.for([
  ["defineConfig with extends", "eslint.config.js", recipe("With typed linting")],
  ["extends by name", "eslint.config.js", EXTENDS_BY_NAME],
  ["tseslint.config", "eslint.config.js", TSESLINT_CONFIG],
  ["both presets, by named export", "eslint.config.js", BOTH_PRESETS_BY_NAMED_EXPORT],
  ["require", "eslint.config.cjs", recipe("CommonJS")],
  ["require, registered as a plugin", "eslint.config.cjs", REQUIRED_AS_A_PLUGIN],
  ["packages loaded with Promise.all", "eslint.config.js", SIDE_BY_SIDE],
  ["a TypeScript config file", "eslint.config.ts", recipe("With typed linting")],
] as const)("%s", async ([, name, config]) => {
  const root = project(await newest(), { ...APP, [name]: config });
  expect(await lint(root, { args: ["src"], node: await node(NODE.oldest) })).toEqual(await reference());
});

test("a single rule without a preset reports only its own faults", async () => {
  const root = project(await newest(), { ...APP, "eslint.config.js": recipe("Single rules") });
  expect(await lint(root)).toEqual((await reference()).filter(({ rule }) => rule === "product-types/no-absent-part"));
});

test("`strict` after `standalone` reports a possible fault", async () => {
  const main = `import { add, product } from "eslint-plugin-product-types/core";
    export const both = (a: boolean, b: boolean) => {
      const p = a ? product(1) : product();
      return b ? add(p, 2) : p;
    };`;
  const root = project(await newest(), { "src/main.ts": main, "eslint.config.js": recipe("Strict") });
  expect(await lint(root)).toMatchObject([{ line: 4, rule: "product-types/no-duplicate-part" }]);
});

test("configs type-check with no cast", async () => {
  const root = project(await newest(), {
    "tsconfig.json": tsconfig({ exactOptionalPropertyTypes: true }, { include: ["*.ts"] }),
    "eslint.config.ts": recipe("With typed linting"),
    "tseslint.ts": TSESLINT_CONFIG,
    "by-name.ts": EXTENDS_BY_NAME,
    "named-export.ts": BOTH_PRESETS_BY_NAMED_EXPORT,
    "annotated.ts": `
      import type { ESLint, Linter } from "eslint";
      import productTypes from "eslint-plugin-product-types";

      export const plugin: ESLint.Plugin = productTypes;
      export const config: Linter.Config[] = [productTypes.configs.recommended, productTypes.configs.standalone];
      // @ts-expect-error A misspelt preset must not compile, as it would if the plugin were typed loosely.
      void productTypes.configs.recomended;`,
  });
  expect(await tsc(root)).toMatchObject({ status: 0, stdout: "" });
});
