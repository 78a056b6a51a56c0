import type TS from "typescript";
import { holdsContainers } from "../../types/containers.js";
import { extendsKey, type TypedKey } from "../../types/keys/comparison.js";
import { isDefinedType, isObjectType } from "../../types/predicates.js";
import { instanceOf, learnTest } from "../conditions.js";
import {
  asMaybe,
  find,
  isPresent,
  keyedPart,
  lackOf,
  lacks,
  mayBeUnder,
  partOf,
  provablyLacks,
  withLacking,
  withPart,
  withParts,
} from "../contents.js";
import { gives, type Outcome, type Path } from "../path.js";
import { type Contents, FALSE, ofType, type Part, TRUE, UNDEFINED, type Value } from "../values.js";
import type { Attempt } from "./attempt.js";

/** Fails where the key finds several parts, or none although it must. Gives the one part that it surely finds. */
export function lookUp(
  attempt: Attempt,
  path: Path,
  contents: Contents,
  use: TypedKey,
  node: TS.Node | undefined,
): Part | undefined {
  const { project, operands, isLenient } = attempt;
  const { library } = attempt.called;
  const { key } = use;
  const found = find(project, contents, key);
  const [part] = found;
  if (found.length > 1)
    attempt.fail(
      path,
      { kind: "ambiguous", key, parts: found },
      node,
      found.some(({ presence }) => presence === "tested"),
    );
  else if (part && isPresent(part)) return part;
  else if (isLenient || (key.kind === "named" && key.hasFallback)) return undefined;
  else if (!lacks(project, contents, key)) attempt.mayFail(path);
  else {
    // Where types list nothing, code out of view that was shown the container may have checked for the part.
    const subject = operands.subject?.value;
    const wasShown =
      !library.typeMembers && subject?.kind === "object" && path.stateOf(subject).hasEscaped && subject.serial > 0;
    const isGuess = contents.rest === "unknown" && lackOf(project, contents, key)?.isGuess === true;
    attempt.fail(path, { kind: "absent", wanted: [use], contents, library }, node, isGuess || wasShown);
  }
  return undefined;
}

/** Notes what a test has shown, for every name of the subject. */
function refine({ operands }: Attempt, path: Path, contents: Contents): Contents {
  if (operands.subject?.value.kind === "object") path.update(operands.subject.value, { contents });
  return contents;
}

/** The ways in which a test for a part can come out, each with what the subject then holds. */
function test(
  attempt: Attempt,
  path: Path,
  contents: Contents,
  use: TypedKey | undefined,
): [Path, Contents, Part | boolean][] {
  const { frame, project } = attempt;
  if (!use) {
    // It may be any part, so none is known to be absent where the test passes.
    return frame
      .forks(path, [true, false])
      .map(([fork, passes]) => [
        fork,
        passes && contents.rest === "unlisted" ? refine(attempt, fork, { ...contents, rest: "unknown" }) : contents,
        passes,
      ]);
  }
  const { key } = use;
  const [found, ...others] = find(project, contents, key);
  if (found && (isPresent(found) || others.length > 0)) return [[path, contents, others.length === 0 && found]];
  const base = contents.parts.find((part) => mayBeUnder(project, part, key));
  const lack = lackOf(project, contents, key);
  if (found ? lack?.isGuess === false : (!base && contents.rest === "none") || lack) return [[path, contents, false]];

  // Where all is in view, the part can only be the one that was known by its base class.
  const isReplaced = (own: Part): boolean =>
    found
      ? !isPresent(own) && own.key === found.key
      : own === base && (contents.rest === "none" || own.actual !== undefined);
  const rest = withParts(
    contents,
    contents.parts.filter((own) => !isReplaced(own)),
  );
  const storage = key.kind === "class" ? "loose" : "keyed";
  const part = partOf(
    { key, type: use.valueType, storage },
    base?.actual ? base.presence : "tested",
    base?.value,
    attempt.place,
    base?.actual,
  );
  return frame.forks(path, base?.actual ? [true] : [true, false]).map(([fork, passes]) => {
    const refined = refine(
      attempt,
      fork,
      passes ? withPart(rest, part) : withLacking(found ? rest : contents, key, true),
    );
    return [fork, refined, passes && part];
  });
}

