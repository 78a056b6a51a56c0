import type TS from "typescript";
import { ts } from "./typescript.js";

const registry = ts.createDocumentRegistry();

/**
 * Hands the parsed files of dependencies from one project to the next. In a monorepo most of them are the same, and
 * parsing them is most of the work. It keeps only what the latest project used, so it does not grow with the run.
 */
export class DeclarationCache {
  #previous = new Map<string, TS.SourceFile | undefined>();
  #current = new Map<string, TS.SourceFile | undefined>();

  get(
    name: string,
    format: TS.ScriptTarget | TS.CreateSourceFileOptions,
    options: TS.CompilerOptions,
    parse: () => TS.SourceFile | undefined,
  ): TS.SourceFile | undefined {
    // The project's own files are left out, because `--fix` may change them.
    if (!name.includes("/node_modules/")) return parse();
    const key = `${keyOf(options)} ${String(typeof format === "object" ? format.impliedNodeFormat : "")} ${name}`;
    const file = this.#current.get(key) ?? this.#previous.get(key) ?? parse();
    this.#current.set(key, file);
    return file;
  }

  /** Forgets the files that were not asked for since the last call. */
  dropUnused(): void {
    this.#previous = this.#current;
    this.#current = new Map();
  }
}

const keys = new WeakMap<TS.CompilerOptions, string>();

/** The compiler's own key for the options under which a parsed and bound file can be shared. */
function keyOf(options: TS.CompilerOptions): string {
  let key = keys.get(options);
  if (key === undefined) keys.set(options, (key = registry.getKeyForCompilationSettings(options)));
  return key;
}
