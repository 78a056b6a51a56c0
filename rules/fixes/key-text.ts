// Writes the source text for a key: a reference to one that exists, or the declaration of a new one.

import type TS from "typescript";
import { accessedName, asVariableOrField, isAccess, unwrapAll } from "../syntax/expressions.js";
import { isJavaScript, nameText } from "../syntax/tree.js";
import { type ClassKey, classKeyOf, instanceTypeOf } from "../types/keys/class-keys.js";
import type { NamedKey, TypedKey } from "../types/keys/comparison.js";
import { isIdTaken } from "../types/keys/declared-keys.js";
import { typeArgumentsOf } from "../types/predicates.js";
import * as ts from "../typescript.js";
import type { Draft } from "./draft.js";
import { refuse } from "./edit.js";
import { holderOf } from "./intended-keys.js";
import { coreExport, nameOf, type Target, targetOf } from "./names.js";
import { isIdentifierName, semicolonOf, stringLiteral } from "./style.js";
import { typeText } from "./type-text.js";

/** An expression for a key: `Number`, `Box<string>`, `Host`. */
export function keyText(draft: Draft, { key, valueType }: TypedKey, at: TS.Node): string {
  if (key.kind === "plain") refuse();
  if (key.kind === "named") return nameOf(draft, namedTarget(draft, key), at);
  const name = nameOf(draft, classTarget(draft, key), at);
  const given = key.symbol ? typeArgumentsOf(draft.project, valueType) : [];
  const takesThem =
    key.symbol &&
    draft.project.checker
      .getTypeOfSymbol(key.symbol)
      .getConstructSignatures()
      .some(({ typeParameters }) => typeParameters);
  if (given.length === 0 || !takesThem) return name;
  const applied = `${name}<${given.map((type) => typeText(draft, type, at)).join(", ")}>`;
  return isJavaScript(at) ? `/** @type {typeof ${applied}} */ (${name})` : applied;
}

function classTarget({ project }: Draft, key: ClassKey): Target {
  const { checker } = project;
  if (key.global) return targetOf(checker.resolveName(key.global, undefined, ts.SymbolFlags.Value, false));
  // A global such as `URL` may be another name for the class.
  const makesIt = (symbol: TS.Symbol): boolean => {
    const made =
      symbol.name === key.name && symbol.flags & ts.SymbolFlags.Variable
        ? instanceTypeOf(project, checker.getTypeOfSymbol(symbol))
        : undefined;
    return made !== undefined && classKeyOf(project, made)?.symbol === key.symbol;
  };
  const target = targetOf(key.symbol);
  return { ...target, is: (symbol) => target.is(symbol) || makesIt(symbol) };
}

function namedTarget({ project }: Draft, key: NamedKey): Target {
  return targetOf(project.checker.getSymbolAtLocation(holderOf(project, key)?.name ?? refuse()));
}

/** Declares a named key for a value of this type at the top of the file, and gives its name. */
export function declareKey(draft: Draft, wanted: string, type: TS.Type): string {
  const { linted, preamble, project } = draft;
  const top = linted.file;
  // The type is written first, so that the new key cannot take a name that the type's imports need.
  const held = typeText(draft, type, top);
  const make = nameOf(draft, coreExport(draft, "key"), top);
  const name = preamble.freshName(wanted, (candidate) => !isIdTaken(project, candidate));
  const id = stringLiteral(linted, name);
  if (isJavaScript(top))
    preamble.declare(`/** @type {${nameOf(draft, coreExport(draft, "Key", "type"), top)}<${id}, ${held}>} */`);
  preamble.declare(`const ${name} = ${make}(${id}).of${isJavaScript(top) ? "" : `<${held}>`}()${semicolonOf(linted)}`);
  return name;
}

/** A name for the key of a value: after the variable or field that it comes from, or else `fallback`. */
export function keyNameFor(value: TS.Node, fallback: string): string {
  const node = ts.isExpression(value) ? unwrapAll(value) : value;
  const source = (isAccess(node) ? accessedName(node) : nameText(asVariableOrField(node as TS.Expression))) ?? "";
  const base = isIdentifierName(source) && source.length > 1 && source !== "undefined" ? source : fallback;
  const name = base.replace(/^./u, (first) => first.toUpperCase());
  return ts.isIdentifier(node) && name === node.text ? `${name}Key` : name;
}
