import type TS from "typescript";
import { type WrittenCall, writtenCall } from "../types/library-calls.js";
import { compareKeys } from "../types/keys/comparison.js";
import { functionOf } from "../types/source-functions.js";
import { declarationOf } from "../types/symbols.js";
import { find, isPresent } from "../flow/contents.js";
import { type OperationCall, applied, type Summary } from "../flow/frame.js";
import { type Heap, stateIn } from "../flow/path.js";
import { isPure, resultsOf } from "../flow/sources.js";
import type { AbstractObject, Value } from "../flow/values.js";
import { unwrapAll } from "../syntax/expressions.js";
import { isFn } from "../syntax/functions.js";
import { type Body, bodyAt } from "../syntax/scopes.js";
import { plainlyChanges } from "../syntax/plain-changes.js";
import * as ts from "../typescript.js";
import { isDroppedOnPurpose } from "./dropped-on-purpose.js";
import type { Fault } from "./fault.js";
import type { Flow } from "./flow.js";

/** An update or `set` that writes what is already there, in each of its runs. */
export function unchangedWrite(flow: Flow, node: TS.CallExpression, all: readonly OperationCall[]): Fault | undefined {
  const [first] = all as [OperationCall];
  const { kind } = first.called.operation;
  const { callback, value } = first.operands;
  if (value?.node && kind === "set") {
    // A step with a name of its own may be used elsewhere too.
    const runs = ts.isCallExpression(node.parent) ? applied(all) : all;
    if (runs.length === 0 || !runs.every((one) => writesBack(flow, one))) return undefined;
    const isPlain = ts.isCallExpression(unwrapAll(value.node as TS.Expression)) && isFound(flow, all, true);
    return {
      kind: "writtenBack",
      node: value.node,
      site: node,
      call: writtenCall(first.called, node),
      isPlain,
      isMutated: all.some((one) => one.isValueChanged),
    };
  }
  if (!callback?.node || kind === "copy") return undefined;
  const bodies = all.map((one) => bodyOf(flow, one));
  const at = (): { node: TS.Node; site: TS.Node; call: WrittenCall } => ({
    node: callback.node ?? node,
    site: node,
    call: writtenCall(first.called, node),
  });
  if (kind === "run")
    return bodies.every(isEmpty) && !isDroppedOnPurpose(flow.project, node) ? { kind: "idleRun", ...at() } : undefined;

  if (bodies.some((body) => typeof body === "object" && isFn(body.unit) && plainlyChanges(body.unit))) return undefined;
  const summaries = bodies.map((body) => (body === "identity" ? body : body && flow.analysis.summaryOf(body)));
  if (summaries.every((summary) => summary === "identity" || (summary && returnsItsArgument(flow, summary)))) {
    const onlyReturns = bodies.every(
      (body) =>
        typeof body !== "object" ||
        !isFn(body.unit) ||
        !ts.isBlock(body.unit.body) ||
        body.unit.body.statements.every(ts.isReturnStatement),
    );
    const isMutated = summaries.some((summary) => typeof summary === "object" && changesItsArgument(flow, summary));
    return {
      kind: "identity",
      ...at(),
      isPlain: onlyReturns && isFound(flow, all, !first.called.operation.lenient),
      isMutated,
    };
  }
  return summaries.every((summary) => typeof summary === "object" && copiesUnchanged(flow, summary, all))
    ? { kind: "unchangedCopy", ...at() }
    : undefined;
}

function bodyOf({ project }: Flow, { operands: { callback } }: OperationCall): Body | "identity" | undefined {
  const value = callback?.value;
  if (value?.kind === "closure") return value.body;
  if (value?.kind === "operation")
    return value.called.operation.kind === "identity" && !value.step ? "identity" : undefined;
  const fn =
    value?.kind === "object" && value.node && ts.isExpression(value.node) ? functionOf(project, value.node) : undefined;
  return fn && ts.isMethodDeclaration(fn) ? bodyAt(fn) : undefined;
}

function isEmpty(body: Body | "identity" | undefined): boolean {
  return (
    typeof body === "object" && isFn(body.unit) && ts.isBlock(body.unit.body) && body.unit.body.statements.length === 0
  );
}

function returnsItsArgument({ analysis }: Flow, summary: Summary): boolean {
  const results = resultsOf(analysis, summary);
  return results.length > 0 && results.every((result) => result === summary.parameters[0]);
}

function changesItsArgument({ analysis }: Flow, { parameters: [argument], results }: Summary): boolean {
  const isInside = (object: AbstractObject): boolean =>
    object === argument || (object.provenance?.kind === "member" && isInside(object.provenance.owner));
  return results.some(({ heap, value }) => {
    const provenance = value.kind === "object" ? value.provenance : undefined;
    const method =
      provenance?.kind === "call" && provenance.receiver === argument ? analysis.summaryOf(provenance.body) : undefined;
    return (
      heap.entries().some(([object, { isChanged }]) => isChanged && isInside(object)) ||
      method?.results.some((one) => stateIn(one.heap, method.self).isChanged)
    );
  });
}

