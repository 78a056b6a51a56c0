// `pipe` and `flow`, of any library. One is known by its description, or by a signature that proves it.

import type TS from "typescript";
import { involvesContainers } from "../../domain/containment.js";
import { isFullyKnown } from "../../domain/elements.js";
import { gives, type Path } from "../../domain/path.js";
import { asArgument, type CallArguments, type OperationValue, UNDEFINED, valuesOf } from "../../domain/values.js";
import type { CallResult } from "../../models/activation.js";
import { callOpaque } from "../../models/opaque.js";
import { type PipeShape, pipeShapeOf } from "../../types/calls/pipes.js";
import type { Frame } from "../frame.js";
import { isCallable } from "./callees.js";
import { runSourceModel } from "./source-models.js";

/** A pipe that a library describes. */
export function callDescribedPipe(
  frame: Frame,
  path: Path,
  callee: OperationValue,
  kind: "pipe" | "pipeAsync" | "flow",
  call: CallArguments,
): CallResult {
  if (kind !== "flow") {
    const form = callee.called.receiver ? "method" : "pipe";
    return callPipe(frame, path, { form, isReversed: false, isListed: false }, call, kind);
  }
  // A name or options may come before the functions: `fn("name")(body)`, `fn({ self }, body)`.
  const start = call.args.findIndex(({ value }) => isCallable(frame.project, value));
  if (start < 0) return [gives(path, callee)];
  return callPipe(
    frame,
    path,
    { form: "flow", isReversed: false, isListed: false },
    { ...call, args: call.args.slice(start) },
  );
}

/** What kind of pipe a function without source is, if any. */
export function pipeShapeBySignature(
  frame: Frame,
  path: Path,
  signatures: readonly TS.Signature[],
  call: CallArguments,
): PipeShape | undefined {
  const { project } = frame;
  const { args } = call;
  const mayMatter =
    signatures.some(({ typeParameters }) => typeParameters) &&
    (args.every(({ value }) => value.kind === "closure") ||
      valuesOf(call).some((value) => involvesContainers(project, path, value)));
  if (!mayMatter || !signatures.some((signature) => pipeShapeOf(project, signature))) return undefined;
  const chosen =
    signatures.length > 1 && frame.call
      ? project.checker.getResolvedSignature(frame.call)
      : signatures.find(({ parameters }) => signatures.length === 1 || parameters.length === args.length);
  const shape = chosen && pipeShapeOf(project, chosen);
  if (shape ?? args.length !== 1) return shape;
  // With one function, a flow looks like any wrapper. Its overload for two says what it is.
  const longer = signatures.map((signature) => pipeShapeOf(project, signature)).find((one) => one?.form === "flow");
  return isCallable(project, args[0]?.value) ? longer : undefined;
}

export function callPipe(
  frame: Frame,
  path: Path,
  { form, isReversed, isListed }: PipeShape,
  call: CallArguments,
  model: "pipe" | "pipeAsync" = "pipe",
): CallResult {
  const { receiver, args } = call;
  const listed = isListed ? path.elementsOf(args[1]?.value) : undefined;
  if (isListed && !isFullyKnown(listed)) return callOpaque(frame, path, call);
  const input = form === "method" ? [receiver ?? asArgument(frame.unknown())] : [];
  const written = listed ? [...args.slice(0, 1), ...listed.known] : [...input, ...args];
  const stages = isReversed ? written.toReversed() : written;
  const { callSite } = frame.cursor;
  if (frame.isOwn && callSite) callSite.stages = form === "flow" ? [asArgument(UNDEFINED), ...stages] : stages;
  return runSourceModel(frame, path, form === "flow" ? "flow" : model, { receiver: undefined, args: stages });
}
