import type TS from "typescript";
import { builds, calleeName, callAt, writtenCall } from "../types/library-calls.js";
import { libraryOfContainer } from "../types/containers.js";
import type { Project } from "../types/project.js";
import { awaitedMembers } from "../types/member-types.js";
import { isPlainField, typeAt } from "../types/symbols.js";
import type { Observation, CallSite } from "../flow/frame.js";
import { stateIn } from "../flow/path.js";
import { settledValue } from "../flow/promises.js";
import { isPure, mayReadField } from "../flow/sources.js";
import type { AbstractObject, Value } from "../flow/values.js";
import { isOverwritten } from "../ir/fields.js";
import type { Instruction } from "../ir/instructions.js";
import { type Uses, usesOf, type Use } from "../ir/liveness.js";
import type { Library } from "../libraries/library.js";
import { isFn } from "../syntax/functions.js";
import { addTo } from "../syntax/groups.js";
import * as ts from "../typescript.js";
import { isDroppedOnPurpose, isInlineCallback, isResultIgnored } from "./dropped-on-purpose.js";
import type { Dropped, Fault } from "./fault.js";
import type { Flow } from "./flow.js";
import { repairsOf } from "./read-later.js";

/** A call that gives a container, or a list or a promise of them. */
interface Maker {
  readonly site: CallSite;
  readonly library: Library;
  /** Whether it starts from a container, and does not just build one. */
  readonly isUpdate: boolean;
  readonly isDirect: boolean;
  readonly all: readonly CallSite[];
}

/** The updates that no path reads. Of a chain of them, only the last is reported. */
export function lostUpdates(flow: Flow): Fault[] {
  const faults: Fault[] = [];
  const unread = new Map<TS.Node, Maker | undefined>();
  const sources = new Map<TS.Node, TS.Node[]>();
  for (const [node, all] of flow.sites) {
    const [site] = all as [CallSite];
    if (!ts.isCallExpression(node)) continue;
    const dropped = site.dropped.length > 0 ? droppedByCallee(flow, node, all) : undefined;
    if (dropped) faults.push(dropped);
    if (!all.some(mayMake)) continue;
    const maker = makerOf(flow.project, all, all.length === 1 ? site.results : all.flatMap(({ results }) => results));
    // `Promise.all` only passes on what it is given.
    if (
      maker ??
      (site.callee?.kind === "object" &&
        site.results[0]?.value.kind === "object" &&
        site.results[0].value.form === "promise" &&
        /^(?:all|resolve)$/.test(calleeName(node)))
    )
      unread.set(node, maker);
  }

  // What is read makes all that it was made from read too.
  const read: TS.Node[] = [];
  const readersOf = (node: TS.Node): Uses["reads"] => {
    const [site] = flow.sites.get(node) as [CallSite];
    const { reads } = site.uses;
    const isListed = reads.some(({ instruction }) => instruction.op === "list");
    const all = isListed ? reads.flatMap((use) => pastList(site, use)) : reads;
    return all.filter((use) => !isIgnoredReturn(flow.project, site, use) && !isDeadStore(flow, use));
  };
  for (const node of unread.keys()) {
    const reads = readersOf(node);
    if (reads.every(({ instruction }) => instruction.op === "call" && unread.has(instruction.node)))
      for (const { instruction } of reads) addTo(sources, instruction.node, node);
    else read.push(node);
  }
  const spread = (from: TS.Node[]): void => {
    for (let node = from.pop(); node; node = from.pop())
      if (unread.delete(node)) from.push(...(sources.get(node) ?? []));
  };
  spread(read);

  const lastFirst = [...unread].sort(
    ([one], [other]) => Number(readersOf(one).length > 0) - Number(readersOf(other).length > 0) || other.end - one.end,
  );
  for (const [node, maker] of lastFirst) {
    if (!maker || !unread.has(node)) continue;
    const fault = lost(flow, node as TS.CallExpression, maker);
    if (fault) faults.push(fault);
    spread([node]);
  }
  return faults;
}

