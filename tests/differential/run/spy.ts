import * as core from "eslint-plugin-product-types/core";
import * as fp from "eslint-plugin-product-types/fp";
import { watchedCallback } from "./callbacks.js";
import { isKindOf, noteClash, noteElements, noteLenient, noteParts, noteWrite } from "./causes.js";
import { current } from "./path.js";
import { keysAskedBy, type Operation, type Part, partsIn, productOf, repair } from "./repair.js";
import { samplesOf } from "./samples.js";
import { underThisSite } from "./stack.js";
import { derive, isContainer, readParts, use } from "./usage.js";

const JOINING = ["product", "add", "merge"];
const GROWING = [...JOINING, "set", "fromRecord"];
const STORING = ["set"];
const UPDATING = ["update", "updateIfPresent"];
const WRITING = [...STORING, ...UPDATING];
const SHRINKING = ["remove", "pick"];
const BUILDING = [...GROWING, ...WRITING, ...SHRINKING, "part"];
const LENIENT = ["readIfPresent", "updateIfPresent"];

const codeOf = (error: unknown) => (error instanceof core.ProductError ? error.code : undefined);
const keysIn = (items: readonly unknown[]) => partsIn(items).map(([key]) => key);
const partsOf = (value: unknown) => new Map(isContainer(value) ? (value as Iterable<Part>) : []);

/** Notes the product that a call has made. Gives a copy if that is the subject, so that their uses stay apart. */
function noteBuilt(name: string, args: any[], built: core.AnyProduct): core.AnyProduct {
  const { path } = current;
  const [subject, key] = args;
  const result = args.includes(built) ? productOf(built) : built;
  const [before, after] = [partsOf(subject), new Map<unknown, unknown>(result)];
  const added = [...result].map(([own]) => own).filter((own) => !before.has(own));
  const findIn = (parts: Map<unknown, unknown>) =>
    parts.has(key) ? key : ([...parts.keys()].find((own) => isKindOf(own, key)) ?? key);

  if (WRITING.includes(name)) {
    const old = findIn(before);
    derive(result, args, [findIn(after)], (own) => own === old);
    noteWrite(path, subject, result, key, STORING.includes(name));
    const isSame = (before.has(old) && Object.is(before.get(old), args[2])) || path.supplied.has(args[2]);
    if (STORING.includes(name)) path.note(isSame ? "stores the same value" : "stores another value");
  } else {
    const shrinks = SHRINKING.includes(name);
    derive(result, args, shrinks ? [] : added, (own) => shrinks && !after.has(own));
  }
  if (GROWING.includes(name))
    noteParts(path, result, JOINING.includes(name) ? [...added, ...keysIn(args.slice(1))] : added);
  return result;
}

/** Makes a call of the core, and notes what it did. */
function watch(name: string, given: any[], call: Operation): unknown {
  const { path } = current;
  const [subject, key, callback] = given;
  const takesCallback = (UPDATING.includes(name) || name === "updateAll") && callback !== undefined;
  const args = takesCallback ? [subject, key, watchedCallback(callback, samplesOf(key))] : given;
  const keys = keysAskedBy(name, args);
  const builds = BUILDING.includes(name);
  if (!builds) use(subject);
  if (!builds || takesCallback) readParts(subject, (own) => keys.some((one) => isKindOf(own, one)));
  const needsParts = !LENIENT.includes(name) && !["set", "has", "hasAll"].includes(name);
  if (needsParts && keys.some((one) => path.unlisted.has(one))) path.note("part that the type does not list");
  if (LENIENT.includes(name) && !(path.supplied.has(key) && core.has(subject, key))) noteLenient(path, subject, key);
  if (JOINING.includes(name)) noteClash(path, keysIn(args));

  const result = path.attempt(
    () => call(...args),
    codeOf,
    () => repair(name, args),
  );
  if (name === "updateAll") noteElements(path, subject, result, key);
  return builds ? noteBuilt(name, args, result) : result;
}

function wrap(module: object, kept: string[], spy: (name: string, real: Operation) => Operation): object {
  return Object.fromEntries(
    Object.entries(module).map(([name, real]) => [name, kept.includes(name) ? real : spy(name, real as Operation)]),
  );
}

export const watchedCore = wrap(
  core,
  ["key", "ProductError"],
  (name, real) =>
    (...args: unknown[]) =>
      watch(name, args, real),
);

export const watchedSteps = wrap(fp, ["pipe"], (name, real) => (...rest: unknown[]) => {
  // Making a step can throw, whether or not it is ever applied.
  current.path.attempt(
    () => real(...rest),
    codeOf,
    () => undefined,
  );
  const apply: Operation = (subject, ...others) => real(...others)(subject);
  return underThisSite((subject) => watch(name, [subject, ...rest], apply));
});
