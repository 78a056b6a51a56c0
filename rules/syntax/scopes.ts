import type TS from "typescript";
import * as ts from "../typescript.js";
import { isAssignment, isIntrinsicTag } from "./expressions.js";
import { type Fn, isFn } from "./functions.js";
import { targetsIn, writtenTargetOf } from "./targets.js";
import { hasModifier } from "./tree.js";

/** Code that runs as one piece. A class stands for its constructor and the initial values of its fields. */
export type Unit = Fn | TS.ClassLikeDeclaration | TS.ClassStaticBlockDeclaration | TS.SourceFile;

export class Body {
  readonly locals: Variable[] = [];
  /** The variables of the bodies around it that it mentions, or that a body inside it does. */
  readonly captures = new Set<Variable>();
  readonly calls: TS.CallExpression[] = [];
  /** The fields, and the variables of other bodies, that it assigns. */
  readonly targets: TS.Node[] = [];
  /** Where it mentions a module's name or a global, names a type, or calls `import`. */
  readonly outsiders: TS.Node[] = [];
  readonly inner: Body[] = [];
  hasThrow = false;
  /** `this` and `arguments`, once they are mentioned. */
  self: Variable | undefined = undefined;
  args: Variable | undefined = undefined;

  constructor(
    readonly unit: Unit,
    readonly outer: Body | undefined,
  ) {}
}

export class Variable {
  isAssigned = false;
  /** Whether a body other than its own assigns it. */
  isAssignedInside = false;
  isCaptured = false;
  isMentioned = false;
  /** Whether something that no graph shows reads it: an importer, a template, a type, a disposal. */
  isExposed = false;

  constructor(
    readonly name: string,
    /** A global has none. That of `this` is the unit. */
    public declaration: TS.Node | undefined,
    readonly home: Body,
    /** Whether it exists once, at the top of a module or namespace. */
    readonly isStatic: boolean,
  ) {}
}

/** All that the analysis needs to find in a file, from one walk. */
export interface Scopes {
  readonly bodies: ReadonlyMap<TS.Node, Body>;
  /** What each identifier and each `this` refers to, in declarations too. */
  readonly variables: ReadonlyMap<TS.Node, Variable>;
  /** The nodes at which a type is written, or a value may meet one. */
  readonly sites: readonly TS.Node[];
}

interface Scope {
  names: Map<string, Variable> | undefined;
  readonly parent: Scope | undefined;
  readonly body: Body;
  /** Whether `var` stops here. */
  readonly isTop: boolean;
}

interface Mention {
  readonly node: TS.Identifier;
  readonly scope: Scope;
  readonly use: "read" | "assign" | "expose";
}

const outlines = new WeakMap<TS.SourceFile, Scopes>();

/** It lasts for as long as the file is unchanged. */
export function scopesOf(file: TS.SourceFile): Scopes {
  let scopes = outlines.get(file);
  if (!scopes) outlines.set(file, (scopes = new Walk(file)));
  return scopes;
}

/** For a shortcut that is not worth a walk of its own. */
export const scopesIfBuilt = (file: TS.SourceFile): Scopes | undefined => outlines.get(file);

export function bodyAt(unit: Unit): Body {
  return scopesOf(unit.getSourceFile()).bodies.get(unit) ?? new Body(unit, undefined);
}

class Walk implements Scopes {
  readonly bodies = new Map<TS.Node, Body>();
  readonly variables = new Map<TS.Node, Variable>();
  readonly sites: TS.Node[] = [];
  #mentions: Mention[] = [];
  #scope: Scope;

