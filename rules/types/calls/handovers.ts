// What the receiver of a function says about the calls that it will make.

import type TS from "typescript";
import { branchesOf, outermost } from "../../syntax/expressions.js";
import { nameText } from "../../syntax/tree.js";
import * as ts from "../../typescript.js";
import {
  awaitedMembers,
  builtInTypeName,
  callSignatureOf,
  isIndex,
  memberTypesOf,
  parameterTypeAt,
  type Selector,
} from "../member-types.js";
import { hasFlag, unionMembers } from "../predicates.js";
import { listsProducts } from "../product-types.js";
import type { Project } from "../project.js";
import { demandingSignatureOf, type Invocation, placedArguments } from "./signatures.js";

/** Where a function is handed over: in an argument or an attribute, and there under these members. */
export interface Handover {
  readonly receiver: Invocation | TS.JsxAttribute;
  readonly argument: TS.Expression;
  readonly selectors: readonly Selector[];
}

export function handoverOf(node: TS.Node, selectors: readonly Selector[] = []): Handover | undefined {
  const argument = outermost(node) as TS.Expression;
  const { parent } = ts.isMethodDeclaration(node) ? { parent: node } : argument;
  if (ts.isCallExpression(parent) || ts.isNewExpression(parent))
    return parent.expression === argument ? undefined : { receiver: parent, argument, selectors };
  if (branchesOf(parent)?.includes(argument)) return handoverOf(parent, selectors);
  if (ts.isJsxExpression(parent))
    return ts.isJsxAttribute(parent.parent) ? { receiver: parent.parent, argument, selectors } : undefined;
  if (ts.isArrayLiteralExpression(parent))
    return handoverOf(parent, [String(parent.elements.indexOf(argument)), ...selectors]);
  const name =
    ts.isObjectLiteralElement(parent) && ts.isObjectLiteralExpression(parent.parent)
      ? nameText(parent.name)
      : undefined;
  return name === undefined ? undefined : handoverOf(parent.parent, [name, ...selectors]);
}

/** The signature that the receiver expects, with the type arguments that its call has inferred. */
export function expectedSignatureOf(project: Project, handover: Handover): TS.Signature | undefined {
  const { receiver } = handover;
  return signatureIn(
    project,
    handover,
    ts.isJsxAttribute(receiver) ? undefined : project.checker.getResolvedSignature(receiver),
  );
}

function signatureIn(
  project: Project,
  { receiver, argument, selectors }: Handover,
  called: TS.Signature | undefined,
): TS.Signature | undefined {
  const at = ts.isJsxAttribute(receiver) ? undefined : placedArguments(receiver).indexOf(argument);
  const parameter = called && at !== undefined && at >= 0 ? parameterTypeAt(project, called, at) : undefined;
  const whole = at === undefined ? project.checker.getContextualType(argument) : parameter;
  const members = selectors.reduce<readonly TS.Type[]>(
    (types, selector) => memberTypesOf(project, types, selector),
    whole ? awaitedMembers(project, whole) : [],
  );
  const [only, ...others] = members.flatMap((member) => member.getCallSignatures());
  return others.length === 0 ? only : undefined;
}

/**
 * Whether the receiver declares that the function's result is its next argument: as a whole, or as some properties of
 * it. The declaration decides, because the type arguments of any mapping function may happen to be equal.
 */
export function feedbackOf(
  project: Project,
  handover: Handover,
  fn: TS.Node | undefined,
): "whole" | "partial" | undefined {
  const { receiver } = handover;
  const expected = expectedSignatureOf(project, handover);
  const called = ts.isJsxAttribute(receiver) ? undefined : demandingSignatureOf(project, receiver);
  if (!expected || isInList(project, handover, called)) return undefined;
  // Where the receiver infers the function's own type, its constraint says what it is for.
  const { declaration } = (expected.declaration === fn ? signatureIn(project, handover, called) : expected) ?? {};
  const declared =
    declaration && declaration !== fn
      ? project.checker.getSignatureFromDeclaration(declaration as TS.SignatureDeclaration)
      : undefined;
  if (!declared || declared.typeParameters) return undefined;
  const [states, results] = stateAndResultOf(project, declared);
  // A step that may be asynchronous belongs to a pipeline, where it runs once.
  if (results.some((result) => builtInTypeName(project, result).startsWith("Promise"))) return undefined;
  const isFedBack =
    results.some((result) => states.some((state) => unwrapped(state) === unwrapped(result))) ||
    isPartial(project, states, results);
  if (!isFedBack) return undefined;
  return isPartial(project, ...stateAndResultOf(project, expected)) ? "partial" : "whole";
}

/** A list of functions is a pipeline, which runs each of them once. */
function isInList(project: Project, { selectors }: Handover, called: TS.Signature | undefined): boolean {
  const last = called?.parameters.at(-1);
  const isRest =
    last?.valueDeclaration && ts.isParameter(last.valueDeclaration) && last.valueDeclaration.dotDotDotToken;
  const rest = isRest ? project.checker.getTypeOfSymbol(last) : undefined;
  const takesFunctions =
    rest !== undefined &&
    !project.checker.isTupleType(rest) &&
    callSignatureOf(rest.getNumberIndexType()) !== undefined;
  return takesFunctions || selectors.some(isIndex);
}

function stateAndResultOf(project: Project, signature: TS.Signature): [readonly TS.Type[], readonly TS.Type[]] {
  const state = parameterTypeAt(project, signature, 0);
  return [state ? awaitedMembers(project, state) : [], unionMembers(signature.getReturnType())];
}

/** The `S` in `NoInfer<S>`, `Draft<S>` or `Readonly<S>`. */
function unwrapped(type: TS.Type): TS.Type {
  if (hasFlag(type, ts.TypeFlags.Substitution)) return unwrapped((type as TS.SubstitutionType).baseType);
  const [only, ...others] = type.aliasTypeArguments ?? [];
  const isMapping =
    hasFlag(type, ts.TypeFlags.Conditional) || ((type as TS.ObjectType).objectFlags & ts.ObjectFlags.Mapped) !== 0;
  return only && others.length === 0 && isMapping ? unwrapped(only) : type;
}

/** Whether some result has only optional properties, all of which the state has. */
function isPartial(project: Project, states: readonly TS.Type[], results: readonly TS.Type[]): boolean {
  const isOptionalInState = ({ name, flags }: TS.Symbol): boolean =>
    (flags & ts.SymbolFlags.Optional) !== 0 && states.every((state) => state.getProperty(name));
  const isPart = (result: TS.Type): boolean =>
    !states.includes(result) && result.getProperties().length > 0 && result.getProperties().every(isOptionalInState);
  return !states.some((state) => listsProducts(project, state)) && results.some(isPart);
}
