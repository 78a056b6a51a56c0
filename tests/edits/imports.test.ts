import { describe, expect, it } from "vitest";
import { CORE, editor } from "../support/edits.js";

const edit = editor({
  "state.ts": `import { part, product } from ${CORE};
import { ada, Config } from "./model.js";
import Point from "./point.js";
class Hidden { secret = 1; }
export type { Hidden };
export const app = product(ada(), new Point(), new Hidden(), part(Config, { verbose: true, limit: 1 }));`,
  "point.ts": "export default class Point { x = 1; }",
  "types.ts": 'export type { User } from "./model.js";',
  "all-types.ts": 'export type * from "./model.js";',
});
const UPDATE = `import { update } from ${CORE};\nimport { app } from "./state.js";\n`;
const call = (key: string, type = "User") => `export const q = update(app, ${key}(u: ${type}) => ({ ...u }));`;

describe("the key that --fix writes", () => {
  it.each([
    ['import type { User } from "./model.js";', 'import { User } from "./model.js";'],
    ['import { type User, ada } from "./model.js";', 'import { User, ada } from "./model.js";'],
    [
      'import type { Options, /* who */ User } from "./model.js";',
      'import { type Options, /* who */ User } from "./model.js";',
    ],
  ])("turns %s into a value import", (before, after) => {
    expect(edit(`${UPDATE}${before}\n${call("")}`).fix).toBe(`${UPDATE}${after}\n${call("User, ")}`);
  });

  it("uses the name that the file gives the class", () => {
    const head = `${UPDATE}import { User as Person } from "./model.js";\n`;
    expect(edit(head + call("", "Person")).fix).toBe(head + call("Person, ", "Person"));
  });

  it("goes through a namespace", () => {
    const { fix } = edit(`${UPDATE}import type * as M from "./model.js";\n${call("", "M.User")}`);
    expect(fix).toBe(`${UPDATE}import * as M from "./model.js";\n${call("M.User, ", "M.User")}`);
  });

  it("turns a default import into a value import", () => {
    const { fix } = edit(`${UPDATE}import type Point from "./point.js";\n${call("", "Point")}`);
    expect(fix).toBe(`${UPDATE}import Point from "./point.js";\n${call("Point, ", "Point")}`);
  });

  it.each(["types", "all-types"])("does not take a value from %s.ts, which exports only the type", (barrel) => {
    const head = `${UPDATE}import type { User } from "./${barrel}.js";\n`;
    expect(edit(head + call("")).fix).toBe(`${head}import { User as User2 } from "./model.js";\n${call("User2, ")}`);
  });

  it("joins an import of the module that has the key", () => {
    const { fix } = edit(`${UPDATE}import { older } from "./model.js";\nexport const q = update(app, older);`);
    expect(fix).toBe(`${UPDATE}import { older, User } from "./model.js";\nexport const q = update(app, User, older);`);
  });

  it("imports a named key beside its type", () => {
    const head = `${UPDATE}import type { Options } from "./model.js"; // settings\n`;
    expect(edit(head + call("", "Options")).fix).toBe(
      `${head}import { Config } from "./model.js";\n${call("Config, ", "Options")}`,
    );
  });

  it("does not take a name that an inner scope uses", () => {
    const body = (key: string) => `export const q = (User: 1) => update(app, ${key}older);`;
    const { fix } = edit(`${UPDATE}import { older, User } from "./model.js";\n${body("")}`);
    expect(fix).toBe(`${UPDATE}import { older, User, User as User2 } from "./model.js";\n${body("User2, ")}`);
  });

  it("finds the way to a module that the file does not import, and keeps the file's style", () => {
    const head = `import { read } from ${CORE.replaceAll('"', "'")}\r\nimport { app } from '../state.js'\r\n`;
    const { fix } = edit(`${head}export const q = read<import('../point.js').default>(app)\r\n`, "sub/deep.ts");
    expect(fix).toBe(`${head}import { default as Point } from '../point.js'\r\nexport const q = read(app, Point)\r\n`);
  });

  it("has its type arguments in JSDoc, in JavaScript", () => {
    const text = (key: string) =>
      `import { product, update } from ${CORE};\nexport const q = update(product([1]), ${key}(/** @type {number[]} */ a) => [...a]);`;
    expect(edit(text(""), "main2.js").fix).toBe(text("/** @type {typeof Array<number>} */ (Array), "));
    expect(edit.faultsIn(text("/** @type {typeof Array<number>} */ (Array), "), "main2.js")).toEqual([]);
  });

  it("is left out where the class is not exported", () => {
    expect(edit(`${UPDATE}import type { Hidden } from "./state.js";\n${call("", "Hidden")}`).fix).toBeUndefined();
  });
});

