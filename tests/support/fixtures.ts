import fs from "node:fs";
import path from "node:path";
import plugin from "eslint-plugin-product-types";
import ts from "typescript";
import { afterAll, describe, expect, it } from "vitest";
import { applyFix, listFiles, REPOSITORY, spanOf, TestProject } from "./project.js";

const FIXTURES = path.join(REPOSITORY, "tests/fixtures");

/**
 * A fixture marks what is expected in a comment at the end of a line:
 *
 *     // reports MESSAGE_ID on `SPAN`
 *     // reports MESSAGE_ID on `SPAN`, throws CODE
 *     // strict reports MESSAGE_ID on `SPAN`
 *     // throws CODE
 *
 * Both presets give a report, unless it is marked `strict`. The last form is a limit: the code throws, and no rule can
 * tell. `CODE` is an error's code or a part of its message.
 */
const MARKER = /\/\/ (?:(strict )?reports (\w+) on `(.*)`(?:, throws (.+))?|throws (.+))$/;

/** The files of some fixture folders, with the model that they all import. */
export function readFixtures(...folders: string[]): Record<string, string> {
  const names = [
    "model.ts",
    ...folders.flatMap((folder) => listFiles(path.join(FIXTURES, folder)).map((name) => `${folder}/${name}`)),
  ];
  return Object.fromEntries(names.map((name) => [name, fs.readFileSync(path.join(FIXTURES, name), "utf8")]));
}

export function markersOf(text: string) {
  return text.split("\n").flatMap((source, index) => {
    const match = MARKER.exec(source);
    if (!match) return [];
    const [, strict, messageId, span, thrown = match[5]] = match;
    return { line: index + 1, isStrict: strict !== undefined, messageId, span, thrown };
  });
}

function commentsOf(text: string) {
  return text.match(/\/\*.*?\*\/|\/\/.*/g) ?? [];
}

/**
 * Holds the reports, the compiler's errors, every edit and the real run against the markers of a folder. Its
 * `settings.json`, if it has one, is the plugin's settings.
 */
export function describeFixtures(folder: string) {
  const { [`${folder}/settings.json`]: given, ...files } = readFixtures(folder);
  const settings = given === undefined ? {} : { "product-types": JSON.parse(given) };
  const project = new TestProject(files);
  afterAll(() => {
    project.remove();
  });

  describe.each(Object.entries(files).filter(([name]) => name !== "model.ts"))("%s", (name, text) => {
    const markers = markersOf(text);

    it.each(["recommended", "strict"] as const)("gets the marked reports and no others from %s", (preset) => {
      const reports = project
        .lint(name, text, { ...plugin.configs[preset], settings })
        .map((report) => `${String(report.line)} ${report.messageId ?? report.message} ${spanOf(text, report)}`);
      expect(reports).toEqual(
        markers
          .filter(({ isStrict }) => !isStrict || preset === "strict")
          .flatMap(({ line, messageId, span = "" }) => (messageId ? `${String(line)} ${messageId} ${span}` : [])),
      );
    });

    it("compiles wherever nothing is reported", () => {
      expect(
        project.errors(name).filter(({ line }) => !markers.some((marker) => marker.line === line && marker.messageId)),
      ).toEqual([]);
    });

    it("has only edits that add no compiler error and keep every comment", () => {
      const before = project.errors(name).length;
      const problems = project
        .lint(name, text, { ...plugin.configs.strict, settings })
        .flatMap(({ line, fix, suggestions = [] }) =>
          [fix ?? [], suggestions.map((suggestion) => suggestion.fix)].flat().flatMap((edit) => {
            const edited = applyFix(text, edit);
            const errors = project.errors(name, edited);
            const lost = commentsOf(text).filter((comment) => !edited.includes(comment));
            return errors.length > before || lost.length > 0 ? { line, edit: edit.text.slice(-120), lost } : [];
          }),
        );
      // Like an editor, the project keeps the last text that it was given.
      project.program(name);
      expect(problems).toEqual([]);
    });

    if (!/(?<!\.d)\.ts$/.test(name)) return;
    it("throws where marked and nowhere else", async () => {
      const exported = await project.run(name);
      const source = ts.createSourceFile(name, text, ts.ScriptTarget.Latest);
      const surprises = [];
      for (const statement of source.statements) {
        const declared = ts.isVariableStatement(statement) ? statement.declarationList.declarations[0] : statement;
        const id = (declared as ts.NamedDeclaration | undefined)?.name?.getText(source) ?? "";
        const run = exported[id];
        if (typeof run !== "function" || run.length > 0 || !/^[a-z]/.test(id)) continue;
        const [first = 0, last = 0] = [statement.getStart(source), statement.end].map(
          (at) => source.getLineAndCharacterOfPosition(at).line + 1,
        );
        const expected = markers.find(({ line, thrown }) => thrown && line >= first && line <= last)?.thrown;
        const actual = await outcomeOf(run as () => unknown);
        if (expected ? !actual?.includes(expected) : actual) surprises.push({ id, expected, actual });
      }
      expect(surprises).toEqual([]);
    });
  });
}

async function outcomeOf(run: () => unknown) {
  try {
    await run();
    return undefined;
  } catch (error) {
    return `${String((error as { code?: string }).code)}: ${String(error)}`;
  }
}
