// Lowers what runs where a class is declared, and where an instance gets its fields.

import type TS from "typescript";
import { headerExpressionsOf, isFn, parameterPropertiesOf } from "../../syntax/functions.js";
import { bodyAt } from "../../syntax/scopes.js";
import { baseClassOf, hasModifier, nameText } from "../../syntax/tree.js";
import * as ts from "../../typescript.js";
import { NO_REGISTER, type Register } from "../instructions.js";
import type { Builder } from "./builder.js";
import { operands } from "./operands.js";
import { closure, declared, load } from "./variables.js";

const Kind = ts.SyntaxKind;

export function initializeFields(builder: Builder, node: TS.ClassLikeDeclaration, self: Register): void {
  for (const parameter of parameterPropertiesOf(node)) {
    const value = builder.emit("checkType", parameter, [load(builder, parameter.name)], undefined);
    builder.emit("put", parameter, [self, value], nameText(parameter.name), NO_REGISTER);
  }
  for (const field of node.members) {
    if (!ts.isPropertyDeclaration(field) || !field.initializer || hasModifier(field, Kind.StaticKeyword)) continue;
    const { initializer } = field;
    builder.scoped(() =>
      builder.emit("put", field, [self, declared(builder, field, initializer)], nameText(field.name), NO_REGISTER),
    );
  }
}

/** Lowers what runs where a class is declared, and gives the class. */
export function classOf(builder: Builder, node: TS.ClassLikeDeclaration): Register {
  const base = baseClassOf(node);
  if (base) builder.emit("compute", base, [builder.expression(base)], "use");
  const escaping = operands(builder, [node, ...node.members].flatMap(headerExpressionsOf));
  for (const member of node.members) {
    const { initializer } = member as Partial<TS.PropertyDeclaration>;
    if (initializer && hasModifier(member, Kind.StaticKeyword)) escaping.push(declared(builder, member, initializer));
    // A static block runs now, and whoever has an instance can call its methods.
    const body = builder.scopes.bodies.get(member);
    if (body && (body.captures.size > 0 || !isFn(member))) escaping.push(closure(builder, member, body));
  }
  if (escaping.length > 0) builder.emit("opaque", node, escaping, undefined, NO_REGISTER);
  return closure(builder, node, bodyAt(node));
}
