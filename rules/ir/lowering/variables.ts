import type TS from "typescript";
import { isAnnotated } from "../../syntax/jsdoc.js";
import type { Body, Variable } from "../../syntax/variables.js";
import { capturesOf, hoistedBodyOf, isCell } from "../captures.js";
import { NO_REGISTER, type Register } from "../instructions.js";
import type { Builder } from "./builder.js";

export function closure(builder: Builder, node: TS.Node, body: Body): Register {
  for (const variable of capturesOf(body))
    if (node.pos < (variable.declaration?.end ?? 0)) builder.capturedEarly.add(variable);
  const captured = capturesOf(body).map((variable) => builder.registerOf(variable));
  return builder.emit("closure", node, captured, body);
}

export function load(builder: Builder, node: TS.Node, variable = builder.scopes.variables.get(node)): Register {
  if (!variable) return builder.unknown(node);
  const hoisted = hoistedBodyOf(variable);
  if (hoisted) return closure(builder, node, hoisted);
  if (variable.name === "undefined" && !variable.declaration) return builder.literal(node, undefined);
  const register = builder.registerOf(variable);
  return builder.emit("load", node, register === NO_REGISTER ? [] : [register], variable);
}

export function store(builder: Builder, name: TS.Node, value: Register): void {
  const variable = builder.scopes.variables.get(name);
  if (!variable) return;
  const register = builder.registerOf(variable);
  if (isCell(variable) && register !== NO_REGISTER)
    builder.emit("store", name, [value, register], variable, NO_REGISTER);
  else builder.emit("store", name, [value], variable, register);
}

/** Gives a variable that closures share a new cell. With `keepsValue`, that starts as a copy of the old one. */
export function makeCell(builder: Builder, variable: Variable | undefined, keepsValue = false): void {
  if (!variable || !isCell(variable)) return;
  const register = builder.registerOf(variable);
  builder.emit("cell", builder.root, keepsValue ? [register] : [], undefined, register);
}

/** The first value of a variable or field. */
export function declared(builder: Builder, declaration: TS.Node, initializer: TS.Expression): Register {
  const value = builder.expression(initializer);
  return isAnnotated(declaration) ? builder.emit("checkType", declaration, [value], initializer) : value;
}
