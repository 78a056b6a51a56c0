// Lowers tests to jumps, so that each side of `&&`, `||` and `!` is a branch of its own.

import type TS from "typescript";
import { unwrapAll } from "../../syntax/expressions.js";
import * as ts from "../../typescript.js";
import { Block, type Register } from "../instructions.js";
import type { Builder } from "./builder.js";

const Kind = ts.SyntaxKind;

/** Lowers a test to jumps: to `yes` if it is truthy, and else to `no`. */
export function condition(builder: Builder, test: TS.Expression, yes: Block, no: Block): void {
  const node = unwrapAll(test);
  const operator = ts.isBinaryExpression(node) ? node.operatorToken.kind : undefined;
  if (ts.isPrefixUnaryExpression(node) && node.operator === Kind.ExclamationToken)
    condition(builder, node.operand, no, yes);
  else if (operator === Kind.AmpersandAmpersandToken || operator === Kind.BarBarToken) {
    const { left, right } = node as TS.BinaryExpression;
    const further = new Block();
    condition(
      builder,
      left,
      operator === Kind.BarBarToken ? yes : further,
      operator === Kind.BarBarToken ? further : no,
    );
    builder.start(further);
    condition(builder, right, yes, no);
  } else builder.branch(node, builder.expression(node), "truthy", yes, no);
}

export function conditional(builder: Builder, node: TS.ConditionalExpression): Register {
  const [yes, no, after, result] = [new Block(), new Block(), new Block(), builder.temporary()];
  condition(builder, node.condition, yes, no);
  for (const [block, value] of [
    [yes, node.whenTrue],
    [no, node.whenFalse],
  ] as const) {
    builder.start(block);
    builder.scoped(() => builder.emit("copy", node, [builder.expression(value)], undefined, result));
    builder.jump(after);
  }
  builder.start(after);
  return result;
}
