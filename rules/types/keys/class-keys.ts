// The keys that are classes or the constructors of primitives.

import type TS from "typescript";
import { BASE_CLASSES } from "../../bounds.js";
import { enclosingFn } from "../../syntax/functions.js";
import { perNode } from "../../syntax/per-node.js";
import { baseClassOf, nameText, walk } from "../../syntax/tree.js";
import * as ts from "../../typescript.js";
import { isBuiltIn } from "../definitions.js";
import { hasFlag, intersectionMembers, isNullish, isTypeReference, isUnknown, propertyType } from "../predicates.js";
import { perProject, type Project } from "../project.js";

export interface KeyBase {
  /** What messages call it. */
  readonly name: string;
  /** The function or the instance field that declares the key, and so makes a new one each time that it runs. */
  readonly scope?: TS.Node | undefined;
  /** The parameter or type parameter that it came through. Keys from different ones may be different keys. */
  readonly via?: TS.Node | undefined;
  /**
   * For a key that a function makes: the call stack at its creation, which distinguishes it from that function's other
   * keys.
   */
  readonly madeAt?: string | undefined;
}

/** A class or a primitive's constructor. */
export interface ClassKey extends KeyBase {
  readonly kind: "class";
  /** The declaration's symbol. A primitive has `global` in its place. */
  readonly symbol?: TS.Symbol;
  readonly global?: string;
  readonly ancestors: ReadonlySet<TS.Symbol>;
  readonly hasUnknownAncestors?: boolean;
}

function primitive(name: string, global: string, flags: TS.TypeFlags): ClassKey & { readonly flags: TS.TypeFlags } {
  return { kind: "class", name, global, flags, ancestors: new Set() };
}

const PRIMITIVES = [
  primitive("string", "String", ts.TypeFlags.StringLike),
  primitive("number", "Number", ts.TypeFlags.NumberLike),
  primitive("boolean", "Boolean", ts.TypeFlags.BooleanLike),
  primitive("bigint", "BigInt", ts.TypeFlags.BigIntLike),
  primitive("symbol", "Symbol", ts.TypeFlags.ESSymbolLike),
];

/** The key of a primitive, a literal, an enum member or a brand of one. */
export function primitiveKeyOf(type: TS.Type): ClassKey | undefined {
  return PRIMITIVES.find(({ flags }) => intersectionMembers(type).some((member) => hasFlag(member, flags)));
}

/** A primitive's key by its `typeof`. */
export function primitiveKeyNamed(name: string): ClassKey | undefined {
  return PRIMITIVES.find((key) => key.name === name);
}

export function primitiveTypeOf({ checker }: Project, name: string): TS.Type {
  if (name === "string") return checker.getStringType();
  if (name === "number") return checker.getNumberType();
  if (name === "boolean") return checker.getBooleanType();
  return name === "bigint" ? checker.getBigIntType() : checker.getESSymbolType();
}

/** The primitive's key for a wrapper type, such as `number` for `Number`. */
export function wrappedPrimitiveOf(project: Project, type: TS.Type): ClassKey | undefined {
  const symbol = type.getSymbol();
  const found = PRIMITIVES.find(({ global }) => global === symbol?.name);
  return found && isBuiltIn(project, symbol?.declarations?.[0]) ? found : undefined;
}

/** A constructor's instance type. The construct signature is preferred to `prototype`, as it is in the core's types. */
export function instanceTypeOf(project: Project, constructor: TS.Type): TS.Type | undefined {
  const prototype = propertyType(project, constructor, "prototype");
  const made = constructor.getConstructSignatures().map((signature) => signature.getReturnType());
  // `TypeError` also inherits the signatures that make an `Error`.
  const instance = made.findLast((type) => type.getSymbol() === prototype?.getSymbol()) ?? made.at(-1) ?? prototype;
  return instance && !isUnknown(instance) ? instance : undefined;
}

