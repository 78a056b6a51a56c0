import path from "node:path";
import * as parser from "@typescript-eslint/parser";
import { ESLint, type Linter } from "eslint";
import { configs, meta } from "eslint-plugin-product-types";
import type { Request } from "./arguments.js";
import type { Compilation } from "./compilation.js";

const isOurs = ({ ruleId }: { ruleId: string | null }): boolean => ruleId?.startsWith(`${meta.namespace}/`) ?? false;

/** An ESLint with these rules alone, for files below `cwd`. With a compilation, it takes its types from that. */
export function createESLint(cwd: string, { strict, fix }: Request, compilation?: Compilation): ESLint {
  return new ESLint({
    cwd,
    fix,
    overrideConfigFile: true,
    overrideConfig: [
      // The command has chosen the files already, and the user may have named a folder in `node_modules`.
      { ignores: ["!**/node_modules/"] },
      {
        ...configs[strict ? "strict" : "recommended"],
        files: ["**/*.{ts,tsx,mts,cts,js,jsx,mjs,cjs}"],
        languageOptions: compilation ? { parser: parserFor(compilation) } : {},
        // Comments for other rules all look unused here, and `--fix` would remove them.
        linterOptions: { reportUnusedDisableDirectives: "off" },
      },
    ],
    // A comment in a file can turn on one of ESLint's own rules.
    ruleFilter: isOurs,
  });
}

function parserFor(compilation: Compilation): Linter.Parser {
  return {
    meta: parser.meta,
    parseForESLint: (text: string, options: parser.ParserOptions & { filePath: string }) =>
      parser.parseForESLint(text, {
        ...options,
        programs: [compilation.programWith(options.filePath, text)],
        tsconfigRootDir: path.dirname(options.filePath),
        // The warning would go to standard output, into the report.
        // eslint-disable-next-line @typescript-eslint/no-deprecated -- Early releases of version 8 know only this name.
        warnOnUnsupportedTypeScriptVersion: false,
      }),
  } as Linter.Parser;
}

/** The place and text of the syntax error that kept a file from being linted. */
export function syntaxErrorIn({ messages }: ESLint.LintResult): string | undefined {
  const prefix = "Parsing error: ";
  const error = messages.find(({ fatal, message }) => fatal && message.startsWith(prefix));
  return error && `line ${String(error.line)}: ${error.message.slice(prefix.length)}`;
}

/** Drops what ESLint says of comments that are meant for the project's own config, such as those for other plugins. */
export function withOurMessages(result: ESLint.LintResult): ESLint.LintResult {
  const messages = result.messages.filter(isOurs);
  const errors = messages.filter(({ severity }) => severity === 2);
  const warnings = messages.filter(({ severity }) => severity === 1);
  const fixable = (list: Linter.LintMessage[]): number => list.filter(({ fix }) => fix).length;
  return {
    ...emptyResult(result.filePath),
    messages,
    suppressedMessages: result.suppressedMessages.filter(isOurs),
    errorCount: errors.length,
    warningCount: warnings.length,
    fixableErrorCount: fixable(errors),
    fixableWarningCount: fixable(warnings),
    ...(result.output !== undefined && { output: result.output }),
    ...(result.source !== undefined && messages.length > 0 && { source: result.source }),
  };
}

export function emptyResult(filePath: string): ESLint.LintResult {
  return {
    filePath,
    messages: [],
    suppressedMessages: [],
    errorCount: 0,
    fatalErrorCount: 0,
    warningCount: 0,
    fixableErrorCount: 0,
    fixableWarningCount: 0,
    usedDeprecatedRules: [],
  };
}
