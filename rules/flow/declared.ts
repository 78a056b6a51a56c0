import type TS from "typescript";
import { functionDefinedBy } from "../types/library-calls.js";
import { isFieldNeverChanged } from "../types/changes.js";
import { isInLibraryModule } from "../types/imports.js";
import { typedKeyOf } from "../types/keys/key-expressions.js";
import { oncePerProject, type Project } from "../types/project.js";
import { isFixed, rootOf } from "../types/symbols.js";
import { capturesOf } from "../ir/captures.js";
import { variablesOf } from "../ir/index.js";
import { unwrapAll } from "../syntax/expressions.js";
import { isFn } from "../syntax/functions.js";
import { bodyAt, type Unit } from "../syntax/scopes.js";
import { hasModifier, nameText } from "../syntax/tree.js";
import * as ts from "../typescript.js";
import type { Session } from "./frame.js";
import { type Closure, literal, AbstractObject, type Value } from "./values.js";

/** A function that is found by its declaration, so that nothing is known of what it captures. */
export function closureOf(unit: Unit): Closure {
  const body = bodyAt(unit);
  return { kind: "closure", body, captured: capturesOf(body).map(() => undefined), mention: undefined };
}

const knownValues = oncePerProject(() => new Map<TS.Node, readonly Value[]>());

/** What a declaration that exists once may stand for. `mention` refers to it. Nothing is known of a variable that changes. */
export function valuesDeclaredBy(
  session: Session,
  declaration: TS.Node,
  mention: TS.Node,
): readonly Value[] | undefined {
  const known = knownValues(session.project);
  let values = known.get(declaration);
  if (values) return values;
  const value = plainValue(session.project, declaration, mention as TS.Expression);
  values = value ? [value] : constantValues(session, declaration);
  if (values) known.set(declaration, values);
  return values;
}

/** The first value of a constant, if it has to be worked out by running that. */
export function initializerOf(project: Project, node: TS.Node): TS.Expression | TS.VariableDeclaration | undefined {
  if (ts.isExportAssignment(node)) return node.expression;
  if (ts.isPropertyDeclaration(node)) {
    const isKept =
      hasModifier(node, ts.SyntaxKind.ReadonlyKeyword) || isFieldNeverChanged(project, nameText(node.name) ?? "");
    return isKept ? node.initializer : undefined;
  }
  if ((!ts.isVariableDeclaration(node) && !ts.isBindingElement(node)) || !isFixed(node)) return undefined;
  const root = rootOf(node);
  return ts.isVariableDeclaration(root) && root.initializer ? root : undefined;
}

function plainValue(project: Project, node: TS.Node, mention: TS.Expression): Value | undefined {
  const called = functionDefinedBy(project, node);
  if (called) return { kind: "operation", called, step: undefined, mention: undefined };
  const isInView = !isInLibraryModule(project, node);
  if (isInView && isFn(node) && !ts.isAccessor(node)) return closureOf(node);
  if (node.kind === ts.SyntaxKind.EnumMember) {
    const value = project.checker.getConstantValue(node as TS.EnumMember);
    if (value !== undefined) return literal(value);
  }
  const { initializer } = node as { initializer?: TS.Expression };
  const first = isInView && initializerOf(project, node) && initializer ? unwrapAll(initializer) : undefined;
  if (first && isFn(first) && !ts.isBindingElement(node)) return closureOf(first);
  const isComputed =
    isInView && (initializer !== undefined || ts.isBindingElement(node) || ts.isExportAssignment(node));
  if (isComputed && !(first && ts.isCallExpression(first))) return undefined;

  const mayBeKey = ts.isClassLike(node) || ts.isVariableDeclaration(node) || ts.isPropertyDeclaration(node);
  const use = mayBeKey ? typedKeyOf(project, mention) : undefined;
  // A key that a function makes is told from its kin by running that.
  if (isComputed && !(use?.key.kind === "named" && use.key.origin && !use.key.scope)) return undefined;
  const object = new AbstractObject("declared", mention).keep();
  object.declaration = node;
  object.key = use;
  return object;
}

function constantValues(session: Session, node: TS.Node): readonly Value[] | undefined {
  const initializer = initializerOf(session.project, node);
  const values = initializer && session.constantOf(initializer);
  if (!values || !ts.isVariableDeclaration(initializer)) return values;
  const at = variablesOf(initializer).findIndex(({ declaration }) => declaration === node);
  return values.flatMap((list) => (list.kind === "object" ? (list.initial.items?.known[at]?.value ?? []) : []));
}
