import type TS from "typescript";
import { type Piping, pipingOf } from "../types/pipes.js";
import * as ts from "../typescript.js";
import { runModel } from "./built-in-calls.js";
import { typeOf } from "./by-type.js";
import type { CallResult, Frame } from "./frame.js";
import { itemsOf } from "./lists.js";
import { type CallArguments, runUnknown } from "./out-of-view.js";
import type { Path } from "./path.js";
import { isOfInterest } from "./relevance.js";
import { type Argument, bare, isExact, AbstractObject, UNDEFINED } from "./values.js";

export function isFunction({ project }: Frame, object: AbstractObject): boolean {
  return (typeOf(project, object)?.getCallSignatures().length ?? 0) > 0;
}

export function pipingAt(
  frame: Frame,
  path: Path,
  signatures: readonly TS.Signature[],
  { receiver, args }: CallArguments,
): Piping | undefined {
  const { project, node } = frame;
  const mayPipe =
    signatures.some(({ typeParameters }) => typeParameters) &&
    (args.every(({ value }) => value.kind === "closure") ||
      [receiver, ...args.map(({ value }) => value)].some((value) => isOfInterest(project, path, value)));
  if (!mayPipe || !signatures.some((signature) => pipingOf(project, signature))) return undefined;
  const isWritten = signatures.length > 1 && node && ts.isCallExpression(node);
  const chosen = isWritten
    ? project.checker.getResolvedSignature(node)
    : signatures.find(({ parameters }) => signatures.length === 1 || parameters.length === args.length);
  const piping = chosen && pipingOf(project, chosen);
  if (piping ?? args.length !== 1) return piping;
  // With one function, a flow looks like any wrapper. Its overload for two says what it is.
  const longer = signatures.map((signature) => pipingOf(project, signature)).find((one) => one?.form === "flow");
  return longer && (args[0]?.value.kind !== "object" || isFunction(frame, args[0].value)) ? longer : undefined;
}

export function runPipe(
  frame: Frame,
  path: Path,
  { form, isReversed, isListed }: Piping,
  receiver: Argument | undefined,
  args: readonly Argument[],
): CallResult {
  const listed = isListed ? itemsOf(path, args[1]?.value) : undefined;
  if (isListed && !isExact(listed)) return runUnknown(frame, path, { receiver: undefined, args });
  const written = listed
    ? [...args.slice(0, 1), ...listed.known]
    : form === "method"
      ? [receiver ?? bare(frame.unknown()), ...args]
      : args;
  const all = isReversed ? written.toReversed() : written;
  if (frame.role === "own" && frame.site) frame.site.stages = form === "flow" ? [bare(UNDEFINED), ...all] : all;
  return runModel(frame, path, form === "flow" ? "flow" : "pipe", all, undefined);
}
