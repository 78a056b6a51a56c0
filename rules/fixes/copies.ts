// The edit that makes an update change a copy, where it now changes the old value in place.

import type TS from "typescript";
import type { BuiltIn } from "../libraries/built-ins.js";
import { isVariable } from "../syntax/declarations.js";
import { isAccess, isAssignment, isIncrement, leavesOf, outermost, unwrap, unwrapAll } from "../syntax/expressions.js";
import { parametersOf, resultsOf } from "../syntax/functions.js";
import { fixedValueOf, isFixed, otherReferencesOf } from "../syntax/references.js";
import { calleeAt } from "../types/calls/callees.js";
import type { WrittenCall } from "../types/calls/library-calls.js";
import { classKeyOf } from "../types/keys/class-keys.js";
import { builtInTypeName } from "../types/member-types.js";
import { hasFlag, isPrimitiveType } from "../types/predicates.js";
import type { Project } from "../types/project.js";
import { declarationOf } from "../types/symbols.js";
import * as ts from "../typescript.js";
import type { Draft } from "./draft.js";
import { refuse } from "./edit.js";
import { nameOf, targetOf } from "./names.js";
import { inlineCallbackOf } from "./new-values.js";
import { lineEndOf, semicolonOf } from "./style.js";
import { surround } from "./syntax-edits.js";

/**
 * Copies a value before it is mutated: at the mutation as in `[...a].sort()`, where it is read, or at the start of the
 * callback.
 */
export function changeACopy(draft: Draft, call: WrittenCall): void {
  const fn = inlineCallbackOf(call);
  const written = fn ? resultsOf(fn) : [call.value ?? refuse()];
  const [only = refuse(), ...others] = written.flatMap(leavesOf);
  const changed = startOfChanges(draft.project, only);
  const variable = fn ? parametersOf(fn)[0] : declarationOf(draft.project, changed);
  const references = variable ? safeReferencesOf(draft, variable, written) : [];
  const block = fn && ts.isBlock(fn.body) ? fn.body : undefined;
  // Where the change is the result itself, and nothing else is done, the copy can be made right there.
  const isInPlace = changed !== only && others.length === 0 && (references.length <= 1 || (fn && !block));
  const initializer = fn ? undefined : fixedValueOf(variable);
  const source = isInPlace ? changed : initializer;
  if (source) surround(draft, source, ...copyOf(draft, changed));
  else copyFirst(draft, block ?? refuse(), references[0] ?? refuse());
}

/**
 * The references to a variable. It refuses if one reassigns it, or could change the original through a shallow copy.
 */
function safeReferencesOf(draft: Draft, variable: TS.Node, written: readonly TS.Node[]): TS.Node[] {
  if (!isVariable(variable) || !isFixed(variable) || !ts.isIdentifier(variable.name)) refuse();
  const references = otherReferencesOf(variable.name);
  return references.every((reference) => staysAtTheTop(draft, reference, written)) ? references : refuse();
}

/** Starts a block with `a = [...a]`. */
function copyFirst(draft: Draft, { statements: [first] }: TS.Block, name: TS.Node): void {
  const { linted } = draft;
  const { loc, range } = draft.nodeOf(first);
  const lead = linted.source.lines[loc.start.line - 1]?.slice(0, loc.start.column) ?? "";
  const gap = lead.trim() === "" ? `${semicolonOf(linted)}${lineEndOf(linted)}${lead}` : "; ";
  // Without a semicolon, a bracket would continue the new line.
  if (!gap.startsWith(";") && /^[([`]/.test(draft.textOf(first))) refuse();
  draft.insert(range[0], `${name.getText()} = ${copyOf(draft, name).join(name.getText())}${gap}`);
}

/** The object that a chain of built-in calls changes in place and returns, or else the node itself. */
function startOfChanges(project: Project, node: TS.Expression): TS.Expression {
  if (!ts.isCallExpression(node)) return node;
  const { returns, mutates } = builtInAt(project, node) ?? {};
  const callee = unwrapAll(node.expression);
  if (!mutates || !returns) return node;
  const receiver = isAccess(callee) ? callee.expression : undefined;
  const changed = returns === "argument" ? node.arguments[0] : receiver;
  return changed ? startOfChanges(project, unwrap(changed)) : node;
}

function builtInAt(project: Project, { expression }: TS.CallExpression): BuiltIn | undefined {
  const callee = calleeAt(project, expression);
  return callee?.kind === "builtIn" ? callee.builtIn : undefined;
}

/** The text before and after a value that copies it. Only plain data is copied: an instance would lose its class. */
function copyOf(draft: Draft, node: TS.Node): [before: string, after: string] {
  const { project } = draft;
  const type = project.checker.getTypeAtLocation(node);
  if (project.checker.isArrayType(type)) return ["[...", "]"];
  if (["Map", "Set", "Date"].includes(builtInTypeName(project, type)))
    return [`new ${nameOf(draft, targetOf(type.getSymbol()), node)}(`, ")"];
  const isData = ({ flags }: TS.Symbol): boolean => (flags & (ts.SymbolFlags.Method | ts.SymbolFlags.Accessor)) === 0;
  const isPlain =
    hasFlag(type, ts.TypeFlags.Object) &&
    !classKeyOf(project, type) &&
    !project.checker.isTupleType(type) &&
    type.getCallSignatures().length === 0;
  return isPlain && type.getProperties().every(isData) ? ["{ ...", " }"] : refuse();
}

/**
 * Whether a use changes at most the value's own fields or elements, and passes nothing deeper on. A shallow copy covers
 * that.
 */
function staysAtTheTop({ project, linted }: Draft, reference: TS.Node, written: readonly TS.Node[]): boolean {
  let node = outermost(reference);
  for (let depth = 0; ; node = outermost(node.parent)) {
    const { parent } = node;
    const isTarget = (isAssignment(parent) && parent.left === node) || parent.kind === ts.SyntaxKind.DeleteExpression;
    if (isTarget || isIncrement(parent)) return depth === 1;
    if (isAccess(parent) && parent.expression === node) depth++;
    else if (ts.isCallExpression(parent) && parent.expression === node) {
      const builtIn = builtInAt(project, parent);
      const isPure = (given: TS.Expression): boolean =>
        project.checker.getTypeAtLocation(given).getCallSignatures().length === 0 ||
        linted.interpreter.isPureToCall(given);
      if (!builtIn || builtIn.hasSideEffects || (builtIn.mutates && depth > 1) || !parent.arguments.every(isPure))
        return false;
      if (builtIn.returns === "receiver") depth = 0;
    } else if (!ts.isCallExpression(parent) || builtInAt(project, parent)?.model !== "assign") break;
    else if (parent.arguments[0] !== node) return true;
    else if (depth > 0) return false;
  }
  const { parent } = node;
  return (
    written.includes(node) ||
    [ts.isExpressionStatement, ts.isSpreadElement, ts.isSpreadAssignment].some((is) => is(parent)) ||
    (isAssignment(parent) && isAccess(parent.left)) ||
    isPrimitiveType(project.checker.getTypeAtLocation(node))
  );
}
