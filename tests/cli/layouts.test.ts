import fs from "node:fs";
import { expect, it } from "vitest";
import {
  check,
  CONTEXT,
  LOST_HEADER,
  LOST_SPAN,
  LOST_SPAN_IN_COMMONJS,
  lostThrough,
  repository,
  tsconfig,
} from "./command.js";

it("checks JavaScript and TypeScript that have no config, whatever ESLint config is there", () => {
  const { root } = repository({
    "eslint.config.js": 'throw new Error("This config must not be loaded");',
    ".eslintignore": "lib",
    "lib/common.cjs": LOST_SPAN_IN_COMMONJS,
    "lib/context.js": CONTEXT,
    "lib/view.jsx": `${lostThrough("./context")}export const view = <p />;`,
    "lib/[id].ts": `\uFEFF${LOST_HEADER}`,
    "run.mjs": `#!/usr/bin/env node\n${LOST_SPAN}`,
  });
  expect(check(root)).toEqual({
    status: 1,
    reports: ["lib/[id].ts:2", "lib/common.cjs:2", "lib/view.jsx:2", "run.mjs:3"],
    summary:
      "Checked 6 files. Found 4 faults.\n  OpenTelemetry: imported by 3 files\n  Angular HTTP: imported by 1 file\n",
  });
});

it("follows references, and the imports of entry files, to the config whose paths a file needs", () => {
  const app = (name: string) =>
    JSON.stringify({
      extends: "./tsconfig.base.json",
      compilerOptions: { paths: { [`@${name}/*`]: ["./src/*"] } },
      files: [`src/${name}.ts`],
    });
  const { root } = repository({
    "tsconfig.json":
      '{ "files": [], "references": [{ "path": "tsconfig.web.json" }, { "path": "tsconfig.api.json" }] }',
    "tsconfig.base.json": tsconfig(),
    "tsconfig.web.json": app("web"),
    "tsconfig.api.json": app("api"),
    "tsconfig.worker.json": app("worker"),
    "src/context.ts": CONTEXT,
    "src/web.ts": 'import "@web/page";',
    "src/page.ts": lostThrough("@web/context"),
    "src/api.ts": 'void import("@api/route");',
    "src/route.ts": lostThrough("@api/context"),
    "src/worker.ts": lostThrough("@worker/context"),
    "src/unused.ts": lostThrough("@web/context"),
  });
  expect(check(root).reports).toEqual(["src/page.ts:2", "src/route.ts:2", "src/unused.ts:2", "src/worker.ts:2"]);
});

it("checks a library whose config inherits `files: []`, from any folder", () => {
  const project = repository({
    "tsconfig.json": tsconfig({ files: [] }, { paths: { "~/*": ["./lib/src/*"] } }),
    "lib/tsconfig.json": '{ "extends": "../tsconfig.json" }',
    "lib/src/context.ts": CONTEXT,
    "lib/src/main.ts": lostThrough("~/context"),
    "lib/scripts/trace.js": LOST_SPAN,
    "lib/docs/notes.ts": LOST_SPAN,
  });
  expect(check(project.path("lib/docs"), "../src", "../scripts", "../src/main.ts")).toMatchObject({
    reports: ["../scripts/trace.js:2", "../src/main.ts:2"],
    summary: expect.stringContaining("Checked 3 files."),
  });
});

it("accepts the options of old compilers, and a resolution that cannot read `exports`", () => {
  const old = { target: "es5", module: "commonjs", moduleResolution: "node", baseUrl: "src", noSuchOption: true };
  const { root } = repository({
    "tsconfig.json": tsconfig({}, old),
    "src/context.ts": CONTEXT,
    "src/http.ts": LOST_HEADER,
    "src/main.ts": lostThrough("context"),
  });
  expect(check(root).reports).toEqual(["src/http.ts:2", "src/main.ts:2"]);
});

it("reads workspaces that are not built, with a reference or without", () => {
  const project = repository({
    "domain/package.json": '{ "name": "domain", "exports": { ".": { "types": "./dist/esm/index.d.ts" } } }',
    "domain/tsconfig.json": tsconfig({ include: ["src"] }),
    "domain/src/index.ts": CONTEXT,
    "shared/package.json": '{ "name": "shared", "types": "./output/main.d.ts" }',
    "shared/tsconfig.json": tsconfig({ include: ["code"] }, { composite: true, rootDir: "code", outDir: "output" }),
    "shared/code/main.ts": CONTEXT,
    "app/tsconfig.json": tsconfig({ references: [{ path: "../shared" }] }),
    "app/linked.ts": lostThrough("domain"),
    "app/referenced.ts": lostThrough("shared"),
  });
  for (const name of ["domain", "shared"])
    fs.symlinkSync(project.path(name), project.path(`node_modules/${name}`), "junction");
  expect(check(project.root, "app").reports).toEqual(["app/linked.ts:2", "app/referenced.ts:2"]);
});

it("honours disable comments for these rules, and says nothing of comments for others", () => {
  const { root } = repository({
    "tsconfig.json": tsconfig(),
    "main.ts": `/* eslint no-debugger: "error", other/rule: "error" */
/* eslint-env node */
${LOST_SPAN}debugger; // eslint-disable-line @typescript-eslint/no-explicit-any
// eslint-disable-next-line other/rule, product-types/no-noop-update
trace.deleteSpan(context.active());
debugger;`,
  });
  expect(check(root)).toMatchObject({ reports: ["main.ts:4"], summary: expect.stringContaining("Found 1 fault.") });
});
