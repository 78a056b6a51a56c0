import type TS from "typescript";
import * as ts from "../typescript.js";
import { addTo } from "./groups.js";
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
