// Searches the project for the subclasses of a class, and for overrides of its members.

import type TS from "typescript";
import { indexOfFile } from "../syntax/file-index.js";
import { addTo } from "../syntax/groups.js";
import { hasModifier, nameText } from "../syntax/tree.js";
import * as ts from "../typescript.js";
import { intersectionMembers } from "./predicates.js";
import { oncePerProject, perProject, type Project } from "./project.js";
import { sourceFilesOf } from "./references.js";

/** The project's classes that extend or implement something. */
const subclassesOf = oncePerProject((project: Project): readonly TS.ClassLikeDeclaration[] =>
  sourceFilesOf(project).flatMap((file) => indexOfFile(file).subclasses),
);

const subclassMembersByName = oncePerProject((project: Project): ReadonlyMap<string | undefined, TS.ClassElement[]> => {
  const byMember = new Map<string | undefined, TS.ClassElement[]>();
  for (const subclass of subclassesOf(project))
    for (const member of subclass.members) addTo(byMember, nameText(member.name), member);
  return byMember;
});

/** The declarations of all that a class extends or implements, however far. */
const ancestryOf = perProject(({ checker }: Project, subclass: TS.Node): ReadonlySet<TS.Node> => {
  const found = new Set([subclass]);
  for (const current of found) {
    const bases = (current as TS.ClassLikeDeclaration).heritageClauses?.flatMap(({ types }) => [...types]) ?? [];
    for (const type of bases.flatMap((base) => intersectionMembers(checker.getTypeAtLocation(base))))
      for (const declaration of type.getSymbol()?.declarations ?? []) found.add(declaration);
  }
  return found;
});

/** Whether a class is abstract, or the project has one that extends it. */
export const hasSubclasses = perProject((project: Project, declaration: TS.Node | undefined): boolean => {
  if (!declaration) return false;
  const isSubclass = (other: TS.Node): boolean => other !== declaration && ancestryOf(project, other).has(declaration);
  return hasModifier(declaration, ts.SyntaxKind.AbstractKeyword) || subclassesOf(project).some(isSubclass);
});

/** Whether a class of the project overrides or implements a member, with one that passes a test. */
export function isOverridden(
  project: Project,
  member: TS.NamedDeclaration,
  isWanted: (override: TS.Node) => boolean = () => true,
): boolean {
  // A variable has no overrides, and ruling out its namesakes would make the checker resolve their base classes.
  if (ts.isVariableDeclaration(member)) return false;
  return (subclassMembersByName(project).get(nameText(member.name)) ?? []).some(
    (other) =>
      other.parent !== member.parent && isWanted(other) && ancestryOf(project, other.parent).has(member.parent),
  );
}
