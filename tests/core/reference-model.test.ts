import fc from "fast-check";
import { expect, it } from "vitest";
import { ProductError } from "eslint-plugin-product-types/core";
import { Animal, Cat, Dog, Greeting, Host, manyKeys, Puppy, untyped } from "./model.js";

// The model is a list of pairs with a written-out class hierarchy, so it shares no mechanism with the core.
type Pairs = (readonly [key: unknown, value: unknown])[];

const BASES = new Map<unknown, unknown[]>([
  [Dog, [Animal]],
  [Cat, [Animal]],
  [Puppy, [Dog, Animal]],
]);
const isBelow = (own: unknown, base: unknown) => BASES.get(own)?.includes(base) ?? false;
const classOf = (value: unknown) => (value as object).constructor;

function slotsOf(pairs: Pairs, wanted: unknown) {
  const exact = pairs.findIndex(([own]) => own === wanted);
  return exact >= 0 ? [exact] : pairs.flatMap(([own], at) => (isBelow(own, wanted) ? [at] : []));
}

function find(pairs: Pairs, wanted: unknown) {
  const slots = slotsOf(pairs, wanted);
  if (slots.length > 1) throw new ProductError("AMBIGUOUS_PART", "");
  return slots.map((at) => pairs[at])[0];
}

function need(pairs: Pairs, wanted: unknown) {
  const pair = find(pairs, wanted);
  if (!pair) throw new ProductError("ABSENT_PART", "");
  return pair;
}

function grow(pairs: Pairs, own: unknown, value: unknown): Pairs {
  if (pairs.some(([other]) => other === own)) throw new ProductError("DUPLICATE_PART", "");
  return [...pairs, [own, value]];
}

function write(pairs: Pairs, wanted: unknown, value: unknown): Pairs {
  const old = need(pairs, wanted);
  const stays = old[0] === classOf(value) || isBelow(classOf(value), old[0]);
  return pairs.map((pair) => (pair === old ? [stays ? old[0] : wanted, value] : pair));
}

const put = (pairs: Pairs, K: unknown, value: unknown) => (find(pairs, K) ? write : grow)(pairs, K, value);

/** Each step as the core takes it and as the model does. */
const STEPS: Record<
  string,
  [(p: unknown, K: unknown, value: unknown) => unknown, (pairs: Pairs, K: unknown, value: unknown) => Pairs]
> = {
  addBare: [(p, _, value) => untyped.add(p, value), (pairs, _, value) => grow(pairs, classOf(value), value)],
  merge: [(p, K, value) => untyped.merge(p, untyped.part(K, value)), grow],
  set: [untyped.set, put],
  replace: [untyped.replace, write],
  override: [
    (p, K, value) => untyped.override(p, untyped.product(untyped.part(K, value), untyped.part(Boolean, true))),
    (pairs, K, value) => put(put(pairs, K, value), Boolean, true),
  ],
  update: [(p, K, value) => untyped.update(p, K, () => value), write],
  updateIfPresent: [
    (p, K, value) => untyped.updateIfPresent(p, K, () => value),
    (pairs, K, value) => (find(pairs, K) ? write(pairs, K, value) : pairs),
  ],
  remove: [(p, K) => untyped.remove(p, K), (pairs, K) => pairs.toSpliced(pairs.indexOf(need(pairs, K)), 1)],
  pick: [(p, K) => untyped.pick(p, K, Animal), (pairs, K) => [...new Set([need(pairs, K), need(pairs, Animal)])]],
};

const KEYS = [Animal, Dog, Puppy, Cat, Number, Host, Greeting];

/** A key with a value that fits it. */
const keyed = fc.tuple(fc.constantFrom(...KEYS), fc.nat(), fc.nat(9)).map(([K, choice, legs]) => {
  const Classes = [Dog, Puppy, Cat].filter((Class) => Class === K || isBelow(Class, K));
  const Class = Classes[choice % Classes.length];
  return { K, value: Class ? Object.assign(new Class(), { legs }) : K === Number ? legs : String(legs) };
});

function outcomeOf(call: () => any): { result?: any; code?: string } {
  try {
    return { result: call() };
  } catch (error) {
    if (error instanceof ProductError) return { code: error.code };
    throw error;
  }
}

it.each([0, 22, 126])("agrees with a list of pairs over any steps, beside %i other parts", (others) => {
  const start: Pairs = manyKeys(others).map((own) => [own, 0]);
  const steps = fc.array(fc.tuple(fc.constantFrom(...Object.entries(STEPS)), keyed), { maxLength: 24, size: "max" });
  const codes = new Set<unknown>();
  fc.assert(
    fc.property(steps, (taken) => {
      let pairs = start;
      let p = untyped.product(...pairs.map((pair) => untyped.part(...pair)));
      for (const [[name, [inCore, inModel]], { K, value }] of taken) {
        const [actual, expected] = [outcomeOf(() => inCore(p, K, value)), outcomeOf(() => inModel(pairs, K, value))];
        expect(actual.code, name).toBe(expected.code);
        codes.add(actual.code);
        p = actual.result ?? p;
        pairs = expected.result ?? pairs;
        expect([...p], name).toStrictEqual(pairs);
        expect(
          KEYS.map((own) => [
            untyped.has(p, own),
            outcomeOf(() => untyped.read(p, own)),
            outcomeOf(() => untyped.readIfPresent(p, own)),
          ]),
        ).toEqual(
          KEYS.map((own) => [
            slotsOf(pairs, own).length === 1,
            outcomeOf(() => need(pairs, own)[1]),
            outcomeOf(() => find(pairs, own)?.[1]),
          ]),
        );
      }
    }),
    { seed: 1, numRuns: 120 },
  );
  expect(codes).toEqual(new Set([undefined, "ABSENT_PART", "AMBIGUOUS_PART", "DUPLICATE_PART"]));
});
