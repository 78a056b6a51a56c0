// Reading and writing fields. A field is followed until a havoc, and then falls back on its type.

import { EXACT_COUNT_OVER_A_LIST } from "../bounds.js";
import { valuesInObject } from "../domain/containment.js";
import { exactly, isFullyKnown } from "../domain/elements.js";
import { havoc, havocField, markEscaped, mutableObjects } from "../domain/escape.js";
import { closureOf, isFunctionValue } from "../domain/functions.js";
import { gives, type Outcome, type Path, throws } from "../domain/path.js";
import {
  type AbstractObject,
  asArgument,
  type Elements,
  fieldNameFor,
  generalName,
  literal,
  ofType,
  UNDEFINED,
  type Value,
} from "../domain/values.js";
import { widenElements } from "../domain/widening.js";
import type { CallResult } from "../models/activation.js";
import { learnTest } from "../models/conditions.js";
import { anyElement, elementAt, withPossibleMiss } from "../models/lists.js";
import { callOpaque } from "../models/opaque.js";
import { accessorAt, isGetter } from "../types/calls/callees.js";
import { isDeclaredBy } from "../types/imports.js";
import { ELEMENT, isIndex } from "../types/member-types.js";
import { declaresMethod, staticMemberAt } from "../types/static-values.js";
import { declarationOf, isErasedAt } from "../types/symbols.js";
import { atCallSite } from "./calls/call-sites.js";
import { resolveCallee } from "./calls/callees.js";
import { invoke } from "./calls/index.js";
import type { Frame } from "./frame.js";
import { loadStatic } from "./variables.js";

/** A member's name. For a key that is not known, it is a name that stands for that key. */
export interface MemberName {
  readonly name: string | undefined;
  readonly isKnown: boolean;
}

export function memberName(written: string | undefined, key: Value | undefined): MemberName {
  if (written !== undefined) return { name: written, isKnown: true };
  if (key?.kind === "literal" && !key.isLowerBound) return { name: String(key.value), isKnown: true };
  return { name: key?.kind === "object" ? fieldNameFor(key) : undefined, isKnown: false };
}

/** Reads a member, or writes `value` to it. That may run an accessor, or throw. */
export function accessMember(
  frame: Frame,
  path: Path,
  owner: Value,
  member: MemberName,
  value: Value | undefined,
  isMethod: boolean,
): Value | CallResult {
  const accessor =
    frame.node && member.isKnown
      ? accessorAt(frame.project, frame.node, member.name ?? "", value !== undefined)
      : undefined;
  if (accessor) {
    const call = { receiver: asArgument(owner), args: value ? [asArgument(value)] : [] };
    if (accessor === "opaque") return callOpaque(frame, path, call);
    frame.effects.mayMissPaths = true;
    return atCallSite(frame, path, closureOf(accessor), call, invoke);
  }
  const perform = (way: Path): Value | Outcome[] => {
    if (value) setMember(frame, way, owner, member, value);
    return value ?? getMember(frame, way, owner, member, isMethod);
  };
  // A write throws if the object is frozen.
  if (!frame.handlesThrows || frame.isModel || !(value ?? mayBeNullish(path, owner))) return perform(path);
  const [goesOn, thrown] = [path.fork("call"), path.fork("call")];
  if (owner.kind === "object") learnTest(goesOn, owner, "nullish", false);
  const result = perform(goesOn);
  return [...(Array.isArray(result) ? result : [gives(goesOn, result)]), throws(thrown)];
}

/** A type does not rule it out here, since an index past the end gives `undefined` whatever the type says. */
function mayBeNullish(path: Path, owner: Value): boolean {
  if (owner.kind !== "object") return owner.kind === "literal" && owner.value == null;
  const { contents, tests } = path.stateOf(owner);
  return owner.form === "unknown" && !contents && tests.get("nullish") !== false;
}

/** `owner.name`. `isMethod` says that the member is only read to be called. */
function getMember(frame: Frame, path: Path, owner: Value, member: MemberName, isMethod: boolean): Value | Outcome[] {
  const { name, isKnown } = member;
  if (!isMethod) frame.effects.readField(isKnown ? name : undefined);
  if (owner.kind !== "object")
    return frame.unknown(name === undefined ? undefined : { kind: "member", owner: frame.unknown(), selector: name });
  const { elements, hasAllFields, fields } = path.stateOf(owner);
  const held = name === undefined ? undefined : fields.get(name);
  if (held && !mayHaveChanged(frame, path, held)) return unlessErased(frame, path, held);
  if (elements && (!isKnown || isIndex(name))) return getElement(frame, path, owner, member);
  if (name === "length" && isFullyKnown(elements)) {
    // A counter may be about to run over this list.
    frame.largestCount = Math.max(frame.largestCount, Math.min(elements.known.length, EXACT_COUNT_OVER_A_LIST));
    return literal(elements.known.length);
  }
  const isTable = !isKnown && hasAllFields && fields.size > 0 && fields.values.every(({ kind }) => kind !== "literal");
  if (isTable) return getAnyField(frame, path, owner, name);
  if (isKnown && hasAllFields && name !== undefined && !(name in Object.prototype)) return UNDEFINED;
  // The value under an unknown key may be that of any field.
  if (!isKnown) for (const value of fields.values) markEscaped(path, value);
  return getUnknownMember(frame, path, owner, member, isMethod);
}

