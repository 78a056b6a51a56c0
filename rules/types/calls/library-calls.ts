// Recognises calls of library functions, and sorts their arguments by role.

import type TS from "typescript";
import type { Role } from "../../libraries/library.js";
import { isVariable } from "../../syntax/declarations.js";
import { accessedName, isAccess, memberNamed, memberValue, unwrap } from "../../syntax/expressions.js";
import { nameText } from "../../syntax/tree.js";
import * as ts from "../../typescript.js";
import { definitionOf } from "../definitions.js";
import { isInLibraryModule } from "../imports.js";
import { perProject, type Project } from "../project.js";
import { declaredFunction, type LibraryFunction } from "./declared-operations.js";

/** The arguments of a library function, sorted by role. One that is missing is `undefined`. */
export interface ByRole<Argument> {
  subject: Argument | undefined;
  readonly keys: Argument[];
  value: Argument | undefined;
  callback: Argument | undefined;
  names: Argument | undefined;
  readonly items: Argument[];
  /** Whether the subject was left out, to come from a pipe. */
  readonly isStep: boolean;
  /** Whether a spread is used where single arguments belong, so that the roles are unknown. */
  hasUnknownRoles: boolean;
}

export function sortByRole<Argument>(
  { operation: { roles, piped }, receiver: receiverRole }: LibraryFunction,
  receiver: Argument | undefined,
  given: readonly Argument[],
  isSpread: (argument: Argument) => boolean,
): ByRole<Argument> {
  const isStep = piped === "always" || (piped === "optionally" && given.length < roles.length);
  const sorted: ByRole<Argument> = {
    subject: receiverRole === "subject" ? receiver : undefined,
    keys: receiverRole === "key" && receiver ? [receiver] : [],
    value: undefined,
    callback: undefined,
    names: undefined,
    items: [],
    isStep,
    hasUnknownRoles: false,
  };
  let at = isStep ? 1 : 0;
  for (const argument of given) {
    const role: Role = roles[at] ?? "other";
    if (role !== "items" && role !== "keys" && at++ < roles.length) sorted.hasUnknownRoles ||= isSpread(argument);
    if (sorted.hasUnknownRoles) break;
    if (role === "key" || role === "keys") sorted.keys.push(argument);
    else if (role === "item" || role === "items") sorted.items.push(argument);
    else if (role !== "other") sorted[role] = argument;
  }
  return sorted;
}

/** A call of a library function as it is written, which is what an edit needs. */
export interface WrittenCall extends LibraryFunction, Readonly<ByRole<TS.Expression>> {
  readonly node: TS.CallExpression;
}

/** The library function that an expression refers to, through aliases, namespaces and re-exports. */
export const libraryFunctionOf = perProject(
  (project: Project, expression: TS.Expression): LibraryFunction | undefined =>
    functionDefinedBy(project, definitionOf(project, expression)),
);

/** The library function that a declaration or an expression is, or that its type says it is. */
export function functionDefinedBy(project: Project, definition: TS.Node): LibraryFunction | undefined {
  const standsForOne = isVariable(definition) || ts.isPropertySignature(definition) || isAccess(definition);
  return declaredFunction(project, definition) ?? (standsForOne ? functionByType(project, definition) : undefined);
}

/**
 * The library function that a name's type refers to. Another package's declarations may give a name the type
 * `typeof update`.
 */
const functionByType = perProject((project: Project, node: TS.Node): LibraryFunction | undefined => {
  const { type } = node as { type?: TS.TypeNode };
  if (type ? !ts.isTypeQueryNode(type) && !ts.isImportTypeNode(type) : !isAccess(node)) return undefined;
  if (isInLibraryModule(project, node)) return undefined;
  const declaration = project.checker.getTypeAtLocation(node).getNonNullableType().getSymbol()?.declarations?.[0];
  return declaration && declaredFunction(project, ts.isTypeNode(declaration) ? declaration.parent : declaration);
});

/** The library call that an expression is, as far as declarations tell. */
export function callAt(project: Project, expression: TS.Node | undefined): WrittenCall | undefined {
  const node = expression && unwrap(expression as TS.Expression);
  const called = node && ts.isCallExpression(node) ? libraryFunctionOf(project, node.expression) : undefined;
  return called && writtenCall(called, node as TS.CallExpression);
}

export function writtenCall(called: LibraryFunction, node: TS.CallExpression): WrittenCall {
  const callee = unwrap(node.expression);
  const receiver = isAccess(callee) ? callee.expression : undefined;
  return { ...called, ...sortByRole(called, receiver, node.arguments, ts.isSpreadElement), node };
}

/** The name by which a message refers to the function of a call, or to one that is passed as an argument. */
export function calleeName(node: TS.Node): string {
  const callee = unwrap(node as TS.Expression);
  if (ts.isCallExpression(callee) || ts.isNewExpression(callee)) return calleeName(callee.expression);
  if (isAccess(callee)) return accessedName(callee) ?? `${calleeName(callee.expression)}[…]`;
  return nameText(callee) ?? "(…)";
}

/** The expression for one key in a record of keys, where that is written in place: `toRecord(p, { name: Key })`. */
export function keyExpressionIn(names: TS.Node | undefined, name: string): TS.Expression | undefined {
  return names && ts.isObjectLiteralExpression(names) ? memberValue(memberNamed(names, name)) : undefined;
}
