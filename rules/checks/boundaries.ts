import type TS from "typescript";
import { holdsProducts } from "../types/containers.js";
import { isVariableType } from "../types/predicates.js";
import { callSignatureOf, ELEMENT, parameterTypeAt, awaitedMembers, memberTypesOf } from "../types/member-types.js";
import { requiredTypeAt } from "../types/symbols.js";
import { isIntrinsicTag, unwrap } from "../syntax/expressions.js";
import { type Fn, hasReturnType, isFn, resultsOf } from "../syntax/functions.js";
import { isAnnotated } from "../syntax/jsdoc.js";
import { scopesOf } from "../syntax/scopes.js";
import { hasModifier, nameText } from "../syntax/tree.js";
import * as ts from "../typescript.js";
import type { Fault } from "./fault.js";
import type { Flow } from "./flow.js";
import { against, checkExpression, checkMember } from "./requirements.js";

// The places, other than calls, where a value meets a required type.

/** An initial or default value. */
export function initializerFaults(
  flow: Flow,
  node: TS.VariableDeclaration | TS.ParameterDeclaration | TS.PropertyDeclaration | TS.BindingElement,
): Fault[] {
  const { checker } = flow.project;
  const { initializer } = node;
  if (!initializer) return [];
  if (isAnnotated(node)) return against(flow, initializer, () => requiredTypeAt(flow.project, node));
  return ts.isBindingElement(node) ? against(flow, initializer, () => checker.getContextualType(initializer)) : [];
}

export function assignmentFaults(flow: Flow, { left, right }: TS.BinaryExpression): Fault[] {
  const { project } = flow;
  const target = unwrap(left);
  // A variable without a type or a first value takes on whatever it is given.
  const declaration = scopesOf(left.getSourceFile()).variables.get(target)?.declaration;
  const isEvolving =
    declaration && ts.isVariableDeclaration(declaration) && !declaration.initializer && !isAnnotated(declaration);
  const isPattern = ts.isArrayLiteralExpression(target) || ts.isObjectLiteralExpression(target);
  const { checker } = project;
  return isEvolving
    ? []
    : against(flow, right, () => (isPattern ? checker.getContextualType(right) : requiredTypeAt(project, left)));
}

export function returnFaults(flow: Flow, fn: Fn): Fault[] {
  const { project } = flow;
  const type = hasReturnType(fn) ? requiredTypeAt(project, fn) : undefined;
  if (!type || !holdsProducts(project, type)) return [];
  const required = fn.asteriskToken ? memberTypesOf(project, [type], ELEMENT) : awaitedMembers(project, type);
  return resultsOf(fn).flatMap((value) => checkExpression({ flow }, value, required));
}

export function satisfiesFaults(flow: Flow, node: TS.SatisfiesExpression): Fault[] {
  return against(flow, node.expression, () => flow.project.checker.getTypeFromTypeNode(node.type));
}

/** The attributes of a component. */
export function attributeFaults(flow: Flow, node: TS.JsxOpeningLikeElement): Fault[] {
  const { project } = flow;
  const { checker } = project;
  if (isIntrinsicTag(node.tagName)) return [];
  const signature = callSignatureOf(checker.getTypeAtLocation(node.tagName));
  const infers = signature?.typeParameters !== undefined && !node.typeArguments;
  const declared =
    signature && infers ? parameterTypeAt(project, signature, 0) : checker.getContextualType(node.attributes);
  if (!declared || !holdsProducts(project, declared)) return [];
  return node.attributes.properties.flatMap((attribute) => {
    const value =
      ts.isJsxAttribute(attribute) && attribute.initializer && ts.isJsxExpression(attribute.initializer)
        ? attribute.initializer.expression
        : undefined;
    const name = nameText(attribute.name);
    return value && name !== undefined
      ? checkExpression({ flow, infers }, value, memberTypesOf(project, awaitedMembers(project, declared), name))
      : [];
  });
}

/** The members of a class, against those that it overrides or implements. */
export function heritageFaults(flow: Flow, node: TS.ClassLikeDeclaration): Fault[] {
  const { project } = flow;
  const bases = (node.heritageClauses ?? []).flatMap(({ types }) =>
    types.map((base) => project.checker.getTypeAtLocation(base)),
  );
  const demanding = bases.filter((base) => !isVariableType(base) && holdsProducts(project, base));
  return node.members.flatMap((member) => {
    const name = nameText(member.name);
    if (
      name === undefined ||
      hasModifier(member, ts.SyntaxKind.StaticKeyword) ||
      (ts.isMethodDeclaration(member) && !isFn(member))
    )
      return [];
    const faults = demanding.map((base) => {
      const required = memberTypesOf(project, [base], name);
      const value = ts.isPropertyDeclaration(member) && !isAnnotated(member) ? member.initializer : undefined;
      return value ? checkExpression({ flow }, value, required) : checkMember({ flow }, member, required);
    });
    return faults.find((found) => found.length > 0) ?? [];
  });
}
