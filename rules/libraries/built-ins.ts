// What JavaScript's own functions do. One that has no row here is opaque: it may do anything.

import { eachOf } from "./library.js";

/**
 * A built-in may throw, and may keep its arguments or return them inside its result. Beyond that, it does only what its
 * row says.
 */
export interface BuiltIn {
  /** What it changes in place. `argument` is the first one. */
  readonly mutates?: "receiver" | "argument";
  /** What it returns, if that is one of its operands. */
  readonly returns?: "receiver" | "argument";
  /** Whether it calls the functions among its arguments before it returns. */
  readonly callsBack?: true;
  /** What it converts to primitives or to JSON, which may call their methods. It then keeps none of its arguments. */
  readonly converts?: "arguments" | "receiverAndArguments";
  /** Whether it iterates over its first argument. */
  readonly iterates?: true;
  /** Whether it reads each own property of its arguments, which may call their getters. */
  readonly copies?: true;
  /** Whether it has a side effect that changes no field or element, such as printing or freezing. */
  readonly hasSideEffects?: true;
  /** A function of `models/built-ins/source-models.ts`, which is run in its place like the user's own code. */
  readonly source?: SourceModel;
  /** A function of `models/built-ins/`, which computes its result from abstract values. */
  readonly model?: ArrayModel | ObjectModel;
}

export type SourceModel =
  | "forEach"
  | "forEachValue"
  | "map"
  | "flatMap"
  | "filter"
  | "find"
  | "findIndex"
  | "findLast"
  | "findLastIndex"
  | "every"
  | "some"
  | "reduce"
  | "reduceRight"
  | "from"
  | "then"
  | "catchError"
  | "runFinally"
  | "resolve"
  | "all";

export type ArrayModel =
  | "push"
  | "unshift"
  | "pop"
  | "shift"
  | "reverse"
  | "sort"
  | "toReversed"
  | "toSorted"
  | "at"
  | "includes"
  | "slice"
  | "concat"
  | "copyElements"
  | "arrayEntries";

export type ObjectModel = "toBoolean" | "is" | "assign" | "keys" | "values" | "entries" | "reject";

const NO_MUTATION: BuiltIn = {};
const CONVERTS: BuiltIn = { converts: "arguments" };
const IN_PLACE: BuiltIn = { mutates: "receiver" };
const IN_PLACE_AND_CHAINED: BuiltIn = { mutates: "receiver", returns: "receiver" };

const visits = (source: SourceModel): BuiltIn => ({ callsBack: true, source });

/**
 * By the name that TypeScript's `lib` files declare: `function` or `Interface.member`. `Interface.*` covers the rest.
 */
