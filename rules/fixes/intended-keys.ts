// Finds the key that the author of a faulty call probably meant, for a fix or a suggestion to use.

import type TS from "typescript";
import type { Fault } from "../checks/check.js";
import { contentsOfType } from "../domain/contents-by-type.js";
import { isPresent } from "../domain/contents.js";
import type { Contents, Part } from "../domain/values.js";
import { core } from "../libraries/core.js";
import { outermost } from "../syntax/expressions.js";
import { isFn, parametersOf } from "../syntax/functions.js";
import { isAnnotated } from "../syntax/jsdoc.js";
import { callAt } from "../types/calls/library-calls.js";
import { pipeShapeOf } from "../types/calls/pipes.js";
import { instanceTypeOf } from "../types/keys/class-keys.js";
import { compareKeys, type NamedKey, type TypedKey } from "../types/keys/comparison.js";
import { declaredKeyAt, keyIndexOf } from "../types/keys/declared-keys.js";
import { namedKeyOf } from "../types/keys/named-keys.js";
import { callSignatureOf, parameterTypeAt } from "../types/member-types.js";
import { isUnknown, isVariableType, lookAlike } from "../types/predicates.js";
import { listsProducts, partOfType } from "../types/product-types.js";
import type { Project } from "../types/project.js";
import { typeAt } from "../types/symbols.js";
import * as ts from "../typescript.js";

export function typedKeyOfPart({ key, type }: Part): TypedKey {
  return { key, valueType: type };
}

function byName(one: TypedKey, other: TypedKey): number {
  return one.key.name < other.key.name ? -1 : 1;
}

/** The container's parts that the compiler would accept in place of the wanted one. */
export function lookAlikesOf(project: Project, wanted: TypedKey, { parts }: Contents): TypedKey[] {
  const widened = (part: Part): TS.Type =>
    part.storage === "exact" ? project.checker.getBaseTypeOfLiteralType(part.type) : part.type;
  return parts
    .filter((part) => isPresent(part) && !isUnknown(part.type) && lookAlike(project, widened(part), wanted.valueType))
    .map(typedKeyOfPart)
    .sort(byName);
}

/** The project's named keys that hold exactly this type. */
export function namedKeysHolding(project: Project, type: TS.Type): TypedKey[] {
  const keys = keyIndexOf(project).making.flatMap((site) => {
    const key = declaredKeyAt(project, site)?.key;
    const fits = key?.library === core && !isUnknown(key.valueType) && lookAlike(project, key.valueType, type);
    return fits ? [{ key: { ...key, origin: site.call }, valueType: key.valueType }] : [];
  });
  return keys.sort(byName);
}

/** Whether an item is a bare value or a `part` call, and not a product that was built elsewhere. */
export function isOneValue(project: Project, item: TS.Node | undefined): boolean {
  if (!item || ts.isSpreadElement(item)) return false;
  return callAt(project, item)?.operation.kind === "part" || !listsProducts(project, typeAt(project, item));
}

/** The variable or field that holds a named key. One that is known only by its type is looked up by its id. */
export function holderOf(project: Project, key: NamedKey): TS.NamedDeclaration | undefined {
  if (key.origin ?? key.via) return (key.origin ? outermost(key.origin).parent : key.via) as TS.NamedDeclaration;
  const sitesWithId = (keyIndexOf(project).byId.get(key.id ?? "") ?? []).filter((site) => {
    const declared = declaredKeyAt(project, site);
    return declared && compareKeys(project, declared.key, key) !== "different";
  });
  return sitesWithId.length === 1 ? sitesWithId[0]?.declaration : undefined;
}

/** The `value` in `pipe(value, …, step)`, for any library's `pipe`. */
export function pipedInto(project: Project, step: TS.Node): TS.Expression | undefined {
  const { parent } = step;
  if (!ts.isCallExpression(parent) || parent.expression === step) return undefined;
  const call = callAt(project, parent);
  const signature = call ? undefined : project.checker.getResolvedSignature(parent);
  const isPipe = call ? call.operation.kind === "pipe" : signature && pipeShapeOf(project, signature)?.form === "pipe";
  const input = isPipe ? (call?.subject ?? parent.arguments[0]) : undefined;
  return input === step ? undefined : input;
}

