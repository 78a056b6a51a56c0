import js from "@eslint/js";
import eslintPlugin from "eslint-plugin-eslint-plugin";
import productTypes from "eslint-plugin-product-types";
import { defineConfig, globalIgnores } from "eslint/config";
import tseslint from "typescript-eslint";

export default defineConfig(
  // Fixtures and the faulty example are wrong on purpose. Tests lint them and check every report.
  globalIgnores(["dist/", ".scratch/", "tests/**/fixtures/", "examples/faulty.ts"]),
  js.configs.recommended,
  tseslint.configs.strictTypeChecked,
  productTypes.configs.strict,
  {
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    linterOptions: { reportUnusedDisableDirectives: "error" },
    rules: {
      "@typescript-eslint/no-confusing-void-expression": [
        "error",
        { ignoreArrowShorthand: true, ignoreVoidReturningFunctions: true },
      ],
      "@typescript-eslint/switch-exhaustiveness-check": ["error", { considerDefaultExhaustiveForUnions: true }],
    },
  },
  {
    files: ["{src,rules,cli,bench,scripts}/**/*.ts"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  { files: ["{rules,cli}/**/*.ts"], rules: { "no-nested-ternary": "error" } },
  {
    files: ["rules/{no,require}-*.ts"],
    extends: [eslintPlugin.configs.recommended],
    rules: {
      // It cannot see an id that is passed to `suggestion` or reported by `checkFile`.
      "eslint-plugin/no-unused-message-ids": "off",
      // Early releases of typescript-eslint 8 need `defaultOptions`, which later ones deprecate.
      "@typescript-eslint/no-deprecated": "off",
    },
  },
  {
    // These layers hold nodes only as locations. What a node is, `ir/` has lowered or `types/` answers.
    files: ["rules/{interpreter,models,domain}/**"],
    rules: {
      "@typescript-eslint/no-restricted-imports": [
        "error",
        {
          patterns: [
            { regex: "(^|/)typescript(\\.js)?$", allowTypeImports: true, message: "Do not test a node's kind here." },
            {
              regex: "/syntax/",
              allowTypeImports: true,
              allowImportNames: ["addTo", "bodyAt", "contains", "isSynthetic", "parseFunctions", "Unit", "Variable"],
              message: "Do not test a node's kind here.",
            },
          ],
        },
      ],
    },
  },
  {
    // The benchmark gives all its keys one type and asserts that each product has it, so that one loop serves them all.
    files: ["bench/core/{operations,workload}.ts"],
    rules: { "product-types/no-duplicate-part": "off", "product-types/require-part-key": "off" },
  },
  {
    // Tests stand in for untyped callers, and the two scripts in JavaScript have few types.
    files: ["tests/**", "**/*.js"],
    rules: {
      "@typescript-eslint/no-explicit-any": "off",
      "@typescript-eslint/no-unsafe-argument": "off",
      "@typescript-eslint/no-unsafe-assignment": "off",
      "@typescript-eslint/no-unsafe-call": "off",
      "@typescript-eslint/no-unsafe-member-access": "off",
      "@typescript-eslint/no-unsafe-return": "off",
    },
  },
  { files: ["**/*.js"], languageOptions: { globals: { process: "readonly", URL: "readonly" } } },
);