/** Whether a call's result is, or may hold, something that a library has made. */
function mayMake({ results, operationCalls }: CallSite): boolean {
  const isMade = ({ value, objectState }: Observation): boolean =>
    value.kind === "object"
      ? value.form === "promise" ||
        value.provenance?.kind === "operation" ||
        (objectState?.contents ?? objectState?.items) !== undefined
      : value.kind === "operation";
  return results.some(isMade) || operationCalls.some(({ called }) => builds(called));
}

/** A list that is written in place, as for `Promise.all`, only passes its elements on. */
function pastList({ frame }: CallSite, use: Use): readonly Use[] {
  const { op, to } = use.instruction;
  const uses = op === "list" ? usesOf(frame.graph, use, to) : undefined;
  return uses?.stores.length === 0 ? uses.reads : [use];
}

/** `this.p = next`, where the field is assigned again before anything can read it. A setter may do anything. */
function isDeadStore({ project, analysis, sites }: Flow, use: Use): boolean {
  const mayRead = ({ node }: Instruction, name: string): boolean =>
    sites.get(node)?.some(({ effects }) => mayReadField(analysis, effects, name)) ?? false;
  return isOverwritten(use, mayRead) && isPlainField(project, use.instruction.node);
}

function isIgnoredReturn(project: Project, { frame: { body } }: CallSite, { instruction }: Use): boolean {
  return (
    instruction.op === "return" &&
    body !== undefined &&
    isFn(body.unit) &&
    isInlineCallback(body.unit) &&
    isResultIgnored(project, body.unit)
  );
}

/** The things in a result that may be containers, and that went nowhere else. */
function madeIn({ value, heap, objectState }: Observation): AbstractObject[] {
  const inside = (one: Value): AbstractObject[] => {
    const held = settledValue(one);
    if (held.kind !== "object") return [];
    const { items, hasEscaped, contents } = held === value && objectState ? objectState : stateIn(heap, held);
    if (items)
      return hasEscaped
        ? []
        : [...items.known.map((element) => element.value), ...items.more].flatMap((element) =>
            element.kind === "object" && element.form === "list" ? [] : inside(element),
          );
    return (contents ? !hasEscaped : held.provenance?.kind === "operation") ? [held] : [];
  };
  return inside(value);
}

/** Whether the call has put a new container in a variable or a field of its caller's: `xs.map((x) => (p = add(p, x)))`. */
function keepsAnUpdate({ since, effects }: CallSite, { heap }: Observation): boolean {
  const isNew = (value: Value): boolean =>
    value.kind === "object" && value.serial >= since && stateIn(heap, value).contents !== undefined;
  return (
    effects.oldestChanged < since &&
    heap.entries().some(([owner, { fields }]) => owner.serial < since && fields.values.some(isNew))
  );
}

function libraryOfType(project: Project, node: TS.Node): Library | undefined {
  const libraries = awaitedMembers(project, typeAt(project, node)).map((member) => libraryOfContainer(project, member));
  return libraries.every((library) => library === libraries[0]) ? libraries[0] : undefined;
}

