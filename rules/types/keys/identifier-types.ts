// Finds the keys that share an identifier type, which is the type that stands for a key in a container's type.

import type TS from "typescript";
import { addTo } from "../../syntax/groups.js";
import { type KeySite, keySitesIn } from "../../syntax/key-sites.js";
import { baseClassOf, nameText } from "../../syntax/tree.js";
import * as ts from "../../typescript.js";
import { isUnknown } from "../predicates.js";
import { oncePerProject, type Project } from "../project.js";
import { declarationOf } from "../symbols.js";
import { declaredKeyAt, idAt, keyIndexOf } from "./declared-keys.js";

/**
 * The key declarations that may have this one's identifier type. It goes by the syntax, so the caller must confirm
 * each.
 */
export function keysWithSameIdentifier(project: Project, site: KeySite): readonly KeySite[] {
  const sitesByType = sitesByIdentifierType(project);
  const type = sitesByType.size > 0 ? identifierAt(project, site) : undefined;
  if (!type) return [];
  const classSite = siteOfClass(project, type);
  return [...(sitesByType.get(identityOf(type)) ?? []), ...(classSite ? [classSite] : [])];
}

/**
 * The keys whose identifier type is not their own class, by that type. Two keys can share a type only if one is among
 * these.
 */
const sitesByIdentifierType = oncePerProject((project: Project): ReadonlyMap<TS.Type | string, readonly KeySite[]> => {
  const byType = new Map<TS.Type | string, KeySite[]>();
  for (const site of keyIndexOf(project).making) {
    const type = namesItself(site) ? undefined : identifierAt(project, site);
    if (type) addTo(byType, identityOf(type), site);
  }
  return byType;
});

function namesItself({ declaration, typeArgument, isRetyped }: KeySite): boolean {
  return (
    !isRetyped &&
    ts.isClassLike(declaration) &&
    typeArgument !== undefined &&
    ts.isTypeReferenceNode(typeArgument) &&
    nameText(typeArgument.typeName) === nameText(declaration.name)
  );
}

/** A key's identifier type. It is read from the type argument where possible, which saves resolving the call. */
function identifierAt(project: Project, site: KeySite): TS.Type | undefined {
  // The type argument of a call that makes no key may be a whole API's type, which is slow to work out.
  if (!(site.typeArgument ?? site.isRetyped) || idAt(project, site) === undefined) return undefined;
  const type = site.isRetyped
    ? declaredKeyAt(project, site)?.key.identifierType
    : site.typeArgument && project.checker.getTypeAtLocation(site.typeArgument);
  return type && !isUnknown(type) ? type : undefined;
}

/**
 * What identifier types are grouped by: a declared type by itself, and an inline object or function type by its
 * property names.
 */
function identityOf(type: TS.Type): TS.Type | string {
  const declaration = type.aliasSymbol ? undefined : type.getSymbol()?.declarations?.[0];
  if (!declaration || !(ts.isTypeLiteralNode(declaration) || ts.isFunctionTypeNode(declaration))) return type;
  const names = type.getProperties().map(({ name }) => name);
  return names.sort().join();
}

/** The key declaration whose class is this type. */
function siteOfClass(project: Project, type: TS.Type): KeySite | undefined {
  const keyClass = type.getSymbol()?.valueDeclaration;
  if (!keyClass || !ts.isClassLike(keyClass)) return undefined;
  // A declaration file keeps the id in a constant that the class extends.
  const file = keyClass.getSourceFile();
  const base = file.isDeclarationFile ? baseClassOf(keyClass) : undefined;
  const holder = base ? declarationOf(project, base) : keyClass;
  return keySitesIn(file).find(({ declaration }) => declaration === holder);
}
