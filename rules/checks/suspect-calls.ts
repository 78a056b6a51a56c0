import type TS from "typescript";
import {
  builds,
  type WrittenCall,
  calleeName,
  functionDefinedBy,
  libraryFunctionOf,
  writtenCall,
} from "../types/library-calls.js";
import { isContainerOrList } from "../types/containers.js";
import type { LibraryFunction } from "../types/declared-operations.js";
import { definitionOf } from "../types/definitions.js";
import { typedKeyOf } from "../types/keys/key-expressions.js";
import { perLintedFile, perProject, type Project } from "../types/project.js";
import { isVariable, rootOf } from "../types/symbols.js";
import { canFail } from "../libraries/library.js";
import { accessedName, isAccess, isAssignment, outermost, unwrap, unwrapAll } from "../syntax/expressions.js";
import { enclosingFn, type Fn, isFn } from "../syntax/functions.js";
import { type Body, type Scopes, scopesOf, type Variable } from "../syntax/scopes.js";
import { specifierIn } from "../syntax/specifiers.js";
import * as ts from "../typescript.js";
import { isInlineCallback } from "./dropped-on-purpose.js";

/**
 * When a call can be at fault.
 * - `ifLost`: nothing reads its result.
 * - `ifUndone`: that, or a later write has the same key.
 * - `ifRepeated`: another call has the same key.
 * - `ifFollowed`: any of these, or it meets code in view.
 * - `ifIdle`: its callback does nothing.
 */
type Risk = "always" | "ifLost" | "ifUndone" | "ifRepeated" | "ifFollowed" | "ifIdle";

export interface Suspect {
  readonly risk: Risk;
  /** The library's function, unless it is one of the user's own. */
  readonly called?: LibraryFunction;
}

/** The calls of a body that can misuse a library. `methods` has the names of those in the libraries that it reaches. */
export function suspectsIn(
  project: Project,
  { calls, unit, targets }: Body,
  methods: ReadonlySet<string>,
): ReadonlyMap<TS.Node, Suspect> {
  const { variables } = scopesOf(unit.getSourceFile());
  const definitionAt = (node: TS.Expression, mayBeLost: boolean): TS.Node | undefined => {
    if (isFn(node)) return node;
    const variable = variables.get(node);
    if (variable)
      return variable.declaration && !ts.isParameter(variable.declaration)
        ? (definitions(project, variable).node ??= definitionOf(project, node))
        : undefined;
    if (!isAccess(node)) return undefined;
    // Resolving the method of a value makes the checker infer all the code around it, so that takes a reason.
    const hasReason =
      methods.has(accessedName(node) ?? "") || (mayBeLost && methods.size > 0) || isOfAModule(node, variables);
    return hasReason ? definitionOf(project, node) : undefined;
  };
  const suspectAt = (callee: TS.Expression, mayBeLost: boolean, hops = 3): Suspect | undefined => {
    const node = unwrap(callee);
    if (ts.isCallExpression(node)) return mayBeLost ? suspectAt(node.expression, true, hops) : undefined;
    const definition = definitionAt(node, mayBeLost);
    const inner = functionBehind(definition && ts.isCallExpression(definition) ? definition.expression : node);
    const behind = inner && hops > 0 ? suspectAt(inner, mayBeLost, hops - 1) : undefined;
    if (behind) return behind;
    const called = definition && functionDefinedBy(project, definition);
    const risk = called && riskOf(called);
    if (called) return risk && { risk, called };
    const isHelper = mayBeLost && definition && isFn(definition) && givesContainers(project, definition);
    return isHelper ? { risk: "ifLost" } : undefined;
  };

  const suspects = new Map<TS.Node, Suspect>();
  for (const call of calls) {
    const use = useOf(call, variables, targets);
    const mayBeLost = use === "dropped" || (use === "assigned" && (methods.size > 0 || !isAccess(call.expression)));
    const own = suspectAt(call.expression, mayBeLost);
    const read = own?.called?.operation.kind === "read" ? writtenCall(own.called, call) : undefined;
    const merge = own?.called?.operation.kind === "mergeRecipes" && writtenCall(own.called, call);
    const step = use !== "used" && !own ? lastStepOf(project, call) : undefined;
    const stepRisk = step && suspectAt(step, true)?.risk;
    const isSafe =
      read && ((read.subject && isFromOutside(read.subject, variables)) || readsWithFallback(project, read));
    if (isSafe) suspects.set(call, { risk: "ifRepeated", called: own?.called });
    else if (merge && mayListTwice(project, merge)) suspects.set(call, { risk: "always" });
    else if (own && (mayBeLost || own.risk !== "ifLost")) suspects.set(call, own);
    else if (stepRisk && stepRisk !== "ifRepeated")
      suspects.set(call, { risk: calleeName(call) === "forEach" ? "always" : "ifLost" });
  }
  return suspects;
}

