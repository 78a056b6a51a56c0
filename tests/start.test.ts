import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { stripVTControlCharacters } from "node:util";
import { afterAll, expect, it } from "vitest";
import { CORE } from "./support/edits.js";
import { REPOSITORY, TestProject } from "./support/project.js";

/** What `npm start` runs once the package is built. */
function start(...args: string[]) {
  const { status, stdout, stderr } = spawnSync(process.execPath, ["--import", "tsx", "scripts/start.ts", ...args], {
    cwd: REPOSITORY,
    encoding: "utf8",
  });
  return { status, output: stripVTControlCharacters(stdout + stderr) };
}

const project = new TestProject({});
afterAll(() => {
  project.remove();
});

it("shows the faults that tsc accepts, then runs the corrected program", () => {
  const { status, output } = start();
  const said = [
    "tsc finds 0 errors",
    "already has a part under this key \\(`string`",
    "The result of `update` is dropped",
    "does not contain `Feet`",
    "Inside `stamp`: The product already has",
    "from an earlier pass through line",
    "is assigned to `next`, which nothing then reads",
    "6 problems",
    "ESLint finds 0 errors",
    "37 1.65 localhost",
  ];
  expect(output).toMatch(new RegExp(said.join("[^]*")));
  expect(status).toBe(0);
});

it("exits with 1 for a project with a fault, and with 0 for one without", () => {
  const program = (items: string) =>
    `import { product } from ${CORE};\n// eslint-disable-next-line other/rule\nexport const p = product(${items});`;
  project.write("main.ts", program("1, 2"));
  expect(start(project.root)).toEqual({ status: 1, output: expect.stringMatching(/no-duplicate-part[^]*1 problem/) });
  project.write("main.ts", program("1"));
  expect(start(project.root)).toEqual({ status: 0, output: "No faults found.\n" });
});

it("exits with 2, and says why, where nothing can be checked", () => {
  expect(start(project.path("nowhere"))).toEqual({ status: 2, output: expect.stringContaining("is not a folder") });
  project.write("main.ts", `import ${CORE};`);
  fs.rmSync(project.path("node_modules/eslint-plugin-product-types"));
  expect(start(project.root)).toEqual({
    status: 2,
    output: expect.stringContaining("Install eslint-plugin-product-types"),
  });
});
