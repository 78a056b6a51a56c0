import assert from "node:assert/strict";
import { merge } from "es-toolkit";
import lodash from "lodash";
import { describe, expect, it } from "vitest";
import { add, fromRecord, part, pick, product, remove } from "eslint-plugin-product-types/core";
import { ada, Feet, Host, Meters, untyped, User } from "./model.js";

it("lets a walk of all own properties reach each value, and no key or prototype of one", () => {
  const list = [1];
  const reached = new Set<unknown>([product(ada, list, part(Host, "h"))]);
  for (const held of reached as Set<any>)
    if (Object(held) === held) for (const name of Reflect.ownKeys(held)) reached.add(held[name]);
  expect([ada, list, "h"].filter((value) => !reached.has(value))).toEqual([]);
  expect([User, User.prototype, Array, Array.prototype, Host].filter((held) => reached.has(held))).toEqual([]);
});

it("names the keys when `assert.deepStrictEqual` fails", () => {
  expect(() => assert.deepStrictEqual(untyped.part(Meters, 1), untyped.part(Feet, 1))).toThrow(/Meters[^]*Feet/);
});

describe.each<[string, (target: any, source: any) => unknown]>([
  ["Object.assign", Object.assign],
  ["lodash's merge", (target, source) => lodash.merge(target, source)],
  ["lodash's defaultsDeep", (target, source) => lodash.defaultsDeep(target, source)],
  ["es-toolkit's merge", merge],
])("%s into a product", (_, write) => {
  it.each([
    ["product()", () => product()],
    ["pick(p)", () => pick(product(1))],
    ["remove of the last part", () => remove(product(1), Number)],
    ["fromRecord({}, {})", () => fromRecord({}, {})],
    ["product(1)", () => product(1)],
  ])("from %s changes no other product", (_, make) => {
    const [other, before] = [make(), lodash.cloneDeep(make())];
    write(make(), product("a", true, ada));
    expect([other, make()]).toEqual([before, before]);
    expect([...add(product(), 2n)]).toEqual([[BigInt, 2n]]);
  });
});