const BUILT_INS: Readonly<Record<string, BuiltIn>> = {
  "Array.forEach": visits("forEach"),
  "Array.map": visits("map"),
  "Array.flatMap": visits("flatMap"),
  "Array.filter": visits("filter"),
  "Array.find": visits("find"),
  "Array.findIndex": visits("findIndex"),
  "Array.findLast": visits("findLast"),
  "Array.findLastIndex": visits("findLastIndex"),
  "Array.every": visits("every"),
  "Array.some": visits("some"),
  "Array.reduce": visits("reduce"),
  "Array.reduceRight": visits("reduceRight"),
  "Array.push": { ...IN_PLACE, model: "push" },
  "Array.unshift": { ...IN_PLACE, model: "unshift" },
  "Array.pop": { ...IN_PLACE, model: "pop" },
  "Array.shift": { ...IN_PLACE, model: "shift" },
  "Array.splice": IN_PLACE,
  "Array.reverse": { ...IN_PLACE_AND_CHAINED, model: "reverse" },
  "Array.sort": { ...IN_PLACE_AND_CHAINED, callsBack: true, model: "sort" },
  ...eachOf("Array.fill Array.copyWithin", IN_PLACE_AND_CHAINED),
  "Array.toReversed": { model: "toReversed" },
  "Array.toSorted": { callsBack: true, model: "toSorted" },
  "Array.at": { model: "at" },
  "Array.includes": { model: "includes" },
  "Array.slice": { model: "slice" },
  "Array.concat": { model: "concat" },
  "Array.values": { model: "copyElements" },
  "Array.entries": { model: "arrayEntries" },
  ...eachOf("Array.keys Array.indexOf Array.lastIndexOf Array.flat Array.with Array.toSpliced", NO_MUTATION),
  ...eachOf("Array.join Array.toString", { converts: "receiverAndArguments" }),
  "ArrayConstructor.from": { iterates: true, callsBack: true, source: "from" },
  ...eachOf("Array ArrayConstructor.isArray ArrayConstructor.of", NO_MUTATION),

  ...eachOf("Map Set WeakMap WeakSet", { iterates: true }),
  "Set.forEach": visits("forEach"),
  "Map.forEach": visits("forEachValue"),
  ...eachOf("Set.keys Set.values", { model: "copyElements" }),
  ...eachOf("Map.get Map.has Map.keys Map.values Map.entries Set.has Set.entries", NO_MUTATION),
  ...eachOf("WeakMap.get WeakMap.has WeakSet.has", NO_MUTATION),
  ...eachOf("Map.set Set.add WeakMap.set WeakSet.add", IN_PLACE_AND_CHAINED),
  ...eachOf("Map.delete Map.clear Set.delete Set.clear WeakMap.delete WeakSet.delete", IN_PLACE),

  "ObjectConstructor.keys": { model: "keys" },
  "ObjectConstructor.values": { copies: true, model: "values" },
  "ObjectConstructor.entries": { copies: true, model: "entries" },
  "ObjectConstructor.is": { model: "is" },
  "ObjectConstructor.hasOwn": NO_MUTATION,
  "ObjectConstructor.fromEntries": { iterates: true },
  "ObjectConstructor.assign": { mutates: "argument", returns: "argument", copies: true, model: "assign" },
  ...eachOf("ObjectConstructor.freeze ObjectConstructor.seal ObjectConstructor.preventExtensions", {
    returns: "argument",
    hasSideEffects: true,
  }),

  // A promise's callbacks run later, so these methods are opaque wherever their source model does not apply.
  ...eachOf("Promise.then PromiseLike.then", { source: "then" }),
  "Promise.catch": { source: "catchError" },
  "Promise.finally": { source: "runFinally" },
  "PromiseConstructor.resolve": { source: "resolve" },
  "PromiseConstructor.reject": { hasSideEffects: true, model: "reject" },
  "PromiseConstructor.all": { source: "all" },

  Boolean: { model: "toBoolean" },
  ...eachOf("String Number BigInt Symbol Date parseInt parseFloat isNaN isFinite", CONVERTS),
  ...eachOf("String.* Number.* Boolean.* BigInt.* Math.* JSON.* Date.*", CONVERTS),
  ...eachOf(
    "StringConstructor.* NumberConstructor.* BigIntConstructor.* SymbolConstructor.* DateConstructor.*",
    CONVERTS,
  ),
  ...Object.fromEntries(
    "Time Milliseconds Seconds Minutes Hours Date Month FullYear"
      .split(" ")
      .flatMap((unit) => [`Date.set${unit}`, `Date.setUTC${unit}`])
      .map((name) => [name, IN_PLACE]),
  ),
  ...eachOf("Error TypeError RangeError SyntaxError ReferenceError EvalError URIError", NO_MUTATION),
  "Console.*": { ...CONVERTS, hasSideEffects: true },
};

/** The row for a name such as `ReadonlyArray.map`. */
export function builtInNamed(name: string): BuiltIn | undefined {
  const own = name.replace(/^Readonly/, "");
  const row = Object.hasOwn(BUILT_INS, own) ? own : own.replace(/\..*/, ".*");
  return Object.hasOwn(BUILT_INS, row) ? BUILT_INS[row] : undefined;
}
