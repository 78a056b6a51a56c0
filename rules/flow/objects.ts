import type TS from "typescript";
import { isFieldNeverChanged } from "../types/changes.js";
import { isDeclaredBy } from "../types/imports.js";
import { isUnknown } from "../types/predicates.js";
import { ELEMENT } from "../types/member-types.js";
import { declarationOf, typeAt } from "../types/symbols.js";
import { type Member, SPREAD } from "../ir/instructions.js";
import { isAccess } from "../syntax/expressions.js";
import { hasModifier, isJavaScript, nameText } from "../syntax/tree.js";
import * as ts from "../typescript.js";
import { calleeOf } from "./callees.js";
import { initializerOf } from "./declared.js";
import type { Frame } from "./frame.js";
import { anyElement, elementAt } from "./lists.js";
import { gives, widenElements, type Outcome, type Path } from "./path.js";
import { Table } from "./table.js";
import { generalName, isExact, literal, ofType, PRIVATE, AbstractObject, UNDEFINED, type Value } from "./values.js";
import { loadDeclared, partsIn } from "./variables.js";

// Fields. Each is followed until something could have changed it, and then falls back on its type.

/** The name that a computed key gives. An unknown key is named after itself, so that `a[i]` twice is one value. */
function nameOf(key: Value | undefined): { readonly name: string | undefined; readonly isKnown: boolean } {
  if (key?.kind === "literal" && !key.isLeast) return { name: String(key.value), isKnown: true };
  return { name: key?.kind === "object" ? `[${String(key.serial)}]` : undefined, isKnown: false };
}

/** The longest list over which a counter is followed. */
const LONGEST_COUNTED = 30;

const isIndex = (name: string): boolean => /^\d+$/.test(name);

/** Whether a value is worth a search of the project for code that could have replaced it. */
function isTelling(path: Path, owner: AbstractObject, value: Value): boolean {
  if (value.kind !== "object") return value.kind !== "literal" || (owner.serial < 0 && owner.form === "record");
  const { contents, items, fields, stale } = path.stateOf(value);
  return (
    value.form !== "unknown" ||
    contents !== undefined ||
    items !== undefined ||
    fields.size + stale.size > 0 ||
    value.isBuiltOnce
  );
}

/** What a field is known to hold. One that nothing in the project assigns keeps its value whatever has run. */
function fieldOf(frame: Frame, path: Path, owner: AbstractObject, name: string): Value | undefined {
  const { fields, stale } = path.stateOf(owner);
  const old = fields.has(name) ? undefined : stale.get(name);
  const isKept =
    old &&
    isTelling(path, owner, old) &&
    !name.startsWith("[") &&
    !isIndex(name) &&
    isFieldNeverChanged(frame.project, name);
  if (!isKept) return fields.get(name);
  // A library may assign the fields that it declares.
  const node = owner.form === "unknown" ? frame.node : undefined;
  return node && declarationOf(frame.project, node)?.getSourceFile().isDeclarationFile ? undefined : old;
}

/** A getter that is out of view may answer differently each time, so a test of its last answer says nothing. */
function isAskedAgain({ project, node }: Frame, path: Path, last: Value): boolean {
  if (last.kind !== "object" || !node) return false;
  const { tests, contents } = path.stateOf(last);
  return tests.size > 0 && !contents && declarationOf(project, node)?.kind === ts.SyntaxKind.GetAccessor;
}

export function get(
  frame: Frame,
  path: Path,
  owner: Value,
  written: string | undefined,
  key: Value | undefined,
  isMethod: boolean,
): Value | Outcome[] {
  const { name, isKnown } = written === undefined ? nameOf(key) : { name: written, isKnown: true };
  if (!isMethod) frame.effects.read(isKnown ? name : undefined);
  if (owner.kind !== "object") {
    const member = frame.unknown();
    if (name !== undefined) member.provenance = { kind: "member", owner: frame.unknown(), step: name };
    return member;
  }
  const { items, isWhole, fields, stale } = path.stateOf(owner);
  const held = name === undefined ? undefined : fieldOf(frame, path, owner, name);
  // A function that is called as `any` is out of view, like all else that is `any`.
  const isErased =
    held &&
    held.kind !== "object" &&
    held.kind !== "literal" &&
    frame.node &&
    !isJavaScript(frame.node) &&
    isUnknown(typeAt(frame.project, frame.node));
  if (isErased) path.markEscaped(held);
  if (held && !isAskedAgain(frame, path, held)) return isErased ? ofType(undefined) : held;
  if (items && (!isKnown || (name !== undefined && isIndex(name)))) {
    const found = isKnown ? elementAt(frame, path, owner, Number(name)) : anyElement(frame, path, owner);
    if (name !== undefined && !(isKnown && isExact(items)))
      for (const one of found) remember(one.path, owner, name, one.value);
    return found;
  }
  if (name === "length" && isExact(items)) {
    // A counter may be about to run over this list.
    frame.largestCount = Math.max(frame.largestCount, Math.min(items.known.length, LONGEST_COUNTED));
    return literal(items.known.length);
  }
  if (!isKnown && owner.form === "record") {
    const values = isWhole ? fields.values : stale.keys.map((one) => fieldOf(frame, path, owner, one));
    const isTable =
      values.length > 0 && values.every((value) => value && value.kind !== "literal") && (isWhole || owner.serial < 0);
    if (isTable)
      return frame
        .forks(path, values as Value[])
        .map(([fork, value]) => gives(fork, name === undefined ? value : remember(fork, owner, name, value)));
  }
  if (isKnown && isWhole && name !== undefined && !(name in Object.prototype)) return UNDEFINED;
  const declaration = isKnown ? memberDeclaration(frame, owner) : undefined;
  if (declaration) return loadDeclared(frame, path, declaration);

  const member = frame.unknown({ kind: "member", owner, step: isKnown && name !== undefined ? name : ELEMENT });
  if (name === undefined || isMethod) return member;
  // A method that is handed on as a value.
  const isOfClass =
    owner.declaration &&
    ts.isClassLike(owner.declaration) &&
    owner.declaration.members.some((one) => ts.isMethodDeclaration(one) && nameText(one.name) === name);
  const method = isOfClass ? calleeOf(frame, member) : undefined;
  if (typeof method === "object") return method;
  member.possibleParts = partsIn(path, stale.get(generalName(name)));
  const named = owner.form === "declared" ? owner.key?.key : undefined;
  if (named?.kind === "named" && named.library.keyMembers?.recipes?.includes(name)) {
    const field = frame.node && declarationOf(frame.project, frame.node);
    member.isBuiltOnce = field !== undefined && isDeclaredBy(frame.project, named.library, field);
  }
  return remember(path, owner, name, member);
}

