// Angular's packages are compiled when they load, which needs the compiler to be there first.
import "@angular/compiler";
import { createEnvironmentInjector, ErrorHandler, Injector } from "@angular/core";
import { createAction, createReducer, on, props, provideStore, Store } from "@ngrx/store";
import lodash from "lodash";
import { firstValueFrom } from "rxjs";
import { expect, it, onTestFinished } from "vitest";
import { key, override, part, product, read, type AnyProduct } from "eslint-plugin-product-types/core";
import { untyped, valuesOf } from "./model.js";

const patched = createAction("patched", props<{ parts: AnyProduct }>());

/** A store with NgRx's default checks, which deep-freeze each state and each action. */
function storeOf(initial: AnyProduct): Store<{ app: AnyProduct }> {
  const app = createReducer(
    initial,
    on(patched, (state, { parts }) => override(state, parts)),
  );
  const injector = createEnvironmentInjector([provideStore({ app }), ErrorHandler], Injector.NULL as never);
  onTestFinished(() => {
    injector.destroy();
  });
  return injector.get(Store);
}

class Cart {
  readonly items = ["tea"];
}
const Theme = key("Theme").of<{ dark: boolean }>();
const make = () => product(new Cart(), [1], new Error("failed"), 2, part(Theme, { dark: true }));

it("freezes a product and its values, and none of its keys", async () => {
  const store = storeOf(make());
  store.dispatch(patched({ parts: product(new Map(), "text") }));
  const { app } = await firstValueFrom(store);
  expect(valuesOf(app)).toHaveLength(7);
  expect([app, ...valuesOf(app), untyped.read(app, Cart).items].filter((held) => !Object.isFrozen(held))).toEqual([]);
  const classes = [Cart, Array, Error, Number, Map, String];
  expect([Theme, ...classes, ...classes.map(({ prototype }) => prototype)].filter(Object.isFrozen)).toEqual([]);
});

it("leaves a frozen product equal to a new one, and able to be copied and grown", async () => {
  const { app } = await firstValueFrom(storeOf(make()));
  expect(Object.isFrozen(app)).toBe(true);
  expect(app).toStrictEqual(make());
  expect(app).not.toEqual(override(make(), product(3)));
  expect(untyped.read(lodash.cloneDeep(app), Cart)).toEqual(new Cart());
  expect(untyped.read(untyped.add(app, true), Boolean)).toBe(true);
});

it("freezes no other product along with an empty one", async () => {
  const { app } = await firstValueFrom(storeOf(product()));
  expect([Object.isFrozen(app), Object.isFrozen(product()), read(product(1), Number)]).toEqual([true, false, 1]);
});
