import { instanceTypeOf, classKeyOf } from "../types/keys/class-keys.js";
import { typeAt } from "../types/symbols.js";
import { type Instruction, NO_REGISTER } from "../ir/instructions.js";
import { addTo } from "../syntax/groups.js";
import * as ts from "../typescript.js";
import { madeKey } from "./arguments.js";
import { cast, checkType } from "./assertions.js";
import { accessorOf, mentioned } from "./callees.js";
import { invoke } from "./calls.js";
import { ownMembers } from "./collections.js";
import { construct } from "./construct.js";
import { andThen, type CallResult, type Frame, observe, CallSite } from "./frame.js";
import { itemsFrom, sliceOf, spread } from "./lists.js";
import { get, put, record, rest } from "./objects.js";
import { caughtHits } from "./operations/attempt.js";
import { compute } from "./operators.js";
import { runUnknown } from "./out-of-view.js";
import type { Outcome, Path, State } from "./path.js";
import { awaited } from "./promises.js";
import { PathNode } from "./trail.js";
import { type Argument, bare, type Closure, listOf, literal, AbstractObject, UNDEFINED, type Value } from "./values.js";
import { load, store } from "./variables.js";

/** One value on the same path, several outcomes, or a call that has to be run. */
export type Result = Value | CallResult;

function operand(frame: Frame, { registers }: State, register: number | undefined): Value {
  return (register === undefined ? undefined : registers[register]) ?? frame.unknown();
}

function operands(frame: Frame, state: State, from: readonly number[], start = 0): Value[] {
  const values: Value[] = [];
  for (let at = start; at < from.length; at++) values.push(operand(frame, state, from[at]));
  return values;
}

/** What one instruction does on one path. */
export function execute(frame: Frame, state: State, instruction: Instruction): Result {
  const { path, registers } = state;
  const { from, node } = instruction;
  switch (instruction.op) {
    case "literal":
      return literal(instruction.detail);
    case "copy":
      return operand(frame, state, from[0]);
    case "load":
      return load(frame, path, instruction.detail, from.length > 0 ? registers[from[0] as number] : undefined);
    case "store": {
      const value = operand(frame, state, from[0]);
      if (instruction.to === NO_REGISTER)
        store(frame, path, instruction.detail, value, from.length > 1 ? registers[from[1] as number] : undefined);
      return value;
    }
    case "get":
    case "method":
    case "put": {
      const owner = operand(frame, state, from[0]);
      const value = instruction.op === "put" ? operand(frame, state, from[1]) : undefined;
      const accessor = accessorOf(frame, instruction.detail, value !== undefined);
      const args = value ? [{ value, node: undefined }] : [];
      if (accessor === null) return runUnknown(frame, path, { receiver: owner, args });
      if (accessor) return atSite(frame, path, instruction, accessor, { value: owner, node: undefined }, args);
      const key = instruction.detail === undefined ? registers[from[value ? 2 : 1] ?? NO_REGISTER] : undefined;
      if (!value) return get(frame, path, owner, instruction.detail, key, instruction.op === "method");
      put(frame, path, owner, instruction.detail, key, value);
      return value;
    }
    case "record":
      return record(frame, path, instruction.detail, operands(frame, state, from));
    case "list":
      return listOf(
        frame.node,
        itemsFrom(path, handedOn(frame, spread(frame, path, instruction.detail, operands(frame, state, from)))),
      );
    case "closure":
      return closure(frame, state, instruction);
    case "call":
      return call(frame, state, instruction);
    case "compute":
      return computed(frame, state, instruction);
    case "cast":
      return cast(frame, path, operand(frame, state, from[0]), node);
    case "checkType":
      return checkType(frame, path, operand(frame, state, from[0]), node);
    case "await":
      return awaited(frame, path, operand(frame, state, from[0]));
    case "effect":
      return runUnknown(frame, path, { receiver: undefined, args: operands(frame, state, from).map(bare) });
  }
}

type Of<Op> = Extract<Instruction, { op: Op }>;

function call(frame: Frame, state: State, instruction: Of<"call">): CallResult {
  const { path, registers } = state;
  const { from, node, detail } = instruction;
  const callee = operand(frame, state, from[0]);
  const receiver = from[1] === NO_REGISTER ? undefined : registers[from[1] as number];
  // A class without a constructor hands its arguments on.
  const args =
    detail.form === "super" && ts.isClassLike(node)
      ? frame.args
      : handedOn(frame, spread(frame, path, detail.args, operands(frame, state, from, 2)));
  const owner = receiver && { value: receiver, node: frame.isModel ? undefined : detail.owner };
  return atSite(frame, path, instruction, callee, owner, args);
}

