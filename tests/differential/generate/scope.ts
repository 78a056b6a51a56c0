import type { Cause } from "../evidence.js";
import type { Kind } from "../kinds.js";
import type { Branch, FileName } from "../program.js";
import type { Dice } from "./dice.js";
import type { Facts, Need } from "./facts.js";

/** Code that turns one product into the next. */
export interface Step {
  readonly apply: (product: string) => string;
  /** The same as a function, if it can be written without an arrow. */
  readonly asFunction?: string;
  /** Whether `apply` repeats its argument or puts it in a branch, so that it must be given a name. */
  readonly needsName?: boolean;
  readonly after: Facts;
}

/** A function at the top of a file. */
export interface Routine {
  /** The export that runs it. */
  readonly entry: string;
  readonly file: FileName;
  readonly isGeneric: boolean;
  /** The keys that it, or a helper it calls, has a guard on, and those that it only looks for leniently. */
  readonly asked: Set<Kind>;
  readonly tried: Set<Kind>;
  /** The product at each early `return`. */
  readonly exits: Facts[];
  /** The other members of its class, if it is a method that works on `this.context`. */
  readonly members?: string[];
  /** Whether it has branched on what it was given. */
  hasAskedCaller: boolean;
  /** Whether a second call would add a part again. */
  adds: boolean;
}

/** A program in the making. */
export interface Draft {
  readonly files: Record<FileName, string[]>;
  readonly imports: Set<string>;
  readonly entries: string[];
  readonly branches: Map<string, Branch>;
  /** Kinds that have been added somewhere. Using them again, where that is safe, is what provokes false reports. */
  readonly used: Set<Kind>;
  /** Ways to call a helper again, each of which gives nothing where that helper does not fit. */
  readonly callers: ((dice: Dice, scope: Scope, facts: Facts, need: Need) => Step | undefined)[];
  /** Steps call helpers, which are made of steps. Passing this in keeps the imports one way. */
  readonly newHelper: (dice: Dice, scope: Scope, facts: Facts, need: Need) => Step;
  /** The fault that is still to be planted. `unsure` is a throw that takes two conditions. */
  fault: "throw" | "unsure" | "lost" | undefined;
  hasNestedFault: boolean;
  readonly typeFaults: Set<Cause>;
  /** The kinds that are asked for where a type lists only a look-alike. */
  readonly unlisted: Set<Kind>;
  count: number;
}

/** A loop or a labelled block. */
export interface Target {
  readonly id: string;
  readonly isLoop: boolean;
  readonly exits: Facts[];
  isLabelled: boolean;
}

/** A place in the program, and what may be written there. */
export interface Scope {
  readonly draft: Draft;
  readonly routine: Routine;
  readonly lines: string[];
  /** How many more levels may be nested. */
  readonly room: number;
  readonly mode: "plain" | "async" | "generator";
  /** Whether the code may run again on its own result. */
  readonly repeats?: boolean;
  readonly isInBranch?: boolean;
  readonly isInCallback?: boolean;
  /** Whether the nested function that it is in has a name, and is called by it. */
  readonly isInClosure?: boolean;
  readonly isInTry?: boolean;
  /** A field that others can reach is in use, so nothing out of view may be called: it could change the field. */
  readonly isQuiet?: boolean;
  /** Whether the next operation must be the fault. */
  readonly isLastChance?: boolean;
}

/** A place for statements, which work on one variable or field. */
export interface Block extends Scope {
  readonly variable: string;
  readonly declared: Need;
  readonly targets: readonly Target[];
  /** What a `break` without a label leaves, if that is one of the targets. */
  readonly nearest?: Target;
  readonly canReturn: boolean;
}

export function fresh({ draft }: Scope, prefix: string): string {
  return prefix + String(++draft.count);
}

export function declare(scope: Scope, expression: string, type?: string): string {
  const name = fresh(scope, "v");
  scope.lines.push(`const ${name}${type ? `: ${type}` : ""} = ${expression};`);
  return name;
}

export function indent(lines: readonly string[]): string[] {
  return lines.map((line) => `  ${line}`);
}

export function deeper<S extends Scope>(scope: S, changes: Partial<Scope> = {}): S {
  return { ...scope, room: scope.room - 1, ...changes };
}

export function inCallback<S extends Scope>(scope: S): S {
  return deeper(scope, { mode: "plain", isInCallback: true });
}

/** A statement that uses a value. */
export function show({ isQuiet }: Scope, expression: string): string {
  return isQuiet ? `void ${expression};` : `observe(${expression});`;
}

/** Whether to plant the program's fault here. */
export function plants(dice: Dice, scope: Scope, facts: Facts, percent: number): boolean {
  const isDue = dice.chance(percent) || scope.isLastChance === true;
  if (!isDue || facts.isDead || scope.draft.fault !== "throw") return false;
  spendFault(scope);
  return true;
}

export function spendFault({ draft, isInCallback = false }: Scope): void {
  draft.fault = undefined;
  draft.hasNestedFault = isInCallback;
}
