// The edits that add, change or name a key.

import type TS from "typescript";
import { isAccess, unwrap, unwrapAll } from "../syntax/expressions.js";
import { isAnnotated } from "../syntax/jsdoc.js";
import { namesIn } from "../syntax/references.js";
import { hasModifier, nameText } from "../syntax/tree.js";
import { callAt, type WrittenCall } from "../types/calls/library-calls.js";
import { dependsOn } from "../types/imports.js";
import { classKeyOf, instanceTypeOf, primitiveKeyOf, wrappedPrimitiveOf } from "../types/keys/class-keys.js";
import { isKindOf, type TypedKey } from "../types/keys/comparison.js";
import { type DeclaredKey, isIdTaken } from "../types/keys/declared-keys.js";
import { typedKeyOf } from "../types/keys/key-expressions.js";
import { unionMembers } from "../types/predicates.js";
import { listsProducts, partOfType } from "../types/product-types.js";
import type { Project } from "../types/project.js";
import { sourceFilesOf } from "../types/references.js";
import { typeAt } from "../types/symbols.js";
import * as ts from "../typescript.js";
import type { Draft } from "./draft.js";
import { refuse } from "./edit.js";
import { pipedInto } from "./intended-keys.js";
import { declareKey, keyNameFor, keyText } from "./key-text.js";
import { coreExport, nameOf, targetOf } from "./names.js";
import { isIdentifierName, stringLiteral } from "./style.js";
import { rangeOf, removeTypeArguments, replaceName, sourceOf, surround } from "./syntax-edits.js";
import { typeText } from "./type-text.js";

/** `update(p, f)` to `update(p, User, f)`, and `read<User>(p)` to `read(p, User)`. */
export function insertKey(
  draft: Draft,
  { node, keys: [atKeyPosition], subject }: WrittenCall,
  typedKey: TypedKey,
): void {
  const text = keyText(draft, typedKey, node);
  removeTypeArguments(draft, node);
  if (atKeyPosition) draft.insert(rangeOf(draft, atKeyPosition)[0], `${text}, `);
  else if (subject) draft.insert(rangeOf(draft, subject)[1], `, ${text}`);
  else draft.insert(draft.nodeOf(node).range[1] - 1, node.arguments.length === 0 ? text : refuse());
}

export function replaceKey(draft: Draft, { node, names }: WrittenCall, key: TS.Node, typedKey: TypedKey): void {
  if (
    node.typeArguments ||
    key === names ||
    ts.isConditionalExpression(unwrapAll(key as TS.Expression)) ||
    ts.isCallExpression(key)
  )
    refuse();
  replaceName(draft, key, keyText(draft, typedKey, key));
}

/** Text that refers to the core's function `name`: from `/fp` if the call makes a step, and else from `/core`. */
function calleeFor(draft: Draft, { node, isStep }: WrittenCall, name: string): string {
  const callee = unwrap(node.expression);
  if (node.typeArguments || (isAccess(callee) && !ts.isIdentifier(callee.expression))) refuse();
  return nameOf(draft, coreExport(draft, name, isStep ? "step" : "function"), node);
}

/** Calls another of the core's functions with the same arguments. */
export function replaceCallee(draft: Draft, call: WrittenCall, name: string): void {
  draft.replace(unwrap(call.node.expression), calleeFor(draft, call, name));
}

function wrapInPart(draft: Draft, value: TS.Node, key: string): void {
  if (ts.isSpreadElement(value) || listsProducts(draft.project, draft.project.checker.getTypeAtLocation(value)))
    refuse();
  surround(draft, value, `${nameOf(draft, coreExport(draft, "part"), value)}(${key}, `, ")");
}

/** `value` to `part(Key, value)`. */
export function storeUnder(draft: Draft, value: TS.Node, typedKey: TypedKey): void {
  wrapInPart(draft, value, keyText(draft, typedKey, value));
}

/** `value` to `part(NewKey, value)`, with the declaration of the key. */
export function storeUnderNewKey(draft: Draft, value: TS.Node, fallbackName: string): void {
  const { checker } = draft.project;
  const type = checker.getTypeAtLocation(value);
  const widened = type.aliasSymbol ? type : checker.getWidenedType(checker.getBaseTypeOfLiteralType(type));
  wrapInPart(draft, value, declareKey(draft, keyNameFor(value, fallbackName), widened));
}

