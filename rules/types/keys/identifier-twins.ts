import type TS from "typescript";
import { addTo } from "../../syntax/groups.js";
import { type KeySite, keySitesIn } from "../../syntax/key-sites.js";
import { baseClassOf, nameText } from "../../syntax/tree.js";
import * as ts from "../../typescript.js";
import { isUnknown } from "../predicates.js";
import { oncePerProject, type Project } from "../project.js";
import { declarationOf } from "../symbols.js";
import { declaredKeyAt, idAt, keyIndexOf } from "./declared-keys.js";

/** The sites whose identifier type may be this site's. It goes by what is written, so the caller has to confirm each. */
export function identifierTwinsOf(project: Project, site: KeySite): readonly KeySite[] {
  const borrowers = borrowersByType(project);
  const type = borrowers.size > 0 ? identifierAt(project, site) : undefined;
  if (!type) return [];
  const lender = lenderOf(project, type);
  return [...(borrowers.get(identityOf(type)) ?? []), ...(lender ? [lender] : [])];
}

/** The keys that are not a class of their own. Only through one of these can two ids share an identifier type. */
const borrowersByType = oncePerProject((project: Project): ReadonlyMap<TS.Type | string, readonly KeySite[]> => {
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

/** Reading the type argument spares the checker from resolving the call. */
function identifierAt(project: Project, site: KeySite): TS.Type | undefined {
  // The type argument of a call that makes no key may be a whole API's type, which is slow to work out.
  if (!(site.typeArgument ?? site.isRetyped) || idAt(project, site) === undefined) return undefined;
  const type = site.isRetyped
    ? declaredKeyAt(project, site)?.key.identifierType
    : site.typeArgument && project.checker.getTypeAtLocation(site.typeArgument);
  return type && !isUnknown(type) ? type : undefined;
}

/** Two declared types are two types, whatever their shape. One that is written in place has nothing but its shape. */
function identityOf(type: TS.Type): TS.Type | string {
  const declaration = type.aliasSymbol ? undefined : type.getSymbol()?.declarations?.[0];
  if (!declaration || !(ts.isTypeLiteralNode(declaration) || ts.isFunctionTypeNode(declaration))) return type;
  const names = type.getProperties().map(({ name }) => name);
  return names.sort().join();
}

/** The key whose class a type is. */
function lenderOf(project: Project, type: TS.Type): KeySite | undefined {
  const lender = type.getSymbol()?.valueDeclaration;
  if (!lender || !ts.isClassLike(lender)) return undefined;
  // A declaration file keeps the id in a constant that the class extends.
  const file = lender.getSourceFile();
  const base = file.isDeclarationFile ? baseClassOf(lender) : undefined;
  const holder = base ? declarationOf(project, base) : lender;
  return keySitesIn(file).find(({ declaration }) => declaration === holder);
}
