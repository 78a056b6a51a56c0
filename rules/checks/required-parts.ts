import type TS from "typescript";
import { compareKeys, isKnownAt, type TypedKey } from "../types/keys/comparison.js";
import { productTypesOf, listsProducts } from "../types/product-types.js";
import { hasFlag, isUnknown, isVariableType } from "../types/predicates.js";
import type { Project } from "../types/project.js";
import { isCertain } from "../flow/analysis.js";
import { contentsOfType } from "../flow/by-type.js";
import { find, isPresent, lacks } from "../flow/contents.js";
import type { Contents, Value } from "../flow/values.js";
import { core } from "../libraries/core.js";
import * as ts from "../typescript.js";
import type { Fault } from "./fault.js";
import type { Flow } from "./flow.js";
import { contentsSeen, type Observed } from "./seen.js";

/** Where a value is held against a required type. */
export interface Check {
  readonly flow: Flow;
  /** Whether the required type has type parameters that a call infers. What it passes as one of those is unknown. */
  readonly infers?: boolean;
  /** The key that a call gives for a part such as `PartOf<K>`. */
  readonly resolve?: (part: TS.Type) => TypedKey | undefined;
  /** What a call passes to a parameter of the checked callback, where it knows more than the required type. */
  readonly argumentAt?: (parameterAt: number) => Observed | undefined;
}

/** The same check, one step inside the value. */
export function within({ flow, infers, resolve }: Check): Check {
  return { flow, infers, resolve };
}

/**
 * The fault of a product that, on some path, fits none of the required types. Without `seen` it goes by its `types`. If
 * those do not fit either, the fault is certain on however few paths it happens.
 */
export function checkHolding(
  { flow: { project }, resolve }: Check,
  node: TS.Node,
  seen: Observed | undefined,
  types: () => readonly TS.Type[],
  required: readonly TS.Type[],
): Fault[] {
  if (required.length === 1 && seen && plainlyFits(project, seen, required[0] as TS.Type)) return [];
  if (required.some((type) => takesAnyProduct(project, type))) return [];
  const choices = required
    .flatMap((type) => productTypesOf(project, type))
    .filter(({ isProduct }) => isProduct)
    .map(({ parts, unresolved }) => [
      ...parts.filter(({ key }) => isKnownAt(key, node)).map(({ key, type }) => ({ key, valueType: type })),
      ...unresolved.flatMap((type) => resolve?.(type) ?? []),
    ]);
  const faultOf = (contents: Contents, uses: readonly TypedKey[]): Fault | undefined => {
    const wanted = uses.filter(({ key }) => lacks(project, contents, key));
    if (wanted.length > 0) return { kind: "absent", node, wanted, contents, library: core };
    const ambiguous = uses.find(({ key }) => find(project, contents, key).length > 1);
    return ambiguous && { kind: "ambiguous", node, key: ambiguous.key, parts: find(project, contents, ambiguous.key) };
  };
  const distance = (fault: Fault): number => (fault.kind === "absent" ? fault.wanted.length : 0);
  const nearest = (contents: Contents): Fault[] => {
    const faults = choices.flatMap((uses) => faultOf(contents, uses) ?? []);
    return faults.length < choices.length
      ? []
      : faults.sort((one, other) => distance(one) - distance(other)).slice(0, 1);
  };
  const byType = (): Fault[] => types().flatMap((type) => contentsOfType(project, type, node).flatMap(nearest));
  if (!seen) return byType().slice(0, 1);

  const failing = seen.observations.flatMap((observation) => {
    const [fault] = isForeign(observation.value) ? [] : contentsSeen(project, observation).flatMap(nearest);
    return fault ? { fault, pathNode: observation.pathNode } : [];
  });
  const [first] = failing;
  if (!first) return [];
  const { run } = seen;
  const isOnlyPossible =
    run !== undefined &&
    byType().length === 0 &&
    !isCertain(
      run,
      failing.map(({ pathNode }) => pathNode),
    );
  return [{ ...first.fault, isOnlyPossible, isOnSomePaths: failing.length < seen.observations.length }];
}

/** Another library's container, which can only be there for another member of a union. */
function isForeign(value: Value): boolean {
  const provenance = value.kind === "object" ? value.provenance : undefined;
  if (provenance?.kind === "alias") return isForeign(provenance.of);
  return provenance?.kind === "operation" && provenance.called.library !== core;
}

/** The usual case: on every path, the product has each required part under that very key. */
function plainlyFits(project: Project, { observations }: Observed, required: TS.Type): boolean {
  const [only, ...others] = productTypesOf(project, required);
  const hasAll = ({ parts }: Contents): boolean =>
    only?.parts.every(({ key }) =>
      parts.some((part) => compareKeys(project, part.key, key) === "same" && isPresent(part)),
    ) ?? false;
  return (
    others.length === 0 &&
    only?.unresolved.length === 0 &&
    observations.every((observation) => contentsSeen(project, observation).every(hasAll))
  );
}

/** A member of a union, such as `object` or `Iterable`, that every product fits. */
function takesAnyProduct(project: Project, type: TS.Type): boolean {
  if (listsProducts(project, type)) return false;
  if (!hasFlag(type, ts.TypeFlags.Object))
    return isUnknown(type) || isVariableType(type) || hasFlag(type, ts.TypeFlags.NonPrimitive);
  const isMet = ({ flags, name }: TS.Symbol): boolean =>
    (flags & ts.SymbolFlags.Optional) !== 0 || name.startsWith("__@iterator");
  return type.getCallSignatures().length === 0 && type.getProperties().every(isMet);
}