function makerOf(project: Project, all: readonly CallSite[], results: readonly Observation[]): Maker | undefined {
  const [site] = all as [CallSite];
  const { node } = site.instruction;
  const step = results[0]?.value;
  if (step?.kind === "operation") {
    // A step that is never given its subject. One that is kept in a variable is only unused.
    const isWrite = step.step && builds(step.called) && results.every(({ value }) => value.kind === "operation");
    const isDropped = isWrite && site.uses.reads.length + site.uses.stores.length === 0;
    const isDirect = site.callee?.kind === "operation";
    return isDropped ? { site, all, library: step.called.library, isUpdate: false, isDirect } : undefined;
  }
  const direct = site.stages
    ? undefined
    : site.operationCalls.find((one) => one.node === node || site.callee?.kind === "operation");
  if (direct) {
    const { called, operands } = direct;
    const isRecipe = ["pure", "mergeRecipes", "updateProvided"].includes(called.operation.kind);
    // Only the type of such a result says whether it is a container, and that is asked last.
    const isMade =
      builds(called) ||
      (isRecipe &&
        site.uses.reads.every(({ instruction }) => instruction.op === "return") &&
        libraryOfType(project, node) === called.library);
    return isMade
      ? {
          site,
          all,
          library: called.library,
          isUpdate: builds(called) && operands.subject !== undefined,
          isDirect: true,
        }
      : undefined;
  }
  const made = results.flatMap(madeIn).filter(({ serial }) => serial >= site.since);
  const provenance = made
    .map(
      (object) =>
        (object.provenance?.kind === "alias" && object.provenance.of.kind === "object" ? object.provenance.of : object)
          .provenance,
    )
    .find((one) => one?.kind === "operation");
  const isContainer =
    provenance &&
    (builds(provenance.called) || (site.uses.reads.length === 0 && libraryOfType(project, node) !== undefined));
  if (!provenance || !isContainer || results.some((result) => keepsAnUpdate(site, result))) return undefined;
  const isGiven = [site.receiver, ...site.args.map(({ value }) => value)].some(
    (value) => value?.kind === "object" && value.form !== "declared" && value.form !== "instance",
  );
  return {
    site,
    all,
    library: provenance.called.library,
    isUpdate: provenance.subject !== undefined && builds(provenance.called) && isGiven,
    isDirect: false,
  };
}

function describe(
  flow: Flow,
  node: TS.CallExpression,
  { all, library, isDirect }: Maker,
  name = calleeName(node),
): Dropped & Pick<Fault, "isOnlyPossible" | "site"> {
  const hasEffects = !isDirect && !all.every(({ effects, since }) => isPure(flow.analysis, effects, since));
  const container =
    library.wording.useOf && awaitedMembers(flow.project, typeAt(flow.project, node))[0]?.getSymbol()?.name;
  return { node, site: node, name, library, container, hasEffects, isOnlyPossible: hasEffects };
}

function lost(flow: Flow, node: TS.CallExpression, maker: Maker): Fault | undefined {
  const { site, isUpdate, isDirect } = maker;
  const { stores, reads } = site.uses;
  const fields = reads.flatMap(({ instruction }) => (instruction.op === "put" ? instruction : []));
  const names = [...stores.map(({ detail }) => detail.name), ...fields.map(({ detail }) => detail)];
  if (isDroppedOnPurpose(flow.project, node) || names.some((name) => name?.startsWith("_"))) return undefined;
  const call =
    isDirect && site.callee?.kind === "operation" && !site.callee.step
      ? writtenCall(site.callee.called, node)
      : callAt(flow.project, node);
  const variable = fields[0]?.node.getText() ?? names[0];
  if (variable !== undefined && !isUpdate) return undefined;
  const loss = { ...describe(flow, node, maker), call, ...(fields.length === 0 && repairsOf(flow, site)) };
  return variable === undefined ? { kind: "discarded", ...loss } : { kind: "lostUpdate", ...loss, variable };
}

/** `all.forEach(step)`. What an inline callback drops is reported inside it. */
function droppedByCallee(flow: Flow, node: TS.CallExpression, all: readonly CallSite[]): Fault | undefined {
  const [callback] = node.arguments;
  const maker = makerOf(
    flow.project,
    all,
    all.flatMap(({ dropped }) => dropped),
  );
  if (!maker || !callback || (isFn(callback) && isInlineCallback(callback)) || isDroppedOnPurpose(flow.project, node))
    return undefined;
  return { kind: "discarded", ...describe(flow, node, maker, calleeName(callback)), ...repairsOf(flow, maker.site) };
}
