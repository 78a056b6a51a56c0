// Lowers an expression by its kind. Each function of this folder emits instructions, and gives the register with the
// value.

import type TS from "typescript";
import { type Access, isAccess, isTypeAssertion, isWrapper, unwrapAll } from "../../syntax/expressions.js";
import { isFn } from "../../syntax/functions.js";
import { bodyAt } from "../../syntax/scopes.js";
import { nameText } from "../../syntax/tree.js";
import type { Unit } from "../../syntax/variables.js";
import * as ts from "../../typescript.js";
import { type Member, NO_REGISTER, type Register, SPREAD } from "../instructions.js";
import { assign } from "./assignments.js";
import type { Builder } from "./builder.js";
import { call, chain } from "./calls.js";
import { classOf } from "./classes.js";
import { conditional } from "./conditions.js";
import { childrenOf, opaque, operandOf, operands, withProtocol } from "./operands.js";
import { binary, unary } from "./operators.js";
import { closure, load } from "./variables.js";

const Kind = ts.SyntaxKind;

/** Lowers an expression, and gives the register that holds its value. */
export function expression(builder: Builder, node: TS.Node): Register {
  switch (node.kind) {
    case Kind.Identifier:
    case Kind.ThisKeyword:
    case Kind.SuperKeyword:
      return load(builder, node);
    case Kind.StringLiteral:
    case Kind.NoSubstitutionTemplateLiteral:
      return builder.literal(node, (node as TS.StringLiteralLike).text);
    case Kind.NumericLiteral:
      return builder.literal(node, Number((node as TS.NumericLiteral).text));
    case Kind.BigIntLiteral:
      return builder.literal(node, BigInt((node as TS.BigIntLiteral).text.slice(0, -1)));
    case Kind.TrueKeyword:
    case Kind.FalseKeyword:
      return builder.literal(node, node.kind === Kind.TrueKeyword);
    case Kind.NullKeyword:
      return builder.literal(node, null);
    case Kind.OmittedExpression:
      return builder.literal(node, undefined);
    case Kind.CallExpression:
    case Kind.PropertyAccessExpression:
    case Kind.ElementAccessExpression:
      return chain(builder, node as Access);
    case Kind.NewExpression: {
      const { expression: callee, arguments: args = [] } = node as TS.NewExpression;
      return call(builder, node, "new", expression(builder, callee), NO_REGISTER, args);
    }
    case Kind.ArrowFunction:
    case Kind.FunctionExpression:
      return closure(builder, node, bodyAt(node as Unit));
    case Kind.ClassExpression:
      return classOf(builder, node as TS.ClassExpression);
    case Kind.BinaryExpression:
      return binary(builder, node as TS.BinaryExpression);
    case Kind.ConditionalExpression:
      return conditional(builder, node as TS.ConditionalExpression);
    case Kind.PrefixUnaryExpression:
    case Kind.PostfixUnaryExpression:
      return unary(builder, node as TS.PrefixUnaryExpression);
    case Kind.ObjectLiteralExpression:
      return record(builder, node as TS.ObjectLiteralExpression);
    case Kind.ArrayLiteralExpression: {
      const { elements } = node as TS.ArrayLiteralExpression;
      return builder.emit("list", node, operands(builder, elements), elements.map(operandOf));
    }
    case Kind.SpreadElement:
      return withProtocol(builder, (node as TS.SpreadElement).expression, "iterate");
    case Kind.TemplateExpression: {
      const values = childrenOf(node).map((child) => withProtocol(builder, child, "toPrimitive"));
      return builder.emit("compute", node, values, "use");
    }
    case Kind.RegularExpressionLiteral:
    case Kind.MetaProperty:
    case Kind.ImportKeyword:
    case Kind.PrivateIdentifier:
      return builder.unknown(node);
    case Kind.SatisfiesExpression: {
      const inner = (node as TS.SatisfiesExpression).expression;
      return builder.emit("checkType", node, [expression(builder, inner)], inner);
    }
    case Kind.AwaitExpression:
      return builder.emit("await", node, operands(builder, childrenOf(node)), undefined);
    case Kind.YieldExpression:
      return yielding(builder, node as TS.YieldExpression);
    case Kind.TypeOfExpression:
      return builder.emit("compute", node, operands(builder, childrenOf(node)), "typeof");
    case Kind.VoidExpression:
      builder.emit("compute", node, operands(builder, childrenOf(node)), "use");
      return builder.literal(node, undefined);
    case Kind.DeleteExpression: {
      const target = unwrapAll((node as TS.DeleteExpression).expression);
      return isAccess(target) ? assign(builder, target, () => builder.unknown(node)) : opaque(builder, node);
    }
    case Kind.JsxElement:
    case Kind.JsxSelfClosingElement:
      return jsx(builder, node as TS.JsxElement | TS.JsxSelfClosingElement);
    default: {
      if (!isWrapper(node)) return opaque(builder, node);
      const inner = expression(builder, node.expression);
      return isTypeAssertion(node) || node.kind === Kind.ExpressionWithTypeArguments
        ? builder.emit("cast", node, [inner], undefined)
        : inner;
    }
  }
}

/** The attributes of an element meet the type of its component's props. */
function jsx(builder: Builder, node: TS.JsxElement | TS.JsxSelfClosingElement): Register {
  const element = opaque(builder, node);
  const opening = node.kind === Kind.JsxElement ? node.openingElement : node;
  return builder.emit("checkType", opening, [element], undefined);
}

function record(builder: Builder, node: TS.ObjectLiteralExpression): Register {
  const [members, values]: [Member[], Register[]] = [[], []];
  for (const member of node.properties) {
    const name = nameText(member.name);
    if (member.name && name === undefined)
      builder.emit(
        "compute",
        member.name,
        childrenOf(member.name).map((key) => withProtocol(builder, key, "toPropertyKey")),
        "use",
      );
    // What an accessor gives is not known until it is read.
    const field = ts.isAccessor(member) ? undefined : name;
    members.push(ts.isSpreadAssignment(member) ? SPREAD : field);
    if (isFn(member)) values.push(closure(builder, member, bodyAt(member)));
    else if (ts.isSpreadAssignment(member)) values.push(withProtocol(builder, member.expression, "copyProperties"));
    else values.push(expression(builder, ts.isPropertyAssignment(member) ? member.initializer : member.name));
  }
  return builder.emit("record", node, values, members);
}

/** The consumer of a generator gets the value, and may do anything before the generator resumes. */
function yielding(builder: Builder, node: TS.YieldExpression): Register {
  const { expression: yielded, asteriskToken } = node;
  if (!yielded || asteriskToken) return opaque(builder, node);
  return builder.emit(
    "opaque",
    node,
    [builder.emit("checkType", node, [expression(builder, yielded)], yielded)],
    undefined,
  );
}
