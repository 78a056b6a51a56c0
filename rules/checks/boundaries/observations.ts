// What the interpreter has observed of the values inside a value.

import type TS from "typescript";
import { possibleContents } from "../../domain/contents-by-type.js";
import { allElementsOf } from "../../domain/elements.js";
import { PathNode } from "../../domain/path-graph.js";
import { EMPTY_HEAP, partsIn } from "../../domain/path.js";
import { type Contents, FRESH, type ObjectState, ofType, type Value } from "../../domain/values.js";
import { type Observation, observedState } from "../../interpreter/results.js";
import { resolvedValue } from "../../models/promises.js";
import type { Summaries } from "../../models/summaries.js";
import { hasReturnType, isFn } from "../../syntax/functions.js";
import { ELEMENT, isIndex, type Selector } from "../../types/member-types.js";
import { hasFlag } from "../../types/predicates.js";
import type { Project } from "../../types/project.js";
import * as ts from "../../typescript.js";
import type { Observed } from "../flow.js";

/** Another value on the same path, which has no expression of its own. */
function observationOf(value: Value, place: Pick<Observation, "node" | "heap" | "pathNode">): Observation {
  return { ...place, value, hasOwnNode: false };
}

/** A promise counts as what it will give. */
function awaited(observation: Observation): Observation {
  const value = resolvedValue(observation.value);
  return value === observation.value ? observation : observationOf(value, observation);
}

export function observedContents(project: Project, observation: Observation): readonly Contents[] {
  const settled = awaited(observation);
  return possibleContents(
    project,
    settled.value,
    observedState(settled),
    settled.hasOwnNode ? settled.node : undefined,
  );
}

export function observedByType(node: TS.Node, type: TS.Type): Observed {
  return {
    run: undefined,
    observations: [observationOf(ofType(type), { node, heap: EMPTY_HEAP, pathNode: new PathNode() })],
  };
}

/** A member of a value, where the interpreter knows more of it than `types`. */
export function observedMember(
  project: Project,
  { run, observations }: Observed,
  selector: Selector,
  types: readonly TS.Type[],
): Observed | undefined {
  const inner = observations.map(awaited).map((whole) => {
    const state = observedState(whole) ?? FRESH;
    const { held, isAll } = memberIn(state, selector);
    const old = selector === ELEMENT ? undefined : state.staleFields.get(selector);
    const possibleParts = [...(held ?? []), old].flatMap((value) => partsIn(whole.heap, value) ?? []);
    const others = isAll ? [] : types.map((type) => Object.assign(ofType(type), { possibleParts }));
    return {
      isKnown: held !== undefined || old !== undefined,
      observations: [...(held ?? []), ...others].map((value) => observationOf(value, whole)),
    };
  });
  return inner.some(({ isKnown }) => isKnown)
    ? { run, observations: inner.flatMap((one) => one.observations) }
    : undefined;
}

/** The values that a member of an object is known to have, and whether it can have no other. */
function memberIn(
  { elements, fields }: ObjectState,
  selector: Selector,
): { held: Value[] | undefined; isAll: boolean } {
  const placed = selector === ELEMENT ? undefined : elements?.known[Number(selector)];
  if (placed) return { held: [placed.value], isAll: true };
  const isClosed = !elements?.isOpen;
  if (elements && (selector === ELEMENT || isIndex(selector)))
    return { held: allElementsOf(elements), isAll: isClosed };
  const field = selector === ELEMENT ? undefined : fields.get(selector);
  return { held: field && [field], isAll: field !== undefined && isClosed };
}

/**
 * The paths on which a value is this member of its union, as a field with a literal tells. Without any, types decide.
 */
export function observedAsMember(
  { checker }: Project,
  { run, observations }: Observed,
  member: TS.Type,
): Observed | undefined {
  const isIt = (observation: Observation): boolean => {
    const { fields, staleFields: stale } = observedState(awaited(observation)) ?? {};
    const tags = [...(stale?.entries() ?? []), ...(fields?.entries() ?? [])].flatMap(([name, value]) => {
      const property = value.kind === "literal" ? member.getProperty(name) : undefined;
      const type = property && checker.getTypeOfSymbol(property);
      if (!type || value.kind !== "literal") return [];
      if (type.isStringLiteral() || type.isNumberLiteral()) return type.value === value.value;
      return hasFlag(type, ts.TypeFlags.BooleanLiteral) ? checker.typeToString(type) === String(value.value) : [];
    });
    return tags.length > 0 && tags.every(Boolean);
  };
  const own = observations.filter(isIt);
  return own.length > 0 ? { run, observations: own } : undefined;
}

/** What a function with source returns, unless it declares that. */
export function observedResult(summaries: Summaries, { observations }: Observed): Observed | undefined {
  const all = observations.map(({ value, node, pathNode }) => {
    const isInferred = value.kind === "closure" && isFn(value.unit) && !hasReturnType(value.unit);
    const summary = isInferred ? summaries.summaryOf(value.unit) : undefined;
    return summary?.results.map((result) => observationOf(result.value, { node, heap: result.heap, pathNode }));
  });
  return all.every((one) => one?.length)
    ? { run: undefined, observations: all.flatMap((one) => one ?? []) }
    : undefined;
}
