import type TS from "typescript";
import { type WrittenCall, writtenCall } from "../types/library-calls.js";
import { definitionOf } from "../types/definitions.js";
import { librariesIn, reaches } from "../types/imports.js";
import { typedKeyOf } from "../types/keys/key-expressions.js";
import { compareKeys, type PartKey } from "../types/keys/comparison.js";
import { perLintedFile, type Project } from "../types/project.js";
import { isOverwritten } from "../ir/fields.js";
import { graphOf } from "../ir/index.js";
import { usesOf, type Use } from "../ir/liveness.js";
import { canFail, type Library } from "../libraries/library.js";
import { branchesOf, isAccess, isWrapper } from "../syntax/expressions.js";
import { isFn } from "../syntax/functions.js";
import type { Body, Unit } from "../syntax/scopes.js";
import { plainlyChanges } from "../syntax/plain-changes.js";
import * as ts from "../typescript.js";
import { meetsCodeInView } from "./code-in-view.js";
import { isInlineCallback, isResultIgnored } from "./dropped-on-purpose.js";
import { type Suspect, suspectsIn } from "./suspect-calls.js";

// Most files reach a library by their imports, but few of their functions can misuse it. The others are not run.

/** Whether any function of a file may hand a container to a helper that throws for it. */
const isAllAtStake = perLintedFile((project: Project, file: TS.SourceFile): boolean =>
  [...librariesIn(project)].some(
    (library) => isByValue(library) && canFail(library) && reaches(project, file, library),
  ),
);

/** Whether the types of a file lead to each of its containers. Those of one that cannot fail are not searched that far. */
export const showsAllContainers = perLintedFile(
  (project: Project, file: TS.SourceFile): boolean =>
    isAllAtStake(project, file) &&
    ![...librariesIn(project)].some(
      (library) => isByValue(library) && !canFail(library) && reaches(project, file, library),
    ),
);

const isByValue = (library: Library): boolean => library.typeMembers !== undefined || !library.modules;

/** The names of the methods, in the libraries that have them. */
const methodsAt = perLintedFile((project: Project, file: TS.SourceFile): ReadonlySet<string> => {
  const reached = [...librariesIn(project)].filter((library) => isByValue(library) && reaches(project, file, library));
  const names = reached.flatMap(({ operations }) => Object.keys(operations));
  return new Set(names.map((name) => name.slice(name.indexOf(".") + 1)));
});

/** Running a function costs less than comparing each pair of more calls than this. */
const MOST_COMPARED = 50;

type Suspects = ReadonlyMap<TS.Node, Suspect>;

/** Whether a function, or the top of a file, has a call that may be at fault. */
export function isWorthRunning(project: Project, body: Body): boolean {
  const file = body.unit.getSourceFile();
  if (isAllAtStake(project, file)) return true;
  if (body.calls.length === 0) return false;
  const updates = new Map<TS.Node, Suspect>();
  const keyed: WrittenCall[] = [];
  for (const [node, suspect] of suspectsIn(project, body, methodsAt(project, file))) {
    const { risk, called } = suspect;
    if (risk === "always" || (risk === "ifIdle" && mayBeIdle(project, node as TS.CallExpression, suspect))) return true;
    if (risk === "ifFollowed" && meetsCodeInView(project, node)) return true;
    if (called && (risk === "ifRepeated" || risk === "ifFollowed"))
      keyed.push(writtenCall(called, node as TS.CallExpression));
    if (risk !== "ifRepeated" && called?.operation.kind !== "run") updates.set(node, suspect);
  }
  if (mayRepeatAKey(project, keyed)) return true;
  if (updates.size === 0) return false;
  const reads = readersOf(project, body.unit, updates);
  const onlyFeedsUpdates = (node: TS.Node): boolean =>
    reads.get(node)?.every(({ instruction }) => instruction.op === "call" && updates.has(instruction.node)) ?? false;
  const unread = new Set([...updates.keys()].filter(onlyFeedsUpdates));
  if (unread.size > 0 && mayShareAKey(updates)) return true;
  // What is read makes all that it was made from read too.
  for (let size = Infinity; unread.size < size;) {
    size = unread.size;
    for (const node of [...unread].reverse())
      if (reads.get(node)?.some(({ instruction }) => !unread.has(instruction.node))) unread.delete(node);
  }
  return unread.size > 0;
}

/** The instructions that take the result of each call. */
function readersOf(project: Project, unit: Unit, calls: Suspects): ReadonlyMap<TS.Node, readonly Use[]> {
  const graph = graphOf(unit);
  const counts = (use: Use): boolean =>
    use.instruction.op === "return"
      ? !(isFn(unit) && isInlineCallback(unit) && isResultIgnored(project, unit))
      : !isOverwritten(use, () => false);
  const reads = new Map<TS.Node, Use[]>();
  for (const block of graph.blocks) {
    block.instructions.forEach(({ op, node, to }, at) => {
      if (op !== "call" || !calls.has(node)) return;
      reads.set(node, [...(reads.get(node) ?? []), ...usesOf(graph, { block, at }, to).reads.filter(counts)]);
    });
  }
  return reads;
}

function mayBeIdle(project: Project, node: TS.CallExpression, { called }: Suspect): boolean {
  const args = called && writtenCall(called, node).callback;
  const fn = args && definitionOf(project, args);
  if (called?.operation.kind === "updateProvided") return !fn || !isFn(fn) || !plainlyChanges(fn);
  return fn !== undefined && isFn(fn) && ts.isBlock(fn.body) && fn.body.statements.length === 0;
}

/** Whether two writes may have one key, by what is written. A key that is no literal may be any. */
function mayShareAKey(updates: Suspects): boolean {
  const keys = [...updates].flatMap(([node, { risk, called }]) => {
    if (risk !== "ifUndone" || !called) return [];
    const [key] = writtenCall(called, node as TS.CallExpression).keys;
    return [(called.operation.key ?? (key && ts.isStringLiteralLike(key) ? key.text : undefined))?.toLowerCase()];
  });
  return keys.length > 1 && (keys.includes(undefined) || new Set(keys).size < keys.length);
}

/** Whether one chain may write a key twice, or a write may put back what was read. A chain ends at a variable. */
function mayRepeatAKey(project: Project, calls: readonly WrittenCall[]): boolean {
  const writes = calls.filter(({ operation: { kind } }) => kind === "set" || kind === "part" || kind === "provide");
  // A step with a name may be used any number of times.
  if (writes.some(({ isStep, node }) => isStep && ts.isVariableDeclaration(node.parent))) return true;
  const keyOf = ({ keys: [key] }: WrittenCall): PartKey | undefined => key && typedKeyOf(project, key)?.key;
  const mayMeet = (write: WrittenCall, other: WrittenCall): boolean => {
    const isChained =
      writes.includes(other) && other.node.end < write.node.end && chainOf(other.node) === chainOf(write.node);
    if (!isChained && (other.operation.kind !== "read" || write.operation.kind !== "set")) return false;
    const [mine, theirs] = [keyOf(write), keyOf(other)];
    return !mine || !theirs || compareKeys(project, mine, theirs) !== "different";
  };
  return calls.length > MOST_COMPARED || writes.some((write) => calls.some((other) => mayMeet(write, other)));
}

/** The outermost of the calls that work on a call's result. */
function chainOf(call: TS.Node): TS.Node {
  const { parent } = call;
  const isLink =
    ts.isCallExpression(parent) || isAccess(parent) || isWrapper(parent) || branchesOf(parent) !== undefined;
  return isLink || ts.isArrayLiteralExpression(parent) || ts.isSpreadElement(parent) ? chainOf(parent) : call;
}
