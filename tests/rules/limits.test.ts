import { transformSync } from "esbuild";
import { expect, it, onTestFinished } from "vitest";
import { describeFixtures, readFixtures } from "../support/fixtures.js";
import { TestProject } from "../support/project.js";

describeFixtures("limits");

// `describeFixtures` lints and compiles a file with JSX, but does not run it.
it("limits/component.tsx throws when its component is rendered", async () => {
  const files = readFixtures("limits");
  const { code } = transformSync(files["limits/component.tsx"] ?? "", {
    loader: "tsx",
    jsxFactory: "render",
    banner: "const render = (component, props) => component(props);",
  });
  const project = new TestProject({ ...files, "limits/rendered.ts": code });
  onTestFinished(() => {
    project.remove();
  });
  const { page } = await project.run("limits/rendered.ts");
  expect(page).toThrow(expect.objectContaining({ code: "DUPLICATE_PART" }));
});
