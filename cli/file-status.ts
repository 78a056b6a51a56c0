import fs from "node:fs";
import { isBuiltin } from "node:module";
import path from "node:path";
import type TS from "typescript";
import { packageOf } from "../rules/libraries/package-of.js";
import type { Compilation } from "./compilation.js";
import { importsOf, packageNameOf, scanImports } from "./imports.js";
import { libraryImportedBy, unsupportedVersionOf } from "./libraries.js";
import { notInstalled, type Obstacle, requiredInTypeScript, unsupportedVersion, withoutTypes } from "./obstacles.js";
import { ts } from "./typescript.js";

/** What the summary says of one file. */
export interface FileStatus {
  readonly file: string;
  /** The names of the supported libraries that it imports. */
  readonly libraries: readonly string[];
  /** Its other imports that lead nowhere. */
  readonly unresolved: readonly string[];
  /** Absent if the file was checked. */
  readonly obstacle: Obstacle | undefined;
}

/** What only a bundler resolves, and what holds no code. */
const ASSET = /\.(?:json|s?css|sass|less|html|svg|png|jpe?g|gif|webp|md|txt|wasm|vue|svelte|astro)$|[?!:]/;

/** The status of a file that the compiler never sees. */
export function uncheckedStatus(file: string, obstacle: Obstacle): FileStatus {
  const libraries = scanImports(file).flatMap((specifier) => libraryImportedBy(specifier) ?? []);
  return { file, libraries: [...new Set(libraries)], unresolved: [], obstacle };
}

/** The status of a file as far as its imports decide it. */
export function statusIn(compilation: Compilation, file: string, source: TS.SourceFile): FileStatus {
  const checker = compilation.program.getTypeChecker();
  const libraries = new Set<string>();
  const unresolved: string[] = [];
  let obstacle: Obstacle | undefined;
  for (const literal of importsOf(source)) {
    const { text } = literal;
    const module = checker.getSymbolAtLocation(literal);
    const home = module?.declarations?.find(ts.isSourceFile);
    const name = packageNameOf(text);
    const typed = name === undefined || !home ? undefined : libraryImportedBy(text, packageOf(home.fileName)?.name);
    const library = typed ?? libraryImportedBy(text);
    const isUnresolved = !module && compilation.isUnresolved(source, text);
    if (library === undefined || name === undefined) {
      if (isUnresolved && !isBuiltin(text) && !isAsset(text, file)) unresolved.push(text);
      continue;
    }
    libraries.add(library);
    if (typed !== undefined && home) {
      const version = unsupportedVersionOf(home);
      if (version !== undefined) obstacle ??= unsupportedVersion(name, version);
    } else if (isUnresolved) obstacle ??= notInstalled(name);
    else obstacle ??= isUntypedRequire(literal, source) ? requiredInTypeScript(name) : withoutTypes(name);
  }
  return { file, libraries: [...libraries], unresolved, obstacle };
}

function isAsset(specifier: string, importer: string): boolean {
  // Unlike the compiler, `require` finds a JSON file without its extension.
  return ASSET.test(specifier) || fs.existsSync(path.resolve(path.dirname(importer), `${specifier}.json`));
}

function isUntypedRequire({ parent }: TS.StringLiteralLike, source: TS.SourceFile): boolean {
  return ts.isCallExpression(parent) && ts.isIdentifier(parent.expression) && /tsx?$/.test(source.fileName);
}
