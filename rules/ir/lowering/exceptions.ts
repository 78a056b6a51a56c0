// Lowers `try` statements, and the `using` declarations that imply one.

import type TS from "typescript";
import * as ts from "../../typescript.js";
import { Block, NO_REGISTER, type Register } from "../instructions.js";
import { assign } from "./assignments.js";
import type { Builder, Finalizer } from "./builder.js";
import { leave } from "./jumps.js";
import { load } from "./variables.js";

export function tryStatement(builder: Builder, node: TS.TryStatement): void {
  const { finallyBlock } = node;
  if (!finallyBlock) return tryCatch(builder, node);
  tryFinally(
    builder,
    node,
    () => tryCatch(builder, node),
    () => builder.statement(finallyBlock),
  );
}

function tryFinally(builder: Builder, node: TS.Node, lowerBody: () => void, lowerCleanup: () => void): void {
  const { handler } = builder;
  // `saved` keeps what was thrown. It is cleared first, or its old value would seem to be read after the cleanup.
  const [failed, after, saved] = [Block.artificial(), new Block(), builder.literal(builder.root, undefined)];
  const finalizer: Finalizer = { cleanup: new Block(), token: builder.temporary(), continuations: new Map() };
  const depth = builder.enclosing.length - 1;
  builder.within(finalizer, () => {
    builder.handler = failed;
    builder.start(Block.artificial());
    lowerBody();
    builder.handler = handler;
    builder.start(new Block());
    leave(builder, depth, () => builder.jump(after));
    builder.start(failed);
    builder.emit("copy", node, [builder.thrown], undefined, saved);
    leave(builder, depth, () => builder.end("throw", builder.root, [saved], undefined));
  });
  builder.start(finalizer.cleanup);
  lowerCleanup();
  for (const [token, lowerContinuation] of finalizer.continuations) {
    const [taken, further] = [Block.artificial(), Block.artificial()];
    const matches = builder.emit("compute", node, [finalizer.token, builder.literal(node, token)], "===");
    builder.branch(node, matches, "truthy", taken, further);
    builder.start(taken);
    lowerContinuation();
    builder.start(further);
  }
  builder.end("stop", node, [], undefined);
  builder.start(after);
}

function tryCatch(builder: Builder, { tryBlock, catchClause }: TS.TryStatement): void {
  if (!catchClause) return builder.statement(tryBlock);
  const { handler, isCaught } = builder;
  const [caught, after] = [new Block(), new Block()];
  [builder.handler, builder.isCaught] = [caught, true];
  builder.start(Block.artificial());
  builder.statement(tryBlock);
  [builder.handler, builder.isCaught] = [handler, isCaught];
  builder.start(new Block());
  builder.jump(after);
  builder.start(caught);
  if (catchClause.variableDeclaration) assign(builder, catchClause.variableDeclaration.name, () => builder.thrown);
  builder.statement(catchClause.block);
  builder.start(after);
}

export const isUsing = ({ flags }: TS.VariableDeclarationList): boolean => (flags & ts.NodeFlags.Using) !== 0;

/** Lowers the rest of the scope of a `using` declaration, at whose end its values are disposed of. */
export function disposing(builder: Builder, list: TS.VariableDeclarationList, lowerRest: () => void): void {
  const resources = (): Register[] => list.declarations.map(({ name }) => load(builder, name));
  tryFinally(builder, list, lowerRest, () => builder.emit("opaque", list, resources(), undefined, NO_REGISTER));
}
