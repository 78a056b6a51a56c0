// The operations that put parts together, and fail where one key finds two of them.

import { ITEM_COMBINATIONS } from "../../bounds.js";
import { possibleContents, typeOfArgument } from "../../domain/contents-by-type.js";
import {
  ANYTHING,
  clash,
  EMPTY,
  isPresent,
  mayBeOfSubclass,
  partOf,
  stillLacking,
  widerRest,
  withMissing,
  withoutRepeats,
  withPart,
} from "../../domain/contents.js";
import type { Outcome, Path } from "../../domain/path.js";
import { type Argument, type Contents, type Part, unknown } from "../../domain/values.js";
import { type BareValue, hasOneKey } from "../../types/bare-values.js";
import { compareKeys } from "../../types/keys/comparison.js";
import { ELEMENT } from "../../types/member-types.js";
import type { Project } from "../../types/project.js";
import type { Activation } from "../activation.js";
import { forkOnContents } from "../casts.js";
import { hasAtMostOneElement } from "../iteration.js";
import { bareValuesOf } from "./bare-arguments.js";
import type { OperationRun } from "./operation-run.js";

/** `product`, `add`, `merge` and their like. */
export function combine(run: OperationRun, start: Path, contents: Contents): Outcome[] {
  const { library, operation } = run.called;
  const takesBareValues = library.typeMembers !== undefined && operation.roles.includes("items");
  let ways: [Path, Contents][] = [[start, contents]];
  let lastKeyAt = -Infinity;
  for (const [place, item] of run.operands.items.entries()) {
    const isValueOfKey = lastKeyAt === place - 1;
    ways = ways.flatMap(([path, left]): [Path, Contents][] => {
      if (item.isSpread)
        return [[path, unite(run, path, left, contentsOfSpread(run, path, item, takesBareValues), item)]];
      const values = takesBareValues ? bareValuesOf(run.frame, path, item) : undefined;
      const isKey = values?.some((value) => value.kind === "keyless" && value.reason === "key") ?? false;
      if (isKey) lastKeyAt = place;
      // What follows a key is the value that was meant for it.
      if (isValueOfKey && !isKey) return [[path, left]];
      const added = values ? contentsOfBare(run, path, item, values) : forkOnContents(run.frame, path, item);
      return added.map(([fork, right]) => [fork, unite(run, fork, left, right, item)]);
    });
    // Each item may double the ways. Past this many, one way on which nothing is known stands for the others.
    if (ways.length > ITEM_COMBINATIONS)
      ways = ways
        .map(([path, held], at) => [path, at < ITEM_COMBINATIONS ? held : ANYTHING] as [Path, Contents])
        .slice(0, ITEM_COMBINATIONS + 1);
  }
  return ways.map(([path, all]) => run.gives(path, all));
}

/** One path for each container that an item stands for, as a bare value or as a product. */
function contentsOfBare(
  run: OperationRun,
  path: Path,
  item: Argument,
  values: readonly BareValue[],
): [Path, Contents][] {
  const { frame, project } = run;
  return frame.fork(path, choicesAmong(project, item, values)).flatMap(([fork, value]): [Path, Contents][] => {
    if (value.kind === "product") return forkOnContents(frame, fork, item);
    if (value.kind === "keyless") run.fail(fork, { kind: "keylessValue", value }, item.node);
    const possibleParts =
      item.value.kind === "object" && value.kind === "unknown" ? item.value.possibleParts : undefined;
    if (value.kind !== "keyed")
      return [[fork, possibleParts ? withMissing(project, ANYTHING, possibleParts, "maybe") : ANYTHING]];
    const part = partOf(
      { key: value.key, type: value.type, storage: value.isExact ? "exact" : "loose" },
      "definite",
      item.value,
      originOf(run, item),
      value.actual,
    );
    return [[fork, withPart(EMPTY, part)]];
  });
}

/**
 * The values that each get a path. A union with a keyless member, or with no key for all members, is wrong as a whole.
 */
