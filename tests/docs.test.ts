import fs from "node:fs";
import path from "node:path";
import { configs } from "eslint-plugin-product-types";
import { afterAll, describe, expect, it } from "vitest";
import { listFiles, REPOSITORY, TestProject } from "./support/project.js";

const read = (page: string) => fs.readFileSync(path.join(REPOSITORY, page), "utf8");
const pages = ["README.md", ...listFiles(path.join(REPOSITORY, "docs")).map((name) => `docs/${name}`)].filter((name) =>
  name.endsWith(".md"),
);

const linesWith = (code: string, marker: RegExp) =>
  code.split("\n").flatMap((line, at) => (marker.test(line) ? at + 1 : []));

/** Each `ts` block is a module of its own. A line marked `// reported`, or `// reported by strict`, gets one report. */
const examples = pages.flatMap((page) =>
  [...read(page).matchAll(/^```ts\n([^]*?)^```/gm)].map(([, code = ""], index) => ({
    name: `${page.replace(/\W/g, "-")}-${String(index + 1)}.ts`,
    page,
    code,
    marked: linesWith(code, /\/\/ reported/),
    certain: linesWith(code, /\/\/ reported(?! by strict)/),
  })),
);
const project = new TestProject(Object.fromEntries(examples.map(({ name, code }) => [name, code])));
afterAll(() => {
  project.remove();
});

describe.each(examples)("$name", ({ name, page, marked, certain }) => {
  it("gets the marked reports, on a rule's page from that rule", () => {
    expect(project.lint(name).map(({ line }) => line)).toEqual(certain);
    const reports = project.lint(name, undefined, configs.strict);
    expect(reports.map(({ line }) => line)).toEqual(marked);
    const rule = /rules\/(.*)\.md/.exec(page)?.[1];
    expect(reports.filter(({ ruleId }) => rule && ruleId !== `product-types/${rule}`)).toEqual([]);
  });

  it("compiles wherever nothing is reported, and loads", async () => {
    expect(project.errors(name).filter(({ line }) => !marked.includes(line))).toEqual([]);
    if (marked.length === 0) await expect(project.run(name)).resolves.toBeDefined();
  });
});

/** The anchors that GitHub gives a page's headings. */
const anchorsOf = (page: string) =>
  (read(page).match(/(?<=^#+ ).+/gm) ?? []).map((title) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

/** npm packs these whatever `files` says. */
const ALWAYS_PACKED = ["README.md", "LICENSE", "package.json"];
const packed = [...ALWAYS_PACKED, ...(JSON.parse(read("package.json")) as { files: string[] }).files];
const isInPackage = (target: string) =>
  packed.includes(target.split(path.sep)[0] ?? "") && fs.existsSync(path.join(REPOSITORY, target));

it.each(pages)("%s links only to files and headings that the installed package has", (page) => {
  const broken = [...read(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)].filter(([, link, anchor]) => {
    const target = link ? path.join(path.dirname(page), link) : page;
    return !isInPackage(target) || (anchor && !anchorsOf(target).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});
