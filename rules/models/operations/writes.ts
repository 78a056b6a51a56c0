// The operations that write a part: `set`, `replace`, `override` and `update`.

import type TS from "typescript";
import {
  asMaybe,
  clash,
  find,
  isPresent,
  keyedPart,
  lackOf,
  partOf,
  provablyLacks,
  stillLacking,
  widerRest,
  withMissing,
  withPart,
  withParts,
} from "../../domain/contents.js";
import { havoc, markEscaped } from "../../domain/escape.js";
import { gives, type Outcome, type Path } from "../../domain/path.js";
import { type Argument, asArgument, type Contents, ofType, type Part, UNDEFINED } from "../../domain/values.js";
import { extendsKey, isKindOf, type PartKey } from "../../types/keys/comparison.js";
import type { Project } from "../../types/project.js";
import type { Task } from "../activation.js";
import { forkOnContents } from "../casts.js";
import { instanceOf } from "../conditions.js";
import { lookUp } from "./lookups.js";
import type { OperationRun } from "./operation-run.js";
import { withValue } from "./replace-value.js";

/** A write under an unknown key may replace any value. */
function afterUnknownKey({ operands }: OperationRun, path: Path, contents: Contents, mayAdd: boolean): Contents {
  for (const held of [operands.value, ...contents.parts]) markEscaped(path, held?.value);
  const parts = contents.parts.map((part) => partOf(part, part.presence, undefined, part.from));
  return mayAdd ? { parts, rest: "unknown", lacks: [] } : withParts(contents, parts);
}

export function set(run: OperationRun, path: Path, contents: Contents): Outcome[] {
  const { keys, operands } = run;
  const [typedKey] = keys;
  if (!typedKey) return [run.gives(path, afterUnknownKey(run, path, contents, true))];
  const written = operands.value ?? asArgument(UNDEFINED);
  const part = keyedPart(typedKey, "definite", written.value, run.origin);
  return [run.gives(path, withPartSet(run, path, contents, part, written, operands.keys[0]?.node))];
}

export function replace(run: OperationRun, path: Path, contents: Contents): Outcome[] {
  const { keys, operands, project } = run;
  const [typedKey] = keys;
  if (!typedKey) return [run.gives(path, afterUnknownKey(run, path, contents, false))];
  const written = operands.value ?? asArgument(UNDEFINED);
  const part = lookUp(run, path, contents, typedKey, operands.keys[0]?.node);
  if (part) return [run.gives(path, withValue(run, path, contents, part, typedKey, written))];
  markEscaped(path, written.value);
  return [run.gives(path, withMissing(project, contents, [keyedPart(typedKey, "maybe")], "maybe"))];
}

export function override(run: OperationRun, start: Path, contents: Contents): Outcome[] {
  const { frame, project, operands } = run;
  const [item = asArgument(UNDEFINED)] = operands.items;
  // A value of a base class replaces a subclass only if it is stored under the base class itself, which it need not be.
  const isUnsure = ({ key, storage, actual }: Part): boolean =>
    storage === "loose" && !actual && contents.parts.some((own) => extendsKey(own.key, key));
  const ways = forkOnContents(frame, start, item).flatMap(([path, others]) =>
    frame.fork(path, others.parts.some(isUnsure) ? [true, false] : [true]).map((fork) => [...fork, others] as const),
  );
  return ways.map(([path, isUnderBase, others]) => {
    run.dispute(others.disputed);
    // The other product may hold more than its type lists, and so replace any value.
    let result = others.rest === "none" ? contents : afterUnknownKey(run, path, contents, false);
    for (const part of others.parts) {
      const written = asArgument(part.value ?? ofType(part.type));
      if (isPresent(part) && (isUnderBase || !isUnsure(part)))
        result = withPartSet(run, path, result, { ...part, from: part.from ?? run.origin }, written, item.node);
      else result = withMissing(project, afterUnknownKey(run, path, result, false), [part], "maybe");
    }
    const lacks = others.rest === "none" ? stillLacking(project, result.lacks, others.parts) : [];
    return run.gives(path, { parts: result.parts, rest: widerRest(result.rest, others.rest), lacks });
  });
}

/** The contents once `second` has replaced the part that its key finds, or has been added. */
function withPartSet(
  run: OperationRun,
  path: Path,
  contents: Contents,
  second: Part,
  written: Argument,
  node: TS.Node | undefined,
): Contents {
  const { project } = run;
  const { library, operation } = run.called;
  const typedKey = { key: second.actual ?? second.key, valueType: second.type };
  const found = find(project, contents, typedKey.key);
  if (found.length > 1) {
    lookUp(run, path, contents, typedKey, node);
    return withPart(contents, asMaybe(second));
  }
  const replaces = operation.lenient === true || library.secondPart === "replaces";
  const [part] = found;
  if (part && isPresent(part) && replaces) return withValue(run, path, contents, part, typedKey, written);
  const hidden = replaces && contents.parts.find((own) => isKnownInstanceOf(project, path, own, typedKey.key));
  if (hidden)
    return withParts(
      contents,
      contents.parts.map((own) => (own === hidden ? { ...second, storage: "loose" } : own)),
    );
  const first = contents.parts.find((own) => clash(project, own, second));
  if (first) run.fail(path, { kind: "duplicate", first, second, library }, node, first.presence === "tested");
  else if (!replaces && contents.rest !== "none") run.addPossibleThrow(path);
  const others = contents.parts.filter((own) => isPresent(own) || own.key !== second.key);
  return first && !replaces ? contents : withParts(contents, [...others, second]);
}

export function* update(run: OperationRun, path: Path, contents: Contents): Task {
  const { project, operands, isLenient } = run;
  const [typedKey] = run.keys;
  const part = typedKey && lookUp(run, path, contents, typedKey, operands.keys[0]?.node);
  const isIdle =
    typedKey &&
    !part &&
    isLenient &&
    (provablyLacks(project, contents, typedKey.key) || lackOf(project, contents, typedKey.key));
  if (isIdle && operands.subject && run.called.library.typeMembers) return [gives(path, operands.subject.value)];

  const old = part?.value ?? ofType(part?.type ?? typedKey?.valueType);
  // The callback of a lenient update may not run, so what it changes is not known.
  const skipped = !part && isLenient ? path.fork("call") : undefined;
  if (skipped) markEscaped(path, operands.callback?.value);
  const outcomes = yield* run.runCallback(path, old);
  if (skipped && outcomes.every(({ isThrown }) => isThrown)) outcomes.push(gives(skipped, old));
  return outcomes.map((outcome) => {
    if (outcome.isThrown) return outcome;
    if (skipped) havoc(project, outcome.path);
    if (part)
      return run.gives(
        outcome.path,
        withValue(run, outcome.path, contents, part, typedKey, asArgument(outcome.value), old),
      );
    if (!typedKey) return run.gives(outcome.path, afterUnknownKey(run, outcome.path, contents, false));
    const mayAdd = !(isLenient && run.called.library.typeMembers);
    const after = mayAdd ? withMissing(project, contents, [keyedPart(typedKey, "maybe")], "maybe") : contents;
    return run.gives(outcome.path, after);
  });
}

/** Whether a part that is typed as a base class is known to be one that a key finds, by its origin or by a test. */
function isKnownInstanceOf(project: Project, path: Path, { actual, storage, value }: Part, key: PartKey): boolean {
  if (actual) return isKindOf(project, actual, key);
  return storage === "loose" && value?.kind === "object" && path.stateOf(value).tests.get(instanceOf(key)) === true;
}
