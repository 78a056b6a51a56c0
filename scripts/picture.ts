// Draws docs/report.svg from what ESLint says of the README's program. With `--check`, it fails if the file is stale.
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { ESLint, type Linter } from "eslint";
import { configs } from "eslint-plugin-product-types";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const PICTURE = path.join(ROOT, "docs/report.svg");

/** In pixels. */
const [LETTER, LINE, MARGIN] = [8, 22, 20];
const COLUMNS = 100;
/** How many lines are shown, up to the reported one. */
const CONTEXT = 4;

const COLOURS = {
  page: "#0d1117",
  panel: "#161b22",
  border: "#30363d",
  plain: "#e6edf3",
  faint: "#8b949e",
  keyword: "#ff7b72",
  literal: "#a5d6ff",
  type: "#ffa657",
  error: "#f85149",
  link: "#58a6ff",
  added: "#3fb950",
};

type Span = readonly [text: string, colour: string];

async function reportOn(program: string): Promise<Linter.LintMessage> {
  const cwd = path.join(ROOT, "examples");
  const overrideConfig = [configs.standalone, { languageOptions: { parserOptions: { tsconfigRootDir: cwd } } }];
  // The text takes the place of a file that belongs to a TypeScript project.
  const [result] = await new ESLint({ cwd, overrideConfigFile: true, overrideConfig }).lintText(program, {
    filePath: path.join(cwd, "faulty.ts"),
  });
  const [report, ...others] = result?.messages ?? [];
  if (!report || others.length > 0) throw new Error("The README's program must get exactly one report.");
  return report;
}

function highlight(code: string): Span[] {
  const kinds: [RegExp, string][] = [
    [/^\/\//, COLOURS.faint],
    [/^["\d]/, COLOURS.literal],
    [/^(?:class|const|export|extends|new|return)$/, COLOURS.keyword],
    [/^[A-Z]/, COLOURS.type],
  ];
  return (code.match(/\/\/.*|"[^"]*"|\w+|\W/g) ?? []).map((token) => [
    token,
    kinds.find(([pattern]) => pattern.test(token))?.[1] ?? COLOURS.plain,
  ]);
}

const escape = (text: string): string => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
const x = (column: number): number => MARGIN + column * LETTER;
const y = (row: number): number => MARGIN + row * LINE;

function element(name: string, attributes: Record<string, string | number>, content = ""): string {
  const written = Object.entries(attributes).map(([key, value]) => ` ${key}="${String(value)}"`);
  return `<${name}${written.join("")}>${content}</${name}>`;
}

/** Each word is placed by itself, so that the underline fits in any monospace font. */
function line(row: number, column: number, spans: readonly Span[]): string {
  let at = column;
  const words = spans.flatMap(([text, fill]) =>
    text.split(/(?<= )/).flatMap((word) => {
      const start = at;
      at += word.length;
      return word.trim() ? element("tspan", { x: x(start), fill }, escape(word.trim())) : [];
    }),
  );
  return element("text", { y: y(row) + 16 }, words.join(""));
}

function draw(program: string, report: Linter.LintMessage): string {
  const [suggestion] = report.suggestions ?? [];
  if (!suggestion) throw new Error("The README's report must have a suggestion.");
  const { range, text } = suggestion.fix;
  const shown = program.split("\n").slice(report.line - CONTEXT, report.line);
  const fixed = (program.slice(0, range[0]) + text + program.slice(range[1])).split("\n")[report.line - 1] ?? "";
  const message = report.message.match(new RegExp(`\\S.{0,${String(COLUMNS - 6)}}(?= |$)`, "g")) ?? [];
  const panel: Span[][] = [
    ...message.map((part): Span[] => [[part, COLOURS.plain]]),
    [[report.ruleId ?? "", COLOURS.faint]],
    [],
    [[`Quick fix: ${suggestion.desc}`, COLOURS.link]],
    [["+ ", COLOURS.added], ...highlight(fixed)],
  ];
  const waves = "l2 -2 2 2".repeat((((report.endColumn ?? report.column) - report.column) * LETTER) / 4);
  const [width, height] = [x(COLUMNS) + MARGIN, y(CONTEXT + panel.length + 1.5) + MARGIN];
  const frame = { x: x(0), y: y(CONTEXT + 0.5), width: COLUMNS * LETTER, height: (panel.length + 1) * LINE, rx: 6 };
  const parts = [
    element("title", {}, escape(`${report.message} ${suggestion.desc}`)),
    element("rect", { width, height, rx: 8, fill: COLOURS.page }),
    ...shown.map((code, row) => line(row, 0, highlight(code))),
    element("path", {
      d: `M${String(x(report.column - 1))} ${String(y(CONTEXT))}${waves}`,
      fill: "none",
      stroke: COLOURS.error,
    }),
    element("rect", { ...frame, fill: COLOURS.panel, stroke: COLOURS.border }),
    ...panel.map((spans, row) => line(CONTEXT + 1 + row, 2, spans)),
  ];
  const svg = {
    xmlns: "http://www.w3.org/2000/svg",
    viewBox: `0 0 ${String(width)} ${String(height)}`,
    width,
    "font-family": "ui-monospace, Menlo, Consolas, monospace",
    "font-size": 13.3,
  };
  return `${element("svg", svg, `\n${parts.join("\n")}\n`)}\n`;
}

const readme = fs.readFileSync(path.join(ROOT, "README.md"), "utf8");
const program = /^```ts\n([^]*?)^```/m.exec(readme)?.[1]?.replace(" // reported", "") ?? "";
const picture = draw(program, await reportOn(program));
if (!process.argv.includes("--check")) fs.writeFileSync(PICTURE, picture);
else if (fs.readFileSync(PICTURE, "utf8") !== picture) {
  console.error("docs/report.svg is out of date. Run `npm run docs`.");
  process.exitCode = 1;
}
