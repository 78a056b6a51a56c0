import type TS from "typescript";
import { perLintedFile, perProject, type Project } from "../types/project.js";
import { declarationOfVariable, isFixed, isVariable } from "../types/symbols.js";
import { isCell } from "../ir/captures.js";
import { unwrapAll } from "../syntax/expressions.js";
import { isFn } from "../syntax/functions.js";
import type { Variable } from "../syntax/scopes.js";
import * as ts from "../typescript.js";
import { closureOf, valuesDeclaredBy } from "./declared.js";
import type { Frame } from "./frame.js";
import { gives, type Outcome, type Path } from "./path.js";
import { Table } from "./table.js";
import { PathNode } from "./trail.js";
import { PRIVATE, AbstractObject, type Value } from "./values.js";

// The variables that are not simply in a register: those of modules, and those that functions share.

const HELD = "value";

/** The function, key or literal that a name of a file stands for on every path, once that is known. */
const plainValueOf = perLintedFile<Variable, { value: Value | undefined }>(() => ({ value: undefined }));

const isPlain = (value: Value): boolean => value.kind !== "object" || value.form === "declared";

/** Where a path keeps a module's variable. Nothing out of view can change a constant. */
const cellOf = perProject((_: Project, declaration: TS.Node): AbstractObject =>
  new AbstractObject("record", undefined, isVariable(declaration) && isFixed(declaration) ? PRIVATE : undefined).keep(),
);

/** The parts that a value is known or suspected to hold. */
export function partsIn(path: Path, value: Value | undefined): AbstractObject["possibleParts"] {
  return value?.kind === "object" ? (path.stateOf(value).contents?.parts ?? value.possibleParts) : undefined;
}

export function load(frame: Frame, path: Path, variable: Variable, held: Value | undefined): Value | Outcome[] {
  if (held) return isCell(variable) && held.kind === "object" ? loadCell(frame, path, held, variable) : held;
  const { declaration } = variable;
  if (!variable.isStatic) {
    const { initializer } = (variable.isAssigned ? {} : (declaration ?? {})) as Partial<TS.VariableDeclaration>;
    const value =
      initializer && declaration && ts.isVariableDeclaration(declaration) ? unwrapAll(initializer) : undefined;
    return value && isFn(value) ? closureOf(value) : frame.unknown();
  }
  if (frame.isModel) return declaration && isFn(declaration) ? closureOf(declaration) : frame.unknown();
  const known = plainValueOf(frame.project, variable);
  if (known.value) return known.value;
  const found = declarationOfVariable(frame.project, variable, frame.instruction.node);
  const value = found ? loadDeclared(frame, path, found, variable) : frame.unknown();
  const isSame = found && !Array.isArray(value) && isPlain(value) && (!isVariable(found) || isFixed(found));
  if (isSame && valuesDeclaredBy(frame.run.session, found, frame.instruction.node)?.length === 1) known.value = value;
  return value;
}

/** A module's variable, function, class or member. */
export function loadDeclared(frame: Frame, path: Path, declaration: TS.Node, variable?: Variable): Value | Outcome[] {
  const { session } = frame.run;
  const cell = isVariable(declaration) ? cellOf(frame.project, declaration) : undefined;
  if (cell?.initial.hasEscaped) return loadCell(frame, path, cell, variable);
  const chosen = cell && path.stateOf(cell).fields.get(HELD);
  const values = chosen ? [chosen] : valuesDeclaredBy(session, declaration, frame.instruction.node);
  if (!values || values.length < 2) return values?.[0] ?? frame.unknown();
  return values.map((value) => {
    // Each is a branch that was written, and that does not depend on this call.
    const fork = path.fork("free");
    fork.pathNode = fork.pathNode.then(new PathNode("free", value));
    if (cell) fork.update(cell, { fields: new Table([HELD], [value]) });
    return gives(fork, value);
  });
}

function loadCell(frame: Frame, path: Path, cell: AbstractObject, variable: Variable | undefined): Value {
  const { fields, stale } = path.stateOf(cell);
  const old = stale.get(HELD);
  const isOwnToChange = variable?.isAssigned && !variable.isAssignedInside && variable.home === frame.body;
  let value = fields.get(HELD) ?? (isOwnToChange ? old : undefined);
  if (!value) {
    value = frame.unknown({ kind: "member", owner: cell, step: HELD });
    value.possibleParts = partsIn(path, old);
    path.update(cell, { fields: new Table([HELD], [value]) });
  }
  return value;
}

/** An assignment that does not go to a register. */
export function store(frame: Frame, path: Path, variable: Variable, value: Value, held: Value | undefined): void {
  const declaration = variable.isStatic
    ? declarationOfVariable(frame.project, variable, frame.instruction.node)
    : undefined;
  if (declaration && !isVariable(declaration)) return;
  const cell = declaration ? cellOf(frame.project, declaration) : held;
  if (cell?.kind !== "object") {
    path.markEscaped(value);
    frame.effects.hasSideEffects = frame.effects.mayWrite = true;
    path.havoc();
    return;
  }
  // Any function works out the same value for such a constant, and so the module's own code does too.
  const isUntold = value.kind === "object" && value.form === "unknown" && !path.stateOf(value).contents;
  if (declaration && !cell.initial.hasEscaped && (isPlain(value) || isUntold)) return;
  if (declaration || path.stateOf(cell).hasEscaped) path.markEscaped(value);
  frame.changes(path, cell);
  path.update(cell, { fields: new Table([HELD], [value]), stale: PRIVATE.stale });
}