/** `{ low: Number, high: Number }` to `{ low: Number, high: High }`, with the declaration of the key. */
export function nameWithNewKey(draft: Draft, key: TS.Node, type: TS.Type): void {
  const { parent } = key;
  if (!ts.isPropertyAssignment(parent)) refuse();
  const name = nameText(parent.name)?.replace(/^./u, (first) => first.toUpperCase()) ?? "";
  draft.replace(key, declareKey(draft, isIdentifierName(name) ? name : "Value", type));
}

/** `add(p, Host, "h")` to `add(p, part(Host, "h"))`. */
export function pairWithNext(draft: Draft, { items }: WrittenCall, key: TS.Node): void {
  const { project } = draft;
  const value = items[items.indexOf(key as TS.Expression) + 1] ?? refuse();
  const typedKey = typedKeyOf(project, key as TS.Expression) ?? refuse();
  if (ts.isSpreadElement(value) || !isValueFor(project, value, typedKey)) refuse();
  draft.insert(rangeOf(draft, key)[0], `${nameOf(draft, coreExport(draft, "part"), key)}(`);
  draft.insert(rangeOf(draft, value)[1], ")");
}

/** Whether a value belongs under a key. Assignability is not enough for a class, since anything fits an empty one. */
function isValueFor(project: Project, value: TS.Node, { key, valueType }: TypedKey): boolean {
  const type = project.checker.getTypeAtLocation(value);
  const own = primitiveKeyOf(type) ?? classKeyOf(project, type);
  if (key.kind === "class" && own?.global) return own.global === key.global;
  const fits = project.checker.isTypeAssignableTo(type, valueType);
  return fits && (key.kind !== "class" || (own ? isKindOf(project, own, key) : valueType.getProperties().length > 0));
}

/** `add(p, Frozen)` to `add(p, new Frozen())`, where the constructor is public and needs no arguments. */
export function constructInstance(draft: Draft, node: TS.Node): void {
  const { project } = draft;
  const { key } = typedKeyOf(project, node as TS.Expression) ?? refuse();
  const { AbstractKeyword, PrivateKeyword, ProtectedKeyword } = ts.SyntaxKind;
  const isOpen = (declaration: TS.Node | undefined): boolean =>
    !declaration || ![AbstractKeyword, PrivateKeyword, ProtectedKeyword].some((kind) => hasModifier(declaration, kind));
  const needsNothing = ({ declaration }: TS.Signature): boolean =>
    isOpen(declaration) &&
    (declaration?.parameters ?? []).every(
      (one) => ts.isParameter(one) && (one.questionToken ?? one.initializer ?? one.dotDotDotToken),
    );
  const isClass = key.kind === "class" && key.symbol && isOpen(key.symbol.valueDeclaration);
  if (!isClass || !project.checker.getTypeAtLocation(node).getConstructSignatures().some(needsNothing)) refuse();
  const isName = /^[\w$.]+(?:<.*>)?$/.test(sourceOf(draft, node));
  surround(draft, node, isName ? "new " : "new (", isName ? "()" : ")()");
}

