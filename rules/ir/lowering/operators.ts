// Lowers unary and binary operators.

import type TS from "typescript";
import { isAssignment, isIncrement } from "../../syntax/expressions.js";
import * as ts from "../../typescript.js";
import { NO_REGISTER, type Operator, type Register, type Test } from "../instructions.js";
import { assign, lowerTarget } from "./assignments.js";
import type { Builder } from "./builder.js";
import { withProtocol } from "./operands.js";

const Kind = ts.SyntaxKind;

const OPERATORS = new Map<TS.SyntaxKind, Operator>([
  [Kind.EqualsEqualsEqualsToken, "==="],
  [Kind.ExclamationEqualsEqualsToken, "==="],
  [Kind.EqualsEqualsToken, "=="],
  [Kind.ExclamationEqualsToken, "=="],
  [Kind.LessThanToken, "<"],
  [Kind.LessThanEqualsToken, "<="],
  [Kind.GreaterThanToken, ">"],
  [Kind.GreaterThanEqualsToken, ">="],
  [Kind.PlusToken, "+"],
  [Kind.PlusEqualsToken, "+"],
  [Kind.MinusToken, "-"],
  [Kind.MinusEqualsToken, "-"],
  [Kind.InstanceOfKeyword, "instanceof"],
  [Kind.InKeyword, "in"],
]);

/** The operators that evaluate their right side only where a test of the left comes out this way. */
const SHORT_CIRCUITS = new Map<TS.SyntaxKind, readonly [Test, boolean]>([
  [Kind.AmpersandAmpersandToken, ["truthy", true]],
  [Kind.AmpersandAmpersandEqualsToken, ["truthy", true]],
  [Kind.BarBarToken, ["truthy", false]],
  [Kind.BarBarEqualsToken, ["truthy", false]],
  [Kind.QuestionQuestionToken, ["nullish", true]],
  [Kind.QuestionQuestionEqualsToken, ["nullish", true]],
]);

export function unary(builder: Builder, node: TS.PrefixUnaryExpression): Register {
  const { operator, operand } = node;
  if (operator === Kind.MinusToken && ts.isNumericLiteral(operand)) return builder.literal(node, -Number(operand.text));
  if (operator === Kind.ExclamationToken) return builder.emit("compute", node, [builder.expression(operand)], "!");
  if (!isIncrement(node))
    return builder.emit("compute", node, [withProtocol(builder, operand, "toPrimitive")], "arithmetic");
  let before = NO_REGISTER;
  const after = assign(builder, operand, (read) =>
    builder.emit(
      "compute",
      node,
      [(before = read()), builder.literal(node, 1)],
      operator === Kind.PlusPlusToken ? "+" : "-",
    ),
  );
  return ts.isPostfixUnaryExpression(node) ? before : after;
}

export function binary(builder: Builder, node: TS.BinaryExpression): Register {
  const { left, right } = node;
  const { kind } = node.operatorToken;
  const shortCircuit = SHORT_CIRCUITS.get(kind);
  const assigned = (): Register => builder.emit("checkType", left, [builder.expression(right)], right);
  if (shortCircuit) {
    const target = isAssignment(node) ? lowerTarget(builder, left) : undefined;
    const result = builder.emit("copy", node, [target ? target.read() : builder.expression(left)], undefined);
    builder.when(left, result, ...shortCircuit, () =>
      builder.emit("copy", node, [target ? target.write(assigned()) : builder.expression(right)], undefined, result),
    );
    return result;
  }
  if (kind === Kind.EqualsToken) return assign(builder, left, assigned);
  if (isAssignment(node)) return assign(builder, left, (read) => operate(builder, node, read()));
  const first = builder.expression(left);
  if (kind === Kind.CommaToken) return builder.expression(right);
  const result = operate(builder, node, first);
  const isNegated = kind === Kind.ExclamationEqualsEqualsToken || kind === Kind.ExclamationEqualsToken;
  return isNegated ? builder.emit("compute", node, [result], "!") : result;
}

/** Lowers the right operand, and the operator. */
function operate(builder: Builder, node: TS.BinaryExpression, first: Register): Register {
  const { left, right } = node;
  const operator = OPERATORS.get(node.operatorToken.kind) ?? "arithmetic";
  const second = builder.expression(right);
  const isNullTest = operator === "==" && (isNullOrUndefined(left) || isNullOrUndefined(right));
  if (operator === "instanceof") withProtocol(builder, right, "hasInstance", second);
  if (!isNullTest && operator !== "===" && operator !== "instanceof" && operator !== "in") {
    withProtocol(builder, left, "toPrimitive", first);
    withProtocol(builder, right, "toPrimitive", second);
  }
  return builder.emit("compute", node, [first, second], operator);
}

function isNullOrUndefined(node: TS.Node): boolean {
  return node.kind === Kind.NullKeyword || (ts.isIdentifier(node) && node.text === "undefined");
}
