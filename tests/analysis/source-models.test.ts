// Each source model against the built-in that it stands for: the result, and every call of a callback with its arguments.

import fc from "fast-check";
import { expect, it } from "vitest";
import { builtInNamed } from "../../rules/libraries/built-ins.js";
import { SOURCE_MODELS } from "../../rules/models/built-ins/source-models.js";

fc.configureGlobal({ seed: 17, numRuns: 200 });

type Fn = (this: any, ...args: any[]) => any;

/** The model that the table of built-ins names, so that a wrong row fails too. */
function modelOf(name: string): Fn {
  const source = builtInNamed(name)?.source;
  if (!source) throw new Error(`${name} has no source model`);
  return SOURCE_MODELS[source];
}

const anyValue = fc.constantFrom<unknown>(0, 1, "", "a", undefined, null, true, [], [1, [2]], { a: 1 });
const anyList = fc.array(anyValue, { maxLength: 5 });
const anyReaction = fc.oneof(
  { weight: 6, arbitrary: fc.record({ does: fc.constant("return"), value: anyValue }) },
  { weight: 1, arbitrary: fc.record({ does: fc.constantFrom("throw", "resolve", "reject"), value: anyValue }) },
);
const anyScript = fc.array(anyReaction, { minLength: 8, maxLength: 8 });
type Script = typeof anyScript extends fc.Arbitrary<infer Value> ? Value : never;

function react({ does, value }: Script[number]): unknown {
  if (does === "throw") throw value;
  if (does === "return") return value;
  const promise = Promise.resolve().then(() => react({ does: does === "reject" ? "throw" : "return", value }));
  promise.catch(() => undefined);
  return promise;
}

/** Runs code with callbacks that follow a script, and records what an observer could see. */
async function observe(script: Script, run: (callback: (name?: string) => Fn) => unknown) {
  const calls: unknown[] = [];
  const callback =
    (name = "callback"): Fn =>
    (...args) => {
      const reaction = script[calls.length % script.length] as Script[number];
      calls.push([name, ...args]);
      return react(reaction);
    };
  try {
    return { calls, value: await run(callback) };
  } catch (error) {
    return { calls, error: error instanceof Error ? error.name : error };
  }
}

/** Holds two ways to do one thing against each other, on random inputs and scripts. */
async function expectAlike<Input>(
  inputs: fc.Arbitrary<Input>,
  ...ways: ((input: Input, callback: (name?: string) => Fn) => unknown)[]
) {
  await fc.assert(
    fc.asyncProperty(inputs, anyScript, async (input, script) => {
      const [real, model] = await Promise.all(ways.map((way) => observe(script, (callback) => way(input, callback))));
      expect(model).toStrictEqual(real);
    }),
  );
}

const method = (owner: object, name: string) => Reflect.get(owner, name) as Fn;

it.each(["map", "flatMap", "filter", "find", "findIndex", "findLast", "findLastIndex", "every", "some"])(
  "Array.%s",
  (name) =>
    expectAlike(
      anyList,
      (list, callback) => method(list, name).call(list, callback()),
      (list, callback) => modelOf(`Array.${name}`).call(list, 0, callback()),
    ),
);

it.each(["reduce", "reduceRight"])("Array.%s, with and without a first value", (name) =>
  expectAlike(
    fc.tuple(anyList, fc.array(anyValue, { maxLength: 1 })),
    ([list, initial], callback) => method(list, name).call(list, callback(), ...initial),
    ([list, initial], callback) => modelOf(`Array.${name}`).call(list, 0, callback(), ...initial),
  ),
);

// The interpreter drops the result of this model.
it("Array.forEach", () =>
  expectAlike(
    anyList,
    (list, callback) => list.forEach(callback()),
    (list, callback) => void modelOf("Array.forEach").call(list, 0, callback()),
  ));

// The interpreter gives these an unknown index, so only the first argument of the callback is a claim.
it.each([
  ["Set", (list: unknown[]) => new Set(list)],
  ["Map", (list: unknown[]) => new Map(list.entries())],
])("%s.forEach", (name, make) => {
  const firstOnly = (visit: Fn) => (value: unknown) => visit(value);
  return expectAlike(
    anyList,
    (list, callback) => make(list).forEach(firstOnly(callback())),
    (list, callback) => void modelOf(`${name}.forEach`).call(make(list), NaN, firstOnly(callback())),
  );
});

it("Array.from, with and without a callback", () =>
  expectAlike(
    fc.tuple(
      fc.oneof(
        anyList,
        anyList.map((list) => new Set(list)),
      ),
      fc.boolean(),
    ),
    ([source, maps], callback) => (maps ? Array.from(source, callback()) : Array.from(source)),
    ([source, maps], callback) => modelOf("ArrayConstructor.from")(0, source, maps ? callback() : undefined),
  ));

it.each([
  ["then", ["onValue", "onError"]],
  ["catch", ["onError"]],
  ["finally", ["cleanUp"]],
])("Promise.%s, with any of its callbacks", (name, roles) => {
  const calling = (fn: Fn) => (given: string[], callback: (name?: string) => Fn) =>
    fn.call(
      Promise.resolve().then(callback("settle")),
      ...roles.map((one) => given.find((role) => role === one) && callback(one)),
    );
  return expectAlike(fc.subarray(roles), calling(method(Promise.prototype, name)), calling(modelOf(`Promise.${name}`)));
});

it("Promise.resolve", () =>
  expectAlike(
    fc.constant(undefined),
    (_, callback) => Promise.resolve(callback()()),
    (_, callback) => modelOf("PromiseConstructor.resolve")(callback()()),
  ));

it("Promise.all", () =>
  expectAlike(
    anyList,
    (list, callback) => Promise.all(list.map(callback())),
    (list, callback) => modelOf("PromiseConstructor.all")(list.map(callback())),
  ));

it("Function.bind", () => {
  const binding = (bind: Fn) => (lists: unknown[][], callback: (name?: string) => Fn) => {
    const target: Fn = function (...args) {
      return callback()(this, ...args);
    };
    return bind.call(target, ...(lists[0] ?? []))(...(lists[1] ?? []));
  };
  return expectAlike(
    fc.tuple(anyList, anyList),
    binding(method(Function.prototype, "bind")),
    binding(SOURCE_MODELS.bind),
  );
});
