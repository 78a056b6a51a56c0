import type TS from "typescript";
import type { Body, Variable } from "../syntax/scopes.js";

/** A slot for one value: a variable that only its own function assigns, or a temporary. */
export type Register = number;
export const NO_REGISTER: Register = -1;

/** A symbol is the lowering's own mark, of the way by which a `finally` block was entered. */
export type Primitive = string | number | bigint | boolean | symbol | null | undefined;

export type Operator =
  | "==="
  | "=="
  | "<"
  | "<="
  | ">"
  | ">="
  | "+"
  | "-"
  | "!"
  | "typeof"
  | "instanceof"
  | "in"
  /** The list without its first elements, or the record without some fields. The other operands name those. */
  | "slice"
  | "rest"
  /** The names that `for…in` goes through. */
  | "keys"
  /** Anything else that only reads its operands. */
  | "other";

/** A field's name, `...` for a spread, or `undefined` where it is computed. */
export type Member = string | undefined | typeof SPREAD;
export const SPREAD = Symbol("...");

export interface CallShape {
  readonly form: "call" | "new" | "super";
  readonly args: readonly TS.Expression[];
  /** The expression that gives the receiver. */
  readonly owner: TS.Expression | undefined;
  /** Whether the caller waits for the result at once, and so does nothing while the callee is suspended. */
  readonly isAwaited: boolean;
}

/** Every instruction has the same fields, so that the engine sees one shape. */
interface Of<Op, Detail = undefined> {
  readonly op: Op;
  readonly node: TS.Node;
  readonly to: Register;
  readonly from: readonly Register[];
  readonly detail: Detail;
  /** Whether its value may be held against a type, which that of a callee or of a member's owner never is. */
  isObserved: boolean;
}

export type Instruction =
  | Of<"literal", Primitive>
  | Of<"copy">
  /** From the variable's register or cell, if this graph has one. */
  | Of<"load", Variable>
  /** From `[value]` to a register, or from `[value, cell]`. */
  | Of<"store", Variable>
  /** From `[owner]`, or from `[owner, key]` where the name is computed. A method is only fetched to be called. */
  | Of<"get" | "method", string | undefined>
  /** From `[owner, value]`, or from `[owner, value, key]`. */
  | Of<"put", string | undefined>
  | Of<"record", readonly Member[]>
  | Of<"list", readonly TS.Expression[]>
  /** Makes a function or a class, from what it captures. */
  | Of<"closure", Body>
  /** From `[callee, receiver, ...arguments]`. */
  | Of<"call", CallShape>
  | Of<"compute", Operator>
  /** The value is asserted to have the type of `node`. */
  | Of<"cast">
  /** The value must have the type that is declared for `node`. This does not count as reading it. */
  | Of<"checkType">
  | Of<"await">
  /** Hands the operands to code that is out of view: a consumer of `yield`, JSX, a disposal. */
  | Of<"effect">;

export type Test = "truthy" | "nullish" | "undefined";

export type Exit =
  | Of<"jump">
  /** To the first successor if the test passes. */
  | Of<"branch", Test>
  /** From `[list, index]`: to the first successor with the next element, which advances the index, or to the second. */
  | Of<"next">
  | Of<"return" | "throw">
  /** An endless loop is left by whatever stops the program. */
  | Of<"stop">;

export interface Loop {
  /** The first block of its body. */
  readonly head: Block;
  /** How far it has got in its list, if it has one. */
  readonly index: Register;
}

export class Block {
  /** Its place in the graph, which follows the source. */
  index = -1;
  readonly instructions: Instruction[] = [];
  exit!: Exit;
  successors: readonly Block[] = [];
  /** How many ways lead here. */
  sources = 0;
  /** Where a throw goes, unless it leaves the function. */
  handler: Block | undefined = undefined;
  /** Whether some `catch` of this function is around it. */
  isCaught = false;
  /** The innermost loop around it. */
  loop: Loop | undefined = undefined;

  /** Nobody writes code that cannot be reached, so reaching a block that was written counts as an assumption. */
  constructor(readonly isWritten = true) {}
}

export interface Graph {
  readonly blocks: readonly Block[];
  readonly size: number;
  /** The registers that a call fills. */
  readonly parameters: readonly { readonly node: TS.ParameterDeclaration; readonly register: Register }[];
  readonly captures: readonly Register[];
  readonly self: Register;
  /** `arguments` */
  readonly args: Register;
  /** Holds what was thrown, where a handler starts. */
  readonly thrown: Register;
  /** A generator returns the list of what it yields. */
  readonly isGenerator: boolean;
  readonly isAsync: boolean;
  /** Which registers are still to be read, once that has been asked. */
  live: readonly number[] | undefined;
}
