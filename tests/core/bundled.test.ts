import { fileURLToPath } from "node:url";
import { runInNewContext } from "node:vm";
import { buildSync } from "esbuild";
import { expect, it } from "vitest";
import * as core from "eslint-plugin-product-types/core";
import * as fp from "eslint-plugin-product-types/fp";

const PROGRAM = `
  import { key, part, product, ProductError, read, update } from "eslint-plugin-product-types/core";
  class Distance { constructor(value) { this.value = value; } }
  // Each is minified in a scope of its own, so both get one name.
  const Meters = (() => { class Meters extends Distance { static make(n) { return new Meters(n); } } return Meters; })();
  const Feet = (() => { class Feet extends Distance { static make(n) { return new Feet(n); } } return Feet; })();
  const Host = key("Host").of();
  const p = update(product(Meters.make(1), Feet.make(2), part(Host, "h")), Feet, (old) => Feet.make(old.value + 1));
  report({ sameName: Meters.name === Feet.name, values: [read(p, Meters).value, read(p, Feet).value, read(p, Host)] });
  try {
    read(p, Distance);
  } catch (error) {
    report([error instanceof ProductError, error.name, error.code]);
  }
`;

it("works minified, with none of Node's globals or modules", () => {
  const { outputFiles } = buildSync({
    stdin: { contents: PROGRAM, resolveDir: fileURLToPath(new URL(".", import.meta.url)) },
    bundle: true,
    minify: true,
    platform: "browser",
    write: false,
  });
  const reports: unknown[] = [];
  runInNewContext(outputFiles.map(({ text }) => text).join(""), { report: (value: unknown) => reports.push(value) });
  expect(reports).toEqual([{ sameName: true, values: [1, 3, "h"] }, [true, "ProductError", "AMBIGUOUS_PART"]]);
});

it("exports the documented names and no others", () => {
  expect(Object.keys(core).sort().join(" ")).toBe(
    "ProductError add fromRecord has hasAll key merge override part pick product read readIfPresent remove replace set toRecord update updateAll updateIfPresent",
  );
  expect(Object.keys(fp).sort().join(" ")).toBe(
    "add has hasAll merge override pick pipe pipeAsync read readIfPresent remove replace set toRecord update updateAll updateIfPresent",
  );
});
