// The import graph: which files reach a library, and which reach each other.

import type TS from "typescript";
import type { Library } from "../libraries/library.js";
import { addTo } from "../syntax/groups.js";
import { specifiersOf } from "../syntax/specifiers.js";
import * as ts from "../typescript.js";
import { oncePerProject, perProject, type Project } from "./project.js";

/** The libraries anywhere in the project. It asks the checker nothing. */
export const librariesIn = oncePerProject(({ program, libraries }: Project): ReadonlySet<Library> => {
  const found = new Set<Library>();
  for (const file of program.getSourceFiles()) for (const { library } of libraries.declaredIn(file)) found.add(library);
  return found;
});

export function isDeclaredBy({ libraries }: Project, library: Library, node: TS.Node): boolean {
  return libraries.declaredIn(node.getSourceFile()).some((file) => file.library === library);
}

/**
 * Whether a node is in one of a library's own modules. The analysis uses the library's description, and not that
 * source.
 */
export function isInLibraryModule({ libraries }: Project, node: TS.Node): boolean {
  return libraries.declaredIn(node.getSourceFile()).some(({ module }) => module !== undefined);
}

export function reachesAnyLibrary(project: Project, file: TS.SourceFile): boolean {
  for (const library of librariesIn(project)) if (reaches(project, file, library)) return true;
  return false;
}

export function importedFile({ checker }: Project, specifier: TS.Node): TS.SourceFile | undefined {
  return checker.getSymbolAtLocation(specifier)?.declarations?.find(ts.isSourceFile);
}

const importsOf = perProject((project: Project, file: TS.SourceFile): readonly TS.SourceFile[] =>
  specifiersOf(file).flatMap((specifier) =>
    (project.checker.getSymbolAtLocation(specifier)?.declarations ?? []).flatMap((declaration) => {
      const home = declaration.getSourceFile();
      // A library may declare itself in a `declare module` block.
      return home === declaration || project.libraries.declaredIn(home).length > 0 ? home : [];
    }),
  ),
);

const reachTable = perProject<Library, Map<TS.SourceFile, boolean>>(() => new Map<TS.SourceFile, boolean>());

/** Whether the file's imports lead to the library, however far. */
export function reaches(project: Project, file: TS.SourceFile, library: Library): boolean {
  if (!librariesIn(project).has(library)) return false;
  const known = reachTable(project, library);
  const answer = known.get(file);
  if (answer !== undefined) return answer;

  const importerOf = new Map<TS.SourceFile, TS.SourceFile | undefined>([[file, undefined]]);
  const isGoal = (one: TS.SourceFile): boolean => known.get(one) ?? isDeclaredBy(project, library, one);
  for (const current of importerOf.keys()) {
    // The imports of a library's own modules are not followed, since they reach no other library.
    const imports = known.has(current) || isInLibraryModule(project, current) ? [] : importsOf(project, current);
    if (isGoal(current) || imports.some(isGoal)) {
      for (let step: TS.SourceFile | undefined = current; step; step = importerOf.get(step)) known.set(step, true);
      return true;
    }
    for (const imported of imports) if (!importerOf.has(imported)) importerOf.set(imported, current);
  }
  for (const seen of importerOf.keys()) known.set(seen, false);
  return false;
}

/** Whether an import loads its module at run time. In a declaration file, every import is taken to. */
function loads(specifier: TS.Node): boolean {
  const { parent } = specifier;
  if (specifier.getSourceFile().isDeclarationFile) return true;
  if (ts.isImportDeclaration(parent))
    return !parent.importClause || !ts.isTypeOnlyImportDeclaration(parent.importClause);
  return ts.isExportDeclaration(parent) ? !parent.isTypeOnly : !ts.isLiteralTypeNode(parent);
}

const importersTable = perProject(
  (project: Project, atRunTime: boolean): ReadonlyMap<TS.SourceFile, TS.SourceFile[]> => {
    const importers = new Map<TS.SourceFile, TS.SourceFile[]>();
    for (const file of project.program.getSourceFiles()) {
      for (const specifier of specifiersOf(file)) {
        const imported = !atRunTime || loads(specifier) ? importedFile(project, specifier) : undefined;
        if (imported) addTo(importers, imported, file);
      }
    }
    return importers;
  },
);

/** The file itself, and every file whose imports reach it. */
function dependentsOf(importers: ReadonlyMap<TS.SourceFile, TS.SourceFile[]>, file: TS.SourceFile): Set<TS.SourceFile> {
  const found = new Set([file]);
  for (const current of found) for (const importer of importers.get(current) ?? []) found.add(importer);
  return found;
}

/** Whether `file` is `other`, or its imports reach it. */
export function dependsOn(project: Project, file: TS.SourceFile, other: TS.SourceFile): boolean {
  return file === other || dependentsOf(importersTable(project, false), other).has(file);
}

/** Whether some file's imports reach both files. `atRunTime` leaves out the imports of types. */
export function haveCommonImporter(
  project: Project,
  one: TS.SourceFile,
  other: TS.SourceFile,
  atRunTime: boolean,
): boolean {
  if (one === other) return true;
  const importers = importersTable(project, atRunTime);
  const others = dependentsOf(importers, other);
  return [...dependentsOf(importers, one)].some((file) => others.has(file));
}
