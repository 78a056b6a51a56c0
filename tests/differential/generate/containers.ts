import { KINDS } from "../kinds.js";
import { plainValue } from "./values.js";

/** How to write the operations of one kind of container. `c` and `key` are source text, and `seed` makes the value. */
export interface Container {
  readonly type: string;
  readonly empty: string;
  readonly keys: readonly string[];
  /** Stores a value whether or not the key has one. */
  readonly set: (c: string, key: string, seed: number) => string;
  readonly remove: (c: string, key: string) => string;
  /** Never throws. */
  readonly read: (c: string, key: string) => string;
  readonly has: (c: string, key: string) => string;
  /** Keeps the values that the key has. */
  readonly append?: Container["set"];
  /** Throws if the key has a value. */
  readonly add?: Container["set"];
  /** These two throw if the key has no value. */
  readonly get?: Container["read"];
  readonly update?: (c: string, key: string, callback: string) => string;
}

/** A container in which a second value under one key is a fault. */
export type Throwing = Container & Required<Pick<Container, "add">>;

/** The value that the core stores under one of the keys of `PRODUCT`. */
export function valueOf(key: string, seed: number): string {
  const kind = KINDS.find((one) => one.key === key);
  if (!kind) throw new Error(`${key} is no key`);
  return plainValue(kind, String(seed));
}

export const PRODUCT: Throwing = {
  type: "AnyProduct",
  empty: "product()",
  keys: ["Number", "String", "User", "Host", "Config"],
  set: (c, key, seed) => `set(${c}, ${key}, ${valueOf(key, seed)})`,
  add: (c, key, seed) => `add(${c}, part(${key}, ${valueOf(key, seed)}))`,
  remove: (c, key) => `remove(set(${c}, ${key}, ${valueOf(key, 0)}), ${key})`,
  read: (c, key) => `readIfPresent(${c}, ${key})`,
  has: (c, key) => `has(${c}, ${key})`,
};

export const BAG: Throwing = {
  type: "Bag",
  empty: "Bag.empty()",
  keys: ["Port", "Limit", "Timeout"],
  set: (c, key, seed) => `${c}.without(${key}).with(${key}, ${String(seed)})`,
  add: (c, key, seed) => `${c}.with(${key}, ${String(seed)})`,
  remove: (c, key) => `${c}.without(${key})`,
  read: (c, key) => `${c}.has(${key})`,
  has: (c, key) => `${c}.has(${key})`,
  get: (c, key) => `${c}.get(${key})`,
  update: (c, key, callback) => `${c}.change(${key}, ${callback})`,
};

/** A container with methods of these names. */
function withMethods([set, remove, read]: readonly [string, string, string], value: (seed: string) => string) {
  return {
    set: (c: string, key: string, seed: number) => `${c}.${set}(${key}, ${value(String(seed))})`,
    remove: (c: string, key: string) => `${c}.${remove}(${key})`,
    read: (c: string, key: string) => `${c}.${read}(${key})`,
    has: (c: string, key: string) => `${c}.${read}(${key}) !== undefined`,
  };
}

function multimap(type: string, keys: readonly string[]): Container {
  return {
    ...withMethods(["set", "delete", "getAll"], (seed) => `"v${seed}"`),
    type,
    empty: `new ${type}()`,
    keys,
    has: (c, key) => `${c}.has(${key})`,
    append: (c, key, seed) => `${c}.append(${key}, "v${String(seed)}")`,
  };
}

const contextValues = withMethods(["setValue", "deleteValue", "getValue"], String);
/** The key of a context that only the API's own functions know. */
const BAGGAGE = "baggage";

function readContext(c: string, key: string): string {
  return key === BAGGAGE ? `propagation.getBaggage(${c})` : contextValues.read(c, key);
}

export const LIBRARIES: Readonly<Record<string, Container>> = {
  Bag: BAG,
  Context: {
    type: "Context",
    empty: "ROOT_CONTEXT",
    keys: ["Tenant", "Region", "Zone", BAGGAGE],
    set: (c, key, seed) =>
      key === BAGGAGE ? `propagation.setBaggage(${c}, propagation.createBaggage())` : contextValues.set(c, key, seed),
    remove: (c, key) => (key === BAGGAGE ? `propagation.deleteBaggage(${c})` : contextValues.remove(c, key)),
    read: readContext,
    has: (c, key) => `${readContext(c, key)} !== undefined`,
  },
  Baggage: {
    ...withMethods(["setEntry", "removeEntry", "getEntry"], (seed) => `{ value: "v${seed}" }`),
    type: "Baggage",
    empty: "propagation.createBaggage()",
    keys: ['"user"', '"plan"', '"User"'],
  },
  TraceState: {
    // A value with a comma is invalid, and `set` ignores it.
    ...withMethods(["set", "unset", "get"], (seed) => (Number(seed) % 4 === 3 ? `"v,${seed}"` : `"v${seed}"`)),
    type: "ReturnType<TraceState['set']>",
    empty: "new TraceState()",
    keys: ['"acme"', '"other"'],
  },
  HttpParams: multimap("HttpParams", ['"page"', '"sort"', '"Page"']),
  HttpHeaders: multimap("HttpHeaders", ['"Accept"', '"Via"', '"accept"']),
};
