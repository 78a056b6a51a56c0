// Lowers expressions. Each function emits its instructions, and gives the register that holds the value.

import type TS from "typescript";
import {
  type Access,
  accessedName,
  isAccess,
  isAssertion,
  isAssignment,
  isIncrement,
  isWrapper,
  outermost,
  unwrap,
  unwrapAll,
} from "../syntax/expressions.js";
import { isFn } from "../syntax/functions.js";
import { isAnnotated } from "../syntax/jsdoc.js";
import { bodyAt, headerExpressionsOf, type Unit } from "../syntax/scopes.js";
import { baseClassOf, hasModifier, nameText } from "../syntax/tree.js";
import * as ts from "../typescript.js";
import type { Builder } from "./builder.js";
import {
  Block,
  type Member,
  NO_REGISTER,
  type Operand,
  type Operator,
  type Protocol,
  type Register,
  SPREAD,
  type Test,
} from "./instructions.js";
import { bind } from "./patterns.js";
import { closure, load, store } from "./variables.js";

const Kind = ts.SyntaxKind;

const OPERATORS = new Map<TS.SyntaxKind, Operator>([
  [Kind.EqualsEqualsEqualsToken, "==="],
  [Kind.ExclamationEqualsEqualsToken, "==="],
  [Kind.EqualsEqualsToken, "=="],
  [Kind.ExclamationEqualsToken, "=="],
  [Kind.LessThanToken, "<"],
  [Kind.LessThanEqualsToken, "<="],
  [Kind.GreaterThanToken, ">"],
  [Kind.GreaterThanEqualsToken, ">="],
  [Kind.PlusToken, "+"],
  [Kind.PlusEqualsToken, "+"],
  [Kind.PlusPlusToken, "+"],
  [Kind.MinusToken, "-"],
  [Kind.MinusEqualsToken, "-"],
  [Kind.MinusMinusToken, "-"],
  [Kind.InstanceOfKeyword, "instanceof"],
  [Kind.InKeyword, "in"],
]);

/** The operators that evaluate their right side only where a test of the left comes out this way. */
const SHORT_CIRCUITS = new Map<TS.SyntaxKind, readonly [Test, boolean]>([
  [Kind.AmpersandAmpersandToken, ["truthy", true]],
  [Kind.AmpersandAmpersandEqualsToken, ["truthy", true]],
  [Kind.BarBarToken, ["truthy", false]],
  [Kind.BarBarEqualsToken, ["truthy", false]],
  [Kind.QuestionQuestionToken, ["nullish", true]],
  [Kind.QuestionQuestionEqualsToken, ["nullish", true]],
]);

/** Lowers an expression, and gives the register that holds its value. */
export function expression(builder: Builder, node: TS.Node): Register {
  switch (node.kind) {
    case Kind.Identifier:
    case Kind.ThisKeyword:
    case Kind.SuperKeyword:
      return load(builder, node);
    case Kind.StringLiteral:
    case Kind.NoSubstitutionTemplateLiteral:
      return builder.literal(node, (node as TS.StringLiteralLike).text);
    case Kind.NumericLiteral:
      return builder.literal(node, Number((node as TS.NumericLiteral).text));
    case Kind.BigIntLiteral:
      return builder.literal(node, BigInt((node as TS.BigIntLiteral).text.slice(0, -1)));
    case Kind.TrueKeyword:
    case Kind.FalseKeyword:
      return builder.literal(node, node.kind === Kind.TrueKeyword);
    case Kind.NullKeyword:
      return builder.literal(node, null);
    case Kind.OmittedExpression:
      return builder.literal(node, undefined);
    case Kind.CallExpression:
    case Kind.PropertyAccessExpression:
    case Kind.ElementAccessExpression:
      return chain(builder, node as Access);
    case Kind.NewExpression: {
      const { expression: callee, arguments: args = [] } = node as TS.NewExpression;
      return call(builder, node, "new", expression(builder, callee), NO_REGISTER, args);
    }
    case Kind.ArrowFunction:
    case Kind.FunctionExpression:
      return closure(builder, node, bodyAt(node as Unit));
    case Kind.ClassExpression:
      return classOf(builder, node as TS.ClassExpression);
    case Kind.BinaryExpression:
      return binary(builder, node as TS.BinaryExpression);
    case Kind.ConditionalExpression:
      return conditional(builder, node as TS.ConditionalExpression);
    case Kind.PrefixUnaryExpression:
    case Kind.PostfixUnaryExpression:
      return unary(builder, node as TS.PrefixUnaryExpression);
    case Kind.ObjectLiteralExpression:
      return record(builder, node as TS.ObjectLiteralExpression);
    case Kind.ArrayLiteralExpression: {
      const { elements } = node as TS.ArrayLiteralExpression;
      return builder.emit("list", node, operands(builder, elements), elements.map(operandOf));
    }
    case Kind.SpreadElement:
      return withProtocol(builder, (node as TS.SpreadElement).expression, "iterate");
    case Kind.TemplateExpression: {
      const values = childrenOf(node).map((child) => withProtocol(builder, child, "toPrimitive"));
      return builder.emit("compute", node, values, "use");
    }
    case Kind.RegularExpressionLiteral:
    case Kind.MetaProperty:
    case Kind.ImportKeyword:
    case Kind.PrivateIdentifier:
      return builder.unknown(node);
    case Kind.SatisfiesExpression: {
      const inner = (node as TS.SatisfiesExpression).expression;
      return builder.emit("checkType", node, [expression(builder, inner)], inner);
    }
    case Kind.AwaitExpression:
      return builder.emit("await", node, operands(builder, childrenOf(node)), undefined);
    case Kind.YieldExpression:
      return yielding(builder, node as TS.YieldExpression);
    case Kind.TypeOfExpression:
      return builder.emit("compute", node, operands(builder, childrenOf(node)), "typeof");
    case Kind.VoidExpression:
      builder.emit("compute", node, operands(builder, childrenOf(node)), "use");
      return builder.literal(node, undefined);
    case Kind.DeleteExpression: {
      const target = unwrapAll((node as TS.DeleteExpression).expression);
      return isAccess(target) ? assign(builder, target, () => builder.unknown(node)) : opaque(builder, node);
    }
    case Kind.JsxElement:
    case Kind.JsxSelfClosingElement:
      return jsx(builder, node as TS.JsxElement | TS.JsxSelfClosingElement);
    default: {
      if (!isWrapper(node)) return opaque(builder, node);
      const inner = expression(builder, node.expression);
      return isAssertion(node) || node.kind === Kind.ExpressionWithTypeArguments
        ? builder.emit("cast", node, [inner], undefined)
        : inner;
    }
  }
}

