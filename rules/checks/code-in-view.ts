import type TS from "typescript";
import { builds, callAt, calleeName, libraryFunctionOf, writtenCall } from "../types/library-calls.js";
import { definitionOf, isBuiltIn } from "../types/definitions.js";
import { isInLibraryModule } from "../types/imports.js";
import { functionOf } from "../types/source-functions.js";
import type { Project } from "../types/project.js";
import type { Invocation } from "../types/signatures.js";
import { typeAt, valueDeclarationOf } from "../types/symbols.js";
import { accessedName, isAccess, isAssignment, isCallee, outermost, unwrapAll } from "../syntax/expressions.js";
import { type Fn, isFn, resultsOf } from "../syntax/functions.js";
import { otherMentionsOf } from "../syntax/mentions.js";
import { bodyAt } from "../syntax/scopes.js";
import { baseClassOf } from "../syntax/tree.js";
import * as ts from "../typescript.js";
import { readsWithFallback } from "./suspect-calls.js";

/**
 * Whether a new container, or a step, may meet code in view: a helper that reads it, or a step with a name that writes one
 * of its keys too. The value is followed through the literals, variables, parameters and library calls that it goes into.
 */
export function meetsCodeInView(project: Project, made: TS.Node): boolean {
  const reached = new Set([made]);
  for (const value of reached) {
    if (isMadeInView(project, callAt(project, value)?.subject)) return true;
    const node = outermost(value);
    const { parent } = node;
    const holder = holderOf(node);
    const taker = isAccess(parent) && isCallee(parent) ? parent.parent : parent;
    if (holder) {
      if (!ts.isIdentifier(holder)) return true;
      for (const mention of otherMentionsOf(holder)) reached.add(mention);
    } else if (ts.isCallExpression(taker) || ts.isNewExpression(taker)) {
      const uses = isCallee(node) ? fateOfStep(project, value, taker) : fateOfArgument(project, node, taker);
      if (uses === "inView") return true;
      if (uses !== "outOfView") for (const next of [taker, ...uses]) reached.add(next);
    } else if (ts.isExpression(parent) ? !ts.isFunctionLike(parent) : ts.isObjectLiteralElement(parent))
      reached.add(parent);
  }
  return false;
}

/** The variable, pattern or field that is given a value, or its elements. */
function holderOf(node: TS.Node): TS.Node | undefined {
  const { parent } = node;
  if (ts.isForOfStatement(parent)) return parent.initializer;
  if (isAssignment(parent)) return parent.right === node ? parent.left : undefined;
  const { name, initializer } = parent as Partial<TS.VariableDeclaration>;
  return initializer === node && !ts.isPropertyAssignment(parent) ? name : undefined;
}

/** A list says that a value may be in the call's result, and has the places where the callee's own code takes it up. */
type Uses = "inView" | "outOfView" | readonly TS.Node[];

/** A step with a name may be applied any number of times. */
function fateOfStep(project: Project, step: TS.Node, call: Invocation): Uses {
  return ts.isCallExpression(step) && !isMadeInView(project, call.arguments?.[0]) ? [] : "inView";
}

function fateOfArgument(project: Project, argument: TS.Node, call: Invocation): Uses {
  const called = libraryFunctionOf(project, calleeBehind(call));
  const bodies = called ? [] : bodiesOf(project, calleeBehind(call));
  if (!bodies || bodies.length > 0)
    return bodies && call.expression === calleeBehind(call) ? takenUpIn(bodies) : "inView";
  const stages = stagesOf(project, call);
  if (stages) return stages.some((stage) => stage !== argument && isStageInView(project, stage)) ? "inView" : [];
  if (called?.operation.kind === "read")
    return ts.isCallExpression(call) && readsWithFallback(project, writtenCall(called, call)) ? "outOfView" : "inView";
  return called && (builds(called) || called.operation.kind === "identity") ? [] : "outOfView";
}

/** The functions of a pipe or a flow. Of one that is known only by its name, any argument may be one. */
function stagesOf(project: Project, call: Invocation): readonly TS.Expression[] | undefined {
  const { operation, receiver } = libraryFunctionOf(project, calleeBehind(call)) ?? {};
  if (operation?.kind === "pipe" && !receiver) return call.arguments?.slice(1);
  const isPipe = operation ? ["pipe", "flow"].includes(operation.kind) : /pipe|flow|compose/i.test(calleeName(call));
  return isPipe ? call.arguments : undefined;
}

function isStageInView(project: Project, stage: TS.Expression): boolean {
  const node = unwrapAll(stage);
  const callee = ts.isCallExpression(node) ? calleeBehind(node) : node;
  const called = libraryFunctionOf(project, callee);
  return called ? called.operation.kind === "read" : bodiesOf(project, callee)?.length !== 0;
}

/** Whether an expression is a call, or a pipe, that ends in code in view. */
function isMadeInView(project: Project, expression: TS.Expression | undefined): boolean {
  const node = expression && unwrapAll(expression);
  if (!node || !ts.isCallExpression(node)) return false;
  return (stagesOf(project, node) ?? [node]).some((stage) => isStageInView(project, stage));
}

/** The `f` in `f(a)(b)`. */
function calleeBehind({ expression }: Invocation): TS.Expression {
  const callee = unwrapAll(expression);
  return ts.isCallExpression(callee) ? calleeBehind(callee) : expression;
}

function takenUpIn(fns: readonly Fn[]): Uses {
  const names = fns.flatMap(({ parameters }) => parameters.map(({ name }) => name));
  const isPlain = names.every(ts.isIdentifier) && !fns.some((fn) => bodyAt(fn).args);
  return isPlain ? names.flatMap(otherMentionsOf) : "inView";
}

/**
 * The functions that the flow may run for a callee, or `undefined` if only the flow can tell. That goes for a built-in
 * too, which may hand a value to a callback, or keep it.
 */
function bodiesOf(project: Project, callee: TS.Expression): readonly Fn[] | undefined {
  const definition = definitionOf(project, callee);
  if (isBuiltIn(project, definition)) return undefined;
  if (definition.getSourceFile().isDeclarationFile || isInLibraryModule(project, definition)) return [];
  if (ts.isClassLike(definition)) {
    const base = baseClassOf(definition);
    return definition.members.some(ts.isConstructorDeclaration) || (base && ts.isIdentifier(base)) ? undefined : [];
  }
  if (isAccess(callee) && ts.isTypeElement(definition) && !isFn(definition))
    return methodsOf(project, callee.expression, accessedName(callee) ?? "");
  const fn = functionOf(project, callee);
  return fn && [fn];
}

/** A member that only a type declares has its body in view if its owner is made in view, perhaps by a factory. */
function methodsOf(project: Project, expression: TS.Expression, name: string, hops = 3): readonly Fn[] | undefined {
  const owner = definitionOf(project, unwrapAll(expression));
  if (ts.isObjectLiteralExpression(owner) || hops === 0) return undefined;
  if (ts.isNewExpression(owner)) {
    const method = valueDeclarationOf(typeAt(project, owner).getProperty(name));
    return method && isFn(method) ? [method] : undefined;
  }
  const factory = ts.isCallExpression(owner) ? functionOf(project, owner.expression) : undefined;
  const all = factory ? resultsOf(factory).map((result) => methodsOf(project, result, name, hops - 1)) : [];
  return all.every((some) => some !== undefined) ? all.flat() : undefined;
}
