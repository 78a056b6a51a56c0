// The edits that keep a result which was lost.

import type TS from "typescript";
import type { Fault } from "../checks/check.js";
import { canFail } from "../libraries/library.js";
import { OPERATION_KINDS } from "../libraries/operation-kinds.js";
import { isConst, isVariable } from "../syntax/declarations.js";
import {
  type Access,
  isAccess,
  isAssignment,
  isCallee,
  memberValue,
  outermost,
  unwrap,
} from "../syntax/expressions.js";
import { enclosingFn, type Fn, hasReturnType, isAsync } from "../syntax/functions.js";
import { fixedValueOf, otherReferencesOf } from "../syntax/references.js";
import { variableOf } from "../syntax/scopes.js";
import { isAssignmentTarget } from "../syntax/targets.js";
import { contains, hasModifier, hasNode, nameText } from "../syntax/tree.js";
import { calleeAt } from "../types/calls/callees.js";
import { callAt } from "../types/calls/library-calls.js";
import { hasFlag, intersectionMembers } from "../types/predicates.js";
import { declarationOf } from "../types/symbols.js";
import * as ts from "../typescript.js";
import type { Draft } from "./draft.js";
import { refuse } from "./edit.js";
import { semicolonOf } from "./style.js";
import { rangeOf, replaceName, requirePure, requireSemicolonBefore, sourceOf, surround } from "./syntax-edits.js";

/** `update(p, …)` to `p = update(p, …)`. A `const` that is not exported becomes a `let`. */
export function assignResult(draft: Draft, { node, start, isStartRead, library, container }: Fault<"discarded">): void {
  // Some results need more than an assignment, as an OpenTelemetry context does. Assigning one would only hide the
  // report.
  if (!start || !isStartRead || library.wording.useOf?.[container ?? ""] !== undefined) refuse();
  const whole = ts.isAwaitExpression(node.parent) ? node.parent : node;
  if (runsTooLate(draft, node, start)) refuse();
  makeAssignable(draft, start, draft.project.checker.getTypeAtLocation(whole));
  assign(draft, whole, start);
}

/** Whether a call is in a callback that may run after the last read of the variable, as that of `then` does. */
function runsTooLate({ project }: Draft, node: TS.Node, target: TS.Expression): boolean {
  const variable = variableOf(target);
  if (!variable?.declaration || variable.isExported) return false;
  const home = enclosingFn(variable.declaration);
  for (let fn = enclosingFn(node); fn && fn !== home; fn = enclosingFn(fn)) {
    const { parent } = outermost(fn);
    const callee = ts.isCallExpression(parent) ? calleeAt(project, parent.expression) : undefined;
    if (!ts.isCallExpression(parent) || (callee?.kind === "builtIn" && callee.builtIn?.callsBack && !isAsync(fn)))
      continue;
    const [callback, isAwaited] = [fn, ts.isAwaitExpression(outermost(parent).parent)];
    const isReadAfter = (reference: TS.Node): boolean =>
      !contains(node, reference) &&
      (contains(callback, reference)
        ? reference.pos >= node.end
        : enclosingFn(reference) !== home || (isAwaited && reference.pos >= parent.end));
    return !variable.references.some(isReadAfter);
  }
  return false;
}

/** `next = update(start, …)` in a loop to `next = update(next, …)`. */
export function continueFromResult(
  draft: Draft,
  { start, result, isSeededWithStart, call }: Fault<"overwrittenInLoop">,
): void {
  const { checker } = draft.project;
  // A second `add` of the same part would throw.
  const mayAddTwice = call?.library.secondPart === "throws" && call.operation.kind === "combine";
  const declared = checker.getTypeAtLocation(variableOf(result)?.declaration ?? refuse());
  if (!isSeededWithStart || mayAddTwice || (call?.operation.kind === "remove" && call.library.absentPart === "throws"))
    refuse();
  if (!checker.isTypeAssignableTo(declared, checker.getTypeAtLocation(start))) refuse();
  const isVisible =
    checker.resolveName(result.text, start, ts.SymbolFlags.Value, false) === checker.getSymbolAtLocation(result);
  replaceName(draft, start, isVisible ? result.text : refuse());
}

/**
 * `setForm(set(form, K, v))` to `setForm((form) => set(form, K, v))`. The update then runs later, so it must be pure.
 */
export function passUpdater(draft: Draft, { next, state }: Fault<"staleState">): void {
  const [update = refuse()] = next.arguments;
  const isChangeable = (node: TS.Node): boolean =>
    ts.isAwaitExpression(node) ||
    ts.isYieldExpression(node) ||
    (isAccess(node) && !isCallee(node)) ||
    (variableOf(node)?.isAssigned ?? false);
  if (!ts.isCallExpression(update) || hasNode(update, isChangeable)) refuse();
  // Once it starts from the other's result, an `add` or a `remove` may throw.
  const { library, operation } = callAt(draft.project, update) ?? refuse();
  if (canFail(library) && operation.kind !== "update" && !OPERATION_KINDS[operation.kind].writesKey) refuse();
  requirePure(draft, ...update.arguments);
  draft.insert(rangeOf(draft, update)[0], `(${state}) => `);
}

