import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import ts from "typescript";
import { afterAll, describe, expect, it } from "vitest";

const REPOSITORY = path.join(import.meta.dirname, "../..");

// The package is copied, because through a link the compiler could name any of its files by a relative path.
const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "product-types-")));
for (const name of ["package.json", "dist/src", "dist/cjs"]) {
  const installed = path.join(root, "node_modules/eslint-plugin-product-types", name);
  fs.cpSync(path.join(REPOSITORY, name), installed, { recursive: true });
}
afterAll(() => {
  fs.rmSync(root, { recursive: true });
});

const EVERY_FUNCTION = fs.readFileSync(path.join(import.meta.dirname, "fixtures/exported.ts"), "utf8");
const ONLY_STEPS = `import * as P from "eslint-plugin-product-types/fp";
  export const steps = [P.read(Number), P.remove(Number), P.toRecord({ port: Number })] as const;`;

describe.each([
  ["an ES module", ".mts", ts.ModuleKind.NodeNext],
  ["CommonJS", ".cts", ts.ModuleKind.NodeNext],
  ["a module for a bundler", ".ts", ts.ModuleKind.Preserve],
])("with `declaration: true`, %s", (_, extension, module) => {
  const options = {
    strict: true,
    declaration: true,
    module,
    lib: ["lib.es2022.d.ts"],
    types: [],
    skipDefaultLibCheck: true,
  };
  const programOf = (file: string) => ts.createProgram([file], options);
  const errorsOf = (program: ts.Program) =>
    ts.getPreEmitDiagnostics(program).map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, "\n"));

  it.each([
    ["the results of every function", EVERY_FUNCTION],
    ["steps, and imports only /fp", ONLY_STEPS],
  ])("exports %s", (_, source) => {
    const file = path.join(root, `library${extension}`);
    fs.writeFileSync(file, source);
    const program = programOf(file);
    expect(errorsOf(program)).toEqual([]);

    program.emit(undefined, undefined, undefined, true);
    const emitted = path.join(root, `library.d${extension}`);
    expect(errorsOf(programOf(emitted))).toEqual([]);
    // Where the compiler gives up on a recursive type, it writes `any` with no error.
    expect(fs.readFileSync(emitted, "utf8")).not.toMatch(/\bany\b|node_modules/);
  });
});
