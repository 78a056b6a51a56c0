// Scope analysis: which variable each name refers to, and which functions capture or assign it. One walk declares the
// names, and the references are resolved afterwards, once every hoisted declaration is known.

import type TS from "typescript";
import * as ts from "../typescript.js";
import { rootOf, type VariableNode } from "./declarations.js";
import { isIntrinsicTag } from "./expressions.js";
import { headerExpressionsOf, isFn } from "./functions.js";
import { perNode } from "./per-node.js";
import { assignmentTargetsOf } from "./targets.js";
import { hasModifier, isLoop, nameText } from "./tree.js";
import { Body, type Unit, Variable } from "./variables.js";

export interface Scopes {
  readonly bodies: ReadonlyMap<TS.Node, Body>;
  /** What each identifier and each `this` refers to, in declarations too. */
  readonly variables: ReadonlyMap<TS.Node, Variable>;
  /** The generic types, intersections and classes in the file, which are checked without being run. */
  readonly writtenTypes: readonly TS.Node[];
}

interface Scope {
  names: Map<string, Variable> | undefined;
  readonly parent: Scope | undefined;
  readonly body: Body;
  /** Whether `var` is hoisted to here. */
  readonly isFunctionScope: boolean;
}

interface Reference {
  readonly node: TS.Identifier;
  readonly scope: Scope;
  readonly use: "read" | "assign" | "export" | "type";
}

export const scopesOf = perNode((file: TS.SourceFile): Scopes => new ScopeBuilder(file));

export function bodyAt(unit: Unit): Body {
  return scopesOf(unit.getSourceFile()).bodies.get(unit) ?? new Body(unit, undefined);
}

export function variableOf(name: TS.Node): Variable | undefined {
  return scopesOf(name.getSourceFile()).variables.get(name);
}

class ScopeBuilder implements Scopes {
  readonly bodies = new Map<TS.Node, Body>();
  readonly variables = new Map<TS.Node, Variable>();
  readonly writtenTypes: TS.Node[] = [];
  #references: Reference[] = [];
  #scope: Scope;

