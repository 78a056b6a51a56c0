// The transfer functions: what each instruction does on one path.

import { exactly, makeList } from "../domain/elements.js";
import { havoc, markEscaped } from "../domain/escape.js";
import { closureOf, isFunctionValue } from "../domain/functions.js";
import { PathNode } from "../domain/path-graph.js";
import type { Outcome, Path, State } from "../domain/path.js";
import { AbstractObject, type Argument, asArgument, literal, UNDEFINED, type Value } from "../domain/values.js";
import {
  type Instruction,
  type InstructionOf,
  NO_REGISTER,
  type Operand,
  type Operator,
  type Register,
} from "../ir/instructions.js";
import type { CallResult } from "../models/activation.js";
import { cast, crossBoundary } from "../models/casts.js";
import { elementsFrom, expandSpreads, sliceOf } from "../models/lists.js";
import { callOpaque, withPossibleThrow } from "../models/opaque.js";
import { freshKey } from "../models/operations/keys.js";
import { compute } from "../models/operators.js";
import { awaitValue } from "../models/promises.js";
import { mayRunCode } from "../models/protocols.js";
import { entriesOfRecord, makeRecord, restOfRecord } from "../models/records.js";
import { addTo } from "../syntax/groups.js";
import { localClassKeyOf } from "../types/keys/key-expressions.js";
import { atCallSite } from "./calls/call-sites.js";
import { construct } from "./calls/construct.js";
import { releaseCall } from "./calls/enter.js";
import { invoke } from "./calls/index.js";
import type { Frame } from "./frame.js";
import { accessMember, memberName } from "./properties.js";
import { loadVariable, newCell, storeVariable } from "./variables.js";

/** Gives one value on the same path, an outcome for each way on, or a call that has to be run. */
export function transfer(frame: Frame, state: State, instruction: Instruction): Value | CallResult {
  const { path, registers } = state;
  const { from, node } = instruction;
  switch (instruction.op) {
    case "literal":
      return literal(instruction.detail);
    case "copy":
      return operand(frame, state, from[0]);
    case "load":
      return loadVariable(
        frame,
        path,
        instruction.detail,
        from.length > 0 ? registers[from[0] as Register] : undefined,
      );
    case "store":
      return store(frame, state, instruction);
    case "cell":
      return newCell(path, from.length > 0 ? registers[from[0] as Register] : undefined);
    case "get":
    case "method":
    case "put":
      return access(frame, state, instruction);
    case "record":
      return makeRecord(frame, path, instruction.detail, operands(frame, state, from));
    case "list":
      return makeList(
        frame.node,
        elementsFrom(frame, path, argumentsOf(frame, state, instruction.detail, from)),
        frame.node,
      );
    case "closure":
      return closure(frame, state, instruction);
    case "call":
      return call(frame, state, instruction);
    case "compute":
      return applyOperator(frame, path, instruction.detail, operands(frame, state, from));
    case "cast":
      return cast(frame, path, operand(frame, state, from[0]), node);
    case "checkType":
      frame.results?.boundaries.add(instruction);
      return crossBoundary(frame, path, operand(frame, state, from[0]), node);
    case "checkParameter": {
      // Only at a call that runs the callback inline are its arguments checked against its parameters.
      const value = operand(frame, state, from[0]);
      return frame.isOwn && frame.caller ? crossBoundary(frame, path, value, node) : value;
    }
    case "implicit": {
      const subject = {
        value: operand(frame, state, from[0]),
        node: instruction.detail === "iterate" ? undefined : node,
      };
      const isOpaque = !frame.isModel && mayRunCode(frame, path, subject, instruction.detail);
      return isOpaque ? callOpaque(frame, path, { receiver: subject, args: [] }) : UNDEFINED;
    }
    case "await":
      suspend(frame, path);
      return awaitValue(frame, path, operand(frame, state, from[0]));
    case "opaque":
      return callOpaque(frame, path, { receiver: undefined, args: operands(frame, state, from).map(asArgument) });
  }
}

/** A register that holds nothing has an unknown value. */
function operand(frame: Frame, { registers }: State, register: Register | undefined): Value {
  return (register === undefined ? undefined : registers[register]) ?? frame.unknown();
}

