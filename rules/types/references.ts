// Searches of the whole project. A text search finds candidates, and the checker confirms what each refers to.

import type TS from "typescript";
import { isAccess } from "../syntax/expressions.js";
import { isFn } from "../syntax/functions.js";
import { perNode } from "../syntax/per-node.js";
import { namesIn } from "../syntax/references.js";
import { variableOf } from "../syntax/scopes.js";
import { nameText, walkAround } from "../syntax/tree.js";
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

const accessorsIn = perNode((file: TS.SourceFile): readonly string[] => {
  const names: string[] = [];
  for (const keyword of ["get", "set"])
    walkAround(file, keyword, (node) => {
      if (ts.isAccessor(node) && isFn(node)) names.push(nameText(node.name) ?? "");
    });
  return names;
});

/** The names of the getters and setters that have a body. Accessing any other member runs none of the project's code. */
export const accessorNamesOf = oncePerProject(
  (project: Project): ReadonlySet<string> => new Set(sourceFilesOf(project).flatMap(accessorsIn)),
);
