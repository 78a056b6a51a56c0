// Lowers the operands of an instruction.

import type TS from "typescript";
import * as ts from "../../typescript.js";
import { NO_REGISTER, type Operand, type Protocol, type Register } from "../instructions.js";
import type { Builder } from "./builder.js";

const Kind = ts.SyntaxKind;

export function operands(builder: Builder, nodes: readonly TS.Node[], registers: Register[] = []): Register[] {
  for (const node of nodes) registers.push(builder.expression(node));
  return registers;
}

/** The default for any syntax: its expressions are evaluated, and handed to code that may do anything. */
export function opaque(builder: Builder, node: TS.Node): Register {
  return builder.emit("opaque", node, operands(builder, childrenOf(node)), undefined);
}

/** Lowers an expression to whose value the language then applies a protocol. */
export function withProtocol(
  builder: Builder,
  node: TS.Node,
  protocol: Protocol,
  value = builder.expression(node),
): Register {
  if (!ts.isLiteralExpression(node)) builder.emit("implicit", node, [value], protocol, NO_REGISTER);
  return value;
}

export function operandOf(node: TS.Expression): Operand {
  return { node, spread: ts.isSpreadElement(node) ? node.expression : undefined };
}

/** The nearest expressions below a node, through the parts of templates and JSX. */
export function childrenOf(node: TS.Node, found: TS.Node[] = []): TS.Node[] {
  node.forEachChild((child) => {
    if (child.kind !== Kind.JsxExpression && child.kind !== Kind.JsxAttributes && isOperand(child)) found.push(child);
    else if (!ts.isTypeNode(child)) childrenOf(child, found);
  });
  return found;
}

function isOperand(node: TS.Node): boolean {
  const { kind, parent } = node;
  const isPartOfJsx = kind === Kind.JsxOpeningElement || kind === Kind.JsxOpeningFragment;
  const isTemplateOfTag = kind === Kind.TemplateExpression && parent.kind === Kind.TaggedTemplateExpression;
  return ts.isExpression(node) && !isPartOfJsx && !isTemplateOfTag;
}
