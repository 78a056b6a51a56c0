import type TS from "typescript";
import { accessedName, isAccess, memberNamed, memberValue, unwrap } from "../syntax/expressions.js";
import { isFn } from "../syntax/functions.js";
import { fixedValueOf, isFixed } from "../syntax/references.js";
import { hasModifier, nameText } from "../syntax/tree.js";
import * as ts from "../typescript.js";
import { declaredFunction } from "./calls/declared-operations.js";
import { isInLibraryModule } from "./imports.js";
import type { Project } from "./project.js";
import { declarationOf, resolveAlias, symbolOf, valueDeclarationOf } from "./symbols.js";

/**
 * Where a function, class or key comes from. It follows imports, fixed variables, destructuring and the members of
 * object literals, and ends at an expression or at a declaration that it cannot see past.
 */
export function definitionOf(project: Project, expression: TS.Expression, seen = new Set<TS.Node>()): TS.Node {
  for (let node: TS.Node = unwrap(expression); ;) {
    const next: TS.Node | undefined = seen.has(node) ? undefined : stepFrom(project, node, seen.add(node));
    if (!next) return node;
    node = next;
  }
}

function stepFrom(project: Project, node: TS.Node, seen: Set<TS.Node>): TS.Node | undefined {
  if (ts.isIdentifier(node)) return declarationOf(project, node);
  if (isAccess(node)) {
    const declaration = declarationOf(project, node) ?? sharedMethodOf(project, node);
    const name = accessedName(node);
    if (name === undefined || !declaration || !isLiteralMember(declaration) || declaredFunction(project, declaration))
      return declaration;
    return memberOfLiteral(project, node.expression, name, seen);
  }
  if (ts.isBindingElement(node)) return destructured(project, node, seen);
  if (!ts.isVariableDeclaration(node) && !ts.isExportAssignment(node) && !ts.isPropertyDeclaration(node))
    return undefined;
  if (isInLibraryModule(project, node) || declaredFunction(project, node)) return undefined;
  const value = ts.isPropertyDeclaration(node) ? constantField(node) : fixedValueOf(node);
  return value && unwrap(value);
}

/** A method's declaration, if it is the same operation on each member of a union. A case-sensitive one is preferred. */
function sharedMethodOf(project: Project, node: TS.Node): TS.Declaration | undefined {
  const declarations = (ts.isPropertyAccessExpression(node) && symbolOf(project, node)?.declarations) || [];
  const all = declarations.map((declaration) => declaredFunction(project, declaration));
  const isShared = all.every(
    (one) => one && one.library === all[0]?.library && one.operation.kind === all[0].operation.kind,
  );
  return isShared ? (declarations.find((_, at) => !all[at]?.operation.ignoresCase) ?? declarations[0]) : undefined;
}

function isLiteralMember(declaration: TS.Node): boolean {
  return !ts.isSourceFile(declaration) && ts.isObjectLiteralExpression(declaration.parent);
}

/**
 * The value of `owner.name` in an object literal. The owner is traced, as the checker may give another literal's
 * member.
 */
function memberOfLiteral(
  project: Project,
  owner: TS.Expression,
  name: string,
  seen: Set<TS.Node>,
): TS.Node | undefined {
  const literal =
    owner.kind === ts.SyntaxKind.ThisKeyword
      ? ts.findAncestor(owner, (outer) => isFn(outer) && !ts.isArrowFunction(outer))?.parent
      : definitionOf(project, owner, new Set(seen));
  const member = literal && ts.isObjectLiteralExpression(literal) ? memberNamed(literal, name) : undefined;
  const value = memberValue(member);
  return value ? unwrap(value) : member;
}

function destructured(project: Project, element: TS.BindingElement, seen: Set<TS.Node>): TS.Node | undefined {
  const pattern = element.parent;
  const name = nameText(element.propertyName ?? element.name);
  if (!ts.isObjectBindingPattern(pattern) || name === undefined || element.dotDotDotToken || element.initializer)
    return undefined;
  if (!isFixed(element)) return undefined;
  const property = project.checker.getTypeAtLocation(pattern).getProperty(name);
  const declaration = valueDeclarationOf(property && resolveAlias(project, property));
  if (!declaration || !isLiteralMember(declaration)) return declaration;
  const owner = ts.isVariableDeclaration(pattern.parent) ? pattern.parent.initializer : undefined;
  return owner && memberOfLiteral(project, owner, name, seen);
}

/** The initializer of a field that is read-only or holds a function. */
function constantField(field: TS.PropertyDeclaration): TS.Expression | undefined {
  const { initializer } = field;
  return initializer && (hasModifier(field, ts.SyntaxKind.ReadonlyKeyword) || isFn(initializer))
    ? initializer
    : undefined;
}

/** Whether the node is declared by TypeScript's own `lib` files. */
export function isBuiltIn({ program }: Project, node: TS.Node | undefined): boolean {
  return node !== undefined && program.isSourceFileDefaultLibrary(node.getSourceFile());
}

/** A built-in function's name with its owner's: `Array.sort`, `ObjectConstructor.assign`, `parseInt`. */
export function builtInName(project: Project, callee: TS.Expression): string | undefined {
  const definition = definitionOf(project, callee);
  const owner =
    ts.isSourceFile(definition) || !ts.isInterfaceDeclaration(definition.parent)
      ? undefined
      : definition.parent.name.text;
  // The types of Node, Deno and Bun each declare the console again.
  const isConsole = owner === "Console" && definition.getSourceFile().isDeclarationFile;
  if (!isConsole && !isBuiltIn(project, definition)) return undefined;
  const name = nameText((definition as TS.NamedDeclaration).name);
  return owner === undefined ? name : `${owner}.${name ?? ""}`;
}
