// Compares the parts of one product with those that a type requires.

import type TS from "typescript";
import { contentsOfType } from "../../domain/contents-by-type.js";
import { find, isDisputed, lacks } from "../../domain/contents.js";
import type { Contents, Value } from "../../domain/values.js";
import { isCertain } from "../../interpreter/certainty.js";
import { core } from "../../libraries/core.js";
import { isKnownAt, type TypedKey } from "../../types/keys/comparison.js";
import { hasFlag, isUnknown, isVariableType } from "../../types/predicates.js";
import { listsProducts, productTypesOf } from "../../types/product-types.js";
import type { Project } from "../../types/project.js";
import * as ts from "../../typescript.js";
import type { Fault } from "../check.js";
import type { Flow, Observed } from "../flow.js";
import { observedContents } from "./observations.js";

/** The context in which a value is compared with a required type. */
export interface Boundary {
  readonly flow: Flow;
  /** Whether the required type has type parameters that a call infers. What it passes as one of those is unknown. */
  readonly infers?: boolean;
  /** The key that a call gives for a part such as `PartOf<K>`. */
  readonly resolve?: (part: TS.Type) => TypedKey | undefined;
  /** What a call passes to a parameter of the checked callback, where it knows more than the required type. */
  readonly argumentAt?: (parameterAt: number) => Observed | undefined;
}

/** The same boundary, for a member of the value. */
export function forMember({ flow, infers, resolve }: Boundary): Boundary {
  return { flow, infers, resolve };
}

/**
 * The fault of a product that, on some path, fits none of the required types. If it was not `observed`, it goes by its
 * `types`. If those do not fit either, the fault is certain on however few paths it happens.
 */
export function checkParts(
  { flow: { project }, resolve }: Boundary,
  node: TS.Node,
  observed: Observed | undefined,
  types: () => readonly TS.Type[],
  required: readonly TS.Type[],
): Fault[] {
  if (required.some((type) => takesAnyProduct(project, type))) return [];
  const choices = required
    .flatMap((type) => productTypesOf(project, type))
    .filter(({ isProduct }) => isProduct)
    .map(({ parts, unresolved }) => [
      ...parts.filter(({ key }) => isKnownAt(key, node)).map(({ key, type }) => ({ key, valueType: type })),
      ...unresolved.flatMap((type) => resolve?.(type) ?? []),
    ]);
  const faultOf = (contents: Contents, listed: readonly TypedKey[]): Fault | undefined => {
    const asked = listed.filter(({ key }) => !isDisputed(project, contents, key));
    const wanted = asked.filter(({ key }) => lacks(project, contents, key));
    if (wanted.length > 0) return { kind: "absent", node, wanted, contents, library: core };
    const ambiguous = asked.find(({ key }) => find(project, contents, key).length > 1);
    return ambiguous && { kind: "ambiguous", node, key: ambiguous.key, parts: find(project, contents, ambiguous.key) };
  };
  const distance = (fault: Fault): number => (fault.kind === "absent" ? fault.wanted.length : 0);
  const nearest = (contents: Contents): Fault[] => {
    const faults = choices.flatMap((choice) => faultOf(contents, choice) ?? []);
    return faults.length < choices.length
      ? []
      : faults.sort((one, other) => distance(one) - distance(other)).slice(0, 1);
  };
  const byType = (): Fault[] => types().flatMap((type) => contentsOfType(project, type, node).flatMap(nearest));
  if (!observed) return byType().slice(0, 1);

  const failing = observed.observations.flatMap((observation) => {
    const [fault] = isForeign(observation.value) ? [] : observedContents(project, observation).flatMap(nearest);
    return fault ? { fault, pathNode: observation.pathNode } : [];
  });
  const [first] = failing;
  if (!first) return [];
  const { run } = observed;
  const isOnlyPossible =
    run !== undefined &&
    byType().length === 0 &&
    !isCertain(
      run,
      failing.map(({ pathNode }) => pathNode),
    );
  return [{ ...first.fault, isOnlyPossible, isOnSomePaths: failing.length < observed.observations.length }];
}

/** Another library's container, which can only be there for another member of a union. */
function isForeign(value: Value): boolean {
  const provenance = value.kind === "object" ? value.provenance : undefined;
  if (provenance?.kind === "alias") return isForeign(provenance.of);
  return provenance?.kind === "operation" && provenance.called.library !== core;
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
