// The relevance pass. Most files reach a library through their imports, but few of their functions can misuse it. A
// function is run only if its own code refers to one of these:
//
//     an operation that some check needs               `params.set(…)`
//     a function with source that handles containers   `withDefaults`
//     a constant whose initializer refers to either    `const steps = [stamp, signIn]`
//     a type, a variable or a call with a product      `request: Request & { context: Has<User> }`
//
// `relevant-names.ts` finds the first three, and `product-mentions.ts` the last. The pass never judges whether a call
// is at fault. It asks for types only in a file that imports something with a product, since inference can be very
// slow.

import type TS from "typescript";
import { core } from "../libraries/core.js";
import { headerExpressionsOf, isFn, isFunctionExpression } from "../syntax/functions.js";
import { scopesOf } from "../syntax/scopes.js";
import { importedNamesAt, specifiersOf } from "../syntax/specifiers.js";
import { hasNode, hasNoRuntimeCode } from "../syntax/tree.js";
import type { Body } from "../syntax/variables.js";
import { definitionOf } from "../types/definitions.js";
import { importedFile, isDeclaredBy, reaches } from "../types/imports.js";
import type { Project } from "../types/project.js";
import * as ts from "../typescript.js";
import { holdsProductAt, mentionsProduct } from "./product-mentions.js";
import { isRelevantDefinition, refersToRelevantCode } from "./relevant-names.js";

/**
 * Whether a file imports a name that has to do with products. Many reach the core, but take only other things on the
 * way.
 */
export function importsProducts(project: Project, file: TS.SourceFile): boolean {
  const isRelevant = (name: TS.Identifier): boolean =>
    holdsProductAt(project, name) || isRelevantDefinition(project, definitionOf(project, name));
  return specifiersOf(file).some((specifier) => {
    const module = importedFile(project, specifier) ?? file;
    if (!reaches(project, module, core)) return false;
    return isDeclaredBy(project, core, module) || (importedNamesAt(specifier)?.some(isRelevant) ?? true);
  });
}

/** The bodies to run: those that refer to containers, and the code around them that their analysis starts from. */
export function relevantBodiesOf(project: Project, file: TS.SourceFile, hasProducts: boolean): ReadonlySet<Body> {
  const isSeed = (node: TS.Node): boolean =>
    refersToRelevantCode(project, node) || (hasProducts && mentionsProduct(project, node));
  const relevant = new Set([...scopesOf(file).bodies.values()].filter((body) => someInBody(body, isSeed)));
  // The code around a closure gives it what it captures, and may call it inline or never create it.
  for (const { unit, outer, captures } of relevant)
    if (outer && (captures.size > 0 || isFunctionExpression(unit))) relevant.add(outer);
  return relevant;
}

/** Whether a node of a body's own code passes a test. A class's code is its constructor and its fields. */
function someInBody({ unit }: Body, test: (node: TS.Node) => boolean): boolean {
  const constructors = ts.isClassLike(unit) ? unit.members.filter(ts.isConstructorDeclaration) : [];
  const isEntered = (node: TS.Node): boolean => !hasNoRuntimeCode(node.kind) && !isFn(node);
  const isFound = (node: TS.Node): boolean =>
    isFn(node) ? headerExpressionsOf(node).some((header) => test(header) || search(header)) : test(node);
  const search = (code: TS.Node): boolean => hasNode(code, isFound, isEntered);
  return [unit, ...constructors].some(search);
}
