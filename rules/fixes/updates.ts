import type TS from "typescript";
import { RETURNS_RECEIVER } from "../checker/built-ins.js";
import { type Call, callAt } from "../checker/calls.js";
import { classKeyOf } from "../checker/class-keys.js";
import { builtInName } from "../checker/definitions.js";
import { hasFlag } from "../checker/members.js";
import type { Project } from "../checker/project.js";
import { declarationOf, fixedValueOf, isFixed } from "../checker/variables.js";
import type { Fault } from "../checks/fault.js";
import { isAccess, isAssignment, isIncrement, leavesOf, unwrap, unwrapAll } from "../syntax/expressions.js";
import { isFn, parametersOf, resultsOf } from "../syntax/functions.js";
import { LIST_MUTATORS, outlineOf } from "../syntax/outline.js";
import { contains } from "../syntax/tree.js";
import * as ts from "../typescript.js";
import type { Draft } from "./draft.js";
import { refuse } from "./edit.js";
import { nameOf, targetOf } from "./names.js";
import { lineEndOf, semicolonOf } from "./style.js";
import { keepOnly, removeFromList, sourceOf, surround } from "./syntax-edits.js";

// The edits that remove an update, or make it do something.

/** Leaves the call out, unless that would lose what its callback does. */
export function removeCall(draft: Draft, call: Call): void {
  const { node, subject, callback, isStage } = call;
  if (callback && !draft.linted.analysis.isEffectFreeToCall(callback)) refuse();
  if (!isStage) keepOnly(draft, node, subject ?? refuse());
  else if (isStageOfPipe(draft, node)) removeFromList(draft, node);
  else refuse();
}

/** Elsewhere, as in `list.map(step)`, something must stand in its place. */
function isStageOfPipe({ project }: Draft, { parent }: TS.Node): boolean {
  return ts.isCallExpression(parent) && callAt(project, parent)?.operation.kind === "pipe";
}

/** `n++` to `n + 1`, or `a.sort()` to `[...a].sort()`, in the callback that the call is given. */
export function returnNewValue(draft: Draft, { callback }: Call): void {
  const { project } = draft;
  const fn = callback && unwrap(callback);
  for (const node of (fn && isFn(fn) ? resultsOf(fn) : []).flatMap((result) => leavesOf(result, unwrapAll))) {
    if (ts.isPostfixUnaryExpression(node)) {
      const one = project.checker.getTypeAtLocation(node.operand).flags & ts.TypeFlags.BigIntLike ? "1n" : "1";
      const text = `${sourceOf(draft, node.operand)} ${node.operator === ts.SyntaxKind.PlusPlusToken ? "+" : "-"} ${one}`;
      draft.replace(
        node,
        ts.isNonNullExpression(node.parent) || ts.isTypeAssertionExpression(node.parent) ? `(${text})` : text,
      );
    } else {
      let mutated = mutatedBy(project, node);
      for (let inner = mutated; inner; inner = mutatedBy(project, unwrap(inner))) mutated = inner;
      if (mutated && fn && isFn(fn) && (!ts.isBlock(fn.body) || fn.body.statements.length === 1))
        surround(draft, mutated, ...copyOf(draft, mutated));
    }
  }
}

/** The object that a built-in call changes in place and returns. */
function mutatedBy(project: Project, node: TS.Node): TS.Expression | undefined {
  if (!ts.isCallExpression(node)) return undefined;
  const name = builtInName(project, node.expression) ?? "";
  const callee = unwrapAll(node.expression);
  if (RETURNS_RECEIVER.test(name)) return isAccess(callee) ? callee.expression : undefined;
  return name === "ObjectConstructor.assign" ? node.arguments[0] : undefined;
}

/** What goes around a value to copy it. That is safe for plain data alone: an instance would lose its class. */
function copyOf(draft: Draft, node: TS.Node): [before: string, after: string] {
  const { project } = draft;
  const type = project.checker.getTypeAtLocation(node);
  const symbol = type.getSymbol();
  const key = classKeyOf(project, type);
  if (project.checker.isArrayType(type)) return ["[...", "]"];
  if (key?.name === "Map" || key?.name === "Set") return [`new ${nameOf(draft, targetOf(symbol), node)}(`, ")"];
  const isData = ({ flags }: TS.Symbol): boolean => (flags & (ts.SymbolFlags.Method | ts.SymbolFlags.Accessor)) === 0;
  const isPlain =
    hasFlag(type, ts.TypeFlags.Object) &&
    !key &&
    !project.checker.isTupleType(type) &&
    type.getCallSignatures().length === 0;
  return isPlain && type.getProperties().every(isData) ? ["{ ...", " }"] : refuse();
}

/** Copies the value before it is changed: where it is read into a variable, or as the callback starts. */
export function changeACopy(draft: Draft, { value, callback }: Call): void {
  const fn = callback && unwrap(callback);
  const variable = fn && isFn(fn) ? parametersOf(fn)[0] : value && declarationOf(draft.project, unwrapAll(value));
  if (!variable || !(ts.isParameter(variable) || ts.isVariableDeclaration(variable)) || !isFixed(variable)) refuse();
  if (!ts.isIdentifier(variable.name) || !isChangedOnlyAtTheTop(variable.name)) refuse();
  const [before, after] = copyOf(draft, variable.name);
  if (!fn || !isFn(fn)) return surround(draft, fixedValueOf(variable) ?? refuse(), before, after);

  const [first] = ts.isBlock(fn.body) ? fn.body.statements : [];
  const { loc, range } = draft.nodeOf(first);
  const lead = draft.linted.source.lines[loc.start.line - 1]?.slice(0, loc.start.column) ?? "";
  const gap = lead.trim() === "" ? `${semicolonOf(draft.linted)}${lineEndOf(draft.linted)}${lead}` : "; ";
  const name = variable.name.text;
  // Without a semicolon, a bracket would continue the new line.
  if (!gap.startsWith(";") && /^[([`]/.test(draft.textOf(first))) refuse();
  draft.insert(range[0], `${name} = ${before}${name}${after}${gap}`);
}

/** A shallow copy protects only the value's own fields and elements. So nothing deeper may be changed, or handed on. */
function isChangedOnlyAtTheTop(name: TS.Identifier): boolean {
  const { variables } = outlineOf(name.getSourceFile());
  const variable = variables.get(name);
  return [...variables].every(([mention, other]) => {
    let access: TS.Node = mention;
    let depth = 0;
    for (; other === variable && isAccess(access.parent) && access.parent.expression === access; depth++)
      access = access.parent;
    const { parent } = access;
    const isTarget =
      (isAssignment(parent) && parent.left === access) ||
      isIncrement(parent) ||
      parent.kind === ts.SyntaxKind.DeleteExpression;
    const method =
      ts.isCallExpression(parent) && parent.expression === access && ts.isPropertyAccessExpression(access)
        ? access.name.text
        : "";
    return depth < 2 || !(isTarget || LIST_MUTATORS.has(method) || ["set", "add", "delete", "clear"].includes(method));
  });
}

/** Removes the earlier of two mentions: the later one decides which service wins, so nothing changes. */
export function removeRepeat(draft: Draft, { call, first }: Fault<"repeatedRecipe">): void {
  const { node, operation, items } = call;
  if (!first || !contains(node, first)) refuse();
  const isListed =
    ts.isArrayLiteralExpression(first.parent) || (first.parent === node && operation.roles.includes("items"));
  if (isListed) removeFromList(draft, first as TS.Expression);
  else if (!call.isStage && items[0] && !ts.isArrayLiteralExpression(items[0])) keepOnly(draft, node, items[0]);
  else refuse();
}