describe("a new named key", () => {
  it("is declared below the imports, under a name from the value", () => {
    const { suggestions } = edit(
      `import { product } from ${CORE};\nexport const f = (city: string) => product("a", city);`,
    );
    expect(suggestions).toEqual([
      `import { product, key, part } from ${CORE};\n\nconst City = key("City").of<string>();\nexport const f = (city: string) => product("a", part(City, city));`,
    ]);
  });

  it("takes no name that the file, a global or another key has", () => {
    const body = (value: string) =>
      `export const f = (host: string, key: 1, request: string) => product("a", ${value});`;
    const head = `import { product } from ${CORE};\n`;
    const imports = `import { product, key as key2, part } from ${CORE};\n\n`;
    expect(edit(head + body("host")).suggestions).toEqual([
      `${imports}const Host2 = key2("Host2").of<string>();\n${body("part(Host2, host)")}`,
    ]);
    expect(edit(head + body("request")).suggestions).toEqual([
      `${imports}const Request2 = key2("Request2").of<string>();\n${body("part(Request2, request)")}`,
    ]);
  });

  it("imports the types that it needs, and escapes text", () => {
    const value = String.raw`{ owner: ada(), "a\"b</script>": 1 }`;
    const { suggestions } = edit(
      `import * as P from ${CORE};\nimport { ada } from "./model.js";\nexport const q = P.product(${value});`,
    );
    expect(suggestions).toEqual([
      `import * as P from ${CORE};\nimport { ada, type User } from "./model.js";\n\n` +
        String.raw`const Value = P.key("Value").of<{ owner: User; "a\"b<\/script>": number }>();` +
        `\nexport const q = P.product(P.part(Value, ${value}));`,
    ]);
  });

  it("comes after a key that already holds the type", () => {
    const head = `import { key, part, product } from ${CORE};\nimport { Config, type Options } from "./model.js";\n`;
    const body = (value: string) => `export const f = (options: Options) => product(${value});`;
    expect(edit(head + body("options")).suggestions).toEqual([
      head + body("part(Config, options)"),
      `${head}\nconst Options2 = key("Options2").of<Options>();\n${body("part(Options2, options)")}`,
    ]);
  });

  it("is named after its field in `fromRecord`", () => {
    const call = (key: string) => `export const q = fromRecord({ low: 1, high: 2 }, { low: Number, high: ${key} });`;
    expect(edit(`import { fromRecord } from ${CORE};\n${call("Number")}`).suggestions).toEqual([
      `import { fromRecord, key } from ${CORE};\n\nconst High = key("High").of<number>();\n${call("High")}`,
    ]);
  });

  it("replaces a written type", () => {
    const { suggestions } = edit(
      `import type { Has } from ${CORE};\ninterface Point { y: 1 }\nexport type T = Has<Point>;`,
    );
    expect(suggestions).toEqual([
      `import type { Has } from ${CORE};\nimport { key } from ${CORE};\n\nconst PointKey = key("PointKey").of<Point>();\ninterface Point { y: 1 }\nexport type T = Has<typeof PointKey>;`,
    ]);
  });

  it("is not offered for a type that only a function can name", () => {
    const text = `import { product } from ${CORE};\nexport function f() { interface Local { a: 1 } return (value: Local) => product(value); }`;
    expect(edit(text).suggestions).toEqual([]);
  });

  it("is typed by JSDoc in JavaScript", () => {
    expect(
      edit(`import { product } from ${CORE};\nexport const q = product("a", "b");`, "main2.js").suggestions,
    ).toEqual([
      `import { product, key, part } from ${CORE};\n\n/** @type {import(${CORE}).Key<"OtherString", string>} */\n` +
        `const OtherString = key("OtherString").of();\nexport const q = product("a", part(OtherString, "b"));`,
    ]);
  });

  it("is required in CommonJS", () => {
    const head = `const { product } = require(${CORE});\n`;
    const [edited] = edit(`${head}exports.q = product("a", "b");`, "common.cjs").suggestions;
    expect(edited).toContain(`${head}const { key, part } = require(${CORE});\n`);
  });
});

it("imports the data-last twin for a step, beside the function of that name", () => {
  const text = (names: string, step: string) =>
    `import { product, set } from ${CORE};\nimport { ${names} } from "eslint-plugin-product-types/fp";\nexport const q = pipe(product(1), ${step});`;
  expect(edit(text("add, pipe", "add(2)")).suggestions[0]).toBe(text("add, pipe, set as set2", "set2(Number, 2)"));
});

it("renames a conflicting key after its variable, in its own quotes", () => {
  const text = (name: string) =>
    `import { key } from ${CORE};\nimport "./model.js";\nexport const Origin = key('${name}').of<string>();`;
  expect(edit(text("Host")).suggestions.at(-1)).toEqual(text("Origin"));
});
