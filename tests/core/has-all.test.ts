import { expect, it } from "vitest";
import { part, product } from "eslint-plugin-product-types/core";
import { Animal, Anything, Cat, Dog, faultOf, Host, untyped } from "./model.js";

const p = product(1, new Dog(), part(Anything, undefined));

it.each([
  [true, []],
  [true, [Number, Anything]],
  [true, [Animal, Dog, Dog]],
  [false, [Number, Host]],
  [false, [Host, Number]],
])("is %s exactly when each read would succeed (%#)", (expected, keys) => {
  expect(untyped.hasAll(p, ...keys)).toBe(expected);
});

it("is false for an ambiguous key", () => {
  expect(untyped.hasAll(untyped.add(p, new Cat()), Number, Animal)).toBe(false);
});

it("refuses a bad key after an absent one", () => {
  expect(faultOf(() => untyped.hasAll(p, Host, "Number")).code).toBe("INVALID_ARGUMENT");
});

it("leaves has and remove with one key, so that they can be callbacks", () => {
  expect([Number, Dog].reduce(untyped.remove, p)).toEqual(part(Anything, undefined));
  expect(untyped.has(p, Number, 0, [])).toBe(true);
});