/** `set(p, K, read(p, K))`, however the value gets from one call to the other. */
function writesBack(flow: Flow, { operands, keys: [use], called }: OperationCall): boolean {
  return flow.readsGiving(operands.value?.value).some((read) => {
    const [own] = read.keys;
    const isSameKey =
      use && own
        ? compareKeys(flow.project, use.key, own.key) === "same"
        : read.operands.keys[0]?.value === operands.keys[0]?.value;
    return (
      // Where a read of a missing part gives a value, writing that adds the part.
      called.library.absentPart === "throws" &&
      !(use?.key.kind === "named" && use.key.hasFallback) &&
      (called.operation.lenient ?? called.library.secondPart === "replaces") &&
      !read.called.operation.lenient &&
      read.operands.subject?.value === operands.subject?.value &&
      isSameKey
    );
  });
}

/** Whether leaving the call out cannot hide an error. */
function isFound({ project }: Flow, all: readonly OperationCall[], mustBeThere: boolean): boolean {
  const runs = applied(all);
  return (
    runs.length > 0 &&
    runs.every(({ called, keys: [use], contents }) => {
      if (!called.library.typeMembers) return false;
      if (called.operation.kind === "updateAll") return true;
      return (
        use !== undefined &&
        contents !== undefined &&
        (mustBeThere ? find(project, contents, use.key).some(isPresent) : contents.rest !== "unknown")
      );
    })
  );
}

function copiesUnchanged(flow: Flow, summary: Summary, all: readonly OperationCall[]): boolean {
  const [argument] = summary.parameters;
  const copies = summary.results.filter(({ value }) => value !== argument);
  const isSame = ({ value, heap }: Summary["results"][number]): boolean =>
    value.kind === "object" &&
    argument !== undefined &&
    (isSpreadOf(flow, value, heap, argument) || isRebuilt(flow, value, argument, all));
  // A callback that mutates its argument first copies something new.
  return copies.length > 0 && copies.every(isSame) && isPure(flow.analysis, summary.effects, summary.self.serial);
}

/** Whether a value was read from this field of the argument. A spread does not copy a method, and a getter gives no field. */
function isFieldOf({ project }: Flow, value: Value | undefined, argument: Value, name: string): boolean {
  if (
    value?.kind !== "object" ||
    value.provenance?.kind !== "member" ||
    value.provenance.owner !== argument ||
    value.provenance.step !== name
  )
    return false;
  const field = value.node && declarationOf(project, value.node);
  return !field || !(ts.isAccessor(field) || ts.isMethodDeclaration(field));
}

/** `{ ...c, debug: c.debug }`. A copy that lists no field is taken to be wanted for being a copy. */
function isSpreadOf(flow: Flow, copy: AbstractObject, heap: Heap, argument: Value): boolean {
  const { provenance } = copy;
  if (provenance?.kind !== "copy" || provenance.listed.length === 0) return false;
  const isWhole = (source: Value): boolean => {
    const inner = source.kind === "object" ? source.provenance : undefined;
    // Every field that a pattern took out must be put back.
    const isRest =
      inner?.kind === "copy" &&
      inner.listed.length === 0 &&
      inner.omitted.every((name) => provenance.listed.includes(name));
    return source === argument || (isRest && inner.sources.every((one) => one === argument));
  };
  const { fields, isChanged } = stateIn(heap, copy);
  return (
    !isChanged &&
    provenance.sources.every(isWhole) &&
    provenance.listed.every((name) => name !== undefined && isFieldOf(flow, fields.get(name), argument, name))
  );
}

/** `new User(user.name, user.age)`, where the constructor only stores each argument in the field that it was read from. */
function isRebuilt(flow: Flow, instance: AbstractObject, argument: Value, all: readonly OperationCall[]): boolean {
  const { provenance, key } = instance;
  if (instance.form !== "instance" || provenance?.kind !== "call" || !key) return false;
  const isItsClass = ({ keys: [use], contents }: OperationCall): boolean =>
    use?.key === key.key &&
    (!contents ||
      find(flow.project, contents, key.key).every((part) => (part.actual ?? part.key).name === key.key.name));
  const built =
    all.every(isItsClass) &&
    provenance.args.some(({ value }) => value.kind === "object" && value.provenance?.kind === "member")
      ? flow.analysis.summaryOf(provenance.body)
      : undefined;
  const names = key.valueType
    .getProperties()
    .filter(({ flags }) => flags & ts.SymbolFlags.Property)
    .map(({ name }) => name.replace(/^__#\d+@/, ""));
  return (
    built !== undefined &&
    built.results.length > 0 &&
    built.results.every(({ heap }) => {
      const { fields } = stateIn(heap, built.self);
      return (
        names.length > 0 &&
        names.every((name) =>
          isFieldOf(flow, provenance.args[built.parameters.indexOf(fields.get(name) as Value)]?.value, argument, name),
        )
      );
    })
  );
}
