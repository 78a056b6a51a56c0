// Finds the declarations in a file that may make a named key, from the syntax alone.

import type TS from "typescript";
import * as ts from "../typescript.js";
import { isAccess, unwrap, unwrapAll } from "./expressions.js";
import { isFn } from "./functions.js";
import { isAnnotated } from "./jsdoc.js";
import { perNode } from "./per-node.js";
import { baseClassOf, hasModifier, walk } from "./tree.js";

/** A module-level declaration that looks as if it made a named key. Only the checker can say whether it does. */
export interface KeySite {
  readonly declaration: TS.Declaration;
  /** The call that initializes it. An ambient declaration has none. */
  readonly call: TS.CallExpression | undefined;
  /** The id, if it is written there as a literal. */
  readonly id: string | undefined;
  /** The assertion around the call, which has the type that the key's users see. */
  readonly cast: TS.Expression | undefined;
  /** The call's first type argument. In some libraries, that is the key's identifier type. */
  readonly typeArgument: TS.TypeNode | undefined;
  /** Whether a cast or an annotation gives it a type other than the call's. */
  readonly isRetyped: boolean;
}

export const keySitesIn = perNode((file: TS.SourceFile): readonly KeySite[] => {
  const sites: KeySite[] = [];
  // The compiler's own declaration files are huge, and have no keys.
  if (file.isDeclarationFile && !ts.isExternalModule(file) && /\/lib\.[^/]*$/.test(file.fileName)) return sites;
  walk(file, (node) => {
    if (ts.isVariableDeclaration(node) && !node.initializer) sites.push(...ambientSites(node, node.type));
    const value = staticInitializerOf(node);
    const site = value && callSite(node as TS.NamedDeclaration, value);
    if (site) sites.push(site);
    if (file.isDeclarationFile) return holdsDeclarations(node);
    const isPerInstance = ts.isPropertyDeclaration(node) && !hasModifier(node, ts.SyntaxKind.StaticKeyword);
    return (
      !site &&
      !isPerInstance &&
      !isFn(node) &&
      !ts.isTypeNode(node) &&
      !ts.isImportDeclaration(node) &&
      !ts.isInterfaceDeclaration(node)
    );
  });
  return sites;
});

function holdsDeclarations(node: TS.Node): boolean {
  return (
    ts.isVariableStatement(node) ||
    ts.isVariableDeclarationList(node) ||
    ts.isModuleDeclaration(node) ||
    ts.isModuleBlock(node)
  );
}

function staticInitializerOf(node: TS.Node): TS.Expression | undefined {
  if (ts.isVariableDeclaration(node) || ts.isPropertyAssignment(node)) return node.initializer;
  if (ts.isPropertyDeclaration(node))
    return hasModifier(node, ts.SyntaxKind.StaticKeyword) ? node.initializer : undefined;
  if (ts.isExportAssignment(node)) return node.expression;
  return ts.isClassLike(node) ? baseClassOf(node) : undefined;
}

function callSite(declaration: TS.NamedDeclaration, value: TS.Expression): KeySite | undefined {
  const call = unwrapAll(value);
  if (!ts.isCallExpression(call)) return undefined;
  const callee = unwrapAll(call.expression);
  const inner = isAccess(callee) ? unwrapAll(callee.expression) : callee;
  const first = ts.isCallExpression(inner) ? inner : undefined;
  if (call.arguments.length > 2) return undefined;

  const argument = first?.arguments[0] ?? call.arguments[0];
  const id = argument && unwrapAll(argument);
  const isLiteral = id !== undefined && ts.isStringLiteralLike(id);
  if (id && !isLiteral && !ts.isIdentifier(id) && !isAccess(id) && !ts.isTemplateExpression(id)) return undefined;

  const [typeArgument] = first?.typeArguments ?? call.typeArguments ?? [];
  const cast = unwrap(value) === call ? undefined : value;
  const isRetyped = cast !== undefined || isAnnotated(declaration);
  // In `f(…).method(…)`, only a method like `.of<T>()` can make a key. Skipping the others saves resolving `f(…)`.
  if (first && isAccess(callee) && (call.arguments.length > 0 || !(call.typeArguments ?? isRetyped))) return undefined;
  const options = call.arguments[1];
  // A key gets its type from a type argument, a second call, its declaration, or a default value among its options.
  const isTyped = typeArgument ?? first ?? (isRetyped || (options && ts.isObjectLiteralExpression(options)));
  if (!isTyped && !isLiteral) return undefined;
  return { declaration, call, id: isLiteral ? id.text : undefined, cast, typeArgument, isRetyped };
}

/** `declare const Host: Key<"Host", string>`, also inside an object type or an intersection. */
function ambientSites(declaration: TS.Declaration, type: TS.TypeNode | undefined): KeySite[] {
  if (!type) return [];
  if (ts.isIntersectionTypeNode(type))
    return type.types.flatMap((member) => ambientSites(declaration, member)).slice(0, 1);
  if (ts.isTypeLiteralNode(type))
    return type.members.filter(ts.isPropertySignature).flatMap((member) => ambientSites(member, member.type));
  const literal =
    ts.isTypeReferenceNode(type) || ts.isImportTypeNode(type)
      ? type.typeArguments?.find(ts.isLiteralTypeNode)?.literal
      : undefined;
  return literal && ts.isStringLiteralLike(literal)
    ? [{ declaration, call: undefined, id: literal.text, cast: undefined, typeArgument: undefined, isRetyped: false }]
    : [];
}
