// Collects the text edits of one fix or suggestion, and drops them all if any is unsafe.

import type { TSESLint, TSESTree } from "@typescript-eslint/utils";
import type TS from "typescript";
import type { LintedFile } from "../driver/linted-file.js";
import type { Project } from "../types/project.js";
import { type Edit, Refusal, refuse } from "./edit.js";
import { Preamble } from "./preamble.js";

/** One fix or suggestion while it is being written. */
export class Draft {
  readonly project: Project;
  /** The imports and declarations that the edit needs at the top of the file. */
  readonly preamble: Preamble;
  readonly edits: Edit[] = [];

  constructor(readonly linted: LintedFile) {
    this.project = linted.project;
    this.preamble = new Preamble(linted);
  }

  nodeOf(node: TS.Node | undefined): TSESTree.Node {
    return (node?.getSourceFile() === this.linted.file ? this.linted.nodeOf(node) : undefined) ?? refuse();
  }

  textOf(node: TS.Node | undefined): string {
    return this.linted.source.getText(this.nodeOf(node));
  }

  replaceRange(start: number, end: number, text: string): void {
    this.edits.push({ range: [start, end], text });
  }

  replace(node: TS.Node | undefined, text: string): void {
    this.replaceRange(...this.nodeOf(node).range, text);
  }

  insert(at: number, text: string): void {
    this.replaceRange(at, at, text);
  }
}

/** Runs `write`, and gives its edits as a fix unless it refuses or they would lose a comment. */
export function attempt(linted: LintedFile, write: (draft: Draft) => void): TSESLint.ReportFixFunction | undefined {
  const draft = new Draft(linted);
  let edits: Edit[];
  try {
    write(draft);
    edits = [...draft.preamble.edits(), ...draft.edits];
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
  const isLost = ({ range: [from, to] }: TSESTree.Comment): boolean =>
    edits.some(
      ({ range: [start, end], text }) => start < to && from < end && !text.includes(linted.source.text.slice(from, to)),
    );
  if (edits.length === 0 || linted.source.getAllComments().some(isLost)) return undefined;
  return (fixer) => edits.map(({ range, text }) => fixer.replaceTextRange(range, text));
}

/** A suggestion, or none if the edit cannot be made. */
export function suggestion<Id extends string>(
  linted: LintedFile,
  messageId: Id,
  data: Readonly<Record<string, string>>,
  write: (draft: Draft) => void,
): TSESLint.SuggestionReportDescriptor<Id>[] {
  const fix = attempt(linted, write);
  return fix ? [{ messageId, data, fix }] : [];
}
