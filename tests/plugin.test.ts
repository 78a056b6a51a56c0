import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { Linter } from "eslint";
import * as entry from "eslint-plugin-product-types";
import { describe, expect, it } from "vitest";
import { REPOSITORY } from "./support/project.js";

const RULES = ["no-absent-part", "no-conflicting-key", "no-duplicate-part", "no-noop-update", "require-part-key"];
const { configs, meta, rules } = entry;

it("exports the plugin, and its members by name", () => {
  const { name, version } = JSON.parse(fs.readFileSync(path.join(REPOSITORY, "package.json"), "utf8"));
  expect(Object.keys(entry).sort()).toEqual(["configs", "default", "meta", "module.exports", "rules"]);
  expect(entry.default).toEqual({ configs, meta, rules });
  expect(meta).toEqual({ name, version, namespace: "product-types" });
});

it("gives `require` the object that the presets hold", () => {
  const required = createRequire(import.meta.url)("eslint-plugin-product-types");
  expect(required.configs.recommended.plugins["product-types"]).toBe(required);
  expect(required.default).toBe(required);
});

it.each(["recommended", "standalone"] as const)("turns every rule on in %s", (preset) => {
  expect(configs[preset].rules).toEqual(Object.fromEntries(RULES.map((rule) => [`product-types/${rule}`, "error"])));
  expect(configs[preset].plugins?.["product-types"]).toBe(entry.default);
});

it("has `strict` report possible faults, in the rules that follow paths", () => {
  const possible = ["error", { report: "possible" }];
  expect(configs.strict.rules).toEqual({
    ...configs.recommended.rules,
    "product-types/no-absent-part": possible,
    "product-types/no-duplicate-part": possible,
    "product-types/no-noop-update": possible,
  });
  expect(configs.strict.plugins?.["product-types"]).toBe(entry.default);
});

describe.each(["no-absent-part", "no-duplicate-part", "no-noop-update"] as const)("the option of %s", (rule) => {
  const lint = (options: object) =>
    new Linter().verify("", [configs.recommended, { rules: { [`product-types/${rule}`]: ["error", options] } }]);

  it("is `certain` by default", () => {
    expect(rules[rule].meta?.defaultOptions).toEqual([{ report: "certain" }]);
  });

  it("takes its two values, and nothing else", () => {
    expect([{}, { report: "certain" }, { report: "possible" }].flatMap(lint)).toEqual([]);
    expect(() => lint({ report: "all" })).toThrow("allowed values");
    expect(() => lint({ strict: true })).toThrow("additional properties");
  });
});

it.each(Object.entries(rules))("links %s to a page that the package ships", (_, rule) => {
  const page = rule.meta?.docs?.url?.split(`@${meta.version}/`)[1] ?? "";
  expect(fs.readFileSync(path.join(REPOSITORY, page), "utf8")).toContain(rule.meta?.docs?.description);
});
