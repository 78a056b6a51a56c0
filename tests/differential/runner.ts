import fs from "node:fs";
import path from "node:path";
import type { Linter } from "eslint";
import plugin from "eslint-plugin-product-types";
import { applyFix, REPOSITORY, spanOf, TestProject } from "../support/project.js";
import { batchOf, keepOnly, mapTexts, ownersOf, prefixOf, type Texts } from "./batch.js";
import { RememberingParser } from "./parser.js";
import { type FileName, FILES, markedText, plainText, type Program } from "./program.js";
import { resultOf } from "./run/explore.js";
import { load } from "./run/load.js";
import { type Truth, truthOf } from "./truth.js";

export const PRESETS = ["strict", "recommended"] as const;
export type Preset = (typeof PRESETS)[number];

export interface Report {
  readonly preset: Preset;
  readonly rule: string;
  readonly messageId: string;
  readonly text: string;
}

/** A program after the autofixes of `no-noop-update`, with what it gave before and after them. */
interface Fixed {
  readonly count: number;
  readonly errors: readonly string[];
  readonly before: string;
  readonly after: string;
}

/** What the compiler, the rules and the core made of one program. */
export interface Trial {
  readonly program: Program;
  readonly truth: Truth;
  readonly errors: readonly string[];
  readonly reports: readonly Report[];
  readonly fixed?: Fixed;
  /** What a rule threw. */
  readonly crash?: string;
}

/** A stand-in for a fault in the plugin, with which the tests show that it would be found. */
export type Sabotage = (message: Linter.LintMessage) => Linter.LintMessage;

type Explored = Pick<Trial, "program" | "truth">;

function fixture(name: string): string {
  return fs.readFileSync(new URL(`fixtures/${name}.ts`, import.meta.url), "utf8");
}

const SHARED = { parts: fixture("parts"), generic: fixture("generic"), combinators: fixture("combinators") };
const LIBRARIES = ["fp-ts", "ramda", "remeda"];

function configOf(preset: Preset): Linter.Config {
  const config = (plugin.configs as Partial<Record<Preset, Linter.Config>>)[preset];
  if (!config) throw new Error(`The plugin has no \`configs.${preset}\``);
  return config;
}

/** Runs the marked copies of programs along every path. */
export async function truthsOf(programs: readonly Program[]): Promise<(Truth | undefined)[]> {
  const entryOf = load({ ...SHARED, ...mapTexts(batchOf(programs), markedText) });
  const truths = [];
  for (const [index, program] of programs.entries())
    truths.push(await truthOf(program, (name) => entryOf(prefixOf(index) + name)));
  return truths;
}

/** One pass of fixes as ESLint makes it, leaving out those that overlap, but from the end so that ranges stay valid. */
function withFixes(text: string, messages: readonly Linter.LintMessage[], onFix: (line: number) => void): string {
  const edits = messages
    .flatMap(({ ruleId, fix, line }) => (fix && ruleId?.endsWith("no-noop-update") ? { fix, line } : []))
    .sort((one, other) => other.fix.range[0] - one.fix.range[0]);
  let fixed = text;
  let untouched = text.length;
  for (const { fix, line } of edits) {
    if (fix.range[1] > untouched) continue;
    fixed = applyFix(fixed, fix);
    untouched = fix.range[0];
    onFix(line);
  }
  return fixed;
}

