// Angular's packages are only partly compiled, and need the compiler while they load.
import "@angular/compiler";
import { HttpHeaders, HttpParams } from "@angular/common/http";
import { createContextKey, propagation, ROOT_CONTEXT } from "@opentelemetry/api";
import { TraceState } from "@opentelemetry/core";
import { Bag, Token } from "../fixtures/bag.js";
import { watchedCallback } from "./callbacks.js";
import { current } from "./path.js";
import { derive, readParts, use } from "./usage.js";

type Effect = "set" | "append" | "update" | "remove" | "read";

/** What the methods of a container do. Each takes a key first. The rules' own descriptions have no part in this. */
interface Behaviour {
  readonly methods: Readonly<Partial<Record<string | symbol, Effect>>>;
  /** The form in which keys are compared. */
  readonly normalize?: (key: any) => unknown;
  /** Whether a `set` that gave this container has stored its value. */
  readonly hasStored?: (container: any, key: any, value: any) => boolean;
  /** For a container that throws: one on which the call would have worked. */
  readonly repair?: (container: any, key: any, effect: Effect) => any;
}

function call(behaviour: Behaviour, proxy: object, real: any, name: string | symbol, effect: Effect, given: any[]) {
  const { normalize = (key: unknown) => key, hasStored = () => true, repair } = behaviour;
  const { path } = current;
  const [key, value] = given;
  const isKey = (own: unknown) => own === normalize(key);
  const args = effect === "update" ? [key, watchedCallback(value, [1000, 1001])] : given;
  if (effect === "read") use(proxy);
  if (effect === "read" || effect === "update") readParts(proxy, isKey);
  const result = path.attempt(
    () => real[name](...args),
    () => repair && (effect === "set" ? "DUPLICATE_PART" : "ABSENT_PART"),
    () => repair?.(real, key, effect)[name](...args),
  );
  if (effect === "read") return result;
  const undoes = effect === "remove" || effect === "update" || (effect === "set" && hasStored(result, key, value));
  const next = proxyOf(behaviour, result);
  derive(next, [proxy], effect === "remove" ? [] : [normalize(key)], (own) => undoes && isKey(own));
  return next;
}

function proxyOf(behaviour: Behaviour, real: object): object {
  const proxy: object = new Proxy(real, {
    get(_, name) {
      const effect = Object.hasOwn(behaviour.methods, name) ? behaviour.methods[name] : undefined;
      return effect
        ? (...args: unknown[]) => call(behaviour, proxy, real, name, effect, args)
        : Reflect.get(real, name);
    },
  });
  return proxy;
}

/** A real container, whose calls are noted along with those of all that are made from it. */
function watched(behaviour: Behaviour, real: object): object {
  const proxy = proxyOf(behaviour, real);
  derive(proxy, [], [], () => false);
  return proxy;
}

function watchedClass(behaviour: Behaviour, Real: new () => object): object {
  return new Proxy(Real, { construct: () => watched(behaviour, new Real()) });
}

const MULTIMAP: Behaviour = {
  methods: { set: "set", append: "append", delete: "remove", getAll: "read", has: "read" },
};
const HEADERS: Behaviour = { ...MULTIMAP, normalize: (name: string) => name.toLowerCase() };
const CONTEXT: Behaviour = { methods: { setValue: "set", deleteValue: "remove", getValue: "read" } };
const BAGGAGE: Behaviour = { methods: { setEntry: "set", removeEntry: "remove", getEntry: "read" } };
const TRACE_STATE: Behaviour = {
  methods: { set: "set", unset: "remove", get: "read" },
  hasStored: (state: TraceState, key: string, value: string) => state.get(key) === value,
};
const BAG: Behaviour = {
  methods: { with: "set", without: "remove", change: "update", has: "read", get: "read" },
  repair: (bag: Bag, key: Token<number>, effect) => (effect === "set" ? bag.without(key) : bag.with(key, 0)),
};

/** The modules of the libraries other than the core, by specifier. */
export const WATCHED_LIBRARIES = {
  "@angular/common/http": {
    HttpParams: watchedClass(MULTIMAP, HttpParams),
    HttpHeaders: watchedClass(HEADERS, HttpHeaders),
  },
  "@opentelemetry/api": {
    createContextKey,
    ROOT_CONTEXT: watched(CONTEXT, ROOT_CONTEXT),
    propagation: Object.assign(Object.create(propagation) as object, {
      createBaggage: () => watched(BAGGAGE, propagation.createBaggage()),
    }),
  },
  "@opentelemetry/core": { TraceState: watchedClass(TRACE_STATE, TraceState) },
  "./bag.js": { Token, Bag: { empty: () => watched(BAG, Bag.empty()) } },
};
