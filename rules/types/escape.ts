// Escape analysis on references: may any code change the object that an expression allocates?
//
// The object is followed forwards from its allocation, through the literals that hold it, the variables and parameters
// that name it, and the files that import it. An access path leads from the current expression to the object. Any use
// that is not known to leave the object alone counts as a change.
//
//     const config = { steps: [a, b] };    the list is at `config.steps`
//     for (const step of config.steps) …   only its elements are passed on
//     register(config.name);               another member
//     register(config);                    escapes, unless the source of `register` shows otherwise

import type TS from "typescript";
import { ACCESS_PATH_LENGTH } from "../bounds.js";
import { builtInNamed } from "../libraries/built-ins.js";
import {
  type Access,
  accessedName,
  branchesOf,
  isAccess,
  isAssignment,
  isCallee,
  memberNamed,
  memberValue,
  outermost,
  unwrapAll,
} from "../syntax/expressions.js";
import { isFn, parametersOf } from "../syntax/functions.js";
import { bodyAt, variableOf } from "../syntax/scopes.js";
import { isAssignmentTarget } from "../syntax/targets.js";
import { hasModifier, nameText } from "../syntax/tree.js";
import * as ts from "../typescript.js";
import { callAt } from "./calls/library-calls.js";
import type { Invocation } from "./calls/signatures.js";
import { builtInName, definitionOf, isBuiltIn } from "./definitions.js";
import { isIndex } from "./member-types.js";
import { isPrimitiveType } from "./predicates.js";
import { perProject, type Project } from "./project.js";
import { isInEscapingModule, isMemberAssigned, projectReferencesOf } from "./references.js";
import { isOverridden } from "./subclasses.js";
import { declarationOf, typeAt } from "./symbols.js";

/** The members that lead to the object. `undefined` stands for any member or element. */
type AccessPath = readonly (string | undefined)[];

/** Whether nothing changes the object that a literal, a call of a built-in or a rest parameter allocates. */
export const isConstantObject = perProject(
  (project: Project, allocation: TS.Node): boolean =>
    !new Search(project, allocation, undefined).fromAllocation(allocation, []),
);

/** Whether code may replace a member of an object literal or of a class. */
export const mayBeReplaced = perProject((project: Project, member: TS.Node): boolean => {
  const { parent, name } = member as TS.NamedDeclaration;
  return ts.isObjectLiteralExpression(parent)
    ? new Search(project, parent, nameText(name)).fromAllocation(parent, [])
    : isMemberAssigned(project, member);
});

const mayMatch = (one: string | undefined, other: string | undefined): boolean =>
  one === undefined || other === undefined || one === other;

/** Follows the uses of one object. Each method answers whether the object may be changed through the given node. */
class Search {
  readonly #visited = new Map<TS.Node, Set<string>>();

  constructor(
    private readonly project: Project,
    private readonly allocation: TS.Node,
    /** The one field of the object that matters, if only one does. */
    private readonly field: string | undefined,
  ) {}

