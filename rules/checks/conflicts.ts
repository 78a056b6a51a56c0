// The key declarations that the compiler and the run time tell apart differently. This needs no flow analysis.

import type TS from "typescript";
import { NESTING_DEPTH } from "../bounds.js";
import { packageOf } from "../libraries/package-of.js";
import { keySitesIn } from "../syntax/key-sites.js";
import { haveCommonImporter, librariesIn, reaches } from "../types/imports.js";
import { type DeclaredKey, declaredKeyAt, idAt, keyIndexOf } from "../types/keys/declared-keys.js";
import { haveDifferentFallbacks } from "../types/keys/fallbacks.js";
import { keysWithSameIdentifier } from "../types/keys/identifier-types.js";
import { isTypeReference, isUnknown, isVariableType, lookAlike, typeArgumentsOf } from "../types/predicates.js";
import type { Project } from "../types/project.js";

export interface Conflict {
  /**
   * - `sameType`: two keys at run time, which the compiler takes for one.
   * - `sameIdentifier`: the same, where a type of the user's choosing stands for the key.
   * - `sameId`: one key at run time, which the compiler takes for two.
   * - `sameFallback`: one key at run time, which has two defaults and keeps only one.
   */
  readonly kind: "sameType" | "sameIdentifier" | "sameId" | "sameFallback";
  readonly own: DeclaredKey;
  readonly other: DeclaredKey;
}

/** The keys of a file that conflict with another, where some file's imports reach both. */
export function findConflicts(project: Project, file: TS.SourceFile): Conflict[] {
  const keyed = [...librariesIn(project)].filter(({ keyMembers }) => keyMembers);
  if (keyed.length === 0 || file.isDeclarationFile) return [];
  const sites = keySitesIn(file).filter(({ call }) => call);
  const libraries = sites.length > 0 ? keyed.filter((one) => reaches(project, file, one)) : [];
  if (libraries.length === 0) return [];
  const hasIdentifiers = libraries.some(({ keyMembers }) => keyMembers?.identifier);

  return sites.flatMap((site) => {
    const id = idAt(project, site);
    if (id === undefined) return [];
    // Most keys share their id with no other, and their types are then never asked for.
    const candidates = [
      ...(keyIndexOf(project).byId.get(id) ?? []),
      ...(hasIdentifiers ? keysWithSameIdentifier(project, site) : []),
    ].filter((other) => other !== site);
    const own = candidates.length > 0 ? declaredKeyAt(project, site) : undefined;
    if (!own) return [];
    for (const other of candidates
      .flatMap((candidate) => declaredKeyAt(project, candidate) ?? [])
      .sort(bySourceOrder)) {
      const kind = conflictOf(project, own, other);
      if (!kind || isBuiltCopy(own, other)) continue;
      // One id does harm only where both modules are loaded. One type misleads through an import of types too.
      if (haveCommonImporter(project, file, fileOf(other), kind === "sameId" || kind === "sameFallback"))
        return { kind, own, other };
    }
    return [];
  });
}

function fileOf({ site }: DeclaredKey): TS.SourceFile {
  return site.declaration.getSourceFile();
}

function bySourceOrder(one: DeclaredKey, other: DeclaredKey): number {
  const [mine, theirs] = [fileOf(one).fileName, fileOf(other).fileName];
  if (mine === theirs) return one.site.declaration.pos - other.site.declaration.pos;
  return mine < theirs ? -1 : 1;
}

function conflictOf(project: Project, own: DeclaredKey, other: DeclaredKey): Conflict["kind"] | undefined {
  const [mine, theirs] = [own.key, other.key];
  if (mine.library !== theirs.library) return undefined;
  if (own.id !== other.id) {
    const [one, two] = [mine.identifierType, theirs.identifierType];
    const mayBeMissed = !mine.hasFallback && !theirs.hasFallback;
    return one && two && mayBeMissed && !isVague(one) && !isVague(two) && lookAlike(project, one, two)
      ? "sameIdentifier"
      : undefined;
  }
  if (isVague(mine.valueType) || isVague(theirs.valueType)) return undefined;
  if (mine.library.keyMembers?.matchBy === "identity")
    return lookAlike(project, mine.valueType, theirs.valueType) ? "sameType" : undefined;
  if (!mayBeOneValue(project, mine.valueType, theirs.valueType)) return "sameId";
  const sharesFallback = mine.library.keyMembers?.sharesFallbacks && mine.hasFallback && theirs.hasFallback;
  return sharesFallback && haveDifferentFallbacks(project, own, other) ? "sameFallback" : undefined;
}

/** A key is declared again with only the members that a module needs, or with its type arguments left open. */
function mayBeOneValue(project: Project, one: TS.Type, other: TS.Type, depth = NESTING_DEPTH): boolean {
  const { checker } = project;
  if (isVague(one) || isVague(other)) return true;
  if (checker.isTypeAssignableTo(one, other) || checker.isTypeAssignableTo(other, one)) return true;
  const isOneAlias = one.aliasSymbol !== undefined && one.aliasSymbol === other.aliasSymbol;
  if (depth === 0 || !(isOneAlias || (isTypeReference(one) && isTypeReference(other) && one.target === other.target)))
    return false;
  const [mine = [], theirs = []] = [one, other].map((type) =>
    isOneAlias ? type.aliasTypeArguments : typeArgumentsOf(project, type),
  );
  return mine.every((argument, at) => mayBeOneValue(project, argument, theirs[at] ?? argument, depth - 1));
}

/** In a monorepo, a package's source can meet its own declaration files, where each class and symbol is a new type. */
function isBuiltCopy(own: DeclaredKey, other: DeclaredKey): boolean {
  if (own.key.library.keyMembers?.matchBy !== "id" || own.id !== other.id || own.name !== other.name) return false;
  const [mine, theirs] = [fileOf(own), fileOf(other)];
  const name = theirs.isDeclarationFile ? packageOf(theirs.fileName)?.name : undefined;
  return name !== undefined && name === packageOf(mine.fileName)?.name;
}

function isVague(type: TS.Type): boolean {
  return isUnknown(type) || isVariableType(type);
}
