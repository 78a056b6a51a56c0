import fs from "node:fs";

function fixture(name: string): string {
  return fs.readFileSync(new URL(`fixtures/${name}.ts`, import.meta.url), "utf8");
}

/** The modules that every program imports, by name. */
export const SHARED: Readonly<Record<string, string>> = Object.fromEntries(
  ["parts", "generic", "combinators", "bag", "keys"].map((name) => [name, fixture(name)]),
);

/** The same by file name, with the declarations of the module that has no source. */
export const SHARED_FILES: Readonly<Record<string, string>> = {
  ...Object.fromEntries(Object.entries(SHARED).map(([name, text]) => [`${name}.ts`, text])),
  "world.d.ts": fixture("world.d"),
};

/** The ESLint settings that describe the container in `fixtures/bag.ts`. */
export const SETTINGS = {
  "product-types": {
    libraries: {
      bag: {
        from: "file",
        path: "bag.ts",
        secondPart: "throws",
        absentPart: "throws",
        operations: {
          "Bag.empty": { kind: "empty" },
          "Bag.with": { kind: "set", roles: ["key", "value"] },
          "Bag.without": { kind: "remove", roles: ["key"] },
          "Bag.change": { kind: "update", roles: ["key", "callback"] },
          "Bag.has": { kind: "has", roles: ["key"] },
          "Bag.get": { kind: "read", roles: ["key"] },
        },
      },
    },
  },
};
