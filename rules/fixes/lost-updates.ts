import type TS from "typescript";
import { declarationOf, isConst, isExported, isVariable } from "../checker/variables.js";
import type { Fault } from "../checks/fault.js";
import { type Access, isAccess, memberValue, unwrap } from "../syntax/expressions.js";
import { hasModifier } from "../syntax/tree.js";
import * as ts from "../typescript.js";
import type { Draft } from "./draft.js";
import { refuse } from "./edit.js";
import { mayDrop, mayStartWithBracket, sourceOf, surround } from "./syntax-edits.js";

// The edits that keep a result which was dropped.

/** `update(p, …)` to `p = update(p, …)`. A local `const` becomes a `let`. */
export function assignResult(draft: Draft, { node, target, library, container }: Fault<"discarded">): void {
  // Where the library says how such a result is used, assigning it would only hide the report.
  if (!target || library.wording.useOf?.[container ?? ""] !== undefined) refuse();
  const whole = ts.isAwaitExpression(node.parent) ? node.parent : node;
  assign(draft, whole, target, draft.project.checker.getTypeAtLocation(whole));
}

/** `all.forEach(step)` to `all = all.map(step)`, and likewise `all.map(step)` by itself. */
export function mapInstead(draft: Draft, { list }: Fault<"discarded">): void {
  const callee = list && unwrap(list.call.expression);
  if (!list || !callee || !ts.isPropertyAccessExpression(callee) || ts.isOptionalChain(list.call)) refuse();
  const { checker } = draft.project;
  const type = checker.getTypeAtLocation(list.target);
  const result = checker.getTypeAtLocation(list.call.arguments[0] ?? refuse()).getCallSignatures()[0];
  const element = type.getNumberIndexType();
  if (!checker.isArrayType(type) || !result || !element) refuse();
  // A generic step that gives back its own type parameter keeps the type of the elements.
  const returned = result.getReturnType();
  const keepsType = (returned.isIntersection() ? returned.types : [returned]).some((one) => one.isTypeParameter());
  if (!keepsType && !checker.isTypeAssignableTo(returned, element)) refuse();
  assign(draft, list.call, list.target, type);
  draft.replace(callee.name, "map");
}

function assign(draft: Draft, node: TS.Node, target: TS.Expression, type: TS.Type): void {
  const { checker } = draft.project;
  const declaration = declarationOf(draft.project, target) ?? refuse();
  if (!checker.isTypeAssignableTo(type, checker.getTypeAtLocation(declaration))) refuse();
  if (isAccess(target)) mayAssignField(draft, target, declaration);
  else makeAssignable(draft, declaration);

  const standsAlone = ts.isExpressionStatement(node.parent) || ts.isForStatement(node.parent);
  if (!standsAlone) mayStartWithBracket(draft, node);
  surround(draft, node, `${standsAlone ? "" : "("}${sourceOf(draft, target)} = `, standsAlone ? "" : ")");
}

function mayAssignField(draft: Draft, target: Access, field: TS.Node): void {
  const isData =
    [ts.isPropertyDeclaration, ts.isPropertySignature, ts.isParameter].some((is) => is(field)) || memberValue(field);
  const isConstant = ts.findAncestor(field, (outer) => ts.isAsExpression(outer) && ts.isConstTypeReference(outer.type));
  const owner = draft.project.checker.getTypeAtLocation(target.expression);
  const isMapped = ((owner as TS.ObjectType).objectFlags & ts.ObjectFlags.Mapped) !== 0;
  if (
    !isData ||
    isConstant ||
    isMapped ||
    ts.isOptionalChain(target) ||
    hasModifier(field, ts.SyntaxKind.ReadonlyKeyword)
  )
    refuse();
  // The field's owner is evaluated a second time.
  mayDrop(draft, target);
}

function makeAssignable(draft: Draft, variable: TS.Node): void {
  if (!isVariable(variable) || variable.getSourceFile() !== draft.linted.file) refuse();
  if (!isConst(variable)) return;
  const statement = variable.parent.parent;
  if (!ts.isVariableStatement(statement) || isExported(variable) || !variable.initializer) refuse();
  const keyword = draft.linted.source.getFirstToken(draft.nodeOf(statement));
  draft.replaceRange(...(keyword?.value === "const" ? keyword : refuse()).range, "let");
}
