import * as parser from "@typescript-eslint/parser";
import { Linter } from "eslint";
import plugin from "eslint-plugin-product-types";
import { afterAll, expect, it } from "vitest";
import { TestProject } from "../support/project.js";

const START = `
  import { HttpHeaders } from "@angular/common/http";
  import { context, propagation, trace } from "@opentelemetry/api";
  const span = trace.getTracer("app").startSpan("work");
`;

const project = new TestProject({ "app.ts": START });
afterAll(() => {
  project.remove();
});

it.each([
  ["trace.setSpan(context.active(), span);", /`setSpan` is dropped\. OpenTelemetry .*`context\.with\(/],
  ["let ctx = context.active(); trace.setSpan(ctx, span); console.log(ctx);", /`context\.with\(/],
  ["const ctx = trace.setSpan(context.active(), span);", /assigned to `ctx`.*`context\.with\(/],
  ["propagation.getActiveBaggage()?.clear();", /^(?!.*context\.with).*`clear` is dropped/],
  ["context.with(context.active(), () => {});", /only while the callback runs/],
  ['const headers = new HttpHeaders(); headers.set("A", "1"); console.log(headers);', /`set` is dropped\. Angular /],
])("explains %s, and has no autofix", (code, message) => {
  const reports = project.lint("app.ts", START + code);
  expect(reports).toMatchObject([{ ruleId: "product-types/no-noop-update", message: expect.stringMatching(message) }]);
  expect(reports[0]?.fix).toBeUndefined();
});

it.each([
  ["ESLint's own parser", {}, "app.js"],
  ["typescript-eslint's parser without a project", { files: ["**/*.ts"], languageOptions: { parser } }, "app.ts"],
])("gives no set-up error for these libraries with %s", (_, config, name) => {
  const settings = {
    "product-types": {
      libraries: { acme: { from: "package", package: "acme", operations: { "Bag.with": { kind: "copy" } } } },
    },
  };
  const text = `import "acme";${START}trace.setSpan(context.active(), span);`;
  expect(new Linter().verify(text, [config, plugin.configs.strict, { settings }], name)).toEqual([]);
});
