// Which calls give a new container, so that dropping their result loses something.

import type TS from "typescript";
import { allElementsOf } from "../../domain/elements.js";
import { stateIn } from "../../domain/path.js";
import { type AbstractObject, type Argument, type Value, valuesOf } from "../../domain/values.js";
import type { CallSite, Observation } from "../../interpreter/results.js";
import { core } from "../../libraries/core.js";
import { builds, type Library } from "../../libraries/library.js";
import type { OperationKind } from "../../libraries/operation-kinds.js";
import { resolvedValue } from "../../models/promises.js";
import { isPure } from "../../models/summaries.js";
import { asVariableOrField, unwrap } from "../../syntax/expressions.js";
import type { LibraryFunction } from "../../types/calls/declared-operations.js";
import { callAt, calleeName } from "../../types/calls/library-calls.js";
import { placedArguments, signaturesOf } from "../../types/calls/signatures.js";
import { libraryOfContainer } from "../../types/containers.js";
import { librariesIn } from "../../types/imports.js";
import { awaitedMembers, parameterTypeAt } from "../../types/member-types.js";
import { constraintOf, isVariableType } from "../../types/predicates.js";
import type { Project } from "../../types/project.js";
import { typeAt } from "../../types/symbols.js";
import * as ts from "../../typescript.js";
import type { Fault } from "../check.js";
import type { Flow } from "../flow.js";

/** A call that gives a new container, or a list or a promise of them. */
export interface Producer {
  /** Each run of the call. */
  readonly sites: readonly [CallSite, ...CallSite[]];
  readonly library: Library;
  /** Whether it starts from a container, and does not just build one. */
  readonly isUpdate: boolean;
  /** The library's function, if the call is one of that and not of a helper. */
  readonly called: LibraryFunction | undefined;
}

/** What a message says about a result that is lost. */
export interface Loss {
  readonly node: TS.CallExpression;
  readonly name: string;
  readonly library: Library;
  /** The name of the container's type. */
  readonly container: string | undefined;
  /** Whether the callee also does something else. */
  readonly hasEffects: boolean;
}

/**
 * The kinds of operation that may give a container, or a recipe for one, or anything else. The call's type says which.
 */
export const TYPED_RESULT_KINDS: readonly OperationKind[] = ["pure", "mergeRecipes", "updateProvided"];

/** A call as a producer, if it is one. `results` defaults to the values that the call returned. */
export function producerAt(flow: Flow, node: TS.Node, results?: readonly Observation[]): Producer | undefined {
  const { project } = flow;
  const [site, ...others] = flow.sitesAt(node);
  if (!site || !ts.isCallExpression(node)) return undefined;
  const sites = [site, ...others] as const;
  const given = results ?? sites.flatMap((one) => one.results);
  const callee = site.callee.kind === "operation" ? site.callee.called : undefined;

  const step = given[0]?.value;
  if (step?.kind === "operation") {
    // A step that is never given its subject. One that is stored is an unused variable, and no lost update.
    const isWrite = step.step && builds(step.called) && given.every(({ value }) => value.kind === "operation");
    const isDropped = isWrite && site.uses.reads.length + site.uses.stores.length === 0;
    return isDropped ? { sites, library: step.called.library, isUpdate: false, called: callee } : undefined;
  }
  // The operations that a pipe runs are those of its stages, and not its own.
  const direct = site.stages ? undefined : site.operationCalls.find((one) => one.node === node || callee);
  if (direct) {
    const { called, operands } = direct;
    if (builds(called)) return { sites, library: called.library, isUpdate: operands.subject !== undefined, called };
    const givesContainer =
      TYPED_RESULT_KINDS.includes(called.operation.kind) &&
      site.uses.reads.every(({ instruction }) => instruction.op === "return") &&
      libraryOfType(project, typeAt(project, node)) === called.library;
    return givesContainer ? { sites, library: called.library, isUpdate: false, called } : undefined;
  }
  return site.target === "opaque"
    ? producerBySignature(project, node, sites)
    : producerByResults(project, sites, given);
}

/** `transform(p)`, where the signature declares that it takes a product and gives one back. */
function producerBySignature(
  project: Project,
  node: TS.CallExpression,
  sites: Producer["sites"],
): Producer | undefined {
  const [{ uses }] = sites;
  if (uses.stores.length > 0 || uses.reads.some(({ instruction }) => instruction.op !== "return")) return undefined;
  const isProduct = (type: TS.Type | undefined): boolean => type !== undefined && libraryOfType(project, type) === core;
  const [signature, ...overloads] = librariesIn(project).has(core) ? signaturesOf(project, node) : [];
  if (!signature || overloads.length > 0 || !isProduct(signature.getReturnType())) return undefined;
  const takesOne = placedArguments(node).some((_, at) => isProduct(parameterTypeAt(project, signature, at)));
  return takesOne ? { sites, library: core, isUpdate: true, called: undefined } : undefined;
}

