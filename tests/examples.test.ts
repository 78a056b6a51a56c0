import fs from "node:fs";
import path from "node:path";
import { format } from "node:util";
import { afterAll, describe, expect, it, onTestFinished, vi } from "vitest";
import { configs } from "eslint-plugin-product-types";
import { listFiles, REPOSITORY, TestProject } from "./support/project.js";

const EXAMPLES = path.join(REPOSITORY, "examples");
const names = listFiles(EXAMPLES).filter((name) => name.includes("/"));
const project = new TestProject(
  Object.fromEntries(names.map((name) => [name, fs.readFileSync(path.join(EXAMPLES, name), "utf8")])),
);
for (const name of ["hono", "zod"])
  fs.symlinkSync(path.join(REPOSITORY, "node_modules", name), project.path(`node_modules/${name}`), "junction");
afterAll(() => {
  project.remove();
});

it.each(names)("%s compiles, and `strict` reports nothing", (name) => {
  expect(project.errors(name)).toEqual([]);
  expect(project.lint(name, undefined, configs.strict)).toEqual([]);
});

it.each([
  [
    "request-context",
    [
      "/hello 200 Hello, Ada (request 42)",
      "/hello 401 Sign in first",
      "/wrong-order 500 ABSENT_PART: Product (RequestId) does not contain User",
    ],
  ],
  [
    "game-loop",
    [
      "1: hero at 1,0, health 10; bat at 3,0",
      "2: hero at 2,0, health 7, frozen; bat at 2,0",
      "3: hero at 2,0, health 7; bat at 1,0",
      "4: hero at 3,0, health 7; bat at 0,0",
    ],
  ],
  [
    "plugin-store",
    [
      'saved {"theme":"dark","todos":{"items":[{"title":"write","done":true},{"title":"test","done":false}]}}',
      "restored dark [ 'test' ]",
      "from a bad file light",
    ],
  ],
])("%s runs", async (example, lines) => {
  const log = vi.spyOn(console, "log").mockReturnValue();
  onTestFinished(() => {
    log.mockRestore();
  });
  await project.run(`${example}/main.ts`);
  expect(log.mock.calls.map((given) => format(...given))).toEqual(lines);
});

describe("a slip in an example is reported", () => {
  it.each([
    ["request-context/middleware.ts", "set(c.var.parts, User, user)", "add(c.var.parts, user)", "duplicate"],
    [
      "request-context/middleware.ts",
      'c.set("parts", set(c.var.parts, User, user))',
      "set(c.var.parts, User, user)",
      "discarded",
    ],
    ["request-context/main.ts", '"/hello", authenticate, greet,', '"/hello", authenticate,', "absent"],
    ["game-loop/main.ts", "hasAll(entity, Position, Velocity)", "hasAll(entity, Position)", "lookAlike"],
    ["game-loop/main.ts", "P.hasAll(Trap, Position)", "P.hasAll(Trap, Velocity)", "lookAlike"],
    ["game-loop/main.ts", "new Velocity(-1, 0)", "new Position(-1, 0)", "duplicate"],
    ["game-loop/main.ts", "new Frozen()", "Frozen", "keyAsValue"],
    ["game-loop/main.ts", "world = springTraps(world.map(move))", "world.forEach(move)", "discarded"],
    ["game-loop/main.ts", "world = springTraps(world.map(move))", "springTraps(world)", "discarded"],
    [
      "plugin-store/main.ts",
      "theme.initial, todos.initial",
      "theme.initial, todos.initial, theme.initial",
      "duplicate",
    ],
    ["plugin-store/main.ts", "store.dispatch(theme.toggle)", "theme.toggle(store.state)", "discarded"],
  ])("%s: %s to %s", (name, right, wrong, messageId) => {
    const text = project.read(name).replace(right, wrong);
    const needed = wrong.startsWith("add(") ? 'import { add } from "eslint-plugin-product-types/core";\n' : "";
    expect(project.lint(name, needed + text, configs.strict).map((report) => report.messageId)).toEqual([messageId]);
  });
});
