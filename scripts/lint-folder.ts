import fs from "node:fs";
import path from "node:path";
import { ESLint, type Linter } from "eslint";
import { configs, meta } from "eslint-plugin-product-types";
import ts from "typescript";
import { Libraries } from "../rules/libraries/index.js";

const CORE = `${meta.name}/core`;
const PACKAGES = new Set(new Libraries(new Map()).all.flatMap(({ packages }) => packages));

/** Lints a TypeScript project with these rules alone, whatever ESLint config it has, and prints the reports. */
export async function lintFolder(folder: string, patterns = ["."]): Promise<ESLint.LintResult[]> {
  if (!fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory()) throw new Error(`${folder} is not a folder.`);
  const eslint = new ESLint({
    cwd: folder,
    overrideConfigFile: true,
    overrideConfig: [
      // JavaScript that no project includes is mostly built output, which can be huge.
      { ignores: [((file: string) => /\.[cm]?jsx?$/.test(file) && !isIncluded(file)) as unknown as string] },
      { ...configs.standalone, files: ["**/*.{ts,tsx,mts,cts,js,jsx,mjs,cjs}"] },
      {
        languageOptions: { parserOptions: { tsconfigRootDir: folder } },
        linterOptions: { reportUnusedDisableDirectives: "off" },
      },
    ],
  });
  const results = await eslint.lintFiles(patterns);

  const missing = missingPackages(results.map(({ filePath }) => filePath));
  for (const [name, file] of missing) {
    const advice = `Install ${name} in ${folder}: ${path.relative(folder, file)} imports it, and cannot be checked without it.`;
    // The rest of a project that uses another library is still worth checking.
    if (name === meta.name) throw new Error(advice);
    console.error(advice);
  }
  const outside = results.filter(
    ({ filePath, messages }) => messages.some(isOutsideProject) && !importsOf(filePath).includes(CORE),
  );
  if (outside.length === results.length)
    throw new Error(`No tsconfig.json includes the TypeScript files in ${folder}.`);
  if (outside.length > 0) console.error(`Skipped ${String(outside.length)} file(s) that no tsconfig.json includes.`);

  const own = results.filter((result) => !outside.includes(result)).map(withoutOtherRules);
  process.stdout.write(await (await eslint.loadFormatter()).format(own));
  return own;
}

function importsOf(file: string): string[] {
  return ts.preProcessFile(fs.readFileSync(file, "utf8"), true, true).importedFiles.map(({ fileName }) => fileName);
}

const projects = new Map<string, ts.ParsedCommandLine | undefined>();

/** The nearest tsconfig.json or jsconfig.json. */
function projectAt(folder: string): ts.ParsedCommandLine | undefined {
  if (projects.has(folder)) return projects.get(folder);
  const config = ["tsconfig.json", "jsconfig.json"].map((name) => path.join(folder, name)).find(fs.existsSync);
  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic: (): void => undefined };
  const parent = path.dirname(folder);
  const above = (): ts.ParsedCommandLine | undefined => (parent === folder ? undefined : projectAt(parent));
  const project = config === undefined ? above() : ts.getParsedCommandLineOfConfigFile(config, undefined, host);
  projects.set(folder, project);
  return project;
}

function isIncluded(file: string): boolean {
  return projectAt(path.dirname(file))?.fileNames.includes(file.replaceAll(path.sep, "/")) ?? false;
}

/** The libraries that are imported and do not resolve, each with the first file that imports it. */
function missingPackages(files: readonly string[]): Map<string, string> {
  const missing = new Map<string, string>();
  for (const file of files) {
    const options = projectAt(path.dirname(file))?.options;
    for (const specifier of options ? importsOf(file) : []) {
      const name = /^(?:@[^/]+\/)?[^/]+/.exec(specifier)?.[0] ?? "";
      if (options && PACKAGES.has(name) && !missing.has(name) && !isInstalled(specifier, name, file, options))
        missing.set(name, file);
    }
  }
  return missing;
}

/** An entry without types, such as one of locale data, does not resolve although its package is there. */
function isInstalled(specifier: string, name: string, file: string, options: ts.CompilerOptions): boolean {
  return [specifier, name].some((one) => ts.resolveModuleName(one, file, options, ts.sys).resolvedModule);
}

function isOutsideProject({ fatal, message }: Linter.LintMessage): boolean {
  return fatal === true && message.includes("was not found by the project service");
}

/** A project's comments may name rules of other plugins, which are not loaded here. */
function withoutOtherRules(result: ESLint.LintResult): ESLint.LintResult {
  const messages = result.messages.filter(({ ruleId }) => ruleId?.startsWith(`${meta.namespace}/`) ?? true);
  const errorCount = messages.filter(({ severity }) => severity === 2).length;
  return { ...result, messages, errorCount, warningCount: messages.length - errorCount };
}
