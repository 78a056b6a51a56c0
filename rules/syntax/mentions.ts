import type TS from "typescript";
import * as ts from "../typescript.js";
import { addTo } from "./groups.js";
import { scopesOf } from "./scopes.js";
import { perNode } from "./per-node.js";
import { walk } from "./tree.js";

/** The identifiers in a scope by their text, whatever each refers to. */
export const mentionsIn = perNode((scope: TS.Node): ReadonlyMap<string, readonly TS.Identifier[]> => {
  const found = new Map<string, TS.Identifier[]>();
  walk(scope, (node) => {
    if (ts.isIdentifier(node)) addTo(found, node.text, node);
    return true;
  });
  return found;
});

/** The other places that name the same variable. */
export function otherMentionsOf(name: TS.Node): TS.Identifier[] {
  const file = name.getSourceFile();
  const { variables } = scopesOf(file);
  const variable = variables.get(name);
  return (mentionsIn(file).get(variable?.name ?? "") ?? []).filter(
    (mention) => mention !== name && mention.parent !== variable?.declaration && variables.get(mention) === variable,
  );
}
