import { afterAll, expect, it } from "vitest";
import { TestProject } from "../support/project.js";

const project = new TestProject({ "app.ts": "" });
afterAll(() => project.remove());

const reportsAcross = (code: string) =>
  project
    .lint(
      "app.ts",
      `import { add, type AnyProduct, product } from "eslint-plugin-product-types/core";
      interface Box { held: AnyProduct }
      declare function opaque(...all: unknown[]): void;
      declare const other: Box;
      const reset = (box: Box) => void (box.held = product());
      const look = (box: Box) => box.held;
      export function twice(name: "held") {
        const box: Box = { held: product(1) };
        ${code}
        return add(box.held, 2);
      }`,
    )
    .map(({ messageId }) => messageId);

it.each([
  "opaque(box);",
  "opaque([box]);",
  "opaque(() => reset(box));",
  "reset(box);",
  "box[name] = product();",
  "const alias = box; alias.held = product();",
  "Object.assign(box, { held: product() });",
  'Reflect.set(box, "held", product());',
  "[box.held] = [product()];",
])("forgets a field across `%s`", (code) => {
  expect(reportsAcross(code)).toEqual([]);
});

it.each(["", "// box.held = product();\n", "opaque();", "opaque(box.held);", "look(box);", "other.held = product();"])(
  "keeps a field of an object that has not escaped across `%s`",
  (code) => {
    expect(reportsAcross(code)).toEqual(["duplicate"]);
  },
);
