// Whether a type is a container of some library, or holds one.

import type TS from "typescript";
import { SEARCHED_TYPES } from "../bounds.js";
import { core } from "../libraries/core.js";
import { canFail, type Library } from "../libraries/library.js";
import { packageOf } from "../libraries/package-of.js";
import * as ts from "../typescript.js";
import { librariesIn, reachesAnyLibrary } from "./imports.js";
import { awaitedMembers } from "./member-types.js";
import { constraintOf, hasFlag, isTypeReference, isVariableType, typeArgumentsOf } from "./predicates.js";
import { listsProducts, productTypesOf } from "./product-types.js";
import { oncePerProject, perProject, type Project } from "./project.js";

/** Whether a type is a product that lists some part. */
export function requiresParts(project: Project, type: TS.Type): boolean {
  return productTypesOf(project, type).some(
    ({ isProduct, parts, unresolved }) => isProduct && parts.length + unresolved.length > 0,
  );
}

/** The library whose container a type is. */
export const libraryOfContainer = perProject((project: Project, type: TS.Type): Library | undefined => {
  if (librariesIn(project).has(core) && listsProducts(project, type)) return core;
  for (const symbol of [type.aliasSymbol, type.getSymbol()]) {
    const file = symbol?.declarations?.[0]?.getSourceFile();
    if (!symbol || !file || symbol.name.startsWith("__")) continue;
    for (const { library } of project.libraries.declaredIn(file))
      if (library.containers?.includes(symbol.name) ?? true) return library;
  }
  return undefined;
});

/** Whether a product with parts may occur anywhere in a type: in a property, an element, a parameter or a result. */
export const holdsProducts = searchFor(requiresParts);

const holdsFallible = searchFor((project, type) => {
  const library = libraryOfContainer(project, type);
  return library !== undefined && canFail(library);
});

const kindsIn = oncePerProject((project: Project): { hasFallible: boolean; hasOthers: boolean } => {
  const all = [...librariesIn(project)];
  return { hasFallible: all.some(canFail), hasOthers: !all.every(canFail) };
});

/**
 * Whether a container of any library may occur in a type. A container whose operations never throw counts only by
 * itself or in a list or a promise, since nearly every object of an application leads to a request or a span.
 */
export function holdsContainers(project: Project, type: TS.Type): boolean {
  const { hasFallible, hasOthers } = kindsIn(project);
  return (hasOthers && isContainerOrList(project, type)) || (hasFallible && holdsFallible(project, type));
}

/** Whether a type is a container, or a list or a promise of them. */
export function isContainerOrList(project: Project, type: TS.Type): boolean {
  const isOne = (member: TS.Type): boolean => {
    const own = isVariableType(member) ? constraintOf(project, member) : member;
    return own !== undefined && libraryOfContainer(project, own) !== undefined;
  };
  const isList = (member: TS.Type): boolean =>
    project.checker.isArrayType(member) || project.checker.isTupleType(member);
  return (
    mayBeObject(type) &&
    awaitedMembers(project, type).some(
      (member) =>
        isOne(member) ||
        (isList(member) &&
          typeArgumentsOf(project, member).some((element) => awaitedMembers(project, element).some(isOne))),
    )
  );
}

type Test = (project: Project, type: TS.Type) => boolean;

function searchFor(isWanted: Test): Test {
  const answersOf = oncePerProject(() => new Map<TS.Type, boolean>());
  return (project, root) => {
    if (!mayBeObject(root)) return false;
    const answers = answersOf(project);
    const known = answers.get(root);
    if (known !== undefined) return known;

    const reached = new Set([root]);
    for (const type of reached) {
      if (answers.get(type) === false) continue;
      if (answers.get(type) === true || reached.size > SEARCHED_TYPES || isWanted(project, type)) {
        answers.set(root, true);
        return true;
      }
      for (const inner of innerTypesOf(project, type)) if (mayBeObject(inner)) reached.add(inner);
    }
    for (const type of reached) answers.set(type, false);
    return false;
  };
}

function mayBeObject(type: TS.Type): boolean {
  return hasFlag(type, ts.TypeFlags.Object | ts.TypeFlags.UnionOrIntersection) || isVariableType(type);
}

/**
 * The types that are directly inside a type. For an instance of a generic type, these are its arguments and its
 * declaration. Its own members could instantiate new types without end.
 */
const innerTypesOf = perProject((project: Project, type: TS.Type): readonly TS.Type[] => {
  const { checker } = project;
  if (type.isUnionOrIntersection()) return type.types;
  if (isVariableType(type)) return [constraintOf(project, type) ?? type];

  const { aliasSymbol, aliasTypeArguments } = type;
  const given = aliasTypeArguments ?? typeArgumentsOf(project, type);
  const target = isTypeReference(type) ? type.target : type;
  const declared = aliasSymbol && aliasTypeArguments ? checker.getDeclaredTypeOfSymbol(aliasSymbol) : target;
  if (!mayNameContainers(project, type)) return given;
  if (declared !== type) return [...given, declared];

  const inner = [...given];
  for (const property of type.getProperties()) inner.push(checker.getTypeOfSymbol(property));
  for (const signature of type.getCallSignatures()) {
    inner.push(
      signature.getReturnType(),
      ...signature.getParameters().map((parameter) => checker.getTypeOfSymbol(parameter)),
    );
  }
  return inner.concat(type.getStringIndexType() ?? [], type.getNumberIndexType() ?? []);
});

/** Whether a type's own members may hold a container. They cannot if its file's imports reach no library. */
function mayNameContainers(project: Project, type: TS.Type): boolean {
  const { objectFlags } = type as TS.ObjectType;
  const isFilledIn = !type.aliasSymbol && (objectFlags & ts.ObjectFlags.Instantiated) !== 0;
  const file = (type.aliasSymbol ?? type.getSymbol())?.declarations?.[0]?.getSourceFile();
  return isFilledIn || (file !== undefined && !isInternalToLibrary(project, file) && reachesAnyLibrary(project, file));
}

/**
 * The types of a library's own package hold only the containers that it makes itself, of which nothing can be known.
 */
function isInternalToLibrary(project: Project, file: TS.SourceFile): boolean {
  const name = packageOf(file.fileName)?.name ?? "";
  return [...librariesIn(project)].some(({ modules, packages }) => modules !== undefined && packages.includes(name));
}
