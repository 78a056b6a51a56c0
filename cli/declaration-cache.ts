import type TS from "typescript";
import { ts } from "./typescript.js";

const registry = ts.createDocumentRegistry();

/**
 * Hands the parsed files of dependencies from one project to the next. In a monorepo most of them are the same, and
 * parsing them is most of the work. It keeps only what the latest project used, so it does not grow with the run.
 */
export class DeclarationCache {
  #optionsKey = "";
  #previous = new Map<string, TS.SourceFile | undefined>();
  #current = new Map<string, TS.SourceFile | undefined>();

  /** Offers the last project's files to the next, if the compiler would parse and bind them in the same way. */
  startProject(options: TS.CompilerOptions): void {
    // The compiler's key also has the folder that `paths` start from, which differs by project and affects no parse.
    const key = registry.getKeyForCompilationSettings({ ...options, pathsBasePath: undefined });
    this.#previous = key === this.#optionsKey ? this.#current : new Map<string, never>();
    this.#current = new Map();
    this.#optionsKey = key;
  }

  get(
    name: string,
    format: TS.ScriptTarget | TS.CreateSourceFileOptions,
    parse: () => TS.SourceFile | undefined,
  ): TS.SourceFile | undefined {
    // The project's own files are left out, because `--fix` may change them.
    if (!name.includes("/node_modules/")) return parse();
    const key = `${String(typeof format === "object" ? format.impliedNodeFormat : "")} ${name}`;
    const file = this.#current.get(key) ?? this.#previous.get(key) ?? parse();
    this.#current.set(key, file);
    return file;
  }

  /** Forgets the last project's files that this one did not ask for. */
  dropUnused(): void {
    this.#previous.clear();
  }
}