  constructor(file: TS.SourceFile) {
    const body = new Body(file, undefined);
    this.bodies.set(file, body);
    const globals: Scope = { names: undefined, parent: undefined, body, isFunctionScope: true };
    this.#scope = { names: undefined, parent: globals, body, isFunctionScope: true };
    file.forEachChild(this.#visit);
    for (const reference of this.#references) this.#resolve(reference, globals);
    this.#references = [];
    // A script's variables are global, and those of a Vue or Svelte component are used by its template.
    if (!ts.isExternalModule(file) || !/\.[cm]?[jt]sx?$/.test(file.fileName))
      for (const variable of body.locals) if (variable.isStatic) variable.isExposed = variable.isExported = true;
  }

  readonly #visit = (node: TS.Node): void => {
    const { kind } = node;
    switch (kind) {
      case ts.SyntaxKind.Identifier:
        if (refersToVariable(node)) this.#note(node as TS.Identifier, "read");
        return;
      case ts.SyntaxKind.ThisKeyword:
      case ts.SyntaxKind.SuperKeyword:
        return this.#implicit(node, "self");
      case ts.SyntaxKind.PropertyAccessExpression:
        return this.#visit((node as TS.PropertyAccessExpression).expression);
      case ts.SyntaxKind.BinaryExpression:
      case ts.SyntaxKind.PrefixUnaryExpression:
      case ts.SyntaxKind.PostfixUnaryExpression:
        this.#assignments(node);
        break;
      case ts.SyntaxKind.VariableDeclaration:
      case ts.SyntaxKind.BindingElement:
        this.#variable(node as TS.VariableDeclaration);
        break;
      case ts.SyntaxKind.Parameter:
        this.#variable(node as TS.ParameterDeclaration);
        return this.#children(node);
      case ts.SyntaxKind.EnumDeclaration:
        this.#declare(node, this.#scope);
        return this.#inside(this.#scope.body, false, node);
      case ts.SyntaxKind.ForInStatement:
      case ts.SyntaxKind.ForOfStatement:
      case ts.SyntaxKind.ForStatement:
      case ts.SyntaxKind.Block:
      case ts.SyntaxKind.CaseBlock:
      case ts.SyntaxKind.CatchClause:
      case ts.SyntaxKind.ModuleBlock:
        return this.#inside(this.#scope.body, kind === ts.SyntaxKind.ModuleBlock || isFn(node.parent), node);
      case ts.SyntaxKind.WithStatement:
        this.#markDynamic(this.#scope.body);
        break;
      case ts.SyntaxKind.FunctionDeclaration:
      case ts.SyntaxKind.FunctionExpression:
      case ts.SyntaxKind.ArrowFunction:
      case ts.SyntaxKind.MethodDeclaration:
      case ts.SyntaxKind.GetAccessor:
      case ts.SyntaxKind.SetAccessor:
        return this.#function(node as TS.FunctionLikeDeclaration);
      case ts.SyntaxKind.ClassStaticBlockDeclaration:
        return this.#inside(this.#body(node as Unit), true, node);
      case ts.SyntaxKind.ClassDeclaration:
      case ts.SyntaxKind.ClassExpression:
        return this.#class(node as TS.ClassLikeDeclaration);
      case ts.SyntaxKind.ImportClause:
      case ts.SyntaxKind.NamespaceImport:
      case ts.SyntaxKind.ImportSpecifier:
      case ts.SyntaxKind.ImportEqualsDeclaration:
      case ts.SyntaxKind.EnumMember:
      case ts.SyntaxKind.ModuleDeclaration:
        this.#declare(node, this.#scope);
        break;
      case ts.SyntaxKind.ExportSpecifier:
        return this.#noteRoot((node as TS.ExportSpecifier).propertyName ?? (node as TS.ExportSpecifier).name, "export");
      case ts.SyntaxKind.TypeQuery:
        return this.#noteRoot((node as TS.TypeQueryNode).exprName, "type");
      case ts.SyntaxKind.TypeReference:
        if (!(node as TS.TypeReferenceNode).typeArguments) return;
        this.writtenTypes.push(node);
        return (node as TS.TypeReferenceNode).typeArguments?.forEach(this.#visit);
      case ts.SyntaxKind.ImportType:
      case ts.SyntaxKind.ExpressionWithTypeArguments:
        if ((node as TS.NodeWithTypeArguments).typeArguments) this.writtenTypes.push(node);
        break;
      case ts.SyntaxKind.IntersectionType:
        this.writtenTypes.push(node);
        break;
      default:
        if (kind <= ts.SyntaxKind.LastToken) return;
    }
    node.forEachChild(this.#visit);
  };

  /** Visits what runs inside a declaration, which leaves out its decorators and its computed name. */
  #children(node: TS.Node): void {
    node.forEachChild((child) => {
      if (child.kind !== ts.SyntaxKind.Decorator && child.kind !== ts.SyntaxKind.ComputedPropertyName)
        this.#visit(child);
    });
  }

  #body(unit: Unit): Body {
    const body = new Body(unit, this.#scope.body);
    this.#scope.body.inner.push(body);
    this.bodies.set(unit, body);
    return body;
  }

  #open(body: Body, isFunctionScope: boolean): Scope {
    const parent = this.#scope;
    this.#scope = { names: undefined, parent, body, isFunctionScope };
    return parent;
  }

  #inside(body: Body, isFunctionScope: boolean, node: TS.Node): void {
    const outer = this.#open(body, isFunctionScope);
    if (node.kind === ts.SyntaxKind.FunctionExpression) {
      // A parameter may shadow the function's own name.
      this.#declare(node, this.#scope);
      this.#open(body, true);
    }
    this.#assignments(node);
    this.#children(node);
    this.#scope = outer;
  }

  #function(node: TS.FunctionLikeDeclaration): void {
    if (node.kind === ts.SyntaxKind.FunctionDeclaration) this.#declare(node, this.#scope);
    headerExpressionsOf(node).forEach(this.#visit);
    if (isFn(node)) this.#inside(this.#body(node), true, node);
    else this.#children(node);
  }

  #class(node: TS.ClassLikeDeclaration): void {
    if (ts.isClassDeclaration(node)) this.#declare(node, this.#scope);
    this.writtenTypes.push(node);
    const outer = this.#open(this.#scope.body, false);
    if (!ts.isClassDeclaration(node)) this.#declare(node, this.#scope);
    const body = this.#body(node);
    node.forEachChild((child) => {
      const isConstruction = ts.isPropertyDeclaration(child)
        ? !hasModifier(child, ts.SyntaxKind.StaticKeyword)
        : ts.isConstructorDeclaration(child) && child.body;
      if (!isConstruction) return this.#visit(child);
      headerExpressionsOf(child).forEach(this.#visit);
      this.#inside(body, true, child);
    });
    this.#scope = outer;
  }

