// Lowers the declarations of variables.

import type TS from "typescript";
import { boundNamesOf } from "../../syntax/declarations.js";
import { hasModifier } from "../../syntax/tree.js";
import * as ts from "../../typescript.js";
import { assign } from "./assignments.js";
import type { Builder } from "./builder.js";
import { declared, makeCell } from "./variables.js";

export function declareVariables(builder: Builder, { declarations, flags, parent }: TS.VariableDeclarationList): void {
  const isScoped = (flags & ts.NodeFlags.BlockScoped) !== 0;
  const isAmbient = hasModifier(parent, ts.SyntaxKind.DeclareKeyword);
  for (const declaration of isAmbient ? [] : declarations) {
    const { name, initializer } = declaration;
    if (!initializer && !isScoped) continue;
    assign(builder, name, () =>
      initializer ? declared(builder, declaration, initializer) : builder.literal(name, undefined),
    );
  }
}

/**
 * Each round of a loop has variables of its own. They exist from the start of their scope, where a closure may capture
 * them.
 */
export function enterScope(builder: Builder, { declarations, flags }: TS.VariableDeclarationList): void {
  if (builder.loop && flags & ts.NodeFlags.BlockScoped) for (const { name } of declarations) makeCells(builder, name);
}

/** Gives each variable of a name or a pattern a new cell, if closures share it. */
export function makeCells(builder: Builder, name: TS.BindingName, { keepsValues = false } = {}): void {
  for (const bound of boundNamesOf(name)) makeCell(builder, builder.scopes.variables.get(bound), keepsValues);
}
