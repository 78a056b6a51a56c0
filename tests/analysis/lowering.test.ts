import fs from "node:fs";
import ts from "typescript";
import { expect, it } from "vitest";
import { graphOf } from "../../rules/ir/index.js";
import { printGraph } from "../../rules/ir/print.js";
import { isFn } from "../../rules/syntax/functions.js";

it("lowers the function in docs/architecture.md to the graph that is shown there", () => {
  const page = fs.readFileSync(new URL("../../docs/architecture.md", import.meta.url), "utf8");
  const block = (language: string) => new RegExp(`^\`\`\`${language}\n([^]*?)\n\`\`\``, "m").exec(page)?.[1] ?? "";
  const { statements } = ts.createSourceFile("tag.ts", block("ts"), ts.ScriptTarget.Latest, true);
  expect(statements.flatMap((node) => (isFn(node) ? printGraph(graphOf(node)) : []))).toEqual([block("text")]);
});
