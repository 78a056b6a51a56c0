// Two updates of a hook's state in one render. The variable keeps its value until the next render, so the second update
// starts from the same value as the first, and replaces its result:
//
//     setForm(set(form, A, 1));
//     setForm(set(form, B, 2));

import type TS from "typescript";
import { SETTER_CALLS } from "../../bounds.js";
import type { CallSite } from "../../interpreter/results.js";
import { alwaysReaches, dominates, mayReach } from "../../ir/dominance.js";
import type { Exit, Graph, Instruction } from "../../ir/instructions.js";
import { builds } from "../../libraries/library.js";
import { OPERATION_KINDS } from "../../libraries/operation-kinds.js";
import { packageOf } from "../../libraries/package-of.js";
import { STATE_HOOKS } from "../../libraries/state-hooks.js";
import type { OperationCall } from "../../models/activation.js";
import { isConst } from "../../syntax/declarations.js";
import { unwrap } from "../../syntax/expressions.js";
import { addTo } from "../../syntax/groups.js";
import { fixedValueOf } from "../../syntax/references.js";
import { variableOf } from "../../syntax/scopes.js";
import { contains, hasNode, nameText } from "../../syntax/tree.js";
import type { Variable } from "../../syntax/variables.js";
import { calleeName } from "../../types/calls/library-calls.js";
import { definitionOf } from "../../types/definitions.js";
import { compareKeys } from "../../types/keys/comparison.js";
import type { Project } from "../../types/project.js";
import * as ts from "../../typescript.js";
import type { Check, Fault } from "../check.js";
import type { Flow } from "../flow.js";
import { loopBodyOf } from "./loop-bodies.js";
import { type Loss, lossOf, type Producer, producerAt, startOf } from "./producers.js";

declare module "../check.js" {
  interface Faults {
    /** `next` is the call of the setter that replaces the result. In a loop, it is the same call. */
    staleState: Loss & { readonly state: string; readonly next: TS.CallExpression };
  }
}

export const staleState: Check = {
  ranks: { staleState: "lost" },
  needs: builds,
  find: (flow) => {
    const byGraph = new Map<Graph, SetterCall[]>();
    for (const [node, [site]] of flow.sites) {
      const call = site && ts.isCallExpression(node) ? setterCallAt(flow, node, site) : undefined;
      if (call) addTo(byGraph, call.site.graph, call);
    }
    return [...byGraph.values()]
      .map((calls) => calls.slice(0, SETTER_CALLS))
      .flatMap((calls) => calls.flatMap((call) => faultOf(flow, call, calls) ?? []));
  },
};

/** A call of a hook's setter with an update of that hook's state. */
interface SetterCall {
  readonly node: TS.CallExpression;
  readonly site: CallSite;
  readonly setter: Variable;
  readonly state: Variable;
  readonly update: TS.CallExpression;
  readonly producer: Producer;
}

function setterCallAt(flow: Flow, node: TS.CallExpression, site: CallSite): SetterCall | undefined {
  const setter = variableOf(node.expression);
  const state = setter && stateOf(flow.project, setter);
  const argument = node.arguments[0] && unwrap(node.arguments[0]);
  if (!setter || !state || !argument) return undefined;
  const update = unwrap(fixedValueOf(variableOf(argument)?.declaration) ?? argument);
  const producer = producerAt(flow, update);
  if (!producer?.isUpdate || !ts.isCallExpression(update)) return undefined;
  const start = startOf(flow, update);
  return start && variableOf(start) === state ? { node, site, setter, state, update, producer } : undefined;
}

/** The `state` in `const [state, setter] = useState(…)`. */
function stateOf(project: Project, { declaration }: Variable): Variable | undefined {
  if (
    !declaration ||
    !ts.isBindingElement(declaration) ||
    !ts.isArrayBindingPattern(declaration.parent) ||
    !isConst(declaration)
  )
    return undefined;
  const [state, setter] = declaration.parent.elements;
  const { initializer } = declaration.parent.parent;
  if (
    setter !== declaration ||
    !state ||
    !ts.isBindingElement(state) ||
    !initializer ||
    !ts.isCallExpression(initializer)
  )
    return undefined;
  const hook = definitionOf(project, initializer.expression);
  const owner = packageOf(hook.getSourceFile().fileName)?.name ?? "";
  const isHook = STATE_HOOKS.some(
    ({ name, packages }) => name === nameText((hook as TS.NamedDeclaration).name) && packages.includes(owner),
  );
  return isHook ? variableOf(state.name) : undefined;
}