export function has(attempt: Attempt, path: Path, contents: Contents, keys = attempt.keys): Outcome[] {
  if (keys.length === 0) return [gives(path, TRUE)];
  return test(attempt, path, contents, keys[0]).flatMap(([fork, refined, passes]) =>
    passes ? has(attempt, fork, refined, keys.slice(1)) : gives(fork, FALSE),
  );
}

/** The value of a part. A container is kept, so that a guard on it holds for the next read too, and so is a value
 * that the key's type says less about, so that it can be written back. */
export function valueOf(attempt: Attempt, path: Path, contents: Contents, part: Part, use: TypedKey): Value {
  const value = part.value ?? ofType(extendsKey(part.key, use.key) ? part.type : use.valueType);
  // The key says how the part can be told from a missing one.
  if (attempt.isLenient && value.kind === "object" && value.form !== "container") {
    const isObject = isObjectType(use.valueType);
    if (isObject && use.key.kind === "class") learnTest(path, value, instanceOf(use.key), true);
    else if (isObject) learnTest(path, value, "truthy", true);
    else if (isDefinedType(use.valueType)) learnTest(path, value, "nullish", false);
  }
  if (part.value) return value;
  const isKept = part.type !== use.valueType || holdsContainers(attempt.project, use.valueType);
  if (attempt.called.library.typeMembers && isKept)
    refine(
      attempt,
      path,
      withParts(
        contents,
        contents.parts.map((own) => (own === part ? { ...own, value } : own)),
      ),
    );
  return value;
}

export function read(attempt: Attempt, path: Path, contents: Contents): Outcome[] {
  const { frame, operands, isLenient, called } = attempt;
  const [use] = attempt.keys;
  const part = use && lookUp(attempt, path, contents, use, operands.keys[0]?.node);
  // Other libraries have ways of their own to say that a part is missing.
  if (!called.library.typeMembers)
    return [gives(path, part?.value && called.library.absentPart === "throws" ? part.value : frame.unknown())];
  if (part) return [gives(path, valueOf(attempt, path, contents, part, use))];
  if (!isLenient || attempt.hasFailed) return [gives(path, use ? ofType(use.valueType) : frame.unknown())];
  return test(attempt, path, contents, use).map(([fork, refined, found]) => {
    if (!found) return gives(fork, UNDEFINED);
    if (found === true || !use) return gives(fork, frame.unknown());
    return gives(fork, valueOf(attempt, fork, refined, found, use));
  });
}

/** An unknown key may be any key. */
function blurred(contents: Contents): Contents {
  return { parts: contents.parts.map(asMaybe), rest: "unknown", lacks: [] };
}

export function remove(attempt: Attempt, path: Path, contents: Contents): Outcome[] {
  const { project, operands } = attempt;
  const left = attempt.keys.reduce((held: Contents, use, at) => {
    // With a value, only that one goes, and others may stay under the key.
    if (!use || operands.value) return blurred(held);
    lookUp(attempt, path, held, use, operands.keys[at]?.node);
    const gone = find(project, held, use.key);
    // A key that is only perhaps a part's own leaves that part perhaps there.
    const parts = held.parts.flatMap((part) => {
      if (gone.includes(part) || (!isPresent(part) && part.key === use.key)) return [];
      return gone.some(({ key }) => key === part.key) || (gone.length === 0 && mayBeUnder(project, part, use.key))
        ? asMaybe(part)
        : part;
    });
    return held.rest === "none" ? withParts(held, parts) : withLacking(withParts(held, parts), use.key, false);
  }, contents);
  return [attempt.gives(path, left)];
}

export function pick(attempt: Attempt, path: Path, contents: Contents): Outcome[] {
  const { project, operands, isLenient, keys } = attempt;
  const parts = new Set<Part>();
  keys.forEach((use, at) => {
    const part = use && lookUp(attempt, path, contents, use, operands.keys[at]?.node);
    if (part) parts.add(part);
    else if (
      use &&
      !(isLenient && provablyLacks(project, contents, use.key)) &&
      find(project, { parts: [...parts] }, use.key).length === 0
    )
      parts.add({ ...keyedPart(use, isLenient || attempt.hasFailed ? "maybe" : "definite"), storage: "loose" });
  });
  const picked: Contents = { parts: [...parts], rest: "none", lacks: [] };
  return [attempt.gives(path, keys.includes(undefined) ? blurred(contents) : picked)];
}
