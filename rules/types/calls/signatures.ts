import type TS from "typescript";
import * as ts from "../../typescript.js";
import { builtInName } from "../definitions.js";
import { isNullish, unionMembers } from "../predicates.js";
import { perLintedFile, type Project } from "../project.js";

export type Invocation = TS.CallExpression | TS.NewExpression;

/** The signatures of what is called, before any of its own type parameters is inferred. */
export const signaturesOf = perLintedFile((project: Project, node: Invocation): readonly TS.Signature[] => {
  const callee = node.expression;
  const type = project.checker.getTypeAtLocation(callee);
  const [only, ...others] = unionMembers(type).filter((member) => !isNullish(member));
  const callable = only && others.length === 0 ? only : type;
  const constructs = ts.isNewExpression(node) || callee.kind === ts.SyntaxKind.SuperKeyword;
  return constructs ? callable.getConstructSignatures() : callable.getCallSignatures();
});

/**
 * The signature against which a call's arguments are checked. Inferred type arguments are left as type parameters: they
 * come from the arguments, so they demand nothing beyond their constraints.
 */
export function demandingSignatureOf(project: Project, node: Invocation): TS.Signature | undefined {
  const signatures = signaturesOf(project, node);
  if (signatures.length === 1 && !node.typeArguments) return signatures[0];
  const resolved = project.checker.getResolvedSignature(node);
  if (node.typeArguments) return resolved;
  return signatures.find(({ declaration }) => declaration !== undefined && declaration === resolved?.declaration);
}

/** The signature of `f` in `f.call(self, …)` or `f.bind(self, …)`. */
export function signatureBehindCall(project: Project, { expression }: Invocation): TS.Signature | undefined {
  if (!ts.isPropertyAccessExpression(expression) || !["call", "bind"].includes(expression.name.text)) return undefined;
  const isBuiltIn = builtInName(project, expression)?.startsWith("CallableFunction.");
  const [only, ...overloads] = isBuiltIn
    ? project.checker.getTypeAtLocation(expression.expression).getCallSignatures()
    : [];
  return overloads.length === 0 ? only : undefined;
}

/** The arguments before the first spread, whose positions are known. */
export function placedArguments(node: Invocation): readonly TS.Expression[] {
  const given = node.arguments ?? [];
  const spread = given.findIndex(ts.isSpreadElement);
  return spread < 0 ? given : given.slice(0, spread);
}

/**
 * What a type predicate or an assertion signature says of an argument. Without a `type`, it says that the argument is
 * truthy.
 */
export interface Predicate {
  readonly parameterIndex: number;
  readonly asserts: boolean;
  readonly type: TS.Type | undefined;
}

/** The predicate of the signature that `call` resolves to, or of the first one. */
export function predicateOf(
  { checker }: Project,
  signatures: readonly TS.Signature[],
  call: TS.CallExpression | undefined,
): Predicate | undefined {
  if (!signatures.some((signature) => checker.getTypePredicateOfSignature(signature))) return undefined;
  const resolved = call ? checker.getResolvedSignature(call) : signatures[0];
  const { kind, parameterIndex, type } = (resolved && checker.getTypePredicateOfSignature(resolved)) ?? {};
  return parameterIndex === undefined
    ? undefined
    : { parameterIndex, asserts: kind === ts.TypePredicateKind.AssertsIdentifier, type };
}
