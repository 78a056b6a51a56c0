import { spawnSync } from "node:child_process";
import { stripVTControlCharacters } from "node:util";
import { afterAll, expect, it } from "vitest";
import { CORE } from "./support/edits.js";
import { REPOSITORY, TestProject } from "./support/project.js";

/** What `npm start` runs once the package is built, when it is called in `folder`. */
function start(folder: string, ...args: string[]) {
  const { status, stdout, stderr } = spawnSync(process.execPath, ["--import", "tsx", "scripts/start.ts", ...args], {
    cwd: REPOSITORY,
    encoding: "utf8",
    env: { ...process.env, INIT_CWD: folder },
  });
  return { status, stdout: stripVTControlCharacters(stdout), stderr };
}

const project = new TestProject({});
afterAll(() => {
  project.remove();
});

it("shows the faults that tsc accepts, then runs the corrected program", () => {
  const { status, stdout, stderr } = start(REPOSITORY);
  const said = [
    "tsc finds 0 errors",
    "already has a part under this key \\(`string`",
    "The result of `update` is dropped",
    "does not contain `Feet`",
    "Inside `stamp`: The product already has",
    "from an earlier pass through this line",
    "is assigned to `next`, which nothing then reads",
    "6 problems",
    "37 1.65 localhost",
  ];
  expect(stdout).toMatch(new RegExp(said.join("[^]*")));
  expect(stderr).toMatch(/Found 6 faults[^]*No faults found/);
  expect(status).toBe(0);
});

it("hands its arguments to the command, in the folder where npm was called", () => {
  project.write("src/main.ts", `import { product } from ${CORE};\nexport const p = product(1, 2);`);
  expect(start(project.root, "src")).toEqual({
    status: 1,
    stdout: expect.stringMatching(/no-duplicate-part[^]*1 problem/),
    stderr: expect.stringContaining("Checked 1 file."),
  });
  expect(start(project.root, "nowhere")).toMatchObject({ status: 2, stderr: expect.stringContaining("not a folder") });
});
