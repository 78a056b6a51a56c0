import type TS from "typescript";
import { functionDefinedBy } from "../types/library-calls.js";
import { accessorNamesOf, isFieldNeverChanged } from "../types/changes.js";
import { builtInName, definitionOf } from "../types/definitions.js";
import { isInLibraryModule } from "../types/imports.js";
import { functionOf, isOverridden } from "../types/source-functions.js";
import { perLintedFile, type Project } from "../types/project.js";
import { symbolOf, valueDeclarationOf } from "../types/symbols.js";
import { accessedName, isAccess } from "../syntax/expressions.js";
import { isFn } from "../syntax/functions.js";
import { hasModifier } from "../syntax/tree.js";
import * as ts from "../typescript.js";
import { closureOf } from "./declared.js";
import type { Frame } from "./frame.js";
import type { Closure, OperationValue, AbstractObject, Value } from "./values.js";

// Which function runs, where the flow does not hold it as a value.

/** A function in view, a library's, or the name of a built-in. */
export type Callee = Closure | OperationValue | string | undefined;

const declaredCallee = perLintedFile((project: Project, node: TS.Node): Callee => {
  if (!ts.isExpression(node) && !ts.isBindingElement(node) && !ts.isParameter(node)) return undefined;
  const expression = node as TS.Expression;
  const definition = definitionOf(project, expression);
  const called = functionDefinedBy(project, definition);
  if (called) return { kind: "operation", called, step: undefined, mention: undefined };
  const fn = functionOf(project, expression);
  if (!fn)
    return (
      builtInName(project, expression) ??
      (isAccess(node) && ts.isIdentifier(node.expression) && node.expression.text === "console"
        ? "Console.log"
        : undefined)
    );
  const isReplaceable = isAccess(node) && !ts.isMethodDeclaration(fn) && !ts.isFunctionDeclaration(fn);
  return isReplaceable && !isFieldNeverChanged(project, accessedName(node) ?? "") ? undefined : closureOf(fn);
});

export function calleeOf({ project }: Frame, { node, provenance }: AbstractObject): Callee {
  const owner = provenance?.kind === "member" ? provenance.owner : undefined;
  const isSuper = node && isAccess(node) && node.expression.kind === ts.SyntaxKind.SuperKeyword;
  // Where the instance was made in view, its own class has the method, whatever its type says.
  if (
    owner?.form === "instance" &&
    owner.key &&
    provenance?.kind === "member" &&
    typeof provenance.step === "string" &&
    !isSuper
  ) {
    const method = valueDeclarationOf(owner.key.valueType.getProperty(provenance.step));
    const isPlain =
      method && ts.isMethodDeclaration(method) && isFn(method) && !hasModifier(method, ts.SyntaxKind.Decorator);
    if (isPlain && !functionDefinedBy(project, method) && !isInLibraryModule(project, method)) return closureOf(method);
  }
  return node && declaredCallee(project, node);
}

/** The getter or setter that a member access runs. `null` stands for one that may not be the one in view. */
export function accessorOf(frame: Frame, name: string | undefined, isSetter: boolean): Closure | null | undefined {
  const { project, node } = frame;
  if (name === undefined || !node || !accessorNamesOf(project).has(name) || !isAccess(node)) return undefined;
  const kind = isSetter ? ts.SyntaxKind.SetAccessor : ts.SyntaxKind.GetAccessor;
  const accessor = symbolOf(project, node)?.declarations?.find((one) => one.kind === kind);
  if (!accessor || !isFn(accessor)) return undefined;
  return ts.isClassLike(accessor.parent) && isOverridden(project, accessor) ? null : closureOf(accessor);
}

/** The same function, marked with the place where the code under analysis hands it on. */
export function mentioned(value: Value, mention: TS.Node): Value {
  if (value.kind === "closure") return { kind: "closure", body: value.body, captured: value.captured, mention };
  return value.kind === "operation" ? { kind: "operation", called: value.called, step: value.step, mention } : value;
}
