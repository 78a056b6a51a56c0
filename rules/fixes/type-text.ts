// Writes a type as source text, for an edit that declares a key or gives type arguments.

import type TS from "typescript";
import { hasFlag, isNullish, isTypeReference, isWholePrimitive, typeArgumentsOf } from "../types/predicates.js";
import * as ts from "../typescript.js";
import type { Draft } from "./draft.js";
import { refuse } from "./edit.js";
import { nameOf, targetOf } from "./names.js";
import { isIdentifierName, stringLiteral } from "./style.js";

const DEEPEST = 6;

/** Whether the checker prints the type without any name that would need importing. */
function isSelfContained(type: TS.Type): boolean {
  const { Any, Unknown, Never, NonPrimitive, Literal } = ts.TypeFlags;
  return isNullish(type) || isWholePrimitive(type) || hasFlag(type, Any | Unknown | Never | NonPrimitive | Literal);
}

/** Writes a type so that it means the same at `at`, importing the names in it. The checker's printer would not. */
export function typeText(draft: Draft, type: TS.Type, at: TS.Node, depth = 0): string {
  const { project } = draft;
  const { checker } = project;
  if (depth > DEEPEST) refuse();
  const inner = (member: TS.Type): string => typeText(draft, member, at, depth + 1);
  const operand = (member: TS.Type): string => {
    const text = inner(member);
    return /^[\w$.]+(?:<.*>)?(?:\[\])*$|^"[^"]*"$|^'[^']*'$|^\{[^{}]*\}$/.test(text) && !/> [|&] /.test(text)
      ? text
      : `(${text})`;
  };
  const named = (symbol: TS.Symbol | undefined, given: readonly TS.Type[] = []): string =>
    nameOf(draft, targetOf(symbol, true), at) + (given.length > 0 ? `<${given.map(inner).join(", ")}>` : "");

  if (type.aliasSymbol) return named(type.aliasSymbol, type.aliasTypeArguments);
  if (hasFlag(type, ts.TypeFlags.EnumLike)) return named(checker.getBaseTypeOfLiteralType(type).getSymbol());
  if (type.isStringLiteral()) return stringLiteral(draft.linted, type.value);
  if (isSelfContained(type)) return checker.typeToString(type);
  if (hasFlag(type, ts.TypeFlags.UniqueESSymbol)) return "symbol";
  if (type.isUnion()) return unionText(type.types.map(operand));
  if (type.isIntersection()) return type.types.map(operand).join(" & ");
  if (hasFlag(type, ts.TypeFlags.TypeParameter)) return named(type.getSymbol());
  if (!hasFlag(type, ts.TypeFlags.Object)) refuse();

  const given = typeArgumentsOf(project, type);
  if (checker.isArrayType(type) && given[0])
    return `${type.getSymbol()?.name === "Array" ? "" : "readonly "}${operand(given[0])}[]`;
  if (checker.isTupleType(type) && isTypeReference(type)) {
    const { elementFlags, readonly } = type.target as TS.TupleType;
    if (elementFlags.some((flags) => flags !== ts.ElementFlags.Required)) refuse();
    return `${readonly ? "readonly " : ""}[${given.map(inner).join(", ")}]`;
  }
  return isTypeReference(type) || type.isClassOrInterface()
    ? named(type.getSymbol(), given)
    : anonymousText(draft, type, inner);
}

function unionText(members: readonly string[]): string {
  const names =
    members.includes("true") && members.includes("false")
      ? ["boolean", ...members.filter((name) => name !== "true" && name !== "false")]
      : members;
  const isEmpty = (name: string): number => (name === "null" || name === "undefined" ? 1 : 0);
  return [...new Set(names)]
    .sort()
    .sort((one, other) => isEmpty(one) - isEmpty(other))
    .join(" | ");
}

/** A plain object type, or a plain function type. */
function anonymousText(
  { project: { checker }, linted }: Draft,
  type: TS.Type,
  inner: (member: TS.Type) => string,
): string {
  const [signature, ...overloads] = type.getCallSignatures();
  const properties = type.getProperties();
  if (overloads.length > 0 || type.getConstructSignatures().length > 0 || checker.getIndexInfosOfType(type).length > 0)
    refuse();
  if (signature) {
    if (properties.length > 0 || signature.typeParameters) refuse();
    const parameters = signature.getParameters().map((parameter) => {
      const node = parameter.valueDeclaration;
      if (!node || !ts.isParameter(node) || !ts.isIdentifier(node.name)) return refuse();
      const isOptional = node.questionToken ?? node.initializer;
      return `${node.dotDotDotToken ? "..." : ""}${node.name.text}${isOptional ? "?" : ""}: ${inner(checker.getTypeOfSymbol(parameter))}`;
    });
    return `(${parameters.join(", ")}) => ${inner(signature.getReturnType())}`;
  }
  const members = properties.map((property) => {
    if (property.name.startsWith("__@")) refuse();
    const name = isIdentifierName(property.name) ? property.name : stringLiteral(linted, property.name);
    return `${name}${property.flags & ts.SymbolFlags.Optional ? "?" : ""}: ${inner(checker.getTypeOfSymbol(property))}`;
  });
  return members.length > 0 ? `{ ${members.join("; ")} }` : "object";
}
