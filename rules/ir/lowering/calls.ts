// Lowers calls, member accesses, and the chains of them that `?.` can cut short.

import type TS from "typescript";
import { type Access, accessedName, isAccess, outermost, unwrap } from "../../syntax/expressions.js";
import { baseClassOf } from "../../syntax/tree.js";
import * as ts from "../../typescript.js";
import { Block, NO_REGISTER, type Register } from "../instructions.js";
import type { Builder } from "./builder.js";
import { initializeFields } from "./classes.js";
import { operandOf, operands, withProtocol } from "./operands.js";
import { load } from "./variables.js";

const Kind = ts.SyntaxKind;

/** A call or a member access, which may end a chain that `?.` cuts short. */
export function chain(builder: Builder, node: TS.CallExpression | Access): Register {
  if (!ts.isOptionalChain(node)) return link(builder, node, undefined);
  const [cut, after] = [new Block(), new Block()];
  const result = builder.emit("copy", node, [link(builder, node, cut)], undefined);
  builder.jump(after);
  builder.start(cut);
  builder.literal(node, undefined, result);
  builder.start(after);
  return result;
}

/** One call or member access of a chain. `cut` is where the chain goes if a `?.` meets `null` or `undefined`. */
function link(builder: Builder, node: TS.CallExpression | Access, cut: Block | undefined): Register {
  const before = unwrap(node.expression);
  if (!ts.isCallExpression(node)) return access(builder, "get", node, ownerOf(builder, node, cut));
  const isMethod = isAccess(before) && continuesChain(node, cut);
  const receiver = isMethod ? ownerOf(builder, before, cut) : NO_REGISTER;
  const callee = isMethod
    ? unlessNullish(builder, node, access(builder, "method", before, receiver), cut)
    : ownerOf(builder, node, cut);
  return before.kind === Kind.SuperKeyword
    ? superCall(builder, node, callee, node.arguments)
    : call(builder, node, "call", callee, receiver, node.arguments, isMethod ? before.expression : undefined);
}

/** Whether the callee or owner belongs to the same chain. Parentheses end an optional chain. */
function continuesChain({ expression: before }: TS.CallExpression | Access, cut: Block | undefined): boolean {
  return !ts.isOptionalChain(unwrap(before)) || (cut !== undefined && !ts.isParenthesizedExpression(before));
}

/** Lowers the callee of a call, or the owner of a member. */
function ownerOf(builder: Builder, node: TS.CallExpression | Access, cut: Block | undefined): Register {
  const before = unwrap(node.expression);
  const isLink = cut !== undefined && (ts.isCallExpression(before) || isAccess(before)) && continuesChain(node, cut);
  const value = isLink ? link(builder, before, cut) : builder.expression(node.expression);
  return unlessNullish(builder, node, value, cut);
}

function unlessNullish(
  builder: Builder,
  node: TS.CallExpression | Access,
  value: Register,
  cut: Block | undefined,
): Register {
  if (!cut || !node.questionDotToken) return value;
  const present = new Block();
  builder.branch(unwrap(node.expression), value, "nullish", cut, present);
  builder.start(present);
  return value;
}

function access(builder: Builder, op: "get" | "method", node: Access, owner: Register): Register {
  const { name, key } = memberKey(builder, node, owner);
  return builder.emit(op, node, [owner].concat(key), name);
}

/** The name of a member or, where that is computed, its register. */
export function memberKey(
  builder: Builder,
  node: Access,
  owner: Register,
): { name: string | undefined; key: Register[] } {
  const name = accessedName(node);
  if (name !== undefined) return { name, key: [] };
  const key = withProtocol(builder, (node as TS.ElementAccessExpression).argumentExpression, "toPropertyKey");
  withProtocol(builder, node.expression, "anyProperty", owner);
  return { name, key: [key] };
}

export function call(
  builder: Builder,
  node: TS.Node,
  form: "call" | "new" | "super",
  callee: Register,
  receiver: Register,
  args: readonly TS.Expression[],
  owner?: TS.Expression,
): Register {
  const { kind } = outermost(node).parent;
  // A `finally` block runs between a `return` and the caller's `await`.
  const isReturned = (kind === Kind.ReturnStatement && !builder.handler) || kind === Kind.ArrowFunction;
  return builder.emit("call", node, operands(builder, args, [callee, receiver]), {
    form,
    expression: ts.isCallExpression(node) ? node : undefined,
    args: args.map(operandOf),
    owner,
    isAwaited: kind === Kind.AwaitExpression || isReturned,
  });
}

/** `super(…)`, after which the fields get their first values. */
export function superCall(
  builder: Builder,
  node: TS.Node,
  self: Register,
  args: readonly TS.Expression[] | undefined,
): Register {
  const base = ts.isClassLike(builder.root) ? baseClassOf(builder.root) : undefined;
  const callee = base && ts.isIdentifier(base) ? load(builder, base) : builder.unknown(base ?? node);
  const implied = {
    form: "super",
    expression: undefined,
    args: undefined,
    owner: undefined,
    isAwaited: false,
  } as const;
  if (args) call(builder, node, "super", callee, self, args);
  else builder.emit("call", node, [callee, self], implied);
  if (ts.isClassLike(builder.root)) initializeFields(builder, builder.root, self);
  return self;
}
