// Chooses the module from which an edit imports a name, and the specifier to write for it.

import path from "node:path";
import type TS from "typescript";
import { packageOf } from "../libraries/package-of.js";
import { specifiersOf } from "../syntax/specifiers.js";
import { importedFile } from "../types/imports.js";
import { perProject, type Project } from "../types/project.js";
import * as ts from "../typescript.js";

/** A module, and a way to import it from the linted file. */
export interface Source {
  readonly specifier: string;
  readonly module: TS.Symbol;
}

function sourceAt({ checker }: Project, specifier: TS.StringLiteralLike): Source[] {
  const module = checker.getSymbolAtLocation(specifier);
  return module ? [{ specifier: specifier.text, module }] : [];
}

/** The modules from which `file` could import what `home` declares, the likeliest first. */
export function* sourcesFor(project: Project, file: TS.SourceFile, home: TS.SourceFile | undefined): Generator<Source> {
  const own = specifiersOf(file);
  const direct = own.filter((specifier) => importedFile(project, specifier) === home);
  for (const specifier of new Set([...direct, ...own])) yield* sourceAt(project, specifier);

  const owner = packageOf(file.fileName)?.name;
  const isSibling =
    home &&
    home !== file &&
    !project.program.isSourceFileFromExternalLibrary(home) &&
    packageOf(home.fileName)?.name === owner;
  const module = isSibling && !home.isDeclarationFile ? project.checker.getSymbolAtLocation(home) : undefined;
  if (home && module) yield { specifier: relativeSpecifier(project, file, home), module };
  // A package or alias that another file of the same package imports will resolve from this file too.
  for (const specifier of packageImportsOf(project, owner)) yield* sourceAt(project, specifier);
}

const packageImportsOf = perProject(
  ({ program }: Project, owner: string | undefined): readonly TS.StringLiteralLike[] => {
    const found = new Map<string, TS.StringLiteralLike>();
    for (const file of program.getSourceFiles()) {
      const fresh = file.isDeclarationFile
        ? []
        : specifiersOf(file).filter(({ text }) => !text.startsWith(".") && !found.has(text));
      if (fresh.length > 0 && packageOf(file.fileName)?.name === owner)
        for (const specifier of fresh) found.set(specifier.text, specifier);
    }
    return [...found.values()].sort((one, other) => (one.text < other.text ? -1 : 1));
  },
);

/** A relative path, with the kind of extension that the file's other imports have. */
function relativeSpecifier({ program }: Project, file: TS.SourceFile, target: TS.SourceFile): string {
  const relative = path.posix.relative(path.posix.dirname(file.fileName), target.fileName);
  const full = relative.startsWith("../") ? relative : `./${relative}`;
  const siblings = specifiersOf(file)
    .map(({ text }) => text)
    .filter((text) => text.startsWith("."));
  if (siblings.some((text) => /\.[cm]?tsx?$/.test(text))) return full;

  const { module = ts.ModuleKind.ESNext } = program.getCompilerOptions();
  const followsNode = module >= ts.ModuleKind.Node16 && module <= ts.ModuleKind.NodeNext;
  const needsExtension = followsNode || /\.[cm][jt]s$/.test(full) || siblings.some((text) => /\.[cm]?jsx?$/.test(text));
  return needsExtension ? full.replace(/\.([cm]?)tsx?$/, ".$1js") : full.replace(/\.[jt]sx?$/, "");
}