/** Compiles, lints and autofixes programs in a project of its own. */
export class Runner {
  readonly #project = new TestProject(
    {
      ...Object.fromEntries(Object.entries(SHARED).map(([name, text]) => [`${name}.ts`, text])),
      "world.d.ts": fixture("world.d"),
      "main.ts": "",
      "imported.ts": "",
    },
    { types: [] },
  );

  readonly #parser = new RememberingParser(this.#project.root);

  constructor() {
    for (const name of LIBRARIES) {
      const link = this.#project.path(`node_modules/${name}`);
      if (!fs.existsSync(link)) fs.symlinkSync(path.join(REPOSITORY, "node_modules", name), link, "junction");
    }
  }

  /** Errors and reports in the files that all programs share, where there should be none. */
  sharedProblems(): string[] {
    return Object.keys(SHARED).flatMap((name) =>
      [...this.#project.errors(`${name}.ts`), ...this.#project.lint(`${name}.ts`, undefined, configOf("strict"))].map(
        ({ line, message }) => `${name}.ts:${String(line)} ${message}`,
      ),
    );
  }

  async run(explored: readonly Explored[], sabotage: Sabotage = (message) => message): Promise<Trial[]> {
    const texts = mapTexts(batchOf(explored.map(({ program }) => program)), plainText);
    const errors = this.#compile(texts);
    const unlinted = explored.map(({ program, truth }, index) => ({
      program,
      truth,
      errors: errors(index),
      reports: [],
    }));

    const languageOptions = { parser: this.#parser };
    let linted;
    try {
      linted = PRESETS.flatMap((preset) =>
        FILES.map((file) => ({
          preset,
          file,
          messages: this.#project
            .lint(`${file}.ts`, texts[file], { ...configOf(preset), languageOptions })
            .map(sabotage),
        })),
      );
    } catch (error) {
      if (explored.length === 1) return unlinted.map((trial) => ({ ...trial, crash: (error as Error).stack }));
      const half = explored.length >> 1;
      return [
        ...(await this.run(explored.slice(0, half), sabotage)),
        ...(await this.run(explored.slice(half), sabotage)),
      ];
    }

    const reports = linted.flatMap(({ preset, file, messages }) => {
      const ownerOf = ownersOf(texts[file]);
      return messages.map((message) => {
        const owner = ownerOf(message.line);
        if (owner === undefined || !message.ruleId) throw new Error(`Not a report on a program: ${message.message}`);
        const text = `\`${spanOf(texts[file], message)}\`: ${message.message}`.replaceAll(prefixOf(owner), "");
        return { owner, preset, rule: message.ruleId.replace(/.*\//, ""), messageId: message.messageId ?? "", text };
      });
    });
    const strict = (name: FileName) => linted.find(({ preset, file }) => preset === "strict" && file === name);
    const fixed = await this.#fix(unlinted, texts, (file) => strict(file)?.messages ?? []);
    return unlinted.map((trial, index) => ({
      ...trial,
      reports: reports.filter(({ owner }) => owner === index),
      fixed: fixed.get(index),
    }));
  }

  async #fix(trials: readonly Trial[], texts: Texts, messagesOf: (file: FileName) => Linter.LintMessage[]) {
    const owners: (number | undefined)[] = [];
    const edited = mapTexts(texts, (text, file) => {
      const ownerOf = ownersOf(text);
      return withFixes(text, messagesOf(file), (line) => owners.push(ownerOf(line)));
    });
    // A helper's fix may rightly take away a throw that a caller causes by passing less than the helper requires.
    const checked = [...trials.entries()].filter(
      ([index, { errors, truth }]) => owners.includes(index) && errors.length === 0 && truth.certainty === "none",
    );
    const fixed = new Map<number, Fixed>();
    if (checked.length === 0) return fixed;

    const indexes = checked.map(([index]) => index);
    const [original, changed] = [texts, edited].map((some) => mapTexts(some, (text) => keepOnly(text, indexes))) as [
      Texts,
      Texts,
    ];
    const errors = this.#compile(changed);
    const [before, after] = [load({ ...SHARED, ...original }), load({ ...SHARED, ...changed })];
    for (const [index, { truth }] of checked) {
      const main = `${prefixOf(index)}main`;
      fixed.set(index, {
        count: owners.filter((owner) => owner === index).length,
        errors: errors(index),
        before: await resultOf(before(main), truth.scripts),
        after: await resultOf(after(main), truth.scripts).catch(String),
      });
    }
    return fixed;
  }

  /** `imported.ts` goes first and stays open, so that `main.ts` is checked against its new text. */
  #compile(texts: Texts): (index: number) => string[] {
    this.#parser.forget();
    const errors = FILES.flatMap((file) => {
      const ownerOf = ownersOf(texts[file]);
      return this.#parser.errors(this.#project.path(`${file}.ts`), texts[file]).map(({ line, message }) => {
        const owner = ownerOf(line);
        if (owner === undefined) throw new Error(`The imports of ${file}.ts do not compile: ${message}`);
        return { owner, message: `${message} In: ${texts[file].split("\n")[line - 1]?.trim() ?? ""}` };
      });
    });
    return (index) => errors.filter(({ owner }) => owner === index).map(({ message }) => message);
  }

  remove(): void {
    this.#project.remove();
  }
}