function computed(frame: Frame, state: State, { from, node, detail }: Of<"compute">): Result {
  if (detail === "other" || from.length === 0) return frame.unknown();
  const { path } = state;
  const left = operand(frame, state, from[0]);
  if (detail === "slice") return sliceOf(frame, path, left, from.length - 1);
  if (detail === "rest") return rest(frame, path, left, operands(frame, state, from, 1));
  const keys = detail === "keys" && ownMembers(frame, path, { value: left, node }, "keys");
  if (keys) return listOf(undefined, keys);
  const right = from.length > 1 ? operand(frame, state, from[1]) : undefined;
  return compute(frame, path, detail, left, right) ?? frame.unknown();
}

function handedOn(frame: Frame, args: Argument[]): Argument[] {
  if (frame.role !== "own" || !args.some(({ value }) => value.kind === "closure" || value.kind === "operation"))
    return args;
  return args.map((one) => (one.node ? { ...one, value: mentioned(one.value, one.node) } : one));
}

function closure(frame: Frame, { path, registers }: State, { from, detail: body }: Of<"closure">): Value {
  const made: Closure = { kind: "closure", body, captured: from.map((at) => registers[at]), mention: undefined };
  const { unit } = body;
  if (frame.role === "own" && frame.run.isWatched) {
    if (made.captured.length === 0) frame.run.made.set(body, []);
    else {
      addTo(frame.run.made, body, { closure: made, heap: path.snapshot(), pathNode: path.pathNode });
      // The function's own run will branch off here, and must not count as a way that this one is made to take.
      path.pathNode = path.pathNode.then(new PathNode("free"));
    }
  }
  if (!ts.isClassLike(unit)) return made;
  // A class is found by its declaration, without what it captures.
  path.markEscaped(made);
  const { project } = frame;
  const object = new AbstractObject("declared", unit);
  object.declaration = unit;
  if (ts.isClassDeclaration(unit) && !body.outer?.outer) return object;
  const instance = ts.isClassDeclaration(unit)
    ? typeAt(project, unit.name ?? unit)
    : instanceTypeOf(project, typeAt(project, unit));
  const key = instance && classKeyOf(project, instance);
  const isNamed = ts.isClassDeclaration(unit) && !key?.scope;
  object.key = key && !isNamed ? madeKey(frame, { key, valueType: instance }) : undefined;
  return object;
}

/** A call. In the code under analysis, what happens inside it is noted for the checks. */
function atSite(
  frame: Frame,
  path: Path,
  instruction: Instruction,
  callee: Value,
  receiver: Argument | undefined,
  args: readonly Argument[],
): CallResult {
  const { effects, site: outer, role } = frame;
  const site = role === "own" && new CallSite(frame, frame.block, frame.at, instruction, callee, receiver?.value, args);
  if (site) {
    frame.site = site;
    frame.effects = site.effects;
  }
  const form = instruction.op === "call" ? instruction.detail.form : "call";
  const begun =
    form === "call"
      ? invoke(frame, path, callee, args, receiver)
      : construct(frame, path, callee, args, form === "super" ? (receiver?.value ?? UNDEFINED) : undefined);
  if (!site) return begun;
  return andThen(begun, (outcomes) => {
    noteOutcomes(site, outcomes);
    effects.include(site.effects);
    frame.effects = effects;
    frame.site = outer;
    return outcomes;
  });
}

function noteOutcomes(site: CallSite, outcomes: readonly Outcome[]): void {
  const { frame, instruction } = site;
  const { run } = frame;
  const mayThrow = outcomes.some(({ isThrown }) => isThrown);
  for (const { path: way, value, isThrown } of outcomes) {
    const violation = isThrown ? caughtHits.get(value) : undefined;
    if (violation)
      frame.violation({
        ...violation,
        at: instruction.node,
        inside: { body: undefined, mention: undefined, violation },
        pathNodes: [(way.pathNode = way.pathNode.then())],
      });
    // That the call returns is an assumption like any branch.
    if (mayThrow && !isThrown) way.pathNode = way.pathNode.then(new PathNode("free", instruction));
    if (run.isWatched && !isThrown) site.results.push(observe(way, instruction.node, value));
  }
  if (run.isWatched) run.sites.push(site);
}
