import type TS from "typescript";
import { angular } from "./angular.js";
import { core } from "./core.js";
import { effect } from "./effect.js";
import type { Library } from "./library.js";
import { openTelemetry } from "./opentelemetry.js";
import { packageOf, pathIn } from "./package-of.js";

/** A file that declares some of a library's functions or types. */
export interface LibraryFile {
  readonly library: Library;
  /** The module's name, for a library whose operations are listed by module. */
  readonly module: string | undefined;
}

const NONE: readonly LibraryFile[] = [];

/** The libraries that one config knows. To build one in, describe it in this folder and list it here. */
export class Libraries {
  readonly all: readonly Library[];
  readonly #byFile = new WeakMap<TS.SourceFile, readonly LibraryFile[]>();

  /** `own` has the user's descriptions by their names. They come first, so they can add to a built-in one. */
  constructor(readonly own: ReadonlyMap<string, Library>) {
    this.all = [...own.values(), core, ...effect, openTelemetry, angular];
  }

  /** The libraries that the file is a part of. */
  declaredIn(file: TS.SourceFile): readonly LibraryFile[] {
    let found = this.#byFile.get(file);
    if (!found) this.#byFile.set(file, (found = this.#identify(file.fileName)));
    return found;
  }

  #identify(fileName: string): readonly LibraryFile[] {
    const owner = packageOf(fileName);
    // As in typescript-eslint, a package's name also stands for its types on DefinitelyTyped.
    const typed = owner?.name.replace(/^@types\/(?:(.*)__)?/, (_, scope?: string) => (scope ? `@${scope}/` : ""));
    const found: LibraryFile[] = [];
    for (const library of this.all) {
      const { file, packages, versions, modules } = library;
      if (file === fileName) found.push({ library, module: undefined });
      if (!owner || !packages.some((name) => name === owner.name || name === typed)) continue;
      if (versions && !versions.test(owner.version)) continue;
      const module = modules?.exec(pathIn(owner, fileName))?.[1];
      if (!modules || module !== undefined) found.push({ library, module });
      if (versions) break;
    }
    return found.length > 0 ? found : NONE;
  }
}
