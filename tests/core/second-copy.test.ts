import fs from "node:fs";
import { createRequire } from "node:module";
import os from "node:os";
import path from "node:path";
import lodash from "lodash";
import { proxy } from "valtio/vanilla";
import { describe, expect, it } from "vitest";
import { ref } from "vue";
import { part, product } from "eslint-plugin-product-types/core";
import * as firstRelease from "./fixtures/first-release.js";
import * as secondRelease from "./fixtures/second-release.js";
import { Animal, Dog, faultOf, Host, keysOf, older, untyped, User, valuesOf } from "./model.js";

function loadSecondCopy(): typeof untyped {
  const require = createRequire(import.meta.url);
  const entry = require.resolve("eslint-plugin-product-types/core");
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "product-types-"));
  try {
    fs.cpSync(path.dirname(entry), folder, { recursive: true });
    fs.writeFileSync(path.join(folder, "package.json"), '{ "type": "module" }');
    return require(path.join(folder, path.basename(entry)));
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

const other = loadSecondCopy();
const released = firstRelease as unknown as typeof untyped;
const later = secondRelease as unknown as typeof untyped;

it("is really a second copy", () => {
  expect(Object.getPrototypeOf(other.product())).not.toBe(Object.getPrototypeOf(product()));
});

describe.each([
  ["a second copy", other.product(1, other.part(Host, "h"), new Dog())],
  ["the first release", released.product(1, released.part(Host, "h"), new Dog())],
  ["the second release", later.product(1, later.part(Host, "h"), new Dog())],
  [
    "a version with other storage",
    {
      [Symbol.for("product-types/product")]: true,
      [Symbol.iterator]: () =>
        new Map<unknown, unknown>([
          [Number, 1],
          [Host, "h"],
          [Dog, new Dog()],
        ]).entries(),
    },
  ],
])("a product made by %s", (_, foreign) => {
  it("is read", () => {
    expect([untyped.read(foreign, Host), untyped.readIfPresent(foreign, Animal)]).toEqual(["h", new Dog()]);
    expect([untyped.has(foreign, Number), untyped.has(foreign, User)]).toEqual([true, false]);
  });

  it("is queried and saved", () => {
    expect([untyped.hasAll(foreign, Number, Animal), untyped.hasAll(foreign, Number, User)]).toEqual([true, false]);
    expect(untyped.toRecord(foreign, { host: Host })).toEqual({ host: "h" });
  });

  it("is written", () => {
    expect(untyped.update(foreign, Number, () => 2)).toEqual(product(2, part(Host, "h"), new Dog()));
    expect(valuesOf(untyped.set(foreign, String, "a"))).toEqual([1, "h", new Dog(), "a"]);
    expect(valuesOf(untyped.replace(foreign, Host, "g"))).toEqual([1, "g", new Dog()]);
    expect(valuesOf(untyped.override(foreign, product(2, "a")))).toEqual([2, "h", new Dog(), "a"]);
    expect(valuesOf(untyped.override(product(2, "a"), foreign))).toEqual([1, "a", "h", new Dog()]);
  });

  it("comes back itself where nothing changes", () => {
    expect(untyped.update(foreign, Number, () => 1)).toBe(foreign);
    expect(untyped.updateIfPresent(foreign, User, older)).toBe(foreign);
    expect(untyped.override(foreign, product(1))).toBe(foreign);
  });

  it("is flattened, merged and shrunk", () => {
    expect(keysOf(untyped.product("a", foreign))).toEqual([String, Number, Host, Dog]);
    expect(keysOf(untyped.merge(foreign, product("a")))).toEqual([Number, Host, Dog, String]);
    expect(keysOf(untyped.remove(foreign, Host))).toEqual([Number, Dog]);
    expect(keysOf(untyped.pick(foreign, Host))).toEqual([Host]);
    expect(faultOf(() => untyped.add(product(2), foreign)).code).toBe("DUPLICATE_PART");
  });
});

it("takes the other copy's named keys, by identity", () => {
  const OtherHost = other.key("Host").of();
  expect(other.read(untyped.part(OtherHost, "h"), OtherHost)).toBe("h");
  expect(untyped.part(OtherHost, "h")).not.toEqual(part(Host, "h"));
  expect(faultOf(() => untyped.read(part(Host, "h"), OtherHost)).message).toContain("two copies of a module");
});

describe.each([
  ["first", released],
  ["second", later],
])("the %s release", (_, earlier) => {
  const mine = product(1, part(Host, "h"), new Dog());

  it.each([
    ["a product", mine],
    ["a deep copy", lodash.cloneDeep(mine)],
    ["a product made with a proxy of a key", product(1, part(proxy({ Host }).Host, "h"), new Dog())],
  ])("reads and writes %s of this one", (_, p) => {
    expect([earlier.read(p, Host), earlier.read(p, Animal)]).toEqual(["h", new Dog()]);
    expect(valuesOf(earlier.add(earlier.set(p, Host, "g"), "a"))).toEqual([1, "g", new Dog(), "a"]);
  });

  it("knows a named key of this one for a key", () => {
    expect(() => earlier.product(Host)).toThrow("Host is a key, not a value");
  });

  it("makes named keys that work here, through a proxy too", () => {
    const [Old, Twin] = [earlier.key("Old").of(), earlier.key("Old").of()];
    const proxied = ref(Old).value;
    expect([untyped.read(untyped.part(Old, 1), proxied), untyped.read(untyped.part(proxied, 2), Old)]).toEqual([1, 2]);
    expect(faultOf(() => untyped.add(untyped.part(Old, 1), untyped.part(proxied, 2))).code).toBe("DUPLICATE_PART");
    expect(untyped.has(untyped.part(Twin, 1), proxied)).toBe(false);
  });
});
