// Runs the analysis from its source and without ESLint, for tests that look inside it.

import type ts from "typescript";
import { findFaults } from "../../rules/driver/index.js";
import { Interpreter } from "../../rules/interpreter/index.js";
import { Libraries } from "../../rules/libraries/index.js";
import { type Project, projectOf } from "../../rules/types/project.js";
import type { TestProject } from "../support/project.js";

export interface Opened {
  readonly project: Project;
  readonly file: ts.SourceFile;
}

/** A file of a test project, or text in its place, with empty caches. */
export function open(from: TestProject, name: string, text?: string): Opened {
  const program = from.program(name, text);
  const file = program.getSourceFile(from.path(name));
  if (!file) throw new Error(`${name} is not in the project`);
  return { project: projectOf(program, new Libraries(new Map())), file };
}

export function lineOf(node: ts.Node): number {
  return node.getSourceFile().getLineAndCharacterOfPosition(node.getStart()).line + 1;
}

/** The certain and the possible faults of a file. */
export function faultsIn({ project, file }: Opened) {
  return findFaults(new Interpreter(project), file).map(({ kind, node, isOnlyPossible = false }) => ({
    kind,
    line: lineOf(node),
    isOnlyPossible,
  }));
}

/** The nodes below one that pass a test, in the order of the source. */
export function nodesIn<Found extends ts.Node>(root: ts.Node, test: (node: ts.Node) => node is Found): Found[] {
  const found: Found[] = [];
  const visit = (node: ts.Node) => {
    if (test(node)) found.push(node);
    node.forEachChild(visit);
  };
  visit(root);
  return found;
}