  fromAllocation(node: TS.Node, path: AccessPath): boolean {
    if (ts.isParameter(node) || ts.isBindingElement(node)) return this.#binding(node.name, path);
    // An object literal's methods can reach it through `this`.
    const methods = ts.isObjectLiteralExpression(node) ? node.properties.map((one) => memberValue(one) ?? one) : [];
    const aliases = methods
      .map((method) => (ts.isIdentifier(method) ? definitionOf(this.project, method) : method))
      .flatMap((method) =>
        isFn(method) && !ts.isArrowFunction(method) ? (bodyAt(method).self?.references ?? []) : [],
      );
    return [node, ...aliases].some((alias) => this.#expression(alias, path));
  }

  #expression(node: TS.Node, path: AccessPath): boolean {
    if (path.length > ACCESS_PATH_LENGTH) return true;
    const expression = outermost(node);
    const { parent } = expression;
    if (isAccess(parent)) return parent.expression === expression && this.#member(parent, path);
    if (isAssignment(parent) && parent.right === expression) return true;
    switch (parent.kind) {
      case ts.SyntaxKind.PropertyAssignment:
      case ts.SyntaxKind.ShorthandPropertyAssignment:
        return this.fromAllocation(parent.parent, [nameText((parent as TS.PropertyAssignment).name), ...path]);
      case ts.SyntaxKind.ArrayLiteralExpression:
        return this.#expression(parent, [undefined, ...path]);
      case ts.SyntaxKind.SpreadElement:
      case ts.SyntaxKind.SpreadAssignment:
        return path.length > 0 && (isInvocation(parent.parent) || this.fromAllocation(parent.parent, path));
      case ts.SyntaxKind.VariableDeclaration:
      case ts.SyntaxKind.Parameter:
      case ts.SyntaxKind.BindingElement:
        return this.#binding((parent as TS.VariableDeclaration).name, path);
      case ts.SyntaxKind.PropertyDeclaration:
        return !hasModifier(parent, ts.SyntaxKind.StaticKeyword) || this.#inOtherFiles(parent, path);
      case ts.SyntaxKind.ForOfStatement:
        return path.length > 0 && this.#loopVariable((parent as TS.ForOfStatement).initializer, path.slice(1));
      case ts.SyntaxKind.CallExpression:
      case ts.SyntaxKind.NewExpression:
        return !isCallee(expression) && this.#argument(parent as Invocation, expression as TS.Expression, path);
      case ts.SyntaxKind.ConditionalExpression:
      case ts.SyntaxKind.BinaryExpression:
        return (branchesOf(parent)?.includes(expression as TS.Expression) ?? false) && this.#expression(parent, path);
      case ts.SyntaxKind.ExpressionStatement:
      case ts.SyntaxKind.IfStatement:
      case ts.SyntaxKind.ForInStatement:
      case ts.SyntaxKind.PrefixUnaryExpression:
      case ts.SyntaxKind.TypeOfExpression:
      case ts.SyntaxKind.VoidExpression:
        return false;
      case ts.SyntaxKind.TemplateSpan:
        return parent.parent.parent.kind === ts.SyntaxKind.TaggedTemplateExpression;
      default:
        return true;
    }
  }

  #member(access: Access, path: AccessPath): boolean {
    const name = accessedName(access);
    if (isAssignmentTarget(access) && path.length === 0) return mayMatch(name, this.field);
    const { parent } = outermost(access);
    const method = isCallee(outermost(access)) ? builtInName(this.project, access) : undefined;
    if (method === undefined && isCallee(outermost(access)) && path.length === 0) return !this.#isHarmlessToCall(name);
    if (method === undefined)
      return path.length > 0 && mayMatch(name, path[0]) && this.#expression(access, path.slice(1));
    const builtIn = builtInNamed(method);
    if (!builtIn || builtIn.mutates === "receiver" || path.length > 0) return true;
    return (parent as TS.CallExpression).arguments.some((callback) => this.#takesTheList(callback));
  }