function operands(builder: Builder, nodes: readonly TS.Node[], registers: Register[] = []): Register[] {
  for (const node of nodes) registers.push(expression(builder, node));
  return registers;
}

/** The default for any syntax: its expressions are evaluated, and handed to code that may do anything. */
export function opaque(builder: Builder, node: TS.Node): Register {
  return builder.emit("opaque", node, operands(builder, childrenOf(node)), undefined);
}

/** Lowers an expression to whose value the language then applies a protocol. */
function withProtocol(
  builder: Builder,
  node: TS.Node,
  protocol: Protocol,
  value = expression(builder, node),
): Register {
  if (!ts.isLiteralExpression(node)) builder.emit("implicit", node, [value], protocol, NO_REGISTER);
  return value;
}

function operandOf(node: TS.Expression): Operand {
  return { node, spread: ts.isSpreadElement(node) ? node.expression : undefined };
}

/** The attributes of an element meet the type of its component's props. */
function jsx(builder: Builder, node: TS.JsxElement | TS.JsxSelfClosingElement): Register {
  const element = opaque(builder, node);
  const opening = node.kind === Kind.JsxElement ? node.openingElement : node;
  return builder.emit("checkType", opening, [element], undefined);
}

/** The nearest expressions below a node, through the parts of templates and JSX. */
function childrenOf(node: TS.Node, found: TS.Node[] = []): TS.Node[] {
  node.forEachChild((child) => {
    if (child.kind !== Kind.JsxExpression && child.kind !== Kind.JsxAttributes && isOperand(child)) found.push(child);
    else if (!ts.isTypeNode(child)) childrenOf(child, found);
  });
  return found;
}

function isOperand(node: TS.Node): boolean {
  const { kind, parent } = node;
  const isPartOfJsx = kind === Kind.JsxOpeningElement || kind === Kind.JsxOpeningFragment;
  const isTemplateOfTag = kind === Kind.TemplateExpression && parent.kind === Kind.TaggedTemplateExpression;
  return ts.isExpression(node) && !isPartOfJsx && !isTemplateOfTag;
}

/** Lowers a test to jumps: to `yes` if it is truthy, and else to `no`. */
export function condition(builder: Builder, test: TS.Expression, yes: Block, no: Block): void {
  const node = unwrapAll(test);
  const operator = ts.isBinaryExpression(node) ? node.operatorToken.kind : undefined;
  if (ts.isPrefixUnaryExpression(node) && node.operator === Kind.ExclamationToken)
    condition(builder, node.operand, no, yes);
  else if (operator === Kind.AmpersandAmpersandToken || operator === Kind.BarBarToken) {
    const { left, right } = node as TS.BinaryExpression;
    const further = new Block();
    condition(
      builder,
      left,
      operator === Kind.BarBarToken ? yes : further,
      operator === Kind.BarBarToken ? further : no,
    );
    builder.start(further);
    condition(builder, right, yes, no);
  } else builder.branch(node, expression(builder, node), "truthy", yes, no);
}

