// The operations that look a key up: `read`, `has`, `remove` and `pick`.

import type TS from "typescript";
import {
  asMaybe,
  find,
  isPresent,
  keyedPart,
  lackOf,
  lacks,
  mayBeOfSubclass,
  mayBeUnder,
  partOf,
  provablyLacks,
  withLacking,
  withPart,
  withParts,
} from "../../domain/contents.js";
import { markEscaped } from "../../domain/escape.js";
import { gives, type Outcome, type Path } from "../../domain/path.js";
import { type Contents, FALSE, ofType, type Part, TRUE, UNDEFINED, type Value } from "../../domain/values.js";
import { holdsContainers } from "../../types/containers.js";
import { extendsKey, type TypedKey } from "../../types/keys/comparison.js";
import { isDefinedType, isObjectType } from "../../types/predicates.js";
import { instanceOf, learnTest } from "../conditions.js";
import type { OperationRun } from "./operation-run.js";

/** Fails where the key finds several parts, or none although it must. Gives the one part that it surely finds. */
export function lookUp(
  run: OperationRun,
  path: Path,
  contents: Contents,
  typedKey: TypedKey,
  node: TS.Node | undefined,
): Part | undefined {
  const { project, operands, isLenient } = run;
  const { library } = run.called;
  const { key } = typedKey;
  const found = find(project, contents, key);
  const [part] = found;
  if (found.length > 1)
    run.fail(
      path,
      { kind: "ambiguous", key, parts: found },
      node,
      found.some(({ presence }) => presence === "tested"),
    );
  else if (part && isPresent(part)) return part;
  else if (isLenient || (key.kind === "named" && key.hasFallback)) return undefined;
  else if (!lacks(project, contents, key)) run.addPossibleThrow(path);
  else {
    // Where types list no parts, opaque code that was given the container may have checked for this one.
    const subject = operands.subject?.value;
    const hasEscaped =
      !library.typeMembers && subject?.kind === "object" && path.stateOf(subject).hasEscaped && !subject.isStatic;
    const isSpeculative = contents.rest === "unknown" && lackOf(project, contents, key)?.isTested === true;
    run.fail(path, { kind: "absent", wanted: [typedKey], contents, library }, node, isSpeculative || hasEscaped);
  }
  return undefined;
}

/** Notes what a test has shown, for every name of the subject. */
function learnContents({ operands }: OperationRun, path: Path, contents: Contents): Contents {
  if (operands.subject?.value.kind === "object") path.update(operands.subject.value, { contents });
  return contents;
}

/** Whether a type lists a base class beside its subclass. As bare values they would clash, so the base has a key. */
function isKeyedBase({ parts, rest }: Contents, base: Part): boolean {
  return rest !== "none" && !base.actual && parts.some((part) => isPresent(part) && extendsKey(part.key, base.key));
}

/** The ways in which a test for a part can come out, each with what the subject then holds. */
function testForPart(
  run: OperationRun,
  path: Path,
  contents: Contents,
  typedKey: TypedKey | undefined,
): [Path, Contents, Part | boolean][] {
  const { frame, project } = run;
  if (!typedKey) {
    // It may be any part, so none is known to be absent where the test passes.
    return frame
      .fork(path, [true, false])
      .map(([fork, passes]) => [
        fork,
        passes && contents.rest === "unlisted" ? learnContents(run, fork, { ...contents, rest: "unknown" }) : contents,
        passes,
      ]);
  }
  const { key } = typedKey;
  const [found, ...others] = find(project, contents, key);
  if (found && isPresent(found)) return [[path, contents, others.length === 0 && found]];
  const base = contents.parts.find((part) => mayBeUnder(project, part, key) && !isKeyedBase(contents, part));
  const lack = lackOf(project, contents, key);
  if (found ? lack?.isTested === false : (!base && contents.rest === "none") || lack) return [[path, contents, false]];

  // A part that was known only by its base class is taken to be the one that the test has found.
  const isReplaced = (own: Part): boolean => (found ? !isPresent(own) && own.key === found.key : own === base);
  const rest = withParts(
    contents,
    contents.parts.filter((own) => !isReplaced(own)),
  );
  const storage = key.kind === "class" ? "loose" : "keyed";
  const part = partOf(
    { key, type: typedKey.valueType, storage },
    base?.actual ? base.presence : "tested",
    base?.value,
    run.origin,
    base?.actual,
  );
  return frame.fork(path, base?.actual ? [true] : [true, false]).map(([fork, passes]) => {
    const refined = learnContents(
      run,
      fork,
      passes ? withPart(rest, part) : withLacking(found ? rest : contents, key, true),
    );
    return [fork, refined, passes && part];
  });
}

export function has(run: OperationRun, path: Path, contents: Contents, keys = run.keys): Outcome[] {
  if (keys.length === 0) return [gives(path, TRUE)];
  return testForPart(run, path, contents, keys[0]).flatMap(([fork, refined, passes]) =>
    passes ? has(run, fork, refined, keys.slice(1)) : gives(fork, FALSE),
  );
}

