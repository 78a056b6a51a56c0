// The instructions, blocks and graphs of the intermediate representation.

import type TS from "typescript";
import type { Body, Variable } from "../syntax/variables.js";

/** A slot for one value: a variable that only its own function assigns, or a temporary. */
export type Register = number;
export const NO_REGISTER: Register = -1;

/** A symbol is never the program's own: the lowering uses it to record how a `finally` block was entered. */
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
  /** Reads its operands, and does nothing with them. */
  | "use"
  /** Any other operator on primitives. */
  | "arithmetic";

/** A step of the language that may call a method of its operand, although no call is written. */
export type Protocol = "toPrimitive" | "toPropertyKey" | "iterate" | "copyProperties" | "anyProperty" | "hasInstance";

/** A field's name, `...` for a spread, or `undefined` where it is computed. */
export type Member = string | undefined | typeof SPREAD;
export const SPREAD = Symbol("...");

/** An argument, or an element of an array literal. */
export interface Operand {
  readonly node: TS.Expression;
  /** The list in `...list`. */
  readonly spread: TS.Expression | undefined;
}

export interface CallShape {
  readonly form: "call" | "new" | "super";
  /** The call, if it is written as one. */
  readonly expression: TS.CallExpression | undefined;
  /** The arguments. The constructor that a class gets by default has none, and passes on its own. */
  readonly args: readonly Operand[] | undefined;
  /** The expression that gives the receiver. */
  readonly owner: TS.Expression | undefined;
  /** Whether the caller waits for the result at once, and so does nothing while the callee is suspended. */
  readonly isAwaited: boolean;
}

/** Every instruction has the same fields, so that the engine sees one shape. */
export interface Of<Op, Detail = undefined> {
  readonly op: Op;
  readonly node: TS.Node;
  readonly to: Register;
  readonly from: readonly Register[];
  readonly detail: Detail;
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
  /** Makes the cell of a variable that closures share, as a copy of `[cell]` if that is given. */
  | Of<"cell">
  | Of<"record", readonly Member[]>
  | Of<"list", readonly Operand[]>
  /** Makes a function or a class, from what it captures. */
  | Of<"closure", Body>
  /** From `[callee, receiver, ...arguments]`. */
  | Of<"call", CallShape>
  | Of<"compute", Operator>
  /** The value is asserted to have the type of `node`. */
  | Of<"cast">
  /** A type boundary: the value, of the given expression if it has one, must have the type that `node` declares. */
  | Of<"checkType", TS.Expression | undefined>
  /** The same for the annotated parameter of a callback. It applies only where the callback runs inline. */
  | Of<"checkParameter">
  | Of<"implicit", Protocol>
  | Of<"await">
  /** Anything that has no instruction of its own: JSX, `yield`, a disposal, syntax of a newer compiler. */
  | Of<"opaque">;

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
  /** The index of the next element, for a loop over a list. */
  readonly index: Register;
}

export class Block {
  /** Its place in the graph, which follows the source. */
  index = -1;
  readonly instructions: Instruction[] = [];
  exit!: Exit;
  successors: readonly Block[] = [];
  predecessorCount = 0;
  /** Where a throw goes, unless it leaves the function. */
  handler: Block | undefined = undefined;
  /** Whether some `catch` of this function is around it. */
  isCaught = false;
  /** The innermost loop around it. */
  loop: Loop | undefined = undefined;

  constructor(readonly isArtificial = false) {}

  /**
   * A block that stands for no branch in the source. Reaching it is no assumption for certainty, as reaching any other
   * is.
   */
  static artificial(): Block {
    return new Block(true);
  }
}

export interface Parameter {
  readonly node: TS.ParameterDeclaration;
  readonly register: Register;
  readonly isRest: boolean;
}

/** The control-flow graph of a unit, or of one expression. */
export interface Graph {
  readonly isConstructor: boolean;
  readonly blocks: readonly Block[];
  readonly size: number;
  /** The registers that a call fills. */
  readonly parameters: readonly Parameter[];
  readonly captures: readonly Register[];
  readonly self: Register;
  /** `arguments` */
  readonly args: Register;
  /** Holds what was thrown, where a handler starts. */
  readonly thrown: Register;
  /** The variables that a closure captures before they have a value. */
  readonly capturedEarly: ReadonlySet<Variable>;
  readonly isAsync: boolean;
  /** The results of `liveness.ts` and `dependence.ts`, once they have been asked for. */
  live?: readonly number[];
  dependent?: ReadonlySet<Instruction | Exit>;
}

export type InstructionOf<Op> = Extract<Instruction, { op: Op }>;
