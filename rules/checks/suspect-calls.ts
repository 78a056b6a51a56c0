import type TS from "typescript";
import { builds, functionDefinedBy } from "../checker/calls.js";
import { isContainerOrList } from "../checker/containers.js";
import type { LibraryFunction } from "../checker/declared-operations.js";
import { definitionOf } from "../checker/definitions.js";
import { perProject, type Project } from "../checker/project.js";
import { isVariable } from "../checker/variables.js";
import { canFail } from "../libraries/library.js";
import { accessedName, isAccess, isAssignment, outermost, unwrap } from "../syntax/expressions.js";
import { enclosingFn, type Fn, isFn } from "../syntax/functions.js";
import { type Body, outlineOf, type Variable } from "../syntax/outline.js";
import * as ts from "../typescript.js";
import { isInlineCallback } from "./dropped-on-purpose.js";

/** When a call can be at fault. One that a later write can undo can be lost too. `ifIdle` is for an empty callback. */
type Risk = "always" | "ifUndone" | "ifLost" | "ifIdle";

export interface Suspect {
  readonly risk: Risk;
  /** The library's function, unless it is one of the user's own. */
  readonly called?: LibraryFunction;
}

/** The calls of a body that can misuse a library. `methods` has the names of those in the libraries that it reaches. */
export function suspectsIn(
  project: Project,
  { calls, unit }: Body,
  methods: ReadonlySet<string>,
): ReadonlyMap<TS.Node, Suspect> {
  const { variables } = outlineOf(unit.getSourceFile());
  const isModuleMember = (node: TS.Expression): boolean => {
    if (isAccess(node)) return isModuleMember(unwrap(node.expression));
    const declaration = variables.get(node)?.declaration;
    return declaration !== undefined && !isVariable(declaration);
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
  const suspectAt = (callee: TS.Expression, mayBeLost: boolean): Suspect | undefined => {
    const node = unwrap(callee);
    if (ts.isCallExpression(node)) return mayBeLost ? suspectAt(node.expression, true) : undefined;
    const definition = definitionAt(node, mayBeLost);
    const called = definition && functionDefinedBy(project, definition);
    const risk = called && riskOf(called);
    if (called) return risk && { risk, called };
    const isHelper = mayBeLost && definition && isFn(definition) && givesContainers(project, definition);
    return isHelper ? { risk: "ifLost" } : undefined;
  };

  const suspects = new Map<TS.Node, Suspect>();
  for (const call of calls) {
    const use = useOf(call, variables);
    const mayBeLost = use === "dropped" || (use === "assigned" && (methods.size > 0 || !isAccess(call.expression)));
    const last = use === "dropped" ? lastStepOf(call) : undefined;
    const suspect = suspectAt(call.expression, mayBeLost);
    if (last && suspectAt(last, true)) suspects.set(call, { risk: "always" });
    else if (suspect && (mayBeLost || suspect.risk !== "ifLost")) suspects.set(call, suspect);
  }
  return suspects;
}

const definitions = perProject<Variable, { node?: TS.Node }>(() => ({}));

function riskOf(called: LibraryFunction): Risk | undefined {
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

/** The function whose result goes no further than the call's own: `all.forEach(step)`, `pipe(value, step)`. */
function lastStepOf({ expression: callee, arguments: given }: TS.CallExpression): TS.Expression | undefined {
  const name = (isAccess(callee) ? accessedName(callee) : ts.isIdentifier(callee) ? callee.text : undefined) ?? "";
  if (/^(?:forEach|map|then|reduce)$/.test(name) && isAccess(callee)) return given[0];
  return /pipe/i.test(name) ? given.at(-1) : undefined;
}

/** What may become of a call's result, by the code right around it. */
function useOf(call: TS.Node, variables: ReadonlyMap<TS.Node, Variable>): "dropped" | "assigned" | "used" {
  const node = outermost(call);
  const { parent } = node;
  switch (parent.kind) {
    case ts.SyntaxKind.ExpressionStatement:
    case ts.SyntaxKind.ForStatement:
      return "dropped";
    case ts.SyntaxKind.ArrowFunction:
    case ts.SyntaxKind.ReturnStatement: {
      const fn = enclosingFn(node);
      return fn && isInlineCallback(fn) ? "dropped" : "used";
    }
    case ts.SyntaxKind.VariableDeclaration: {
      // What reads a constant either uses it or is lost in its turn.
      const variable = variables.get((parent as TS.VariableDeclaration).name);
      return variable && (variable.isAssigned || !(variable.isMentioned || variable.isExposed)) ? "assigned" : "used";
    }
    case ts.SyntaxKind.BinaryExpression: {
      const { left, operatorToken } = parent as TS.BinaryExpression;
      if (operatorToken.kind === ts.SyntaxKind.CommaToken && left === node) return "dropped";
      if (!isAssignment(parent)) return useOf(parent, variables);
      return ts.isIdentifier(left) ? "assigned" : "used";
    }
    case ts.SyntaxKind.AwaitExpression:
    case ts.SyntaxKind.ConditionalExpression:
      return useOf(parent, variables);
    default:
      return "used";
  }
}
