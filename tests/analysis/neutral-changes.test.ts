// A change that leaves a program's meaning alone must leave its reports alone.

import { parseForESLint } from "@typescript-eslint/parser";
import { AST_NODE_TYPES, AST_TOKEN_TYPES, type TSESLint } from "@typescript-eslint/utils";
import plugin from "eslint-plugin-product-types";
import ts from "typescript";
import { expect, it } from "vitest";
import { ASSERTION_ROOTS } from "../../rules/libraries/assertions.js";
import { applyFix, spanOf, TestProject } from "../support/project.js";
import { bothPresets, FIXTURES, isSource, settingsFor } from "./all-fixtures.js";

type Files = Record<string, string>;
type Edit = Parameters<typeof applyFix>[1];

const SOURCES = Object.entries(FIXTURES)
  .filter(([name]) => isSource(name))
  .map(([name, text]) => {
    const { ast, scopeManager, services } = parseForESLint(text, { filePath: name, sourceType: "module" });
    const variables = [...new Set(scopeManager.scopes.flatMap((scope) => scope.variables))];
    return { name, text, ast, services, variables: variables.filter(({ defs }) => defs.length > 0) };
  });
type Source = (typeof SOURCES)[number];

/** The fixtures, each with some edits. None adds a line above existing code, so line numbers stay. */
function edited(editsOf: (source: Source) => Edit[]): Files {
  const changed = SOURCES.map((source) => [
    source.name,
    editsOf(source)
      .toSorted((one, other) => other.range[0] - one.range[0] || other.range[1] - one.range[1])
      .reduce(applyFix, source.text),
  ]);
  return { ...FIXTURES, ...Object.fromEntries(changed) };
}

/** The reports on the fixtures. `undo` takes the change out of what they quote. */
function reportsOn(files: Files, undo = (text: string) => text): string[] {
  const project = new TestProject(files);
  try {
    return SOURCES.flatMap(({ name }) => {
      const text = project.read(name);
      return project
        .lint(name, text, { ...bothPresets(plugin), settings: settingsFor(name) })
        .map((one) => undo([name, one.line, one.ruleId, one.messageId, spanOf(text, one), one.message].join(" ")));
    });
  } finally {
    project.remove();
  }
}

const NAMES = [...new Set(SOURCES.flatMap(({ variables }) => variables.map(({ name }) => name)))].filter(
  (name) => name !== "this",
);
const writesTo = (name: string) => `${name}.push(x); foot${name}.push(x); ${name}[0] = x; ${name} = x;`;

const COMMENT = "/* p = add(p, x); */";

/** Comments that look like code: one after most punctuation, and one at the end that writes to each variable. */
function comments({ ast, text, variables }: Source): Edit[] {
  return [
    ...ast.tokens
      .filter(({ type, value }) => type === AST_TOKEN_TYPES.Punctuator && ["(", "{", ",", "=>"].includes(value))
      .map(({ range: [, end] }): Edit => ({ range: [end, end], text: COMMENT })),
    { range: [text.length, text.length], text: variables.map(({ name }) => `\n// ${writesTo(name)}`).join("") },
  ];
}

/** Whether a variable is a value whose name no other file and no property depends on. */
function isRenamable({ defs, identifiers, references, name }: TSESLint.Scope.Variable, { services }: Source): boolean {
  const nodes = [...identifiers, ...references.map(({ identifier }) => identifier)];
  const isPublic = (node: ts.Node) =>
    ts.isExportSpecifier(node.parent) ||
    ts.isParameterPropertyDeclaration(node.parent, node.parent.parent) ||
    (ts.getCombinedModifierFlags(node.parent as ts.Declaration) & ts.ModifierFlags.Export) !== 0;
  return (
    name !== "this" &&
    // A test runner's API is known by its names, so those are not the user's to choose.
    !ASSERTION_ROOTS.includes(name) &&
    defs.every(({ type }) => ["Variable", "Parameter", "FunctionName", "CatchClause"].includes(type)) &&
    nodes.every(
      (node) => node.type === AST_NODE_TYPES.Identifier && !isPublic(services.esTreeNodeToTSNodeMap.get(node)),
    )
  );
}

/** Names each local variable and helper function after the index at which `oldNames` then has its old name. */
function renames(source: Source, oldNames: string[]): Edit[] {
  // JSDoc names parameters and variables too, where the scope manager does not look.
  if (!/\.tsx?$/.test(source.name)) return [];
  return source.variables
    .filter((variable) => isRenamable(variable, source))
    .flatMap(({ name, identifiers, references }) => {
      // A leading underscore is the documented way to say that a value is meant to go unused.
      const newName = `${name.startsWith("_") ? "_" : ""}v${String(oldNames.push(name) - 1)}_`;
      const nodes = [...identifiers, ...references.map(({ identifier }) => identifier)];
      return [...new Set(nodes.map((node) => source.services.esTreeNodeToTSNodeMap.get(node)))].map((node): Edit => {
        const { parent } = node;
        const isShorthand =
          (ts.isShorthandPropertyAssignment(parent) && parent.name === node) ||
          (ts.isBindingElement(parent) &&
            ts.isObjectBindingPattern(parent.parent) &&
            parent.name === node &&
            !(parent.propertyName ?? parent.dotDotDotToken));
        return { range: [node.getStart(), node.end], text: isShorthand ? `${name}:  ${newName}` : newName };
      });
    });
}

/** A module that writes to variables and members of its own, which have the names of the fixtures'. */
function unrelatedFile(): string {
  const words = new Set(SOURCES.flatMap(({ text }) => text.match(/(?<=\.)[a-z]\w*/gi) ?? []));
  return `import { product } from "eslint-plugin-product-types/core";
const x = product(1);
export function variables() {
${NAMES.filter((name) => name !== "x")
  .map((name) => `{ let ${name}: any = [], foot${name} = [x]; ${writesTo(name)} }`)
  .join("\n")}
}
export const members = { ${[...words].map((word) => `${word}: () => 0`).join(", ")} };
${[...words].map((word) => `members.${word} = () => 1;`).join("\n")}`;
}

// The changes are made together, because each state of the project costs a new checker.
it("comments, other names for local variables and helpers, and an unrelated file change no report", () => {
  const oldNames: string[] = [];
  const files = edited((source) => [...comments(source), ...renames(source, oldNames)]);
  const undo = (text: string) =>
    text.replaceAll(COMMENT, "").replace(/(?:\w+: {2})?\b_?v(\d+)_/g, (_, at: string) => oldNames[Number(at)] ?? "");
  const usual = reportsOn(FIXTURES);
  expect(reportsOn({ ...files, "unrelated.ts": unrelatedFile() }, undo)).toEqual(usual);
  expect(usual.length).toBeGreaterThan(500);
  expect(oldNames.length).toBeGreaterThan(500);
});
