import type TS from "typescript";
import { holdsContainers } from "../checker/containers.js";
import { isInLibraryModule, librariesIn, reachesAny } from "../checker/imports.js";
import { isUnknown } from "../checker/members.js";
import { oncePerProject, type Project } from "../checker/project.js";
import { declarationOf, typeAt } from "../checker/variables.js";
import { isRelevant } from "../flow/relevance.js";
import { canFail } from "../libraries/library.js";
import { isFn } from "../syntax/functions.js";
import { type Body, bodyAt, outlineOf, type Variable } from "../syntax/outline.js";
import { isJavaScript } from "../syntax/tree.js";
import * as ts from "../typescript.js";

/** Whether no container can get into a function, or into one inside it: by an argument, a name or a written type. */
export function isAloof(project: Project, body: Body): boolean {
  const { unit, captures, self } = body;
  const hasUnknownSelf = self !== undefined && !ts.isClassLike(unit) && !ts.isClassLike(unit.parent);
  if (ts.isSourceFile(unit) || isJavaScript(unit) || captures.size > 0 || hasUnknownSelf) return false;
  if (hasNamelessContainers(project)) return false;
  const { variables } = outlineOf(unit.getSourceFile());
  const known = plainNames(project);
  const isPlain = (mention: TS.Node): boolean => {
    const variable = variables.get(mention);
    if (!variable)
      return ts.isTypeNode(mention) && !holdsContainers(project, project.checker.getTypeFromTypeNode(mention));
    let answer = known.get(variable);
    if (answer === undefined)
      known.set(variable, (answer = variable.name !== "require" && isPlainName(project, mention)));
    return answer;
  };
  const all = [body];
  for (const one of all) {
    if (!one.outsiders.every(isPlain)) return false;
    all.push(...one.inner);
  }
  return !isRelevant(project, body);
}

/** A description that names no container types may be of plain records, which no type gives away. */
const hasNamelessContainers = oncePerProject((project: Project): boolean =>
  [...librariesIn(project)].some((library) => !library.containers && canFail(library)),
);

const plainNames = oncePerProject(() => new Map<Variable, boolean>());

function isPlainName(project: Project, mention: TS.Node): boolean {
  const declaration = declarationOf(project, mention);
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
