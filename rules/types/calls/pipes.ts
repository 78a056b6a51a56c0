// Recognises any library's `pipe` or `flow` from its signature alone.

import type TS from "typescript";
import { callSignatureOf, parameterTypeAt } from "../member-types.js";
import { constraintOf, typeArgumentsOf } from "../predicates.js";
import { perProject, type Project } from "../project.js";

/**
 * A function that only passes a value through others. Its signature proves that: a result of an unconstrained type
 * parameter can only have come from the one function that gives that type.
 */
export interface PipeShape {
  /** Whether it takes the value (`pipe`), its receiver is the value (`method`), or it makes a function (`flow`). */
  readonly form: "pipe" | "method" | "flow";
  /** Whether the functions run from last to first. */
  readonly isReversed: boolean;
  /** Whether the functions come in one array. */
  readonly isListed: boolean;
}

export const pipeShapeOf = perProject((project: Project, signature: TS.Signature): PipeShape | undefined => {
  const declaration = signature.declaration as TS.SignatureDeclaration | undefined;
  if (!declaration?.typeParameters) return undefined;
  const declared = project.checker.getSignatureFromDeclaration(declaration) ?? signature;
  const types = declared.parameters.map((parameter) => project.checker.getTypeOfSymbol(parameter));
  if (declaration.parameters.at(-1)?.dotDotDotToken) {
    // The type of a plain rest parameter says nothing about the order of its functions, or how often each runs.
    const rest = types.pop();
    if (!rest || !project.checker.isTupleType(rest)) return undefined;
    types.push(...typeArgumentsOf(project, rest));
  }
  const result = declared.getReturnType();
  const [first, second] = types;
  const made = callSignatureOf(result);
  if (made) {
    const order = [types, types.toReversed()].findIndex((steps) =>
      isChain(project, callSignatureOf(steps[0])?.getReturnType(), steps.slice(1), made.getReturnType()),
    );
    return order >= 0 && types.length > 1 ? { form: "flow", isReversed: order === 1, isListed: false } : undefined;
  }
  const isListed = types.length === 2 && second !== undefined && project.checker.isTupleType(second);
  const steps = isListed ? typeArgumentsOf(project, second) : types.slice(1);
  if (steps.length > 0 && isChain(project, first, steps, result)) return { form: "pipe", isReversed: false, isListed };
  const self = declared.thisParameter && project.checker.getTypeOfSymbol(declared.thisParameter);
  return isChain(project, self, types, result) ? { form: "method", isReversed: false, isListed: false } : undefined;
});

/** Whether each step takes what the one before returns, and returns a type parameter that nothing else can supply. */
function isChain(project: Project, start: TS.Type | undefined, steps: readonly TS.Type[], end: TS.Type): boolean {
  const links = [start];
  for (const step of steps) {
    const signature = callSignatureOf(step);
    const input = links.at(-1);
    if (!input?.isTypeParameter() || !signature || parameterTypeAt(project, signature, 0) !== input) return false;
    const output = signature.getReturnType();
    if (links.includes(output) || constraintOf(project, output)) return false;
    links.push(output);
  }
  return links.at(-1) === end && end.isTypeParameter();
}
