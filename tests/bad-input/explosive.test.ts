import { afterAll, expect, it } from "vitest";
import { EXPLOSIVE_FUNCTIONS } from "../../bench/rules/explosive-functions.js";
import { faultsIn, open } from "../analysis/analyze.js";
import { TestProject } from "../support/project.js";

const project = new TestProject({ "main.ts": "" });
afterAll(() => {
  project.remove();
});

const AFTER = "export const after = () => product(1, 2);";

// Each function is correct, and the fault after it shows that the rest of the file is still checked. ESLint is left out,
// because its own code path analysis takes time that is exponential in the depth of `finally` blocks.
it.each(Object.entries(EXPLOSIVE_FUNCTIONS))("finishes on: %s", (_, text) => {
  expect(project.errors("main.ts", text)).toEqual([]);
  expect(faultsIn(open(project, "main.ts", text + AFTER)).filter(({ kind }) => kind !== "unchecked")).toEqual([
    { kind: "duplicate", line: text.split("\n").length, isOnlyPossible: false },
  ]);
});
