import type TS from "typescript";
import * as ts from "../typescript.js";
import { outermost } from "./expressions.js";
import { hasReturnsTag } from "./jsdoc.js";
import { hasModifier, nameText, parentOf, SYNTHETIC_FILE, walk } from "./tree.js";

/** A function that has a body. */
export type Fn = TS.FunctionLikeDeclaration & { readonly body: TS.ConciseBody };

export function isFn(node: TS.Node): node is Fn {
  switch (node.kind) {
    case ts.SyntaxKind.ArrowFunction:
    case ts.SyntaxKind.FunctionExpression:
    case ts.SyntaxKind.FunctionDeclaration:
    case ts.SyntaxKind.MethodDeclaration:
    case ts.SyntaxKind.GetAccessor:
    case ts.SyntaxKind.SetAccessor:
    case ts.SyntaxKind.Constructor:
      return (node as TS.FunctionLikeDeclaration).body !== undefined;
    default:
      return false;
  }
}

export function enclosingFn(node: TS.Node): Fn | undefined {
  for (let outer = parentOf(node); outer; outer = parentOf(outer)) if (isFn(outer)) return outer;
  return undefined;
}

/** The nearest code around a node that may run many times: a function, or the initializer of an instance's field. */
export function enclosingRepeatable(node: TS.Node): TS.Node | undefined {
  return ts.findAncestor(
    node.parent,
    (outer) => isFn(outer) || (ts.isPropertyDeclaration(outer) && !hasModifier(outer, ts.SyntaxKind.StaticKeyword)),
  );
}

/** The parameters that take arguments, which leaves out `this`. */
export function parametersOf(fn: TS.SignatureDeclaration): readonly TS.ParameterDeclaration[] {
  return nameText(fn.parameters[0]?.name) === "this" ? fn.parameters.slice(1) : fn.parameters;
}

export function isAsync(fn: Fn): boolean {
  return hasModifier(fn, ts.SyntaxKind.AsyncKeyword);
}

export function hasReturnType(fn: Fn): boolean {
  return fn.type !== undefined || hasReturnsTag(fn);
}

export function hasTypePredicate(fn: Fn): boolean {
  return fn.type !== undefined && ts.isTypePredicateNode(fn.type);
}

/** The expressions that a function returns, or that a generator yields. */
export function resultsOf(fn: Fn): readonly TS.Expression[] {
  if (!ts.isBlock(fn.body)) return [fn.body];
  const found: TS.Expression[] = [];
  const wanted = fn.asteriskToken ? ts.SyntaxKind.YieldExpression : ts.SyntaxKind.ReturnStatement;
  walk(fn.body, (node, kind) => {
    const { expression, asteriskToken } =
      kind === wanted ? (node as TS.YieldExpression) : ({} as Partial<TS.YieldExpression>);
    if (expression && !asteriskToken) found.push(expression);
    return !isFn(node) && (wanted === ts.SyntaxKind.YieldExpression || !ts.isExpression(node));
  });
  return found;
}

/** Whether a function is written where it is used, and takes its return type from there. */
export function isInlineCallback(fn: TS.Node): fn is Fn {
  if (!isFunctionExpression(fn) || hasReturnType(fn)) return false;
  const { parent } = outermost(fn);
  return !ts.isVariableDeclaration(parent) || parent.type !== undefined;
}

/** Parses a list of JavaScript function declarations, and gives each with its name. */
export function parseFunctions(source: string): [string, Fn][] {
  const { statements } = ts.createSourceFile(SYNTHETIC_FILE, source, ts.ScriptTarget.Latest, true);
  return statements.flatMap((node) => (isFn(node) ? [[nameText(node.name) ?? "", node]] : []));
}

/**
 * The decorators and the computed name of a class or a member. They run where it is declared, not when it is called.
 */
export function headerExpressionsOf(declaration: TS.Node): TS.Expression[] {
  const { modifiers = [], name, parameters = [] } = declaration as Partial<TS.MethodDeclaration>;
  return [
    ...[...modifiers].flatMap((modifier) => (ts.isDecorator(modifier) ? modifier.expression : [])),
    ...(name && ts.isComputedPropertyName(name) ? [name.expression] : []),
    ...parameters.flatMap((parameter) => (parameter.modifiers ? headerExpressionsOf(parameter) : [])),
  ];
}

/** Whether a function is written as an expression, with `function` or with an arrow. */
export function isFunctionExpression(node: TS.Node): node is TS.ArrowFunction | TS.FunctionExpression {
  return ts.isArrowFunction(node) || ts.isFunctionExpression(node);
}

/** The function that takes the arguments of a call: the node itself or, for a class, its constructor. */
export function functionOf(unit: TS.Node): Fn | undefined {
  const code = ts.isClassLike(unit) ? unit.members.filter(ts.isConstructorDeclaration) : [unit];
  return code.find((node: TS.Node): node is Fn => isFn(node));
}

/** The parameters of a class's constructor that are fields too, as in `constructor(readonly name: string)`. */
export function parameterPropertiesOf(node: TS.ClassLikeDeclaration): TS.ParameterDeclaration[] {
  return functionOf(node)?.parameters.filter(({ modifiers }) => modifiers?.some((one) => !ts.isDecorator(one))) ?? [];
}