  #variable(node: VariableNode): void {
    const root = rootOf(node);
    const list = root.parent;
    if (ts.isParameter(root) && !(list as TS.FunctionLikeDeclaration).body) return;
    const isList = ts.isVariableDeclarationList(list);
    const isVar = isList && (list.flags & ts.NodeFlags.BlockScoped) === 0;
    let scope = this.#scope;
    if (isVar) while (!scope.isFunctionScope && scope.parent) scope = scope.parent;
    // A `var` with the name of a parameter is that parameter.
    const namesake = isVar ? scope.parent?.names?.get(nameText(node.name) ?? "") : undefined;
    const isParameter =
      namesake?.home === scope.body && namesake.declaration !== undefined && !isFn(namesake.declaration);
    const variable = this.#declare(node, isParameter && !namesake.isStatic && scope.parent ? scope.parent : scope);
    if (!variable) return;
    if (isList && hasModifier(list.parent, ts.SyntaxKind.ExportKeyword))
      variable.isExposed = variable.isExported = true;
    // All rounds of a loop share a `var`, so its initializer is an assignment.
    if (isVar) variable.isAssigned ||= ts.findAncestor(list, isLoop) !== undefined;
  }

  #declare(declaration: TS.Node, scope: Scope): Variable | undefined {
    const { name } = declaration as TS.NamedDeclaration;
    if (!name || !ts.isIdentifier(name)) return undefined;
    const { body } = scope;
    let variable = (scope.names ??= new Map()).get(name.text) as Variable | undefined;
    if (!variable) {
      variable = new Variable(name.text, declaration, body, scope.isFunctionScope && !body.outer);
      scope.names.set(name.text, variable);
      body.locals.push(variable);
    } else if (isFn(declaration)) variable.declaration = declaration;
    else if (ts.isVariableDeclaration(declaration)) variable.isAssigned = true;
    this.variables.set(name, variable);
    return variable;
  }

  #note(node: TS.Identifier, use: Reference["use"]): void {
    if (node.text === "arguments") this.#implicit(node, "args");
    else this.#references.push({ node, scope: this.#scope, use });
  }

  /** Notes the `a` of `a.b.c`. */
  #noteRoot(name: TS.Node, use: Reference["use"]): void {
    if (ts.isIdentifier(name)) this.#note(name, use);
    else if (name.kind === ts.SyntaxKind.QualifiedName) this.#noteRoot((name as TS.QualifiedName).left, use);
  }

  /** `this` and `arguments` belong to the nearest body that is not an arrow function. */
  #implicit(node: TS.Node, which: "self" | "args"): void {
    let home = this.#scope.body;
    while (ts.isArrowFunction(home.unit) && home.outer) home = home.outer;
    const variable = (home[which] ??= new Variable(which === "self" ? "this" : "arguments", home.unit, home, false));
    this.#refer(node, variable, this.#scope.body);
  }

  #assignments(node: TS.Node): void {
    for (const target of assignmentTargetsOf(node)) if (ts.isIdentifier(target)) this.#note(target, "assign");
  }

  #markDynamic(body: Body): void {
    for (let outer: Body | undefined = body; outer; outer = outer.outer) outer.hasDynamicScope = true;
  }

  #resolve({ node, scope, use }: Reference, globals: Scope): void {
    const name = node.text;
    let variable: Variable | undefined;
    for (let outer: Scope | undefined = scope; outer && !variable; outer = outer.parent)
      variable = outer.names?.get(name);
    if (!variable)
      (globals.names ??= new Map()).set(name, (variable = new Variable(name, undefined, globals.body, true)));
    if (name === "eval" && !variable.declaration) this.#markDynamic(scope.body);
    if (use === "read") this.#refer(node, variable, scope.body);
    else if (use === "assign") {
      variable.isAssigned = true;
      variable.isAssignedByClosure ||= scope.body !== variable.home;
    } else {
      variable.isExposed = true;
      variable.isExported ||= use === "export";
    }
  }

  #refer(node: TS.Node, variable: Variable, from: Body): void {
    this.variables.set(node, variable);
    variable.references.push(node);
    if (from === variable.home) return;
    variable.isCaptured = true;
    if (variable.isStatic) return;
    variable.isCapturedEarly ||= node.pos < (variable.declaration?.end ?? 0);
    for (let body: Body | undefined = from; body && body !== variable.home; body = body.outer)
      body.captures.add(variable);
  }
}

function refersToVariable(node: TS.Node): boolean {
  const parent = node.parent as TS.Node & Partial<Record<"name" | "propertyName" | "label" | "tagName", TS.Node>>;
  const { kind } = parent;
  if (kind === ts.SyntaxKind.CallExpression || kind === ts.SyntaxKind.PropertyAccessExpression) return true;
  if (parent.tagName === node) return !isIntrinsicTag(node);
  return (
    kind === ts.SyntaxKind.ShorthandPropertyAssignment ||
    (parent.name !== node && parent.propertyName !== node && parent.label !== node)
  );
}