function conditional(builder: Builder, node: TS.ConditionalExpression): Register {
  const [yes, no, after, result] = [new Block(), new Block(), new Block(), builder.temporary()];
  condition(builder, node.condition, yes, no);
  for (const [block, value] of [
    [yes, node.whenTrue],
    [no, node.whenFalse],
  ] as const) {
    builder.start(block);
    builder.scoped(() => builder.emit("copy", node, [expression(builder, value)], undefined, result));
    builder.jump(after);
  }
  builder.start(after);
  return result;
}

/** A call or a member access, which may end a chain that `?.` cuts short. */
function chain(builder: Builder, node: TS.CallExpression | Access): Register {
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
  const value = isLink ? link(builder, before, cut) : expression(builder, node.expression);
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
  const { name, key } = keyOf(builder, node, owner);
  return builder.emit(op, node, [owner].concat(key), name);
}

/** The name of a member or, where that is computed, its register. */
function keyOf(builder: Builder, node: Access, owner: Register): { name: string | undefined; key: Register[] } {
  const name = accessedName(node);
  if (name !== undefined) return { name, key: [] };
  const key = withProtocol(builder, (node as TS.ElementAccessExpression).argumentExpression, "toPropertyKey");
  withProtocol(builder, node.expression, "anyProperty", owner);
  return { name, key: [key] };
}

