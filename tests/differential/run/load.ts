import { compileFunction } from "node:vm";
import * as effect from "effect/Function";
import { transformSync } from "esbuild";
import * as fpTs from "fp-ts/lib/function.js";
import * as ramda from "ramda";
import * as remeda from "remeda";
import * as parts from "../fixtures/parts.js";
import { SHARED } from "../shared-files.js";
import { ASSERTION_MODULES } from "./assertions.js";
import { WATCHED_LIBRARIES } from "./libraries.js";
import { $ } from "./marks.js";
import { watchedCore, watchedSteps } from "./spy.js";
import { $stack } from "./stack.js";
import { world } from "./world.js";

export type Entry = () => unknown;

const PROVIDED: Readonly<Record<string, object>> = {
  "eslint-plugin-product-types/core": watchedCore,
  "eslint-plugin-product-types/fp": watchedSteps,
  "effect/Function": effect,
  "fp-ts/lib/function.js": fpTs,
  ramda,
  remeda,
  "./world.js": world,
  "./marks.js": { $, $stack },
  "./parts.js": parts,
  ...WATCHED_LIBRARIES,
  ...ASSERTION_MODULES,
};

/**
 * Strips the types from modules, given by name, and gives the exports of `main` and `imported`, on the built core. They
 * are loaded by hand because `import` would keep every batch in memory.
 */
export function load(texts: Readonly<Record<string, string>>): (name: string) => Entry {
  const modules = new Map(Object.entries(PROVIDED));

  function require(specifier: string): object {
    const loaded = modules.get(specifier);
    if (loaded) return loaded;
    const { code } = transformSync({ ...SHARED, ...texts }[specifier.slice(2, -3)] ?? "", {
      loader: "ts",
      format: "cjs",
      target: "es2022",
    });
    const module = { exports: {} };
    compileFunction(`"use strict";${code}`, ["module", "require"]).call(undefined, module, require);
    modules.set(specifier, module.exports);
    return module.exports;
  }

  const entries: Record<string, Entry | undefined> = { ...require("./imported.js"), ...require("./main.js") };
  return (name) => {
    const entry = entries[name];
    if (!entry) throw new Error(`${name} is not exported`);
    return entry;
  };
}
