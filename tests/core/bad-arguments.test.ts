import { inspect } from "node:util";
import { describe, expect, it } from "vitest";
import { key, product } from "eslint-plugin-product-types/core";
import { faultOf, Host, untyped, User, valuesOf } from "./model.js";

const SECRET = "hunter2";
const p = product(1, SECRET, new User(SECRET, 36));
const f = () => 2;

/** Each function, with arguments that are right for it. */
const CALLS = {
  add: [p, true],
  merge: [p, product(true)],
  read: [p, Number],
  readIfPresent: [p, Number],
  has: [p, Number],
  hasAll: [p, Number],
  toRecord: [p, {}],
  update: [p, Number, f],
  updateIfPresent: [p, Number, f],
  set: [p, Number, 2],
  replace: [p, Number, 2],
  override: [p, product(2)],
  remove: [p, Number],
  pick: [p, Number],
  part: [Number, 2],
  updateAll: [[1], Number, f],
};

function faultWith(name: keyof typeof CALLS, at: number, argument: unknown) {
  return checked(() => untyped[name](...(CALLS[name] as unknown[]).with(at, argument)));
}

/** Every fault must leave the product as it was, and keep its values out of logs. */
function checked(call: () => unknown) {
  const fault = faultOf(call);
  expect(valuesOf(p)).toEqual([1, SECRET, new User(SECRET, 36)]);
  expect(inspect(fault, { showHidden: true, depth: null })).not.toContain(SECRET);
  return `${fault.code}: ${fault.message}`;
}

const LOOKUPS = [
  "read",
  "readIfPresent",
  "has",
  "hasAll",
  "update",
  "updateIfPresent",
  "set",
  "replace",
  "remove",
  "pick",
] as const;
const NO_KEY = "MISSING_KEY: The key is missing: pass a class or a named key";

describe.each([
  ["undefined", undefined],
  ["null", null],
  ["string", SECRET],
  ["object", { password: SECRET }],
  ["object", new Map(p)],
  ["object", Object.assign({}, p)],
])("%s in place of a product", (kind, value) => {
  const expected = `INVALID_ARGUMENT: Expected a product, got ${kind}`;

  it("is refused by every function", () => {
    for (const name of [...LOOKUPS, "add", "merge", "override", "toRecord"] as const)
      expect(faultWith(name, 0, value), name).toBe(expected);
    for (const name of ["merge", "override"] as const) expect(faultWith(name, 1, value), name).toBe(expected);
  });
});

describe.each([
  ["null", null],
  ["string", SECRET],
  ["symbol", Symbol(SECRET)],
  ["object", { name: "Number" }],
  ["object", new User(SECRET, 1)],
  ["object", key("Unfinished")],
  ["function", f],
])("%s in place of a key", (kind, value) => {
  const expected = `INVALID_ARGUMENT: Expected a key, got ${kind}`;

  it("is refused by every function", () => {
    for (const name of LOOKUPS) expect(faultWith(name, 1, value), name).toBe(expected);
    expect(faultWith("part", 0, value)).toBe(expected);
    expect(faultWith("updateAll", 1, value)).toBe(`INVALID_ARGUMENT: Expected a class, got ${kind}`);
  });
});

describe("a call that leaves the key out", () => {
  it.each(LOOKUPS)("%s with undefined", (name) => {
    expect(faultWith(name, 1, undefined)).toBe(NO_KEY);
  });

  it.each([
    ["update", () => untyped.update(p, f)],
    [
      "update with a `function`",
      () =>
        untyped.update(p, function () {
          return 2;
        }),
    ],
    ["updateIfPresent", () => untyped.updateIfPresent(p, f)],
    ["updateAll", () => untyped.updateAll([1], f)],
    ["set", () => untyped.set(p, SECRET)],
    ["replace", () => untyped.replace(p, SECRET)],
    ["part", () => untyped.part(SECRET)],
  ])("%s", (_, call) => {
    expect(checked(call)).toBe(NO_KEY);
  });
});

describe("a bare value that no key finds", () => {
  it.each([
    ["A bare object has no key", { password: SECRET }],
    ["A bare object has no key", Object.create(null)],
    ["A bare object has no key", Object.create({})],
    ["A bare object has no key", { constructor: User }],
    ["A bare null has no key", null],
    ["A bare undefined has no key", undefined],
    ["A bare function has no key", f],
    [
      "A bare function has no key",
      function hunter2() {
        return 2;
      },
    ],
    ["Host is a key, not a value", Host],
    ["User is a key, not a value", User],
    ["Boolean is a key, not a value", Boolean],
  ])("%s (%#)", (cause, value) => {
    const expected = `MISSING_KEY: ${cause}: use part(key, value)`;
    expect(checked(() => untyped.product(value))).toBe(expected);
    expect(checked(() => untyped.add(p, true, value, "h"))).toBe(expected);
  });
});

describe("other arguments", () => {
  it.each([
    ["a function, got string", () => untyped.update(p, String, SECRET)],
    ["a function, got undefined", () => untyped.update(p, User)],
    ["a function, got null", () => untyped.updateIfPresent(p, Host, null)],
    ["a function, got number", () => untyped.updateAll([], Number, 1)],
    ["a value, got undefined", () => untyped.set(p, Host)],
    ["a value, got undefined", () => untyped.replace(p, Number)],
    ["a value, got undefined", () => untyped.part(Number)],
    ["an array, got object", () => untyped.updateAll(p, Number, f)],
    ["a class, got object", () => untyped.updateAll([1], Host, f)],
    ["a name, got undefined", () => untyped.key()],
  ])("Expected %s (%#)", (message, call) => {
    expect(checked(call)).toBe(`INVALID_ARGUMENT: Expected ${message}`);
  });
});

it("prints no value for an absent, duplicate or ambiguous part", () => {
  expect(checked(() => untyped.read(p, Host))).toMatch(/^ABSENT_PART/);
  expect(checked(() => untyped.add(p, true, SECRET))).toMatch(/^DUPLICATE_PART/);
  expect(checked(() => untyped.read(p, Object))).toMatch(/^AMBIGUOUS_PART/);
});

it("throws for the first of two bad items", () => {
  expect(checked(() => untyped.product(1, 2, {}))).toMatch(/^DUPLICATE_PART/);
  expect(checked(() => untyped.product({}, 1, 2))).toMatch(/^MISSING_KEY/);
});
