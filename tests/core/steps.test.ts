import { describe, expect, it } from "vitest";
import { add, part, product, read, type Has } from "eslint-plugin-product-types/core";
import * as P from "eslint-plugin-product-types/fp";
import { ada, Animal, Anything, Dog, faultOf, Host, older, untyped, User, valuesOf } from "./model.js";

const steps: Record<keyof typeof P, (...args: unknown[]) => any> = P as never;
const app = product(1, ada, new Dog());
const inc = (n: number) => n + 1;

describe("pipe", () => {
  it("runs any functions from left to right", () => {
    expect(P.pipe(product(1), P.add("a"), P.update(Number, inc), P.read(Number), (n) => n * 10)).toBe(20);
  });

  it("gives the value back if there is no step", () => {
    expect(P.pipe(app)).toBe(app);
  });

  it("passes one argument", () => {
    expect(P.pipe(1, (...args) => args)).toEqual([1]);
  });

  it("refuses a step that is no function", () => {
    expect(faultOf(() => steps.pipe(app, P.add("a"), app))).toMatchObject({
      code: "INVALID_ARGUMENT",
      message: "Expected a function, got object",
    });
  });
});

describe("pipeAsync", () => {
  it("awaits its value and the result of each step, thenables included", async () => {
    const thenable = (n: number): PromiseLike<number> => ({ then: (...args) => Promise.resolve(n * 10).then(...args) });
    const signIn = (p: Has<number>) => Promise.resolve(add(p, ada));
    const start = Promise.resolve(product(1));
    expect(await P.pipeAsync(start, signIn, P.update(Number, inc), P.read(Number), thenable)).toBe(20);
  });

  it("gives a promise of the value if there is no step", async () => {
    await expect(P.pipeAsync(app)).resolves.toBe(app);
  });

  it("passes one argument", async () => {
    expect(await P.pipeAsync(1, (...args) => args)).toEqual([1]);
  });

  const failure = new Error("failed");
  const fail = () => {
    throw failure;
  };
  it.each<[string, () => unknown[]]>([
    ["the value is rejected", () => [Promise.reject(failure)]],
    ["a step throws", () => [1, fail]],
    ["a step rejects", () => [1, () => Promise.reject(failure)]],
  ])("rejects with the same error, and runs no later step, if %s", async (_, start) => {
    const seen: unknown[] = [];
    await expect(steps.pipeAsync(...start(), (value: unknown) => seen.push(value))).rejects.toBe(failure);
    expect(seen).toEqual([]);
  });

  it("rejects a step that is no function", async () => {
    await expect(steps.pipeAsync(app, Promise.resolve(inc))).rejects.toMatchObject({
      code: "INVALID_ARGUMENT",
      message: "Expected a function, got object",
    });
  });
});

describe.each<[Exclude<keyof typeof P, "pipe" | "pipeAsync">, unknown, unknown[]]>([
  ["read", app, [Animal]],
  ["readIfPresent", app, [Host]],
  ["has", app, [User]],
  ["hasAll", app, [User, Number]],
  ["update", app, [User, older]],
  ["updateIfPresent", app, [Number, inc]],
  ["set", app, [Anything, undefined]],
  ["replace", app, [Number, 2]],
  ["override", app, [product(2, "a")]],
  ["add", app, ["a", part(Host, "h")]],
  ["merge", app, [product("a", true)]],
  ["remove", app, [User]],
  ["pick", app, [User, Number]],
  ["toRecord", app, [{ user: User }]],
  ["updateAll", [1, "a", 2], [Number, inc]],
])("%s", (name, subject, args) => {
  const step = steps[name](...args);

  it("does what its twin does, each time, and ignores what `map` passes along", () => {
    const expected = untyped[name](subject, ...args);
    expect([subject, subject].map(step)).toStrictEqual([expected, expected]);
  });

  it("refuses a wrong subject as its twin does", () => {
    expect(faultOf(() => step("text"))).toEqual(faultOf(() => untyped[name]("text", ...args)));
  });
});

it("gives the same product where nothing changes", () => {
  expect(steps.update(Number, Math.abs)(app)).toBe(app);
  expect(steps.updateIfPresent(Host, String)(app)).toBe(app);
});

it("filters and maps", () => {
  expect([product(1), product("a"), product(2, "b")].filter(P.has(Number)).map(P.read(Number))).toEqual([1, 2]);
});

it("adds the same value to every product", () => {
  const signIn = P.add(ada);
  expect(read(signIn(product(1)), User)).toBe(ada);
  expect(valuesOf(signIn(product("a")))).toEqual(["a", ada]);
});

it("throws for a fault of the product when the step runs", () => {
  const [addNumber, readHost] = [steps.add(2), steps.read(Host)];
  expect([faultOf(() => addNumber(app)).code, faultOf(() => readHost(app)).code]).toEqual([
    "DUPLICATE_PART",
    "ABSENT_PART",
  ]);
});

describe("a bad argument is refused when the step is made", () => {
  it.each([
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
  ] as const)("%s with a product first, or with no key", (name) => {
    expect(faultOf(() => steps[name](app, Number, inc)).message).toBe("Expected a key, got object");
    expect(faultOf(() => steps[name](undefined, inc)).code).toBe("MISSING_KEY");
  });

  it.each<[string, keyof typeof P, unknown[]]>([
    ["The key is missing", "update", [inc]],
    ["The key is missing", "set", ["h"]],
    ["Expected a function, got undefined", "update", [User]],
    ["Expected a function, got number", "updateIfPresent", [User, 1]],
    ["Expected a value, got undefined", "set", [Host]],
    ["The key is missing", "replace", ["h"]],
    ["Expected a value, got undefined", "replace", [Host]],
    ["Expected a product, got object", "override", [Host]],
    ["Expected a class, got object", "updateAll", [Host, inc]],
    ["Expected a product, got number", "merge", [1]],
    ["Expected a key, got string", "toRecord", [{ host: "Host" }]],
    ["Host is a key, not a value", "add", [Host, "h"]],
    ["Product (Number) already contains Number", "add", [1, 2]],
  ])("%s (%s)", (message, name, args) => {
    expect(faultOf(() => steps[name](...args)).message).toContain(message);
  });
});
