import type TS from "typescript";
import { type Scopes, scopesOf } from "../../syntax/scopes.js";
import type { Variable } from "../../syntax/variables.js";
import {
  Block,
  type Exit,
  type Instruction,
  type Loop,
  NO_REGISTER,
  type Register,
  type Test,
} from "../instructions.js";

const NO_OPERANDS: readonly Register[] = [];

type DetailOf<Op, Each = Instruction | Exit> = Each extends { op: infer Ops; detail: infer Detail }
  ? Op extends Ops
    ? Detail
    : never
  : never;

/**
 * Expressions and statements contain each other. A builder is given the two entry points, which keeps imports one way.
 */
export interface Lowering {
  expression(builder: Builder, node: TS.Node): Register;
  statement(builder: Builder, node: TS.Statement, labels: readonly string[]): void;
}

/** A loop, a `switch` or a labelled statement. */
export interface JumpTarget {
  readonly labels: readonly string[];
  readonly after: Block;
  /** Where `continue` goes. */
  readonly next?: Block;
  /** Whether a `break` without a label leaves it. */
  readonly takesUnlabelledBreak: boolean;
  /** Whether some jump leaves it. */
  hasJumpOut: boolean;
}

/**
 * A `finally` block, which is lowered once. Each jump through it leaves a token, which says where to go on after it.
 */
export interface Finalizer {
  readonly cleanup: Block;
  readonly token: Register;
  readonly continuations: Map<symbol, () => void>;
}

/** A graph while it is being written. */
export class Builder {
  readonly blocks: Block[] = [];
  readonly scopes: Scopes;
  readonly thrown: Register;
  /** Holds the result while `finally` blocks run. */
  readonly result: Register;
  /** The statements that a jump from here may leave, outermost first. */
  readonly enclosing: (JumpTarget | Finalizer)[] = [];
  readonly capturedEarly = new Set<Variable>();
  size = 0;
  /** The handler and the loop around the blocks that are started from now on. */
  handler: Block | undefined = undefined;
  isCaught = false;
  loop: Loop | undefined = undefined;

  readonly #registers = new Map<Variable, Register>();
  #top = 0;
  /** `undefined` after a jump. Code that follows one gets a block without predecessors. */
  #current: Block | undefined;

  constructor(
    readonly root: TS.Node,
    variables: Iterable<Variable | undefined>,
    private readonly lowering: Lowering,
  ) {
    this.scopes = scopesOf(root.getSourceFile());
    for (const variable of variables) if (variable) this.#registers.set(variable, this.temporary());
    this.thrown = this.temporary();
    this.result = this.temporary();
    this.start(new Block());
  }

  expression(node: TS.Node): Register {
    return this.lowering.expression(this, node);
  }

  statement(node: TS.Statement, labels: readonly string[] = []): void {
    this.scoped(() => this.lowering.statement(this, node, labels));
  }

  /** Lowers code inside a statement that a jump may leave. */
  within(around: JumpTarget | Finalizer, lower: () => void): void {
    this.enclosing.push(around);
    lower();
    this.enclosing.pop();
  }

  registerOf(variable: Variable | undefined): Register {
    return (variable && this.#registers.get(variable)) ?? NO_REGISTER;
  }

  temporary(): Register {
    this.size = Math.max(this.size, this.#top + 1);
    return this.#top++;
  }

  /** The temporaries that `lower` takes are free again afterwards. */
  scoped(lower: () => void): void {
    const top = this.#top;
    lower();
    this.#top = top;
  }

  /** Continues in `block`. The current block falls through into it. */
  start(block: Block): Block {
    if (this.#current) this.jump(block);
    block.index = this.blocks.push(block) - 1;
    block.handler = this.handler;
    if (this.handler) this.handler.predecessorCount += 2;
    block.isCaught = this.isCaught;
    block.loop = this.loop;
    return (this.#current = block);
  }

  emit<Op extends Instruction["op"]>(
    op: Op,
    node: TS.Node,
    from: readonly Register[],
    detail: DetailOf<Op>,
    to: Register = this.temporary(),
  ): Register {
    const { instructions } = this.#current ?? this.start(new Block());
    instructions.push({ op, node, to, from, detail } as Instruction);
    return to;
  }

  literal(node: TS.Node, value: DetailOf<"literal">, to?: Register): Register {
    return this.emit("literal", node, NO_OPERANDS, value, to);
  }

  /** A value of which nothing is known. */
  unknown(node: TS.Node): Register {
    return this.emit("compute", node, NO_OPERANDS, "use");
  }

  end<Op extends Exit["op"]>(
    op: Op,
    node: TS.Node,
    from: readonly Register[],
    detail: DetailOf<Op>,
    successors: readonly Block[] = [],
    to = NO_REGISTER,
  ): void {
    if (!this.#current) return;
    this.#current.exit = { op, node, to, from, detail } as Exit;
    this.#current.successors = successors;
    for (const successor of successors) successor.predecessorCount++;
    this.#current = undefined;
  }

  jump(target: Block): void {
    this.end("jump", this.root, NO_OPERANDS, undefined, [target]);
  }

  branch(node: TS.Node, value: Register, test: Test, yes: Block, no: Block): void {
    this.end("branch", node, [value], test, [yes, no]);
  }

  /** Lowers an `if` without an `else`: `then` runs where the test comes out as `outcome`. */
  when(node: TS.Node, value: Register, test: Test, outcome: boolean, then: () => void): void {
    const [taken, skipped, after] = [new Block(), new Block(), new Block()];
    this.branch(node, value, test, outcome ? taken : skipped, outcome ? skipped : taken);
    this.start(taken);
    then();
    this.jump(after);
    this.start(skipped);
    this.start(after);
  }
}
