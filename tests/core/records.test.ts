import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { z } from "zod";
import { fromRecord, part, product, toRecord } from "eslint-plugin-product-types/core";
import { ada, Animal, Anything, Cat, Dog, faultOf, Host, keysOf, manyKeys, untyped, User, valuesOf } from "./model.js";

const saved = { host: Host, port: Number };

describe("toRecord", () => {
  it("gives the named parts and no others, in the order of the names", () => {
    expect(JSON.stringify(toRecord(product(8080, ada, part(Host, "h")), saved))).toBe('{"host":"h","port":8080}');
  });

  it("finds parts as read does", () => {
    const dog = new Dog();
    expect(untyped.toRecord(product(dog), { pet: Animal }).pet).toBe(dog);
    expect(faultOf(() => untyped.toRecord(product(dog, new Cat()), { pet: Animal })).code).toBe("AMBIGUOUS_PART");
    expect(faultOf(() => untyped.toRecord(product(1), saved)).message).toBe("Product (Number) does not contain Host");
  });
});

describe("fromRecord", () => {
  it("takes the named values and no others, in the order of the names", () => {
    const record = { port: 8080, extra: true, host: "h" };
    expect(fromRecord(record, saved)).toStrictEqual(product(part(Host, "h"), 8080));
  });

  it("stores a value under the given key, as part does", () => {
    expect(keysOf(fromRecord({ pet: new Dog() }, { pet: Animal }))).toEqual([Animal]);
  });

  it("takes undefined for a value, but not a missing name", () => {
    expect(valuesOf(fromRecord({ any: undefined }, { any: Anything }))).toEqual([undefined]);
    expect(faultOf(() => untyped.fromRecord({ host: "hunter2" }, saved))).toMatchObject({
      code: "ABSENT_PART",
      message: "Record does not contain port",
    });
  });

  it("reads a getter of the record's class, and a record with no prototype", () => {
    class Row {
      get port() {
        return 1 + 1;
      }
    }
    expect(fromRecord(new Row(), { port: Number })).toEqual(product(2));
    expect(fromRecord(Object.assign(Object.create(null), { port: 2 }), { port: Number })).toEqual(product(2));
  });

  it.each(["constructor", "toString", "__proto__"])("does not take an inherited %s for a value", (name) => {
    expect(faultOf(() => untyped.fromRecord({}, { [name]: Host })).code).toBe("ABSENT_PART");
  });

  it("refuses two names for one key", () => {
    expect(faultOf(() => untyped.fromRecord({ a: 1, b: 2 }, { a: Number, b: Number })).code).toBe("DUPLICATE_PART");
  });

  it("takes what a schema has validated and revived", () => {
    const schema = z.object({
      user: z.object({ name: z.string(), age: z.number() }).transform(({ name, age }) => new User(name, age)),
    });
    const text = JSON.stringify(toRecord(product(ada), { user: User }));
    expect(fromRecord(schema.parse(JSON.parse(text)), { user: User })).toStrictEqual(product(ada));
  });
});

it("restores what it saved, under any names", () => {
  const keys = manyKeys(8);
  const name = fc.oneof(fc.string(), fc.constantFrom("__proto__", "constructor", "toJSON", "0"));
  const entries = fc.uniqueArray(fc.tuple(name, fc.integer()), { selector: ([own]) => own, maxLength: keys.length });
  fc.assert(
    fc.property(entries, (pairs) => {
      const names = Object.fromEntries(pairs.map(([own], at) => [own, keys[at]]));
      const p = untyped.product(...pairs.map(([, value], at) => untyped.part(keys[at], value)));
      const restored = untyped.fromRecord(JSON.parse(JSON.stringify(untyped.toRecord(p, names))), names);
      expect(restored).toStrictEqual(untyped.pick(p, ...Object.values(names)));
    }),
    { seed: 1, numRuns: 100 },
  );
});

it.each([
  ["undefined", undefined],
  ["null", null],
  ["string", "text"],
  ["function", User],
  ["object", [Host]],
  ["object", new Map([["host", Host]])],
  ["object", product(1)],
])("refuses %s in place of a record or of the names (%#)", (kind, value) => {
  const expected = { code: "INVALID_ARGUMENT", message: `Expected a record, got ${kind}` };
  expect(faultOf(() => untyped.fromRecord(value, saved))).toMatchObject(expected);
  expect(faultOf(() => untyped.fromRecord({}, value))).toMatchObject(expected);
  expect(faultOf(() => untyped.toRecord(product(), value))).toMatchObject(expected);
});

it("refuses a name that has no key", () => {
  expect(faultOf(() => untyped.fromRecord(saved, { host: "h", port: 1 })).message).toBe("Expected a key, got string");
  expect(faultOf(() => untyped.toRecord(product(), { host: undefined })).code).toBe("MISSING_KEY");
});
