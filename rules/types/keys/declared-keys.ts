// The named keys that the project's modules declare, indexed by id.

import type TS from "typescript";
import { isAccess, unwrapAll } from "../../syntax/expressions.js";
import { addTo } from "../../syntax/groups.js";
import { type KeySite, keySitesIn } from "../../syntax/key-sites.js";
import { fixedValueOf } from "../../syntax/references.js";
import { nameText } from "../../syntax/tree.js";
import * as ts from "../../typescript.js";
import { isUnknown } from "../predicates.js";
import { oncePerProject, perProject, type Project } from "../project.js";
import { declarationOf } from "../symbols.js";
import type { NamedKey } from "./comparison.js";
import { keyCreationOf } from "./key-expressions.js";
import { namedKeyOf } from "./named-keys.js";

/** A named key that a module makes once, as it loads. */
export interface DeclaredKey {
  readonly site: KeySite;
  /** The name of its variable, field or class. */
  readonly name: string;
  readonly id: string;
  /** The argument that gives the id. An ambient declaration has none. */
  readonly idNode: TS.Expression | undefined;
  readonly key: NamedKey;
}

/** The id of the key that a site makes. It costs far less than the key's types. */
export const idAt = perProject((project: Project, { call, id }: KeySite): string | undefined => {
  if (!call) return id;
  return isMethodOfMadeValue(project, call) ? undefined : keyCreationOf(project, call)?.id;
});

/**
 * Whether a call is like `Live.pipe(…)`, which makes no key. Asking the checker would resolve the whole type of `Live`.
 */
function isMethodOfMadeValue(project: Project, call: TS.CallExpression): boolean {
  let owner = unwrapAll(call.expression);
  if (!isAccess(owner) || call.arguments.length === 0) return false;
  while (isAccess(owner)) owner = unwrapAll(owner.expression);
  const declaration = declarationOf(project, owner);
  const value = fixedValueOf(declaration);
  return (declaration && ts.isClassLike(declaration)) === true || (value !== undefined && ts.isCallExpression(value));
}

export const declaredKeyAt = perProject((project: Project, site: KeySite): DeclaredKey | undefined => {
  const { checker } = project;
  const { declaration, call, cast } = site;
  const id = idAt(project, site);
  if (id === undefined) return undefined;
  const isVariable = !ts.isClassLike(declaration) && !ts.isExportAssignment(declaration);
  const typed = isVariable ? declaration : (cast ?? call);
  const declared = typed && checker.getTypeAtLocation(typed);
  // A key that is cast is judged by its declared type. If that is `any`, it keeps its id but has no identifier type.
  const isErased = !declared || isUnknown(declared);
  const type = isErased ? call && checker.getTypeAtLocation(call) : declared;
  const named = type && namedKeyOf(project, type);
  if (!named || (!call && named.id !== id)) return undefined;
  const key = isErased ? { ...named, identifierType: undefined } : named;
  // In a declaration file, the base of `class Db` is a constant named `Db_base`.
  const name =
    nameText(ts.getNameOfDeclaration(declaration))?.replace(call ? /$^/ : /_base(?:_\d+)?$/, "") ?? "default";
  return { site, name, id, key, idNode: call && keyCreationOf(project, call)?.idNode };
});

interface KeyIndex {
  readonly byId: ReadonlyMap<string, readonly KeySite[]>;
  /** The sites that may make a key, which leaves out the ambient ones. */
  readonly making: readonly KeySite[];
}

export const keyIndexOf = oncePerProject((project: Project): KeyIndex => {
  const { program } = project;
  const byId = new Map<string, KeySite[]>();
  const making: KeySite[] = [];
  for (const file of program.getSourceFiles()) {
    for (const site of keySitesIn(file)) {
      const id = site.id ?? idAt(project, site);
      if (id === undefined) continue;
      if (site.call) making.push(site);
      addTo(byId, id, site);
    }
  }
  return { byId, making };
});

/** Whether some key of the project may have this id. */
export function isIdTaken(project: Project, id: string): boolean {
  return keyIndexOf(project).byId.has(id);
}
