import type TS from "typescript";
import type { Exit, Graph, Instruction } from "../ir/instructions.js";

/**
 * What decided that a path goes one way at a fork:
 * - `own`: the function under analysis, whose conditions count as independent.
 * - `helper`: a helper, whatever its arguments are.
 * - `call`: the arguments of a call.
 * - an instruction of a helper, which is one of the last two. Which one is worked out only if a fault needs it.
 */
export type Cause = "own" | "helper" | "call" | { readonly graph: Graph; readonly instruction: Instruction | Exit };

/**
 * A node of the path graph, which records how the paths of a function fork and join. Each route from its start is a
 * path through the code. `interpreter/certainty.ts` reads it.
 */
export class PathNode {
  readonly next: PathNode[] = [];
  /** Whether a path ends here without returning, as an endless loop does. */
  isExit = false;
  /** Whether an exception reaches the function under analysis here. */
  isThrow = false;

  constructor(
    readonly cause?: Cause,
    /** What coming here assumes, such as the block of a branch. */
    readonly assumption?: object,
    /** In a source model, whose blocks many calls share: the call. */
    readonly callSite?: TS.Node,
  ) {}

  then(node = new PathNode()): PathNode {
    this.next.push(node);
    return node;
  }
}
