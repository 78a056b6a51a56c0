import type TS from "typescript";
import { builds, functionDefinedBy } from "../checker/calls.js";
import { isContainerOrList } from "../checker/containers.js";
import type { LibraryFunction } from "../checker/declared-operations.js";
import { definitionOf } from "../checker/definitions.js";
import { librariesIn, reaches } from "../checker/imports.js";
import { perProject, type Project } from "../checker/project.js";
import { canFail } from "../libraries/library.js";
import { accessedName, isAccess, outermost, unwrap } from "../syntax/expressions.js";
import { type Fn, isFn } from "../syntax/functions.js";
import { type Body, outlineOf, type Variable } from "../syntax/outline.js";
import * as ts from "../typescript.js";

// Most files reach a library by their imports, but few of their functions can misuse it. The others are not run.

/** When a call can be at fault. One that a later write may undo may be lost too. `ifIdle` is for an empty callback. */
type Weight = "always" | "ifUndone" | "ifLost" | "ifIdle" | undefined;

interface Reach {
  /** Whether any function may hand a container to a helper that throws for it. */
  readonly isAllAtStake: boolean;
  /** The names of the methods, in the libraries that have them. */
  readonly methods: ReadonlySet<string>;
}

const reachOf = perProject((project: Project, file: TS.SourceFile): Reach => {
  const reached = [...librariesIn(project)].filter(
    (library) => (library.typeMembers ?? !library.modules) && reaches(project, file, library),
  );
  const names = reached.flatMap(({ operations }) => Object.keys(operations));
  return { isAllAtStake: reached.some(canFail), methods: new Set(names.map((name) => name.replace(/.*\./, ""))) };
});

function weightOfOperation(called: LibraryFunction): Weight {
  const { kind } = called.operation;
  if (["pipe", "flow", "identity", "makeKey", "has"].includes(kind)) return undefined;
  if (kind === "pure") return "ifLost";
  if (kind === "run") return "ifIdle";
  if (canFail(called.library) || kind === "update") return "always";
  return kind === "set" || kind === "remove" ? "ifUndone" : builds(called) ? "ifLost" : undefined;
}

const givesContainers = perProject((project: Project, fn: Fn): boolean => {
  const isPlain = fn.type !== undefined && fn.type.kind < ts.SyntaxKind.FirstNode;
  const result = isPlain ? undefined : project.checker.getSignatureFromDeclaration(fn)?.getReturnType();
  return result !== undefined && isContainerOrList(project, result);
});

const definitions = perProject<Variable, { node?: TS.Node }>(() => ({}));

/** Whether a function, or the top of a file, has a call that may be at fault. */
export function isWorthRunning(project: Project, { calls, unit }: Body): boolean {
  const file = unit.getSourceFile();
  const { isAllAtStake, methods } = reachOf(project, file);
  if (isAllAtStake) return true;
  const { variables } = outlineOf(file);

  const isModuleMember = (node: TS.Expression): boolean => {
    if (isAccess(node)) return isModuleMember(unwrap(node.expression));
    const declaration = variables.get(node)?.declaration;
    return declaration !== undefined && !ts.isVariableDeclaration(declaration) && !isParameterLike(declaration);
  };
  const definitionAt = (node: TS.Expression, mayBeLost: boolean): TS.Node | undefined => {
    if (isFn(node)) return node;
    const variable = variables.get(node);
    if (variable)
      return variable.declaration && !ts.isParameter(variable.declaration)
        ? (definitions(project, variable).node ??= definitionOf(project, node))
        : undefined;
    if (!isAccess(node)) return undefined;
    // Resolving the method of a value makes the checker infer all the code around it, so that takes a reason.
    const hasReason = methods.has(accessedName(node) ?? "") || (mayBeLost && methods.size > 0) || isModuleMember(node);
    return hasReason ? definitionOf(project, node) : undefined;
  };
  const weightAt = (callee: TS.Expression, mayBeLost: boolean): Weight => {
    const node = unwrap(callee);
    if (ts.isCallExpression(node)) return mayBeLost ? weightAt(node.expression, true) : undefined;
    const definition = definitionAt(node, mayBeLost);
    const called = definition && functionDefinedBy(project, definition);
    if (called) return weightOfOperation(called);
    return mayBeLost && definition && isFn(definition) && givesContainers(project, definition) ? "ifLost" : undefined;
  };

  let writes = 0;
  return calls.some((call) => {
    const use = useOf(call, variables);
    const mayBeLost = use === "dropped" || (use === "assigned" && (methods.size > 0 || !isAccess(call.expression)));
    const weight = weightAt(call.expression, mayBeLost);
    if (weight === "ifIdle") return call.arguments.slice(1).some(mayBeEmptyFunction);
    if (weight === "always" || (weight && mayBeLost) || (weight === "ifUndone" && ++writes > 1)) return true;
    const last = use === "dropped" && passesResultOn(call) ? call.arguments.at(-1) : undefined;
    return last !== undefined && weightAt(last, true) !== undefined;
  });
}

function isParameterLike(declaration: TS.Node): boolean {
  return ts.isParameter(declaration) || ts.isBindingElement(declaration);
}

function mayBeEmptyFunction(argument: TS.Expression): boolean {
  const node = unwrap(argument);
  return !isFn(node) || (ts.isBlock(node.body) && node.body.statements.length === 0);
}

/** `all.forEach(step)`, `pipe(value, step)`: what the last argument gives goes no further than the call's own result. */
function passesResultOn({ expression: callee }: TS.CallExpression): boolean {
  const name = isAccess(callee) ? accessedName(callee) : ts.isIdentifier(callee) ? callee.text : undefined;
  return /^(?:forEach|map|then|reduce)$|pipe/i.test(name ?? "");
}

/** What becomes of a call's result, by the code right around it. */
function useOf(call: TS.Node, variables: ReadonlyMap<TS.Node, Variable>): "dropped" | "assigned" | "used" {
  const { parent } = outermost(call);
  switch (parent.kind) {
    case ts.SyntaxKind.ExpressionStatement:
    case ts.SyntaxKind.ForStatement:
      return "dropped";
    case ts.SyntaxKind.ArrowFunction:
      return ts.isCallExpression(parent.parent) ? "dropped" : "used";
    case ts.SyntaxKind.VariableDeclaration: {
      // Whatever reads a constant is lost in its turn, or uses it.
      const variable = variables.get((parent as TS.VariableDeclaration).name);
      return variable && (variable.isAssigned || !(variable.isMentioned || variable.isExposed)) ? "assigned" : "used";
    }
    case ts.SyntaxKind.BinaryExpression: {
      const { left, operatorToken } = parent as TS.BinaryExpression;
      const { kind } = operatorToken;
      if (kind === ts.SyntaxKind.CommaToken && left === outermost(call)) return "dropped";
      if (kind < ts.SyntaxKind.EqualsToken || kind > ts.SyntaxKind.CaretEqualsToken) return useOf(parent, variables);
      return ts.isIdentifier(left) ? "assigned" : "used";
    }
    case ts.SyntaxKind.AwaitExpression:
    case ts.SyntaxKind.ConditionalExpression:
      return useOf(parent, variables);
    default:
      return "used";
  }
}
