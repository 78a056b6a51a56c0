import fs from "node:fs";
import { createRequire } from "node:module";
import os from "node:os";
import path from "node:path";
import { inspect } from "node:util";
import lodash from "lodash";
import { describe, expect, it } from "vitest";
import * as core from "eslint-plugin-product-types/core";
import * as fp from "eslint-plugin-product-types/fp";
import { ada, Animal, Cat, Dog, Host, manyKeys, older, User } from "./model.js";

const require = createRequire(import.meta.url);
const babel = require("@babel/core");

/** The built runtime, compiled to ES5 as an application's Babel would compile it. */
function compile(options: { loose?: boolean; assumptions?: object }): [core: any, fp: any] {
  const source = path.dirname(require.resolve("eslint-plugin-product-types/core"));
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "product-types-"));
  try {
    for (const name of fs.readdirSync(source).filter((file) => file.endsWith(".js"))) {
      const { code } = babel.transformFileSync(path.join(source, name), {
        configFile: false,
        babelrc: false,
        assumptions: options.assumptions,
        presets: [[require.resolve("@babel/preset-env"), { loose: options.loose, targets: { ie: "11" } }]],
      });
      fs.writeFileSync(path.join(folder, name), code);
    }
    return [require(path.join(folder, "index.js")), require(path.join(folder, "fp.js"))];
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

const many = manyKeys(200);
const make = (C: any) => C.product(1, C.part(Host, "h"), ada, new Dog());

const CALLS: Record<string, (C: any, P: any) => unknown> = {
  product: (C) => [C.product(), C.product(make(C), "a"), C.product(...many.map((own) => C.part(own, 0)))],
  add: (C) => [C.add(make(C), "a"), C.add(make(C), C.product(true), "a"), C.merge(make(C), C.product("a", true))],
  read: (C) => [C.read(make(C), Animal), C.readIfPresent(make(C), Date), C.hasAll(make(C), Host, User)],
  update: (C) => [C.update(make(C), User, older), C.updateAll([1, "a"], Number, () => 2)],
  set: (C) => [C.set(make(C), String, "a"), C.replace(make(C), Animal, new Cat())],
  override: (C) => [C.override(make(C), C.product(2, "a")), C.override(make(C), C.part(Animal, new Cat()))],
  remove: (C) => [C.remove(make(C), Host), C.pick(make(C), User, Number, User)],
  records: (C) => C.fromRecord(C.toRecord(make(C), { host: Host }), { host: Host }),
  "a named key": (C) => C.part(C.key("Own").of(), 1),
  "a product of another copy": (C) => C.add(make(core), "a"),
  "a deep copy": (C) => [C.remove(lodash.cloneDeep(make(C)), Host), C.add(C.product("a"), lodash.cloneDeep(make(C)))],
  equality: (C) => [make(C), C.set(make(C), Number, 2)].map((other) => lodash.isEqual(make(C), other)),
  JSON: (C) => JSON.stringify(make(C)),
  pipe: (C, P) => P.pipe(make(C), P.add("a", true), P.remove(Host), P.pick(String, User)),
  pipeAsync: (C, P) => P.pipeAsync(Promise.resolve(make(C)), P.override(C.product(2)), P.hasAll(Host, User)),
  errors: (C) =>
    [() => C.read(make(C), Date), () => C.add(make(C), 2), () => C.set(make(C), Host)].map((call) => {
      const error = lodash.attempt(call);
      return [error instanceof C.ProductError, error.name, error.code, error.message];
    }),
};

describe.each([
  ["in its default mode", {}],
  ["in loose mode", { loose: true }],
  ["assuming that every iterable is an array", { assumptions: { iterableIsArray: true } }],
])("through Babel %s", (_, options) => {
  const compiled = compile(options);
  const printed = async (result: unknown) => inspect(await result, { depth: null, maxArrayLength: null });

  it.each(Object.entries(CALLS))("%s gives the same result", async (_, call) => {
    expect(await printed(call(...compiled))).toBe(await printed(call(core, fp)));
  });
});
