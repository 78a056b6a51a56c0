import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, describe, expect, it, onTestFinished } from "vitest";
import { configs } from "eslint-plugin-product-types";
import { listFiles, REPOSITORY, TestProject } from "./support/project.js";

const EXAMPLES = path.join(REPOSITORY, "examples");
const names = listFiles(EXAMPLES).filter((name) => name.includes("/"));
const project = new TestProject(
  Object.fromEntries(names.map((name) => [name, fs.readFileSync(path.join(EXAMPLES, name), "utf8")])),
  { jsx: "react-jsx", lib: ["es2023", "dom", "dom.iterable"] },
);
for (const name of ["express", "happy-dom", "hono", "react-dom", "zod"])
  fs.symlinkSync(path.join(REPOSITORY, "node_modules", name), project.path(`node_modules/${name}`), "junction");
afterAll(() => {
  project.remove();
});

const TSX = pathToFileURL(createRequire(import.meta.url).resolve("tsx")).href;

/** Runs a file in a process of its own, because the React example sets the globals of a browser. */
function run(name: string, ...options: string[]) {
  const args = ["--import", TSX, ...options, name];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd: project.root, encoding: "utf8" });
  return { status, lines: stdout.trimEnd().split("\n"), stderr };
}

/** The text of a file with a slip in it, and with the import that the slip needs. */
function withSlip(name: string, right: string | RegExp, wrong: string) {
  const text = project.read(name);
  expect(text).toMatch(right);
  const called = /\b(add|merge|set)\(/.exec(wrong)?.[1];
  const isMissing = called && !new RegExp(`import {[^}]*\\b${called}\\b`).test(text);
  return (
    (isMissing ? `import { ${called} } from "eslint-plugin-product-types/core";\n` : "") + text.replace(right, wrong)
  );
}

it.each(names)("%s compiles, and `strict` reports nothing", (name) => {
  expect(project.errors(name)).toEqual([]);
  expect(project.lint(name, undefined, configs.strict)).toEqual([]);
});

it.each([
  [
    "request-context",
    [
      "Hono 200 Hello, Ada (request 42)",
      "Express 200 Hello, Ada (request 42)",
      "Hono 401 Sign in first",
      "Express 401 Sign in first",
    ],
  ],
  [
    "react",
    [
      "first visit: dark theme, tea, by pickup, 20% off",
      'saved: {"state":{"cart":{"items":["tea"]},"theme":"dark"},"version":0}',
      "after a reload: dark theme, tea and cake, by post, 0% off",
      "from bad storage: light theme, nothing, by post, 0% off",
    ],
  ],
  ["services", ["To Ada: Flatland is overdue", "To Alan: Erewhon is overdue"]],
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
])("%s runs", (example, lines) => {
  expect(run(`${example}/main.ts`)).toEqual({ status: 0, lines, stderr: "" });
});

it("the test of the services passes", () => {
  const { status, lines } = run("services/reminders.test.ts", "--test-reporter=tap");
  expect([status, lines]).toEqual([0, expect.arrayContaining(["# pass 1", "# fail 0"])]);
});

describe("a slip in an example does not compile", () => {
  it.each([
    ["request-context/hello.ts", "authenticate, greet);", "greet, authenticate);", "User"],
    ["request-context/hello.ts", "identify, authenticate, greet);", "authenticate, greet);", "RequestId"],
    ["request-context/hello.ts", "await pipeAsync", "pipeAsync", "Promise"],
    ["react/page.tsx", "usePart(Theme)", "usePart(Delivery)", "Delivery"],
    ["react/page.tsx", "readIfPresent(form, Coupon)?", "read(form, Coupon)", "Coupon"],
    ["react/checkout.ts", "set(state, Coupon,", "replace(state, Coupon,", "Coupon"],
    ["react/shop.ts", "{ cart: Cart, theme: Theme }", "{ cart: Cart }", "parts: Has<Cart>;"],
    ["services/reminders.ts", "typeof Clock, typeof Loans, typeof Mailer", "typeof Loans, typeof Mailer", "Clock"],
    ["services/reminders.test.ts", "override(live, inApril)", "inApril", "Loans"],
  ])("%s: %s to %s", (name, right, wrong, blamed) => {
    const errors = project.errors(name, withSlip(name, right, wrong));
    expect(errors.map(({ message }) => message).join("\n")).toMatch(new RegExp(blamed));
  });
});

describe("a slip in an example throws when it runs", () => {
  it.each([
    ["react/shop.ts", /partialize:[^]*?: shop;\s*},/, "", "Expected a product, got object"],
    ["react/checkout.ts", "set(state, Coupon, action.coupon)", "add(state, action.coupon)", "already contains Coupon"],
  ])("%s: %s", (name, right, wrong, message) => {
    const [original, text] = [project.read(name), withSlip(name, right, wrong)];
    expect(project.errors(name, text)).toEqual([]);
    project.write(name, text);
    onTestFinished(() => {
      project.write(name, original);
    });
    expect(run("react/main.ts")).toMatchObject({ status: 1, stderr: expect.stringContaining(message) });
  });
});

describe("a write that throws on its own result is reported by `strict` alone", () => {
  it.each([
    ["react/checkout.ts", "set(state, Coupon, action.coupon)", "add(state, action.coupon)", "react/page.tsx"],
    ["react/shop.ts", 'replace(parts, Theme, "dark")', "add(parts, new Date())", "react/shop.ts"],
  ])("%s: %s to %s, in %s", (name, right, wrong, handedOnIn) => {
    // Like an editor, the project keeps the last text that it was given.
    project.program(name, withSlip(name, right, wrong));
    onTestFinished(() => void project.program(name));
    const text = name === handedOnIn ? withSlip(name, right, wrong) : project.read(handedOnIn);
    expect(project.lint(handedOnIn, text)).toEqual([]);
    const reports = project.lint(handedOnIn, text, configs.strict);
    expect(reports.map((report) => report.ruleId)).toEqual(["product-types/no-duplicate-part"]);
  });
});

describe("a slip in an example is reported", () => {
  it.each([
    ["request-context/hello.ts", "authenticate, greet);", "authenticate, authenticate, greet);", "duplicate"],
    ["request-context/hello.ts", "authenticate, greet);", "authenticate, greet, identify);", "duplicate"],
    ["request-context/steps.ts", "add(context, user)", "add(context, user, user)", "duplicate"],
    [
      "react/checkout.ts",
      'return replace(state, Delivery, "pickup")',
      'replace(state, Delivery, "pickup");\nreturn state',
      "discarded",
    ],
    ["react/shop.ts", 'replace(parts, Theme, "dark")', 'add(parts, part(Theme, "dark"))', "duplicate"],
    ["services/live.ts", "part(Loans, {", "part(Clock, { now: () => new Date(0) }), part(Loans, {", "duplicate"],
    ["services/reminders.test.ts", "override(live, inApril)", "merge(live, inApril)", "duplicate"],
    [
      "services/reminders.test.ts",
      "const env = override(live, inApril)",
      "const env = live;\noverride(env, inApril)",
      "discarded",
    ],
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
    const reports = project.lint(name, withSlip(name, right, wrong), configs.strict);
    expect(reports.map((report) => report.messageId)).toEqual([messageId]);
  });
});