  constructor(file: TS.SourceFile) {
    const body = new Body(file, undefined);
    this.bodies.set(file, body);
    const globals: Scope = { names: undefined, parent: undefined, body, isTop: true };
    this.#scope = { names: undefined, parent: globals, body, isTop: true };
    file.forEachChild(this.#visit);
    // Only now is every hoisted name known.
    for (const mention of this.#mentions) this.#resolve(mention, globals);
    this.#mentions = [];
    // A script's variables, and a component's, have readers that are not in this file.
    if (!ts.isExternalModule(file) || !/\.[cm]?[jt]sx?$/.test(file.fileName))
      for (const variable of body.locals) variable.isExposed ||= variable.isStatic;
  }

  readonly #visit = (node: TS.Node): void => {
    const { kind } = node;
    switch (kind) {
      case ts.SyntaxKind.Identifier:
        if (isReference(node)) this.#mention(node as TS.Identifier, "read");
        return;
      case ts.SyntaxKind.ThisKeyword:
      case ts.SyntaxKind.SuperKeyword:
        return this.#special(node, "self");
      case ts.SyntaxKind.PropertyAccessExpression:
        return this.#visit((node as TS.PropertyAccessExpression).expression);
      case ts.SyntaxKind.CallExpression:
        this.#scope.body.calls.push(node as TS.CallExpression);
        this.sites.push(node);
        break;
      case ts.SyntaxKind.BinaryExpression:
        if (!isAssignment(node)) break;
        this.sites.push(node);
        this.#targets(node);
        break;
      case ts.SyntaxKind.PrefixUnaryExpression:
      case ts.SyntaxKind.PostfixUnaryExpression:
      case ts.SyntaxKind.DeleteExpression:
        this.#targets(node);
        break;
      case ts.SyntaxKind.ThrowStatement:
        this.#scope.body.hasThrow = true;
        break;
      case ts.SyntaxKind.VariableDeclaration:
      case ts.SyntaxKind.Parameter:
      case ts.SyntaxKind.BindingElement:
        this.#variable(node as TS.VariableDeclaration);
        break;
      case ts.SyntaxKind.ForInStatement:
      case ts.SyntaxKind.ForOfStatement:
      case ts.SyntaxKind.ForStatement:
      case ts.SyntaxKind.Block:
      case ts.SyntaxKind.CaseBlock:
      case ts.SyntaxKind.CatchClause:
      case ts.SyntaxKind.ModuleBlock:
        return this.#inside(this.#scope.body, kind === ts.SyntaxKind.ModuleBlock, node);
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
      case ts.SyntaxKind.EnumDeclaration:
      case ts.SyntaxKind.ModuleDeclaration:
        this.#declare(node, this.#scope);
        break;
      case ts.SyntaxKind.ExportSpecifier:
        return this.#expose((node as TS.ExportSpecifier).propertyName ?? (node as TS.ExportSpecifier).name);
      case ts.SyntaxKind.TypeQuery:
        this.#scope.body.outsiders.push(node);
        return this.#expose((node as TS.TypeQueryNode).exprName);
      case ts.SyntaxKind.ImportKeyword:
        return void this.#scope.body.outsiders.push(node);
      case ts.SyntaxKind.TypeReference:
        this.#scope.body.outsiders.push(node);
        if (!(node as TS.TypeReferenceNode).typeArguments) return;
        this.sites.push(node);
        return (node as TS.TypeReferenceNode).typeArguments?.forEach(this.#visit);
      case ts.SyntaxKind.ImportType:
      case ts.SyntaxKind.ExpressionWithTypeArguments:
        if (kind === ts.SyntaxKind.ImportType) this.#scope.body.outsiders.push(node);
        if ((node as TS.NodeWithTypeArguments).typeArguments) this.sites.push(node);
        break;
      case ts.SyntaxKind.IntersectionType:
      case ts.SyntaxKind.NewExpression:
      case ts.SyntaxKind.SatisfiesExpression:
      case ts.SyntaxKind.JsxOpeningElement:
      case ts.SyntaxKind.JsxSelfClosingElement:
        this.sites.push(node);
        break;
      default:
        if (kind <= ts.SyntaxKind.LastToken) return;
    }
    node.forEachChild(this.#visit);
  };

  #body(unit: Unit): Body {
    const body = new Body(unit, this.#scope.body);
    this.#scope.body.inner.push(body);
    this.bodies.set(unit, body);
    return body;
  }

  #open(body: Body, isTop: boolean): Scope {
    const parent = this.#scope;
    this.#scope = { names: undefined, parent, body, isTop };
    return parent;
  }

  #inside(body: Body, isTop: boolean, node: TS.Node): void {
    const outer = this.#open(body, isTop);
    const { kind } = node;
    if (kind === ts.SyntaxKind.FunctionExpression) this.#declare(node, this.#scope);
    if (kind === ts.SyntaxKind.ForInStatement || kind === ts.SyntaxKind.ForOfStatement) this.#targets(node);
    node.forEachChild(this.#visit);
    this.#scope = outer;
  }

  #function(node: TS.FunctionLikeDeclaration): void {
    if (node.kind === ts.SyntaxKind.FunctionDeclaration) this.#declare(node, this.#scope);
    if (!isFn(node)) return node.forEachChild(this.#visit);
    this.sites.push(node);
    this.#inside(this.#body(node), true, node);
  }

  #class(node: TS.ClassLikeDeclaration): void {
    if (ts.isClassDeclaration(node)) this.#declare(node, this.#scope);
    this.sites.push(node);
    const outer = this.#open(this.#scope.body, false);
    if (!ts.isClassDeclaration(node)) this.#declare(node, this.#scope);
    const body = this.#body(node);
    node.forEachChild((child) => {
      const isField = ts.isPropertyDeclaration(child);
      if (isField && child.initializer) this.sites.push(child);
      if (
        isField ? hasModifier(child, ts.SyntaxKind.StaticKeyword) : !ts.isConstructorDeclaration(child) || !child.body
      )
        this.#visit(child);
      else this.#inside(body, true, child);
    });
    this.#scope = outer;
  }

  #variable(node: TS.VariableDeclaration | TS.ParameterDeclaration | TS.BindingElement): void {
    if (node.initializer) this.sites.push(node);
    let root = node;
    while (ts.isBindingElement(root)) root = root.parent.parent;
    const list = root.parent;
    if (ts.isParameter(root) && !(list as TS.FunctionLikeDeclaration).body) return;
    const isList = ts.isVariableDeclarationList(list);
    let scope = this.#scope;
    if (isList && (list.flags & ts.NodeFlags.BlockScoped) === 0)
      while (!scope.isTop && scope.parent) scope = scope.parent;
    const variable = this.#declare(node, scope);
    if (variable && isList)
      variable.isExposed ||=
        (list.flags & ts.NodeFlags.Using) !== 0 || hasModifier(list.parent, ts.SyntaxKind.ExportKeyword);
  }

