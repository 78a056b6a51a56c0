import { afterAll, expect } from "vitest";
import { readFixtures } from "./fixtures.js";
import { applyFix, TestProject } from "./project.js";

export const CORE = '"eslint-plugin-product-types/core"';

/** A project in which to try edits on one file. Every edit is also checked to add no compiler error. */
export function editor(files: Record<string, string> = {}, compilerOptions: object = {}) {
  const blanks = { "main.ts": "", "main2.js": "", "common.cjs": "", "sub/deep.ts": "" };
  const project = new TestProject({ ...readFixtures(), ...blanks, ...files }, compilerOptions);
  afterAll(() => {
    project.remove();
  });

  /** The whole text after the fix, and after each suggestion, of the only report. */
  const edit = (text: string, name = "main.ts") => {
    const reports = project.lint(name, text);
    expect(reports).toHaveLength(1);
    const { fix, suggestions = [] } = reports[0] ?? {};
    const edited = {
      fix: fix && applyFix(text, fix),
      suggestions: suggestions.map((suggestion) => applyFix(text, suggestion.fix)),
    };
    const before = project.errors(name, text).length;
    for (const result of [edited.fix ?? [], edited.suggestions].flat()) {
      expect(project.errors(name, result).length, result).toBeLessThanOrEqual(before);
    }
    return edited;
  };
  /** What the rules and the compiler say of a text. */
  const faultsIn = (text: string, name = "main.ts") =>
    [...project.lint(name, text), ...project.errors(name, text)].map(({ message }) => message);
  return Object.assign(edit, { faultsIn });
}
