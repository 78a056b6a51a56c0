import type TS from "typescript";
import { type ByRole, writtenCall } from "../../types/library-calls.js";
import type { LibraryFunction } from "../../types/declared-operations.js";
import { compareKeys, type TypedKey } from "../../types/keys/comparison.js";
import type { Project } from "../../types/project.js";
import * as ts from "../../typescript.js";
import { inLowerCase, keyOf, plainKey } from "../arguments.js";
import { containerOf } from "../assertions.js";
import { mayBeOfSubclass } from "../contents.js";
import type { ViolationDetail, Violation } from "../failures.js";
import type { OperationCall, CallResult, Frame, Task } from "../frame.js";
import { gives, type Outcome, type Path, throws } from "../path.js";
import { type Argument, type Contents, unknown, type Value } from "../values.js";

export type Invoke = (frame: Frame, path: Path, callee: Value, operands: readonly Argument[]) => CallResult;

/** The errors that helpers may catch. One that comes out again is a failure after all. */
export const caughtHits = new WeakMap<Value, Violation>();

/** Two parts that one base class finds may both get in, and then make a later lookup throw. */
function isSureToThrow(project: Project, detail: ViolationDetail): boolean {
  if (detail.kind !== "duplicate") return detail.kind !== "staleType";
  const { first, second } = detail;
  if (mayBeOfSubclass(project, first) || mayBeOfSubclass(project, second)) return false;
  return compareKeys(project, first.actual ?? first.key, second.actual ?? second.key) === "same";
}

/** One call of a library function. After a failure it gives what was meant, so that no fault is told twice. */
export class Attempt {
  readonly project: Project;
  readonly keys: readonly (TypedKey | undefined)[];
  /** Whether a missing part is passed over. */
  readonly isLenient: boolean;
  readonly thrown: Outcome[] = [];
  hasFailed = false;
  /** What the checks are told of it. */
  operationCall: OperationCall | undefined = undefined;

  constructor(
    readonly frame: Frame,
    readonly called: LibraryFunction,
    readonly operands: ByRole<Argument>,
    /** The call that gives the arguments. */
    readonly node: TS.Node | undefined,
    /** Where a step was handed on. */
    readonly mention: TS.Node | undefined,
  ) {
    const { library, operation } = called;
    this.project = frame.project;
    this.keys =
      operation.key === undefined
        ? operands.keys.map((key) => keyOf(frame, library, operation.ignoresCase ? inLowerCase(key) : key))
        : [plainKey(frame.project, operation.key, operation.key)];
    this.isLenient = operation.lenient ?? library.absentPart === "undefined";
  }

  /** Where a part comes in, as the code under analysis sees it. */
  get place(): TS.Node | undefined {
    return (this.frame.isNear ? this.mention : undefined) ?? this.frame.origin;
  }

  /** Runs the callback on a value. */
  *callBack(path: Path, value: Value, invoke: Invoke): Task {
    const { frame } = this;
    if (!this.operands.callback || path.hasThrown) return [gives(path, value)];
    const { partType } = frame;
    frame.partType = this.keys[0]?.valueType ?? this.project.checker.getUnknownType();
    const call = invoke(frame, path, this.operands.callback.value, [{ value, node: undefined }]);
    const outcomes = Array.isArray(call) ? call : yield* call;
    frame.partType = partType;
    return outcomes;
  }

  gives(path: Path, contents: Contents): Outcome {
    return gives(
      path,
      containerOf(this.frame, contents, {
        kind: "operation",
        called: this.called,
        subject: this.operands.subject?.value,
      }),
    );
  }

  /** The outcomes of the call, with the throws that something would handle. */
  ending(outcomes: Outcome[]): Outcome[] {
    return this.thrown.length > 0 ? [...outcomes.filter((one) => !one.path.hasThrown), ...this.thrown] : outcomes;
  }

  fail(path: Path, detail: ViolationDetail, node: TS.Node | undefined, isGuess = false): void {
    const { frame, mention } = this;
    this.hasFailed = true;
    if (path.hasThrown) return;
    const call = this.node && ts.isCallExpression(this.node) ? writtenCall(this.called, this.node) : undefined;
    const isStep = this.node !== frame.node;
    const own: Violation = { detail, node, call, isGuess, at: this.node, inside: undefined, pathNodes: [] };
    const violation = isStep ? { ...own, at: frame.place, inside: { body: undefined, mention, violation: own } } : own;
    if (frame.guards && isSureToThrow(this.project, detail)) {
      const error = unknown(undefined);
      caughtHits.set(error, violation);
      this.thrown.push(throws(path.fork("call"), error));
      path.hasThrown = true;
    } else frame.violation({ ...violation, pathNodes: [(path.pathNode = path.pathNode.then())] });
  }

  /** Whether it throws depends on what is out of view. That matters only to a `catch` or a `finally`. */
  mayFail(path: Path): void {
    if (this.frame.handles && !path.hasThrown) this.thrown.push(throws(path.fork("call"), unknown(undefined)));
  }
}
