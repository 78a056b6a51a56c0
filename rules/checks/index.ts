import type TS from "typescript";
import { checkDescriptions } from "../types/declared-operations.js";
import { reaches, reachesAny } from "../types/imports.js";
import { compareKeys } from "../types/keys/comparison.js";
import { settleLongChains } from "../types/long-chains.js";
import { forgetLintedFile, type Project } from "../types/project.js";
import type { Analysis } from "../flow/analysis.js";
import type { OperationCall } from "../flow/frame.js";
import type { Value } from "../flow/values.js";
import { dropGraphs } from "../ir/index.js";
import { core } from "../libraries/core.js";
import { isFn } from "../syntax/functions.js";
import { bodyAt, scopesOf } from "../syntax/scopes.js";
import { contains } from "../syntax/tree.js";
import * as ts from "../typescript.js";
import {
  assignmentFaults,
  attributeFaults,
  heritageFaults,
  initializerFaults,
  returnFaults,
  satisfiesFaults,
} from "./boundaries.js";
import { argumentFaults, demandsNothing, nestedValueFaults } from "./call-arguments.js";
import { undoneWrites } from "./dead-writes.js";
import { failuresOf, neverPresent } from "./failures.js";
import { type Fault, foremostOfEachCall } from "./fault.js";
import { Flow, isOverflow } from "./flow.js";
import { lostUpdates } from "./lost-updates.js";
import { repeatedRecipes } from "./repeated-recipes.js";
import { unchangedWrite } from "./unchanged.js";
import { type GenericTypeNode, intersectionFaults, writtenPartFaults } from "./written-types.js";

const NONE: readonly Fault[] = [];

/** Every fault in a file, found once for all the rules. */
export function findFaults(analysis: Analysis, file: TS.SourceFile): readonly Fault[] {
  const { project } = analysis;
  checkDescriptions(project);
  if (!reachesAny(project, file)) return NONE;
  const hasProducts = reaches(project, file, core);
  settleLongChains(project, file, hasProducts);
  const module = bodyAt(file);
  const top = new Flow(analysis, [module]);
  const found = new Findings(file, top.unchecked);
  const sites = hasProducts ? scopesOf(file).sites : [];
  let [nextBody, nextSite] = [0, 0];
  // What is known of one statement's functions is let go before the next is run, while it is still cheap to collect.
  for (const { end } of file.statements) {
    const first = nextBody;
    while ((module.inner[nextBody]?.unit.end ?? Infinity) <= end) nextBody++;
    const flow = nextBody > first ? new Flow(analysis, module.inner.slice(first, nextBody), top) : top;
    for (let node = sites[nextSite]; node && node.end <= end; node = sites[++nextSite]) found.atType(flow, node);
    if (flow !== top) found.inRuns(flow);
  }
  found.inRuns(top);
  dropGraphs(file);
  forgetLintedFile(project);

  const faults = [...found.ofTypes, ...found.ofRuns];
  // Only products come with a guarantee that a gap would break.
  if (found.unchecked && hasProducts) faults.push({ kind: "unchecked", node: found.unchecked, isOnlyPossible: true });
  return foremostOfEachCall(faults.filter((fault) => !isToldAsAbsent(project, fault, faults)));
}

/** The faults of one file so far. */
class Findings {
  readonly ofTypes: Fault[] = [];
  readonly ofRuns: Fault[] = [];

  constructor(
    private readonly file: TS.SourceFile,
    /** The first code that could not be followed to its end. */
    public unchecked: TS.Node | undefined,
  ) {}

  atType(flow: Flow, node: TS.Node): void {
    this.#check(this.ofTypes, node, () => typeFaults(flow, node));
  }

  inRuns(flow: Flow): void {
    const { file, ofRuns } = this;
    this.unchecked ??= flow.unchecked;
    for (const run of flow.runs)
      if (run.findings.length > 0)
        this.#check(ofRuns, file, () => failuresOf(flow, run).filter((fault) => !this.#isTold(fault)));
    for (const [node, all] of flow.operationCalls)
      if (flow.sites.has(node) && ts.isCallExpression(node))
        this.#check(ofRuns, node, () => operationFaults(flow, node, all));
    if (flow.sites.size > 0) this.#check(ofRuns, file, () => [...undoneWrites(flow), ...lostUpdates(flow)]);
  }