function choicesAmong(project: Project, item: Argument, values: readonly BareValue[]): readonly BareValue[] {
  const type = values.length > 1 ? typeOfArgument(project, item) : undefined;
  const keyless = values.filter((value) => value.kind === "keyless").find(({ isLiteral }) => !isLiteral);
  if (keyless) return [type ? { ...keyless, type } : keyless];
  return type?.isUnion() && !hasOneKey(values) ? [{ kind: "keyless", reason: "union", type }] : values;
}

function originOf({ frame, origin, node }: OperationRun, item: Argument): Part["from"] {
  return frame.isOwn && node === frame.node ? (item.node ?? origin) : origin;
}

/** A list of unknown length promises no part. If its elements all have one key, any two of them clash. */
function contentsOfSpread(
  run: OperationRun,
  path: Path,
  { value, node }: Argument,
  takesBareValues: boolean,
): Contents {
  const { frame, project } = run;
  if (
    !takesBareValues ||
    value.kind !== "object" ||
    frame.recoversFromThrows ||
    hasAtMostOneElement(project, path.heap, value)
  )
    return ANYTHING;
  const element = { value: unknown(undefined, { kind: "member", owner: value, selector: ELEMENT }), node: undefined };
  const part = partOfEach(frame, path, element);
  if (part)
    run.fail(path.fork("call"), { kind: "duplicate", first: part, second: part, library: run.called.library }, node);
  return ANYTHING;
}

/** A part that every element of a list brings, going by one that stands for them all. */
function partOfEach(frame: Activation, path: Path, element: Argument): Part | undefined {
  const { project } = frame;
  const [only, ...others] = bareValuesOf(frame, path, element);
  if (others.length > 0) return undefined;
  if (only?.kind === "keyed") {
    const part = partOf({ ...only, storage: only.isExact ? "exact" : "loose" }, "definite");
    return mayBeOfSubclass(project, part) ? undefined : part;
  }
  const [held, ...alternatives] =
    only?.kind === "product" ? possibleContents(project, element.value, undefined, undefined) : [];
  return alternatives.length === 0 ? held?.parts[0] : undefined;
}

/** The parts of both. A clash fails where the library throws for it, and else the right one wins. */
export function unite(run: OperationRun, path: Path, left: Contents, right: Contents, item: Argument): Contents {
  const { project } = run;
  const { library } = run.called;
  const parts = [...left.parts];
  run.dispute(right.disputed);
  const { record } = run;
  if (record) record.added = record.added && right.rest === "none" ? [...record.added, ...right.parts] : undefined;
  let clashing: [Part, Part] | undefined;
  for (const second of right.parts) {
    const first = left.parts.find((part) => clash(project, part, second));
    if (first) {
      clashing ??= [first, second];
      settleClash(run, parts, first, second);
    } else parts.push(second.from ? second : { ...second, from: originOf(run, item) });
  }
  if (clashing && library.secondPart === "throws") {
    const [first, second] = clashing;
    run.fail(
      path,
      { kind: "duplicate", first, second, library },
      item.node,
      first.presence === "tested" || second.presence === "tested",
    );
  } else if (left.rest !== "none" || right.rest !== "none") run.addPossibleThrow(path);
  const [open, whole] = right.rest === "none" ? [left, right] : [right, left];
  const lacks = whole.rest === "none" ? stillLacking(project, open.lacks, whole.parts) : [];
  return { parts: withoutRepeats(parts), rest: widerRest(left.rest, right.rest), lacks };
}

/** Changes `parts`, which holds `first`, to what is there after `second` has clashed with it. */
function settleClash({ project, called }: OperationRun, parts: Part[], first: Part, second: Part): void {
  const at = parts.indexOf(first);
  // A value may be known to be of the new part's class, although its type names a base class.
  const isSameClass = first.actual && compareKeys(project, first.actual, second.actual ?? second.key) === "same";
  if (called.library.secondPart === "replaces" || isSameClass) parts[at] = second;
  // A subclass beside its base class is there, unless the call throws.
  else if (!parts.some((part) => isPresent(part) && part.key.name === second.key.name)) parts.push(second);
  // Either may be the one that stays.
  else if (second.storage === "loose" && at >= 0)
    parts[at] = { ...first, storage: "loose", actual: first.actual === second.actual ? first.actual : undefined };
}
