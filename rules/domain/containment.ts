import { CONTAINMENT_DEPTH } from "../bounds.js";
import { isSynthetic } from "../syntax/tree.js";
import { holdsContainers } from "../types/containers.js";
import { handlesContainers } from "../types/functions.js";
import type { Project } from "../types/project.js";
import { typeOf } from "./contents-by-type.js";
import { allElementsOf } from "./elements.js";
import type { Path } from "./path.js";
import type { AbstractObject, ObjectState, Value } from "./values.js";

/** The values directly inside an object: in its fields, its elements and its parts. */
export function valuesInObject({ fields, staleFields, elements, contents }: ObjectState): readonly Value[] {
  const inFields = staleFields.size === 0 ? fields.values : fields.values.concat(staleFields.values);
  if (!elements && !contents) return inFields;
  const held = inFields.concat(elements ? allElementsOf(elements) : []);
  for (const { value } of contents?.parts ?? []) if (value) held.push(value);
  return held;
}

/** Whether a value is, or holds, a container or a function that works on one. A call without any is not followed. */
export function involvesContainers(
  project: Project,
  path: Path,
  value: Value | undefined,
  depth = CONTAINMENT_DEPTH,
): boolean {
  if (!value || value.kind === "literal" || depth === 0) return false;
  if (value.kind === "operation") return true;
  const isInvolved = (held: Value | undefined): boolean => involvesContainers(project, path, held, depth - 1);
  if (value.kind === "closure")
    return isSynthetic(value.unit) || handlesContainers(project, value.unit) || value.captured.some(isInvolved);
  const state = path.stateOf(value);
  return (
    state.contents !== undefined ||
    value.isBuiltOnce ||
    value.provenance?.kind === "operation" ||
    valuesInObject(state).some(isInvolved)
  );
}

export function holdsContainersByType(project: Project, object: AbstractObject): boolean {
  const type = typeOf(project, object);
  return type !== undefined && holdsContainers(project, type);
}