  #declare(declaration: TS.Node, scope: Scope): Variable | undefined {
    const { name } = declaration as TS.NamedDeclaration;
    if (!name || !ts.isIdentifier(name)) return undefined;
    const { body } = scope;
    let variable = (scope.names ??= new Map()).get(name.text) as Variable | undefined;
    if (!variable) {
      variable = new Variable(name.text, declaration, body, scope.isTop && !body.outer);
      scope.names.set(name.text, variable);
      body.locals.push(variable);
    } else if (isFn(declaration)) variable.declaration = declaration;
    else if (ts.isVariableDeclaration(declaration)) variable.isAssigned = true;
    this.variables.set(name, variable);
    return variable;
  }

  #mention(node: TS.Identifier, use: Mention["use"]): void {
    if (node.text === "arguments") this.#special(node, "args");
    else this.#mentions.push({ node, scope: this.#scope, use });
  }

  #expose(name: TS.Node): void {
    if (ts.isIdentifier(name)) this.#mention(name, "expose");
    else if (name.kind === ts.SyntaxKind.QualifiedName) this.#expose((name as TS.QualifiedName).left);
  }

  /** `this` and `arguments` belong to the nearest body that is not an arrow function. */
  #special(node: TS.Node, which: "self" | "args"): void {
    let home = this.#scope.body;
    while (ts.isArrowFunction(home.unit) && home.outer) home = home.outer;
    const variable = (home[which] ??= new Variable(which === "self" ? "this" : "arguments", home.unit, home, false));
    this.#refer(node, variable, this.#scope.body);
  }

  #targets(node: TS.Node): void {
    for (const target of targetsIn(writtenTargetOf(node))) {
      if (ts.isIdentifier(target)) this.#mention(target, "assign");
      else this.#scope.body.targets.push(target);
    }
  }

  #resolve({ node, scope, use }: Mention, globals: Scope): void {
    const name = node.text;
    let variable: Variable | undefined;
    for (let outer: Scope | undefined = scope; outer && !variable; outer = outer.parent)
      variable = outer.names?.get(name);
    if (!variable)
      (globals.names ??= new Map()).set(name, (variable = new Variable(name, undefined, globals.body, true)));
    if (use === "read") return this.#refer(node, variable, scope.body);
    variable.isExposed ||= use === "expose";
    variable.isAssigned ||= use === "assign";
    if (use !== "assign" || scope.body === variable.home) return;
    variable.isAssignedInside = true;
    scope.body.targets.push(node);
  }

  #refer(node: TS.Node, variable: Variable, from: Body): void {
    this.variables.set(node, variable);
    variable.isMentioned = true;
    if (from === variable.home) return;
    variable.isCaptured = true;
    if (variable.isStatic) return void from.outsiders.push(node);
    for (let body: Body | undefined = from; body && body !== variable.home; body = body.outer)
      body.captures.add(variable);
  }
}

function isReference(node: TS.Node): boolean {
  const parent = node.parent as TS.Node & Partial<Record<"name" | "propertyName" | "label" | "tagName", TS.Node>>;
  const { kind } = parent;
  if (kind === ts.SyntaxKind.CallExpression || kind === ts.SyntaxKind.PropertyAccessExpression) return true;
  if (parent.tagName === node) return !isIntrinsicTag(node);
  return (
    kind === ts.SyntaxKind.ShorthandPropertyAssignment ||
    (parent.name !== node && parent.propertyName !== node && parent.label !== node)
  );
}
