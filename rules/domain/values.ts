// The abstract values. A register holds one value on each path, and paths are kept apart for as long as they differ:
//
//     const p = flag ? product(1) : product("a");
//
// gives two paths, each with a container of one part. An `AbstractObject` is only an identity. What a path knows of it,
// its `ObjectState`, is in that path's heap, so that an alias sees every change and every test.

import type TS from "typescript";
import type { Primitive } from "../ir/instructions.js";
import type { Unit } from "../syntax/variables.js";
import type { LibraryFunction } from "../types/calls/declared-operations.js";
import type { ByRole } from "../types/calls/library-calls.js";
import type { ClassKey } from "../types/keys/class-keys.js";
import type { PartKey, TypedKey } from "../types/keys/comparison.js";
import type { Selector } from "../types/member-types.js";
import type { ListedPart } from "../types/product-types.js";
import { type ReadonlyTable, Table } from "./table.js";

export type Value = Literal | Closure | OperationValue | AbstractObject;

export interface Literal {
  readonly kind: "literal";
  readonly value: Primitive;
  /** For a widened counter: it is at least `value`. */
  readonly isLowerBound: boolean;
  /** Whether it is a module's constant, which another build may set differently. It cancels a claim about every run. */
  readonly isModuleConstant: boolean;
}

/** A function with source, and the values that it captured. A missing one is unknown. */
export interface Closure {
  readonly kind: "closure";
  readonly unit: Unit;
  readonly captured: readonly (Value | undefined)[];
  /** Where the function under analysis passed it as an argument. A fault inside it is reported there. */
  readonly passedAt: TS.Node | undefined;
}

/** A library's function, or a step: a call of one that still waits for its container, as `add(user)` in a pipe. */
export interface OperationValue {
  readonly kind: "operation";
  readonly called: LibraryFunction;
  readonly step: Step | undefined;
  readonly passedAt: TS.Node | undefined;
}

export interface Step {
  readonly operands: ByRole<Argument>;
  /** The call that made it. */
  readonly node: TS.CallExpression | undefined;
  /** Whether that call has a fault of its own, which is not reported again where the step is applied. */
  readonly isFaulty: boolean;
}

/** A value with its expression, if the user wrote one. */
export interface Argument {
  readonly value: Value;
  readonly node: TS.Node | undefined;
  /** Whether the value is a list that stands for any number of arguments. */
  readonly isSpread?: true;
}

export interface CallArguments {
  readonly receiver: Argument | undefined;
  readonly args: readonly Argument[];
}

/**
 * The elements of a list: the `known` ones by index, then any number like those in `more`, and any others if it is
 * open.
 */
export interface Elements {
  readonly known: readonly Argument[];
  readonly more: readonly Value[];
  readonly isOpen: boolean;
}

/** What one path knows about an object. */
export interface ObjectState {
  readonly contents: Contents | undefined;
  readonly elements: Elements | undefined;
  readonly fields: ReadonlyTable<string, Value>;
  /**
   * The containers and literals that fields held before a havoc. They may still, so those parts are not reported as
   * absent.
   */
  readonly staleFields: ReadonlyTable<string, Value>;
  /** Whether it has no fields beyond `fields`. */
  readonly hasAllFields: boolean;
  /** The outcomes of the conditions that this path has tested of it, by name: `truthy`, `nullish`, `=number:1`… */
  readonly tests: ReadonlyTable<string, boolean>;
  /** Whether opaque code may hold a reference to it. */
  readonly hasEscaped: boolean;
  readonly isMutated: boolean;
}

export const NO_FIELDS: ReadonlyTable<string, Value> = new Table();
export const NO_TESTS: ReadonlyTable<string, boolean> = new Table();

/** The state of an object that has just been allocated. */
export const FRESH: ObjectState = {
  contents: undefined,
  elements: undefined,
  fields: NO_FIELDS,
  staleFields: NO_FIELDS,
  hasAllFields: false,
  tests: NO_TESTS,
  hasEscaped: false,
  isMutated: false,
};

/** The state of an object that comes from opaque code. */
export const ESCAPED: ObjectState = { ...FRESH, hasEscaped: true };

/** The field under an unknown key is named after that key's serial number, so that `a[i]` twice is one value. */
export const fieldNameFor = (key: AbstractObject): string => `[${String(key.serial)}]`;