function operands(frame: Frame, state: State, from: readonly Register[]): Value[] {
  return from.map((register) => operand(frame, state, register));
}

/** The arguments of a call, or the elements of a list. A function among them remembers where it was passed. */
function argumentsOf(frame: Frame, state: State, written: readonly Operand[], from: readonly Register[]): Argument[] {
  const args = expandSpreads(frame, state.path, written, operands(frame, state, from));
  if (!frame.isOwn) return args;
  return args.map((one) =>
    one.node && isFunctionValue(one.value) ? { ...one, value: { ...one.value, passedAt: one.node } } : one,
  );
}

function store(frame: Frame, state: State, { from, to, detail: variable }: InstructionOf<"store">): Value {
  const value = operand(frame, state, from[0]);
  if (to === NO_REGISTER)
    storeVariable(
      frame,
      state.path,
      variable,
      value,
      from.length > 1 ? state.registers[from[1] as Register] : undefined,
    );
  // An importer, or a closure that was created before this, reaches the value without the interpreter seeing it.
  else if (variable.isExported || frame.graph.capturedEarly.has(variable)) markEscaped(state.path, value);
  return value;
}

/** While a function is suspended any other code may run, and that includes its caller unless the caller waits. */
function suspend(frame: Frame, path: Path): void {
  frame.hasAwaited = frame.effects.mayWrite = true;
  if (frame.context.isAwaited) havoc(frame.project, path);
  else releaseCall(frame.project, path, frame.context);
}

function access(
  frame: Frame,
  state: State,
  { op, from, detail }: InstructionOf<"get" | "method" | "put">,
): Value | CallResult {
  const { path, registers } = state;
  const owner = operand(frame, state, from[0]);
  const value = op === "put" ? operand(frame, state, from[1]) : undefined;
  const member = memberName(detail, detail === undefined ? registers[from[value ? 2 : 1] ?? NO_REGISTER] : undefined);
  return accessMember(frame, path, owner, member, value, op === "method");
}

function call(frame: Frame, state: State, { from, detail }: InstructionOf<"call">): CallResult {
  const callee = operand(frame, state, from[0]);
  const self = from[1] === NO_REGISTER ? undefined : operand(frame, state, from[1]);
  const args = detail.args ? argumentsOf(frame, state, detail.args, from.slice(2)) : frame.args;
  const receiver = self && { value: self, node: frame.isModel ? undefined : detail.owner };
  return atCallSite(frame, state.path, callee, { receiver, args }, detail.form === "call" ? invoke : construct);
}

function applyOperator(frame: Frame, path: Path, operator: Operator, values: readonly Value[]): Value | Outcome[] {
  const [first = UNDEFINED, ...others] = values;
  switch (operator) {
    case "use":
      return frame.unknown();
    case "slice":
      return sliceOf(frame, path, first, others.length);
    case "rest":
      return restOfRecord(frame, path, first, others);
    case "keys": {
      const names = entriesOfRecord(frame, path, first)?.map(([name]) => asArgument(literal(name)));
      return makeList(undefined, names ? exactly(names) : { known: [], more: [], isOpen: true });
    }
    // A `bigint` throws when it is divided by zero.
    case "arithmetic":
      return withPossibleThrow(frame, path, frame.unknown());
    default:
      return compute(frame, path, operator, values, frame.largestCount) ?? frame.unknown();
  }
}

function closure(
  frame: Frame,
  { path, registers }: State,
  { from, detail: { unit, isClass } }: InstructionOf<"closure">,
): Value {
  const created = closureOf(
    unit,
    from.map((register) => registers[register]),
  );
  const closures = frame.results?.closures;
  if (closures && from.length === 0) closures.set(unit, []);
  else if (closures) {
    addTo(closures, unit, { closure: created, heap: path.snapshot(), pathNode: path.pathNode });
    // The closure's own run branches off here. This path stays free to go on, and is not forced to take that branch.
    path.advance(new PathNode("own"));
  }
  if (!isClass) return created;
  // A class is found by its declaration, without what it captures.
  markEscaped(path, created);
  const declared = new AbstractObject("declared", unit);
  declared.declaration = unit;
  declared.key = freshKey(frame, localClassKeyOf(frame.project, unit));
  return declared;
}