function faultOf(flow: Flow, first: SetterCall, all: readonly SetterCall[]): Fault | undefined {
  const { graph, instruction } = first.site;
  // After an `await` or a `yield`, the first update may have been rendered.
  const suspends = ({ op, node }: Instruction | Exit): boolean =>
    op === "await" || node.kind === ts.SyntaxKind.YieldExpression;
  const follows = flow.callsAfter(first.node);
  const later = all.flatMap((other) => {
    const isIt = (one: Instruction | Exit): boolean => one === other.site.instruction;
    const isRival = other.setter === first.setter && other.update !== first.update;
    if (!isRival || !follows(other.node) || !mayReach(first.site, isIt, suspends) || buildsOn(other, first)) return [];
    const alwaysFollows = alwaysReaches(first.site, isIt, suspends);
    return overridesOnPurpose(flow, first, other, alwaysFollows) ? [] : { ...other, alwaysFollows };
  });
  const certain = later.find(
    ({ alwaysFollows, site }) => alwaysFollows || dominates(graph, instruction, site.instruction),
  );

  const loop = loopBodyOf(flow, first.node);
  const isRepeated =
    loop !== undefined &&
    contains(loop.code, first.update) &&
    !overridesOnPurpose(flow, first, first, true) &&
    !hasNode(loop.code, ts.isAwaitExpression) &&
    !(ts.isForOfStatement(loop.code) && loop.code.awaitModifier);
  const next = certain ?? (isRepeated ? first : later[0]);
  if (!next) return undefined;
  const loss = lossOf(flow, first.update, first.producer);
  return {
    kind: "staleState",
    ...loss,
    state: first.state.name,
    next: next.node,
    isOnlyPossible: !certain && !isRepeated,
  };
}

/** Whether the later update is given the earlier one's result, and so keeps it. */
function buildsOn(later: SetterCall, { producer }: SetterCall): boolean {
  return producer.sites[0].uses.reads.some(({ instruction }) => contains(later.update, instruction.node));
}

/**
 * Whether the later update stores another value for all that the earlier one wrote, as a special case does for a
 * default.
 */
function overridesOnPurpose(flow: Flow, earlier: SetterCall, later: SetterCall, isUnconditional: boolean): boolean {
  const [written, stored] = [operationsIn(flow, earlier.update), operationsIn(flow, later.update)];
  const overwrites = stored.filter(
    ({ called: { operation } }) => OPERATION_KINDS[operation.kind].writesKey ?? operation.kind === "remove",
  );
  // What a helper writes is not known here, but two calls of one helper may well write the same.
  if (written.length === 0)
    return !isUnconditional && (overwrites.length > 0 || calleeName(earlier.update) === calleeName(later.update));
  const isSameKey = (
    { keys: [own], operands }: OperationCall,
    { keys: [other], operands: others }: OperationCall,
  ): boolean => {
    if (own && other) return compareKeys(flow.project, own.key, other.key) === "same";
    // In a loop, one expression may give another key in each round.
    return earlier !== later && (!isUnconditional || operands.keys[0]?.value === others.keys[0]?.value);
  };
  return written.every((own) => overwrites.some((other) => isSameKey(own, other)));
}

/** The library calls of a chain or a pipe that is written in place. */
function operationsIn(flow: Flow, node: TS.Node | undefined): OperationCall[] {
  const [site] = node ? flow.sitesAt(node) : [];
  if (site?.stages) return site.operationCalls;
  const [call] = (node && flow.operationCalls.get(node)) ?? [];
  return call ? [call, ...operationsIn(flow, call.operands.subject?.node)] : [];
}
