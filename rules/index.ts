// This comes first: it says what to install before another import fails on a TypeScript that cannot be used.
import "./typescript.js";

import * as parser from "@typescript-eslint/parser";
import type { ESLint, Linter, Rule } from "eslint";
import { meta } from "./meta.js";
import { noAbsentPart } from "./no-absent-part.js";
import { noConflictingKey } from "./no-conflicting-key.js";
import { noDuplicatePart } from "./no-duplicate-part.js";
import { noNoopUpdate } from "./no-noop-update.js";
import { requirePartKey } from "./require-part-key.js";

const definitions = {
  "no-absent-part": noAbsentPart,
  "no-conflicting-key": noConflictingKey,
  "no-duplicate-part": noDuplicatePart,
  "no-noop-update": noNoopUpdate,
  "require-part-key": requirePartKey,
};

type RuleName = "no-absent-part" | "no-conflicting-key" | "no-duplicate-part" | "no-noop-update" | "require-part-key";

/** The rules by name. They have ESLint's own types, which typescript-eslint's are not assignable to. */
const rules = definitions satisfies Record<RuleName, unknown> as unknown as Readonly<Record<RuleName, Rule.RuleModule>>;

const plugin = { meta, rules };

const recommended: Linter.Config = {
  name: `${meta.namespace}/recommended`,
  plugins: { [meta.namespace]: plugin },
  rules: Object.fromEntries(Object.keys(rules).map((name) => [`${meta.namespace}/${name}`, "error"])),
};

const FOLLOW_PATHS: readonly RuleName[] = ["no-absent-part", "no-duplicate-part", "no-noop-update"];

/**
 * `recommended` turns every rule on, in a config that already has typed linting, and reports the faults that are
 * certain. `strict` also reports those that are possible. `standalone` is a whole config for a project without typed
 * linting.
 */
const configs: Readonly<Record<"recommended" | "strict" | "standalone", Linter.Config>> = {
  recommended,
  strict: {
    ...recommended,
    name: `${meta.namespace}/strict`,
    rules: {
      ...recommended.rules,
      ...Object.fromEntries(
        FOLLOW_PATHS.map((name) => [`${meta.namespace}/${name}`, ["error", { report: "possible" }]]),
      ),
    },
  },
  standalone: {
    ...recommended,
    name: `${meta.namespace}/standalone`,
    files: ["**/*.ts", "**/*.tsx", "**/*.mts", "**/*.cts"],
    languageOptions: { parser, parserOptions: { projectService: true } },
  },
};

export { configs, meta, rules };
export type { Settings } from "./settings.js";

interface Plugin {
  readonly meta: typeof meta;
  readonly rules: typeof rules;
  readonly configs: typeof configs;
}

// The presets hold this very object, so ESLint accepts a config that also lists the plugin itself.
const whole: Plugin = Object.assign(plugin, { configs }) satisfies ESLint.Plugin;
Object.defineProperty(whole, "default", { value: whole });

export default whole;

/**
 * What `require` gives, for the same reason. TypeScript before 5.6 cannot read this name in a declaration file.
 * @internal
 */
export { whole as "module.exports" };
