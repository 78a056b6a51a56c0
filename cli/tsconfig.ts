import fs from "node:fs";
import path from "node:path";
import type TS from "typescript";
import { foldersFrom, shown } from "./paths.js";
import { ts } from "./typescript.js";

/** A tsconfig.json, a jsconfig.json, or a file such as tsconfig.app.json. */
export interface Config {
  readonly file: string;
  readonly options: TS.CompilerOptions;
  /** The files that its `files` and `include` give. */
  readonly listed: ReadonlySet<string>;
  readonly references: readonly TS.ProjectReference[];
  readonly extended: readonly string[];
  /** Why it cannot be used, with the place. */
  readonly error: string | undefined;
}

/**
 * The codes of the errors that leave a config's options unknown: a file that cannot be read or is no object, and an
 * `extends` that is missing or circular. An option that this compiler does not know is harmless, and common, because
 * the project may be written for another version.
 */
const FATAL_CODES = new Set([5012, 5083, 5092, 6053, 18000]);

/** The compiler numbers its syntax errors below this. */
const END_OF_SYNTAX_CODES = 2000;

/** Finds and reads configs, each once. */
export class Configs {
  readonly #byFile = new Map<string, Config>();
  readonly #byFolder = new Map<string, readonly (readonly Config[])[]>();

  /**
   * The configs that may own a file in this folder, in groups, the most likely first. For each folder up to the
   * repository's root, one group is what an editor would try, and the next has the other `tsconfig.*.json` files.
   */
  above(start: string): readonly (readonly Config[])[] {
    const groups: (readonly Config[])[] = [];
    for (const folder of foldersFrom(start)) {
      let own = this.#byFolder.get(folder);
      if (!own) this.#byFolder.set(folder, (own = this.#groupsIn(folder)));
      groups.push(...own);
      if (fs.existsSync(path.join(folder, ".git"))) break;
    }
    return groups;
  }

  #groupsIn(folder: string): Config[][] {
    const files = ts.sys.readDirectory(folder, [".json"], undefined, ["tsconfig*.json", "jsconfig.json"], 1);
    const named = (pattern: RegExp): Config[] =>
      files.filter((file) => pattern.test(path.basename(file))).map((file) => this.#read(file));
    const main = new Set(
      [...named(/^tsconfig\.json$/), ...named(/^jsconfig\.json$/)].flatMap((one) => [...this.#withReferences(one)]),
    );
    const others = named(/^tsconfig[.-].+\.json$/).filter((one) => !main.has(one) && one.error === undefined);
    // A base that others extend lists every file by default, but lacks their options, such as `paths`.
    const bases = new Set([...main, ...others].flatMap(({ extended }) => extended));
    return [[...main], others.filter(({ file }) => !bases.has(file))].filter((group) => group.length > 0);
  }

  #withReferences(config: Config, found = new Set<Config>()): Set<Config> {
    if (found.has(config)) return found;
    found.add(config);
    for (const file of config.references.map(ts.resolveProjectReferencePath))
      if (ts.sys.fileExists(file)) this.#withReferences(this.#read(file), found);
    return found;
  }

  #read(name: string): Config {
    const file = path.resolve(name);
    let config = this.#byFile.get(file);
    if (!config) this.#byFile.set(file, (config = readConfig(file)));
    return config;
  }
}

function readConfig(file: string): Config {
  // The compiler asserts that the paths it is given have forward slashes.
  const name = file.replaceAll(path.sep, "/");
  const source = ts.readJsonConfigFile(name, (one) => ts.sys.readFile(one));
  const parsed = ts.parseJsonSourceFileConfigFileContent(source, ts.sys, path.posix.dirname(name), undefined, name);
  const fatal = ts
    .getConfigFileParsingDiagnostics(parsed)
    .find(({ code }) => code < END_OF_SYNTAX_CODES || FATAL_CODES.has(code));
  return {
    file,
    options: parsed.options,
    listed: new Set(parsed.fileNames.map((one) => path.resolve(one))),
    references: parsed.projectReferences ?? [],
    extended: (source.extendedSourceFiles ?? []).map((one) => path.resolve(one)),
    error: fatal && describe(fatal, file),
  };
}

function describe({ file, start, messageText }: TS.Diagnostic, config: string): string {
  const line = file && start !== undefined ? `:${String(file.getLineAndCharacterOfPosition(start).line + 1)}` : "";
  return `${shown(path.resolve(file?.fileName ?? config))}${line}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`;
}
