import type TS from "typescript";
import { type Call, callAt } from "../checker/calls.js";
import type { DeclaredKey } from "../checker/declared-keys.js";
import { isIdTaken } from "../checker/declared-keys.js";
import { keyUseOf } from "../checker/key-expressions.js";
import type { KeyUse } from "../checker/keys.js";
import type { Project } from "../checker/project.js";
import { isAccess, unwrap, unwrapAll } from "../syntax/expressions.js";
import { isAnnotated } from "../syntax/jsdoc.js";
import { instanceTypeOf, primitiveKeyOf, wrappedPrimitiveOf } from "../checker/class-keys.js";
import { listsProducts, partOfType } from "../checker/listings.js";
import { unionMembers } from "../checker/members.js";
import * as ts from "../typescript.js";
import type { Draft } from "./draft.js";
import { refuse } from "./edit.js";
import { declareKey, keyNameFor, keyText } from "./key-text.js";
import { coreExport, nameOf } from "./names.js";
import { stringLiteral } from "./style.js";
import { rangeOf, removeTypeArguments, surround } from "./syntax-edits.js";
import { typeText } from "./type-text.js";

// The edits that add, change or name a key.

/** `update(p, f)` to `update(p, User, f)`, and `read<User>(p)` to `read(p, User)`. */
export function insertKey(draft: Draft, { node, keys: [inItsPlace], subject }: Call, use: KeyUse): void {
  const text = keyText(draft, use, node);
  removeTypeArguments(draft, node);
  if (inItsPlace) draft.insert(rangeOf(draft, inItsPlace)[0], `${text}, `);
  else if (subject) draft.insert(rangeOf(draft, subject)[1], `, ${text}`);
  else draft.insert(draft.nodeOf(node).range[1] - 1, node.arguments.length === 0 ? text : refuse());
}

export function replaceKey(draft: Draft, { node, names }: Call, key: TS.Node, use: KeyUse): void {
  if (
    node.typeArguments ||
    key === names ||
    ts.isShorthandPropertyAssignment(key.parent) ||
    ts.isConditionalExpression(unwrapAll(key as TS.Expression)) ||
    ts.isCallExpression(key)
  )
    refuse();
  draft.replace(key, keyText(draft, use, key));
}

/** Calls another of the core's functions with the same arguments. */
export function replaceCallee(draft: Draft, { node, isStage }: Call, name: string): void {
  const callee = unwrap(node.expression);
  if (node.typeArguments || (isAccess(callee) && !ts.isIdentifier(callee.expression))) refuse();
  draft.replace(callee, nameOf(draft, coreExport(draft, name, isStage ? "step" : "function"), node));
}

function wrapInPart(draft: Draft, value: TS.Node, key: string): void {
  if (ts.isSpreadElement(value) || listsProducts(draft.project, draft.project.checker.getTypeAtLocation(value)))
    refuse();
  surround(draft, value, `${nameOf(draft, coreExport(draft, "part"), value)}(${key}, `, ")");
}

/** `value` to `part(Key, value)`. */
export function storeUnder(draft: Draft, value: TS.Node, use: KeyUse): void {
  wrapInPart(draft, value, keyText(draft, use, value));
}

/** `value` to `part(NewKey, value)`, with the declaration of the key. */
export function storeUnderNewKey(draft: Draft, value: TS.Node, fallbackName: string): void {
  const { checker } = draft.project;
  const type = checker.getTypeAtLocation(value);
  const widened = type.aliasSymbol ? type : checker.getWidenedType(checker.getBaseTypeOfLiteralType(type));
  wrapInPart(draft, value, declareKey(draft, keyNameFor(value, fallbackName), widened));
}

/** `add(p, Host, "h")` to `add(p, part(Host, "h"))`. */
export function pairWithNext(draft: Draft, { items }: Call, key: TS.Node): void {
  const { project } = draft;
  const value = items[items.indexOf(key as TS.Expression) + 1] ?? refuse();
  const use = keyUseOf(project, key as TS.Expression) ?? refuse();
  if (
    ts.isSpreadElement(value) ||
    !project.checker.isTypeAssignableTo(project.checker.getTypeAtLocation(value), use.valueType)
  )
    refuse();
  draft.insert(rangeOf(draft, key)[0], `${nameOf(draft, coreExport(draft, "part"), key)}(`);
  draft.insert(rangeOf(draft, value)[1], ")");
}

/** `add(p, 2)` to `set(p, Number, 2)`, and `add(p, part(K, v))` to `set(p, K, v)`. */
export function addToSet(draft: Draft, call: Call, use: KeyUse): void {
  const [item, ...others] = call.items;
  if (!call.operation.roles.includes("subject") || !item || others.length > 0 || ts.isSpreadElement(item)) refuse();
  replaceCallee(draft, call, "set");
  const inner = callAt(draft.project, item);
  const [start, end] = rangeOf(draft, item);
  if (inner?.operation.kind === "part" && inner.keys[0] && inner.value) {
    draft.replaceRange(start, rangeOf(draft, inner.keys[0])[0], "");
    draft.replaceRange(rangeOf(draft, inner.value)[1], end, "");
    return;
  }
  const { checker } = draft.project;
  if (
    !checker.isTypeAssignableTo(checker.getTypeAtLocation(item), use.valueType) &&
    !primitiveKeyOf(checker.getTypeAtLocation(item))
  )
    refuse();
  draft.insert(start, `${keyText(draft, use, item)}, `);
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
export function replaceWithKeyType(draft: Draft, written: TS.Node, type: TS.Type, use: KeyUse | undefined): void {
  const name = (type.aliasSymbol ?? type.getSymbol())?.name.replace(/^__.*/, "Value") ?? "Value";
  draft.replace(written, `typeof ${use ? keyText(draft, use, written) : declareKey(draft, `${name}Key`, type)}`);
}

/** An id that no key has, after the key's own name. A prefix such as `app/` stays. */
export function unusedId(project: Project, { id, name }: DeclaredKey): string {
  const base = id.slice(0, id.lastIndexOf("/") + 1) + name;
  let candidate = base;
  for (let count = 2; isIdTaken(project, candidate); count++) candidate = `${base}${String(count)}`;
  return candidate;
}

export function replaceId(draft: Draft, { idNode, key, site }: DeclaredKey, id: string): void {
  const literal = idNode && unwrapAll(idNode);
  // A stated type may spell the id out too, unless it is that of the key which this one is cast to.
  const { type } = site.declaration as Partial<TS.VariableDeclaration>;
  const isSpelled = isAnnotated(site.declaration) && (!type || !ts.isTypeQueryNode(type)) && key.id !== undefined;
  if (!literal || !ts.isStringLiteralLike(literal) || isSpelled) refuse();
  draft.replace(literal, stringLiteral(draft.linted, id, draft.textOf(literal)[0]));
}