/** Whether an expression leads back to an import or a declaration, through members and the variables that rename them. */
function isOfAModule(expression: TS.Expression, variables: Scopes["variables"], hops = 3): boolean {
  const node = unwrap(expression);
  if (isAccess(node) || ts.isAwaitExpression(node)) return isOfAModule(node.expression, variables, hops);
  if (ts.isCallExpression(node)) return specifierIn(node) !== undefined;
  const declaration = variables.get(node)?.declaration;
  if (!declaration || !isVariable(declaration)) return declaration !== undefined;
  const { initializer } = rootOf(declaration);
  return hops > 0 && initializer !== undefined && isOfAModule(initializer, variables, hops - 1);
}

export function readsWithFallback(project: Project, { keys: [key] }: WrittenCall): boolean {
  const read = key && typedKeyOf(project, key)?.key;
  return read?.kind === "named" && read.hasFallback;
}

/** Whether a value is a parameter, a field of one, or what a `yield` gives. Nothing can be known to be missing from it. */
function isFromOutside(value: TS.Expression, variables: Scopes["variables"]): boolean {
  const node = unwrapAll(value);
  if (isAccess(node)) return isFromOutside(node.expression, variables);
  const { declaration, isAssigned } = variables.get(node) ?? {};
  if (!declaration || isAssigned || !isVariable(declaration)) return node.kind === ts.SyntaxKind.YieldExpression;
  const root = rootOf(declaration);
  return root.initializer ? root.initializer.kind === ts.SyntaxKind.YieldExpression : ts.isParameter(root);
}

/** The `f` in `f.call`, `f.apply` and `f.bind`. */
function functionBehind(node: TS.Node): TS.Expression | undefined {
  return isAccess(node) && /^(?:call|apply|bind)$/.test(accessedName(node) ?? "") ? node.expression : undefined;
}

const definitions = perLintedFile<Variable, { node?: TS.Node }>(() => ({}));

function riskOf(called: LibraryFunction): Risk | undefined {
  const { kind } = called.operation;
  if (["pipe", "flow", "identity", "makeKey", "has"].includes(kind)) return undefined;
  if (kind === "pure" || kind === "mergeRecipes") return "ifLost";
  if (kind === "provide") return "ifRepeated";
  if (kind === "run" || kind === "updateProvided") return "ifIdle";
  if (canFail(called.library) && builds(called) && kind !== "update") return "ifFollowed";
  if (canFail(called.library) || kind === "update") return "always";
  return kind === "set" || kind === "remove" ? "ifUndone" : builds(called) ? "ifLost" : undefined;
}

/** Whether two arguments, or elements of a list among them, are written alike or stand for one definition. */
function mayListTwice(project: Project, { node: call, isStep }: WrittenCall): boolean {
  // What a stage is merged with is not written here.
  if (isStep) return true;
  const listed = call.arguments.flatMap((argument) => {
    const node = unwrapAll(ts.isSpreadElement(argument) ? argument.expression : argument);
    return ts.isArrayLiteralExpression(node) ? node.elements.map(unwrapAll) : node;
  });
  const repeats = (identify: (node: TS.Expression) => unknown): boolean =>
    listed.length > 1 && new Set(listed.map(identify)).size < listed.length;
  const originOf = (node: TS.Expression): unknown => {
    const definition = definitionOf(project, node);
    // One member, such as a key's own recipe, is another value on each owner.
    return isAccess(node) && !ts.isExpression(definition) && !isVariable(definition) ? node : definition;
  };
  return repeats((node) => node.getText()) || repeats(originOf);
}

const givesContainers = perProject((project: Project, fn: Fn): boolean => {
  const isPlain = fn.type !== undefined && fn.type.kind < ts.SyntaxKind.FirstNode;
  const result = isPlain ? undefined : project.checker.getSignatureFromDeclaration(fn)?.getReturnType();
  return result !== undefined && isContainerOrList(project, result);
});

/** The function whose result goes no further than the call's own: `all.forEach(step)`, `pipe(value, step)`. */
function lastStepOf(project: Project, call: TS.CallExpression): TS.Expression | undefined {
  const name = calleeName(call);
  if (/^(?:forEach|map|then|reduce)$/.test(name) && isAccess(call.expression)) return call.arguments[0];
  const changes = (step: TS.Expression): boolean => libraryFunctionOf(project, step)?.operation.kind !== "identity";
  return /pipe/i.test(name) ? call.arguments.findLast(changes) : undefined;
}

function isAssignedAgain(field: TS.Node, targets: readonly TS.Node[]): boolean {
  const name = isAccess(field) && accessedName(field);
  return targets.some((other) => other.pos > field.pos && isAccess(other) && accessedName(other) === name);
}

/** What may become of a call's result, by the code right around it. */
function useOf(
  call: TS.Node,
  variables: Scopes["variables"],
  targets: readonly TS.Node[],
): "dropped" | "assigned" | "used" {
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
      if (!isAssignment(parent)) return useOf(parent, variables, targets);
      return ts.isIdentifier(left) || isAssignedAgain(left, targets) ? "assigned" : "used";
    }
    case ts.SyntaxKind.AwaitExpression:
    case ts.SyntaxKind.ConditionalExpression:
      return useOf(parent, variables, targets);
    default:
      return "used";
  }
}
