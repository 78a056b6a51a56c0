import { isCollectionNeverChanged } from "../types/changes.js";
import { typeAt } from "../types/symbols.js";
import { outermost } from "../syntax/expressions.js";
import { nameText } from "../syntax/tree.js";
import * as ts from "../typescript.js";
import type { Frame } from "./frame.js";
import { itemsOf } from "./lists.js";
import { fieldsOf } from "./objects.js";
import type { Path } from "./path.js";
import { isOfInterest } from "./relevance.js";
import {
  type Argument,
  bare,
  exactly,
  isExact,
  type Elements,
  listOf,
  literal,
  pairOf,
  type AbstractObject,
  type Value,
} from "./values.js";

// Records and sets of steps, keys or containers that were written out in view. A loop over one visits each member once.
// Plain data, such as a long table of settings, is left to its types.

function isWorthListing({ project }: Frame, path: Path, value: Value): boolean {
  return (value.kind === "object" && value.key !== undefined) || isOfInterest(project, path, value);
}

/** The fields of a record, if those are all known. */
function allFieldsOf(frame: Frame, path: Path, { value, node }: Argument): [string, Value][] | undefined {
  const { project } = frame;
  const { fields, isWhole } = fieldsOf(frame, path, value);
  if (value.kind !== "object" || value.form !== "record" || path.stateOf(value).isChanged) return undefined;
  if (!fields.some(([, field]) => isWorthListing(frame, path, field))) return undefined;
  if (isWhole) return fields;
  // Other code has run since it was made. That can add no field to a constant whose type lists them all.
  const holder = value.node && !value.provenance ? outermost(value.node).parent : undefined;
  const name = holder && ts.isVariableDeclaration(holder) ? nameText(holder.name) : undefined;
  const type = node && name !== undefined && isCollectionNeverChanged(project, name) && typeAt(project, node);
  if (!type || type.getStringIndexType() || type.getNumberIndexType()) return undefined;
  const names = new Set(fields.map(([field]) => field));
  const listed = type.getProperties();
  return listed.length === names.size && listed.every((field) => names.has(field.name)) ? fields : undefined;
}

/** What `Object.keys`, `Object.values` or `Object.entries` gives. */
export function ownMembers(frame: Frame, path: Path, record: Argument, which: string): Elements | undefined {
  const fields = allFieldsOf(frame, path, record);
  // JavaScript puts the names that are integers first.
  const ordered = fields && Object.entries(Object.fromEntries(fields));
  return (
    ordered &&
    exactly(
      ordered.map(([name, value]) =>
        bare(which === "keys" ? literal(name) : which === "values" ? value : pairOf(literal(name), value)),
      ),
    )
  );
}

/** What tells a value from all others, unless it may be any. */
function identityOf(value: Value): unknown {
  if (value.kind === "literal") return value.isLeast ? undefined : value.value;
  if (value.kind === "closure") return value.captured.length === 0 ? value.body : undefined;
  if (value.kind === "operation") return value.step ?? value.called;
  return value.form === "unknown" ? undefined : value;
}

/** The elements of `new Set(list)`. */
export function setItems(frame: Frame, path: Path, list: Value | undefined): Elements | undefined {
  const items = itemsOf(path, list);
  if (!isExact(items) || !items.known.some(({ value }) => isWorthListing(frame, path, value))) return undefined;
  const identities = items.known.map(({ value }) => identityOf(value));
  if (identities.length > 1 && identities.includes(undefined)) return undefined;
  return exactly(items.known.filter((_, at) => identities.indexOf(identities[at]) === at));
}

/** What `list.entries()` gives. */
export function entriesOf(frame: Frame, path: Path, list: AbstractObject): AbstractObject {
  const items = itemsOf(path, list);
  return isExact(items)
    ? listOf(frame.node, exactly(items.known.map(({ value }, at) => bare(pairOf(literal(at), value)))))
    : frame.unknown({ kind: "entries", of: list });
}
