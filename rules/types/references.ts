// Searches of the whole project. A text search finds candidates, and the checker confirms what each refers to.

import type TS from "typescript";
import { accessedName, isAccess } from "../syntax/expressions.js";
import { indexOfFile } from "../syntax/file-index.js";
import { addTo } from "../syntax/groups.js";
import { namesIn } from "../syntax/references.js";
import { variableOf } from "../syntax/scopes.js";
import { nameText } from "../syntax/tree.js";
import * as ts from "../typescript.js";
import { oncePerProject, perProject, type Project } from "./project.js";
import { declarationOf, resolveAlias, valueDeclarationOf } from "./symbols.js";

export const sourceFilesOf = oncePerProject(({ program }: Project): readonly TS.SourceFile[] =>
  program.getSourceFiles().filter(({ isDeclarationFile }) => !isDeclarationFile),
);

/**
 * The expressions that refer to an export or a member: imported names, and accesses such as `ns.name`. Where the search
 * loses track, as at a destructuring or a default export, the node at which it did so is listed.
 */
export const projectReferencesOf = perProject((project: Project, declaration: TS.Node): readonly TS.Node[] => {
  const { checker } = project;
  const isIt = (symbol: TS.Symbol | undefined): boolean =>
    valueDeclarationOf(symbol && resolveAlias(project, symbol)) === declaration;
  const found: TS.Node[] = [];
  const names = new Set([nameText((declaration as TS.NamedDeclaration).name) ?? "default"]);
  for (const text of names) {
    for (const name of sourceFilesOf(project).flatMap((file) => namesIn(file, text))) {
      const { parent } = name;
      if (isAccess(parent) && parent.expression !== name) {
        if (declarationOf(project, parent) === declaration) found.push(parent);
      } else if (ts.isImportSpecifier(parent)) {
        if (isIt(checker.getSymbolAtLocation(parent.name))) found.push(...(variableOf(parent.name)?.references ?? []));
      } else if (ts.isExportSpecifier(parent) && isIt(checker.getSymbolAtLocation(parent.name))) {
        if (parent.name.text === "default") found.push(name);
        else names.add(parent.name.text);
      } else if (ts.isBindingElement(parent) && parent !== declaration && ts.isObjectBindingPattern(parent.parent)) {
        if (isIt(checker.getTypeAtLocation(parent.parent).getProperty(text))) found.push(name);
      }
    }
  }
  return found;
});

/** The names of the project's getters and setters. Accessing any other member runs none of its code. */
export const accessorNamesOf = oncePerProject(
  (project: Project): ReadonlySet<string> =>
    new Set(sourceFilesOf(project).flatMap((file) => indexOfFile(file).accessorNames)),
);

const assignedMembersOf = oncePerProject((project: Project): ReadonlyMap<string | undefined, readonly TS.Node[]> => {
  const byName = new Map<string | undefined, TS.Node[]>();
  for (const file of sourceFilesOf(project))
    for (const target of indexOfFile(file).assignedMembers) addTo(byName, accessedName(target), target);
  return byName;
});

/** Whether some code of the project assigns to a member of a class. */
export function isMemberAssigned(project: Project, member: TS.Node): boolean {
  const targets = assignedMembersOf(project).get(nameText((member as TS.NamedDeclaration).name)) ?? [];
  return targets.some((target) => declarationOf(project, target) === member);
}

/** The exports of the modules that some code uses as a whole: `f(namespace)`, `import("./module.js")`. */
const escapingExportsOf = oncePerProject((project: Project): ReadonlySet<TS.Node | undefined> => {
  const { checker } = project;
  const modules = sourceFilesOf(project)
    .flatMap((file) => indexOfFile(file).escapingModules)
    .flatMap((specifier) => checker.getSymbolAtLocation(specifier) ?? []);
  return new Set(
    modules
      .flatMap((module) => checker.getExportsOfModule(module))
      .map((symbol) => valueDeclarationOf(resolveAlias(project, symbol))),
  );
});

export function isInEscapingModule(project: Project, declaration: TS.Node): boolean {
  return escapingExportsOf(project).has(declaration);
}
