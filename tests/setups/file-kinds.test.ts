import path from "node:path";
import { describe, expect, test } from "vitest";
import { fixture, only, write, type Files } from "./harness/files.js";
import { newest } from "./harness/install.js";
import { lint, outputs, type Report } from "./harness/lint.js";
import { marked, places } from "./harness/markers.js";
import { APP, project, reference, SUPPORT, tsconfig } from "./harness/project.js";
import { recipe } from "./harness/recipes.js";
import { run } from "./harness/run.js";
import { tsc } from "./harness/tsc.js";

/** Each edited text as a file of its own, beside the original. */
function editedCopies(reports: Report[]): Files {
  const copies = reports.flatMap((report) => outputs(report).map((text) => ({ ...report, text })));
  return Object.fromEntries(
    copies.map(({ file, line, text }, index) => [
      `src/edit${String(index)}-line${String(line)}-${path.basename(file)}`,
      text,
    ]),
  );
}

/** The compiler's errors that the edits add, leaving out positions, which edits move. */
async function errorsAddedByEdits(root: string, reports: Report[]): Promise<string[]> {
  write(root, editedCopies(reports));
  const { stdout } = await tsc(root);
  const errors = stdout.split("\n").filter((line) => line.includes("error TS"));
  const withoutPlace = (error: string) => error.replace(/edit\d+-line\d+-/, "").replace(/\(\d+,\d+\)/, "");
  const before = new Set(errors.filter((error) => !error.startsWith("src/edit")).map(withoutPlace));
  return errors.filter((error) => !before.has(withoutPlace(error)));
}

test(".tsx, .mts and .cts files", async () => {
  const files = fixture("extensions");
  const root = project(await newest(), { ...SUPPORT, ...files, "tsconfig.json": tsconfig({ jsx: "preserve" }) });
  const reports = await lint(root);
  expect.soft(places(reports)).toEqual(marked(files));
  expect(await errorsAddedByEdits(root, reports)).toEqual([]);
});

test.for([true, false])("JavaScript with JSDoc types, and checkJs %s", async (checkJs) => {
  const files = fixture("javascript");
  const root = project(await newest(), {
    ...SUPPORT,
    ...files,
    "tsconfig.json": tsconfig({ allowJs: true, checkJs }),
    "eslint.config.js": recipe("JavaScript"),
  });
  const reports = await lint(root);
  expect.soft(places(reports)).toEqual(marked(files));

  // Node rejects TypeScript syntax and an `import` in CommonJS. The compiler rejects a name that is not imported.
  expect.soft(await errorsAddedByEdits(root, reports)).toEqual([]);
  const copies = Object.keys(editedCopies(reports));
  expect(copies).not.toEqual([]);
  for (const copy of copies)
    expect.soft(await run(root, process.execPath, ["--check", copy])).toMatchObject({ status: 0 });
});

describe.for([
  { name: "Vue", extension: ".vue", open: '<template><p>Départ</p></template><script lang="ts">' },
  { name: "Svelte", extension: ".svelte", open: '<p>Départ</p><script module lang="ts">' },
])("$name", ({ name, extension, open }) => {
  const config = { "eslint.config.js": recipe(name) };

  test("a component", async () => {
    const files = only(fixture("components"), new RegExp(`${extension}$`));
    const root = project(await newest(), { ...SUPPORT, ...files, ...config });
    expect(places(await lint(root))).toEqual(marked(files));
  });

  test("a script block gets the reports and edits of a .ts file", async () => {
    const scripts = only(APP, /(absent|duplicates|noop|unkeyed)\.ts$/);
    const rename = (file: string) => file.replace(/\.ts$/, extension);
    const wrap = (script: string) => `${open}\n${script}</script>\n`;
    const components = Object.entries(scripts).map(([file, script]) => [rename(file), wrap(script)] as const);
    const root = project(await newest(), { ...SUPPORT, ...Object.fromEntries(components), ...config });

    const expected = (await reference()).filter(({ file }) => file in scripts);
    const comparable = (report: Report) => ({ ...report, fixed: undefined, suggestions: outputs(report) });
    expect((await lint(root)).map(comparable)).toEqual(
      expected.map(comparable).map((one) => ({
        ...one,
        file: rename(one.file),
        line: one.line + 1,
        message: one.message.replace(/(?<=line )\d+/g, (line) => String(Number(line) + 1)),
        suggestions: one.suggestions.map(wrap),
      })),
    );
  });
});

test.for([
  { strict: false },
  { module: "preserve", moduleResolution: "bundler", verbatimModuleSyntax: true },
  { module: "commonjs", moduleResolution: "node10", ignoreDeprecations: "6.0" },
])("the same reports and edits with the compiler options %j", async (options) => {
  expect(await lint(project(await newest(), { ...APP, "tsconfig.json": tsconfig(options) }))).toEqual(
    await reference(),
  );
});
