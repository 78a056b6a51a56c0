import { afterAll, describe, expect, it } from "vitest";
import { TestProject } from "../support/project.js";

const DECLARATIONS = `
  export interface Scope { with(key: string, value: unknown): Scope; get(key: string): unknown }
  export declare function scope(): Scope;
  export declare const USER: "user";
`;

const manifest = (name: string) => JSON.stringify({ name, version: "1.0.0", types: "index.d.ts" });

const project = new TestProject({
  "node_modules/@acme/scope/package.json": manifest("@acme/scope"),
  "node_modules/@acme/scope/index.d.ts": DECLARATIONS,
  "node_modules/@acme/scope/extra.d.ts": "export declare function merge(one: object, other: object): object;",
  "node_modules/renamed/package.json": manifest("@acme/scope"),
  "node_modules/renamed/index.d.ts": DECLARATIONS.replace("Scope {", "Scope { readonly version?: 2;"),
  "node_modules/imitation/package.json": manifest("imitation"),
  "node_modules/imitation/index.d.ts": DECLARATIONS,
  "src/node_modules/@types/acme__plain/package.json": manifest("@types/acme__plain"),
  "src/node_modules/@types/acme__plain/index.d.ts": DECLARATIONS,
  "src/plain.ts": 'export * from "@acme/plain";',
  "src/scope.ts": DECLARATIONS,
  "src/barrel.ts": 'export { scope as create } from "@acme/scope";',
  "src/ambient.d.ts": `declare module "untyped" { ${DECLARATIONS.replaceAll("declare ", "")} }`,
  "app.ts": "",
});
afterAll(() => {
  project.remove();
});

const operations = {
  scope: { kind: "empty" },
  "Scope.with": { kind: "set", roles: ["key", "value"] },
  "Scope.get": { kind: "read", roles: ["key"] },
};
const ACME = { from: "package", package: "@acme/scope", operations };
const OWN = { from: "file", path: "src/scope.ts", operations };

const lint = (text: string, settings: unknown) =>
  project.lint("app.ts", text, { settings: { "product-types": settings } }).map(({ messageId }) => messageId);
const using = (from: string, code = 'scope().with("a", 1);') => `import { scope, USER } from "${from}";\n${code}`;

describe("a description", () => {
  it.each([
    ["a package", ACME, using("@acme/scope")],
    ["a package under another name", ACME, using("renamed")],
    ["a re-export", ACME, 'import { create } from "./src/barrel.js";\ncreate().with("a", 1);'],
    ["a package's separate types", { ...ACME, package: "@acme/plain" }, using("./src/plain.js")],
    ["a file", OWN, using("./src/scope.js")],
    ["a file with an ambient module", { ...OWN, path: "./src/ambient.d.ts" }, using("untyped")],
  ])("applies to %s", (_, acme, text) => {
    expect(lint(text, { libraries: { acme } })).toEqual(["discarded"]);
    expect(lint(text, {})).toEqual([]);
  });

  it.each([
    ["another package", ACME, "imitation"],
    ["a file", ACME, "./src/scope.js"],
    ["a package", OWN, "@acme/scope"],
    ["anything, where its package is not installed", { ...ACME, package: "absent" }, "@acme/scope"],
  ])("does not apply to the same names in %s", (_, acme, from) => {
    expect(lint(using(from), { libraries: { acme } })).toEqual([]);
  });

  it.each([
    [{}, ["deadWrite"]],
    [{ secondPart: "throws" }, ["duplicateKey"]],
    [{ absentPart: "throws" }, ["deadWrite", "absent", "writtenBack"]],
    [{ secondPart: "throws", absentPart: "throws" }, ["duplicateKey", "absent"]],
  ])("with %j gives %j", (fields, expected) => {
    const code = `
      export const twice = scope().with("a", 1).with("a", 2);
      export const missing = scope().with("a", 1).get("b");
      export const present = scope().with(USER, 1).get("user");
      export const same = (given: ReturnType<typeof scope>) => given.with("a", given.get("a"));`;
    expect(lint(using("@acme/scope", code), { libraries: { acme: { ...ACME, ...fields } } })).toEqual(expected);
  });

  it("may name an operation from an entry of the package that the project does not load", () => {
    const acme = { ...ACME, operations: { ...operations, merge: { kind: "copy" } } };
    expect(lint(using("@acme/scope"), { libraries: { acme } })).toEqual(["discarded"]);
  });

  it("may add to a built-in library", () => {
    const more = { from: "package", package: "@angular/common", operations: { "HttpParams.keys": { kind: "copy" } } };
    const text = `import { HttpParams } from "@angular/common/http";
      export function run(params: HttpParams) { params.keys(); params.set("a", 1); }`;
    expect(lint(text, { libraries: { more } })).toEqual(["discarded", "discarded"]);
  });
});