/** The name of a field, with all those under unknown keys taken as one. */
export const ANY_FIELD = "[]";
export const generalName = (name: string): string => (name.startsWith("[") && /^\[-?\d/.test(name) ? ANY_FIELD : name);

/** Where an object came from, if that tells more than its type. */
export type Provenance =
  /** From a call that was skipped, or from a constructor. */
  | ({ readonly kind: "call"; readonly unit: Unit } & CallArguments)
  | { readonly kind: "operation"; readonly called: LibraryFunction; readonly subject: Value | undefined }
  | { readonly kind: "member"; readonly owner: AbstractObject; readonly selector: Selector }
  /** From `{ ...sources, listed }`, or from a rest element that leaves out `omitted`. */
  | {
      readonly kind: "spread";
      readonly sources: readonly Value[];
      readonly omitted: readonly string[];
      readonly listed: readonly (string | undefined)[];
    }
  /** The same value at run time, past a cast or an `await`. */
  | { readonly kind: "alias"; readonly of: Value }
  | { readonly kind: "typeof" | "entries"; readonly of: AbstractObject }
  | { readonly kind: "slice"; readonly maxLength: number };

/** Only the order of serial numbers matters, so one counter serves all projects. */
let lastSerial = 0;

/** The serial number of the next object. Those with a lower one are older than the code that runs now. */
export const nextSerial = (): number => lastSerial + 1;

/** Any value that is no literal and no function with source, primitives of unknown value included. */
export class AbstractObject {
  readonly kind = "object";
  /** Negative for a module's constant or variable, which outlives the analysis of a function. */
  serial = ++lastSerial;
  /** Its state on every path whose heap has no entry for it. */
  initial: ObjectState;
  /** Its type, where no node has it. */
  type: TS.Type | undefined = undefined;
  provenance: Provenance | undefined = undefined;
  /** For a class or a named key, that key. For an instance, the key of its class. */
  key: TypedKey | undefined = undefined;
  /** For a `declared` object, its declaration. For an instance, that of its class. */
  declaration: TS.Node | undefined = undefined;
  /** The node that allocated it, from which the escape analysis starts. */
  allocation: TS.Node | undefined = undefined;
  /** Parts that it may hold beyond its type, because the field or argument that it may be a copy of held them. */
  possibleParts: readonly Part[] | undefined = undefined;
  /** The outermost call that has returned it. */
  returnedBy: TS.Node | undefined = undefined;
  /** Whether a helper made it, so that a type parameter in its type stands for whatever the caller has. */
  isFromHelper = false;
  /** For a recipe, which is a value that builds parts: whether it is built once, however often a merge lists it. */
  isBuiltOnce = false;
  /** What it holds by its type, once that has been asked. */
  contentsByType: readonly Contents[] | undefined = undefined;

  constructor(
    /**
     * A `declared` object is a class, a module or a key, which is known by its declaration. A `cell` holds a variable
     * that several functions share.
     */
    readonly form: "unknown" | "declared" | "instance" | "record" | "list" | "promise" | "container" | "cell",
    /** The expression or declaration that has its type. */
    readonly node: TS.Node | undefined,
    initial: ObjectState = ESCAPED,
  ) {
    this.initial = initial;
  }

  get isStatic(): boolean {
    return this.serial < 0;
  }

  makeStatic(): this {
    this.serial = -Math.abs(this.serial);
    return this;
  }

  /** Another object with the same traits. */
  copy(initial: ObjectState): AbstractObject {
    const copy = new AbstractObject(this.form, this.node, initial);
    const { serial } = copy;
    return Object.assign(copy, this, { serial, initial });
  }
}

export function literal(value: Primitive, isLowerBound = false): Literal {
  return { kind: "literal", value, isLowerBound, isModuleConstant: false };
}

export const UNDEFINED = literal(undefined);
export const TRUE = literal(true);
export const FALSE = literal(false);

export function unknown(node: TS.Node | undefined, provenance?: Provenance): AbstractObject {
  const object = new AbstractObject("unknown", node);
  object.provenance = provenance;
  return object;
}

export function ofType(type: TS.Type | undefined): AbstractObject {
  const object = new AbstractObject("unknown", undefined);
  object.type = type;
  return object;
}

/** An argument that no expression of the user's gives. */
export const asArgument = (value: Value): Argument => ({ value, node: undefined });

/** The receiver and the arguments of a call. */
export function valuesOf({ receiver, args }: CallArguments): Value[] {
  const values = args.map(({ value }) => value);
  return receiver ? [receiver.value, ...values] : values;
}

/** A part on one path. `ListedPart` has its key, its type and how it is stored. */
export interface Part extends ListedPart {
  /**
   * - `definite`: it is there.
   * - `tested`: it is assumed on this path, because `has` was true or a type says so.
   * - `maybe`: it may be there, and so is reported neither as absent nor as a duplicate.
   */
  readonly presence: "definite" | "tested" | "maybe";
  readonly value: Value | undefined;
  /** The subclass that it is stored under, where its type names only a base class. */
  readonly actual: ClassKey | undefined;
  /** Where it was added. */
  readonly from: TS.Node | undefined;
}

/** What a container holds on one path. */
export interface Contents {
  readonly parts: readonly Part[];
  /**
   * What else it may hold.
   * - `none`: nothing, as its whole construction was followed.
   * - `unlisted`: parts that its type does not list, and that code must not count on.
   * - `unknown`: anything.
   */
  readonly rest: "none" | "unlisted" | "unknown";
  /**
   * The keys that are known to be absent from that rest. `isTested` says that only a failed test on this path shows it.
   */
  readonly lacks: readonly { readonly key: PartKey; readonly isTested: boolean }[];
  /** The keys of earlier faults on the way here. A later fault with one, or with a related class, is not reported. */
  readonly disputed?: readonly PartKey[] | undefined;
}
