import type TS from "typescript";
import type { CallSite } from "../../interpreter/results.js";
import type { OperationCall } from "../../models/activation.js";
import type { PartKey } from "../../types/keys/comparison.js";
import type { Flow } from "../flow.js";

/** One library call in a chain: a call by itself, or a stage of a pipe. */
export interface ChainLink {
  readonly site: CallSite;
  /** Its place among the stages, or 0. */
  readonly at: number;
  readonly node: TS.Node;
  /** Its runs. Code of the user's own, which may do anything with what it is given, has none. */
  readonly runs: readonly OperationCall[];
  /** Its keys, where they are the same in each run. */
  readonly keys: readonly (PartKey | undefined)[];
}

/** Which calls work on the results of which. Each link is worked out once, however many lead to it. */
export class Chains {
  readonly #links = new Map<CallSite, (ChainLink | undefined)[]>();

  constructor(readonly flow: Flow) {}

  #linkAt(site: CallSite, at: number): ChainLink | undefined {
    let links = this.#links.get(site);
    if (!links) this.#links.set(site, (links = []));
    return (links[at] ??= linkAt(this.flow, site, at));
  }

  /** A link for each stage of a pipe, or one for a library call that has its subject. */
  linksOf(site: CallSite): ChainLink[] {
    if (!site.stages && site.operationCalls[0]?.operands.isStep !== false) return [];
    const places = site.stages ? [...site.stages.keys()].slice(1) : [0];
    return places.flatMap((at) => this.#linkAt(site, at) ?? []);
  }

  /** The links that work on a link's result, or `undefined` if something else can see that result. */
  after({ site, at }: ChainLink, throughVariables: boolean): ChainLink[] | undefined {
    const following = site.stages && this.#linkAt(site, at + 1);
    if (following) return [following];
    const { reads, stores } = site.uses;
    if (reads.length === 0 || (stores.length > 0 && !throughVariables)) return undefined;
    const links: ChainLink[] = [];
    for (const { instruction, operand } of reads) {
      const user = instruction.op === "call" ? this.flow.sitesAt(instruction.node)[0] : undefined;
      const subject = user?.stages ? user.stages[0] : user?.operationCalls[0]?.operands.subject;
      if (!user || !subject) return undefined;
      const isSubject =
        operand === 1 ? subject.value === user.call.receiver?.value : subject === user.call.args[operand - 2];
      const link = isSubject ? this.#linkAt(user, user.stages ? 1 : 0) : undefined;
      if (!link) return undefined;
      links.push(link);
    }
    return links;
  }
}

function linkAt(flow: Flow, site: CallSite, at: number): ChainLink | undefined {
  const { node } = site.instruction;
  const stage = site.stages ? site.stages[at] : { value: site.callee, node };
  if (!stage) return undefined;
  const functions = flow.sitesAt(node).map((one) => (one.stages ? one.stages[at]?.value : one.callee));
  const [first] = functions;
  const isOne = functions.every((one) =>
    one?.kind === "operation" && first?.kind === "operation"
      ? one.step?.node === first.step?.node && one.called === first.called
      : !site.stages && one?.kind === "object" && first?.kind === "object",
  );
  const call = site.stages ? undefined : node;
  const source = first?.kind === "operation" && first.step ? first.step.node : call;
  // A stage that is not written in place may be another function where the analysis has missed a path.
  const isFixed = stage.node === source || !site.stages || !flow.mayMissPaths(node);
  const runs = (isOne && isFixed && source && flow.operationCalls.get(source)) || [];
  const keys = runs[0]?.keys.map((own, place) =>
    runs.every((one) => one.keys[place]?.key === own?.key) ? own?.key : undefined,
  );
  return { site, at, node: stage.node ?? node, runs, keys: keys ?? [] };
}
