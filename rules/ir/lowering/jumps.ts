// Lowers `return`, `break` and `continue`, which run the `finally` blocks that they leave.

import type TS from "typescript";
import { hasReturnType, isFn } from "../../syntax/functions.js";
import * as ts from "../../typescript.js";
import type { Builder } from "./builder.js";
import { load } from "./variables.js";

export function returning(builder: Builder, node: TS.Node, value: TS.Expression | undefined): void {
  const { root } = builder;
  let result = value ? builder.expression(value) : builder.literal(node, undefined);
  if (ts.isClassLike(root) && !value) result = load(builder, root, builder.scopes.bodies.get(root)?.self);
  else if (value && isFn(root) && !root.asteriskToken && hasReturnType(root))
    result = builder.emit("checkType", root, [result], value);
  if (builder.enclosing.some((around) => "cleanup" in around))
    result = builder.emit("copy", node, [result], undefined, builder.result);
  leave(builder, -1, () => builder.end("return", node, [result], undefined));
}

/** Runs every `finally` block inside `builder.enclosing[depth]`, and then `arrive`. */
export function leave(builder: Builder, depth: number, arrive: () => void): void {
  const nearest = builder.enclosing.findLast((around, at) => at > depth && "cleanup" in around);
  if (!nearest || !("cleanup" in nearest)) return arrive();
  const token = Symbol(nearest.continuations.size);
  nearest.continuations.set(token, () => leave(builder, depth, arrive));
  builder.literal(builder.root, token, nearest.token);
  builder.jump(nearest.cleanup);
}

export function breakOrContinue(builder: Builder, node: TS.BreakOrContinueStatement): void {
  const isBreak = node.kind === ts.SyntaxKind.BreakStatement;
  const label = node.label?.text;
  const depth = builder.enclosing.findLastIndex(
    (around) =>
      "labels" in around &&
      (isBreak || around.next !== undefined) &&
      (label === undefined ? around.takesUnlabelledBreak : around.labels.includes(label)),
  );
  const target = builder.enclosing[depth];
  if (!target || !("labels" in target)) return;
  for (const around of builder.enclosing.slice(isBreak ? depth : depth + 1))
    if ("labels" in around) around.hasJumpOut = true;
  leave(builder, depth, () => builder.jump(isBreak ? target.after : (target.next ?? target.after)));
}