  /** Whether a call of a member is harmless: it is an element, or a literal's own method, whose `this` is followed. */
  #isHarmlessToCall(name: string | undefined): boolean {
    if (name === undefined || isIndex(name)) return true;
    return ts.isObjectLiteralExpression(this.allocation) && memberNamed(this.allocation, name) !== undefined;
  }

  /** The callback of a list's method gets the list itself, after the element and its index. */
  #takesTheList(callback: TS.Expression): boolean {
    const fn = definitionOf(this.project, callback);
    if (!isFn(fn)) return !isBuiltIn(this.project, fn) && typeAt(this.project, callback).getCallSignatures().length > 0;
    const mayBeList = (one: TS.ParameterDeclaration, at: number): boolean =>
      one.dotDotDotToken !== undefined || (at >= 2 && !isPrimitiveType(typeAt(this.project, one)));
    return bodyAt(fn).args !== undefined || parametersOf(fn).some(mayBeList);
  }

  #argument(call: Invocation, argument: TS.Expression, path: AccessPath): boolean {
    const { project } = this;
    const all: readonly TS.Expression[] = call.arguments ?? [];
    const at = all.indexOf(argument);
    if (at < 0 || all.slice(0, at).some(ts.isSpreadElement)) return true;
    const name = builtInName(project, call.expression);
    const builtIn = name === undefined ? undefined : builtInNamed(name);
    if (at === 0 && builtIn?.returns === "argument")
      return builtIn.mutates !== undefined || this.#expression(call, path);
    // Only these built-ins are known not to keep an argument. `list.push(x)` and `map.set(k, x)` do.
    const onlyReads =
      builtIn &&
      (builtIn.converts ?? builtIn.iterates ?? builtIn.model) &&
      builtIn.mutates !== "receiver" &&
      builtIn.model !== "concat";
    // A function among the arguments may be handed this one, as a replacer is, or get it as its `this`.
    if (onlyReads && all.some((other) => typeAt(project, other).getCallSignatures().length > 0))
      return at > 0 || path.length > 0 || !builtIn.iterates;
    if (onlyReads) return path.length > 0 && !builtIn.converts;
    const operation = callAt(project, call);
    if (operation) return operation.names !== argument || path.length > 0;
    const fn = definitionOf(project, call.expression);
    if (!isFn(fn) || bodyAt(fn).args) return true;
    const member = declarationOf(project, call.expression);
    if (member && (isOverridden(project, member) || isMemberAssigned(project, member))) return true;
    const parameter = parametersOf(fn).find(({ dotDotDotToken }, place) => place === at || dotDotDotToken);
    return (
      parameter !== undefined && this.#binding(parameter.name, parameter.dotDotDotToken ? [undefined, ...path] : path)
    );
  }

  #loopVariable(initializer: TS.ForInitializer, path: AccessPath): boolean {
    return (
      !ts.isVariableDeclarationList(initializer) ||
      initializer.declarations.some(({ name }) => this.#binding(name, path))
    );
  }

  #binding(name: TS.BindingName, path: AccessPath): boolean {
    if (ts.isIdentifier(name)) return this.#variable(name, path);
    return (
      path.length > 0 &&
      name.elements.some((element) => {
        if (!ts.isBindingElement(element)) return false;
        if (element.dotDotDotToken) return this.#binding(element.name, path);
        const taken = ts.isObjectBindingPattern(name) ? nameText(element.propertyName ?? element.name) : undefined;
        return mayMatch(taken, path[0]) && this.#binding(element.name, path.slice(1));
      })
    );
  }

  #variable(name: TS.Identifier, path: AccessPath): boolean {
    const variable = variableOf(name);
    if (!variable || variable.home.hasDynamicScope) return true;
    if (!this.#isFirstVisit(name, path)) return false;
    if (variable.references.some((reference) => this.#expression(reference, path))) return true;
    return variable.isExported && this.#inOtherFiles(name.parent, path);
  }

  /**
   * Follows an export or a static field. A script's variables, or a default export, have users that cannot be found.
   */
  #inOtherFiles(declaration: TS.Node, path: AccessPath): boolean {
    const { fileName } = declaration.getSourceFile();
    if (!/\.[cm]?[jt]sx?$/.test(fileName)) return true;
    if (isInEscapingModule(this.project, declaration)) return true;
    return projectReferencesOf(this.project, declaration).some(
      (reference) =>
        this.#isFirstVisit(reference, path) && this.#expression(unwrapAll(reference as TS.Expression), path),
    );
  }

  #isFirstVisit(node: TS.Node, path: AccessPath): boolean {
    const paths = this.#visited.get(node) ?? new Set();
    this.#visited.set(node, paths);
    return paths.size < paths.add(JSON.stringify(path)).size;
  }
}

function isInvocation(node: TS.Node): boolean {
  return ts.isCallExpression(node) || ts.isNewExpression(node);
}
