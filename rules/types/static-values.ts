// What the names at the top of a module stand for, and the static members of its classes, namespaces and enums.

import type TS from "typescript";
import { isVariable, rootOf } from "../syntax/declarations.js";
import { isAccess, unwrapAll } from "../syntax/expressions.js";
import { type Fn, isFn } from "../syntax/functions.js";
import { isFixed } from "../syntax/references.js";
import { hasModifier, nameText } from "../syntax/tree.js";
import * as ts from "../typescript.js";
import type { LibraryFunction } from "./calls/declared-operations.js";
import { functionDefinedBy } from "./calls/library-calls.js";
import { mayBeReplaced } from "./escape.js";
import { isInLibraryModule } from "./imports.js";
import type { TypedKey } from "./keys/comparison.js";
import { typedKeyOf } from "./keys/key-expressions.js";
import type { Project } from "./project.js";
import { isOverridden } from "./subclasses.js";
import { declarationOf } from "./symbols.js";

/** The code that gives a constant its value. A declaration may destructure it into several. */
export type Initializer = TS.Expression | TS.VariableDeclaration;

export type StaticValue =
  | { readonly kind: "operation"; readonly called: LibraryFunction }
  | { readonly kind: "function"; readonly fn: Fn }
  | { readonly kind: "literal"; readonly value: string | number }
  /** A class, a module, a key or anything else that is known by its declaration alone. */
  | { readonly kind: "declared"; readonly key: TypedKey | undefined }
  | { readonly kind: "computed"; readonly initializer: Initializer }
  /** A variable that is assigned again. */
  | { readonly kind: "variable" }
  | { readonly kind: "unknown" };

/** What a declaration that exists once stands for. `reference` is any expression that refers to it. */
export function staticValueOf(
  project: Project,
  node: TS.Node,
  reference: TS.Node,
  isWorthEvaluating: (call: TS.Node) => boolean,
): StaticValue {
  if (isVariable(node) && !isFixed(node)) return { kind: "variable" };
  const called = functionDefinedBy(project, node);
  if (called) return { kind: "operation", called };
  const hasSource = !isInLibraryModule(project, node);
  if (hasSource && isFn(node) && !ts.isAccessor(node)) return { kind: "function", fn: node };
  const constant =
    node.kind === ts.SyntaxKind.EnumMember ? project.checker.getConstantValue(node as TS.EnumMember) : undefined;
  if (constant !== undefined) return { kind: "literal", value: constant };

  const written = (node as { initializer?: TS.Expression }).initializer;
  const keyOf = (): TypedKey | undefined =>
    ts.isClassLike(node) || ts.isVariableDeclaration(node) || ts.isPropertyDeclaration(node)
      ? typedKeyOf(project, reference as TS.Expression)
      : undefined;
  if (!hasSource || !(written ?? (ts.isBindingElement(node) || ts.isExportAssignment(node))))
    return { kind: "declared", key: keyOf() };

  const initializer = initializerOf(project, node);
  if (!initializer) return { kind: "unknown" };
  const value = written && !ts.isBindingElement(node) ? unwrapAll(written) : undefined;
  if (value && isFn(value)) return { kind: "function", fn: value };
  const isCall = value !== undefined && ts.isCallExpression(value);
  const key = isCall ? keyOf() : undefined;
  // A factory function makes a new key in each call, so its keys differ only when the initializer is interpreted.
  const isOneKey = key?.key.kind === "named" && key.key.origin && !key.key.scope;
  return isOneKey || (isCall && !isWorthEvaluating(value))
    ? { kind: "declared", key }
    : { kind: "computed", initializer };
}

/** The initializer of a variable or a static field that is never assigned again. */
function initializerOf(project: Project, node: TS.Node): Initializer | undefined {
  if (ts.isExportAssignment(node)) return node.expression;
  if (ts.isPropertyDeclaration(node))
    return hasModifier(node, ts.SyntaxKind.ReadonlyKeyword) || !mayBeReplaced(project, node)
      ? node.initializer
      : undefined;
  const root = isVariable(node) ? rootOf(node) : undefined;
  return root && ts.isVariableDeclaration(root) && root.initializer ? root : undefined;
}

/**
 * The declaration of `owner.name`, for a member of a module, a namespace or an enum, or for a class's static constant.
 */
export function staticMemberAt(project: Project, owner: TS.Node, access: TS.Node): TS.Node | undefined {
  const member = isAccess(access) && !ts.isVariableDeclaration(owner) ? declarationOf(project, access) : undefined;
  if (!member || !ts.isClassLike(owner)) return member;
  // The owner may be a subclass of what its type says, with a member of its own.
  const isReplaced = member.parent !== owner && isOverridden(project, member);
  return !isReplaced && hasModifier(member, ts.SyntaxKind.StaticKeyword) && initializerOf(project, member)
    ? member
    : undefined;
}

/** Whether a node is a class that declares a method of this name. */
export function declaresMethod(node: TS.Node, name: string): boolean {
  return (
    ts.isClassLike(node) &&
    node.members.some((member) => ts.isMethodDeclaration(member) && nameText(member.name) === name)
  );
}

/** The class behind a declaration, if its constructor has source and no decorator can replace it. */
export function constructorSourceOf(project: Project, node: TS.Node | undefined): TS.ClassLikeDeclaration | undefined {
  if (!node || !ts.isClassLike(node) || node.getSourceFile().isDeclarationFile) return undefined;
  const isHidden = hasModifier(node, ts.SyntaxKind.DeclareKeyword) || hasModifier(node, ts.SyntaxKind.Decorator);
  return isHidden || isInLibraryModule(project, node) ? undefined : node;
}
