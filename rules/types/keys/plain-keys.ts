// The keys of a library that takes any value as a key. One is known by its literal value, or else by its constant.

import type TS from "typescript";
import { enclosingRepeatable } from "../../syntax/functions.js";
import { isLoop } from "../../syntax/tree.js";
import * as ts from "../../typescript.js";
import { builtInName } from "../definitions.js";
import { oncePerProject, type Project } from "../project.js";
import { typeAt } from "../symbols.js";
import type { TypedKey } from "./comparison.js";

const plainKeys = oncePerProject(() => new Map<unknown, TypedKey>());

export function plainKey(
  project: Project,
  id: unknown,
  name = typeof id === "string" ? JSON.stringify(id) : String(id),
): TypedKey {
  const known = plainKeys(project);
  let key = known.get(id);
  if (!key) known.set(id, (key = { key: { kind: "plain", id, name }, valueType: project.checker.getUnknownType() }));
  return key;
}

/**
 * The key that a declaration, a call, a `new` or an object literal makes, if it runs only once: at the top of a module,
 * or directly in `ownFunction`. `reference` names the key in messages where no variable does.
 */
export function keyMadeAt(
  project: Project,
  made: TS.Node,
  isDeclaration: boolean,
  reference: TS.Node | undefined,
  ownFunction?: TS.Node,
): TypedKey | undefined {
  if (!isDeclaration && !ts.isCallExpression(made) && !ts.isNewExpression(made) && !ts.isObjectLiteralExpression(made))
    return undefined;
  const value = sharedValueOf(project, made);
  if (value !== undefined) return plainKey(project, value);
  const holder = ts.findAncestor(
    made,
    (outer) =>
      ts.isVariableDeclaration(outer) ||
      ts.isPropertyAssignment(outer) ||
      ts.isPropertyDeclaration(outer) ||
      ts.isStatement(outer),
  );
  const { name } = (holder ?? {}) as Partial<TS.NamedDeclaration>;
  const fn = enclosingRepeatable(made);
  const runsOnce = (!fn || fn === ownFunction) && !ts.findAncestor(made, isLoop);
  return (name ?? isDeclaration) && runsOnce
    ? plainKey(project, made, (name ?? reference ?? made).getText())
    : undefined;
}

/** The value of a key that other constants can have too: a registered symbol, or a literal that only its type gives. */
function sharedValueOf(project: Project, made: TS.Node): symbol | string | number | undefined {
  const isRegistered = ts.isCallExpression(made) && builtInName(project, made.expression) === "SymbolConstructor.for";
  const type = typeAt(project, (isRegistered ? made.arguments[0] : undefined) ?? made);
  if (!type.isStringLiteral() && !type.isNumberLiteral()) return undefined;
  return isRegistered ? Symbol.for(String(type.value)) : type.value;
}
