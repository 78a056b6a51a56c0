// Lowers TypeScript's syntax tree to a control-flow graph of instructions over registers. It works on the compiler's
// tree, not ESLint's, because helpers live in other files. It asks the checker nothing, so a graph lasts as long as its
// file.
//
//     p = add(p, name)        r4 = load add
//                             r5 = load p r0
//                             r6 = load name r1
//                             r7 = call r4 r5 r6
//                             r8 = checkType r7
//                             r0 = store p r8

import type TS from "typescript";
import { boundNamesOf } from "../syntax/declarations.js";
import { functionOf, isAsync, parametersOf } from "../syntax/functions.js";
import { isAnnotated } from "../syntax/jsdoc.js";
import { perNode } from "../syntax/per-node.js";
import { bodyAt, scopesOf, variableOf } from "../syntax/scopes.js";
import { baseClassOf } from "../syntax/tree.js";
import { type Unit, Variable } from "../syntax/variables.js";
import * as ts from "../typescript.js";
import { capturesOf, hoistedBodyOf } from "./captures.js";
import { type Graph, NO_REGISTER, type Register } from "./instructions.js";
import { applyDefault, assign } from "./lowering/assignments.js";
import { Builder, type Lowering } from "./lowering/builder.js";
import { superCall } from "./lowering/calls.js";
import { initializeFields } from "./lowering/classes.js";
import { expression } from "./lowering/expressions.js";
import { returning } from "./lowering/jumps.js";
import { statement, statements } from "./lowering/statements.js";
import { declared, load, makeCell } from "./lowering/variables.js";

const LOWERING: Lowering = { expression, statement };

const graphs = new WeakMap<TS.Node, Graph>();

/** The graph of a function, a class's construction or a module. */
export function graphOf(unit: Unit): Graph {
  let graph = graphs.get(unit);
  if (!graph) graphs.set(unit, (graph = lower(unit)));
  return graph;
}

/** Frees the graphs of a file that has been linted. One that another file needs is made again, and then kept. */
export function dropGraphs(file: TS.SourceFile): void {
  for (const unit of scopesOf(file).bodies.keys()) graphs.delete(unit);
}

function lower(unit: Unit): Graph {
  const body = bodyAt(unit);
  if (ts.isClassLike(unit)) body.self ??= new Variable("this", unit, body, false);
  const locals = body.locals.filter(hasRegister);
  const builder = new Builder(unit, [...locals, ...capturesOf(body), body.self, body.args], LOWERING);
  const fn = functionOf(unit);
  const parameters = (fn ? parametersOf(fn) : []).map((node) => ({
    node,
    register: builder.temporary(),
    isRest: node.dotDotDotToken !== undefined,
  }));
  const isCallback = fn !== undefined && ts.isCallExpression(fn.parent);
  for (const variable of locals) makeCell(builder, variable);
  for (const { node, register } of parameters) {
    builder.scoped(() => {
      if (node.initializer) applyDefault(builder, register, node, node.initializer);
      const isBoundary = isCallback && isAnnotated(node);
      assign(builder, node.name, () =>
        isBoundary ? builder.emit("checkParameter", node, [register], undefined) : register,
      );
    });
  }

  if (ts.isClassLike(unit)) {
    const self = builder.registerOf(body.self);
    if (!baseClassOf(unit)) initializeFields(builder, unit, self);
    else if (!fn) superCall(builder, unit, self, undefined);
  }
  if (body.hasDynamicScope) return graphReturning(builder, builder.emit("opaque", unit, [], undefined));
  const code = ts.isSourceFile(unit) ? unit : (fn ?? (unit as Partial<TS.ClassStaticBlockDeclaration>)).body;
  if (code && !ts.isSourceFile(code) && !ts.isBlock(code)) returning(builder, code, code);
  else statements(builder, code?.statements ?? []);
  returning(builder, unit, undefined);

  return {
    blocks: builder.blocks,
    size: builder.size,
    parameters,
    captures: capturesOf(body).map((variable) => builder.registerOf(variable)),
    self: builder.registerOf(body.self),
    args: builder.registerOf(body.args),
    thrown: builder.thrown,
    capturedEarly: builder.capturedEarly,
    isConstructor: ts.isClassLike(unit),
    isAsync: fn !== undefined && isAsync(fn),
  };
}

/** A module's variable is in a register only if no function can see it. */
function hasRegister(variable: Variable): boolean {
  const { declaration, isStatic, isCaptured } = variable;
  if (!isStatic) return hoistedBodyOf(variable)?.unit !== declaration;
  return (
    !isCaptured &&
    declaration !== undefined &&
    (ts.isVariableDeclaration(declaration) || ts.isBindingElement(declaration))
  );
}

/** The variables that a declaration makes, in order. An expression makes none. */
export function variablesOf(node: TS.Node): Variable[] {
  return ts.isVariableDeclaration(node) ? boundNamesOf(node.name).flatMap((name) => variableOf(name) ?? []) : [];
}

/**
 * The graph of an expression or of a declaration's first value by itself, where nothing is known of the variables
 * around it. That of a variable declaration returns the list of {@link variablesOf} it.
 */
export const graphOfValue = perNode((node: TS.Expression | TS.VariableDeclaration): Graph => {
  const variables = variablesOf(node);
  const builder = new Builder(node, variables, LOWERING);
  let result: Register;
  if (!ts.isVariableDeclaration(node)) result = expression(builder, node);
  else {
    const { initializer, name } = node;
    if (initializer) assign(builder, name, () => declared(builder, node, initializer));
    result = builder.emit(
      "list",
      node,
      variables.map((variable) => load(builder, node, variable)),
      [],
    );
  }
  return graphReturning(builder, result);
});

/** Ends a graph that takes no arguments. */
function graphReturning(builder: Builder, result: Register): Graph {
  builder.end("return", builder.root, [result], undefined);
  const { blocks, size, thrown, capturedEarly } = builder;
  return {
    blocks,
    size,
    parameters: [],
    captures: [],
    self: NO_REGISTER,
    args: NO_REGISTER,
    thrown,
    capturedEarly,
    isConstructor: false,
    isAsync: false,
  };
}
