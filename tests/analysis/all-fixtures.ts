// All the fixture folders as one project, for tests that compare two runs and so need no markers.

import fs from "node:fs";
import path from "node:path";
import type { Linter } from "eslint";
import { readFixtures } from "../support/fixtures.js";
import { REPOSITORY } from "../support/project.js";

const FOLDERS = fs
  .readdirSync(path.join(REPOSITORY, "tests/fixtures"), { withFileTypes: true })
  .flatMap((entry) => (entry.isDirectory() ? entry.name : []));

export const FIXTURES = readFixtures(...FOLDERS);

export const isSource = (name: string) => /\.[cm]?[jt]sx?$/.test(name);

/** The settings of the folder that a fixture is in. */
export function settingsFor(name: string): Record<string, unknown> {
  const text = FIXTURES[`${name.split("/")[0] ?? ""}/settings.json`];
  return text === undefined ? {} : { "product-types": JSON.parse(text) };
}

/** Turns on both presets of a plugin, in place of the built one's, so that one analysis serves both. */
export function bothPresets(plugin: Pick<typeof import("../../rules/index.js"), "rules" | "configs">): Linter.Config {
  const presets = ["recommended", "strict"] as const;
  const entries = presets.flatMap((preset) =>
    Object.entries(plugin.configs[preset].rules ?? {}).flatMap(([id, entry]) => [
      [id, "off"],
      [id.replace("product-types", preset), entry],
    ]),
  );
  return {
    plugins: Object.fromEntries(presets.map((preset) => [preset, { rules: plugin.rules }])),
    rules: Object.fromEntries(entries),
  };
}
