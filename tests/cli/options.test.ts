import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { meta } from "eslint-plugin-product-types";
import { expect, it } from "vitest";
import { REPOSITORY } from "../support/project.js";
import { BIN, check, command, CONTEXT, LOST_SPAN, repository, tsconfig } from "./command.js";

const CORE = 'import { add, product, update } from "eslint-plugin-product-types/core";';

it("prints its version, and the help that the docs show", () => {
  expect(command(REPOSITORY, "--version")).toEqual({ status: 0, stdout: `v${meta.version}\n`, stderr: "" });
  const { status, stdout } = command(REPOSITORY, "-h");
  expect(status).toBe(0);
  const options = (text: string) => text.match(/--[a-z]+/g);
  const page = fs.readFileSync(path.join(REPOSITORY, "docs/command.md"), "utf8");
  expect(options(page.match(/^\| `-.*?\|/gm)?.join() ?? "")).toEqual(options(stdout));
});

it.each([
  [["--stirct"], "--stirct is not an option."],
  [["--fix=yes"], "--fix takes no value."],
  [["--format"], "--format needs the name of a formatter."],
  [["-f", "--fix"], "-f needs the name of a formatter."],
  [["--format", "nonsense"], 'Cannot load the formatter "nonsense".'],
  [["nowhere"], '"nowhere" is not a folder or a file.'],
  [["docs"], 'Found no TypeScript or JavaScript in "docs".'],
])("gives one error for %j", (args, error) => {
  const { status, stdout, stderr } = command(REPOSITORY, ...args);
  expect({ status, stdout, start: stderr.slice(0, error.length) }).toEqual({ status: 2, stdout: "", start: error });
  expect(stderr).not.toMatch(/^\s+at /m);
});

it("reports a possible fault only with --strict", () => {
  const { root } = repository({
    "tsconfig.json": tsconfig(),
    "main.ts": `${CORE}
export const both = (a: boolean, b: boolean) => {
  const p = a ? product(1) : product();
  return b ? add(p, 2) : p;
};`,
  });
  expect(check(root)).toMatchObject({ status: 0, summary: expect.stringContaining("products: imported by 1 file") });
  expect(check(root, "--strict")).toMatchObject({ status: 1, reports: ["main.ts:4"] });
});

it("applies autofixes with --fix, round after round, and reports what is left at its new place", () => {
  const text = (value: string) =>
    `\uFEFF#!/usr/bin/env node\n${CORE}\n// eslint-disable-next-line no-console\nexport const p = ${value};\n${LOST_SPAN}`;
  const twice = text("update(update(product(1), Number, (n) =>\nn), Number, (n) =>\nn)");
  // The compiler loads a package that is installed twice only once, which a rebuilt program has to respect.
  const copies = ["one", "two"].flatMap((folder): [string, string][] => [
    [`${folder}/main.ts`, 'export * from "twice";'],
    [`${folder}/node_modules/twice/package.json`, '{ "name": "twice", "version": "1.0.0" }'],
    [`${folder}/node_modules/twice/index.d.ts`, "export {};"],
  ]);
  const files = { "tsconfig.json": tsconfig(), "a.ts": twice, "b.ts": twice, ...Object.fromEntries(copies) };
  const project = repository(files);
  expect(check(project.root, "--fix")).toMatchObject({ status: 1, reports: ["a.ts:6", "b.ts:6"] });
  for (const name of ["a.ts", "b.ts"]) {
    expect(project.read(name)).toMatch(/^\uFEFF#!\/usr\/bin\/env node\n/);
    expect(project.read(name)).toContain("// eslint-disable-next-line no-console\nexport const p = product(1);\n");
  }
});

it.each(["./formatter.cjs", "own"])("gives the formatter %s the rules' metadata, from another folder", (name) => {
  const formatter = "module.exports = (results, { rulesMeta }) => `${results.length} ${Object.keys(rulesMeta)}`;";
  const project = repository({
    "tools/formatter.cjs": formatter,
    "tools/node_modules/eslint-formatter-own/index.js": formatter,
    "app/tsconfig.json": tsconfig(),
    "app/clean.ts": CONTEXT,
    "app/main.ts": LOST_SPAN,
  });
  expect(command(project.path("tools"), "-f", name, "../app").stdout).toBe("2 product-types/no-noop-update\n");
});

// The `script` of util-linux gives a command a terminal. That of macOS takes other arguments.
it.runIf(process.platform === "linux")("shows progress in a terminal, and erases it", () => {
  const { root } = repository({ "tsconfig.json": tsconfig(), "a.ts": CONTEXT, "b.ts": CONTEXT });
  const { stdout } = spawnSync("script", ["--quiet", "--command", `"${process.execPath}" "${BIN}"`, "/dev/null"], {
    cwd: root,
    encoding: "utf8",
    env: { ...process.env, TERM: "xterm" },
  });
  expect(stdout).toMatch(/Checking 1 of 2 files[^]*Checking 2 of 2 files/);
  expect(stdout).toContain("\u001B[1G\u001B[0KChecked 2 files.");
});
