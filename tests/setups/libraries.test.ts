import { transformSync } from "esbuild";
import { expect, test } from "vitest";
import { markersOf, readFixtures } from "../support/fixtures.js";
import { fixture, only, read, write } from "./harness/files.js";
import { install } from "./harness/install.js";
import { eslint, lint } from "./harness/lint.js";
import { marked, places } from "./harness/markers.js";
import { once } from "./harness/once.js";
import { project, tsconfig } from "./harness/project.js";
import { REPOSITORY } from "./harness/repository.js";
import { run } from "./harness/run.js";
import { LIBRARIES, NEWEST } from "./harness/versions.js";

const installed = () =>
  once("libraries", () => install({ ...NEWEST, ...LIBRARIES, "@types/node": "20", remeda: "2", rxjs: "7" }));

const STRICT = `import productTypes from "eslint-plugin-product-types";
const { standalone, strict } = productTypes.configs;
export default [{ ...standalone, files: ["{opentelemetry,angular}/*.{ts,cts,js,cjs}"], rules: strict.rules }];`;

test("the rules' own fixtures get the same reports with the newest OpenTelemetry and Angular", async () => {
  const files = only(readFixtures("opentelemetry", "angular"), /\//);
  const options = tsconfig({ allowJs: true, types: ["node"] }, { include: ["opentelemetry", "angular"] });
  const root = project(await installed(), { ...files, "tsconfig.json": options, "eslint.config.js": STRICT });
  const reports = (await lint(root)).map(({ file, line, text }) => `${file}:${String(line)} ${text}`);
  const expected = Object.entries(files).flatMap(([file, text]) =>
    markersOf(text).map(({ line, span = "" }) => `${file}:${String(line)} ${span}`),
  );
  expect(expected.length).toBeGreaterThan(80);
  expect(reports.sort()).toEqual(expected.sort());
});

const PAGE = read(REPOSITORY, "docs/libraries.md");
const block = (language: string) => PAGE.split(`\n\`\`\`${language}\n`)[1]?.split("\n```")[0] ?? "";

test("the docs' description of Azure's TracingContext finds its lost updates", async () => {
  const files = fixture("azure");
  const root = project(await installed(), { ...files, "eslint.config.js": block("js") });
  expect(places(await lint(root))).toEqual(marked(files));
});

test("a wrong description gives the docs' error, once", async () => {
  const config = block("js").replace("TracingContext.setValue", "Context.setValue");
  const { status, stderr } = await eslint(
    project(await installed(), { ...fixture("azure"), "eslint.config.js": config }),
  );
  expect([status, stderr.split(block("text")).length - 1], stderr).toEqual([2, 1]);
});

test("a beta of Effect 4 with ServiceMap gets every kind of report, and does what they say", async () => {
  const files = fixture("service-map");
  const root = project(await installed(), files);
  expect(places(await lint(root))).toEqual(marked(files));
  write(root, { "app.js": transformSync(read(root, "src/app.ts"), { loader: "ts" }).code });
  expect(await run(root, process.execPath, ["app.js"])).toMatchObject({ status: 0, stderr: "" });
});
