import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { override, part, product, replace } from "eslint-plugin-product-types/core";
import { ada, Animal, Anything, Cat, Dog, faultOf, Greeting, Host, Puppy, untyped, User, valuesOf } from "./model.js";

const app = product(1, part(Host, "h"), ada);

describe("replace", () => {
  it("puts the value in the part's place, and leaves its argument alone", () => {
    expect([valuesOf(replace(app, Host, "g")), valuesOf(app)]).toEqual([
      [1, "g", ada],
      [1, "h", ada],
    ]);
  });

  it("throws where `set` would add", () => {
    expect(faultOf(() => untyped.replace(app, Greeting, "g"))).toMatchObject({
      code: "ABSENT_PART",
      message: "Product (Number, Host, User) does not contain Greeting",
    });
  });

  it("takes undefined as a value", () => {
    expect(valuesOf(replace(part(Anything, 1), Anything, undefined))).toEqual([undefined]);
  });

  it("gives the same product for the same value", () => {
    expect(untyped.replace(app, User, ada)).toBe(app);
  });
});

describe("override", () => {
  it("replaces parts where they stand, and adds the others at the end", () => {
    expect(override(app, product(true, part(Host, "g"), 2))).toEqual(product(2, part(Host, "g"), ada, true));
    expect(valuesOf(app)).toEqual([1, "h", ada]);
  });

  it("gives the same product where nothing changes", () => {
    const home = untyped.product(new Dog(), NaN);
    expect(untyped.override(app, product())).toBe(app);
    expect(untyped.override(home, home)).toBe(home);
    expect(untyped.override(home, untyped.part(Animal, untyped.read(home, Dog)))).toBe(home);
  });

  it("adds a part that is undefined", () => {
    expect(valuesOf(override(product(1), part(Anything, undefined)))).toEqual([1, undefined]);
  });

  it("finds a part through its base class, as `set` does", () => {
    const double = part(Animal, new Cat());
    expect(untyped.override(product(new Dog(), 1), double)).toEqual(product(double, 1));
    expect(faultOf(() => untyped.override(product(new Dog(), new Cat()), double)).code).toBe("AMBIGUOUS_PART");
  });

  it("is `set` of each part in turn, for any two products", () => {
    const keys = fc.constantFrom<unknown>(Animal, Dog, Puppy, Cat, Host, Number);
    const values = fc.constantFrom<unknown>(new Dog(), new Puppy(), new Cat(), 1);
    const products = fc
      .uniqueArray(fc.tuple(keys, values), { selector: ([own]) => own, maxLength: 4 })
      .map((pairs) => untyped.product(...pairs.map((pair) => untyped.part(...pair))));
    const outcomeOf = (p: unknown, call: () => any) => {
      try {
        return { parts: [...call()], isSame: call() === p };
      } catch (error) {
        return error;
      }
    };
    fc.assert(
      fc.property(products, products, (p, q) => {
        expect(outcomeOf(p, () => untyped.override(p, q))).toStrictEqual(
          outcomeOf(p, () => [...q].reduce((result, pair) => untyped.set(result, ...pair), p)),
        );
      }),
      { seed: 1, numRuns: 1000 },
    );
  });
});