/**
 * The value of a part. The contents remember it if it is a container or may be of a subclass, so that a guard on it
 * holds for the next read too, or if the key's type says less about it, so that it can be written back.
 */
function valueOfPart(run: OperationRun, path: Path, contents: Contents, part: Part, typedKey: TypedKey): Value {
  const value = part.value ?? ofType(extendsKey(part.key, typedKey.key) ? part.type : typedKey.valueType);
  // The key says how the part can be told from a missing one.
  if (run.isLenient && value.kind === "object" && value.form !== "container") {
    const isObject = isObjectType(typedKey.valueType);
    if (isObject && typedKey.key.kind === "class") learnTest(path, value, instanceOf(typedKey.key), true);
    else if (isObject) learnTest(path, value, "truthy", true);
    else if (isDefinedType(typedKey.valueType)) learnTest(path, value, "nullish", false);
  }
  if (part.value) return value;
  const isKept =
    part.type !== typedKey.valueType ||
    mayBeOfSubclass(run.project, part) ||
    holdsContainers(run.project, typedKey.valueType);
  if (run.called.library.typeMembers && isKept)
    learnContents(
      run,
      path,
      withParts(
        contents,
        contents.parts.map((own) => (own === part ? { ...own, value } : own)),
      ),
    );
  return value;
}

export function read(run: OperationRun, path: Path, contents: Contents): Outcome[] {
  const { frame, operands, isLenient, called } = run;
  const [typedKey] = run.keys;
  const part = typedKey && lookUp(run, path, contents, typedKey, operands.keys[0]?.node);
  // A read that is not followed to one value may give any of them, and the caller may then change it.
  const isFollowed = part?.value && (called.library.typeMembers ?? called.library.absentPart === "throws");
  if (!isFollowed && (part?.value ?? !typedKey)) for (const { value } of contents.parts) markEscaped(path, value);
  // Other libraries have ways of their own to say that a part is missing.
  if (!called.library.typeMembers)
    return [gives(path, part?.value && called.library.absentPart === "throws" ? part.value : frame.unknown())];
  if (part) return [gives(path, valueOfPart(run, path, contents, part, typedKey))];
  // After an ambiguity the path goes on as if the key had found one of the parts.
  const [match] = typedKey && run.hasFailed ? find(run.project, contents, typedKey.key) : [];
  if (typedKey && match)
    return [gives(path, valueOfPart(run, path, contents, { ...match, value: ofType(typedKey.valueType) }, typedKey))];
  if (!isLenient || run.hasFailed) return [gives(path, typedKey ? ofType(typedKey.valueType) : frame.unknown())];
  return testForPart(run, path, contents, typedKey).map(([fork, refined, found]) => {
    if (!found) return gives(fork, UNDEFINED);
    if (found === true || !typedKey) return gives(fork, frame.unknown());
    return gives(fork, valueOfPart(run, fork, refined, found, typedKey));
  });
}

/** The contents after an operation on an unknown key, which may be any of them. */
function afterUnknownRemoval(contents: Contents): Contents {
  return { parts: contents.parts.map(asMaybe), rest: "unknown", lacks: [] };
}

export function remove(run: OperationRun, path: Path, contents: Contents): Outcome[] {
  const { project, operands } = run;
  const left = run.keys.reduce((held: Contents, typedKey, at) => {
    // With a value, only that one goes, and others may stay under the key.
    if (!typedKey || operands.value) return afterUnknownRemoval(held);
    lookUp(run, path, held, typedKey, operands.keys[at]?.node);
    const gone = find(project, held, typedKey.key);
    // Of several matches, any one may have been meant.
    if (gone.length > 1)
      return withParts(
        held,
        held.parts.map((part) => (gone.includes(part) ? asMaybe(part) : part)),
      );
    // A part that the key only may find becomes `maybe`.
    const parts = held.parts.flatMap((part) => {
      if (gone.includes(part) || (!isPresent(part) && part.key === typedKey.key)) return [];
      return gone.some(({ key }) => key === part.key) || (gone.length === 0 && mayBeUnder(project, part, typedKey.key))
        ? asMaybe(part)
        : part;
    });
    return held.rest === "none" ? withParts(held, parts) : withLacking(withParts(held, parts), typedKey.key, false);
  }, contents);
  return [run.gives(path, left)];
}

export function pick(run: OperationRun, path: Path, contents: Contents): Outcome[] {
  const { project, operands, isLenient, keys } = run;
  const parts = new Set<Part>();
  keys.forEach((typedKey, at) => {
    const part = typedKey && lookUp(run, path, contents, typedKey, operands.keys[at]?.node);
    if (part) parts.add(part);
    else if (
      typedKey &&
      !(isLenient && provablyLacks(project, contents, typedKey.key)) &&
      find(project, { parts: [...parts] }, typedKey.key).length === 0
    )
      parts.add({ ...keyedPart(typedKey, isLenient || run.hasFailed ? "maybe" : "definite"), storage: "loose" });
  });
  const picked: Contents = { parts: [...parts], rest: "none", lacks: [] };
  return [run.gives(path, keys.includes(undefined) ? afterUnknownRemoval(contents) : picked)];
}
