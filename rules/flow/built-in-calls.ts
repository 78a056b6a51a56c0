import { holdsContainers } from "../types/containers.js";
import { isNullish, unionMembers } from "../types/predicates.js";
import { isFn, parametersOf } from "../syntax/functions.js";
import { evaluate } from "./built-in-values.js";
import { typeOf } from "./by-type.js";
import { learnTest } from "./conditions.js";
import { enter } from "./enter.js";
import { andThen, type CallResult, type Frame, observe } from "./frame.js";
import { itemsOf, listMethod, tupleItems } from "./lists.js";
import { LIST_MODELS, modelOf, PROMISE_MODELS } from "./models.js";
import { type CallArguments, runBuiltIn } from "./out-of-view.js";
import { gives, type Outcome, type Path } from "./path.js";
import { isOfInterest } from "./relevance.js";
import {
  type Argument,
  bare,
  type Closure,
  isExact,
  literal,
  AbstractObject,
  UNDEFINED,
  unknown,
  type Value,
} from "./values.js";

// The built-ins that call functions, or that work on lists.

export function runModel(
  frame: Frame,
  path: Path,
  name: string,
  args: readonly Argument[],
  receiver: Value | undefined,
): CallResult {
  // A callback that a model never calls is known to be given nothing.
  const isPlainPipe = name === "pipe" && !args.some(({ isSpread }) => isSpread);
  const callsAtOnce = isPlainPipe || LIST_MODELS.has(name);
  for (const { node, value } of frame.role === "own" && frame.run.isWatched && callsAtOnce ? args.slice(1) : [])
    if (node && value.kind !== "literal" && !frame.run.passed.has(node)) frame.run.passed.set(node, []);
  const model = (isPlainPipe ? modelOf(`pipe${String(args.length - 1)}`) : undefined) ?? modelOf(name);
  return enter(frame, path, model as Closure, { receiver, args });
}

export function callBuiltIn(
  frame: Frame,
  path: Path,
  target: string,
  name: string,
  callArguments: CallArguments,
): CallResult | undefined {
  const { project } = frame;
  const { receiver, args } = callArguments;
  const isOnList = /^(?:Readonly)?Array\./.test(target) && receiver?.kind === "object";
  const isWorth = (): boolean =>
    [receiver, ...args.map(({ value }) => value)].some((value) => isOfInterest(project, path, value));
  if (
    (isOnList || (/^(?:Readonly)?(?:Map|Set)\.forEach$/.test(target) && receiver?.kind === "object")) &&
    LIST_MODELS.has(name) &&
    (isWorth() || isExact(itemsOf(path, receiver)) || holdsListed(frame, receiver))
  ) {
    // Counting the rounds takes several, so it is done only where someone may look.
    const isCounted = isExact(itemsOf(path, receiver) ?? tupleItems(frame, path, receiver)) || takesIndex(name, args);
    const start = isOnList && isCounted ? literal(0) : unknown(undefined);
    const call = runModel(frame, path, name === "forEach" ? "map" : name, [bare(start), ...args], receiver);
    return name === "forEach" ? andThen(call, (outcomes) => outcomes.map((one) => dropped(frame, one))) : call;
  }
  const isOnPromise = /^Promise(?:Like)?\./.test(target) && PROMISE_MODELS.has(name);
  const [first, second] = args;
  // It may hold a container on another path, and must not count as having effects on this one.
  const input = isOnPromise ? receiver : first?.value;
  const isInView = input?.kind === "object" && (input.form === "promise" || input.form === "list");
  if ((isOnPromise || /^PromiseConstructor\.(?:resolve|all)$/.test(target)) && (isInView || isWorth())) {
    // The model asks whether a handler was given.
    for (const { value } of isOnPromise ? args : [])
      if (value.kind === "object" && value.form === "unknown" && isHandler(frame, value))
        learnTest(path, value, "truthy", true);
    return runModel(frame, path, name, args, receiver);
  }
  if (
    target === "ArrayConstructor.from" &&
    first?.value.kind === "object" &&
    (itemsOf(path, first.value) ?? (second && isWorth()))
  )
    return second
      ? callBuiltIn(frame, path, "Array.map", "map", { receiver: first.value, args: [second] })
      : listMethod(frame, path, first.value, "slice", []);
  return (
    evaluate(frame, path, target, callArguments) ??
    (isOnList ? listMethod(frame, path, receiver, name, args) : undefined) ??
    runBuiltIn(frame, path, target, callArguments, false)
  );
}

/** `forEach` is a `map` whose list nobody gets. */
function dropped({ node, site, role, run }: Frame, outcome: Outcome): Outcome {
  if (outcome.isThrown) return outcome;
  if (node && role === "own" && run.isWatched) site?.dropped.push(observe(outcome.path, node, outcome.value));
  return gives(outcome.path, UNDEFINED);
}

/** Whether the callback of a list's method has a parameter for the index. */
function takesIndex(method: string, [callback]: readonly Argument[]): boolean {
  const unit = callback?.value.kind === "closure" ? callback.value.body.unit : undefined;
  return unit !== undefined && isFn(unit) && parametersOf(unit).length > (method.startsWith("reduce") ? 2 : 1);
}

function holdsListed({ project }: Frame, list: AbstractObject): boolean {
  const type = typeOf(project, list);
  return type !== undefined && holdsContainers(project, type);
}

function isHandler({ project }: Frame, object: AbstractObject): boolean {
  const type = typeOf(project, object);
  return !type || !unionMembers(type).some(isNullish);
}
