import type TS from "typescript";
import { Libraries } from "../rules/libraries/index.js";
import { packageOf } from "../rules/libraries/package-of.js";
import { packageNameOf } from "./imports.js";
import { manifest } from "./manifest.js";

const BUILT_IN = new Libraries(new Map());

/** By one of a library's packages: its name in the summary, and the entries that count, where not all do. */
const DETAILS: Readonly<Record<string, { readonly name: string; readonly entries?: RegExp }>> = {
  [manifest.name]: { name: "products", entries: /\/(?:core|fp)$/ },
  "@angular/common": { name: "Angular HTTP", entries: /\/http$/ },
  effect: { name: "Effect" },
  "@opentelemetry/api": { name: "OpenTelemetry" },
};

/** "A, B or C" */
export const LIBRARY_NAMES: string = new Intl.ListFormat("en-GB", { type: "disjunction" }).format(
  Object.values(DETAILS).map(({ name }) => name),
);

/**
 * The name of the supported library that an import asks for. `installed` is the package's real name, under an alias.
 */
export function libraryImportedBy(specifier: string, installed = packageNameOf(specifier)): string | undefined {
  if (installed === undefined || specifier.endsWith(".json")) return undefined;
  const library = BUILT_IN.all.find(({ packages }) => packages.includes(installed));
  if (!library) return undefined;
  const { name = installed, entries } = library.packages.map((one) => DETAILS[one]).find(Boolean) ?? {};
  return (entries?.test(specifier) ?? true) ? name : undefined;
}

/** The installed version of the package that holds a file, if the rules do not know that version. */
export function unsupportedVersionOf(file: TS.SourceFile): string | undefined {
  const { name = "", version = "" } = packageOf(file.fileName) ?? {};
  const described = BUILT_IN.all.filter(({ packages }) => packages.includes(name));
  return described.length > 0 && described.every(({ versions }) => versions?.test(version) === false)
    ? version
    : undefined;
}

/** Whether the rules can report anything in this program. */
export function hasLibrary(program: TS.Program): boolean {
  return program.getSourceFiles().some((file) => BUILT_IN.declaredIn(file).length > 0);
}
