// Reads the parts that a product type lists, such as `User` and `number` in `Has<User> & Has<number>`.

import type TS from "typescript";
import { core } from "../libraries/core.js";
import * as ts from "../typescript.js";
import { isProductType, valuesOfType } from "./bare-values.js";
import { classKeyOf, primitiveKeyOf } from "./keys/class-keys.js";
import type { PartKey } from "./keys/comparison.js";
import { namedKeyOf } from "./keys/named-keys.js";
import {
  constraintOf,
  hasFlag,
  intersectionMembers,
  isGeneric,
  isNullish,
  isUnknown,
  isVariableType,
  isWholePrimitive,
  propertyType,
  typeArgumentsOf,
  unionMembers,
} from "./predicates.js";
import { perProject, type Project } from "./project.js";

export interface ListedPart {
  readonly key: PartKey;
  /** The type of its value. */
  readonly type: TS.Type;
  /**
   * - `keyed`: stored under a key that the code gave, as with `part`.
   * - `exact`: a bare value of exactly this class or primitive.
   * - `loose`: a bare value that may be of a subclass, and is then stored under that.
   */
  readonly storage: "keyed" | "exact" | "loose";
}

const RESTS = ["unlisted", "generic", "unknown"] as const;

function widerRest(one: ProductType["rest"], other: ProductType["rest"]): ProductType["rest"] {
  return RESTS.indexOf(one) > RESTS.indexOf(other) ? one : other;
}

/** What one product type lists. */
export interface ProductType {
  readonly parts: readonly ListedPart[];
  /** Whether it says nothing of the other parts (`unknown`), or leaves them to a type parameter (`generic`). */
  readonly rest: (typeof RESTS)[number];
  /** The written parts that name no one key, such as `T` or `PartOf<K>`. */
  readonly unresolved: readonly TS.Type[];
  readonly isProduct: boolean;
}

const NO_PRODUCTS: readonly ProductType[] = [{ parts: [], rest: "unknown", unresolved: [], isProduct: false }];

/** What each member of a union lists. Primitives, `null` and `undefined` are left out. */
export function productTypesOf(project: Project, type: TS.Type): readonly ProductType[] {
  return hasFlag(type, ts.TypeFlags.Object)
    ? productTypesOfFactor(project, type)
    : productTypesOfCompound(project, type);
}

const productTypesOfCompound = perProject((project: Project, type: TS.Type): readonly ProductType[] =>
  unionMembers(type).flatMap((member) =>
    isNullish(member) || primitiveKeyOf(member)
      ? []
      : intersectionMembers(member)
          .map((factor) => productTypesOfFactor(project, factor))
          .reduce((lefts, rights) => lefts.flatMap((left) => rights.map((right) => intersect(left, right)))),
  ),
);

export function listsProducts(project: Project, type: TS.Type): boolean {
  return productTypesOf(project, type).some(({ isProduct }) => isProduct);
}

function intersect(left: ProductType, right: ProductType): ProductType {
  return {
    parts: [...left.parts, ...right.parts.filter((part) => !left.parts.includes(part))],
    rest: widerRest(left.rest, right.rest),
    unresolved: [...left.unresolved, ...right.unresolved],
    isProduct: left.isProduct || right.isProduct,
  };
}

const productTypesOfFactor = perProject((project: Project, type: TS.Type): readonly ProductType[] => {
  if (isVariableType(type)) {
    const constraint = constraintOf(project, type);
    const constraintTypes = constraint ? productTypesOf(project, constraint) : NO_PRODUCTS;
    return constraintTypes.map(({ parts, rest, unresolved, isProduct }) => ({
      parts,
      rest: widerRest(rest, "generic"),
      unresolved,
      isProduct,
    }));
  }
  if (!isProductType(project, type)) return NO_PRODUCTS;
  const written = writtenPartsOf(project, type);
  const unresolved = written.filter((member) => !partOfType(project, member));
  const rest = unresolved.length > 0 ? "unknown" : "unlisted";
  return [
    {
      parts: written.flatMap((member) => partOfType(project, member) ?? []),
      rest,
      unresolved,
      isProduct: true,
    },
  ];
});

/** The `A` of `Has<A>`, and of a type that inherits from it. */
function writtenPartsOf(project: Project, type: TS.Type): readonly TS.Type[] {
  const member = type.getProperty(core.typeMembers.part);
  if (!member) return [];
  if (member.declarations?.[0]?.parent === type.getSymbol()?.declarations?.[0]) return typeArgumentsOf(project, type);
  const signatures = propertyType(project, type, core.typeMembers.part)?.getCallSignatures() ?? [];
  // The overload that is declared as a method exists to improve the compiler's error message, and is not a part.
  return signatures
    .filter(({ declaration }) => declaration?.kind !== ts.SyntaxKind.MethodSignature)
    .map((signature) => signature.getReturnType());
}

/** The part that `Has<type>` stands for, if a key gives exactly that type. */
export const partOfType = perProject((project: Project, type: TS.Type): ListedPart | undefined => {
  if (isUnknown(type) || isVariableType(type)) return undefined;
  const named = namedKeyOf(project, type);
  if (named) {
    const isExact = named.library === core && named.id !== undefined && !isGeneric(project, named.valueType);
    return isExact ? { key: named, type: named.valueType, storage: "keyed" } : undefined;
  }
  const key = classKeyOf(project, type);
  if (key) return { key, type, storage: "loose" };
  const [value, ...others] = valuesOfType(project, type);
  if (value?.kind !== "keyed" || others.length > 0 || (value.isExact && !isWholePrimitive(type))) return undefined;
  return { key: value.key, type: value.type, storage: value.isExact ? "exact" : "loose" };
});
