import type TS from "typescript";
import * as ts from "../typescript.js";
import { variableOf } from "./scopes.js";
import { nameText, walkAround } from "./tree.js";

/** The other places that read or assign the same variable. */
export function otherReferencesOf(name: TS.Node): TS.Node[] {
  return variableOf(name)?.references.filter((reference) => reference !== name) ?? [];
}

/** The identifiers and string literals of a file that have this text, whatever each refers to. */
export function namesIn(file: TS.SourceFile, text: string): TS.Node[] {
  const found: TS.Node[] = [];
  walkAround(file, text, (node) => {
    if (!ts.isNumericLiteral(node) && nameText(node) === text) found.push(node);
  });
  return found;
}
