// Which function a call or a member access runs, going by declarations. The interpreter uses this where it does not
// know the function as a value.

import type TS from "typescript";
import { type BuiltIn, builtInNamed } from "../../libraries/built-ins.js";
import { isAccess, outermost, unwrap } from "../../syntax/expressions.js";
import { type Fn, isFn } from "../../syntax/functions.js";
import { variableOf } from "../../syntax/scopes.js";
import { hasModifier } from "../../syntax/tree.js";
import * as ts from "../../typescript.js";
import { builtInName, definitionOf, isBuiltIn } from "../definitions.js";
import { isConstantObject, mayBeReplaced } from "../escape.js";
import { isInLibraryModule } from "../imports.js";
import { perLintedFile, type Project } from "../project.js";
import { accessorNamesOf } from "../references.js";
import { isOverridden } from "../subclasses.js";
import { declarationOf, symbolOf, typeAt, valueDeclarationOf } from "../symbols.js";
import type { LibraryFunction } from "./declared-operations.js";
import { functionDefinedBy } from "./library-calls.js";

export type Callee =
  | { readonly kind: "operation"; readonly called: LibraryFunction }
  /** `isMember` says that the caller's object may have another function in its place. */
  | { readonly kind: "function"; readonly fn: Fn; readonly isMember: boolean }
  | { readonly kind: "builtIn"; readonly name: string; readonly builtIn: BuiltIn | undefined };

/** What an expression or a destructured name refers to, or `undefined` for an opaque function. */
export const calleeAt = perLintedFile((project: Project, node: TS.Node): Callee | undefined => {
  if (!ts.isExpression(node) && !ts.isBindingElement(node) && !ts.isParameter(node)) return undefined;
  const expression = unwrap(node as TS.Expression);
  const definition = definitionOf(project, expression);
  const called = functionDefinedBy(project, definition);
  const name = called ? undefined : builtInName(project, expression);
  if (name !== undefined) return { kind: "builtIn", name, builtIn: builtInNamed(name) };
  const hasSource = isFn(definition) && !ts.isAccessor(definition) && !isInLibraryModule(project, definition);
  if (!called && !hasSource) return undefined;

  const member = [declarationOf(project, expression), definition, definition.parent].find(isMember);
  if (called)
    return member && ts.isObjectLiteralElement(member) && isSourceReplaced(project, member)
      ? undefined
      : { kind: "operation", called };
  if (member && (isSourceReplaced(project, member) || (!isSuperMember(expression) && isOverridden(project, member))))
    return undefined;
  return { kind: "function", fn: definition as Fn, isMember: member !== undefined };
});

/** Whether a declaration is a member of a class or of an object literal. */
export function isMember(node: TS.Node | undefined): node is TS.NamedDeclaration {
  if (!node || ts.isSourceFile(node) || ts.isConstructorDeclaration(node)) return false;
  return ts.isClassLike(node.parent) || ts.isObjectLiteralExpression(node.parent);
}

/** Whether a decorator or an assignment may put another function in a member's place. */
function isSourceReplaced(project: Project, member: TS.Node): boolean {
  return hasModifier(member, ts.SyntaxKind.Decorator) || mayBeReplaced(project, member);
}

/** The method that an instance of exactly this class has under a name. */
export function methodOf(project: Project, instance: TS.Type, name: string): Fn | undefined {
  const method = valueDeclarationOf(instance.getProperty(name));
  if (!method || !ts.isMethodDeclaration(method) || !isFn(method)) return undefined;
  const isDescribed = functionDefinedBy(project, method) !== undefined || isInLibraryModule(project, method);
  return isDescribed || isSourceReplaced(project, method) ? undefined : method;
}

/** Whether a callee is `super.name`. */
export function isSuperMember(node: TS.Node | undefined): boolean {
  return node !== undefined && isAccess(node) && node.expression.kind === ts.SyntaxKind.SuperKeyword;
}

/**
 * The getter or setter that an access or a destructuring runs. It is `"opaque"` where another accessor may run in its
 * place.
 */
export function accessorAt(project: Project, node: TS.Node, name: string, isWrite: boolean): Fn | "opaque" | undefined {
  if (!accessorNamesOf(project).has(name)) return undefined;
  const symbol = ts.isBindingElement(node)
    ? typeAt(project, node.parent).getProperty(name)
    : isAccess(node) && symbolOf(project, node);
  // The pattern of an assignment has no type to look the name up in.
  if (symbol === false) return isWrite ? undefined : "opaque";
  const kind = isWrite ? ts.SyntaxKind.SetAccessor : ts.SyntaxKind.GetAccessor;
  const accessor = symbol?.declarations?.find((one) => one.kind === kind);
  if (accessor && isFn(accessor)) return isOverridden(project, accessor) ? "opaque" : accessor;
  // A class may implement the field of an interface or of a base class with an accessor.
  const [field] = symbol?.declarations ?? [];
  return field &&
    !isInLibraryModule(project, field) &&
    !isBuiltIn(project, field) &&
    isOverridden(
      project,
      field,
      (other) => ts.isAccessor(other) && (ts.isClassLike(field.parent) || hasImplementsClause(other.parent)),
    )
    ? "opaque"
    : undefined;
}

/** Whether a member is a getter, which may give another value each time. */
export function isGetter(project: Project, access: TS.Node): boolean {
  return declarationOf(project, access)?.kind === ts.SyntaxKind.GetAccessor;
}

/** Whether a function is a method, or the value of a field, of a class or an object literal. */
export function isMemberFunction(unit: TS.Node): boolean {
  return isMember(unit) || (ts.isExpression(unit) && isMember(outermost(unit).parent));
}

function hasImplementsClause(node: TS.Node): boolean {
  return (
    ts.isClassLike(node) &&
    (node.heritageClauses?.some(({ token }) => token === ts.SyntaxKind.ImplementsKeyword) ?? false)
  );
}

/** Whether `hooks.adjust` may be another function. It may, unless `hooks` is a constant object that is not exported. */
export function isReplaceableMember(project: Project, unit: TS.Node): boolean {
  const owner = ts.findAncestor(unit.parent, (node) => ts.isObjectLiteralExpression(node) || ts.isClassLike(node));
  if (!isMemberFunction(unit) || !owner) return false;
  const holder = ts.findAncestor(owner, ts.isVariableDeclaration);
  const variable = holder && variableOf(holder.name);
  return !variable || variable.isExported || !ts.isObjectLiteralExpression(owner) || !isConstantObject(project, owner);
}
