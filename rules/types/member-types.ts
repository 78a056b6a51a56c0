import type TS from "typescript";
import * as ts from "../typescript.js";
import { isBuiltIn } from "./definitions.js";
import {
  constraintOf,
  isNullish,
  isTypeReference,
  isVariableType,
  propertyType,
  typeArgumentsOf,
  unionMembers,
} from "./predicates.js";
import { perProject, type Project } from "./project.js";

/** Selects a member of a value: a property or index by its name, or any element of a collection. */
export type Selector = string | typeof ELEMENT;
export const ELEMENT = Symbol("element");

const PROMISES = new Set(["Promise", "PromiseLike"]);
const MAPS = new Set(["Map", "ReadonlyMap", "WeakMap"]);
const SEQUENCES = /^(?:(?:Readonly)?Set|\w*(?:Iterable|Iterator|Generator))$/;

/** The name of a type that TypeScript's `lib` files declare, or else the empty string. */
export function builtInTypeName(project: Project, type: TS.Type): string {
  const symbol = type.getSymbol();
  return symbol && isBuiltIn(project, symbol.declarations?.[0]) ? symbol.name : "";
}

/** The members of a union other than `null` and `undefined`, with each promise replaced by its awaited type. */
export function awaitedMembers(project: Project, type: TS.Type): readonly TS.Type[] {
  return type.isUnion() || isNullish(type) || isTypeReference(type) ? awaitedMembersOfUnion(project, type) : [type];
}

const awaitedMembersOfUnion = perProject((project: Project, type: TS.Type): readonly TS.Type[] =>
  unionMembers(type).flatMap((member) => {
    if (isNullish(member)) return [];
    const isPromise = PROMISES.has(member.getSymbol()?.name ?? "") && builtInTypeName(project, member) !== "";
    const [given] = isPromise ? typeArgumentsOf(project, member) : [];
    return given ? unionMembers(given).filter((inner) => !isNullish(inner)) : [member];
  }),
);

/** The type of a member of a type that is not a union. */
export function memberTypeOf(project: Project, type: TS.Type, selector: Selector): TS.Type | undefined {
  const owner = isVariableType(type) ? constraintOf(project, type) : type;
  if (!owner) return undefined;
  if (selector === ELEMENT) return elementTypeOf(project, owner);
  const indexed = isIndex(selector) ? elementTypeOf(project, owner) : owner.getStringIndexType();
  return propertyType(project, owner, selector) ?? indexed;
}

export function memberTypesOf(project: Project, types: readonly TS.Type[], selector: Selector): TS.Type[] {
  return types.flatMap((type) => {
    const inner = memberTypeOf(project, type, selector);
    return inner ? awaitedMembers(project, inner) : [];
  });
}

function elementTypeOf(project: Project, type: TS.Type): TS.Type | undefined {
  if ((type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection)) === 0) return undefined;
  const name = builtInTypeName(project, type);
  if (MAPS.has(name)) return typeArgumentsOf(project, type)[1];
  if (SEQUENCES.test(name)) return typeArgumentsOf(project, type)[0];
  return type.getNumberIndexType() ?? type.getStringIndexType();
}

/** The type that a signature takes at a position, through a rest parameter too. */
export function parameterTypeAt(project: Project, signature: TS.Signature, at: number): TS.Type | undefined {
  const parameters = signature.getParameters();
  const last = parameters.length - 1;
  const parameter = parameters[Math.min(at, last)];
  if (!parameter) return undefined;
  const declaration = at >= last ? (parameter.valueDeclaration ?? signature.declaration?.parameters.at(-1)) : undefined;
  const isRest = declaration && ts.isParameter(declaration) && declaration.dotDotDotToken !== undefined;
  const type = project.checker.getTypeOfSymbol(parameter);
  if (isRest) return memberTypeOf(project, type, String(at - last));
  return at <= last ? type : undefined;
}

export function callSignatureOf(type: TS.Type | undefined): TS.Signature | undefined {
  const signatures = type ? unionMembers(type).flatMap((member) => member.getCallSignatures()) : [];
  return signatures.length === 1 ? signatures[0] : undefined;
}

/** Whether a selector names one place in a list. */
export function isIndex(selector: Selector | undefined): boolean {
  return typeof selector === "string" && /^\d+$/.test(selector);
}
