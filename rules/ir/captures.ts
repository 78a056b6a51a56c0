// What a closure takes from the functions around it.

import { unwrapAll } from "../syntax/expressions.js";
import { type Fn, isFn } from "../syntax/functions.js";
import { bodyAt } from "../syntax/scopes.js";
import type { Body, Variable } from "../syntax/variables.js";
import * as ts from "../typescript.js";

/** A variable that is both captured and assigned lives in a cell on the heap. Any other is captured by its value. */
export function isCell(variable: Variable): boolean {
  return variable.isShared && !variable.isStatic;
}

/**
 * The body of a local function that may be referenced before it has a value: a declaration, or a constant that calls
 * itself or is called from above. It is made anew at each reference, since what it captures may be declared below it.
 */
export function hoistedBodyOf(variable: Variable): Body | undefined {
  const { declaration, isStatic, isCapturedEarly } = variable;
  const fn = isStatic ? undefined : functionHeldBy(variable);
  return fn && (fn === declaration || isCapturedEarly) ? bodyAt(fn) : undefined;
}

const known = new WeakMap<Body, readonly Variable[]>();
const NOTHING: readonly Variable[] = [];

/** What a body needs from those around it, including what the hoisted functions that it references need. */
export function capturesOf(body: Body): readonly Variable[] {
  if (body.captures.size === 0) return NOTHING;
  let captures = known.get(body);
  if (!captures) {
    const reached = new Set(body.captures);
    for (const variable of reached) for (const further of hoistedBodyOf(variable)?.captures ?? []) reached.add(further);
    known.set(body, (captures = [...reached].filter((variable) => !hoistedBodyOf(variable))));
  }
  return captures;
}

/** The function that a variable always holds, if it is declared as one. */
export function functionHeldBy({ declaration, isAssigned, name }: Variable): Fn | undefined {
  if (!declaration || isAssigned) return undefined;
  const value = ts.isVariableDeclaration(declaration)
    ? declaration.initializer && unwrapAll(declaration.initializer)
    : declaration;
  // The declaration of `this` or `arguments` is the function around it.
  return value && isFn(value) && name !== "this" && name !== "arguments" ? value : undefined;
}