function call(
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

export function initializeFields(builder: Builder, node: TS.ClassLikeDeclaration, self: Register): void {
  const parameters = node.members.find((member) => ts.isConstructorDeclaration(member) && member.body) as
    TS.ConstructorDeclaration | undefined;
  for (const parameter of parameters?.parameters ?? []) {
    if (!parameter.modifiers?.some(({ kind }) => kind !== Kind.Decorator)) continue;
    const value = builder.emit("checkType", parameter, [load(builder, parameter.name)], undefined);
    builder.emit("put", parameter, [self, value], nameText(parameter.name), NO_REGISTER);
  }
  for (const field of node.members) {
    if (!ts.isPropertyDeclaration(field) || !field.initializer || hasModifier(field, Kind.StaticKeyword)) continue;
    const { initializer } = field;
    builder.scoped(() =>
      builder.emit("put", field, [self, declared(builder, field, initializer)], nameText(field.name), NO_REGISTER),
    );
  }
}

/** The first value of a variable or field. */
export function declared(builder: Builder, declaration: TS.Node, initializer: TS.Expression): Register {
  const value = expression(builder, initializer);
  return isAnnotated(declaration) ? builder.emit("checkType", declaration, [value], initializer) : value;
}

/** Lowers what runs where a class is declared, and gives the class. */
export function classOf(builder: Builder, node: TS.ClassLikeDeclaration): Register {
  const base = baseClassOf(node);
  if (base) builder.emit("compute", base, [expression(builder, base)], "use");
  const escaping = operands(builder, [node, ...node.members].flatMap(headerExpressionsOf));
  for (const member of node.members) {
    const { initializer } = member as Partial<TS.PropertyDeclaration>;
    if (initializer && hasModifier(member, Kind.StaticKeyword)) escaping.push(declared(builder, member, initializer));
    // A static block runs now, and whoever has an instance can call its methods.
    const body = builder.scopes.bodies.get(member);
    if (body && (body.captures.size > 0 || !isFn(member))) escaping.push(closure(builder, member, body));
  }
  if (escaping.length > 0) builder.emit("opaque", node, escaping, undefined, NO_REGISTER);
  return closure(builder, node, bodyAt(node));
}

function record(builder: Builder, node: TS.ObjectLiteralExpression): Register {
  const [members, values]: [Member[], Register[]] = [[], []];
  for (const member of node.properties) {
    const name = nameText(member.name);
    if (member.name && name === undefined)
      builder.emit(
        "compute",
        member.name,
        childrenOf(member.name).map((key) => withProtocol(builder, key, "toPropertyKey")),
        "use",
      );
    // What an accessor gives is not known until it is read.
    members.push(ts.isSpreadAssignment(member) ? SPREAD : ts.isAccessor(member) ? undefined : name);
    if (isFn(member)) values.push(closure(builder, member, bodyAt(member)));
    else if (ts.isSpreadAssignment(member)) values.push(withProtocol(builder, member.expression, "copyProperties"));
    else values.push(expression(builder, ts.isPropertyAssignment(member) ? member.initializer : member.name));
  }
  return builder.emit("record", node, values, members);
}

/** The consumer of a generator gets the value, and may do anything before the generator resumes. */
function yielding(builder: Builder, node: TS.YieldExpression): Register {
  const { expression: yielded, asteriskToken } = node;
  if (!yielded || asteriskToken) return opaque(builder, node);
  return builder.emit(
    "opaque",
    node,
    [builder.emit("checkType", node, [expression(builder, yielded)], yielded)],
    undefined,
  );
}

function unary(builder: Builder, node: TS.PrefixUnaryExpression): Register {
  const { operator, operand } = node;
  if (operator === Kind.MinusToken && ts.isNumericLiteral(operand)) return builder.literal(node, -Number(operand.text));
  if (operator === Kind.ExclamationToken) return builder.emit("compute", node, [expression(builder, operand)], "!");
  if (!isIncrement(node))
    return builder.emit("compute", node, [withProtocol(builder, operand, "toPrimitive")], "arithmetic");
  let before = NO_REGISTER;
  const after = assign(builder, operand, (read) =>
    builder.emit(
      "compute",
      node,
      [(before = read()), builder.literal(node, 1)],
      OPERATORS.get(operator) ?? "arithmetic",
    ),
  );
  return ts.isPostfixUnaryExpression(node) && before !== NO_REGISTER ? before : after;
}

function binary(builder: Builder, node: TS.BinaryExpression): Register {
  const { left, right } = node;
  const { kind } = node.operatorToken;
  const shortCircuit = SHORT_CIRCUITS.get(kind);
  const assigned = (): Register => builder.emit("checkType", left, [expression(builder, right)], right);
  if (shortCircuit) {
    const target = isAssignment(node) ? targetOf(builder, left) : undefined;
    const result = builder.emit("copy", node, [target ? target.read() : expression(builder, left)], undefined);
    builder.when(left, result, ...shortCircuit, () =>
      builder.emit("copy", node, [target ? target.write(assigned()) : expression(builder, right)], undefined, result),
    );
    return result;
  }
  if (kind === Kind.EqualsToken) return assign(builder, left, assigned);
  if (isAssignment(node)) return assign(builder, left, (read) => operate(builder, node, read()));
  const first = expression(builder, left);
  if (kind === Kind.CommaToken) return expression(builder, right);
  const result = operate(builder, node, first);
  const isNegated = kind === Kind.ExclamationEqualsEqualsToken || kind === Kind.ExclamationEqualsToken;
  return isNegated ? builder.emit("compute", node, [result], "!") : result;
}

/** Lowers the right operand, and the operator. */
function operate(builder: Builder, node: TS.BinaryExpression, first: Register): Register {
  const { left, right } = node;
  const operator = OPERATORS.get(node.operatorToken.kind) ?? "arithmetic";
  const second = expression(builder, right);
  const isNullTest = operator === "==" && (isNullOrUndefined(left) || isNullOrUndefined(right));
  if (operator === "instanceof") withProtocol(builder, right, "hasInstance", second);
  if (!isNullTest && operator !== "===" && operator !== "instanceof" && operator !== "in") {
    withProtocol(builder, left, "toPrimitive", first);
    withProtocol(builder, right, "toPrimitive", second);
  }
  return builder.emit("compute", node, [first, second], operator);
}

function isNullOrUndefined(node: TS.Node): boolean {
  return node.kind === Kind.NullKeyword || (ts.isIdentifier(node) && node.text === "undefined");
}

const PATTERNS = new Set([
  Kind.ObjectBindingPattern,
  Kind.ArrayBindingPattern,
  Kind.ObjectLiteralExpression,
  Kind.ArrayLiteralExpression,
]);

/** A name, a member or a pattern to assign to. The owner and the key of a member are evaluated once, up front. */
function targetOf(builder: Builder, target: TS.Node): { read: () => Register; write: (value: Register) => Register } {
  const node = unwrapAll(target as TS.Expression);
  if (isAccess(node)) {
    const owner = expression(builder, node.expression);
    const { name, key } = keyOf(builder, node, owner);
    return {
      read: () => builder.emit("get", node, [owner, ...key], name),
      write(value) {
        builder.emit("put", node, [owner, value, ...key], name, NO_REGISTER);
        return value;
      },
    };
  }
  return {
    read: () => expression(builder, node),
    write(value) {
      if (ts.isIdentifier(node)) store(builder, node, value);
      else if (PATTERNS.has(node.kind)) bind(builder, node, value, { expression, assign });
      else builder.emit("opaque", node, [value, ...operands(builder, childrenOf(node))], undefined);
      return value;
    },
  };
}

/** Assigns to a name, a member or a pattern. `valueOf` may read what is there. */
export function assign(builder: Builder, target: TS.Node, valueOf: (read: () => Register) => Register): Register {
  const { read, write } = targetOf(builder, target);
  return write(valueOf(read));
}
