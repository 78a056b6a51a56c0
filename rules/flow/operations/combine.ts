import type { BareValue } from "../../types/bare-values.js";
import type { TypedKey } from "../../types/keys/comparison.js";
import { ELEMENT } from "../../types/member-types.js";
import { typeAt } from "../../types/symbols.js";
import { memberNamed, memberValue } from "../../syntax/expressions.js";
import * as ts from "../../typescript.js";
import { bareValuesOf, hasOneKey, keyOf } from "../arguments.js";
import { eachContents, possibleContents, typeOf } from "../by-type.js";
import {
  ANYTHING,
  clash,
  EMPTY,
  isPresent,
  keyedPart,
  partOf,
  stillLacking,
  widerRest,
  withMissing,
  withoutRepeats,
  withPart,
} from "../contents.js";
import { fieldsOf } from "../objects.js";
import type { Outcome, Path } from "../path.js";
import { type Argument, type Contents, type Part, unknown } from "../values.js";
import type { Attempt } from "./attempt.js";

/** `product`, `add`, `merge` and their like. */
export function combine(attempt: Attempt, start: Path, contents: Contents): Outcome[] {
  const { library, operation } = attempt.called;
  const takesBareValues = library.typeMembers !== undefined && operation.roles.includes("items");
  let ways: [Path, Contents][] = [[start, contents]];
  let lastKeyAt = -Infinity;
  for (const [place, item] of attempt.operands.items.entries()) {
    const isValueOfKey = lastKeyAt === place - 1;
    ways = ways.flatMap(([path, left]): [Path, Contents][] => {
      if (item.isSpread)
        return [[path, unite(attempt, path, left, spread(attempt, path, item, takesBareValues), item)]];
      const values = takesBareValues ? bareValuesOf(attempt.frame, path, item) : undefined;
      const isKey = values?.some((value) => value.kind === "keyless" && value.reason === "key") ?? false;
      if (isKey) lastKeyAt = place;
      // What follows a key is the value that was meant for it.
      if (isValueOfKey && !isKey) return [[path, left]];
      const added = values ? contentsOfBare(attempt, path, item, values) : eachContents(attempt.frame, path, item);
      return added.map(([fork, right]) => [fork, unite(attempt, fork, left, right, item)]);
    });
    // Each item may double the ways. Past this many, one way on which nothing is known stands for the others.
    if (ways.length > MOST_WAYS)
      ways = ways
        .map(([path, held], at) => [path, at < MOST_WAYS ? held : ANYTHING] as [Path, Contents])
        .slice(0, MOST_WAYS + 1);
  }
  return ways.map(([path, all]) => attempt.gives(path, all));
}

const MOST_WAYS = 256;

function contentsOfBare(
  attempt: Attempt,
  path: Path,
  item: Argument,
  values: readonly BareValue[],
): [Path, Contents][] {
  const { frame, project } = attempt;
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
  return frame.forks(path, choices).flatMap(([fork, value]): [Path, Contents][] => {
    if (value.kind === "product") return eachContents(frame, fork, item);
    if (value.kind === "keyless") attempt.fail(fork, { kind: "keylessValue", value }, item.node);
    const possibleParts =
      item.value.kind === "object" && value.kind === "unknown" ? item.value.possibleParts : undefined;
    if (value.kind !== "keyed")
      return [[fork, possibleParts ? withMissing(project, ANYTHING, possibleParts, "maybe") : ANYTHING]];
    const part = partOf(
      { key: value.key, type: value.type, storage: value.isExact ? "exact" : "loose" },
      "definite",
      item.value,
      placeOf(attempt, item),
      value.actual,
    );
    return [[fork, withPart(EMPTY, part)]];
  });
}

function placeOf({ frame, place, node }: Attempt, item: Argument): Part["from"] {
  return frame.role === "own" && node === frame.node ? (item.node ?? place) : place;
}

/** A list of unknown length promises no part. If its elements all have one key, any two of them clash. */
function spread(attempt: Attempt, path: Path, { value, node }: Argument, takesBareValues: boolean): Contents {
  const { frame, project } = attempt;
  if (!takesBareValues || value.kind !== "object" || frame.guards) return ANYTHING;
  const element = { value: unknown(undefined, { kind: "member", owner: value, step: ELEMENT }), node: undefined };
  const [only, ...others] = bareValuesOf(frame, path, element);
  const [held, ...alternatives] =
    only?.kind === "product" ? possibleContents(project, element.value, undefined, undefined) : [];
  const part =
    only?.kind === "keyed" && only.isExact
      ? partOf({ ...only, storage: "exact" }, "definite")
      : alternatives.length === 0
        ? held?.parts[0]
        : undefined;
  if (part && others.length === 0)
    attempt.fail(
      path.fork("call"),
      { kind: "duplicate", first: part, second: part, library: attempt.called.library },
      node,
    );
  return ANYTHING;
}

function unite(attempt: Attempt, path: Path, left: Contents, right: Contents, item: Argument): Contents {
  const { project } = attempt;
  const { library } = attempt.called;
  const parts = [...left.parts];
  const { operationCall } = attempt;
  if (operationCall)
    operationCall.added =
      operationCall.added && right.rest === "none" ? [...operationCall.added, ...right.parts] : undefined;
  let clashing: [Part, Part] | undefined;
  for (const second of right.parts) {
    const first = left.parts.find((part) => clash(project, part, second));
    if (first) clashing ??= [first, second];
    if (!first) parts.push(second.from ? second : { ...second, from: placeOf(attempt, item) });
    else if (library.secondPart === "replaces") parts[parts.indexOf(first)] = second;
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
    attempt.fail(
      path,
      { kind: "duplicate", first, second, library },
      item.node,
      first.presence === "tested" || second.presence === "tested",
    );
  } else if (left.rest !== "none" || right.rest !== "none") attempt.mayFail(path);
  const [open, whole] = right.rest === "none" ? [left, right] : [right, left];
  const lacks = whole.rest === "none" ? stillLacking(project, open.lacks, whole.parts) : [];
  return { parts: withoutRepeats(parts), rest: widerRest(left.rest, right.rest), lacks };
}

/** The keys in a record of them, and whether that is all of them. */
export function namedKeys(
  { frame, operands: { names }, called }: Attempt,
  path: Path,
): { keys: { name: string; key: Argument; use: TypedKey | undefined }[]; isWhole: boolean } {
  if (!names) return { keys: [], isWhole: false };
  const { fields, isWhole } = fieldsOf(frame, path, names.value);
  const keys = fields.map(([name, value]) => {
    const written =
      names.node && ts.isObjectLiteralExpression(names.node) ? memberValue(memberNamed(names.node, name)) : undefined;
    return {
      name,
      key: { value, node: written ?? names.node },
      use: keyOf(frame, called.library, { value, node: written }),
    };
  });
  return { keys, isWhole };
}

export function fromRecord(attempt: Attempt, path: Path): Outcome[] {
  const { frame, operands } = attempt;
  const { keys, isWhole } = namedKeys(attempt, path);
  if (keys.length === 0 && !isWhole) return [{ path, value: frame.unknown(), isThrown: false }];
  const values = new Map(operands.value ? fieldsOf(frame, path, operands.value.value).fields : []);
  const contents = keys.reduce(
    (left: Contents, { name, key, use }) =>
      unite(attempt, path, left, use ? withPart(EMPTY, keyedPart(use, "definite", values.get(name))) : ANYTHING, key),
    isWhole ? EMPTY : { ...EMPTY, rest: "unlisted" },
  );
  return [attempt.gives(path, contents)];
}
