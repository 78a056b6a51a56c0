// The pipeline for one file. For
//
//     export function greet(name: string) { return `Hello ${name}`; }
//     export function twice(p: Has<User>) { return add(p, new User()); }
//
// the relevance pass skips `greet`, the interpreter runs `twice`, the checks turn its violation into a fault, and the
// ranking drops the faults that only follow from another. All the rules then share the result.

import type TS from "typescript";
import type { Fault } from "../checks/check.js";
import { isThrowExpected } from "../checks/expected-throws.js";
import { Flow, type FunctionRun } from "../checks/flow.js";
import { type Interpreter, isStackOverflow } from "../interpreter/index.js";
import type { Results } from "../interpreter/results.js";
import { dropGraphs } from "../ir/index.js";
import { core } from "../libraries/core.js";
import { isFunctionExpression } from "../syntax/functions.js";
import { bodyAt, scopesOf } from "../syntax/scopes.js";
import type { Body, Unit } from "../syntax/variables.js";
import { checkDescriptions } from "../types/calls/declared-operations.js";
import { librariesIn, reaches } from "../types/imports.js";
import { settleLongChains } from "../types/long-chains.js";
import { forgetLintedFile } from "../types/project.js";
import * as ts from "../typescript.js";
import { CHECKS } from "./checks.js";
import { optimizations } from "./optimizations.js";
import { rankFaults } from "./ranking.js";
import { importsProducts, relevantBodiesOf } from "./relevance.js";

/** Every fault in a file. */
export function findFaults(interpreter: Interpreter, file: TS.SourceFile): readonly Fault[] {
  const { project } = interpreter;
  checkDescriptions(project);
  const reached = [...librariesIn(project)].filter((library) => reaches(project, file, library));
  if (reached.length === 0) return [];
  settleLongChains(project, file, reached.includes(core));
  const hasProducts = reached.includes(core) && importsProducts(project, file);
  if (optimizations.relevance && !hasProducts && reached.every((library) => library === core)) return [];

  const relevant = optimizations.relevance
    ? relevantBodiesOf(project, file, hasProducts)
    : new Set(scopesOf(file).bodies.values());
  const runs = runBodies(interpreter, bodyAt(file), relevant, undefined);
  const flow = new Flow(interpreter, file, runs);

  let unchecked: TS.Node | undefined = runs.find(({ run }) => !run.isComplete)?.unit;
  const faults: Fault[] = [];
  for (const check of CHECKS) {
    try {
      for (const fault of check.find(flow))
        if (!check.reportsThrows || !isThrowExpected(project, fault.node)) faults.push(fault);
    } catch (error) {
      if (!isStackOverflow(error)) throw error;
      unchecked ??= file;
    }
  }
  // `strict` promises that clean code throws no `ProductError`, so a file with products must say what was left
  // unchecked.
  if (unchecked && hasProducts) faults.push({ kind: "unchecked", node: headOf(unchecked), isOnlyPossible: true });

  const ranked = rankFaults(project, faults);
  dropGraphs(file);
  forgetLintedFile(project);
  return ranked;
}

/** Runs a body and those inside it. `parent` is the run of the code around it, if that was run to its end. */
function runBodies(
  interpreter: Interpreter,
  body: Body,
  relevant: ReadonlySet<Body>,
  parent: FunctionRun | undefined,
): FunctionRun[] {
  const { unit } = body;
  const isInlined = parent?.results.inlined.has(unit) ?? false;
  if (parent && !isInlined && isNeverCalled(unit, parent.results)) return [];
  const isSkipped = isInlined || !relevant.has(body);
  const run = isSkipped ? undefined : interpreter.analyze(unit, parent?.run);
  const own = run?.results && { unit, run, results: run.results, parent };
  const creator = run?.isComplete ? own : undefined;
  const outer = isInlined ? parent : creator;
  return [...(own ? [own] : []), ...body.inner.flatMap((inner) => runBodies(interpreter, inner, relevant, outer))];
}

/**
 * Whether a function expression stands in unreachable code, or is the callback for a list that is known to be empty.
 */
function isNeverCalled(unit: Unit, { closures, callbackCalls }: Results): boolean {
  return isFunctionExpression(unit) && (!closures.has(unit) || callbackCalls.get(unit)?.length === 0);
}

/** The node that stands for a whole function or file in a report. */
function headOf(code: TS.Node): TS.Node {
  if (ts.isSourceFile(code)) return code.statements.find((statement) => !ts.isImportDeclaration(statement)) ?? code;
  return (code as Partial<TS.NamedDeclaration>).name ?? code;
}
