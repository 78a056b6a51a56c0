import { describe, expect, it } from "vitest";
import { product } from "eslint-plugin-product-types/core";
import { Box, Dog, faultOf, manyKeys, Puppy, untyped, User, valuesOf } from "./model.js";

// Copies and lookups change method as a product grows, so the sizes lie on both sides of each change.
describe.each([4, 5, 24, 25, 128, 129, 256])("a product of %i parts", (size) => {
  const keys = manyKeys(size);
  const numbers = keys.map((_, at) => at);
  const p = untyped.product(...keys.map((own, at) => untyped.part(own, at)));

  it("reads and updates each", () => {
    const next = keys.reduce((q, own) => untyped.update(q, own, (n: number) => n + 1), p);
    expect(valuesOf(next)).toEqual(numbers.map((n) => n + 1));
    expect(keys.map((own) => untyped.read(p, own))).toEqual(numbers);
  });

  it("is the same when built part by part", () => {
    expect(keys.reduce((q, own, at) => untyped.set(q, own, at), product())).toEqual(p);
  });

  it("picks and removes", () => {
    expect(valuesOf(untyped.pick(p, ...keys.toReversed()))).toEqual(numbers.toReversed());
    expect(valuesOf(untyped.remove(p, keys[0]))).toEqual(numbers.slice(1));
  });

  it("merges and overrides", () => {
    const [left, right] = [keys.slice(0, 2), keys.slice(2)].map((half) => untyped.pick(p, ...half));
    expect([untyped.merge(left, right), untyped.override(left, p)]).toEqual([p, p]);
  });

  it("finds a subclass, and prefers the exact key", () => {
    const [puppy, dog] = [new Puppy(), new Dog()];
    expect(untyped.read(untyped.add(p, puppy), Dog)).toBe(puppy);
    expect(untyped.read(untyped.add(p, puppy, dog), Dog)).toBe(dog);
  });

  it("has the same faults as a small one", () => {
    expect(faultOf(() => untyped.read(p, User)).code).toBe("ABSENT_PART");
    expect(faultOf(() => untyped.read(p, Box)).code).toBe("AMBIGUOUS_PART");
    expect(faultOf(() => untyped.read(p, "User")).code).toBe("INVALID_ARGUMENT");
    expect(faultOf(() => untyped.add(p, untyped.part(keys.at(-1), 0))).code).toBe("DUPLICATE_PART");
    expect(faultOf(() => untyped.merge(p, p)).code).toBe("DUPLICATE_PART");
    expect(faultOf(() => untyped.product(p, 1, 2)).message).toMatch(/, Number\) already contains Number$/);
  });
});
