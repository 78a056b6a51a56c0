import type TS from "typescript";
import { isFieldNeverChanged } from "../types/changes.js";
import { hasFlag } from "../types/predicates.js";
import type { Project } from "../types/project.js";
import { ELEMENT, type Selector } from "../types/member-types.js";
import { possibleContents } from "../flow/by-type.js";
import type { Run, Session, Observation } from "../flow/frame.js";
import { stateIn, EMPTY_HEAP } from "../flow/path.js";
import { settledValue } from "../flow/promises.js";
import { PathNode } from "../flow/trail.js";
import { type Contents, ofType, type Value } from "../flow/values.js";
import { hasReturnType, isFn } from "../syntax/functions.js";
import * as ts from "../typescript.js";

/** A value on each path that gets to it. Without a run, nothing is known of those paths. */
export interface Observed {
  readonly run: Run | undefined;
  readonly observations: readonly Observation[];
}

function sightingOf(
  value: Value,
  { node, heap, pathNode }: Pick<Observation, "node" | "heap" | "pathNode">,
): Observation {
  return {
    node,
    value,
    objectState: value.kind === "object" ? stateIn(heap, value) : undefined,
    heap,
    pathNode,
    isWritten: false,
  };
}

/** A promise counts as what it will give. */
function awaited(observation: Observation): Observation {
  const value = settledValue(observation.value);
  return value === observation.value ? observation : sightingOf(value, observation);
}

export function contentsSeen(project: Project, observation: Observation): readonly Contents[] {
  const { value, objectState, node, isWritten } = awaited(observation);
  return possibleContents(project, value, objectState, isWritten ? node : undefined);
}

export function seenByType(node: TS.Node, type: TS.Type): Observed {
  return {
    run: undefined,
    observations: [sightingOf(ofType(type), { node, heap: EMPTY_HEAP, pathNode: new PathNode() })],
  };
}

/** What is one step inside a value, where the flow knows more of that than `types`. */
export function seenInside(
  project: Project,
  { run, observations }: Observed,
  step: Selector,
  types: readonly TS.Type[],
): Observed | undefined {
  const inner = observations.map(awaited).map(({ objectState, ...whole }) => {
    const { items, fields, stale } = objectState ?? {};
    const placed = step !== ELEMENT && items?.known[Number(step)];
    const old = step === ELEMENT ? undefined : stale?.get(step);
    const field =
      step === ELEMENT
        ? undefined
        : (fields?.get(step) ?? (old && isFieldNeverChanged(project, step) ? old : undefined));
    const isElement = step === ELEMENT || /^\d+$/.test(step);
    const held = placed
      ? [placed.value]
      : items && isElement
        ? [...items.known.map(({ value }) => value), ...items.more]
        : field
          ? [field]
          : undefined;
    const isAll = held !== undefined && (!items || Boolean(placed) || !items.isOpen);
    const possibleParts = [...(held ?? []), ...(old ? [old] : [])].flatMap((value) =>
      value.kind === "object" ? (stateIn(whole.heap, value).contents?.parts ?? []) : [],
    );
    const others = isAll ? [] : types.map((type) => Object.assign(ofType(type), { possibleParts }));
    return {
      isKnown: held !== undefined || old !== undefined,
      observations: [...(held ?? []), ...others].map((value) => sightingOf(value, whole)),
    };
  });
  return inner.some(({ isKnown }) => isKnown)
    ? { run, observations: inner.flatMap((one) => one.observations) }
    : undefined;
}

/** The paths on which a value is this member of its union, as a field with a literal tells. Without any, types decide. */
export function seenAs({ checker }: Project, { run, observations }: Observed, member: TS.Type): Observed | undefined {
  const isIt = (observation: Observation): boolean => {
    const { fields, stale } = awaited(observation).objectState ?? {};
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

/** What a function in view returns, unless it declares that. */
export function seenReturned(session: Session, { observations }: Observed): Observed | undefined {
  const all = observations.map(({ value, node, pathNode }) => {
    const unit = value.kind === "closure" ? value.body.unit : undefined;
    const summary =
      value.kind === "closure" && unit && isFn(unit) && !hasReturnType(unit)
        ? session.summaryOf(value.body)
        : undefined;
    return summary?.results.map((result) => sightingOf(result.value, { node, heap: result.heap, pathNode }));
  });
  return all.every((one) => one?.length)
    ? { run: undefined, observations: all.flatMap((one) => one ?? []) }
    : undefined;
}
