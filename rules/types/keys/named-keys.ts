import type TS from "typescript";
import * as ts from "../../typescript.js";
import { isDeclaredBy, librariesIn } from "../imports.js";
import { hasFlag, propertyType } from "../predicates.js";
import { perProject, type Project } from "../project.js";
import type { NamedKey } from "./comparison.js";

/** The named key that a type describes, known by a member that its library declares. */
export const namedKeyOf = perProject((project: Project, type: TS.Type): NamedKey | undefined => {
  if (!hasFlag(type, ts.TypeFlags.Object | ts.TypeFlags.Intersection)) return undefined;
  for (const library of librariesIn(project)) {
    const members = library.keyMembers;
    if (!members) continue;
    const declarations = project.checker.getPropertyOfType(type, members.brand)?.declarations;
    if (!declarations?.some((declaration) => isDeclaredBy(project, library, declaration))) continue;

    const held = propertyType(project, type, members.value);
    const valueType = members.valueIsReturned ? held?.getCallSignatures()[0]?.getReturnType() : held;
    const idType = propertyType(project, type, members.id);
    const id = idType?.isStringLiteral() ? idType.value : undefined;
    const identifierType =
      members.identifier === undefined ? undefined : propertyType(project, type, members.identifier);
    const hasFallback = members.fallback !== undefined && type.getProperty(members.fallback) !== undefined;
    return namedKey(
      { library, valueType: valueType ?? project.checker.getAnyType(), identifierType },
      { name: id ?? library.wording.key, id, hasFallback },
    );
  }
  return undefined;
});

/** A named key, from what its type says and what is known of this one key. */
export function namedKey(
  { library, valueType, identifierType }: Pick<NamedKey, "library" | "valueType" | "identifierType">,
  {
    name,
    id,
    hasFallback,
    origin,
    via,
    scope,
  }: Pick<NamedKey, "name" | "id" | "hasFallback" | "origin" | "via" | "scope">,
): NamedKey {
  return {
    kind: "named",
    library,
    name,
    id,
    valueType,
    identifierType,
    hasFallback,
    origin,
    via,
    scope,
    madeAt: undefined,
  };
}
