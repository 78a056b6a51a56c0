import type { Linter } from "eslint";
import plugin from "eslint-plugin-product-types";
import { spanOf } from "../support/project.js";
import { changeOf, withFixes } from "./autofix.js";
import { batchOf, keepOnly, mapTexts, ownersOf, prefixOf, startOf, type Texts } from "./batch.js";
import { RememberingParser } from "./parser.js";
import { type FileName, FILES, plainText, type Program } from "./program.js";
import { load } from "./run/load.js";
import { SETTINGS, SHARED, SHARED_FILES } from "./shared-files.js";
import type { Span } from "./sites.js";
import { projectOf } from "./sources.js";
import type { Truth } from "./truth.js";

export const PRESETS = ["strict", "recommended"] as const;
export type Preset = (typeof PRESETS)[number];

export interface Report extends Span {
  readonly preset: Preset;
  readonly rule: string;
  readonly messageId: string;
  readonly message: string;
  /** The text that it points at. */
  readonly code: string;
  readonly hasFix: boolean;
}

/** A program after `--fix`. */
interface Fixed {
  readonly errors: readonly string[];
  /** How one of its runs differs from what it was. */
  readonly change: string | undefined;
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

type Messages = Record<FileName, Linter.LintMessage[]>;

/** ESLint gives up after as many. */
const MOST_PASSES = 10;

function configOf(preset: Preset): Linter.Config {
  const config = (plugin.configs as Partial<Record<Preset, Linter.Config>>)[preset];
  if (!config) throw new Error(`The plugin has no \`configs.${preset}\``);
  return { ...config, settings: SETTINGS };
}

/** The reports on one file of a batch, each with the index of its program. */
function reportsIn(text: string, file: FileName, preset: Preset, messages: readonly Linter.LintMessage[]) {
  const ownerOf = ownersOf(text);
  const lineStarts = [0, ...[...text.matchAll(/\n/g)].map(({ index }) => index + 1)];
  return messages.map((one): Report & { owner: number } => {
    const owner = ownerOf(one.line);
    if (owner === undefined || !one.ruleId) throw new Error(`Not a report on a program: ${one.message}`);
    const code = spanOf(text, one);
    const start = (lineStarts[one.line - 1] ?? 0) + one.column - 1 - startOf(text, owner);
    return {
      owner,
      file,
      start,
      end: start + code.length,
      preset,
      rule: one.ruleId.replace(/.*\//, ""),
      messageId: one.messageId ?? "",
      message: one.message.replaceAll(prefixOf(owner), ""),
      code: code.replaceAll(prefixOf(owner), ""),
      hasFix: one.fix !== undefined,
    };
  });
}

/** Compiles, lints and autofixes programs in a project of its own. */
export class Runner {
  readonly #project = projectOf({ ...SHARED_FILES, "main.ts": "", "imported.ts": "" });
  readonly #parser = new RememberingParser(this.#project.root);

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

    let linted;
    try {
      linted = {
        strict: this.#lint(texts, "strict", sabotage),
        recommended: this.#lint(texts, "recommended", sabotage),
      };
    } catch (error) {
      if (explored.length === 1) return unlinted.map((trial) => ({ ...trial, crash: (error as Error).stack }));
      const half = explored.length >> 1;
      return [
        ...(await this.run(explored.slice(0, half), sabotage)),
        ...(await this.run(explored.slice(half), sabotage)),
      ];
    }

    const reports = PRESETS.flatMap((preset) =>
      FILES.flatMap((file) => reportsIn(texts[file], file, preset, linted[preset][file])),
    );
    const trials = unlinted.map((trial, index) => ({
      ...trial,
      reports: reports.filter(({ owner }) => owner === index),
    }));
    const fixed = await this.#fix(trials, texts, linted.strict, sabotage);
    return trials.map((trial, index) => ({ ...trial, fixed: fixed.get(index) }));
  }

  #lint(texts: Texts, preset: Preset, sabotage: Sabotage): Messages {
    const config = { ...configOf(preset), languageOptions: { parser: this.#parser } };
    const lint = (file: FileName) => this.#project.lint(`${file}.ts`, texts[file], config).map(sabotage);
    return { imported: lint("imported"), main: lint("main") };
  }

  /** Applies the fixes of every rule until none is left, and compares the runs of the programs that had any. */
  async #fix(trials: readonly Trial[], texts: Texts, first: Messages, sabotage: Sabotage): Promise<Map<number, Fixed>> {
    const checked = [...trials.entries()].filter(
      ([, { errors, reports }]) => errors.length === 0 && reports.some(({ hasFix }) => hasFix),
    );
    const fixed = new Map<number, Fixed>();
    if (checked.length === 0) return fixed;

    const indexes = checked.map(([index]) => index);
    let changed = mapTexts(texts, (text, file) => keepOnly(withFixes(text, first[file]), indexes));
    let errors = this.#compile(changed);
    for (let pass = 1; pass < MOST_PASSES; pass++) {
      const messages = this.#lint(changed, "strict", sabotage);
      if (!FILES.some((file) => messages[file].some(({ fix }) => fix))) break;
      changed = mapTexts(changed, (text, file) => withFixes(text, messages[file]));
      errors = this.#compile(changed);
    }

    const [before, after] = [load(mapTexts(texts, (text) => keepOnly(text, indexes))), load(changed)];
    for (const [index, { truth }] of checked) {
      const main = `${prefixOf(index)}main`;
      fixed.set(index, { errors: errors(index), change: await changeOf(before(main), after(main), truth.scripts) });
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
