// The data-last twins. Each checks its arguments at once, so that an error points at the line that made the step. A
// step takes one argument, so that the index which `map` and `filter` pass along goes nowhere.
import * as access from "./access.js";
import * as build from "./build.js";
import { checkCallback, checkClass, keysByName } from "./checks.js";
import { invalid } from "./error.js";
import { checkKey, incomplete } from "./key.js";
import * as record from "./record.js";
import { open } from "./store.js";
// From the entry point, which a declaration file can then name even in a project that imports only `/fp`.
import type {
  AnyKey,
  AnyProduct,
  AsyncStep,
  ClassKey,
  Flatten,
  Has,
  KeysByName,
  Needs,
  NeedsAll,
  NeedsByName,
  PartOf,
  Picked,
  Step,
  ValueOf,
  ValuesByName,
  Without,
} from "./index.js";

/**
 * Passes `value` through up to twelve steps, from left to right. A step is any function of one argument.
 *
 * @example
 * pipe(product(8080), set(Host, "localhost"), update(Number, (port) => port + 1));
 */
export function pipe<A>(value: A): A;
export function pipe<A, B>(value: A, ab: Step<A, B>): B;
export function pipe<A, B, C>(value: A, ab: Step<A, B>, bc: Step<B, C>): C;
export function pipe<A, B, C, D>(value: A, ab: Step<A, B>, bc: Step<B, C>, cd: Step<C, D>): D;
export function pipe<A, B, C, D, E>(value: A, ab: Step<A, B>, bc: Step<B, C>, cd: Step<C, D>, de: Step<D, E>): E;
export function pipe<A, B, C, D, E, F>(
  value: A,
  ab: Step<A, B>,
  bc: Step<B, C>,
  cd: Step<C, D>,
  de: Step<D, E>,
  ef: Step<E, F>,
): F;
export function pipe<A, B, C, D, E, F, G>(
  value: A,
  ab: Step<A, B>,
  bc: Step<B, C>,
  cd: Step<C, D>,
  de: Step<D, E>,
  ef: Step<E, F>,
  fg: Step<F, G>,
): G;
export function pipe<A, B, C, D, E, F, G, H>(
  value: A,
  ab: Step<A, B>,
  bc: Step<B, C>,
  cd: Step<C, D>,
  de: Step<D, E>,
  ef: Step<E, F>,
  fg: Step<F, G>,
  gh: Step<G, H>,
): H;
export function pipe<A, B, C, D, E, F, G, H, I>(
  value: A,
  ab: Step<A, B>,
  bc: Step<B, C>,
  cd: Step<C, D>,
  de: Step<D, E>,
  ef: Step<E, F>,
  fg: Step<F, G>,
  gh: Step<G, H>,
  hi: Step<H, I>,
): I;
export function pipe<A, B, C, D, E, F, G, H, I, J>(
  value: A,
  ab: Step<A, B>,
  bc: Step<B, C>,
  cd: Step<C, D>,
  de: Step<D, E>,
  ef: Step<E, F>,
  fg: Step<F, G>,
  gh: Step<G, H>,
  hi: Step<H, I>,
  ij: Step<I, J>,
): J;
export function pipe<A, B, C, D, E, F, G, H, I, J, K>(
  value: A,
  ab: Step<A, B>,
  bc: Step<B, C>,
  cd: Step<C, D>,
  de: Step<D, E>,
  ef: Step<E, F>,
  fg: Step<F, G>,
  gh: Step<G, H>,
  hi: Step<H, I>,
  ij: Step<I, J>,
  jk: Step<J, K>,
): K;
export function pipe<A, B, C, D, E, F, G, H, I, J, K, L>(
  value: A,
  ab: Step<A, B>,
  bc: Step<B, C>,
  cd: Step<C, D>,
  de: Step<D, E>,
  ef: Step<E, F>,
  fg: Step<F, G>,
  gh: Step<G, H>,
  hi: Step<H, I>,
  ij: Step<I, J>,
  jk: Step<J, K>,
  kl: Step<K, L>,
): L;
export function pipe<A, B, C, D, E, F, G, H, I, J, K, L, M>(
  value: A,
  ab: Step<A, B>,
  bc: Step<B, C>,
  cd: Step<C, D>,
  de: Step<D, E>,
  ef: Step<E, F>,
  fg: Step<F, G>,
  gh: Step<G, H>,
  hi: Step<H, I>,
  ij: Step<I, J>,
  jk: Step<J, K>,
  kl: Step<K, L>,
  lm: Step<L, M>,
): M;
export function pipe(value: unknown, ...steps: Step<unknown, unknown>[]): unknown {
  for (const step of steps) {
    if (typeof step !== "function") throw invalid("a function", step);
    value = step(value);
  }
  return value;
}

/**
 * Like {@link pipe}, but it awaits `value` and the result of each step. An error in a step rejects the result.
 *
 * @example
 * const context = await pipeAsync(product(request), signIn, set(Greeting, "Hello"));
 */