export function baseTypesOf({ checker }: Project, type: TS.Type): readonly TS.Type[] {
  const declared = isTypeReference(type) ? type.target : type;
  const bases = declared.isClassOrInterface() ? checker.getBaseTypes(declared) : [];
  const node = declared.getSymbol()?.valueDeclaration;
  // The bases of an interface that merges with a class come after the class's own, and are in no prototype chain.
  const count = node && ts.isClassLike(node) ? Number(baseClassOf(node) !== undefined) : bases.length;
  return bases.slice(0, count).flatMap(intersectionMembers);
}

/**
 * The key for an instance type: its class, or a built-in that is declared as an interface and a constructor of one
 * name.
 */
export function classKeyOf(project: Project, type: TS.Type): ClassKey | undefined {
  const declared = isTypeReference(type) ? type.target : type;
  return declared.isClassOrInterface() ? keyOfDeclaredType(project, declared) : undefined;
}

const keyOfDeclaredType = perProject((project: Project, type: TS.InterfaceType): ClassKey | undefined => {
  const symbol = type.getSymbol();
  const declaration = symbol?.valueDeclaration;
  if (!symbol || !declaration || wrappedPrimitiveOf(project, type)) return undefined;
  if ((symbol.flags & ts.SymbolFlags.Class) === 0) {
    const made = instanceTypeOf(project, project.checker.getTypeOfSymbol(symbol));
    if (!made || (symbol.name === "Object" && isBuiltIn(project, declaration))) return undefined;
    // Node's global `URL` is an interface that extends the class in "node:url", which is the one key for both.
    if (made.getSymbol() !== symbol) {
      const isBase = baseTypesOf(project, type).some((base) => base.getSymbol() === made.getSymbol());
      return isBase ? classKeyOf(project, made) : undefined;
    }
  }
  const bases = new Set(baseTypesOf(project, type));
  for (const base of bases)
    for (const further of bases.size < BASE_CLASSES ? baseTypesOf(project, base) : []) bases.add(further);
  const name = nameText(ts.getNameOfDeclaration(declaration)) ?? symbol.name;
  return {
    kind: "class",
    name,
    symbol,
    scope: enclosingFn(declaration),
    ancestors: new Set(
      [...bases].flatMap((base) => (base.getSymbol() === symbol ? [] : (canonicalSymbol(project, base) ?? []))),
    ),
    hasUnknownAncestors: [...bases].some(isUnknown),
  };
});

function canonicalSymbol(project: Project, type: TS.Type): TS.Symbol | undefined {
  const symbol = type.getSymbol();
  if (!symbol?.valueDeclaration || (symbol.flags & ts.SymbolFlags.Class) !== 0) return symbol;
  return instanceTypeOf(project, project.checker.getTypeOfSymbol(symbol))?.getSymbol() ?? symbol;
}

/** The names of the types that a construct signature in the file returns. */
const constructedIn = perNode((file: TS.SourceFile): ReadonlySet<string> => {
  const names = new Set<string>();
  if (!/\bnew\s*[(<]/.test(file.text)) return names;
  walk(file, (node) => {
    const made = ts.isConstructSignatureDeclaration(node) || ts.isConstructorTypeNode(node) ? node.type : undefined;
    if (made && ts.isTypeReferenceNode(made))
      names.add(ts.isIdentifier(made.typeName) ? made.typeName.text : made.typeName.right.text);
    return true;
  });
  return names;
});

/** Whether a constructor of another name makes this interface, and so may be its key. */
export function isConstructedElsewhere(project: Project, type: TS.Type): boolean {
  const symbol = type.aliasSymbol ?? type.getSymbol();
  return (
    symbol?.declarations?.some(
      (node) => !isBuiltIn(project, node) && constructedIn(node.getSourceFile()).has(symbol.name),
    ) ?? false
  );
}

/** What `typeof` says of a value of this type, if that is known. An interface or `{}` may stand for a primitive too. */
export function typeofNameOf(type: TS.Type): string | undefined {
  if (isNullish(type)) return hasFlag(type, ts.TypeFlags.Null) ? "object" : "undefined";
  return primitiveKeyOf(type)?.name ?? (type.isClass() ? "object" : undefined);
}