function assign(draft: Draft, node: TS.Node, target: TS.Expression): void {
  const standsAlone = ts.isExpressionStatement(node.parent) || ts.isForStatement(node.parent);
  const before = `${standsAlone ? "" : "("}${sourceOf(draft, target)} = `;
  if (/^[([`]/.test(before)) requireSemicolonBefore(draft, node);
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

/** The text to put before an expression, `return ` or nothing, that makes it the callback's result on every path. */
function leadOfResult(fn: Fn, node: TS.Node, loop: TS.Node): string {
  if (fn.parent !== loop || isAsync(fn) || fn.asteriskToken || hasReturnType(fn)) refuse();
  if (!ts.isBlock(fn.body)) return unwrap(fn.body) === node ? "" : refuse();
  const isLast = fn.body.statements.at(-1) === node.parent;
  return isLast && !hasNode(fn.body, ts.isReturnStatement) ? "return " : refuse();
}

function replaceLoop(draft: Draft, loop: TS.ForOfStatement, list: TS.Expression, node: TS.Node, whole: TS.Node): void {
  const [only, ...others] = ts.isBlock(loop.statement) ? loop.statement.statements : [loop.statement];
  const isSuspended = hasNode(loop, (inner) => ts.isAwaitExpression(inner) || ts.isYieldExpression(inner));
  if (only !== whole.parent || others.length > 0 || loop.awaitModifier || isSuspended) refuse();
  const [variable] = (loop.initializer as TS.VariableDeclarationList).declarations;
  const [[start, end], [from, to]] = [rangeOf(draft, loop), rangeOf(draft, node)];
  const text = sourceOf(draft, list);
  if (/^[([`]/.test(text)) refuse();
  draft.replaceRange(start, from, `${text} = ${text}.map((${draft.textOf(variable?.name)}) => `);
  draft.replaceRange(to, end, `)${semicolonOf(draft.linted)}`);
}

/** `const next = update(p, …); return p;` to `return next;`, where only one reference of the old value can be meant. */
export function useResult(draft: Draft, { node, start, variable }: Fault<"lostUpdate">): void {
  const { checker } = draft.project;
  const { parent } = ts.isAwaitExpression(node.parent) ? node.parent : node;
  if (!ts.isVariableDeclaration(parent) && !isAssignment(parent)) refuse();
  const name = ts.isVariableDeclaration(parent) ? parent.name : parent.left;
  const statement = ts.isVariableDeclaration(parent) ? parent.parent.parent : parent.parent;
  if (!start || !ts.isIdentifier(start) || !ts.isIdentifier(name) || start.text === variable) refuse();

  const later = otherReferencesOf(start).filter((reference) => reference.pos >= node.end);
  const [stale = refuse()] = later;
  const [next] = otherReferencesOf(name).filter((reference) => reference.pos >= node.end);
  const isOverwrittenFrom = next && isAssignment(next.parent) && contains(next.parent.right, stale);
  const isClear = isOverwrittenFrom || (later.length === 1 && (!next || next.pos > stale.pos));
  const isRead = !isAssignmentTarget(stale);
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
  // The assignment evaluates the field's owner a second time, so that must have no side effect.
  if (isAccess(target)) requirePure(draft, ts.isOptionalChain(target) ? refuse() : target);
  const owner = isAccess(target) ? checker.getTypeAtLocation(target.expression) : undefined;
  const element = owner?.getSymbol()?.name === "Array" ? owner.getNumberIndexType() : undefined;
  if (element) return checker.isTypeAssignableTo(type, element) ? undefined : refuse();

  const declaration = declarationOf(draft.project, target) ?? refuse();
  const declared = checker.getTypeAtLocation(declaration);
  // Once a variable is reassigned, the compiler no longer narrows it inside closures, or by a stored test such as
  // `const ok = p !== undefined`.
  const isStoredTest = (reference: TS.Node): boolean => {
    const value = fixedValueOf(ts.findAncestor(reference, ts.isVariableDeclaration));
    return (
      value !== undefined &&
      enclosingFn(value) === enclosingFn(reference) &&
      hasFlag(checker.getTypeAtLocation(value), ts.TypeFlags.BooleanLike)
    );
  };
  const needsConstant = (reference: TS.Node): boolean =>
    enclosingFn(reference) !== enclosingFn(declaration) || otherReferencesOf(reference).some(isStoredTest);
  const losesGuard = (reference: TS.Node): boolean =>
    (declared.isUnion() ? needsConstant(reference) : reference.pos > target.pos) &&
    checker.getTypeAtLocation(reference) !== declared;
  if (!checker.isTypeAssignableTo(type, declared)) refuse();
  if (isAccess(target)) requireAssignableField(draft, target, declaration);
  else if ([target, ...otherReferencesOf(target)].some(losesGuard)) refuse();
  else makeReassignable(draft, declaration);
}

function makeReassignable(draft: Draft, declaration: TS.Node): void {
  if (!isVariable(declaration) || declaration.getSourceFile() !== draft.linted.file) refuse();
  if (!isConst(declaration)) return;
  const statement = declaration.parent.parent;
  if (
    !ts.isVariableStatement(statement) ||
    hasModifier(statement, ts.SyntaxKind.ExportKeyword) ||
    !declaration.initializer
  )
    refuse();
  const keyword = draft.linted.source.getFirstToken(draft.nodeOf(statement));
  draft.replaceRange(...(keyword?.value === "const" ? keyword : refuse()).range, "let");
}

function requireAssignableField(draft: Draft, target: Access, field: TS.Node): void {
  const isData =
    [ts.isPropertyDeclaration, ts.isPropertySignature, ts.isParameter].some((is) => is(field)) || memberValue(field);
  const isConstant = ts.findAncestor(field, (outer) => ts.isAsExpression(outer) && ts.isConstTypeReference(outer.type));
  const owner = draft.project.checker.getTypeAtLocation(target.expression);
  const isMapped = ((owner as TS.ObjectType).objectFlags & ts.ObjectFlags.Mapped) !== 0;
  if (!isData || isConstant || isMapped || hasModifier(field, ts.SyntaxKind.ReadonlyKeyword)) refuse();
}
