import type TS from "typescript";
import { intersectionMembers } from "../types/predicates.js";
import { declarationOf, isConst, isExported, isVariable } from "../types/symbols.js";
import type { Fault } from "../checks/fault.js";
import { otherMentionsOf } from "../syntax/mentions.js";
import { type Access, isAccess, isAssignment, memberValue, unwrap } from "../syntax/expressions.js";
import { enclosingFn, type Fn, hasReturnType, isAsync } from "../syntax/functions.js";
import { contains, hasModifier, nameText, walk } from "../syntax/tree.js";
import * as ts from "../typescript.js";
import type { Draft } from "./draft.js";
import { refuse } from "./edit.js";
import { semicolonOf } from "./style.js";
import { mayDrop, mayStartWithBracket, rangeOf, replaceName, sourceOf, surround } from "./syntax-edits.js";

// The edits that keep a result which was lost.

/** `update(p, …)` to `p = update(p, …)`. A local `const` becomes a `let`. */
export function assignResult(draft: Draft, { node, start, isStartRead, library, container }: Fault<"discarded">): void {
  // Where the library says how such a result is used, assigning it would only hide the report.
  if (!start || !isStartRead || library.wording.useOf?.[container ?? ""] !== undefined) refuse();
  const whole = ts.isAwaitExpression(node.parent) ? node.parent : node;
  makeAssignable(draft, start, draft.project.checker.getTypeAtLocation(whole));
  assign(draft, whole, start);
}

function assign(draft: Draft, node: TS.Node, target: TS.Expression): void {
  const standsAlone = ts.isExpressionStatement(node.parent) || ts.isForStatement(node.parent);
  const before = `${standsAlone ? "" : "("}${sourceOf(draft, target)} = `;
  if (before.startsWith("(")) mayStartWithBracket(draft, node);
  surround(draft, node, before, standsAlone ? "" : ")");
}

/** `all.forEach(step)` to `all = all.map(step)`, and likewise `all.map(step)` by itself, or a loop over `all`. */
export function mapInstead(draft: Draft, { node, start, each }: Fault<"discarded" | "lostUpdate">): void {
  const { loop, list } = each ?? refuse();
  const { checker } = draft.project;
  const type = checker.getTypeAtLocation(list);
  const result =
    loop === node
      ? checker
          .getTypeAtLocation(node.arguments[0] ?? refuse())
          .getCallSignatures()[0]
          ?.getReturnType()
      : checker.getTypeAtLocation(node);
  const element = type.getNumberIndexType();
  if (!checker.isArrayType(type) || !result || !element) refuse();
  // A generic step that gives back its own type parameter keeps the type of the elements.
  const keepsType = loop === node && intersectionMembers(result).some((one) => one.isTypeParameter());
  if (!keepsType && !checker.isTypeAssignableTo(result, element)) refuse();
  makeAssignable(draft, list, type);
  const { parent } = node;
  // `one = step(one)`
  const whole = isAssignment(parent) && start && nameText(parent.left) === nameText(start) ? parent : node;
  if (ts.isForOfStatement(loop)) replaceLoop(draft, loop, list, node, whole);
  else {
    if (ts.isOptionalChain(loop)) refuse();
    const lead = loop === node ? undefined : leadOfResult(enclosingFn(node) ?? refuse(), whole, loop);
    if (lead !== undefined) draft.replaceRange(rangeOf(draft, whole)[0], rangeOf(draft, node)[0], lead);
    assign(draft, loop, list);
    draft.replace((loop.expression as TS.PropertyAccessExpression).name, "map");
  }
}

/** What must stand before an expression for it to be the callback's result on every path. */
function leadOfResult(fn: Fn, node: TS.Node, loop: TS.Node): string {
  if (fn.parent !== loop || isAsync(fn) || fn.asteriskToken || hasReturnType(fn)) refuse();
  if (!ts.isBlock(fn.body)) return unwrap(fn.body) === node ? "" : refuse();
  const isLast = fn.body.statements.at(-1) === node.parent;
  return isLast && !holds(fn.body, ts.SyntaxKind.ReturnStatement) ? "return " : refuse();
}

function replaceLoop(draft: Draft, loop: TS.ForOfStatement, list: TS.Expression, node: TS.Node, whole: TS.Node): void {
  const [only, ...others] = ts.isBlock(loop.statement) ? loop.statement.statements : [loop.statement];
  const isSuspended = holds(loop, ts.SyntaxKind.AwaitExpression) || holds(loop, ts.SyntaxKind.YieldExpression);
  if (only !== whole.parent || others.length > 0 || loop.awaitModifier || isSuspended) refuse();
  const [variable] = (loop.initializer as TS.VariableDeclarationList).declarations;
  const [[start, end], [from, to]] = [rangeOf(draft, loop), rangeOf(draft, node)];
  const text = sourceOf(draft, list);
  if (text.startsWith("(")) refuse();
  draft.replaceRange(start, from, `${text} = ${text}.map((${draft.textOf(variable?.name)}) => `);
  draft.replaceRange(to, end, `)${semicolonOf(draft.linted)}`);
}