/** A helper or a pipe in which an operation made the result. */
function producerByResults(
  project: Project,
  sites: Producer["sites"],
  results: readonly Observation[],
): Producer | undefined {
  const [site] = sites;
  // A list that the caller had before, as `sort` returns it, is not lost with the result.
  const provenance = results
    .filter(({ value }) => value.kind !== "object" || value.serial >= site.since)
    .flatMap(newContainersIn)
    .filter(({ serial }) => serial >= site.since)
    .map(({ provenance: own }) => (own?.kind === "alias" && own.of.kind === "object" ? own.of.provenance : own))
    .find((one) => one?.kind === "operation");
  if (!provenance) return undefined;
  const { called, subject } = provenance;
  const isContainer =
    builds(called) ||
    (site.uses.reads.length === 0 && libraryOfType(project, typeAt(project, site.instruction.node)) !== undefined);
  if (!isContainer || results.some((result) => keepsAnUpdate(site, result))) return undefined;
  const mayGetContainer = valuesOf(site.call).some(
    (value) => value.kind === "object" && value.form !== "declared" && value.form !== "instance",
  );
  return {
    sites,
    library: called.library,
    isUpdate: subject !== undefined && builds(called) && mayGetContainer,
    called: undefined,
  };
}

/** The objects in a result that may be containers, and that have not escaped. */
function newContainersIn({ value, heap }: Observation): AbstractObject[] {
  const inside = (one: Value): AbstractObject[] => {
    const held = resolvedValue(one);
    if (held.kind !== "object") return [];
    const { elements, hasEscaped, contents } = stateIn(heap, held);
    if (!elements) return (contents ? !hasEscaped : held.provenance?.kind === "operation") ? [held] : [];
    return hasEscaped
      ? []
      : allElementsOf(elements).flatMap((element) =>
          element.kind === "object" && element.form === "list" ? [] : inside(element),
        );
  };
  return inside(value);
}

/**
 * Whether the call has put a new container in a variable or a field of its caller's: `xs.map((x) => (p = add(p, x)))`.
 */
function keepsAnUpdate({ since, effects }: CallSite, { heap }: Observation): boolean {
  const isNew = (value: Value): boolean =>
    value.kind === "object" && value.serial >= since && stateIn(heap, value).contents !== undefined;
  return (
    effects.oldestWritten < since &&
    heap.entries().some(([owner, { fields }]) => owner.serial < since && fields.values.some(isNew))
  );
}

function libraryOfType(project: Project, type: TS.Type): Library | undefined {
  const libraries = awaitedMembers(project, type).map((member) =>
    libraryOfContainer(project, (isVariableType(member) && constraintOf(project, member)) || member),
  );
  return libraries.every((library) => library === libraries[0]) ? libraries[0] : undefined;
}

export function hasSideEffects({ interpreter }: Flow, sites: readonly CallSite[]): boolean {
  return !sites.every(({ effects, since }) => isPure(interpreter, effects, since));
}

/**
 * The loss of a producer's result. It is not certain, but only possible, if the call may be there for its side effects.
 */
export function lossOf(
  flow: Flow,
  node: TS.CallExpression,
  { sites, library, called }: Producer,
): Loss & Pick<Fault, "isOnlyPossible" | "site"> {
  const { project } = flow;
  const hasEffects = called ? called.operation.mayHaveSideEffects === true : hasSideEffects(flow, sites);
  // Only a library whose advice depends on the type needs its name.
  const container = library.wording.useOf && awaitedMembers(project, typeAt(project, node))[0]?.getSymbol()?.name;
  return { node, site: node, name: calleeName(node), library, container, hasEffects, isOnlyPossible: hasEffects };
}

/** The variable or field at the start of a chain of updates. */
export function startOf(flow: Flow, node: TS.CallExpression): TS.Expression | undefined {
  const call = callAt(flow.project, node);
  const argument = call && !call.isStep ? call.subject : updatedArgumentOf(flow.sitesAt(node));
  const subject = argument && unwrap(argument);
  if (subject && ts.isCallExpression(subject)) return startOf(flow, subject);
  return subject && asVariableOrField(subject);
}

/** The one argument of which a helper gives a changed version. */
function updatedArgumentOf(sites: readonly CallSite[]): TS.Expression | undefined {
  const sourceOf = (value: Value | undefined, args: readonly Argument[]): TS.Node | undefined => {
    if (value?.kind !== "object") return undefined;
    const { provenance } = value;
    const own = args.find((one) => one.value === value)?.node;
    if (provenance?.kind === "alias") return own ?? sourceOf(provenance.of, args);
    return own ?? (provenance?.kind === "operation" ? sourceOf(provenance.subject, args) : undefined);
  };
  const sources = sites.flatMap(({ call, results }) =>
    results.flatMap(({ value }) => sourceOf(resolvedValue(value), call.args) ?? []),
  );
  return new Set(sources).size === 1 ? (sources[0] as TS.Expression) : undefined;
}
