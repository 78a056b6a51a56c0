// Finds the `catch` clauses around a call, and whether they expect a `ProductError`.

import type TS from "typescript";
import { core, CORE_ERROR } from "../../libraries/core.js";
import { outermost } from "../../syntax/expressions.js";
import { isFn } from "../../syntax/functions.js";
import { hasNode, nameText } from "../../syntax/tree.js";
import * as ts from "../../typescript.js";
import { isDeclaredBy } from "../imports.js";
import type { Project } from "../project.js";
import { declarationOf } from "../symbols.js";
import { calleeAt } from "./callees.js";

/** Whether a `catch` around a node tests for the core's error, and so expects it. */
export function isProductErrorHandledAt(project: Project, node: TS.Node): boolean {
  return tryStatementsAround(node).some(({ catchClause }) => testsForProductError(project, catchClause));
}

type Guarded = TS.TryStatement & { readonly catchClause: TS.CatchClause };

/**
 * The `try` statements whose `catch` gets what `node` throws. The search stops at a function that is not part of a
 * call.
 */
export function tryStatementsAround(node: TS.Node): Guarded[] {
  const found: Guarded[] = [];
  for (let inner = node; !ts.isSourceFile(inner); inner = inner.parent) {
    const { parent } = inner;
    if (isFn(inner) && !ts.isCallExpression(outermost(inner).parent)) break;
    if (ts.isTryStatement(parent) && parent.tryBlock === inner && parent.catchClause) found.push(parent as Guarded);
  }
  return found;
}

/** Whether code names `ProductError` or one of its codes, itself or in a function that it calls. */
export function testsForProductError(project: Project, code: TS.Node, followsCalls = true): boolean {
  return hasNode(code, (node) => {
    if (ts.isStringLiteralLike(node)) return node.text === CORE_ERROR.name || CORE_ERROR.codes.includes(node.text);
    if (ts.isCallExpression(node)) {
      const callee = followsCalls ? calleeAt(project, node.expression) : undefined;
      return callee?.kind === "function" && testsForProductError(project, callee.fn, false);
    }
    const declaration = ts.isIdentifier(node) ? declarationOf(project, node) : undefined;
    return (
      declaration !== undefined &&
      nameText((declaration as TS.NamedDeclaration).name) === CORE_ERROR.name &&
      isDeclaredBy(project, core, declaration)
    );
  });
}
