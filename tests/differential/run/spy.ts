import * as core from "eslint-plugin-product-types/core";
import * as fp from "eslint-plugin-product-types/fp";
import { noteElements, noteLenient, noteParts, noteWrite } from "./causes.js";
import { current } from "./path.js";

type Operation = (...args: any[]) => any;

const GROWING = ["product", "add", "merge", "set", "fromRecord"];
const WRITING = ["set", "update", "updateIfPresent"];
const BUILDING = [...GROWING, ...WRITING, "remove", "pick"];
const LENIENT = ["readIfPresent", "updateIfPresent"];

/** Makes a real call, and notes what it did. `args` are in the order of the core. */
function watch(name: string, args: any[], call: () => any): unknown {
  const { path } = current;
  if (path.fault) return call();
  const [subject, key] = args;
  const builds = BUILDING.includes(name);
  if (!builds) for (const argument of args) path.read(argument);
  let result;
  try {
    result = call();
  } catch (error) {
    for (const argument of args) path.read(argument);
    if (error instanceof core.ProductError) path.fault = { code: error.code, place: path.place };
    throw error;
  }
  if (builds) path.build(result, args);
  if (LENIENT.includes(name)) noteLenient(path, subject, key);
  if (WRITING.includes(name)) noteWrite(path, subject, result, key, name === "set");
  if (GROWING.includes(name)) noteParts(path, result);
  if (name === "updateAll") noteElements(path, subject, result, key);
  return result;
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
      watch(name, args, () => real(...args)),
);

export const watchedSteps = wrap(fp, ["pipe"], (name, real) => (...rest: unknown[]) => {
  // Making a step reads its arguments, and can throw, whether or not it is ever applied.
  const step = watch("step", rest, () => real(...rest)) as Operation;
  return (subject: unknown) => watch(name, [subject, ...rest], () => step(subject));
});
