// The table of built-ins against the engine. Every function of the engine that has a row is called on sample operands,
// and may do only what its row says.

import { inspect } from "node:util";
import { expect, it } from "vitest";
import { builtInNamed } from "../../rules/libraries/built-ins.js";

type Fn = (...args: unknown[]) => unknown;

/** A new receiver for the methods of each interface. The console is left out, since it prints. */
const RECEIVERS: Record<string, () => unknown> = {
  Array: () => [3, 1, 2],
  Map: () => new Map([[0, 3]]),
  Set: () => new Set([0, 3]),
  WeakMap: () => new WeakMap([[KEY, 3]]),
  WeakSet: () => new WeakSet([KEY]),
  Date: () => new Date(Date.UTC(2001, 5, 15, 12, 30, 30, 500)),
  String: () => "a0b",
  Number: () => 1.5,
  Boolean: () => true,
  BigInt: () => 1n,
  Math: () => Math,
  JSON: () => JSON,
  ...Object.fromEntries(
    [Array, Object, String, Number, BigInt, Symbol, Date].map((one) => [`${one.name}Constructor`, () => one]),
  ),
};
const KEY = {};

const SAMPLES: readonly ((callback: Fn) => unknown)[] = [
  () => 0,
  () => 1,
  () => "0",
  () => KEY,
  () => [[2, 1]],
  () => ({ a: { value: 1, enumerable: true } }),
  () => ({ value: 1, enumerable: true }),
  (callback) => callback,
];
const ARGUMENT_LISTS = [
  [],
  ...SAMPLES.flatMap((first) => [[first], ...SAMPLES.map((second) => [first, second])]),
  ...SAMPLES.map((third) => [() => ({}), () => "a", third]),
];

/** Shows all that can be read of a value, and of a weak collection too. */
const snapshot = (value: unknown) =>
  typeof value === "object" && value && value !== Math && value !== JSON
    ? [inspect(value, { showHidden: true, depth: 4 }), Object.getPrototypeOf(value) as unknown]
    : [];

/** What a function was seen to do, in the words of the table. */
function behaviourOf(fn: Fn, makeReceiver: () => unknown) {
  const [mutates, results] = [new Set<string>(), new Set<string>()];
  let callsBack = false;
  for (const makers of ARGUMENT_LISTS) {
    const callback = () => ((callsBack = true), -1);
    const receiver = makeReceiver();
    // The shared key stays as it is for the next call.
    const args = makers
      .map((make) => make(callback))
      .map((one) => (one === KEY && typeof receiver === "function" ? {} : one));
    const operands = [receiver, ...args];
    const before = operands.map(snapshot);
    const roleOf = (at: number) => ["receiver", "argument"][at] ?? "a later argument";
    try {
      const result = fn.apply(receiver, args);
      results.add(Object(result) === result && operands.includes(result) ? roleOf(operands.indexOf(result)) : "other");
    } catch {
      // Any built-in may throw.
    }
    operands.forEach((operand, at) => {
      if (snapshot(operand).some((part, index) => part !== before[at]?.[index])) mutates.add(roleOf(at));
    });
  }
  return { mutates: [...mutates], results, callsBack };
}

const FUNCTIONS = Object.entries(RECEIVERS).flatMap(([owner, makeReceiver]) => {
  const receiver = makeReceiver();
  const isStatic = typeof receiver === "function" || receiver === Math || receiver === JSON;
  const members = Object.getOwnPropertyDescriptors(isStatic ? receiver : Object.getPrototypeOf(receiver));
  return Object.entries(members).flatMap(([member, { value }]) => {
    const name = `${owner}.${member}`;
    const row = builtInNamed(name);
    // TypeScript declares no `setYear`, so no call has that name.
    const isDeclared = member !== "constructor" && name !== "Date.setYear";
    return row && isDeclared && typeof value === "function" ? { name, row, ...behaviourOf(value, makeReceiver) } : [];
  });
});

it("finds the engine's functions that have a row", () => {
  expect(FUNCTIONS.length).toBeGreaterThan(200);
});

it("a row says what its function changes in place", () => {
  const seen = FUNCTIONS.flatMap(({ name, mutates }) => mutates.map((operand) => `${name} ${operand}`));
  expect(seen).toEqual(FUNCTIONS.flatMap(({ name, row }) => (row.mutates ? `${name} ${row.mutates}` : [])));
});

it("a row says which operand its function returns", () => {
  const seen = FUNCTIONS.flatMap(({ name, results }) =>
    ["receiver", "argument"].flatMap((operand) => (results.has(operand) ? `${name} ${operand}` : [])),
  );
  expect(seen).toEqual(FUNCTIONS.flatMap(({ name, row }) => (row.returns ? `${name} ${row.returns}` : [])));
});

it("a function calls an argument only if its row says that it calls back or converts", () => {
  const seen = FUNCTIONS.filter(({ callsBack, row }) => callsBack && !row.converts).map(({ name }) => name);
  expect(seen).toEqual(FUNCTIONS.filter(({ row }) => row.callsBack).map(({ name }) => name));
});