describe("a wrong description stops the run, and names the entry and the remedy", () => {
  const withOperation = (name: string, operation: unknown, base: object = ACME) => ({
    ...base,
    operations: { [name]: operation },
  });
  const method = (operation: unknown) => withOperation("Scope.with", operation);

  it.each([
    ["acme", "it must be an object"],
    [{ operations }, '"from" is missing. Use one of "package", "file"'],
    [{ ...ACME, from: "lib" }, '"from" is "lib". Use one of'],
    [{ ...ACME, secondpart: "throws" }, 'unknown field "secondpart". Use "from", "package", "secondPart"'],
    [{ ...OWN, package: "acme" }, 'unknown field "package". Use "from", "path"'],
    [{ from: "package", operations }, 'needs "package"'],
    [{ from: "file", operations }, 'needs "path"'],
    [{ ...OWN, path: "src/scope" }, `there is no file "src/scope". Give a path from ${project.root}`],
    [{ ...OWN, path: "src" }, 'there is no file "src"'],
    [{ ...OWN, path: "src/scope.ts/index.ts" }, 'there is no file "src/scope.ts/index.ts"'],
    [{ ...ACME, secondPart: "merges" }, '"secondPart" is "merges". Use one of "replaces", "throws"'],
    [{ ...ACME, absentPart: "null" }, '"absentPart" is "null". Use one of "undefined", "throws"'],
    [{ ...ACME, operations: [] }, '"operations" must be an object'],
    [{ ...ACME, operations: {} }, '"operations" is empty. Describe'],
    [withOperation("a.b.c", { kind: "copy" }), '"a.b.c" must be named "function" or "Owner.member"'],
    [method("set"), 'the operation "Scope.with" must be an object'],
    [method({ kind: "copy", role: [] }), '"Scope.with" has the unknown field "role". Use "kind", "roles", "key"'],
    [method({ kind: "provide" }), 'the kind of the operation "Scope.with" is "provide". Use one of "empty"'],
    [method({ kind: "set", roles: "key" }), '"Scope.with" must be an array'],
    [method({ kind: "set", roles: ["key", "items"] }), '"Scope.with" is "items". Use one of "subject"'],
    [method({ kind: "set", roles: ["value"], key: 1 }), 'the key of the operation "Scope.with" must be a string'],
    [method({ kind: "set", roles: ["value"] }), 'needs a "key". Add that role, or give a fixed "key"'],
    [method({ kind: "set", roles: ["key"], key: "user" }), 'has two of "key". Keep one'],
    [method({ kind: "update", roles: ["key"] }), 'needs a "callback". Add that role'],
    [method({ kind: "read", roles: ["key", "value"] }), 'which has no "value". Use "other"'],
    [withOperation("scope", { kind: "has", roles: ["key"] }), 'needs a "subject". Add that role, or name it'],
    [withOperation("Scope.put", { kind: "copy" }), '@acme/scope declares no "Scope.put". Name it as it is declared'],
    [withOperation("Scopes.with", { kind: "copy" }), 'declares no "Scopes.with". Write "Scope.with"'],
    [{ ...ACME, operations: { merge: { kind: "copy" }, marge: { kind: "copy" } } }, 'declares no "marge"'],
    [withOperation("with", { kind: "copy" }), 'declares no "with". Write "Scope.with"'],
    [withOperation("Scope.With", { kind: "copy" }, OWN), 'scope.ts declares no "Scope.With". Write "Scope.with"'],
  ])("%j", (acme, problem) => {
    const run = () => lint(using("@acme/scope"), { libraries: { acme } });
    expect(run).toThrow('settings["product-types"].libraries["acme"]: ');
    expect(run).toThrow(problem);
  });

  it.each([
    [{ library: {} }, 'unknown field "library". Use "libraries"'],
    [{ libraries: [ACME] }, "libraries must be an object"],
    [null, "it must be an object"],
  ])("%j", (settings, problem) => {
    expect(() => lint("", settings)).toThrow(problem);
  });
});

it("exports the settings' type", () => {
  const errorsWith = (acme: object) =>
    project.errors(
      "app.ts",
      `import type { Settings } from "eslint-plugin-product-types";
      export const settings: Settings = ${JSON.stringify({ libraries: { acme } })};`,
    ).length;
  const right = [ACME, { ...OWN, secondPart: "throws", absentPart: "throws" }];
  const wrong = [
    { ...ACME, from: "file" },
    { ...ACME, secondPart: "merges" },
    { ...ACME, operations: { scope: { kind: "provide" } } },
    { ...ACME, operations: { scope: { kind: "copy", roles: ["items"] } } },
  ];
  expect([...right, ...wrong].map(errorsWith)).toEqual([0, 0, 1, 1, 1, 1]);
});
