// Resolves an expression, such as `User` or `Host`, to the key that it refers to.

import type TS from "typescript";
import { isVariable } from "../../syntax/declarations.js";
import { isAccess, isTypeAssertion, unwrap, unwrapAll } from "../../syntax/expressions.js";
import { enclosingFn, enclosingRepeatable } from "../../syntax/functions.js";
import { isFixed } from "../../syntax/references.js";
import { baseClassOf, nameText } from "../../syntax/tree.js";
import * as ts from "../../typescript.js";
import { libraryFunctionOf } from "../calls/library-calls.js";
import { definitionOf } from "../definitions.js";
import { isGeneric } from "../predicates.js";
import { oncePerProject, perProject, type Project } from "../project.js";
import { declarationOf, typeAt } from "../symbols.js";
import { classKeyOf, instanceTypeOf, primitiveTypeOf, wrappedPrimitiveOf } from "./class-keys.js";
import type { NamedKey, TypedKey } from "./comparison.js";
import { namedKey, namedKeyOf } from "./named-keys.js";

/** The calls that make a named key, such as `key("Host").of<string>()`. */
export interface KeyCreation {
  readonly node: TS.CallExpression;
  /** The argument that gives the id. */
  readonly idNode: TS.Expression;
  readonly id: string | undefined;
}

export const keyCreationOf = perProject((project: Project, node: TS.CallExpression): KeyCreation | undefined => {
  let idNode: TS.Expression | undefined;
  // A chain has at most two calls, and the innermost argument is the id.
  for (let link: TS.Node = node, calls = 0; ts.isCallExpression(link) && calls < 2; calls++) {
    idNode = link.arguments[0] ?? idNode;
    const callee = unwrap(link.expression);
    if (!ts.isCallExpression(callee) && libraryFunctionOf(project, callee)?.operation.kind === "makeKey") {
      return idNode && { node, idNode, id: stringOf(project, idNode) };
    }
    // A method that takes arguments uses a key that is already made.
    if (isAccess(callee) && link.arguments.length > 0) return undefined;
    link = definitionOf(project, isAccess(callee) ? callee.expression : callee);
  }
  return undefined;
});

function stringOf(project: Project, expression: TS.Expression): string | undefined {
  const definition = definitionOf(project, unwrapAll(expression));
  if (ts.isStringLiteralLike(definition)) return definition.text;
  const type = project.checker.getTypeAtLocation(unwrapAll(expression));
  return type.isStringLiteral() ? type.value : undefined;
}

/** The calls that made the key which a definition holds. Casts do not change which key it is. */
function creationBehind(project: Project, definition: TS.Node): KeyCreation | undefined {
  const seen = new Set<TS.Node>();
  for (let node: TS.Node = definition; !seen.has(node);) {
    seen.add(node);
    if (ts.isCallExpression(node)) return keyCreationOf(project, node);
    const base: TS.Expression | undefined = ts.isClassLike(node) ? baseClassOf(node) : undefined;
    const inner: TS.Expression | undefined = isTypeAssertion(node) ? node.expression : base;
    if (inner) node = definitionOf(project, inner);
  }
  return undefined;
}

/**
 * The key that an expression, a parameter or a destructured name refers to, in every call of the function around it.
 */
export function typedKeyAt(project: Project, node: TS.Node | undefined): TypedKey | undefined {
  const name = node && (ts.isParameter(node) || ts.isBindingElement(node)) ? node.name : node;
  return name && ts.isExpression(name) ? typedKeyOf(project, name) : undefined;
}

/** The key for a class that a function declares, and so makes anew in each call. */
export function localClassKeyOf(project: Project, node: TS.Node): TypedKey | undefined {
  const isDeclaration = ts.isClassDeclaration(node);
  if (isDeclaration && !enclosingFn(node)) return undefined;
  const instance = isDeclaration ? typeAt(project, node.name ?? node) : instanceTypeOf(project, typeAt(project, node));
  const key = instance && classKeyOf(project, instance);
  return key && { key, valueType: instance };
}

/** The key that an expression refers to. */
export function typedKeyOf(project: Project, expression: TS.Expression): TypedKey | undefined {
  const node = unwrap(expression);
  const declaration = node === expression ? declarationOf(project, node) : undefined;
  // A class or a constant is the same key at every reference, so its declaration serves as the cache's key.
  const isPlain =
    declaration && (ts.isClassLike(declaration) || (ts.isVariableDeclaration(declaration) && isFixed(declaration)));
  if (!isPlain) return readKey(project, expression);
  const known = keysByDeclaration(project);
  if (!known.has(declaration)) known.set(declaration, readKey(project, expression));
  return known.get(declaration);
}

const keysByDeclaration = oncePerProject(() => new Map<TS.Node, TypedKey | undefined>());

/** Cached, because states are compared by the identity of their keys, and a loop must come back to the same one. */
const readKey = perProject((project: Project, expression: TS.Expression): TypedKey | undefined => {
  const type = project.checker.getTypeAtLocation(expression);
  const definition = definitionOf(project, expression);
  const named = namedKeyOf(project, type);
  if (named) {
    const key = identify(project, named, definition, declarationOf(project, unwrap(expression)));
    return key && { key, valueType: named.valueType };
  }
  // A parameter of type `typeof Animal` may be any subclass, so only a class that is named by its declaration is known.
  const isDeclared =
    ts.isClassLike(definition) ||
    (ts.isVariableDeclaration(definition) && definition.getSourceFile().isDeclarationFile);
  const instance = isDeclared ? instanceTypeOf(project, type) : undefined;
  if (!instance) return undefined;
  const primitive = wrappedPrimitiveOf(project, instance);
  if (primitive) return { key: primitive, valueType: primitiveTypeOf(project, primitive.name) };
  const key = classKeyOf(project, instance);
  const isOwn = !ts.isClassLike(definition) || key?.symbol?.valueDeclaration === definition;
  return key && isOwn ? { key, valueType: instance } : undefined;
});

function identify(
  project: Project,
  key: NamedKey,
  definition: TS.Node,
  declaration: TS.Declaration | undefined,
): NamedKey | undefined {
  const making = creationBehind(project, definition);
  const declaredName = nameText(declaration && ts.getNameOfDeclaration(declaration));
  const byId = key.library.keyMembers?.matchBy === "id";
  const name = (byId ? declaredName : undefined) ?? making?.id ?? key.name;
  if (making) {
    const made = namedKeyOf(project, project.checker.getTypeAtLocation(making.node));
    const hasFallback = key.hasFallback || (made?.hasFallback ?? false);
    return namedKey(key, {
      name,
      id: making.id,
      hasFallback,
      origin: making.node,
      scope: enclosingRepeatable(making.node),
    });
  }
  const isAmbient = definition.getSourceFile().isDeclarationFile && !ts.isPropertySignature(definition);
  if (byId ? !isAmbient && key.id === undefined : key.id === undefined || isGeneric(project, key.valueType))
    return undefined;
  // One declaration stands for one key only if it is a variable that keeps its value.
  const isOneKey = isAmbient || (isVariable(definition) && isFixed(definition)) || ts.isCallExpression(definition);
  return namedKey(key, {
    name,
    id: key.id,
    via: isOneKey ? definition : undefined,
    hasFallback: key.hasFallback || (byId && !isAmbient),
  });
}

/** The key in `Box<string>`, which is that of `Box` with another type of value. */
export function instantiatedKeyAt(project: Project, node: TS.Node): TypedKey | undefined {
  return ts.isExpressionWithTypeArguments(node) ? typedKeyOf(project, node) : undefined;
}
