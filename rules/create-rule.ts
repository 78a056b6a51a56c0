import { ESLintUtils, type JSONSchema, type TSESLint, type TSESTree } from "@typescript-eslint/utils";
import { type LintedFile, lintedFileOf, releaseFile } from "./driver/linted-file.js";
import { CORE_SPECIFIERS } from "./libraries/core.js";
import { librariesOf } from "./libraries/settings.js";
import { meta } from "./meta.js";
import { warnOfMissingTypes } from "./missing-types.js";

export interface RuleDocs {
  readonly recommended: true;
  readonly requiresTypeChecking: true;
}

/** The pages ship in the package, so each link leads to the docs of the installed version. */
export const createRule = ESLintUtils.RuleCreator<RuleDocs>(
  (name) => `https://unpkg.com/${meta.name}@${meta.version}/docs/rules/${name}.md`,
);

/** A report without its place. */
export type Explanation<Id extends string> = Omit<TSESLint.ReportDescriptor<Id>, "node" | "loc">;

/** Every rule has this message, and only one of them gives it for a file. */
export const NEEDS_TYPES =
  "This file uses products, but has no type information, so nothing in it was checked. Turn on `languageOptions.parserOptions.projectService` with typescript-eslint's parser for it, or use `configs.standalone`.";

const CORE_IMPORT = CORE_SPECIFIERS.flatMap((specifier) => [
  `:matches(ImportDeclaration, ImportExpression, ExportAllDeclaration, ExportNamedDeclaration, TSExternalModuleReference) > Literal[value="${specifier}"]`,
  `CallExpression[callee.name="require"] > Literal[value="${specifier}"]`,
]).join();

export type Options = [{ readonly report?: "certain" | "possible" }];

/** The option of the rules that follow paths. */
export const REPORT_SCHEMA: JSONSchema.JSONSchema4 = {
  type: "object",
  properties: {
    report: {
      type: "string",
      enum: ["certain", "possible"],
      description: "Whether to report only the faults that are certain, or also those that some path makes possible.",
    },
  },
  additionalProperties: false,
};

/** The rule that speaks for an untyped file. */
const speakers = new WeakMap<object, string>();

/** Runs `check` once for a file with type information. A file without is skipped, unless it imports the core. */
export function checkFile(
  context: Readonly<
    Pick<
      TSESLint.RuleContext<"needsTypes", []>,
      "cwd" | "filename" | "id" | "languageOptions" | "report" | "settings" | "sourceCode"
    >
  >,
  check: (file: LintedFile) => void,
): TSESLint.RuleListener {
  const { sourceCode } = context;
  // ESLint leaves `parserOptions` out where a config has none, whatever its types say.
  const root = (context.languageOptions as Partial<typeof context.languageOptions>).parserOptions?.tsconfigRootDir;
  const libraries = librariesOf(context.settings[meta.namespace], root ? [root, context.cwd] : [context.cwd]);
  warnOfMissingTypes(sourceCode, context.filename, libraries);
  const file = lintedFileOf(sourceCode, context.filename, libraries);
  if (file) {
    return {
      // By then other rules have made the checker do most of its work, in the order that suits it best.
      "Program:exit"(): void {
        releaseFile();
        check(file);
      },
    };
  }
  if ((speakers.get(sourceCode) ?? context.id) !== context.id || !sourceCode.text.includes(`${meta.name}/`)) return {};
  speakers.set(sourceCode, context.id);
  let hasSpoken = false;
  return {
    [CORE_IMPORT](node: TSESTree.Node): void {
      if (!hasSpoken) context.report({ node, messageId: "needsTypes" });
      hasSpoken = true;
    },
  };
}
