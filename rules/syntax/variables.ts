// What scope analysis finds: the variables of a file, and the pieces of code that they belong to.

import type TS from "typescript";
import * as ts from "../typescript.js";
import type { Fn } from "./functions.js";

/** Code that runs as one piece. A class stands for its constructor and the initializers of its instance fields. */
export type Unit = Fn | TS.ClassLikeDeclaration | TS.ClassStaticBlockDeclaration | TS.SourceFile;

/** The variables of one unit, and what it uses of the code around it. */
export class Body {
  readonly locals: Variable[] = [];
  /** The local variables of enclosing functions that this body, or one nested in it, refers to. */
  readonly captures = new Set<Variable>();
  readonly inner: Body[] = [];
  /** `this` and `arguments`, if they are referred to. */
  self: Variable | undefined = undefined;
  args: Variable | undefined = undefined;
  /** Whether `eval` or `with` may reach its variables without a reference to them. */
  hasDynamicScope = false;

  constructor(
    readonly unit: Unit,
    readonly outer: Body | undefined,
  ) {}

  get isClass(): boolean {
    return ts.isClassLike(this.unit);
  }
}

export class Variable {
  /** Where it is read or assigned. The name in its declaration is not among them. */
  readonly references: TS.Node[] = [];
  isAssigned = false;
  /** Whether a function other than the one that declares it assigns it. */
  isAssignedByClosure = false;
  isCaptured = false;
  /** Whether a closure refers to it above the end of its declaration. */
  isCapturedEarly = false;
  isExported = false;
  /** Whether it is used in a way that `references` leaves out: by an importer, a template or a `typeof` type. */
  isExposed = false;

  constructor(
    readonly name: string,
    /** A global has no declaration. For `this` and `arguments` it is the unit that they belong to. */
    public declaration: TS.Node | undefined,
    readonly home: Body,
    /** Whether it exists once, at the top of a module or namespace. */
    readonly isStatic: boolean,
  ) {}

  /** Whether another function may see it change, or change it. */
  get isShared(): boolean {
    return this.isCaptured && this.isAssigned;
  }
}