function remember(path: Path, owner: AbstractObject, name: string, value: Value): Value {
  path.update(owner, { fields: path.stateOf(owner).fields.with(name, value) });
  return value;
}

/** A member of a module, a namespace or an enum, or a constant of a class. */
function memberDeclaration({ project, node }: Frame, { form, declaration }: AbstractObject): TS.Node | undefined {
  if (form !== "declared" || !declaration || !node || !isAccess(node) || ts.isVariableDeclaration(declaration))
    return undefined;
  const member = declarationOf(project, node);
  if (!member || !ts.isClassLike(declaration)) return member;
  return hasModifier(member, ts.SyntaxKind.StaticKeyword) && initializerOf(project, member) ? member : undefined;
}

export function put(
  frame: Frame,
  path: Path,
  owner: Value,
  written: string | undefined,
  key: Value | undefined,
  value: Value,
): void {
  const { name, isKnown } = written === undefined ? nameOf(key) : { name: written, isKnown: true };
  if (owner.kind !== "object") return path.markEscaped(value);
  frame.changes(path, owner);
  const { hasEscaped, items } = path.stateOf(owner);
  const isElement = items !== undefined && (!isKnown || name === "length" || isIndex(name ?? ""));
  if (hasEscaped || !isKnown || isElement) path.markEscaped(value);
  // Any other shared object may be this one.
  for (const other of hasEscaped ? path.changeable() : [owner]) {
    const { fields, stale } = path.stateOf(other);
    const old = name === undefined ? undefined : fields.get(name);
    if (!isKnown || isElement) path.havoc([other]);
    else if (other !== owner && old && name !== undefined)
      path.update(other, {
        fields: fields.without(name),
        stale: stale.with(name, old),
        isWhole: false,
      });
  }
  if (isElement)
    path.update(owner, { items: widenElements({ ...items, more: [...items.more, value] }), isChanged: true });
  else if (name !== undefined)
    path.update(owner, { fields: path.stateOf(owner).fields.with(name, value), isChanged: true });
}

/** Whatever is known of an object's fields, and whether it has no others. */
export function fieldsOf(frame: Frame, path: Path, source: Value): { fields: [string, Value][]; isWhole: boolean } {
  frame.effects.read(undefined);
  if (source.kind !== "object")
    return { fields: [], isWhole: source.kind === "literal" && typeof source.value !== "string" };
  const { fields, stale, isWhole } = path.stateOf(source);
  const known = stale.keys.concat(fields.keys).flatMap((name): [string, Value][] => {
    const value = fieldOf(frame, path, source, name);
    return value ? [[name, value]] : [];
  });
  return { fields: known, isWhole };
}

export function record(
  frame: Frame,
  path: Path,
  members: readonly Member[],
  values: readonly Value[],
  omitted: readonly string[] = [],
): AbstractObject {
  let fields = new Table<string, Value>();
  const sources: Value[] = [];
  let isWhole = true;
  members.forEach((member, at) => {
    const value = values[at] ?? UNDEFINED;
    if (typeof member === "string") return void fields.set(member, value);
    const spread = member === SPREAD ? fieldsOf(frame, path, value) : { fields: [], isWhole: false };
    if (member === SPREAD) sources.push(value);
    else path.markEscaped(value);
    if (!spread.isWhole) {
      // It may replace any field before it.
      for (const old of member === SPREAD ? fields.values : []) path.markEscaped(old);
      if (member === SPREAD) fields = new Table();
      isWhole = false;
    }
    for (const [name, held] of spread.fields) if (!omitted.includes(name)) fields.set(name, held);
  });
  const object = new AbstractObject("record", frame.node, { ...PRIVATE, fields, isWhole });
  if (sources.length > 0)
    object.provenance = { kind: "copy", sources, omitted, listed: members.filter((member) => member !== SPREAD) };
  return object;
}

/** `...rest` in an object pattern. `taken` has the names before it. */
export function rest(frame: Frame, path: Path, whole: Value, taken: readonly Value[]): Value {
  const names = taken.map((name) =>
    name.kind === "literal" && typeof name.value === "string" ? name.value : undefined,
  );
  return names.every((name) => name !== undefined) ? record(frame, path, [SPREAD], [whole], names) : frame.unknown();
}
