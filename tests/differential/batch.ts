import { KINDS } from "./kinds.js";
import type { FileName, Program } from "./program.js";

export type Texts = Readonly<Record<FileName, string>>;

const HEADER = [
  'import { add, fromRecord, has, hasAll, merge, override, part, pick, product, ProductError, read, readIfPresent, remove, replace, set, toRecord, update, updateAll, updateIfPresent } from "eslint-plugin-product-types/core";',
  'import type { AnyProduct, Has, Product, ValueOf } from "eslint-plugin-product-types/core";',
  'import * as fp from "eslint-plugin-product-types/fp";',
  'import assert from "node:assert/strict";',
  'import { HttpHeaders, HttpParams } from "@angular/common/http";',
  'import { propagation, ROOT_CONTEXT } from "@opentelemetry/api";',
  'import type { Baggage, Context, TextMapPropagator } from "@opentelemetry/api";',
  'import { TraceState } from "@opentelemetry/core";',
  'import * as Effect from "effect/Function";',
  'import * as fpTs from "fp-ts/lib/function.js";',
  'import * as Ramda from "ramda";',
  'import * as Remeda from "remeda";',
  'import { expect } from "vitest";',
  'import { Bag } from "./bag.js";',
  'import { both, flow, pipe, runAll, runEach, type Step } from "./combinators.js";',
  'import { addVia, mergeVia, partVia, pickVia, readIfPresentVia, readVia, removeVia, same, setVia, updateIfPresentVia, updateVia } from "./generic.js";',
  'import { Limit, Port, Region, Tenant, Timeout, Zone } from "./keys.js";',
  `import { ${[...new Set(KINDS.map(({ identity }) => identity))].filter((name) => !(name in globalThis)).join(", ")} } from "./parts.js";`,
  'import { choice, clone, coin, declaredFlow, declaredPipe, fail, items, memoize, observe, outside, pipeBackwards, rightToLeft, risky, tick, turnOn } from "./world.js";',
  '«import { $, $stack } from "./marks.js";»',
];

const MARK = "// program ";

/** It has one length for every program of a batch, so that offsets in a program do not depend on its index. */
function numberOf(index: number): string {
  return String(index).padStart(3, "0");
}

export function prefixOf(index: number): string {
  return `n${numberOf(index)}_`;
}

/** The text that one program has in a file of a batch. */
export function sectionOf({ files, imports }: Program, index: number, file: FileName): string {
  const opening =
    file === "main" && imports.length > 0 ? [`import { ${imports.join(", ")} } from "./imported.js";`] : [];
  return [MARK + numberOf(index), ...opening, ...files[file]].join("\n").replaceAll("§", prefixOf(index));
}

/** The offset at which a program's section starts in a file of a batch. */
export function startOf(text: string, index: number): number {
  return text.indexOf(MARK + numberOf(index));
}

/** Many programs in one pair of files, because starting the compiler costs far more than checking one of them. */
export function batchOf(programs: readonly Program[], write = sectionOf): Texts {
  const textOf = (file: FileName) =>
    [...HEADER, ...programs.map((program, index) => write(program, index, file)), ""].join("\n");
  return { imported: textOf("imported"), main: textOf("main") };
}

export function mapTexts(texts: Texts, change: (text: string, file: FileName) => string): Texts {
  return { imported: change(texts.imported, "imported"), main: change(texts.main, "main") };
}

/** A file of the batch with only some of its programs, under the same indexes. */
export function keepOnly(text: string, indexes: readonly (number | undefined)[]): string {
  const ownerOf = ownersOf(text);
  return text
    .split("\n")
    .filter((_, at) => ownerOf(at + 1) === undefined || indexes.includes(ownerOf(at + 1)))
    .join("\n");
}

/** Gives the index of the program that a line, counted from 1, belongs to. */
export function ownersOf(text: string): (line: number) => number | undefined {
  let owner: number | undefined;
  const owners = text
    .split("\n")
    .map((line) => (line.startsWith(MARK) ? (owner = Number(line.slice(MARK.length))) : owner));
  return (line) => owners[line - 1];
}
