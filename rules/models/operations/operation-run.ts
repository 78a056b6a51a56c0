import type TS from "typescript";
import { isDisputed, mayBeOfSubclass } from "../../domain/contents.js";
import { gives, type Outcome, type Path, throws } from "../../domain/path.js";
import type { Argument, Contents, OperationValue, Value } from "../../domain/values.js";
import type { Violation, ViolationDetail } from "../../domain/violation.js";
import type { LibraryFunction } from "../../types/calls/declared-operations.js";
import { type ByRole, writtenCall } from "../../types/calls/library-calls.js";
import { classKeyOf } from "../../types/keys/class-keys.js";
import { compareKeys, type PartKey, type TypedKey } from "../../types/keys/comparison.js";
import { plainKey } from "../../types/keys/plain-keys.js";
import type { Project } from "../../types/project.js";
import type { Activation, CallBack, OperationCall, Task } from "../activation.js";
import { makeContainer } from "../casts.js";
import { keyOf } from "./keys.js";

/**
 * Whether a violation throws on the spot. Two parts that one base class finds may both get in, and fail a later lookup.
 */
function isSureToThrow(project: Project, detail: ViolationDetail): boolean {
  if (detail.kind !== "duplicate") return detail.kind !== "staleType";
  const { first, second } = detail;
  if (mayBeOfSubclass(project, first) || mayBeOfSubclass(project, second)) return false;
  return compareKeys(project, first.actual ?? first.key, second.actual ?? second.key) === "same";
}

/** The key that a violation is about. */
function keyAtFault(project: Project, detail: ViolationDetail): PartKey | undefined {
  if (detail.kind === "duplicate") return detail.second.key;
  if (detail.kind === "staleType") return classKeyOf(project, detail.replaced);
  if (detail.kind === "absent") return detail.wanted[0]?.key;
  return detail.kind === "ambiguous" ? detail.key : undefined;
}

/** Whether every repair leaves the same keys. One part stays under a key that is added twice, whichever was meant. */
function isSettled(project: Project, detail: ViolationDetail): boolean {
  return detail.kind === "duplicate" && !detail.first.actual && !detail.second.actual && isSureToThrow(project, detail);
}

/**
 * One call of a library function, on one set of the subject's contents. After a violation it goes on with what was
 * meant, so that no fault is reported twice.
 */
export class OperationRun {
  readonly project: Project;
  readonly called: LibraryFunction;
  /** The call that gives the arguments. */
  readonly node: TS.CallExpression | undefined;
  readonly keys: readonly (TypedKey | undefined)[];
  /** Whether a missing part is passed over. */
  readonly isLenient: boolean;
  hasFailed = false;
  /** What was recorded of it for the checks. */
  record: OperationCall | undefined = undefined;
  /** The keys that its operands dispute. */
  disputed: Contents["disputed"] = undefined;
  /** The keys of its own faults. Only its result disputes them, since its other paths may have the same fault. */
  readonly #atFault: PartKey[] = [];
  readonly #thrown: Outcome[] = [];

  constructor(
    readonly frame: Activation,
    private readonly callee: OperationValue,
    readonly operands: ByRole<Argument>,
    /** The arguments as they were passed. */
    readonly args: readonly Argument[],
    private readonly callBack: CallBack,
  ) {
    const { called, step } = callee;
    const { library, operation } = called;
    this.project = frame.project;
    this.called = called;
    this.node = step ? step.node : frame.call;
    this.keys =
      operation.key === undefined
        ? operands.keys.map((key) => keyOf(frame, called, key))
        : [plainKey(frame.project, operation.key, operation.key)];
    this.isLenient = operation.lenient ?? library.absentPart === "undefined";
  }

  /** Where a part that it adds counts as added, seen from the function under analysis. */
  get origin(): TS.Node | undefined {
    return (this.frame.hasOwnBranches ? this.callee.passedAt : undefined) ?? this.frame.origin;
  }

  /** Runs the callback on a part. */
  *runCallback(path: Path, part: Value): Task {
    const { callback } = this.operands;
    if (!callback || path.hasThrown) return [gives(path, part)];
    return yield* this.callBack(
      path,
      callback.value,
      part,
      this.keys[0]?.valueType ?? this.project.checker.getUnknownType(),
    );
  }

  /** The outcome in which it returns a new container. */
  gives(path: Path, contents: Contents): Outcome {
    const { frame, called, operands } = this;
    const disputed =
      this.#atFault.length > 0 ? [...new Set([...(this.disputed ?? []), ...this.#atFault])] : this.disputed;
    const held = disputed ? { ...contents, disputed } : contents;
    return gives(path, makeContainer(frame, held, { kind: "operation", called, subject: operands.subject?.value }));
  }

  /** The outcomes of the call, with the exceptions that something would handle. */
  finish(outcomes: Outcome[]): Outcome[] {
    return this.#thrown.length > 0 ? [...outcomes.filter(({ path }) => !path.hasThrown), ...this.#thrown] : outcomes;
  }

  /** Takes over the keys that an operand disputes. */
  dispute(keys: readonly PartKey[] = []): void {
    for (const key of keys) if (!isDisputed(this.project, this, key)) this.disputed = [...(this.disputed ?? []), key];
  }

  /** Reports a violation on `node`, or throws it to a helper that catches. */
  fail(path: Path, detail: ViolationDetail, node: TS.Node | undefined, isSpeculative = false): void {
    const { frame } = this;
    this.hasFailed = true;
    if (path.hasThrown) return;
    const key = keyAtFault(this.project, detail);
    if (key && isDisputed(this.project, this, key)) return this.addPossibleThrow(path);
    if (key && !isSettled(this.project, detail) && !isSpeculative) this.#atFault.push(key);
    const call = this.node && writtenCall(this.called, this.node);
    const own: Violation = { detail, node, call, isSpeculative, at: this.node, inside: undefined, pathNodes: [] };
    const inside = { unit: undefined, passedAt: this.callee.passedAt, violation: own };
    const violation = this.node && this.node === frame.call ? own : { ...own, at: frame.location, inside };
    if (frame.recoversFromThrows && isSureToThrow(this.project, detail)) {
      this.#thrown.push(throws(path.fork("call"), frame.errorFor(violation)));
      path.hasThrown = true;
    } else frame.report({ ...violation, pathNodes: [path.advance()] });
  }

  /** Notes that it may throw for parts that are not known. That matters only to a `catch` or a `finally`. */
  addPossibleThrow(path: Path): void {
    if (this.frame.handlesThrows && !path.hasThrown) this.#thrown.push(throws(path.fork("call")));
  }
}
