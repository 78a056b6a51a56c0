import assert from "node:assert/strict";
import { isDeepStrictEqual } from "node:util";
import { isEqual } from "es-toolkit";
import lodash from "lodash";
import { expect, it } from "vitest";
import { add, key, merge, part, pick, product, remove, update } from "eslint-plugin-product-types/core";
import { ada, Animal, Anything, Config, Dog, Feet, Greeting, Host, Meters, untyped, User } from "./model.js";

const COMPARERS: ((a: unknown, b: unknown) => boolean)[] = [isDeepStrictEqual, lodash.isEqual, isEqual];

const twinClass = () => class Twin extends Meters {};

it.each<[string, unknown, unknown]>([
  ["no parts", product(), remove(product(1), Number)],
  [
    "equal values",
    product(new User("Ada", 36), part(Config, { retries: 1 })),
    product(ada, part(Config, { retries: 1 })),
  ],
  ["parts added in other steps", product(1, "a", true), merge(product(1), add(product("a"), true))],
  ["an update and a fresh product", update(product(1, "a"), Number, () => 2), product(2, "a")],
  ["a part and a bare value", part(Number, 1), product(1)],
  ["a pick and a fresh product", pick(product(1, "a", true), Boolean, Number), product(true, 1)],
  [
    "parts added one by one",
    [1, "a", true, 2n, ada].reduce((p, value) => untyped.add(p, value), product()),
    merge(product(1, "a"), product(true, 2n, ada)),
  ],
  ["a shrunk product and a fresh one", remove(product(1, "a", true, 2n, ada), User), product(1, "a", true, 2n)],
  ["nested products", part(Anything, product(1)), part(Anything, product(1))],
])("holds %s equal", (_, actual, expected) => {
  assert.deepStrictEqual(actual, expected);
  expect(actual).toEqual(expected);
  expect(actual).toStrictEqual(expected);
  expect(COMPARERS.map((same) => same(actual, expected))).not.toContain(false);
});

it.each<[string, unknown, unknown]>([
  ["values", product(1, "a"), product(2, "a")],
  ["nested values", part(Config, { retries: 1 }), part(Config, { retries: 2 })],
  ["sizes", product(1), product(1, "a")],
  ["an undefined part and none", product(1, part(Anything, undefined)), product(1)],
  ["named keys", part(Host, "a"), part(Greeting, "a")],
  ["named keys of one name", part(Host, "a"), part(key("Host").of<string>(), "a")],
  ["classes of one shape", untyped.part(Meters, 1), untyped.part(Feet, 1)],
  ["classes of one name", untyped.part(twinClass(), 1), untyped.part(twinClass(), 1)],
  ["a base key and its subclass", part(Animal, new Dog()), product(new Dog())],
  [
    "values that changed keys",
    product(part(Host, "a"), part(Greeting, "b")),
    product(part(Greeting, "a"), part(Host, "b")),
  ],
])("tells apart %s", (_, left, right) => {
  for (const same of COMPARERS) expect([same(left, right), same(right, left)]).toEqual([false, false]);
  expect(left).not.toEqual(right);
  expect(right).not.toEqual(left);
});