/** A getter without source may answer differently each time, so a test of its last answer says nothing. */
function mayHaveChanged({ project, node }: Frame, path: Path, last: Value): boolean {
  if (last.kind !== "object" || !node) return false;
  const { tests, contents } = path.stateOf(last);
  return tests.size > 0 && !contents && isGetter(project, node);
}

/** A function that is read as `any` is opaque, like all else that is `any`. */
function unlessErased({ project, node }: Frame, path: Path, value: Value): Value {
  if (!isFunctionValue(value) || !node || !isErasedAt(project, node)) return value;
  markEscaped(path, value);
  return ofType(undefined);
}

/** `table[key]`, with one path for each field. */
function getAnyField(frame: Frame, path: Path, table: AbstractObject, name: string | undefined): Outcome[] {
  const { keys, values } = path.stateOf(table).fields;
  const outcomes = withPossibleMiss(frame, path, keys, (hit) =>
    frame.fork(hit, values).map(([fork, value]) => gives(fork, value)),
  );
  for (const one of outcomes) remember(one.path, table, name, one.value);
  return outcomes;
}

function getElement(frame: Frame, path: Path, list: AbstractObject, { name, isKnown }: MemberName): Outcome[] {
  const outcomes = isKnown ? elementAt(frame, path, list, Number(name)) : anyElement(frame, path, list);
  if (!isKnown || !isFullyKnown(path.elementsOf(list)))
    for (const one of outcomes) remember(one.path, list, name, one.value);
  return outcomes;
}

function getUnknownMember(
  frame: Frame,
  path: Path,
  owner: AbstractObject,
  { name, isKnown }: MemberName,
  isMethod: boolean,
): Value | Outcome[] {
  const { project, node } = frame;
  const declaration =
    isKnown && node && owner.form === "declared" && owner.declaration
      ? staticMemberAt(project, owner.declaration, node)
      : undefined;
  if (declaration) return loadStatic(frame, path, declaration);
  const member = frame.unknown({ kind: "member", owner, selector: isKnown && name !== undefined ? name : ELEMENT });
  // A member that a record inherits, such as `constructor`, must not be remembered as one of its fields.
  if (name === undefined || isMethod || (isKnown && path.stateOf(owner).hasAllFields)) return member;

  const method = methodValueOf(frame, owner, member, name);
  if (method) return method;
  member.possibleParts = path.partsOf(path.stateOf(owner).staleFields.get(generalName(name)));
  member.isBuiltOnce = isRecipeOfKey(frame, owner, name);
  return remember(path, owner, name, member);
}

/** The function in `owner.name`, for a method that is passed on as a value. */
function methodValueOf(
  frame: Frame,
  { declaration }: AbstractObject,
  member: AbstractObject,
  name: string,
): Value | undefined {
  const method = declaration && declaresMethod(declaration, name) ? resolveCallee(frame.project, member) : undefined;
  if (method?.kind !== "closure") return method?.kind === "operation" ? method : undefined;
  frame.effects.mayMissPaths ||= method.isReplaceable;
  return closureOf(method.unit);
}

/** Whether a member is a recipe that a library puts on each of its keys, such as `Db.Default`. */
function isRecipeOfKey({ project, node }: Frame, owner: AbstractObject, name: string): boolean {
  const key = owner.form === "declared" ? owner.key?.key : undefined;
  if (key?.kind !== "named" || !key.library.keyMembers?.recipes?.includes(name)) return false;
  const field = node && declarationOf(project, node);
  return field !== undefined && isDeclaredBy(project, key.library, field);
}

/** Makes the next read of the member give the same value, so that a guard on it holds there. */
function remember(path: Path, owner: AbstractObject, name: string | undefined, value: Value): Value {
  if (name !== undefined) path.update(owner, { fields: path.stateOf(owner).fields.with(name, value) });
  return value;
}

/** `owner.name = value` */
function setMember(frame: Frame, path: Path, owner: Value, { name, isKnown }: MemberName, value: Value): void {
  const { project } = frame;
  if (owner.kind !== "object") return markEscaped(path, value);
  frame.recordWrite(path, owner);
  const state = path.stateOf(owner);
  const isElement = state.elements !== undefined && (!isKnown || name === "length" || isIndex(name));
  if (state.hasEscaped || !isKnown || isElement) markEscaped(path, value);
  // Any other escaped object may be an alias of this one.
  const affected = state.hasEscaped ? mutableObjects(project, path) : [owner];
  const mayResize = owner.form === "unknown" && (name === "length" || isIndex(name));
  if (isKnown && !isElement && !mayResize && name !== undefined)
    for (const other of affected) havocField(path, other, name, other === owner);
  else {
    for (const held of valuesInObject(state)) markEscaped(path, held);
    havoc(project, path, affected);
  }
  if (isElement) {
    path.update(owner, { elements: elementsAfterWrite(path, state.elements, name, value), isMutated: true });
  } else if (name !== undefined)
    path.update(owner, { fields: path.stateOf(owner).fields.with(name, value), isMutated: true });
}

/** The elements of a list once `value` is written to its length or to an index. */
function elementsAfterWrite(path: Path, elements: Elements, name: string | undefined, value: Value): Elements {
  const { known } = elements;
  if (isIndex(name) && Number(name) < known.length)
    return { ...elements, known: known.with(Number(name), asArgument(value)) };
  if (name === "length" && value.kind === "literal" && value.value === 0) return exactly([]);
  return widenElements(path.heap, { ...elements, known: [...known, asArgument(value)] });
}
