import { execFileSync } from "node:child_process";
import { mock } from "node:test";
import { afterEach, describe, expect, it, vi } from "vitest";
import { product } from "eslint-plugin-product-types/core";
import { faultOf, keysOf, untyped, valuesOf } from "./model.js";

const RealDate = Date;

function restore() {
  vi.useRealTimers();
  vi.unstubAllGlobals();
  mock.timers.reset();
}
afterEach(restore);

// Jest's fake timers are in tests/setups/jest.test.ts.
const TOOLS: [string, () => unknown][] = [
  ["vi.useFakeTimers", () => vi.useFakeTimers({ now: 5 })],
  ["vi.setSystemTime", () => vi.setSystemTime(5)],
  ["node:test", () => mock.timers.enable({ apis: ["Date"], now: 5 })],
];
const HAND_WRITTEN: [string, () => unknown] = [
  "a hand-written subclass",
  () => vi.stubGlobal("Date", class extends RealDate {}),
];

describe.each([...TOOLS, HAND_WRITTEN])("under %s", (_, fake) => {
  /** Dates and their products from before the fake clock, under an earlier one, and under the one that is left on. */
  function made() {
    return [restore, fake, fake].map((start) => {
      restore();
      start();
      const date = new Date();
      return { date, p: product(1, date) };
    });
  }

  it.each(["during", "after"])("Date finds, replaces and duplicates every date %s the clock", (when) => {
    const all = made();
    if (when === "after") restore();
    expect(Date === RealDate).toBe(when === "after");
    for (const { date, p } of all) {
      const next = new Date(9);
      expect(untyped.read(p, Date)).toBe(date);
      expect([...untyped.set(p, Date, next)]).toEqual([
        [Number, 1],
        [RealDate, next],
      ]);
      expect(valuesOf(untyped.update(p, Date, () => next))).toEqual([1, next]);
      expect(keysOf(untyped.remove(p, Date))).toEqual([Number]);
      expect(untyped.updateAll([date, 1, null], Date, () => "date")).toEqual(["date", 1, null]);
      for (const second of [next, untyped.part(Date, next), new RealDate()])
        expect(faultOf(() => untyped.add(p, second)).message).toBe("Product (Number, Date) already contains Date");
    }
  });

  it("names the key Date", () => {
    fake();
    expect(faultOf(() => untyped.read(product(), Date)).message).toBe("Product () does not contain Date");
    expect(JSON.stringify(product(new Date(0)))).toBe('[["Date","1970-01-01T00:00:00.000Z"]]');
  });

  it("keeps a user's subclass apart, and finds it through Date", () => {
    class Before extends Date {}
    fake();
    class During extends Date {}
    for (const Own of [Before, During]) {
      const own = Object.setPrototypeOf(new RealDate(0), Own.prototype);
      expect(untyped.read(untyped.product(own), Date)).toBe(own);
      expect(keysOf(untyped.product(own, new Date()))).toEqual([Own, RealDate]);
      expect(untyped.has(product(new Date()), Own)).toBe(false);
    }
  });
});

it.each(TOOLS)("stores a date that has outlived %s under Date", (_, fake) => {
  fake();
  const [date, Fake] = [new Date(), Date];
  restore();
  expect(keysOf(product(date))).toEqual([Date]);
  expect(untyped.has(product(new Date()), Fake)).toBe(true);
});

it("takes a mock function in the place of Date", () => {
  const date = new Date(0);
  vi.stubGlobal("Date", vi.fn());
  expect(untyped.read(product(date), Date)).toBe(date);
});

it("keeps a user's class named Date apart, and does not call the toString of others", () => {
  const Own = class Date extends RealDate {
    static override toString = () => "Date";
  };
  class Touchy {
    value = 1;
    static toString(): never {
      throw new Error("called");
    }
  }
  expect(keysOf(untyped.product(new Own(), new Date(), new Touchy()))).toHaveLength(3);
});

it.each([
  ["shares the prototype of", 'mock.timers.enable({ apis: ["Date"] })'],
  ["extends", "globalThis.Date = class Fake extends Date {}"],
])("finds the real Date when it loads under a clock that %s it", (_, fake) => {
  const program = `import { mock } from "node:test";
    const Real = Date;
    ${fake};
    const { product, read } = await import("eslint-plugin-product-types/core");
    const p = product(new Date(7));
    globalThis.Date = Real;
    console.log(String([...p][0][0] === Real), String(read(p, Date).getTime()));`;
  const args = ["--no-warnings", "--input-type=module", "--eval", program];
  expect(execFileSync(process.execPath, args, { cwd: import.meta.dirname, encoding: "utf8" })).toBe("true 7\n");
});
