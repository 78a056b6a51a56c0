// Lowers assignments to names, members and patterns, with the default values in those.

import type TS from "typescript";
import { isVariable } from "../../syntax/declarations.js";
import { isAccess, unwrapAll } from "../../syntax/expressions.js";
import { nameText } from "../../syntax/tree.js";
import * as ts from "../../typescript.js";
import { NO_REGISTER, type Register } from "../instructions.js";
import type { Builder } from "./builder.js";
import { memberKey } from "./calls.js";
import { childrenOf, operands } from "./operands.js";
import { store } from "./variables.js";

const Kind = ts.SyntaxKind;

const PATTERNS = new Set([
  Kind.ObjectBindingPattern,
  Kind.ArrayBindingPattern,
  Kind.ObjectLiteralExpression,
  Kind.ArrayLiteralExpression,
]);

/** A name, a member or a pattern to assign to. The owner and the key of a member are evaluated once, up front. */
export function lowerTarget(
  builder: Builder,
  target: TS.Node,
): { read: () => Register; write: (value: Register) => Register } {
  const node = unwrapAll(target as TS.Expression);
  if (isAccess(node)) {
    const owner = builder.expression(node.expression);
    const { name, key } = memberKey(builder, node, owner);
    return {
      read: () => builder.emit("get", node, [owner, ...key], name),
      write(value) {
        builder.emit("put", node, [owner, value, ...key], name, NO_REGISTER);
        return value;
      },
    };
  }
  return {
    read: () => builder.expression(node),
    write(value) {
      if (ts.isIdentifier(node)) store(builder, node, value);
      else if (PATTERNS.has(node.kind)) destructure(builder, node, value);
      else builder.emit("opaque", node, [value, ...operands(builder, childrenOf(node))], undefined);
      return value;
    },
  };
}

/** Assigns to a name, a member or a pattern. `valueOf` may read what is there. */
export function assign(builder: Builder, target: TS.Node, valueOf: (read: () => Register) => Register): Register {
  const { read, write } = lowerTarget(builder, target);
  return write(valueOf(read));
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

function destructure(builder: Builder, pattern: TS.Node, whole: Register): void {
  const isList = ts.isArrayBindingPattern(pattern) || ts.isArrayLiteralExpression(pattern);
  const { elements, properties } = pattern as { elements?: readonly TS.Node[]; properties?: readonly TS.Node[] };
  const takesRest = !isList && (elements ?? properties ?? []).some((element) => elementOf(element).isRest);
  if (isList || takesRest)
    builder.emit("implicit", pattern, [whole], isList ? "iterate" : "copyProperties", NO_REGISTER);
  const taken: (string | undefined)[] = [];
  for (const element of elements ?? properties ?? []) {
    const { target, name: nameNode, fallback, isRest } = elementOf(element);
    const name = isList ? String(taken.length) : nameText(nameNode);
    if (target.kind !== ts.SyntaxKind.OmittedExpression) {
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
        : builder.emit("get", node, computed ? [whole, builder.expression(computed)] : [whole], name);
      if (fallback) applyDefault(builder, piece, element, fallback);
      assign(builder, target, () => piece);
    }
    taken.push(name);
  }
}

/** Puts the default of a parameter or a pattern's element in place of `undefined`. */
export function applyDefault(builder: Builder, value: Register, declaration: TS.Node, fallback: TS.Expression): void {
  builder.when(fallback, value, "undefined", true, () => {
    const lowered = builder.expression(fallback);
    if (isVariable(declaration)) builder.emit("checkType", declaration, [lowered], fallback, value);
    else builder.emit("copy", fallback, [lowered], undefined, value);
  });
}