/** `add(p, 2)` to `set(p, Number, 2)`, and `add(p, a, part(K, v), b)` to `add(set(add(p, a), K, v), b)`. */
export function replaceAddWithSet(draft: Draft, call: WrittenCall, item: TS.Node, typedKey: TypedKey): void {
  const { project } = draft;
  const { node, isStep } = call;
  const at = node.arguments.indexOf(item as TS.Expression);
  const [first, previous, next] = [0, at - 1, at + 1].map((place) => node.arguments[place]);
  if (at < 0 || !first || ts.isSpreadElement(item) || (!isStep && !previous)) refuse();
  const set = calleeFor(draft, call, "set");
  const add = next && calleeFor(draft, call, "add");
  // Only in a pipe can one step become several.
  if (isStep && (previous ?? next) && !pipedInto(project, node)) refuse();
  const isSubjectWhole = at === 1 && !ts.isSpreadElement(first) && listsProducts(project, typeAt(project, first));
  const isSplit = previous && (isStep || !isSubjectWhole);
  const opening = add && !isStep ? `${add}(${set}` : set;
  if (!isSplit) draft.replace(unwrap(node.expression), opening);
  else if (!isStep) draft.insert(rangeOf(draft, node)[0], `${opening}(`);
  if (isSplit) draft.insert(rangeOf(draft, previous)[1], ")");
  if (add && isStep) draft.insert(rangeOf(draft, next)[0], `${add}(`);

  const [start, end] = rangeOf(draft, item);
  const [before, after] = [isSplit && isStep ? `${set}(` : "", next ? ")" : ""];
  const inner = callAt(project, item);
  if (inner?.operation.kind === "part" && inner.keys[0] && inner.value) {
    draft.replaceRange(start, rangeOf(draft, inner.keys[0])[0], before);
    draft.replaceRange(rangeOf(draft, inner.value)[1], end, after);
  } else if (!isValueFor(project, item, typedKey)) refuse();
  else surround(draft, item, `${before}${keyText(draft, typedKey, item)}, `, after);
}

/** The type that was meant by `Has<typeof User>`, `Has<Number>` or `Has<"on">`. */
export function replaceWithPartType(draft: Draft, written: TS.Node, type: TS.Type): void {
  const { project } = draft;
  const instance = instanceTypeOf(project, type) ?? type;
  const primitives = unionMembers(instance).map(
    (member) => primitiveKeyOf(member) ?? wrappedPrimitiveOf(project, member),
  );
  const [primitive] = primitives;
  if (primitive && primitives.every((key) => key === primitive)) draft.replace(written, primitive.name);
  else draft.replace(written, partOfType(project, instance) ? typeText(draft, instance, written) : refuse());
}

/** `Has<Settings>` to `Has<typeof Config>`. */
export function replaceWithKeyType(
  draft: Draft,
  written: TS.Node,
  type: TS.Type,
  typedKey: TypedKey | undefined,
): void {
  const name = (type.aliasSymbol ?? type.getSymbol())?.name.replace(/^__.*/, "Value") ?? "Value";
  draft.replace(
    written,
    `typeof ${typedKey ? keyText(draft, typedKey, written) : declareKey(draft, `${name}Key`, type)}`,
  );
}

/** An id that no key has yet, made from the name of the key's variable. A prefix such as `app/` stays. */
export function unusedId(project: Project, { id, name }: DeclaredKey): string {
  const base = id.slice(0, id.lastIndexOf("/") + 1) + name;
  let candidate = base;
  for (let count = 2; isIdTaken(project, candidate); count++) candidate = `${base}${String(count)}`;
  return candidate;
}

/** `key("Db").of<Db>()` to the other declaration of that key, which is imported if need be. */
export function reuseKey(draft: Draft, { site }: DeclaredKey, other: DeclaredKey): void {
  const { project, linted } = draft;
  const home = other.site.declaration.getSourceFile();
  // An import cycle would leave one of the two undefined.
  if (!site.call || ts.isClassLike(site.declaration) || (home !== linted.file && dependsOn(project, home, linted.file)))
    refuse();
  const symbol = project.checker.getSymbolAtLocation(ts.getNameOfDeclaration(other.site.declaration) ?? refuse());
  draft.replace(site.call, nameOf(draft, targetOf(symbol), site.call));
}

export function replaceId(draft: Draft, { idNode, key, site }: DeclaredKey, id: string): void {
  const literal = idNode && unwrapAll(idNode);
  // An annotation such as `Key<"Db", Db>` repeats the id, and would stop compiling. `typeof Other` does not repeat it.
  const { type } = site.declaration as Partial<TS.VariableDeclaration>;
  const isSpelled = isAnnotated(site.declaration) && (!type || !ts.isTypeQueryNode(type)) && key.id !== undefined;
  if (!literal || !ts.isStringLiteralLike(literal) || isSpelled) refuse();
  const isInType = (file: TS.SourceFile): boolean =>
    namesIn(file, literal.text).some(({ parent }) => ts.isLiteralTypeNode(parent));
  if (sourceFilesOf(draft.project).some(isInType)) refuse();
  draft.replace(literal, stringLiteral(draft.linted, id, draft.textOf(literal)[0]));
}