export function pipeAsync<A>(value: A | PromiseLike<A>): Promise<A>;
export function pipeAsync<A, B>(value: A | PromiseLike<A>, ab: AsyncStep<A, B>): Promise<B>;
export function pipeAsync<A, B, C>(value: A | PromiseLike<A>, ab: AsyncStep<A, B>, bc: AsyncStep<B, C>): Promise<C>;
export function pipeAsync<A, B, C, D>(
  value: A | PromiseLike<A>,
  ab: AsyncStep<A, B>,
  bc: AsyncStep<B, C>,
  cd: AsyncStep<C, D>,
): Promise<D>;
export function pipeAsync<A, B, C, D, E>(
  value: A | PromiseLike<A>,
  ab: AsyncStep<A, B>,
  bc: AsyncStep<B, C>,
  cd: AsyncStep<C, D>,
  de: AsyncStep<D, E>,
): Promise<E>;
export function pipeAsync<A, B, C, D, E, F>(
  value: A | PromiseLike<A>,
  ab: AsyncStep<A, B>,
  bc: AsyncStep<B, C>,
  cd: AsyncStep<C, D>,
  de: AsyncStep<D, E>,
  ef: AsyncStep<E, F>,
): Promise<F>;
export function pipeAsync<A, B, C, D, E, F, G>(
  value: A | PromiseLike<A>,
  ab: AsyncStep<A, B>,
  bc: AsyncStep<B, C>,
  cd: AsyncStep<C, D>,
  de: AsyncStep<D, E>,
  ef: AsyncStep<E, F>,
  fg: AsyncStep<F, G>,
): Promise<G>;
export function pipeAsync<A, B, C, D, E, F, G, H>(
  value: A | PromiseLike<A>,
  ab: AsyncStep<A, B>,
  bc: AsyncStep<B, C>,
  cd: AsyncStep<C, D>,
  de: AsyncStep<D, E>,
  ef: AsyncStep<E, F>,
  fg: AsyncStep<F, G>,
  gh: AsyncStep<G, H>,
): Promise<H>;
export function pipeAsync<A, B, C, D, E, F, G, H, I>(
  value: A | PromiseLike<A>,
  ab: AsyncStep<A, B>,
  bc: AsyncStep<B, C>,
  cd: AsyncStep<C, D>,
  de: AsyncStep<D, E>,
  ef: AsyncStep<E, F>,
  fg: AsyncStep<F, G>,
  gh: AsyncStep<G, H>,
  hi: AsyncStep<H, I>,
): Promise<I>;
export function pipeAsync<A, B, C, D, E, F, G, H, I, J>(
  value: A | PromiseLike<A>,
  ab: AsyncStep<A, B>,
  bc: AsyncStep<B, C>,
  cd: AsyncStep<C, D>,
  de: AsyncStep<D, E>,
  ef: AsyncStep<E, F>,
  fg: AsyncStep<F, G>,
  gh: AsyncStep<G, H>,
  hi: AsyncStep<H, I>,
  ij: AsyncStep<I, J>,
): Promise<J>;
export function pipeAsync<A, B, C, D, E, F, G, H, I, J, K>(
  value: A | PromiseLike<A>,
  ab: AsyncStep<A, B>,
  bc: AsyncStep<B, C>,
  cd: AsyncStep<C, D>,
  de: AsyncStep<D, E>,
  ef: AsyncStep<E, F>,
  fg: AsyncStep<F, G>,
  gh: AsyncStep<G, H>,
  hi: AsyncStep<H, I>,
  ij: AsyncStep<I, J>,
  jk: AsyncStep<J, K>,
): Promise<K>;
export function pipeAsync<A, B, C, D, E, F, G, H, I, J, K, L>(
  value: A | PromiseLike<A>,
  ab: AsyncStep<A, B>,
  bc: AsyncStep<B, C>,
  cd: AsyncStep<C, D>,
  de: AsyncStep<D, E>,
  ef: AsyncStep<E, F>,
  fg: AsyncStep<F, G>,
  gh: AsyncStep<G, H>,
  hi: AsyncStep<H, I>,
  ij: AsyncStep<I, J>,
  jk: AsyncStep<J, K>,
  kl: AsyncStep<K, L>,
): Promise<L>;
export function pipeAsync<A, B, C, D, E, F, G, H, I, J, K, L, M>(
  value: A | PromiseLike<A>,
  ab: AsyncStep<A, B>,
  bc: AsyncStep<B, C>,
  cd: AsyncStep<C, D>,
  de: AsyncStep<D, E>,
  ef: AsyncStep<E, F>,
  fg: AsyncStep<F, G>,
  gh: AsyncStep<G, H>,
  hi: AsyncStep<H, I>,
  ij: AsyncStep<I, J>,
  jk: AsyncStep<J, K>,
  kl: AsyncStep<K, L>,
  lm: AsyncStep<L, M>,
): Promise<M>;
export async function pipeAsync(value: unknown, ...steps: Step<unknown, unknown>[]): Promise<unknown> {
  for (const step of steps) value = pipe(await value, step);
  return value;
}

