import { format, inspect } from "node:util";
import { describe, expect, it } from "vitest";
import { key, part, product } from "eslint-plugin-product-types/core";
import { ada, Anything, Host, untyped } from "./model.js";

it("prints each key's name with its value", () => {
  expect(format(product(1, part(Host, "h")))).toBe("Map(2) [Product] { Number => 1, Host => 'h' }");
  expect(format(product())).toBe("Map(0) [Product] {}");
});

it("prints both of two keys with one name", () => {
  const p = untyped.product(part(Host, "a"), part(key("Host").of<string>(), "b"));
  expect(format(p)).toContain("Host => 'a', Host => 'b'");
});

it("breaks a long product into lines", () => {
  const lines = format(product(ada, part(Host, "h".repeat(60)))).split("\n");
  expect(lines).toContain("  User => User { name: 'Ada', age: 36 },");
});

it("respects the depth and colours asked for", () => {
  const p = part(Anything, { a: { b: { c: 1 } } });
  expect(inspect(p, { depth: 1 })).toContain("{ a: [Object] }");
  expect(inspect(p, { depth: null })).toContain("c: 1");
  expect(inspect(product(1), { colors: true })).toContain(inspect(1, { colors: true }));
});

it("ends on a value that refers back to the product", () => {
  const value: { owner?: unknown } = {};
  value.owner = part(Anything, value);
  expect(inspect(value.owner, { depth: null })).toContain("[Circular");
});

describe("JSON.stringify", () => {
  it("gives each key's name with its value, in order", () => {
    expect(JSON.stringify({ state: product(8080, part(Host, "h"), ada) })).toBe(
      '{"state":[["Number",8080],["Host","h"],["User",{"name":"Ada","age":36}]]}',
    );
    expect(JSON.stringify(product())).toBe("[]");
  });

  it("keeps both of two keys with one name", () => {
    const p = untyped.product(part(Host, "a"), part(key("Host").of<string>(), "b"));
    expect(JSON.stringify(p)).toBe('[["Host","a"],["Host","b"]]');
  });

  it("writes nested products, and values that have their own toJSON", () => {
    expect(JSON.stringify(part(Anything, product(new Date(0))))).toBe(
      '[["Anything",[["Date","1970-01-01T00:00:00.000Z"]]]]',
    );
  });

  it("names the parts whose values JSON has no form for", () => {
    expect(JSON.stringify(product(2n ** 64n, Symbol(), part(Anything, undefined)))).toBe(
      '[["BigInt","18446744073709551616"],["Symbol",null],["Anything",null]]',
    );
  });
});
