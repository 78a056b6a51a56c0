import type TS from "typescript";
import { holdsContainers } from "../types/containers.js";
import { isInLibraryModule, librariesIn, reachesAny } from "../types/imports.js";
import { isUnknown } from "../types/predicates.js";
import { oncePerProject, perLintedFile, type Project } from "../types/project.js";
import { declarationOfVariable, typeAt } from "../types/symbols.js";
import { isRelevant } from "../flow/relevance.js";
import { canFail } from "../libraries/library.js";
import { isFn } from "../syntax/functions.js";
import { type Body, bodyAt, scopesOf, type Variable } from "../syntax/scopes.js";
import { isJavaScript } from "../syntax/tree.js";
import * as ts from "../typescript.js";

/** Whether no container can get into a function, or into one inside it: by an argument, a name or a written type. */
export function isAloof(project: Project, body: Body): boolean {
  const { unit, captures, self } = body;
  const hasUnknownSelf = self !== undefined && !ts.isClassLike(unit) && !ts.isClassLike(unit.parent);
  if (ts.isSourceFile(unit) || isJavaScript(unit) || captures.size > 0 || hasUnknownSelf) return false;
  if (hasNamelessContainers(project)) return false;
  const { variables } = scopesOf(unit.getSourceFile());
  const all = [body];
  for (const { inner } of all) all.push(...inner);
  const types: TS.Node[] = [];
  for (const { outsiders } of all) {
    for (const mention of outsiders) {
      const variable = variables.get(mention);
      if (!variable) types.push(mention);
      else if (variable.name === "require" || !isPlainName(project, variable, mention)) return false;
    }
  }
  const isPlain = (node: TS.Node): boolean =>
    ts.isTypeNode(node) && !holdsContainers(project, project.checker.getTypeFromTypeNode(node));
  return types.every(isPlain) && !isRelevant(project, body);
}

/** A description that names no container types may be of plain records, which no type gives away. */
const hasNamelessContainers = oncePerProject((project: Project): boolean =>
  [...librariesIn(project)].some((library) => !library.containers && canFail(library)),
);

const answerFor = perLintedFile<Variable, { isPlain: boolean | undefined }>(() => ({ isPlain: undefined }));

function isPlainName(project: Project, variable: Variable, mention: TS.Node): boolean {
  const known = answerFor(project, variable);
  return (known.isPlain ??= isPlainValue(project, declarationOfVariable(project, variable, mention), mention));
}

function isPlainValue(project: Project, declaration: TS.Node | undefined, mention: TS.Node): boolean {
  if (!declaration || !reachesAny(project, declaration.getSourceFile())) return true;
  if (isInLibraryModule(project, declaration) || ts.isSourceFile(declaration) || ts.isModuleDeclaration(declaration))
    return false;
  if (isFn(declaration)) return !isRelevant(project, bodyAt(declaration));
  const type = typeAt(project, mention);
  if (isUnknown(type) || type.getCallSignatures().length > 0 || holdsContainers(project, type)) return false;
  return !type
    .getConstructSignatures()
    .some(
      (signature) =>
        holdsContainers(project, signature.getReturnType()) ||
        signature.parameters.some((parameter) => holdsContainers(project, project.checker.getTypeOfSymbol(parameter))),
    );
}
