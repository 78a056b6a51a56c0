// The variables that are not simply in a register: those of modules, and those that closures share. Each of those has a
// cell, which is an object with one field, so that it escapes and is havocked like any other.

import type TS from "typescript";
import { havoc, markEscaped } from "../domain/escape.js";
import { closureOf } from "../domain/functions.js";
import { PathNode } from "../domain/path-graph.js";
import { gives, type Outcome, type Path } from "../domain/path.js";
import { Table } from "../domain/table.js";
import { AbstractObject, ESCAPED, FRESH, NO_FIELDS, type Value } from "../domain/values.js";
import { functionHeldBy, isCell } from "../ir/captures.js";
import type { Variable } from "../syntax/variables.js";
import { oncePerProject, type Project } from "../types/project.js";
import { declarationOfVariable } from "../types/symbols.js";
import { constantOf } from "./constants.js";
import type { Frame } from "./frame.js";

const VALUE = "value";

const staticCells = oncePerProject(() => new Map<TS.Node, AbstractObject>());

/** The cell of a module's variable. That of a constant never escapes: it holds what the module's own run has stored. */
function cellFor(project: Project, declaration: TS.Node, isConstant: boolean): AbstractObject {
  const cells = staticCells(project);
  let cell = cells.get(declaration);
  if (!cell)
    cells.set(declaration, (cell = new AbstractObject("cell", undefined, isConstant ? FRESH : ESCAPED).makeStatic()));
  return cell;
}

/** A new cell, with the value of `old` if that is given. */
export function newCell(path: Path, old: Value | undefined): AbstractObject {
  const { fields, staleFields } = old?.kind === "object" ? path.stateOf(old) : FRESH;
  return new AbstractObject("cell", undefined, { ...FRESH, fields, staleFields });
}

/** Reads a variable. `held` is what its register holds, if it has one. */
export function loadVariable(frame: Frame, path: Path, variable: Variable, held: Value | undefined): Value | Outcome[] {
  if (held && isCell(variable) && held.kind === "object") return loadCell(frame, path, held, variable);
  if (held) return variable.isStatic ? asStatic(frame, held) : held;
  if (!variable.isStatic || frame.isModel) {
    const fn = functionHeldBy(variable);
    return fn ? closureOf(fn) : frame.unknown();
  }
  const declaration = declarationOfVariable(frame.project, variable);
  return declaration ? loadStatic(frame, path, declaration, variable) : frame.unknown();
}

/** Reads a module's variable, function or class, or a static member. */
export function loadStatic(frame: Frame, path: Path, declaration: TS.Node, variable?: Variable): Value | Outcome[] {
  const { project, run } = frame;
  const constant = constantOf(run.services, declaration, frame.cursor.instruction.node);
  if (constant === "variable") return loadCell(frame, path, cellFor(project, declaration, false), variable);
  const cell = constant.isComputed ? cellFor(project, declaration, true) : undefined;
  const stored = cell && path.stateOf(cell).fields.get(VALUE);
  const values = stored ? [stored] : constant.values;
  frame.effects.mayMissPaths ||= constant.mayMissPaths;
  if (values.length < 2) return values[0] ? asStatic(frame, values[0]) : frame.unknown();
  return values.map((value) => {
    // Each comes from a branch of the initializer, which can be assumed unless a test on this path may have ruled it
    // out.
    const fork = path.fork("own");
    if (!constant.isCorrelated) fork.advance(new PathNode("own", value));
    if (cell) fork.update(cell, { fields: new Table([VALUE], [value]) });
    return gives(fork, asStatic(frame, value));
  });
}

/** A module's literal may differ in another build, and so may whatever is in its records and lists. */
function asStatic({ effects }: Frame, value: Value): Value {
  effects.mayMissPaths ||= value.kind === "object" && (value.form === "record" || value.initial.elements !== undefined);
  return value.kind === "literal" ? { ...value, isModuleConstant: true } : value;
}

function loadCell(frame: Frame, path: Path, cell: AbstractObject, variable: Variable | undefined): Value {
  const { fields, staleFields } = path.stateOf(cell);
  const old = staleFields.get(VALUE);
  // No havoc matters to a variable that only the running function assigns.
  const isOnlyOwn = variable?.isAssigned && !variable.isAssignedByClosure && variable.home.unit === frame.unit;
  let value = fields.get(VALUE) ?? (isOnlyOwn ? old : undefined);
  if (!value) {
    value = frame.unknown({ kind: "member", owner: cell, selector: VALUE });
    value.possibleParts = path.partsOf(old);
    path.update(cell, { fields: new Table([VALUE], [value]) });
  }
  return value;
}

/** Assigns a variable that has no register of its own. `held` is its cell, unless it is a module's. */
export function storeVariable(
  frame: Frame,
  path: Path,
  variable: Variable,
  value: Value,
  held: Value | undefined,
): void {
  const { project } = frame;
  const declaration = variable.isStatic ? declarationOfVariable(project, variable) : undefined;
  const isConstant = declaration !== undefined && !variable.isAssigned;
  // The module's own code sees the same function, key or unknown value in a constant as its functions do.
  const isKnownByDeclaration =
    value.kind !== "object" || value.form === "declared" || (value.form === "unknown" && !path.stateOf(value).contents);
  if (isConstant && isKnownByDeclaration) return markEscaped(path, value);
  const cell = declaration ? cellFor(project, declaration, isConstant) : held;
  if (cell?.kind !== "object") {
    // The variable belongs to a function that is not running, so it may be any escaped cell.
    markEscaped(path, value);
    frame.effects.hasSideEffects = frame.effects.mayWrite = true;
    return havoc(project, path);
  }
  if (declaration ?? path.stateOf(cell).hasEscaped) markEscaped(path, value);
  frame.recordWrite(path, cell);
  path.update(cell, { fields: new Table([VALUE], [value]), staleFields: NO_FIELDS });
}
