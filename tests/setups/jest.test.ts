import path from "node:path";
import { expect, test } from "vitest";
import { fixture, folderWith } from "./harness/files.js";
import { install, node, packageJson } from "./harness/install.js";
import { once } from "./harness/once.js";
import { REPOSITORY } from "./harness/repository.js";
import { run } from "./harness/run.js";
import { NODE } from "./harness/versions.js";

const JEST = path.join(REPOSITORY, "node_modules/jest/bin/jest.js");

test.each([
  ["with no config", NODE.oldest, []],
  ["with no config", NODE.newest, []],
  ["with fake timers from the start", NODE.oldest, ['--fakeTimers={"enableGlobally":true}']],
])("the runtime works in Jest %s, on Node %s", async (_, version, flags) => {
  const files = { "package.json": packageJson({ type: "commonjs" }), ...fixture("jest") };
  const root = folderWith(files, await once("runtime-only", () => install({})));
  const args = [JEST, "--ci", "--json", "--no-watchman", "--cacheDirectory", path.join(root, "cache"), ...flags];
  const { status, stdout, stderr } = await run(root, await node(version), args);
  expect(status, stderr).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject({ numPassedTests: 5, numFailedTests: 0 });
});