  /** A part that a parameter requires is reported at the boundary, and not again from inside. */
  #isTold({ kind, node, helper, site }: Fault): boolean {
    return this.ofTypes.some(
      (other) => other.kind === kind && (other.node === node || (helper !== undefined && other.site === site)),
    );
  }

  #check(faults: Fault[], node: TS.Node, find: () => readonly Fault[]): void {
    try {
      for (const fault of find()) faults.push(fault);
    } catch (error) {
      if (!isOverflow(error)) throw error;
      this.unchecked ??= node;
    }
  }
}

/** Removing a part and then asking for it is one mistake, though it also wastes the write before. */
function isToldAsAbsent(project: Project, fault: Fault, faults: readonly Fault[]): boolean {
  if (fault.kind !== "deadWrite") return false;
  const statement = ts.findAncestor(fault.byNode, ts.isStatement) ?? fault.byNode;
  return faults.some(
    (other) =>
      (other.kind === "absent" || other.kind === "neverPresent") &&
      contains(statement, other.node) &&
      [other.wanted].flat().some(({ key }) => compareKeys(project, key, fault.key) === "same"),
  );
}

function operationFaults(flow: Flow, node: TS.CallExpression, all: readonly OperationCall[]): readonly Fault[] {
  const [first] = all as [OperationCall];
  if (first.called.operation.kind === "mergeRecipes") return repeatedRecipes(flow, node, all);
  const faults = [neverPresent(flow, node, all), unchangedWrite(flow, node, all)].filter(
    (fault) => fault !== undefined,
  );
  const nested = first.called.library.typeMembers ? nestedValueFaults(flow, first) : NONE;
  return [...faults, ...nested.map((fault) => ({ ...fault, site: node }))];
}

/** The core's own functions are checked by what they do, not by their signatures. */
function callFaults(flow: Flow, node: TS.CallExpression | TS.NewExpression): readonly Fault[] {
  const [site] = flow.sitesAt(node);
  const isOfCore = (value: Value | undefined): boolean =>
    value?.kind === "operation" &&
    value.called.library.typeMembers !== undefined &&
    value.called.operation.kind !== "pipe";
  if (!site || isOfCore(site.callee) || demandsNothing(node, site.builtIn)) return NONE;
  const isCoreStep = (argument: TS.Node): boolean =>
    site.args.some((one) => one.node === argument && isOfCore(one.value));
  const isStep = (fault: Fault): boolean => site.stages?.some((stage) => stage.node === fault.node) ?? false;
  return argumentFaults(flow, node, isCoreStep).map((fault) => ({ ...fault, site: isStep(fault) ? fault.node : node }));
}

/** The faults of written types, and of values that meet them. */
function typeFaults(flow: Flow, node: TS.Node): readonly Fault[] {
  switch (node.kind) {
    case ts.SyntaxKind.TypeReference:
    case ts.SyntaxKind.ImportType:
    case ts.SyntaxKind.ExpressionWithTypeArguments:
      return writtenPartFaults(flow.project, node as GenericTypeNode);
    case ts.SyntaxKind.IntersectionType:
      return intersectionFaults(flow.project, node as TS.IntersectionTypeNode);
    case ts.SyntaxKind.CallExpression:
    case ts.SyntaxKind.NewExpression:
      return callFaults(flow, node as TS.CallExpression);
    case ts.SyntaxKind.VariableDeclaration:
    case ts.SyntaxKind.Parameter:
    case ts.SyntaxKind.PropertyDeclaration:
    case ts.SyntaxKind.BindingElement:
      return initializerFaults(flow, node as TS.VariableDeclaration);
    case ts.SyntaxKind.BinaryExpression:
      return isPlainAssignment(node as TS.BinaryExpression)
        ? assignmentFaults(flow, node as TS.BinaryExpression)
        : NONE;
    case ts.SyntaxKind.SatisfiesExpression:
      return satisfiesFaults(flow, node as TS.SatisfiesExpression);
    case ts.SyntaxKind.JsxOpeningElement:
    case ts.SyntaxKind.JsxSelfClosingElement:
      return attributeFaults(flow, node as TS.JsxOpeningLikeElement);
    case ts.SyntaxKind.ClassDeclaration:
    case ts.SyntaxKind.ClassExpression:
      return heritageFaults(flow, node as TS.ClassLikeDeclaration);
    default:
      return isFn(node) ? returnFaults(flow, node) : NONE;
  }
}

function isPlainAssignment({ operatorToken: { kind } }: TS.BinaryExpression): boolean {
  return (
    kind === ts.SyntaxKind.EqualsToken ||
    (kind >= ts.SyntaxKind.BarBarEqualsToken && kind <= ts.SyntaxKind.QuestionQuestionEqualsToken)
  );
}
