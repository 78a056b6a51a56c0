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
    // Each round of a loop has a variable of its own.
    if (builder.loop && isScoped) makeCells(builder, name);
    assign(builder, name, () =>
      initializer ? declared(builder, declaration, initializer) : builder.literal(name, undefined),
    );
  }
}

/** Gives each variable of a name or a pattern a new cell, if closures share it. */
export function makeCells(builder: Builder, name: TS.BindingName, { keepsValues = false } = {}): void {
  for (const bound of boundNamesOf(name)) makeCell(builder, builder.scopes.variables.get(bound), keepsValues);
}
