import { setImmediate } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import lodash from "lodash";
import { describe, expect, it } from "vitest";
import { add, part, product, read, set, type AnyProduct } from "eslint-plugin-product-types/core";
import { ada, Animal, Anything, Dog, faultOf, keysOf, manyKeys, untyped, valuesOf } from "./model.js";

setFlagsFromString("--expose-gc");
const gc = runInNewContext("gc") as () => void;

/** A `WeakRef` holds its target until the current job ends, and one collection may not free a chain of weak maps. */
async function collect() {
  for (let pass = 0; pass < 3; pass++) {
    await setImmediate();
    gc();
  }
}

const small = product(1, "a");
const large = untyped.product(...manyKeys(64).map((own) => untyped.part(own, 0)));

describe("garbage collection", () => {
  const weakClassAfter = (use: (Class: new () => Dog) => unknown) => {
    const Class = class extends Dog {};
    use(Class);
    return new WeakRef(Class);
  };

  it.each<[string, (Class: new () => Dog) => unknown]>([
    ["the first part", (Class) => untyped.product(new Class(), 1, "a")],
    ["added to a product that lives on", (Class) => untyped.add(small, new Class(), true)],
    ["merged", (Class) => untyped.merge(small, untyped.part(Class, new Class()))],
    ["overridden", (Class) => untyped.override(small, untyped.part(Class, new Class()))],
    ["looked for in vain", (Class) => [untyped.has(small, Class), untyped.has(large, Class)]],
    ["read from a large product", (Class) => untyped.read(untyped.add(large, new Class()), Class)],
    ["found through its base", (Class) => untyped.read(untyped.add(small, new Class()), Animal)],
  ])("frees a class that was %s", async (_, use) => {
    const weak = weakClassAfter(use);
    await collect();
    expect(weak.deref()).toBeUndefined();
  });

  it("frees a class that was removed, and keeps one that was not", async () => {
    const kept: AnyProduct[] = [];
    const removed = weakClassAfter((Class) => kept.push(untyped.remove(untyped.product(new Class(), 1), Class)));
    const held = weakClassAfter((Class) => kept.push(untyped.product(new Class())));
    await collect();
    expect(removed.deref()).toBeUndefined();
    expect(kept.map(keysOf)).toEqual([[Number], [held.deref()]]);
  });

  it("frees a value that was replaced", async () => {
    let p = part(Anything, {});
    const weak = new WeakRef(read(p, Anything) as object);
    p = set(p, Anything, 1);
    await collect();
    expect([weak.deref(), read(p, Anything)]).toEqual([undefined, 1]);
  });
});

describe("ever new orders of keys that stay alive", () => {
  const parts = manyKeys(48).map((own) => untyped.part(own, 0));

  /** Makes over 100,000 orders, which take more than 30 MB if all are remembered. */
  function churn(base: unknown) {
    for (const a of parts)
      for (const b of parts) for (const c of parts) if (new Set([a, b, c]).size === 3) untyped.add(base, a, b, c);
  }

  it.each([
    ["nothing", product()],
    ["a product that lives on", small],
  ])("do not fill the memory, starting from %s", async (_, base) => {
    await collect();
    const before = process.memoryUsage().heapUsed;
    churn(base);
    await collect();
    expect(process.memoryUsage().heapUsed - before).toBeLessThan(8e6);
  });

  it("leave older products working, and equal to newer ones", () => {
    const before = product(1, "a", true);
    churn(product());
    expect(product(1, "a", true)).toStrictEqual(before);
    expect(valuesOf(add(before, ada))).toEqual([1, "a", true, ada]);
    expect(faultOf(() => untyped.add(before, 2)).code).toBe("DUPLICATE_PART");
  });
});

describe("a very large product", () => {
  // Anything quadratic in this many parts runs out of memory or of time.
  const keys = manyKeys(50_000);
  const parts = keys.map((own, at) => untyped.part(own, at));
  const whole = untyped.product(...parts);
  const [left, right] = [untyped.product(...parts.slice(0, 25_000)), untyped.product(...parts.slice(25_000))];
  const names = Object.fromEntries(keys.map((own, at) => [`part${String(at)}`, own]));

  it.each<[string, () => AnyProduct]>([
    ["product", () => untyped.product(...parts)],
    ["add", () => untyped.add(left, ...parts.slice(25_000))],
    ["merge", () => untyped.merge(left, right)],
    ["override", () => untyped.override(left, whole)],
    ["remove", () => untyped.remove(untyped.add(whole, true), Boolean)],
    ["pick", () => untyped.pick(whole, ...keys)],
    ["fromRecord", () => untyped.fromRecord(untyped.toRecord(whole, names), names)],
    ["a deep copy", () => untyped.product(lodash.cloneDeep(whole))],
  ])("is made by %s in linear memory", async (_, make) => {
    await collect();
    const before = process.memoryUsage().heapUsed;
    const made = make();
    await collect();
    expect(process.memoryUsage().heapUsed - before).toBeLessThan(300 * keys.length);
    expect(valuesOf(made)).toEqual(keys.map((_, at) => at));
  });

  it("leaves nothing behind when it is built part by part", async () => {
    await collect();
    const before = process.memoryUsage().heapUsed;
    const made = parts.slice(0, 2000).reduce((p, one) => untyped.add(p, one));
    await collect();
    // All the shapes on the way would take over 16 MB.
    expect(process.memoryUsage().heapUsed - before).toBeLessThan(4e6);
    expect(keysOf(made)).toHaveLength(2000);
  });
});
