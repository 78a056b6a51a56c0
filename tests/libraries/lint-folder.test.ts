import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { stripVTControlCharacters } from "node:util";
import { afterAll, expect, it } from "vitest";
import { REPOSITORY, TestProject } from "../support/project.js";

const TRACING = `import { context, trace } from "@opentelemetry/api";
trace.setSpan(context.active(), trace.getTracer("app").startSpan("work"));`;

const project = new TestProject({
  "src/tracing.ts": TRACING,
  "src/legacy.js": TRACING,
  "src/http.ts": 'import { HttpHeaders } from "@angular/common/http";\nnew HttpHeaders().set("A", "1");',
  "dist/built.js": "export const = ;",
});
project.write("tsconfig.json", project.read("tsconfig.json").replace(/}$/, ',"include":["src"]}'));
afterAll(() => {
  project.remove();
});

/** What `npm start` runs once the package is built. */
function start() {
  const args = ["--import", "tsx", "scripts/start.ts", project.root];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd: REPOSITORY, encoding: "utf8" });
  return { status, output: stripVTControlCharacters(stdout + stderr) };
}

it("finds lost updates in TypeScript, and in the JavaScript that the project includes", () => {
  const { status, output } = start();
  expect(output).toMatch(
    /http\.ts\s+2:1 .*Angular[^]*legacy\.js\s+2:1 .*context\.with[^]*tracing\.ts\s+2:1 [^]*3 problems/,
  );
  expect(output).not.toMatch(/built\.js|Skipped/);
  expect(status).toBe(1);
});

it("says which library is not installed, and checks the rest", () => {
  fs.rmSync(project.path("node_modules/@angular"));
  const { status, output } = start();
  expect(output).toMatch(/2 problems[^]*Install @angular\/common in .*http\.ts imports it/);
  expect(status).toBe(1);
});
