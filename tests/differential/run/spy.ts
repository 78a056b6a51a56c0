import * as core from "eslint-plugin-product-types/core";
import * as fp from "eslint-plugin-product-types/fp";
import { watchedCallback } from "./callbacks.js";
import { isKindOf, noteClash, noteElements, noteLenient, noteParts, noteWrite } from "./causes.js";
import { type Part, partsOf, productOf } from "./parts.js";
import { type Code, current, type Path } from "./path.js";
import { keysAskedBy, type Operation, partsIn, repair } from "./repair.js";
import { samplesOf } from "./samples.js";
import { $stack, underThisSite } from "./stack.js";
import { derive, isContainer, readParts, use } from "./usage.js";

const JOINING = ["product", "add", "merge"];
const GROWING = [...JOINING, "set", "override", "fromRecord"];
const STORING = ["set", "replace", "override"];
const UPDATING = ["update", "updateIfPresent"];
const WRITING = [...STORING, ...UPDATING];
const SHRINKING = ["remove", "pick"];
const BUILDING = [...GROWING, ...WRITING, ...SHRINKING, "part"];
const LENIENT = ["readIfPresent", "updateIfPresent"];

const codeOf = (error: unknown) => (error instanceof core.ProductError ? error.code : undefined);
const keysIn = (items: readonly unknown[]) => partsIn(items).map(([key]) => key);
const keysOf = (p: core.AnyProduct) => partsOf(p).map(([key]) => key);

/** The key among these that a lookup finds, or else its own. */
function foundAmong(keys: readonly core.AnyKey[], key: core.AnyKey): core.AnyKey {
  return keys.includes(key) ? key : (keys.find((own) => isKindOf(own, key)) ?? key);
}

function noteStore(path: Path, before: core.AnyProduct, key: core.AnyKey, value: unknown): void {
  const isSame = partsOf(before).some(([own, old]) => own === key && Object.is(old, value));
  path.note(isSame || path.supplied.has(value) ? "stores the same value" : "stores another value");
}

/** `override` writes its parts one by one, so the key of a base class can find a part that it has just written. */
function noteInTurn(before: core.AnyProduct, [first, ...rest]: readonly Part[]): void {
  if (!first) return;
  const [key, value] = first;
  const isAmbiguous = !core.has(before, key) && keysOf(before).some((own) => isKindOf(own, key));
  const after = isAmbiguous ? before : core.set(before, key, value);
  if (!isAmbiguous) noteWrite(current.path, before, after, key, true);
  noteInTurn(after, rest);
}

/** Notes the product that a call has made. Gives a copy if that is the subject, so that their uses stay apart. */
function noteBuilt(name: string, args: any[], built: core.AnyProduct): core.AnyProduct {
  const { path } = current;
  const [subject] = args;
  const result = args.includes(built) ? productOf(built) : built;
  const [before, after] = [isContainer(subject) ? keysOf(subject) : [], keysOf(result)];
  const added = after.filter((own) => !before.includes(own));

  if (WRITING.includes(name)) {
    const written: readonly Part[] = name === "override" ? partsOf(args[1]) : [[args[1], args[2]]];
    const replaced: unknown[] = written.map(([key]) => foundAmong(before, key));
    const stored = written.map(([key]) => foundAmong(after, key));
    derive(result, args, stored, (own) => replaced.includes(own));
    for (const [key, value] of written) {
      noteWrite(path, subject, result, key, STORING.includes(name));
      if (STORING.includes(name)) noteStore(path, subject, foundAmong(before, key), value);
    }
    if (name === "override") noteInTurn(subject, written);
  } else {
    const shrinks = SHRINKING.includes(name);
    // A repaired join has written its parts although one of the keys was there before.
    const stored = JOINING.includes(name) && isContainer(subject) ? keysIn(args.slice(1)) : added;
    derive(result, args, shrinks ? [] : stored, (own) => shrinks && !after.includes(own as core.AnyKey));
  }
  // A write stands beside a base class whether it adds its key or replaces the value under it.
  const keys = name === "override" ? partsOf(args[1]).map(([key]) => key) : name === "set" ? [args[1]] : added;
  if (GROWING.includes(name)) noteParts(path, result, keys as core.AnyKey[]);
  return result;
}

/** Gives the code of an error. Parts that clash may stand beside a base class too, and no product will show that. */
function noteError(name: string, args: readonly unknown[], error: unknown): Code | undefined {
  const code = codeOf(error);
  if (code === "DUPLICATE_PART" && JOINING.includes(name)) {
    noteClash(current.path, keysIn(args));
    noteParts(current.path, productOf(new Map(partsIn(args))), keysIn(args.slice(1)));
  }
  if (code === "AMBIGUOUS_PART" && WRITING.includes(name) && name !== "override") noteEachMatch(name, args);
  return code;
}

/** A write whose key matches several parts is tried on each of them alone, which shows what else is wrong with it. */
function noteEachMatch(name: string, [subject, key, ...rest]: readonly any[]): void {
  for (const match of partsOf(subject).filter(([own]) => isKindOf(own, key))) {
    const alone = productOf(new Map([match]));
    const written = (core[name as keyof typeof core] as Operation)(alone, key, ...rest);
    noteWrite(current.path, alone, written, key, STORING.includes(name));
  }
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
  // What is read or mapped has the type of its key, whatever its class is.
  if (name === "read" || name === "updateAll") path.named.add(key);
  if (!builds || takesCallback) readParts(subject, (own) => keys.some((one) => isKindOf(own, one)));
  const needsParts = !LENIENT.includes(name) && !["set", "override", "has", "hasAll"].includes(name);
  if (needsParts && keys.some((one) => path.unlisted.has(one))) path.note("part that the type does not list");
  if (LENIENT.includes(name) && !(path.supplied.has(key) && core.has(subject, key))) noteLenient(path, subject, key);

  const result = path.attempt(
    () => call(...args),
    (error) => noteError(name, args, error),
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

const twins = wrap(fp, ["pipe", "pipeAsync"], (name, real) => (...rest: unknown[]) => {
  // Making a step can throw, whether or not it is ever applied.
  current.path.attempt(
    () => real(...rest),
    codeOf,
    () => undefined,
  );
  const apply: Operation = (subject, ...others) => real(...others)(subject);
  return underThisSite((subject) => watch(name, [subject, ...rest], apply));
});

export const watchedSteps = {
  ...twins,
  pipeAsync: (value: unknown, ...steps: Operation[]): unknown =>
    (fp.pipeAsync as Operation)(value, ...steps.map((step) => $stack.bind(step))),
};