/** A step that gives the value of the part that `key` finds, which must be there. */
export function read<K extends AnyKey>(key: K): (p: Needs<K>) => ValueOf<K> {
  checkKey(key);
  return (p) => access.read(p, key);
}

/** A step that gives the value of the part that `key` finds, or `undefined` where it is absent. */
export function readIfPresent<K extends AnyKey>(key: K): (p: AnyProduct) => ValueOf<K> | undefined {
  checkKey(key);
  return (p) => access.readIfPresent(p, key);
}

/**
 * A type guard for products in which `key` finds a part.
 *
 * @example
 * products.filter(has(User)).map(read(User));
 */
export function has<K extends AnyKey>(key: K): <P extends AnyProduct>(p: P) => p is P & Has<PartOf<K>> {
  checkKey(key);
  return (p) => access.has(p, key);
}

/** A type guard for products in which each of `keys` finds a part. */
export function hasAll<Keys extends readonly AnyKey[]>(
  ...keys: Keys
): <P extends AnyProduct>(p: P) => p is P & Picked<Keys> {
  keys.forEach(checkKey);
  return (p) => access.hasAll(p, ...keys);
}

/**
 * A step in which `f` replaces the part that `key` finds, which must be there. It keeps the full type of its product.
 *
 * @example
 * const birthday = update(User, older); // <P extends Has<User>>(p: P) => P
 */
export function update<K extends AnyKey>(
  key: K,
  f: (value: ValueOf<K>) => ValueOf<K>,
): <P extends Needs<K>>(p: P) => P {
  checkCallback(key, f);
  checkKey(key);
  return (p) => access.update(p, key, f);
}

/** Like {@link update}, but the step gives its product back where the part is absent. */
export function updateIfPresent<K extends AnyKey>(
  key: K,
  f: (value: ValueOf<K>) => ValueOf<K>,
): <P extends AnyProduct>(p: P) => P {
  checkCallback(key, f);
  checkKey(key);
  return (p) => access.updateIfPresent(p, key, f);
}

/** A step in which `value` replaces the part that `key` finds, or is added where there is none. */
export function set<K extends AnyKey>(key: K, value: ValueOf<K>): <P extends AnyProduct>(p: P) => P & Has<PartOf<K>> {
  if (arguments.length < 2) throw incomplete(key, "a value");
  checkKey(key);
  return (p) => access.set(p, key, value);
}

/** A step in which `value` replaces the part that `key` finds, which must be there. It keeps its product's type. */
export function replace<K extends AnyKey>(key: K, value: ValueOf<K>): <P extends Needs<K>>(p: P) => P {
  if (arguments.length < 2) throw incomplete(key, "a value");
  checkKey(key);
  return (p) => access.replace(p, key, value);
}

/** A step in which each part of `q` replaces the part that its key finds, or is added where there is none. */
export function override<Q extends AnyProduct>(q: Q): <P extends AnyProduct>(p: P) => P & Q {
  const overrides = open(q) as unknown as Q;
  return (p) => access.override(p, overrides);
}

/** A step for plain tuples and arrays: it maps every element that is a `key`, keeping order and type. */
export function updateAll<K extends ClassKey>(
  key: K,
  f: (value: ValueOf<K>) => ValueOf<K>,
): <T extends readonly unknown[] | []>(tuple: T) => T {
  checkCallback(key, f);
  checkClass(key);
  return (tuple) => access.updateAll(tuple, key, f);
}

/** A step that adds bare values and products. Every product that it makes holds the same values, not copies. */
export function add<Items extends readonly unknown[]>(
  ...items: Items
): <P extends AnyProduct>(p: P) => P & Flatten<Items> {
  return merge(build.product(...items) as AnyProduct) as never;
}

/** A step that adds the parts of `q` after those of its product. */
export function merge<Q extends AnyProduct>(q: Q): <P extends AnyProduct>(p: P) => P & Q {
  const added = open(q) as unknown as Q;
  return (p) => build.merge(p, added);
}

/** A step that leaves out the part that `key` finds, which must be there. */
export function remove<K extends AnyKey>(key: K): <P extends Needs<K>>(p: P) => Without<P, PartOf<K>> {
  checkKey(key);
  return (p) => build.remove(p, key);
}

/** A step that keeps only the parts that `keys` find, in the order asked and each once. They must be there. */
export function pick<Keys extends readonly AnyKey[]>(...keys: Keys): (p: NeedsAll<Keys>) => Picked<Keys> {
  keys.forEach(checkKey);
  return (p) => build.pick(p, ...keys);
}

/** A step that gives a plain object with the value that each key finds, under its name. The parts must be there. */
export function toRecord<Keys extends KeysByName<Keys>>(keys: Keys): (p: NeedsByName<Keys>) => ValuesByName<Keys> {
  keysByName(keys);
  return (p) => record.toRecord<Keys>(p, keys);
}
