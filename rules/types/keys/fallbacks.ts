// Compares the default values of two keys.

import type TS from "typescript";
import { NESTING_DEPTH } from "../../bounds.js";
import { memberNamed, memberValue, unwrapAll } from "../../syntax/expressions.js";
import { isFn, resultsOf } from "../../syntax/functions.js";
import { nameText } from "../../syntax/tree.js";
import * as ts from "../../typescript.js";
import { definitionOf } from "../definitions.js";
import type { Project } from "../project.js";
import type { DeclaredKey } from "./declared-keys.js";

/** Whether two keys are sure to have different defaults. One that has to be computed may be any value. */
export function haveDifferentFallbacks(project: Project, one: DeclaredKey, other: DeclaredKey): boolean {
  return differ(project, fallbackOf(project, one), fallbackOf(project, other));
}

/** The one expression that the function among a key's options returns. */
function fallbackOf(project: Project, { site, key }: DeclaredKey): TS.Expression | undefined {
  const [name, given] = [key.library.keyMembers?.fallback, site.call?.arguments.at(-1)];
  const options = given && definitionOf(project, unwrapAll(given));
  if (name === undefined || !options || !ts.isObjectLiteralExpression(options)) return undefined;
  const member = memberNamed(options, name);
  const value = memberValue(member);
  const fn = value ? definitionOf(project, value) : member;
  const [only, ...others] = fn && isFn(fn) ? resultsOf(fn) : [];
  return others.length === 0 ? only : undefined;
}

function differ(
  project: Project,
  one: TS.Expression | undefined,
  other: TS.Expression | undefined,
  depth = NESTING_DEPTH,
): boolean {
  if (!one || !other || depth === 0) return false;
  const [mine, theirs] = [definitionOf(project, unwrapAll(one)), definitionOf(project, unwrapAll(other))];
  if (ts.isObjectLiteralExpression(mine) && ts.isObjectLiteralExpression(theirs)) {
    return mine.properties.some(({ name }) => {
      const [left, right] = [mine, theirs].map((object) => memberValue(memberNamed(object, nameText(name) ?? "")));
      return differ(project, left, right, depth - 1);
    });
  }
  const [left, right] = [mine, theirs].map((node) => literalAt(project, node));
  return left !== undefined && right !== undefined && left !== right;
}

/** A literal's value, as text. */
function literalAt({ checker }: Project, node: TS.Node): string | undefined {
  const type = checker.getTypeAtLocation(node);
  if (type.isStringLiteral() || type.isNumberLiteral()) return JSON.stringify(type.value);
  const isUnit = type.flags & (ts.TypeFlags.BooleanLiteral | ts.TypeFlags.BigIntLiteral | ts.TypeFlags.Null);
  return isUnit ? checker.typeToString(type) : undefined;
}
