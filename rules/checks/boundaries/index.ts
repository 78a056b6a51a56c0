// The compiler compares products by shape, so it lets a look-alike pass for a required part. This checks each type
// boundary again, by key:
//
//     const height: Has<Feet> = product(new Meters(2));
//
// The boundaries are the `checkType` instructions that some path has crossed, the arguments of calls, and the members
// of classes. `expressions.ts` takes a value apart by its syntax, `types.ts` by its type, and `parts.ts` compares the
// parts.

import type TS from "typescript";
import type { Value } from "../../domain/values.js";
import type { CallSite } from "../../interpreter/results.js";
import type { InstructionOf } from "../../ir/instructions.js";
import { core } from "../../libraries/core.js";
import { isIntrinsicTag } from "../../syntax/expressions.js";
import { isFn, parameterPropertiesOf } from "../../syntax/functions.js";
import { isAnnotated } from "../../syntax/jsdoc.js";
import { scopesOf } from "../../syntax/scopes.js";
import { hasModifier, nameText } from "../../syntax/tree.js";
import { requiredTypeAt } from "../../types/boundaries.js";
import type { Invocation } from "../../types/calls/signatures.js";
import { holdsProducts } from "../../types/containers.js";
import { reaches } from "../../types/imports.js";
import {
  awaitedMembers,
  callSignatureOf,
  memberTypesOf,
  parameterTypeAt,
  type Selector,
} from "../../types/member-types.js";
import { isVariableType } from "../../types/predicates.js";
import * as ts from "../../typescript.js";
import type { Check, Fault } from "../check.js";
import type { Flow } from "../flow.js";
import { argumentFaults, nestedValueFaults } from "./arguments.js";
import { checkAgainst, checkExpression, checkMember, checkSpread, replaces } from "./expressions.js";

export const boundaries: Check = {
  reportsThrows: true,
  ranks: { absent: "absent", ambiguous: "duplicate" },
  needs: ({ library }) => library.typeMembers !== undefined,
  find: (flow) => {
    if (!reaches(flow.project, flow.file, core)) return [];
    const crossed = new Set(flow.runs.flatMap(({ results }) => [...results.boundaries]));
    return [
      ...[...crossed].flatMap((instruction) => instructionFaults(flow, instruction)),
      ...[...flow.sites].flatMap(([node, [site]]) =>
        site && (ts.isCallExpression(node) || ts.isNewExpression(node)) ? callFaults(flow, node, site) : [],
      ),
      ...flow.eachOperation((node, [first]) =>
        nestedValueFaults(flow, first).map((fault) => ({ ...fault, site: node })),
      ),
      ...scopesOf(flow.file)
        .writtenTypes.filter(ts.isClassLike)
        .flatMap((node) => heritageFaults(flow, node)),
    ];
  },
};

function instructionFaults(flow: Flow, { node, detail: value }: InstructionOf<"checkType">): Fault[] {
  return ts.isJsxOpeningLikeElement(node)
    ? attributeFaults(flow, node)
    : checkAgainst(flow, value, requiredTypeAt(flow.project, node));
}

/** The core's own functions are checked by their models, and not by their signatures. */
function callFaults(flow: Flow, node: Invocation, { callee, call, stages }: CallSite): Fault[] {
  const isModelled = (value: Value): boolean =>
    value.kind === "operation" &&
    value.called.library.typeMembers !== undefined &&
    !["pipe", "pipeAsync"].includes(value.called.operation.kind);
  if (isModelled(callee)) return [];
  const isStep = (argument: TS.Node): boolean =>
    call.args.some((one) => one.node === argument && isModelled(one.value));
  // Each stage of a pipe is ranked as a call of its own.
  const isStage = (fault: Fault): boolean => stages?.some((stage) => stage.node === fault.node) ?? false;
  return argumentFaults(flow, node, isStep).map((fault) => ({ ...fault, site: isStage(fault) ? fault.node : node }));
}

/** The attributes of a component, and its child if it has only one. */
function attributeFaults(flow: Flow, node: TS.JsxOpeningLikeElement): Fault[] {
  const { project } = flow;
  const { checker } = project;
  if (isIntrinsicTag(node.tagName)) return [];
  const signature = callSignatureOf(checker.getTypeAtLocation(node.tagName));
  const infers = signature?.typeParameters !== undefined && !node.typeArguments;
  const declared =
    signature && infers ? parameterTypeAt(project, signature, 0) : checker.getContextualType(node.attributes);
  if (!declared || !holdsProducts(project, declared)) return [];
  const [boundary, required] = [{ flow, infers }, awaitedMembers(project, declared)];
  const checkProperty = (name: string | undefined, value: TS.Node | undefined): Fault[] =>
    name !== undefined && value && ts.isJsxExpression(value) && value.expression
      ? checkExpression(boundary, value.expression, memberTypesOf(project, required, name))
      : [];
  const { properties } = node.attributes;
  const children = ts.isJsxOpeningElement(node) ? node.parent.children.filter((child) => !isBlankText(child)) : [];
  const faults = properties.flatMap((attribute, at) => {
    if (ts.isJsxAttribute(attribute)) return checkProperty(nameText(attribute.name), attribute.initializer);
    const isReplaced = (selector: Selector): boolean =>
      (selector === "children" && children.length > 0) ||
      properties.slice(at + 1).some((later) => replaces(project, later, selector));
    return checkSpread(boundary, attribute.expression, required, isReplaced);
  });
  return children.length === 1 ? [...faults, ...checkProperty("children", children[0])] : faults;
}

function isBlankText(child: TS.JsxChild): boolean {
  return child.kind === ts.SyntaxKind.JsxText && child.containsOnlyTriviaWhiteSpaces;
}

/** The members of a class, against those that it overrides or implements. */
function heritageFaults(flow: Flow, node: TS.ClassLikeDeclaration): Fault[] {
  const { project } = flow;
  const bases = (node.heritageClauses ?? []).flatMap(({ types }) =>
    types.map((base) => project.checker.getTypeAtLocation(base)),
  );
  const demanding = bases.filter((base) => !isVariableType(base) && holdsProducts(project, base));
  return [...node.members, ...parameterPropertiesOf(node)].flatMap((member) => {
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
