import type TS from "typescript";
import { type Piping, pipingOf } from "../checker/pipes.js";
import * as ts from "../typescript.js";
import { runModel } from "./built-in-calls.js";
import { typeOf } from "./by-type.js";
import type { Call, Frame } from "./frame.js";
import { itemsOf } from "./lists.js";
import { type Handover, runUnknown } from "./out-of-view.js";
import type { Path } from "./path.js";
import { isOfInterest } from "./relevance.js";
import { type Argument, bare, isExact, Thing, UNDEFINED } from "./values.js";

export function isFunction({ project }: Frame, thing: Thing): boolean {
  return (typeOf(project, thing)?.getCallSignatures().length ?? 0) > 0;
}

export function pipingAt(
  frame: Frame,
  path: Path,
  signatures: readonly TS.Signature[],
  { receiver, given }: Handover,
): Piping | undefined {
  const { project, node } = frame;
  const mayPipe =
    signatures.some(({ typeParameters }) => typeParameters) &&
    (given.every(({ value }) => value.kind === "closure") ||
      [receiver, ...given.map(({ value }) => value)].some((value) => isOfInterest(project, path, value)));
  if (!mayPipe || !signatures.some((signature) => pipingOf(project, signature))) return undefined;
  const isWritten = signatures.length > 1 && node && ts.isCallExpression(node);
  const chosen = isWritten
    ? project.checker.getResolvedSignature(node)
    : signatures.find(({ parameters }) => signatures.length === 1 || parameters.length === given.length);
  const piping = chosen && pipingOf(project, chosen);
  if (piping ?? given.length !== 1) return piping;
  // With one function, a flow looks like any wrapper. Its overload for two says what it is.
  const longer = signatures.map((signature) => pipingOf(project, signature)).find((one) => one?.form === "flow");
  return longer && (given[0]?.value.kind !== "thing" || isFunction(frame, given[0].value)) ? longer : undefined;
}

export function runPipe(
  frame: Frame,
  path: Path,
  { form, isReversed, isListed }: Piping,
  receiver: Argument | undefined,
  given: readonly Argument[],
): Call {
  const listed = isListed ? itemsOf(path, given[1]?.value) : undefined;
  if (isListed && !isExact(listed)) return runUnknown(frame, path, { receiver: undefined, given });
  const written = listed
    ? [...given.slice(0, 1), ...listed.known]
    : form === "method"
      ? [receiver ?? bare(frame.unknown()), ...given]
      : given;
  const all = isReversed ? written.toReversed() : written;
  if (frame.role === "own" && frame.site) frame.site.stages = form === "flow" ? [bare(UNDEFINED), ...all] : all;
  return runModel(frame, path, form === "flow" ? "flow" : "pipe", all, undefined);
}
