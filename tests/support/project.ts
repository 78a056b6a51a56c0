import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import * as parser from "@typescript-eslint/parser";
import { transformSync } from "esbuild";
import { Linter } from "eslint";
import plugin from "eslint-plugin-product-types";
import type ts from "typescript";

export const REPOSITORY = fileURLToPath(new URL("../..", import.meta.url));

const COMPILER_OPTIONS = {
  strict: true,
  target: "es2022",
  lib: ["es2023", "esnext.disposable"],
  module: "nodenext",
  types: ["node"],
  jsx: "preserve",
  allowJs: true,
  checkJs: true,
  skipLibCheck: true,
  noEmit: true,
};

/** The installed packages that a project's files may import. */
const LIBRARIES = [
  "@angular",
  "@types",
  "@opentelemetry",
  "chai",
  "effect",
  "effect3",
  "expect",
  "fp-ts",
  "immer",
  "ramda",
  "react",
  "remeda",
  "rxjs",
  "valtio",
  "vitest",
  "vue",
  "zustand",
];

/** A user's project in a temporary folder, linted by the real ESLint and checker the way an editor does. */
export class TestProject {
  readonly root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "product-types-")));
  readonly #linter = new Linter({ cwd: this.root });
  // Under `CI=true` the parser would take this for a single run, and not follow edits.
  readonly #parserOptions = {
    projectService: true,
    tsconfigRootDir: this.root,
    disallowAutomaticSingleRunInference: true,
  };

  constructor(files: Record<string, string>, compilerOptions: object = {}) {
    const manifest = JSON.stringify({ name: "consumer", type: "module" });
    const tsconfig = JSON.stringify({ compilerOptions: { ...COMPILER_OPTIONS, ...compilerOptions } });
    for (const [name, text] of Object.entries({ "package.json": manifest, "tsconfig.json": tsconfig, ...files }))
      this.write(name, text);
    this.#link("eslint-plugin-product-types", REPOSITORY);
    for (const name of LIBRARIES) this.#link(name, path.join(REPOSITORY, "node_modules", name));
  }

  #link(name: string, target: string) {
    const link = this.path(`node_modules/${name}`);
    fs.mkdirSync(path.dirname(link), { recursive: true });
    if (!fs.existsSync(link)) fs.symlinkSync(target, link, "junction");
  }

  path(name: string) {
    return path.join(this.root, name);
  }

  read(name: string) {
    return fs.readFileSync(this.path(name), "utf8");
  }

  write(name: string, text: string) {
    fs.mkdirSync(path.dirname(this.path(name)), { recursive: true });
    fs.writeFileSync(this.path(name), text);
  }

  #config(extra: Linter.Config = {}): Linter.Config[] {
    const languageOptions = { parser, parserOptions: this.#parserOptions };
    return [{ files: ["**/*.{ts,tsx,mts,cts,js,jsx,cjs}"], languageOptions }, plugin.configs.recommended, extra];
  }

  /** Lints a file, or unsaved text in its place. */
  lint(name: string, text = this.read(name), extra?: Linter.Config) {
    return this.#linter.verify(text, this.#config(extra), this.path(name));
  }

  /** The text after `--fix`. */
  fix(name: string, text = this.read(name)) {
    return this.#linter.verifyAndFix(text, this.#config(), this.path(name)).output;
  }

  program(name: string, text = this.read(name)) {
    return parser.parseForESLint(text, { ...this.#parserOptions, filePath: this.path(name) }).services
      .program as ts.Program;
  }

  /** The compiler's errors, by line. */
  errors(name: string, text = this.read(name)) {
    const program = this.program(name, text);
    const file = program.getSourceFile(this.path(name));
    if (!file) throw new Error(`${name} is not in the project`);
    return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].map(
      ({ start = 0, messageText }) => ({
        line: file.getLineAndCharacterOfPosition(start).line + 1,
        message: typeof messageText === "string" ? messageText : messageText.messageText,
      }),
    );
  }

  /** Strips the types from every file, whether or not it compiles, and imports one. */
  async run(name: string): Promise<Record<string, unknown>> {
    const output = this.path("node_modules/.run");
    if (!fs.existsSync(output)) {
      this.write("node_modules/.run/package.json", '{"type":"module"}');
      for (const source of listFiles(this.root).filter((file) => /(?<!\.d)\.ts$/.test(file))) {
        const { code } = transformSync(this.read(source), { loader: "ts", target: "es2022" });
        this.write(`node_modules/.run/${source.replace(/\.ts$/, ".js")}`, code);
      }
    }
    return (await import(path.join(output, name.replace(/\.ts$/, ".js")))) as Record<string, unknown>;
  }

  remove() {
    fs.rmSync(this.root, { recursive: true, force: true });
  }
}

/** The files below a folder, relative to it, outside `node_modules`. */
export function listFiles(folder: string): string[] {
  return fs.readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    if (!entry.isDirectory()) return entry.name;
    return entry.name === "node_modules"
      ? []
      : listFiles(path.join(folder, entry.name)).map((name) => `${entry.name}/${name}`);
  });
}

export function applyFix(text: string, fix: { range: readonly [number, number]; text: string }) {
  return text.slice(0, fix.range[0]) + fix.text + text.slice(fix.range[1]);
}

/** The source text that a message points at. */
export function spanOf(text: string, { line, column, endLine = line, endColumn = column }: Linter.LintMessage) {
  const lines = text.split("\n").slice(line - 1, endLine);
  const joined = lines.join("\n");
  return joined.slice(column - 1, joined.length - (lines.at(-1)?.length ?? 0) + endColumn - 1);
}
