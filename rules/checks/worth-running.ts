import type TS from "typescript";
import { builds, functionDefinedBy } from "../checker/calls.js";
import { holdsContainers } from "../checker/containers.js";
import { definitionOf } from "../checker/definitions.js";
import { librariesIn, reaches } from "../checker/imports.js";
import { perProject, type Project } from "../checker/project.js";
import { accessedName, isAccess, outermost, unwrap } from "../syntax/expressions.js";
import { isFn } from "../syntax/functions.js";
import { type Body, outlineOf, type Variable } from "../syntax/outline.js";
import * as ts from "../typescript.js";

// In a file without products, only a few functions have anything to do with a library. The others are not run.

const WITHOUT_FAULTS = new Set(["pure", "pipe", "flow", "identity", "makeKey", "has"]);

/** The methods of the libraries that a file reaches, apart from pipes. */
const methodsAt = perProject((project: Project, file: TS.SourceFile): ReadonlySet<string> => {
  const reached = [...librariesIn(project)].filter((library) => !library.modules && reaches(project, file, library));
  return new Set(
    reached.flatMap(({ operations }) => Object.keys(operations).map((name) => name.slice(name.indexOf(".") + 1))),
  );
});

/** Whether a function matters wherever it is called, only where its result may be lost, or never. */
const weightOf = perProject((project: Project, definition: TS.Node): "always" | "ifLost" | undefined => {
  const called = functionDefinedBy(project, definition);
  if (called) {
    const { kind } = called.operation;
    const isSilent = WITHOUT_FAULTS.has(kind) || (kind === "read" && called.library.absentPart !== "throws");
    return !isSilent || builds(called) ? "always" : kind === "pure" ? "ifLost" : undefined;
  }
  const isPlain = isFn(definition) && definition.type !== undefined && definition.type.kind < ts.SyntaxKind.FirstNode;
  const result =
    isFn(definition) && !isPlain ? project.checker.getSignatureFromDeclaration(definition)?.getReturnType() : undefined;
  return result && holdsContainers(project, result) ? "ifLost" : undefined;
});

const definitions = perProject<Variable, { node?: TS.Node }>(() => ({}));

export function isWorthRunning(project: Project, { calls, unit }: Body): boolean {
  const file = unit.getSourceFile();
  const { variables } = outlineOf(file);
  const methods = methodsAt(project, file);
  const isModuleMember = (node: TS.Expression): boolean => {
    const declaration = isAccess(node) ? undefined : variables.get(node)?.declaration;
    return isAccess(node)
      ? isModuleMember(unwrap(node.expression))
      : declaration !== undefined &&
          !ts.isVariableDeclaration(declaration) &&
          !ts.isParameter(declaration) &&
          !ts.isBindingElement(declaration);
  };
  const matters = (named: TS.Expression, mayBeLost: boolean): boolean => {
    const node = unwrap(named);
    if (ts.isCallExpression(node)) return mayBeLost && matters(node.expression, true);
    const variable = variables.get(node);
    // Resolving the method of a value makes the checker infer all the code around it, so that takes a reason.
    const mayBeMethod = isAccess(node) && (methods.has(accessedName(node) ?? "") || (mayBeLost && methods.size > 0));
    if (
      variable
        ? !variable.declaration || ts.isParameter(variable.declaration)
        : !mayBeMethod && !(isAccess(node) && isModuleMember(node))
    )
      return false;
    const definition = variable
      ? (definitions(project, variable).node ??= definitionOf(project, node))
      : definitionOf(project, node);
    if (!mayBeLost && isFn(definition) && !functionDefinedBy(project, definition)) return false;
    const weight = weightOf(project, definition);
    return weight === "always" || (weight === "ifLost" && mayBeLost);
  };
  return calls.some((call) => {
    const use = useOf(call);
    if (
      matters(
        call.expression,
        use === "dropped" || (use === "assigned" && (methods.size > 0 || !isAccess(call.expression))),
      )
    )
      return true;
    // `all.forEach(step)`, `pipe(value, step)`
    const name = isAccess(call.expression)
      ? accessedName(call.expression)
      : ts.isIdentifier(call.expression)
        ? call.expression.text
        : "";
    const last = call.arguments.at(-1);
    return (
      use === "dropped" &&
      last !== undefined &&
      /^(?:forEach|map|then|reduce)$|pipe/i.test(name ?? "") &&
      matters(last, true)
    );
  });
}

/** What becomes of a call's result, by the code right around it. */
function useOf(call: TS.Node): "dropped" | "assigned" | "used" {
  const node = outermost(call);
  const { parent } = node;
  switch (parent.kind) {
    case ts.SyntaxKind.ExpressionStatement:
    case ts.SyntaxKind.ForStatement:
      return "dropped";
    case ts.SyntaxKind.ArrowFunction:
      return ts.isCallExpression(parent.parent) ? "dropped" : "used";
    case ts.SyntaxKind.VariableDeclaration:
      return "assigned";
    case ts.SyntaxKind.BinaryExpression:
      return ts.isIdentifier((parent as TS.BinaryExpression).left) &&
        (parent as TS.BinaryExpression).operatorToken.kind === ts.SyntaxKind.EqualsToken
        ? "assigned"
        : useOf(parent);
    case ts.SyntaxKind.AwaitExpression:
    case ts.SyntaxKind.ConditionalExpression:
      return useOf(parent);
    default:
      return "used";
  }
}
