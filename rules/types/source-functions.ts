import type TS from "typescript";
import { perNode } from "../syntax/per-node.js";
import { isInLibraryModule } from "./imports.js";
import { hasFlag } from "./predicates.js";
import { signaturesOf } from "./signatures.js";
import * as ts from "../typescript.js";
import { definitionOf } from "./definitions.js";
import { addTo } from "../syntax/groups.js";
import { oncePerProject, perLintedFile, perProject, type Project } from "./project.js";
import { isAccess, unwrap } from "../syntax/expressions.js";
import { type Fn, isAsync, isFn } from "../syntax/functions.js";
import { hasModifier, nameText, walkAround } from "../syntax/tree.js";

/** The user's own function that an expression refers to, if its body is in view and is sure to be the one that runs. */
export const functionOf = perLintedFile((project: Project, expression: TS.Expression): Fn | undefined => {
  const fn = definitionOf(project, expression);
  if (!isFn(fn) || ts.isAccessor(fn) || ts.isConstructorDeclaration(fn) || isInLibraryModule(project, fn))
    return undefined;
  const member = ts.isPropertyDeclaration(fn.parent) ? fn.parent : fn;
  if (!ts.isClassLike(member.parent)) return fn;
  const node = unwrap(expression);
  const isSuper = isAccess(node) && node.expression.kind === ts.SyntaxKind.SuperKeyword;
  const isDecorated = hasModifier(member, ts.SyntaxKind.Decorator);
  return isDecorated || (!isSuper && isOverridden(project, member)) ? undefined : fn;
});

/** The classes in a file that extend or implement something. */
const subclassesIn = perNode((file: TS.SourceFile): readonly TS.ClassLikeDeclaration[] => {
  const found: TS.ClassLikeDeclaration[] = [];
  if (file.isDeclarationFile) return found;
  walkAround(file, /\bclass\b/g, (node) => {
    if (ts.isClassLike(node) && node.heritageClauses) found.push(node);
  });
  return found;
});

const subclassesByMember = oncePerProject(
  ({ program }: Project): ReadonlyMap<string | undefined, TS.ClassLikeDeclaration[]> => {
    const subclasses = new Map<string | undefined, TS.ClassLikeDeclaration[]>();
    for (const subclass of program.getSourceFiles().flatMap(subclassesIn)) {
      for (const { name } of subclass.members) addTo(subclasses, nameText(name), subclass);
    }
    return subclasses;
  },
);

/** The declarations of all that a class extends or implements, however far. */
const ancestryOf = perProject(({ checker }: Project, subclass: TS.Node): ReadonlySet<TS.Node> => {
  const found = new Set([subclass]);
  for (const current of found) {
    for (const base of (current as TS.ClassLikeDeclaration).heritageClauses?.flatMap((clause) => [...clause.types]) ??
      []) {
      const type = checker.getTypeAtLocation(base);
      for (const member of type.isIntersection() ? type.types : [type]) {
        for (const declaration of member.getSymbol()?.declarations ?? []) found.add(declaration);
      }
    }
  }
  return found;
});

/** Whether a class is abstract, or the project has one that extends it. */
export function hasSubclasses(project: Project, declaration: TS.Node | undefined): boolean {
  if (!declaration || !ts.isClassLike(declaration)) return false;
  const isSubclass = (subclass: TS.Node): boolean =>
    subclass !== declaration && ancestryOf(project, subclass).has(declaration);
  return (
    hasModifier(declaration, ts.SyntaxKind.AbstractKeyword) ||
    project.program.getSourceFiles().flatMap(subclassesIn).some(isSubclass)
  );
}

export const isOverridden = perProject((project: Project, member: TS.NamedDeclaration): boolean =>
  (subclassesByMember(project).get(nameText(member.name)) ?? []).some(
    (subclass) => subclass !== member.parent && ancestryOf(project, subclass).has(member.parent),
  ),
);

/** Whether a call ends the program or throws, by what its signatures declare. */
export function isDeclaredNever(signatures: readonly TS.Signature[]): boolean {
  const isNever = (signature: TS.Signature): boolean =>
    signature.declaration?.type !== undefined && hasFlag(signature.getReturnType(), ts.TypeFlags.Never);
  return signatures.length > 0 && signatures.every(isNever);
}

/** The same for a function that does not say so, but ends in a `throw` or in such a call. */
export function neverReturns(project: Project, fn: Fn, hops = 3): boolean {
  if (fn.type?.kind === ts.SyntaxKind.NeverKeyword) return true;
  const last = ts.isBlock(fn.body) ? fn.body.statements.at(-1) : undefined;
  const value = last ? (ts.isExpressionStatement(last) ? last.expression : undefined) : fn.body;
  if (isAsync(fn) || fn.asteriskToken || (last && /\breturn\b/.test(fn.getSourceFile().text.slice(fn.pos, fn.end))))
    return false;
  if (!value || !ts.isCallExpression(value)) return last !== undefined && ts.isThrowStatement(last);
  const callee = functionOf(project, value.expression);
  return callee ? hops > 0 && neverReturns(project, callee, hops - 1) : isDeclaredNever(signaturesOf(project, value));
}
