// Lowers the five kinds of loop to one shape. The test is lowered twice, so that "the loop goes round again" is a block
// of its own, which certainty can assume:
//
//     test → head: the body → next: advance, test → again → head
//       ↓                                    ↓
//     after                                after

import type TS from "typescript";
import { unwrapAll } from "../../syntax/expressions.js";
import * as ts from "../../typescript.js";
import { Block, NO_REGISTER, type Register } from "../instructions.js";
import { assign } from "./assignments.js";
import type { Builder } from "./builder.js";
import { condition } from "./conditions.js";
import { declareVariables, enterScope, makeCells } from "./declarations.js";
import { disposing, isUsing } from "./exceptions.js";

const Kind = ts.SyntaxKind;

/** What the kinds of loop do differently. */
interface LoopHeader {
  readonly index: Register;
  readonly isEndless: boolean;
  test(body: Block, after: Block): void;
  round(lowerBody: () => void): void;
  advance(): void;
}

/** `for (const x of [a, b])`. It runs at least once, so def-use chains must have no edge that skips its body. */
function hasFirstRound(node: TS.IterationStatement): boolean {
  const list = ts.isForOfStatement(node) ? unwrapAll(node.expression) : undefined;
  return list !== undefined && ts.isArrayLiteralExpression(list) && !list.elements.every(ts.isSpreadElement);
}

export function loop(builder: Builder, node: TS.IterationStatement, labels: readonly string[]): void {
  const [head, next, again, after] = [new Block(), Block.artificial(), new Block(), new Block()];
  const isOverList = ts.isForOfStatement(node) || node.kind === Kind.ForInStatement;
  const header = isOverList ? listHeader(builder, node as TS.ForInOrOfStatement) : testHeader(builder, node);
  const skipped = hasFirstRound(node) ? Block.artificial() : after;
  if (node.kind !== Kind.DoStatement) header.test(head, skipped);
  if (skipped !== after) {
    builder.start(skipped);
    builder.end("stop", node, [], undefined);
  }

  const outer = builder.loop;
  const target = { labels, after, next, takesUnlabelledBreak: true, hasJumpOut: false };
  builder.loop = { head, index: header.index };
  builder.start(head);
  builder.within(target, () => header.round(() => builder.statement(node.statement)));
  builder.start(next);
  header.advance();
  if (header.isEndless && !target.hasJumpOut) {
    // Only stopping the program leaves this loop. Without that exit, every fault in it would count as certain.
    const stop = Block.artificial();
    builder.branch(node, builder.unknown(node), "truthy", again, stop);
    builder.start(stop);
    builder.end("stop", node, [], undefined);
  } else header.test(again, after);
  builder.start(again);
  builder.jump(head);
  builder.loop = outer;
  builder.start(after);
}

/** `for…of` and `for…in` */
function listHeader(builder: Builder, node: TS.ForInOrOfStatement): LoopHeader {
  const { initializer, expression: subject } = node;
  const value = builder.expression(subject);
  const list = ts.isForOfStatement(node) ? value : builder.emit("compute", subject, [value], "keys");
  const [index, element] = [builder.literal(node, 0), builder.temporary()];
  const declarations = ts.isVariableDeclarationList(initializer) ? initializer : undefined;
  const name = declarations?.declarations[0]?.name;
  const target = name ?? initializer;
  const isAwaited = ts.isForOfStatement(node) && node.awaitModifier !== undefined;
  return {
    index,
    isEndless: false,
    test: (body, after) => builder.end("next", target, [list, index], undefined, [body, after], element),
    round: (lowerBody) => {
      if (name && initializer.flags & ts.NodeFlags.BlockScoped) makeCells(builder, name);
      assign(builder, target, () => (isAwaited ? builder.emit("await", target, [element], undefined) : element));
      if (declarations && isUsing(declarations)) disposing(builder, declarations, lowerBody);
      else lowerBody();
    },
    advance: () => undefined,
  };
}

/** `for`, `while` and `do` */
function testHeader(builder: Builder, node: TS.IterationStatement): LoopHeader {
  const { initializer, incrementor } = node as Partial<TS.ForStatement>;
  const test = ts.isForStatement(node) ? node.condition : (node as TS.WhileStatement).expression;
  const declarations = initializer && ts.isVariableDeclarationList(initializer) ? initializer : undefined;
  if (declarations) {
    enterScope(builder, declarations);
    declareVariables(builder, declarations);
  } else if (initializer) builder.expression(initializer);
  const isEndless = !test || unwrapAll(test).kind === Kind.TrueKeyword;
  return {
    index: NO_REGISTER,
    isEndless,
    test: (body, after) =>
      isEndless ? builder.jump(body) : builder.scoped(() => condition(builder, test, body, after)),
    round: (lowerBody) =>
      declarations && isUsing(declarations) ? disposing(builder, declarations, lowerBody) : lowerBody(),
    advance: () => {
      // The closures of one round keep that round's `let` variables, and the next round works on copies.
      if (declarations && declarations.flags & ts.NodeFlags.BlockScoped)
        for (const { name } of declarations.declarations) makeCells(builder, name, { keepsValues: true });
      if (incrementor) builder.expression(incrementor);
    },
  };
}
