// The built-ins that call functions, and any library's `pipe`, written as ordinary code. The interpreter parses the
// source of these functions and runs it like the user's own, so loops, guards and certainty need nothing more. The
// plugin never calls them, but the tests do, to hold each against the engine.
//
// A model may name only its parameters and the other functions of this file. One for an array's method is given the
// first index before its own arguments: 0, or an unknown number where nothing needs the rounds counted.

type Visitor = (element: unknown, index: number, list: unknown[]) => unknown;
type Reducer = (sum: unknown, element: unknown, index: number, list: unknown[]) => unknown;
type Callback = (...args: unknown[]) => unknown;

function pipe(value: unknown, ...steps: Callback[]): unknown {
  for (const step of steps) value = step(value);
  return value;
}

async function pipeAsync(value: unknown, ...steps: Callback[]): Promise<unknown> {
  value = await value;
  for (const step of steps) value = await step(value);
  return value;
}

function flow(first: Callback, ...steps: Callback[]): Callback {
  return (...args) => pipe(first(...args), ...steps);
}

function bind(this: Callback, receiver: unknown, ...bound: unknown[]): Callback {
  return (...args) => this.call(receiver, ...bound, ...args);
}

/** What opaque code does with a callback. */
function callOnce(callback: Callback, ...args: unknown[]): unknown {
  return callback(...args);
}

/** What a store does with a reducer or an updater, which returns the state or some fields of it, or changes a draft. */
function callTwice(update: Callback, isPartial: boolean, state: object, first: unknown[], second: unknown[]): unknown {
  const next = update(state, ...first) ?? state;
  return update(isPartial ? { ...state, ...next } : next, ...second);
}

function map(this: unknown[], at: number, visit: Visitor): unknown[] {
  const results = [];
  for (const element of this) results.push(visit(element, at++, this));
  return results;
}

function flatMap(this: unknown[], at: number, visit: Visitor): unknown[] {
  const results = [];
  for (const element of this) results.push(...([] as unknown[]).concat(visit(element, at++, this)));
  return results;
}

function forEachValue(this: Map<unknown, unknown>, _: unknown, visit: Callback): unknown[] {
  const results = [];
  for (const [key, value] of this) results.push(visit(value, key, this));
  return results;
}

function filter(this: unknown[], at: number, test: Visitor): unknown[] {
  const results = [];
  for (const element of this) if (test(element, at++, this)) results.push(element);
  return results;
}

function find(this: unknown[], at: number, test: Visitor): unknown {
  for (const element of this) if (test(element, at++, this)) return element;
  return undefined;
}

function findIndex(this: unknown[], at: number, test: Visitor): number {
  for (const element of this) {
    if (test(element, at, this)) return at;
    at++;
  }
  return -1;
}

function findLast(this: unknown[], at: number, test: Visitor): unknown {
  at += this.length;
  for (const element of this.toReversed()) if (test(element, --at, this)) return element;
  return undefined;
}

function findLastIndex(this: unknown[], at: number, test: Visitor): number {
  at += this.length;
  for (const element of this.toReversed()) if (test(element, --at, this)) return at;
  return -1;
}

/**
 * Does nothing when run. The interpreter takes it to say that all of `list` is like the elements that were `tested`.
 */
function assumeElements(list: unknown[], tested: unknown[]): unknown[] {
  return [list, tested];
}

function every(this: unknown[], at: number, test: Visitor): boolean {
  const tested = [];
  for (const element of this) {
    if (!test(element, at++, this)) return false;
    tested.push(element);
  }
  assumeElements(this, tested);
  return true;
}

function some(this: unknown[], at: number, test: Visitor): boolean {
  return !every.call(this, at, (...args) => !test(...args));
}

function reduce(this: unknown[], at: number, combine: Reducer, ...initial: unknown[]): unknown {
  let hasSum = initial.length > 0;
  let sum = initial[0];
  for (const element of this) {
    sum = hasSum ? combine(sum, element, at, this) : element;
    hasSum = true;
    at++;
  }
  if (!hasSum) throw new TypeError("Reduce of empty array with no initial value");
  return sum;
}

function reduceRight(this: unknown[], at: number, combine: Reducer, ...initial: unknown[]): unknown {
  const last = at + this.length - 1;
  return reduce.call(
    this.toReversed(),
    at,
    (sum, element, index) => combine(sum, element, last - index, this),
    ...initial,
  );
}

function from(at: number, source: Iterable<unknown>, visit?: Callback): unknown[] {
  const results = [];
  for (const element of source) results.push(visit ? visit(element, at++) : element);
  return results;
}

async function resolve(value: unknown): Promise<unknown> {
  return await value;
}

async function all(promises: Iterable<unknown>): Promise<unknown[]> {
  const results = [];
  for (const promise of promises) results.push(await promise);
  return results;
}

async function then(this: Promise<unknown>, onValue?: Callback, onError?: Callback): Promise<unknown> {
  let value;
  if (!onError) value = await this;
  else {
    try {
      value = await this;
    } catch (error) {
      return onError(error);
    }
  }
  return onValue ? onValue(value) : value;
}

function catchError(this: Promise<unknown>, onError?: Callback): Promise<unknown> {
  return then.call(this, undefined, onError);
}

async function runFinally(this: Promise<unknown>, cleanUp?: Callback): Promise<unknown> {
  try {
    return await this;
  } finally {
    if (cleanUp) await cleanUp();
  }
}

export const SOURCE_MODELS = {
  ...{ pipe, pipeAsync, flow, bind, callOnce, callTwice, assumeElements },
  ...{ map, flatMap, filter, find, findIndex, findLast, findLastIndex, every, some, reduce, reduceRight, from },
  ...{ resolve, all, catchError, runFinally },
  then,
  // Both `forEach` models collect their callback's results, so that lost updates can be found. The caller gets
  // `undefined`.
  forEach: map,
  forEachValue,
};