/**
 * What the call's subject holds. A step has no subject of its own, so the first step of a pipe takes the pipe's input.
 */
function contentsGiven(project: Project, { call, contents }: Fault<"keyLeftOut">): readonly Contents[] {
  const input = call.isStep ? pipedInto(project, call.node) : undefined;
  const isFirst = input && (call.node.parent as TS.CallExpression).arguments[1] === call.node;
  return isFirst ? contentsOfType(project, typeAt(project, input), input) : contents;
}

/** The keys that could complete a call. `only` is set if the code leaves no choice. */
export function keysLeftOut(
  project: Project,
  fault: Fault<"keyLeftOut">,
): { only: TypedKey | undefined; others: TypedKey[] } {
  const { call } = fault;
  const contents = contentsGiven(project, fault);
  const { roles, kind } = call.operation;
  const args = call.node.arguments.length + Number(call.isStep);
  const isOneShort = kind === "pick" ? args === 1 : args === roles.length - 1;
  const type = isOneShort ? intendedType(project, call.node, call.keys[0], roles.includes("callback")) : undefined;
  const [first, ...rest] = contents;
  const held = (first?.parts ?? []).filter(
    (part) =>
      isPresent(part) &&
      rest.every(({ parts }) => parts.some(({ key }) => compareKeys(project, key, part.key) === "same")),
  );
  if (!type) {
    const isClear =
      isOneShort && kind === "update" && held.length === 1 && contents.every(({ rest }) => rest === "none");
    return { only: isClear && held[0] ? typedKeyOfPart(held[0]) : undefined, others: [] };
  }

  const direct = partOfType(project, type);
  const own = direct && (held.find(({ key }) => compareKeys(project, key, direct.key) === "same") ?? direct);
  const named = held
    .filter((part) => part !== own && part.key.kind === "named" && lookAlike(project, part.type, type))
    .map(typedKeyOfPart)
    .sort(byName);
  const asked = own && { key: own.key, valueType: direct.type };
  const namedAlternatives = call.isStep && held.length === 0 ? namedKeysHolding(project, type) : [];
  if (asked && namedAlternatives.length > 0) return { only: undefined, others: [asked, ...namedAlternatives] };
  if (asked && (held.some((part) => part === own) || named.length === 0)) return { only: asked, others: named };
  if (named.length === 1) return { only: named[0], others: [] };
  return { only: undefined, others: named.length > 0 ? named : namedKeysHolding(project, type) };
}

/** The type that the call names: as a type argument, as its callback's parameter, or as the value to be written. */
function intendedType(
  project: Project,
  node: TS.CallExpression,
  atKeyPosition: TS.Expression | undefined,
  isCallback: boolean,
): TS.Type | undefined {
  const { checker } = project;
  const [written, ...more] = node.typeArguments ?? [];
  let type = written && more.length === 0 ? checker.getTypeFromTypeNode(written) : undefined;
  // `read<typeof User>(p)` names the key, not the part.
  if (type && written && ts.isTypeQueryNode(written) && !namedKeyOf(project, type))
    type = instanceTypeOf(project, type) ?? type;
  if (!written && atKeyPosition && !isCallback)
    type = checker.getWidenedType(checker.getBaseTypeOfLiteralType(checker.getTypeAtLocation(atKeyPosition)));
  if (!written && atKeyPosition && isCallback) {
    const parameter = isFn(atKeyPosition) ? parametersOf(atKeyPosition)[0] : undefined;
    const signature =
      parameter && !isAnnotated(parameter) ? undefined : callSignatureOf(checker.getTypeAtLocation(atKeyPosition));
    type = signature && parameterTypeAt(project, signature, 0);
  }
  return type && !isUnknown(type) && !isVariableType(type) && (type.flags & ts.TypeFlags.Void) === 0 ? type : undefined;
}
