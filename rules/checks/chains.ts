import type TS from "typescript";
import type { PartKey } from "../types/keys/comparison.js";
import type { OperationCall, CallSite } from "../flow/frame.js";
import type { Flow } from "./flow.js";

/** One library call in a chain: a call by itself, or a stage of a pipe. */
export interface ChainLink {
  readonly site: CallSite;
  /** Its place among the stages, or 0. */
  readonly at: number;
  readonly node: TS.Node;
  /** Its runs. Code of the user's own, which may do anything with what it is given, has none. */
  readonly all: readonly OperationCall[];
  /** Its keys, where they are the same in each run. */
  readonly keys: readonly (PartKey | undefined)[];
}

/** Which calls work on the results of which. Each step is worked out once, however many lead to it. */
export class Chains {
  readonly #steps = new Map<CallSite, (ChainLink | undefined)[]>();

  constructor(readonly flow: Flow) {}

  stepAt(site: CallSite, at: number): ChainLink | undefined {
    let steps = this.#steps.get(site);
    if (!steps) this.#steps.set(site, (steps = []));
    return (steps[at] ??= stepAt(this.flow, site, at));
  }

  /** The steps that work on a step's result, if nothing else can see that. */
  after({ site, at }: ChainLink, throughVariables: boolean): ChainLink[] | undefined {
    const following = site.stages && this.stepAt(site, at + 1);
    if (following) return [following];
    const { reads, stores } = site.uses;
    if (reads.length === 0 || (stores.length > 0 && !throughVariables)) return undefined;
    const steps: ChainLink[] = [];
    for (const { instruction, operand } of reads) {
      const taker = instruction.op === "call" ? this.flow.sitesAt(instruction.node)[0] : undefined;
      const subject = taker?.stages ? taker.stages[0] : taker?.operationCalls[0]?.operands.subject;
      if (!taker || !subject) return undefined;
      const isSubject = operand === 1 ? subject.value === taker.receiver : subject === taker.args[operand - 2];
      const step = isSubject ? this.stepAt(taker, taker.stages ? 1 : 0) : undefined;
      if (!step) return undefined;
      steps.push(step);
    }
    return steps;
  }
}

function stepAt(flow: Flow, site: CallSite, at: number): ChainLink | undefined {
  const { node } = site.instruction;
  const stage = site.stages ? site.stages[at] : { value: site.callee, node };
  if (!stage) return undefined;
  const operators = flow.sitesAt(node).map((one) => (one.stages ? one.stages[at]?.value : one.callee));
  const [operator] = operators;
  const isOne = operators.every((one) =>
    one?.kind === "operation" && operator?.kind === "operation"
      ? one.step?.node === operator.step?.node && one.called === operator.called
      : !site.stages,
  );
  const source = operator?.kind === "operation" && operator.step ? operator.step.node : site.stages ? undefined : node;
  const all = (isOne && source && flow.operationCalls.get(source)) || [];
  const keys = all[0]?.keys.map((use, place) =>
    all.every((one) => one.keys[place]?.key === use?.key) ? use?.key : undefined,
  );
  return { site, at, node: stage.node ?? node, all, keys: keys ?? [] };
}
