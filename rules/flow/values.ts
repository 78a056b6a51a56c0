import type TS from "typescript";
import type { ByRole } from "../types/library-calls.js";
import type { LibraryFunction } from "../types/declared-operations.js";
import type { ClassKey, TypedKey, PartKey } from "../types/keys/comparison.js";
import type { ListedPart } from "../types/product-types.js";
import type { Selector } from "../types/member-types.js";
import type { Primitive } from "../ir/instructions.js";
import type { Body } from "../syntax/scopes.js";
import { type ReadonlyTable, Table } from "./table.js";

/** What a register holds on one path. */
export type Value = Literal | Closure | OperationValue | AbstractObject;

export interface Literal {
  readonly kind: "literal";
  readonly value: Primitive;
  /** For a counter that has run past the few values that are followed: it is this number or a larger one. */
  readonly isLeast: boolean;
}

/** A function whose body is in view, with what it captured. */
export interface Closure {
  readonly kind: "closure";
  readonly body: Body;
  readonly captured: readonly (Value | undefined)[];
  /** Where the function under analysis handed it on. A fault inside it is reported there. */
  readonly mention: TS.Node | undefined;
}

/** A library's function, or a step: a call of one that still waits for its subject. */
export interface OperationValue {
  readonly kind: "operation";
  readonly called: LibraryFunction;
  readonly step:
    { readonly operands: ByRole<Argument>; readonly node: TS.Node | undefined; readonly isFaulty: boolean } | undefined;
  readonly mention: TS.Node | undefined;
}

/** A value with the expression that gives it, where that is the user's own. */
export interface Argument {
  readonly value: Value;
  readonly node: TS.Node | undefined;
  /** Whether it is a list that stands for any number of arguments. */
  readonly isSpread?: true;
}

/** An argument that no expression of the user's gives. */
export const bare = (value: Value): Argument => ({ value, node: undefined });

export interface Part extends ListedPart {
  /**
   * - `sure`: there.
   * - `guessed`: there on this path only because a test for it may pass.
   * - `assumed`: perhaps there. It is neither absent nor a duplicate.
   */
  readonly presence: "definite" | "tested" | "maybe";
  readonly value: Value | undefined;
  /** The class that it is stored under today, where its type promises less. */
  readonly actual: ClassKey | undefined;
  /** Where it came in. */
  readonly from: TS.Node | undefined;
}

/** What a container holds on one path. */
export interface Contents {
  readonly parts: readonly Part[];
  /**
   * What else it may hold.
   * - `none`: nothing, as its whole construction is in view.
   * - `unlisted`: parts that its type does not list, and that code must not count on.
   * - `unknown`: anything.
   */
  readonly rest: "none" | "unlisted" | "unknown";
  /** The keys that find nothing in that rest. An assumed part under one is listed by a type, and reported as missing. */
  readonly lacks: readonly { readonly key: PartKey; readonly isGuess: boolean }[];
}

/** The elements of a list: the known ones, then any number of `more`, and of others too if it is open. */
export interface Elements {
  readonly known: readonly Argument[];
  readonly more: readonly Value[];
  readonly isOpen: boolean;
}

/** What one path knows about a thing. */
export interface ObjectState {
  readonly contents: Contents | undefined;
  readonly items: Elements | undefined;
  readonly fields: ReadonlyTable<string, Value>;
  /** What fields held before something could have changed them. */
  readonly stale: ReadonlyTable<string, Value>;
  /** Whether it has no other fields. */
  readonly isWhole: boolean;
  /** How tests of it came out. */
  readonly tests: ReadonlyTable<string, boolean>;
  /** Whether code that is out of view may hold it. */
  readonly hasEscaped: boolean;
  /** Whether it was changed in place. */
  readonly isChanged: boolean;
}

export const NO_FIELDS: ReadonlyTable<string, Value> = new Table();
export const NO_TESTS: ReadonlyTable<string, boolean> = new Table();

