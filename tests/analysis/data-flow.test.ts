// Def-use chains and dominance, on the graphs of small functions.

import ts from "typescript";
import { describe, expect, it } from "vitest";
import { usesOf } from "../../rules/ir/def-use.js";
import { alwaysReaches, dominates, mayReach } from "../../rules/ir/dominance.js";
import { graphOf } from "../../rules/ir/index.js";
import type { Exit, Instruction } from "../../rules/ir/instructions.js";
import type { Unit } from "../../rules/syntax/variables.js";

/** The name of the function that an instruction calls, if it is a call. */
const calleeOf = ({ op, node }: Instruction | Exit) =>
  op === "call" ? (node as ts.CallExpression).expression.getText() : undefined;

function lower(body: string) {
  const file = ts.createSourceFile("f.ts", `async function f(c, p) { ${body} }`, ts.ScriptTarget.Latest, true);
  const graph = graphOf(file.statements[0] as Unit);
  const points = graph.blocks.flatMap((block) =>
    block.instructions.map((instruction, at) => ({ block, at, instruction })),
  );
  const callOf = (name: string) => {
    const found = points.find(({ instruction }) => calleeOf(instruction) === name);
    if (!found) throw new Error(`${name} is not called`);
    return found;
  };
  return { graph, callOf };
}

describe("the result of `def()`", () => {
  it.each([
    ["def();", []],
    ["a(def());", ["a"]],
    ["return def();", ["return"]],
    ["p = def(); a(p); b(p);", ["a", "b"]],
    ["const q = def(), r = q as T; a(await r);", ["a"]],
    ["a(p); p = def();", []],
    ["p = def(); p = 0; a(p);", []],
    ["p = def(); p = p; a(p);", ["a"]],
    ["p = def(); p = a(p); b(p);", ["a"]],
    ["p = def(); if (c) p = 0; a(p);", ["a"]],
    ["p = def(); if (c) p = 0; else p = 1; a(p);", []],
    ["a(c ? def() : 0);", ["a"]],
    ["while (c) { a(p); p = def(); }", ["a"]],
    ["while (c) { a(p); p = def(); break; }", []],
    ["while (c) { const q = p; p = def(); c = q; } a(c);", ["a", "branch"]],
    ["p = def(); return; a(p);", []],
    ["try { p = def(); b(); p = 0; } catch { a(p); }", ["a"]],
    ["try { p = def(); return; } finally { a(p); }", ["a"]],
    ["p = def(); return () => p;", ["store"]],
    ["def().m();", ["def().m"]],
    ["c.x = def();", ["put"]],
  ])("in %s is read by %j", (body, expected) => {
    const { graph, callOf } = lower(body);
    const definition = callOf("def");
    const { reads } = usesOf(graph, definition, definition.instruction.to);
    const readers = reads.map(({ instruction }) => calleeOf(instruction) ?? instruction.op);
    expect([...new Set(readers)].sort()).toEqual(expected);
  });

  it("passes through the variables that it is assigned to", () => {
    const { graph, callOf } = lower("const q = def(); p = q; c = 0;");
    const definition = callOf("def");
    const { stores } = usesOf(graph, definition, definition.instruction.to);
    expect(stores.map(({ detail }) => detail.name)).toEqual(["q", "p"]);
  });
});

describe("dominance", () => {
  it.each([
    ["a(); b();", true],
    ["b(); a();", false],
    ["a(); if (c) b();", true],
    ["if (c) a(); b();", false],
    ["if (c) a(); else return; b();", true],
    ["c?.[a()]; b();", false],
    ["while (c) a(); b();", false],
    ["do a(); while (c); b();", true],
    ["while (c) { b(); a(); }", false],
    ["switch (c) { case 0: a(); case 1: b(); }", false],
    ["try { c(); a(); } catch {} b();", false],
    ["try { c(); a(); } finally { b(); }", false],
  ])("in %s, `b` runs only after `a`: %s", (body, expected) => {
    const { graph, callOf } = lower(body);
    expect(dominates(graph, callOf("a").instruction, callOf("b").instruction)).toBe(expected);
  });

  it.each([
    ["a(); goal();", "always"],
    ["a(); goal(); barrier();", "always"],
    ["a(); if (c) goal(); else goal();", "always"],
    ["a(); while (c) c(); goal();", "always"],
    ["a(); if (c) goal();", "sometimes"],
    ["a(); if (c) return; goal();", "sometimes"],
    ["a(); if (c) barrier(); goal();", "sometimes"],
    ["while (c) { goal(); a(); }", "sometimes"],
    ["a(); barrier(); goal();", "never"],
    ["goal(); a();", "never"],
  ])("in %s, `a` leads to the goal %s", (body, expected) => {
    const question = [
      lower(body).callOf("a"),
      (one: Instruction | Exit) => calleeOf(one) === "goal",
      (one: Instruction | Exit) => calleeOf(one) === "barrier",
    ] as const;
    expect([alwaysReaches(...question), mayReach(...question)]).toEqual([expected === "always", expected !== "never"]);
  });
});
