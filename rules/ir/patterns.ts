import type TS from "typescript";
import { nameText } from "../syntax/tree.js";
import * as ts from "../typescript.js";
import type { Builder } from "./builder.js";
import type { Register } from "./instructions.js";

/** A pattern holds expressions, as defaults and as targets, and an expression may hold a pattern. */
export interface Lowerers {
  expression(builder: Builder, node: TS.Node): Register;
  assign(builder: Builder, target: TS.Node, valueOf: () => Register): Register;
}

/** One place in a pattern, whether that is part of a declaration or of an assignment. */
interface Place {
  readonly target: TS.Node;
  readonly name: TS.Node | undefined;
  readonly fallback: TS.Expression | undefined;
  readonly isRest: boolean;
}

function placeOf(node: TS.Node): Place {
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
  if (ts.isPropertyAssignment(node)) return { ...placeOf(node.initializer), name: node.name };
  const hasFallback = ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.EqualsToken;
  return {
    target: hasFallback ? node.left : node,
    name: undefined,
    fallback: hasFallback ? node.right : undefined,
    isRest: false,
  };
}

/** Takes a value apart, and assigns each piece. */
export function bind(builder: Builder, pattern: TS.Node, whole: Register, lower: Lowerers): void {
  const isList = ts.isArrayBindingPattern(pattern) || ts.isArrayLiteralExpression(pattern);
  const { elements, properties } = pattern as { elements?: readonly TS.Node[]; properties?: readonly TS.Node[] };
  const taken: (string | undefined)[] = [];
  for (const element of elements ?? properties ?? []) {
    const { target, name: nameNode, fallback, isRest } = placeOf(element) as Partial<Place>;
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
      if (fallback) orElse(builder, piece, fallback, lower);
      lower.assign(builder, target, () => piece);
    }
    taken.push(name);
  }
}

/** Puts a default value in place of `undefined`. */
export function orElse(builder: Builder, value: Register, fallback: TS.Expression, lower: Lowerers): void {
  builder.when(fallback, value, "undefined", true, () =>
    builder.emit("copy", fallback, [lower.expression(builder, fallback)], undefined, value),
  );
}
