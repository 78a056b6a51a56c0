// The written product types that no product can have: `Has<{ id: string }>`, `Product<[number, number]>`.

import type TS from "typescript";
import { partOf } from "../domain/contents.js";
import { core } from "../libraries/core.js";
import { scopesOf } from "../syntax/scopes.js";
import { valuesOfType } from "../types/bare-values.js";
import { isBuiltIn } from "../types/definitions.js";
import { isDeclaredBy, reaches } from "../types/imports.js";
import { areSameType, compareKeys } from "../types/keys/comparison.js";
import { namedKeyOf } from "../types/keys/named-keys.js";
import { isGeneric, isUnknown } from "../types/predicates.js";
import { type ListedPart, partOfType, productTypesOf } from "../types/product-types.js";
import { perProject, type Project } from "../types/project.js";
import { symbolOf } from "../types/symbols.js";
import * as ts from "../typescript.js";
import type { Check, Fault } from "./check.js";

declare module "./check.js" {
  interface Faults {
    /** A written `Has<T>` that no key gives. */
    keylessType: { readonly type: TS.Type };
  }
}

export const writtenTypes: Check = {
  ranks: { keylessType: "missingKey", duplicate: "duplicate" },
  needs: () => false,
  find: ({ project, file }) =>
    (reaches(project, file, core) ? scopesOf(file).writtenTypes : []).flatMap((node) => {
      if (ts.isClassLike(node)) return [];
      return ts.isIntersectionTypeNode(node)
        ? intersectionFaults(project, node)
        : writtenPartFaults(project, node as GenericTypeNode);
    }),
};

type GenericTypeNode = TS.TypeReferenceNode | TS.ExpressionWithTypeArguments | TS.ImportTypeNode;

/** Whether a generic type may be a product of its arguments: `Has`, `Product`, or the user's own name for one. */
const makesProducts = perProject((project: Project, symbol: TS.Symbol): "directly" | "throughAlias" | undefined => {
  const declaration = symbol.declarations?.[0];
  if (!declaration || !(ts.isTypeAliasDeclaration(declaration) || ts.isInterfaceDeclaration(declaration)))
    return undefined;
  if (isDeclaredBy(project, core, declaration))
    return ["Has", "Product"].includes(symbol.name) ? "directly" : undefined;
  if (isBuiltIn(project, declaration)) return undefined;
  const listings = productTypesOf(project, project.checker.getDeclaredTypeOfSymbol(symbol));
  return listings.some(({ isProduct, unresolved }) => isProduct && unresolved.length > 0) ? "throughAlias" : undefined;
});

/** What is wrong with a written `Has<…>` or `Product<[…]>`. */
function writtenPartFaults(project: Project, node: GenericTypeNode): readonly Fault[] {
  const { checker } = project;
  const name = genericNameOf(node);
  const symbol = name && symbolOf(project, name);
  const how = symbol && makesProducts(project, symbol);
  if (!how) return [];

  const isList = how === "directly" && symbol.name === "Product";
  const listed = (node.typeArguments ?? []).flatMap((argument) => (isList ? elementsOf(argument) : [argument]));
  const unresolved =
    how === "directly"
      ? undefined
      : productTypesOf(project, checker.getTypeAtLocation(node)).flatMap((listing) => listing.unresolved);
  const faults: Fault[] = [];
  const seen: ListedPart[] = [];
  for (const written of listed) {
    const type = checker.getTypeFromTypeNode(written);
    const second = partOfType(project, type);
    const first = isList && second && seen.find(({ key }) => compareKeys(project, key, second.key) === "same");
    if (first) faults.push(duplicate(written, first, second));
    if (second) seen.push(second);
    else if ((unresolved?.includes(type) ?? true) && isKeyless(project, type))
      faults.push({ kind: "keylessType", node: written, type });
  }
  const keyless = faults.filter(({ kind }) => kind === "keylessType");
  return keyless.length > 0 ? keyless : faults;
}

function genericNameOf(node: GenericTypeNode): TS.Node | undefined {
  if (ts.isTypeReferenceNode(node)) return node.typeName;
  return ts.isImportTypeNode(node) ? node.qualifier : node.expression;
}

function duplicate(node: TS.Node, first: ListedPart, second: ListedPart): Fault {
  return {
    kind: "duplicate",
    node,
    first: partOf(first, "definite"),
    second: partOf(second, "definite"),
    library: core,
  };
}

function elementsOf(list: TS.TypeNode): readonly TS.TypeNode[] {
  if (ts.isTypeOperatorNode(list)) return elementsOf(list.type);
  if (!ts.isTupleTypeNode(list)) return [];
  return list.elements.flatMap((element) => {
    if (ts.isNamedTupleMember(element)) return (element.dotDotDotToken ?? element.questionToken) ? [] : element.type;
    return ts.isRestTypeNode(element) || ts.isOptionalTypeNode(element) ? [] : element;
  });
}

function isKeyless(project: Project, type: TS.Type): boolean {
  if (
    isUnknown(type) ||
    namedKeyOf(project, type)?.library === core ||
    (isGeneric(project, type) && !isNeverKeyed(project, type))
  )
    return false;
  return valuesOfType(project, type).every(({ kind }) => kind !== "unknown");
}

/** `Settings<T>` is an interface whatever `T` is. */
function isNeverKeyed(project: Project, type: TS.Type): boolean {
  return (
    !type.isUnionOrIntersection() &&
    type.aliasSymbol === undefined &&
    valuesOfType(project, type).every(({ kind }) => kind === "keyless")
  );
}

/** Two members of an intersection that list one key with different types. The same part twice is one part. */
function intersectionFaults(project: Project, node: TS.IntersectionTypeNode): readonly Fault[] {
  const seen: ListedPart[] = [];
  return node.types.flatMap((member): Fault[] => {
    if (ts.isTypeLiteralNode(member)) return [];
    const [listing, ...others] = productTypesOf(project, project.checker.getTypeFromTypeNode(member));
    const parts = others.length > 0 ? [] : (listing?.parts ?? []).filter(({ type }) => !isGeneric(project, type));
    const faults = parts.flatMap((second): Fault[] => {
      const first = seen.find(
        ({ key, type }) => compareKeys(project, key, second.key) === "same" && !areSameType(project, type, second.type),
      );
      return first ? [duplicate(member, first, second)] : [];
    });
    seen.push(...parts);
    return faults.slice(0, 1);
  });
}
