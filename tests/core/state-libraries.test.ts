import { cloneDeep } from "es-toolkit";
import { produce } from "immer";
import lodash from "lodash";
import { observable, observableRef, toJS } from "mobx";
import { clone } from "ramda";
import { proxy, snapshot } from "valtio/vanilla";
import { deepClone } from "valtio/vanilla/utils";
import { describe, expect, it } from "vitest";
import { computed, reactive, readonly, ref } from "vue";
import { key, part, product, read, update } from "eslint-plugin-product-types/core";
import { ada, Animal, Dog, faultOf, Host, keysOf, manyKeys, older, untyped, User, valuesOf } from "./model.js";

/** Puts a value into a library's state, and takes it out again. */
type Trip = [name: string, through: (value: any) => any];

const STATE: Trip[] = [
  ["Vue's ref", (value) => ref(value).value],
  ["Vue's reactive", (value) => reactive({ value }).value],
  ["Vue's readonly", (value) => readonly(reactive({ all: [value] })).all[0]],
  ["Valtio's proxy", (value) => proxy({ value }).value],
  ["Valtio's snapshot", (value) => snapshot(proxy({ value })).value],
  ["MobX's observable", (value) => observable({ value }).value],
  ["MobX's toJS", (value) => toJS(observable({ value })).value],
  ["Immer", (value) => produce({ value, n: 0 }, (draft) => void draft.n++).value],
];

const COPIES: Trip[] = [
  ["lodash's cloneDeep", (value) => lodash.cloneDeep({ value }).value],
  ["lodash's clone", (value) => lodash.clone(value)],
  ["es-toolkit's cloneDeep", (value) => cloneDeep(value)],
  ["Valtio's deepClone", (value) => deepClone({ value }).value],
  ["Ramda's clone", (value) => clone({ value }).value],
  ["a proxy that wraps all it reaches", wrap],
];

function wrap(value: any): any {
  return typeof value === "object" && value
    ? new Proxy(value, { get: (...args) => wrap(Reflect.get(...args)) })
    : value;
}

describe.each([...STATE, ...COPIES])("through %s", (_, through) => {
  it("a named key stays the same key", () => {
    const Own = key("Own").of<string>();
    const back = through(Own);
    const p = part(Own, "h");
    expect([untyped.read(p, back), read(untyped.part(back, "g"), Own)]).toEqual(["h", "g"]);
    expect(untyped.set(p, back, "g")).toStrictEqual(part(Own, "g"));
    expect(keysOf(untyped.part(back, "h"))[0]).toBe(Own);
    expect(faultOf(() => untyped.add(p, untyped.part(back, "g"))).code).toBe("DUPLICATE_PART");
    expect(faultOf(() => untyped.product(back)).message).toContain("Own is a key, not a value");
    expect(untyped.has(part(key("Own").of<string>(), "h"), back)).toBe(false);
  });

  it.each([0, 30])("a product with %i more parts keeps working", (more) => {
    const p = untyped.product(ada, part(Host, "h"), new Dog(), ...manyKeys(more).map((own) => untyped.part(own, 0)));
    const back = through(p);
    expect([untyped.read(back, Host), untyped.read(back, Animal), untyped.has(back, Number)]).toEqual([
      "h",
      new Dog(),
      false,
    ]);
    expect(new Map(back).get(Host)).toBe("h");
    expect(untyped.update(back, User, older)).toEqual(untyped.update(p, User, older));
    expect(untyped.add(back, 1)).toEqual(untyped.add(p, 1));
    expect(untyped.add(product(1), back)).toEqual(untyped.add(product(1), p));
    expect(untyped.add(product(1), through(part(Host, "h")))).toEqual(product(1, part(Host, "h")));
    expect(lodash.isEqual(back, p)).toBe(true);
  });
});

it.each(STATE)("%s leaves a product and its values alone", (_, through) => {
  const p = product(ada);
  expect(through(p)).toBe(p);
  expect(read(p, User)).toBe(ada);
});

it("triggers Vue when a product is replaced", () => {
  const state = ref(product(1));
  const count = computed(() => read(state.value, Number));
  expect(count.value).toBe(1);
  state.value = update(state.value, Number, (n) => n + 1);
  expect(count.value).toBe(2);
});

it("is updated inside an Immer draft, by a key from that draft", () => {
  const next = produce({ p: part(Host, "h"), key: Host }, (draft) => {
    draft.p = untyped.set(draft.p, draft.key, "g");
  });
  expect(next.p).toEqual(part(Host, "g"));
});

it("keeps working when it is deeply frozen", () => {
  const freeze = (value: any): any => {
    if (typeof value === "object" && value) for (const name of Reflect.ownKeys(value)) freeze(value[name]);
    return typeof value === "object" ? Object.freeze(value) : value;
  };
  const Own = key("Own").of<string>();
  const p = freeze(product(part(Own, "h"), new Dog()));
  expect(valuesOf(untyped.add(untyped.set(p, Own, "g"), 1))).toEqual(["g", untyped.read(p, Animal), 1]);
});

it("finds a class that MobX holds by reference", () => {
  expect(read(product(ada), observable({ Key: User }, { Key: observableRef }).Key)).toBe(ada);
});
