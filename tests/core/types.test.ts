import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import ts from "typescript";
import { describe, expect, it } from "vitest";

// A fixture states what must compile as plain code, and what must not under `@ts-expect-error`.
const FOLDER = fileURLToPath(new URL("fixtures", import.meta.url));
const DIRECTIVE = "// @ts-expect-error";

const OPTIONS: ts.CompilerOptions = {
  strict: true,
  exactOptionalPropertyTypes: true,
  noEmit: true,
  module: ts.ModuleKind.NodeNext,
  target: ts.ScriptTarget.ES2022,
  // The core's declarations must need neither Node's nor the DOM's.
  lib: ["lib.es2022.d.ts"],
  types: [],
  skipDefaultLibCheck: true,
};

const fixture = (name: string) => fs.readFileSync(path.join(FOLDER, name), "utf8");

/** The compiler's errors for `source`, as a file among the fixtures. */
function errorsOf(source: string): readonly ts.Diagnostic[] {
  const file = path.join(FOLDER, "checked.ts");
  const host = ts.createCompilerHost(OPTIONS);
  host.readFile = (name) => (path.resolve(name) === file ? source : ts.sys.readFile(name));
  return ts.getPreEmitDiagnostics(ts.createProgram([file], OPTIONS, host));
}

function describeError({ file, start = 0, messageText }: ts.Diagnostic): string {
  const place = file
    ? `${path.basename(file.fileName)}:${String(file.getLineAndCharacterOfPosition(start).line + 1)}`
    : "";
  return `${place} ${ts.flattenDiagnosticMessageText(messageText, "\n")}`;
}

describe("the built declarations", () => {
  it.each(["inferred.ts", "generic.ts", "refused.ts", "records.ts", "steps.ts", "key-of.ts", "earlier-types.ts"])(
    "agree with %s",
    (name) => {
      expect(errorsOf(fixture(name)).map(describeError)).toEqual([]);
    },
  );

  it("refuse each marked line for its types, not for a slip such as an unknown name", () => {
    const TYPE_MISMATCHES = [2322, 2344, 2345, 2375, 2379, 2554, 2739, 2741];
    const errors = errorsOf(fixture("refused.ts").replaceAll(DIRECTIVE, "//"));
    const marked = fixture("refused.ts").split(DIRECTIVE).length - 1;
    expect(errors).toHaveLength(marked);
    expect(errors.filter(({ code }) => !TYPE_MISMATCHES.includes(code)).map(describeError)).toEqual([]);
  });

  it.each([
    ["read(app, Clock)", 'Key<"Clock", Date>'],
    ["read(app, Cart)", "Cart"],
    ["replace(app, Number, 1)", "number"],
    ["((p: Has<Cart>) => p)(app)", "Cart"],
  ])("explain %s in three lines that end with the missing part", (call, missing) => {
    const source = `import { key, part, product, read, replace, type Has } from "eslint-plugin-product-types/core";
      class Cart { items = 0; }
      const [Clock, Options] = [key("Clock").of<Date>(), key("Options").of<string>()];
      const app = product(part(Options, ""), "text");
      ${call};`;
    const [first, ...rest] = errorsOf(source).flatMap((error) => describeError(error).split(/\n */));
    expect(first).toContain(`is not assignable to parameter of type 'Has<${missing}>'`);
    expect(rest).toEqual([
      `The types returned by '"~product-types/has"(...)' are incompatible between these types.`,
      `Type 'unknown' is not assignable to type '${missing}'.`,
    ]);
  });

  it("give the keys of 64 parts", () => {
    const each = (line: (n: string) => string) => Array.from({ length: 64 }, (_, n) => line(String(n))).join("\n");
    const source = `import { product, read, type KeyOf } from "eslint-plugin-product-types/core";
      ${each((n) => `class C${n} { f${n} = 0; }`)}
      const all = product(${each((n) => `new C${n}(),`)});
      const select = <K extends KeyOf<typeof all>>(key: K) => read(all, key);
      ${each((n) => `select(C${n}).f${n} satisfies number;`)}
      ${DIRECTIVE}
      select(Date);`;
    expect(errorsOf(source).map(describeError)).toEqual([]);
  });

  it("carry 256 parts", () => {
    const each = (line: (n: string) => string) => Array.from({ length: 256 }, (_, n) => line(String(n))).join("\n");
    const source = `import { pick, product, read, update } from "eslint-plugin-product-types/core";
      ${each((n) => `class C${n} { f${n} = 0; }`)}
      const all = product(${each((n) => `new C${n}(),`)});
      export const last: number = read(update(all, C0, () => new C0()), C255).f255;
      ${DIRECTIVE}
      read(pick(all, C0, C255), C128);`;
    expect(errorsOf(source).map(describeError)).toEqual([]);
  });
});
