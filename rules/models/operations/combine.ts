// The operations that put parts together, and fail where one key finds two of them.

import { ITEM_COMBINATIONS } from "../../bounds.js";
import { possibleContents, typeOf } from "../../domain/contents-by-type.js";
import {
  ANYTHING,
  clash,
  EMPTY,
  isPresent,
  keyedPart,
  mayBeOfSubclass,
  partOf,
  stillLacking,
  widerRest,
  withMissing,
  withoutRepeats,
  withPart,
} from "../../domain/contents.js";
import { markEscaped } from "../../domain/escape.js";
import { gives, type Outcome, type Path } from "../../domain/path.js";
import { type Argument, type Contents, type Part, unknown } from "../../domain/values.js";
import { type BareValue, hasOneKey } from "../../types/bare-values.js";
import { keyExpressionIn } from "../../types/calls/library-calls.js";
import { compareKeys, type TypedKey } from "../../types/keys/comparison.js";
import { ELEMENT } from "../../types/member-types.js";
import { typeAt } from "../../types/symbols.js";
import { forkOnContents } from "../casts.js";
import { hasAtMostOneElement } from "../iteration.js";
import { fieldsOf } from "../records.js";
import { bareValuesOf } from "./bare-values.js";
import { keyOf } from "./keys.js";
import { lookUp } from "./lookups.js";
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
  const keyless = values.find((value) => value.kind === "keyless" && !value.isLiteral);
  const type =
    values.length > 1
      ? item.node
        ? typeAt(project, item.node)
        : item.value.kind === "object"
          ? typeOf(project, item.value)
          : undefined
      : undefined;
  const isUnion = type?.isUnion() === true && !hasOneKey(values);
  const choices: readonly BareValue[] = keyless
    ? [type ? ({ ...keyless, type } as BareValue) : keyless]
    : isUnion
      ? [{ kind: "keyless", reason: "union", type }]
      : values;
  return frame.fork(path, choices).flatMap(([fork, value]): [Path, Contents][] => {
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
  const [only, ...others] = bareValuesOf(frame, path, element);
  const [held, ...alternatives] =
    only?.kind === "product" ? possibleContents(project, element.value, undefined, undefined) : [];
  const part =
    only?.kind === "keyed"
      ? partOf({ ...only, storage: only.isExact ? "exact" : "loose" }, "definite")
      : alternatives.length === 0
        ? held?.parts[0]
        : undefined;
  if (part && others.length === 0 && !(only?.kind === "keyed" && mayBeOfSubclass(project, part)))
    run.fail(path.fork("call"), { kind: "duplicate", first: part, second: part, library: run.called.library }, node);
  return ANYTHING;
}

/** The parts of both. A clash fails where the library throws for it, and else the right one wins. */
function unite(run: OperationRun, path: Path, left: Contents, right: Contents, item: Argument): Contents {
  const { project } = run;
  const { library } = run.called;
  const parts = [...left.parts];
  run.dispute(right.disputed);
  const { record } = run;
  if (record) record.added = record.added && right.rest === "none" ? [...record.added, ...right.parts] : undefined;
  let clashing: [Part, Part] | undefined;
  for (const second of right.parts) {
    const first = left.parts.find((part) => clash(project, part, second));
    if (first) clashing ??= [first, second];
    if (!first) parts.push(second.from ? second : { ...second, from: originOf(run, item) });
    // The same goes for a value that is known to be of the new part's class, though its type names a base class.
    else if (
      library.secondPart === "replaces" ||
      (first.actual && compareKeys(project, first.actual, second.actual ?? second.key) === "same")
    )
      parts[parts.indexOf(first)] = second;
    // A subclass beside its base class is there, unless the call throws.
    else if (!parts.some((part) => isPresent(part) && part.key.name === second.key.name)) parts.push(second);
    // Either may be the one that stays.
    else if (second.storage === "loose" && parts.includes(first))
      parts[parts.indexOf(first)] = {
        ...first,
        storage: "loose",
        actual: first.actual === second.actual ? first.actual : undefined,
      };
  }
  if (clashing && library.secondPart === "throws") {
    const [first, second] = clashing;
    run.fail(
      path,
      { kind: "duplicate", first, second, library },
      item.node,
      first.presence === "tested" || second.presence === "tested",
    );
  } else if (left.rest !== "none" || right.rest !== "none") run.mayFail(path);
  const [open, whole] = right.rest === "none" ? [left, right] : [right, left];
  const lacks = whole.rest === "none" ? stillLacking(project, open.lacks, whole.parts) : [];
  return { parts: withoutRepeats(parts), rest: widerRest(left.rest, right.rest), lacks };
}

/** The keys in a record of them, and whether that is all of them. */
function namedKeys(
  { frame, operands: { names }, called }: OperationRun,
  path: Path,
): { keys: { name: string; key: Argument; typedKey: TypedKey | undefined }[]; isAll: boolean } {
  if (!names) return { keys: [], isAll: false };
  const { fields, isAll } = fieldsOf(frame, path, names.value);
  const keys = fields.map(([name, value]) => {
    const written = keyExpressionIn(names.node, name);
    return {
      name,
      key: { value, node: written ?? names.node },
      typedKey: keyOf(frame, called, { value, node: written }),
    };
  });
  return { keys, isAll };
}

export function fromRecord(run: OperationRun, path: Path): Outcome[] {
  const { frame, operands } = run;
  const { keys, isAll } = namedKeys(run, path);
  if (keys.length === 0 && !isAll) return [{ path, value: frame.unknown(), isThrown: false }];
  const values = new Map(operands.value ? fieldsOf(frame, path, operands.value.value).fields : []);
  const contents = keys.reduce(
    (left: Contents, { name, key, typedKey }) =>
      unite(
        run,
        path,
        left,
        typedKey ? withPart(EMPTY, keyedPart(typedKey, "definite", values.get(name))) : ANYTHING,
        key,
      ),
    isAll ? EMPTY : { ...EMPTY, rest: "unlisted" },
  );
  return [run.gives(path, contents)];
}

export function toRecord(run: OperationRun, path: Path, contents: Contents): Outcome[] {
  for (const { key, typedKey } of namedKeys(run, path).keys)
    if (typedKey) lookUp(run, path, contents, typedKey, key.node);
  for (const { value } of contents.parts) markEscaped(path, value);
  return [gives(path, run.frame.unknown())];
}