/** A field under an unknown key is named after that key, in brackets. `[]` stands for any of those. */
export const generalName = (name: string): string => (name.startsWith("[") && /^\[-?\d/.test(name) ? "[]" : name);

export const PRIVATE: ObjectState = {
  contents: undefined,
  items: undefined,
  fields: NO_FIELDS,
  stale: NO_FIELDS,
  isWhole: false,
  tests: NO_TESTS,
  hasEscaped: false,
  isChanged: false,
};

const UNKNOWN: ObjectState = { ...PRIVATE, hasEscaped: true };

/** How a thing came about, where that tells more than its type. */
export type Provenance =
  /** By a function that was not worth following. */
  | {
      readonly kind: "call";
      readonly body: Body;
      readonly receiver: Value | undefined;
      readonly args: readonly Argument[];
    }
  | { readonly kind: "operation"; readonly called: LibraryFunction; readonly subject: Value | undefined }
  | { readonly kind: "member"; readonly owner: AbstractObject; readonly step: Selector }
  | {
      readonly kind: "copy";
      readonly sources: readonly Value[];
      readonly omitted: readonly string[];
      readonly listed: readonly (string | undefined)[];
    }
  | { readonly kind: "alias"; readonly of: Value }
  | { readonly kind: "typeof" | "entries"; readonly of: AbstractObject };

let lastSerial = 0;

/** The serial number of the next thing. What is older than a call belongs to its caller. */
export const nextSerial = (): number => lastSerial + 1;

/** Any other value: a container, a key, an object, or just something that has a type. Each evaluation makes a new one. */
export class AbstractObject {
  readonly kind = "object";
  /** Negative for one that outlives the analysis of a function. */
  serial = ++lastSerial;
  /** What every path knows that has learned nothing more. */
  initial: ObjectState;
  /** Its type, where no node has it. */
  type: TS.Type | undefined = undefined;
  provenance: Provenance | undefined = undefined;
  /** The key that it is or, for an instance, its class's. */
  key: TypedKey | undefined = undefined;
  /** The module, class or other declaration that it is or, for an instance, its class. */
  declaration: TS.Node | undefined = undefined;
  /** Parts that it may hold beyond its type, as an earlier value in its place did. */
  possibleParts: readonly Part[] | undefined = undefined;
  /** The outermost call that has returned it. */
  returnedBy: TS.Node | undefined = undefined;
  /** Whether a helper made it, so that a type parameter in its type stands for whatever the caller has. */
  isInner = false;
  isBuiltOnce = false;
  /** What it holds by its type, once that has been asked. */
  typed: readonly Contents[] | undefined = undefined;

  constructor(
    readonly form: "unknown" | "declared" | "instance" | "record" | "list" | "promise" | "container",
    /** The expression or declaration that has its type. */
    readonly node: TS.Node | undefined,
    initial?: ObjectState,
  ) {
    this.initial = initial ?? UNKNOWN;
  }

  /** Makes it outlive the analysis of a function. */
  keep(): this {
    this.serial = -Math.abs(this.serial);
    return this;
  }

  /** Another thing of the same kind. */
  copy(initial: ObjectState, node = this.node): AbstractObject {
    const copy = new AbstractObject(this.form, node, initial);
    copy.type = this.type;
    copy.provenance = this.provenance;
    copy.key = this.key;
    copy.declaration = this.declaration;
    copy.possibleParts = this.possibleParts;
    copy.returnedBy = this.returnedBy;
    copy.isInner = this.isInner;
    copy.isBuiltOnce = this.isBuiltOnce;
    copy.typed = this.typed;
    return copy;
  }
}

export function literal(value: Primitive, isLeast = false): Literal {
  return { kind: "literal", value, isLeast };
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

export function listOf(node: TS.Node | undefined, items: Elements): AbstractObject {
  return new AbstractObject("list", node, { ...PRIVATE, items });
}

export function exactly(known: readonly Argument[]): Elements {
  return { known, more: [], isOpen: false };
}

/** An entry: a name or an index, and its value. */
export function pairOf(key: Value, value: Value): AbstractObject {
  return listOf(undefined, exactly([bare(key), bare(value)]));
}

export function isExact(items: Elements | undefined): items is Elements & { readonly isOpen: false } {
  return items !== undefined && !items.isOpen && items.more.length === 0;
}

/** The values directly inside a function. */
export function heldBy(value: Closure | OperationValue): readonly (Value | undefined)[] {
  if (value.kind === "closure") return value.captured;
  const operands = value.step?.operands;
  return operands
    ? [...operands.keys, operands.value, operands.callback, operands.names, ...operands.items].map((one) => one?.value)
    : [];
}

/** The same function, holding `change` of each of those values. */
export function withHeld<Fn extends Closure | OperationValue>(
  value: Fn,
  change: (held: Value, at: number) => Value,
): Fn {
  let at = 0;
  const each = (held: Value | undefined): Value | undefined => (at++, held && change(held, at - 1));
  const one = (operands: Argument | undefined): Argument | undefined => {
    const changed = each(operands?.value);
    return operands && changed && { ...operands, value: changed };
  };
  if (value.kind === "closure")
    return value.captured.length > 0 ? { ...value, captured: value.captured.map(each) } : value;
  if (!value.step) return value;
  const { operands } = value.step;
  const keys = operands.keys.map(one);
  const rest = {
    value: one(operands.value),
    callback: one(operands.callback),
    names: one(operands.names),
    items: operands.items.map(one),
  };
  return { ...value, step: { ...value.step, operands: { ...operands, keys, ...rest } } };
}

/** The values directly inside a thing. */
export function heldIn({ fields, stale, items, contents }: ObjectState): readonly Value[] {
  const inFields = stale.size === 0 ? fields.values : fields.values.concat(stale.values);
  if (!items && !contents) return inFields;
  const held = inFields.concat(items?.known.map(({ value }) => value) ?? [], items?.more ?? []);
  for (const { value } of contents?.parts ?? []) if (value) held.push(value);
  return held;
}
