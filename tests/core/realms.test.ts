import { createContext, runInContext, runInThisContext } from "node:vm";
import { afterEach, describe, expect, it, vi } from "vitest";
import { product } from "eslint-plugin-product-types/core";
import { faultOf, keysOf, manyKeys, untyped, valuesOf } from "./model.js";

const context = createContext();
const abroad = (code: string): any => runInContext(code, context);

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

describe.each<[string, unknown, unknown]>([
  ["[1]", Array, [2]],
  ["new Date(0)", Date, new Date(1)],
  ["new Map()", Map, new Map()],
  ["new Set()", Set, new Set()],
  ["new WeakMap()", WeakMap, new WeakMap()],
  ["/a/", RegExp, /b/],
  ["new Error()", Error, new Error()],
  ["new TypeError()", TypeError, new TypeError()],
  ["Promise.resolve()", Promise, Promise.resolve()],
  ["new Uint8Array()", Uint8Array, new Uint8Array()],
  ["new ArrayBuffer(0)", ArrayBuffer, new ArrayBuffer(0)],
])("%s from another realm", (code, Local, local) => {
  const foreign = abroad(code);

  it("is found by the key of either realm, as a local one is", () => {
    for (const value of [foreign, local])
      for (const Key of [Local, foreign.constructor]) expect(untyped.read(untyped.product(value), Key)).toBe(value);
  });

  it("is one part with a local one", () => {
    expect(keysOf(untyped.product(foreign))).toEqual([Local]);
    expect(valuesOf(untyped.set(untyped.product(foreign), Local, local))).toEqual([local]);
    expect(faultOf(() => untyped.add(untyped.product(local), foreign)).code).toBe("DUPLICATE_PART");
    expect(faultOf(() => untyped.product(foreign, local)).code).toBe("DUPLICATE_PART");
  });

  it("is mapped in a tuple", () => {
    for (const Key of [Local, foreign.constructor])
      expect(untyped.updateAll([foreign, local, 1, null], Key, () => "new")).toEqual(["new", "new", 1, null]);
  });
});

it("finds a primitive by another realm's constructor", () => {
  expect(untyped.update(product(1), abroad("Number"), () => 2)).toEqual(product(2));
});

it("finds another realm's built-in in a large product", () => {
  const large = untyped.product(...manyKeys(30).map((own) => untyped.part(own, 0)), [1]);
  expect(untyped.read(large, abroad("Array"))).toEqual([1]);
});

it.each(["new RangeError()", "new (class Own extends Error {})()"])("finds %s through the local Error", (code) => {
  const error = abroad(code);
  expect(untyped.read(untyped.product(error), Error)).toBe(error);
  expect(faultOf(() => untyped.read(untyped.product(error, new TypeError()), Error)).code).toBe("AMBIGUOUS_PART");
});

it("keeps the stored class for a value of it from another realm", () => {
  const p = product(new TypeError());
  expect(keysOf(untyped.set(p, Error, abroad("new TypeError()")))).toEqual([TypeError]);
  expect(keysOf(untyped.set(p, Error, abroad("new RangeError()")))).toEqual([Error]);
});

it("finds another realm's date under a fake clock", () => {
  vi.useFakeTimers();
  const date = abroad("new Date(0)");
  expect(untyped.read(untyped.product(date), Date)).toBe(date);
});

describe("a name alone joins no two keys", () => {
  it.each(["new (class Map {})()", "new (class Map extends globalThis.Map {})()", "new (function Map() {})()"])(
    "%s is not Map",
    (code) => {
      expect(keysOf(untyped.product(abroad(code), new Map()))).toHaveLength(2);
    },
  );

  it("not even for a global class with the same source", () => {
    const source = "(class Point {})";
    const Local = runInThisContext(source);
    vi.stubGlobal("Point", Local);
    expect(untyped.has(untyped.product(abroad(`new ${source}()`)), Local)).toBe(false);
  });

  it("nor for a built-in that has the name of a user's global", () => {
    const Locale = class Locale extends Map {};
    vi.stubGlobal("Locale", Locale);
    expect(untyped.has(untyped.product(abroad('new Intl.Locale("en")')), Locale)).toBe(false);
  });
});
