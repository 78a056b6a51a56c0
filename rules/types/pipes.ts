import type TS from "typescript";
import * as ts from "../typescript.js";
import { typeArgumentsOf } from "./predicates.js";
import { perProject, type Project } from "./project.js";
import { callSignatureOf, parameterTypeAt } from "./member-types.js";

/**
 * A function that only passes a value through others. Its signature proves that: a result of an unconstrained type
 * parameter can only have come from the one function that gives that type.
 */
export interface Piping {
  /** Whether it takes the value (`pipe`), its receiver is the value (`method`), or it makes a function (`flow`). */
  readonly form: "pipe" | "method" | "flow";
  /** Whether the functions run from last to first. */
  readonly isReversed: boolean;
  /** Whether the functions come in one array. */
  readonly isListed: boolean;
}

export const pipingOf = perProject((project: Project, signature: TS.Signature): Piping | undefined => {
  const declaration = signature.declaration as TS.SignatureDeclaration | undefined;
  if (!declaration?.typeParameters) return undefined;
  const declared = project.checker.getSignatureFromDeclaration(declaration) ?? signature;
  const isRest = declaration.parameters.at(-1)?.dotDotDotToken !== undefined;
  const types = declared.parameters.flatMap((parameter, at) => {
    const type = project.checker.getTypeOfSymbol(parameter);
    const isSpread = isRest && at === declared.parameters.length - 1;
    return isSpread && project.checker.isTupleType(type)
      ? typeArgumentsOf(project, type)
      : (parameterTypeAt(project, declared, at) ?? type);
  });
  const result = declared.getReturnType();
  const [first, second] = types;
  const made = callSignatureOf(result);
  if (made) {
    const order = [types, types.toReversed()].findIndex((steps) =>
      leads(project, callSignatureOf(steps[0])?.getReturnType(), steps.slice(1), made.getReturnType(), isRest),
    );
    const isUniform =
      isRest && types.length === 1 && leads(project, made.getReturnType(), types, made.getReturnType(), true);
    return order >= 0 && (types.length > 1 || isUniform) && !(isUniform && isNamedCompose(declaration))
      ? { form: "flow", isReversed: order === 1, isListed: false }
      : undefined;
  }
  const isListed = types.length === 2 && second !== undefined && project.checker.isTupleType(second);
  const steps = isListed ? typeArgumentsOf(project, second) : types.slice(1);
  if (steps.length > 0 && leads(project, first, steps, result, isRest))
    return { form: "pipe", isReversed: false, isListed };
  const self = declared.thisParameter && project.checker.getTypeOfSymbol(declared.thisParameter);
  return leads(project, self, types, result, isRest)
    ? { form: "method", isReversed: false, isListed: false }
    : undefined;
});

/** Where all steps have one type, the signature does not tell their order, and only `compose` runs them backwards. */
function isNamedCompose({ name }: TS.SignatureDeclaration): boolean {
  return name !== undefined && ts.isIdentifier(name) && /compose/i.test(name.text);
}

/** Whether each step takes what the one before gives. Only a rest parameter may give the type that it takes. */
function leads(
  project: Project,
  start: TS.Type | undefined,
  steps: readonly TS.Type[],
  end: TS.Type,
  isRest: boolean,
): boolean {
  let type = start;
  for (const step of steps) {
    const signature = callSignatureOf(step);
    if (!type?.isTypeParameter() || !signature || parameterTypeAt(project, signature, 0) !== type) return false;
    if (signature.getReturnType() === type && !isRest) return false;
    type = signature.getReturnType();
  }
  return type === end && end.isTypeParameter();
}
