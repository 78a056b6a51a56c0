// Lowers destructuring and default values.

import type TS from "typescript";
import { isVariable } from "../syntax/declarations.js";
import { nameText } from "../syntax/tree.js";
import * as ts from "../typescript.js";
import type { Builder } from "./builder.js";
import { NO_REGISTER, type Register } from "./instructions.js";

/** Patterns and expressions contain each other. Passing these in keeps the imports one way. */
export interface Lowerers {
  expression(builder: Builder, node: TS.Node): Register;
  assign(builder: Builder, target: TS.Node, valueOf: () => Register): Register;
}

/** One element of a pattern, in a declaration or in an assignment. */
interface PatternElement {
  readonly target: TS.Node;
  readonly name: TS.Node | undefined;
  readonly fallback: TS.Expression | undefined;
  readonly isRest: boolean;
}

function elementOf(node: TS.Node): PatternElement {
  if (ts.isBindingElement(node))
    return {
      target: node.name,
      name: node.propertyName ?? node.name,
      fallback: node.initializer,
      isRest: !!node.dotDotDotToken,
    };
  if (ts.isSpreadElement(node) || ts.isSpreadAssignment(node))
    return { target: node.expression, name: undefined, fallback: undefined, isRest: true };
  if (ts.isShorthandPropertyAssignment(node))
    return { target: node.name, name: node.name, fallback: node.objectAssignmentInitializer, isRest: false };
  if (ts.isPropertyAssignment(node)) return { ...elementOf(node.initializer), name: node.name };
  const hasFallback = ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.EqualsToken;
  return {
    target: hasFallback ? node.left : node,
    name: undefined,
    fallback: hasFallback ? node.right : undefined,
    isRest: false,
  };
}

/** Lowers destructuring. */
export function bind(builder: Builder, pattern: TS.Node, whole: Register, lower: Lowerers): void {
  const isList = ts.isArrayBindingPattern(pattern) || ts.isArrayLiteralExpression(pattern);
  const { elements, properties } = pattern as { elements?: readonly TS.Node[]; properties?: readonly TS.Node[] };
  const takesRest = !isList && (elements ?? properties ?? []).some((element) => elementOf(element).isRest);
  if (isList || takesRest)
    builder.emit("implicit", pattern, [whole], isList ? "iterate" : "copyProperties", NO_REGISTER);
  const taken: (string | undefined)[] = [];
  for (const element of elements ?? properties ?? []) {
    const { target, name: nameNode, fallback, isRest } = elementOf(element) as Partial<PatternElement>;
    const name = isList ? String(taken.length) : nameText(nameNode);
    if (target && target.kind !== ts.SyntaxKind.OmittedExpression) {
      const node = ts.isBindingElement(element) ? element : target;
      const computed =
        !isRest && name === undefined ? (nameNode as TS.ComputedPropertyName | undefined)?.expression : undefined;
      const piece = isRest
        ? builder.emit(
            "compute",
            node,
            [whole, ...taken.map((one) => builder.literal(node, one))],
            isList ? "slice" : "rest",
          )
        : builder.emit("get", node, computed ? [whole, lower.expression(builder, computed)] : [whole], name);
      if (fallback) orElse(builder, piece, element, fallback, lower);
      lower.assign(builder, target, () => piece);
    }
    taken.push(name);
  }
}

/** Puts the default of a parameter or a pattern's element in place of `undefined`. */
export function orElse(
  builder: Builder,
  value: Register,
  declaration: TS.Node,
  fallback: TS.Expression,
  lower: Lowerers,
): void {
  builder.when(fallback, value, "undefined", true, () => {
    const lowered = lower.expression(builder, fallback);
    if (isVariable(declaration)) builder.emit("checkType", declaration, [lowered], fallback, value);
    else builder.emit("copy", fallback, [lowered], undefined, value);
  });
}