/** Whether a function's own code has a node of this kind. */
function holds(code: TS.Node, wanted: TS.SyntaxKind): boolean {
  let isFound = false;
  walk(code, (node, kind) => !(isFound ||= kind === wanted) && !ts.isFunctionLike(node));
  return isFound;
}

/** `const next = update(p, …); return p;` to `return next;`, where only one mention of the old value can be meant. */
export function useResult(draft: Draft, { node, start, variable }: Fault<"lostUpdate">): void {
  const { checker } = draft.project;
  const { parent } = ts.isAwaitExpression(node.parent) ? node.parent : node;
  const name = ts.isVariableDeclaration(parent) ? parent.name : isAssignment(parent) ? parent.left : refuse();
  const statement = ts.isVariableDeclaration(parent) ? parent.parent.parent : parent.parent;
  if (!start || !ts.isIdentifier(start) || !ts.isIdentifier(name) || start.text === variable) refuse();

  const later = otherMentionsOf(start).filter((mention) => mention.pos >= node.end);
  const [stale = refuse()] = later;
  const [next] = otherMentionsOf(name).filter((mention) => mention.pos >= node.end);
  const isOverwrittenFrom = next && isAssignment(next.parent) && contains(next.parent.right, stale);
  const isClear = isOverwrittenFrom || (later.length === 1 && (!next || next.pos > stale.pos));
  const isRead = !isAssignment(stale.parent) || stale.parent.left !== stale;
  const isInScope =
    ts.isStatement(statement) &&
    !ts.isIfStatement(statement.parent) &&
    contains(statement.parent, stale) &&
    checker.resolveName(variable, stale, ts.SymbolFlags.Value, false) ===
      checker.resolveName(variable, name, ts.SymbolFlags.Value, false);
  const fits = checker.isTypeAssignableTo(checker.getTypeAtLocation(name), checker.getTypeAtLocation(stale));
  if (!isClear || !isRead || !isInScope || !fits || enclosingFn(stale) !== enclosingFn(node)) refuse();
  replaceName(draft, stale, variable);
}

/** Refuses unless a value of this type can be assigned to the target, and the code around it still compiles. */
function makeAssignable(draft: Draft, target: TS.Expression, type: TS.Type): void {
  const { checker } = draft.project;
  // The field's owner is evaluated a second time.
  if (isAccess(target)) mayDrop(draft, ts.isOptionalChain(target) ? refuse() : target);
  const owner = isAccess(target) ? checker.getTypeAtLocation(target.expression) : undefined;
  const element = owner?.getSymbol()?.name === "Array" ? owner.getNumberIndexType() : undefined;
  if (element) return checker.isTypeAssignableTo(type, element) ? undefined : refuse();

  const declaration = declarationOf(draft.project, target) ?? refuse();
  const declared = checker.getTypeAtLocation(declaration);
  // An assignment ends what a guard has shown: of a union only inside other functions.
  const losesGuard = (mention: TS.Node): boolean =>
    (declared.isUnion() ? enclosingFn(mention) !== enclosingFn(declaration) : mention.pos > target.pos) &&
    checker.getTypeAtLocation(mention) !== declared;
  if (!checker.isTypeAssignableTo(type, declared)) refuse();
  if (isAccess(target)) mayAssignField(draft, target, declaration);
  else if ([target, ...otherMentionsOf(target)].some(losesGuard)) refuse();
  else makeReassignable(draft, declaration);
}

function makeReassignable(draft: Draft, declaration: TS.Node): void {
  if (!isVariable(declaration) || declaration.getSourceFile() !== draft.linted.file) refuse();
  if (!isConst(declaration)) return;
  const statement = declaration.parent.parent;
  if (!ts.isVariableStatement(statement) || isExported(declaration) || !declaration.initializer) refuse();
  const keyword = draft.linted.source.getFirstToken(draft.nodeOf(statement));
  draft.replaceRange(...(keyword?.value === "const" ? keyword : refuse()).range, "let");
}

function mayAssignField(draft: Draft, target: Access, field: TS.Node): void {
  const isData =
    [ts.isPropertyDeclaration, ts.isPropertySignature, ts.isParameter].some((is) => is(field)) || memberValue(field);
  const isConstant = ts.findAncestor(field, (outer) => ts.isAsExpression(outer) && ts.isConstTypeReference(outer.type));
  const owner = draft.project.checker.getTypeAtLocation(target.expression);
  const isMapped = ((owner as TS.ObjectType).objectFlags & ts.ObjectFlags.Mapped) !== 0;
  if (!isData || isConstant || isMapped || hasModifier(field, ts.SyntaxKind.ReadonlyKeyword)) refuse();
}
