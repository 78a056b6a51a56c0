// Lowers statements to blocks and the jumps between them.

import type TS from "typescript";
import { boundNamesOf } from "../syntax/declarations.js";
import { unwrapAll } from "../syntax/expressions.js";
import { hasReturnType, isFn } from "../syntax/functions.js";
import * as ts from "../typescript.js";
import type { Builder } from "./builder.js";
import { assign, classOf, condition, declared, expression, opaque } from "./expressions.js";
import { Block, NO_REGISTER, type Register } from "./instructions.js";
import { load, makeCell, store } from "./variables.js";

const Kind = ts.SyntaxKind;

/** A loop, a `switch` or a labelled statement. */
interface JumpTarget {
  readonly labels: readonly string[];
  readonly after: Block;
  /** Where `continue` goes. */
  readonly next?: Block;
  /** Whether a `break` without a label leaves it. */
  readonly takesBreak: boolean;
  /** Whether some jump leaves it. */
  isLeft: boolean;
}

/** A `finally` block, which is lowered once. Each jump through it leaves a token, which says where to go on after it. */
interface Finalizer {
  readonly cleanup: Block;
  readonly token: Register;
  readonly continuations: Map<symbol, () => void>;
}

type Enclosing = JumpTarget | Finalizer;

/** What the kinds of loop do differently. */
interface LoopHeader {
  readonly index: Register;
  readonly isEndless: boolean;
  test(body: Block, after: Block): void;
  round(lowerBody: () => void): void;
  advance(): void;
}

const isUsing = ({ flags }: TS.VariableDeclarationList): boolean => (flags & ts.NodeFlags.Using) !== 0;

/** `for (const x of [a, b])`. No value from before such a loop gets past its body, and def-use chains must not say so. */
function hasFirstRound(node: TS.IterationStatement): boolean {
  const list = ts.isForOfStatement(node) ? unwrapAll(node.expression) : undefined;
  return list !== undefined && ts.isArrayLiteralExpression(list) && !list.elements.every(ts.isSpreadElement);
}

/** Lowers the statements of one function. */
export class Statements {
  readonly #enclosing: Enclosing[] = [];
  readonly #result: Register;

  constructor(private readonly builder: Builder) {
    this.#result = builder.temporary();
  }

  all(nodes: readonly TS.Statement[]): void {
    for (const [at, node] of nodes.entries()) {
      this.lower(node);
      if (ts.isVariableStatement(node) && isUsing(node.declarationList))
        return this.#disposing(node.declarationList, () => this.all(nodes.slice(at + 1)));
    }
  }

  lower(node: TS.Statement, labels: readonly string[] = []): void {
    this.builder.scoped(() => this.#statement(node, labels));
  }

  #statement(node: TS.Statement, labels: readonly string[]): void {
    const { builder } = this;
    switch (node.kind) {
      case Kind.ExpressionStatement:
        return void expression(builder, (node as TS.ExpressionStatement).expression);
      case Kind.VariableStatement:
        return this.#variables((node as TS.VariableStatement).declarationList);
      case Kind.ReturnStatement:
        return this.return(node, (node as TS.ReturnStatement).expression);
      case Kind.Block:
      case Kind.ModuleBlock:
        return this.all((node as TS.Block).statements);
      case Kind.IfStatement:
        return this.#if(node as TS.IfStatement);
      case Kind.ForStatement:
      case Kind.WhileStatement:
      case Kind.DoStatement:
      case Kind.ForOfStatement:
      case Kind.ForInStatement:
        return this.#loop(node as TS.IterationStatement, labels);
      case Kind.SwitchStatement:
        return this.#switch(node as TS.SwitchStatement, labels);
      case Kind.TryStatement:
        return this.#try(node as TS.TryStatement);
      case Kind.ThrowStatement:
        return builder.end("throw", node, [expression(builder, (node as TS.ThrowStatement).expression)], undefined);
      case Kind.BreakStatement:
      case Kind.ContinueStatement:
        return this.#jump(node as TS.BreakOrContinueStatement);
      case Kind.LabeledStatement: {
        const { label, statement } = node as TS.LabeledStatement;
        const [all, after] = [[...labels, label.text], new Block()];
        this.#within({ labels: all, after, takesBreak: false, isLeft: false }, () => this.lower(statement, all));
        return void builder.start(after);
      }
      case Kind.ClassDeclaration:
        return store(
          builder,
          (node as TS.ClassDeclaration).name ?? node,
          classOf(builder, node as TS.ClassDeclaration),
        );
      case Kind.ModuleDeclaration: {
        const { body } = node as TS.ModuleDeclaration;
        return body && this.lower(body as TS.Statement);
      }
      case Kind.ExportAssignment:
        return void builder.emit(
          "opaque",
          node,
          [expression(builder, (node as TS.ExportAssignment).expression)],
          undefined,
        );
      case Kind.EnumDeclaration:
        for (const { initializer } of (node as TS.EnumDeclaration).members)
          if (initializer) builder.emit("compute", initializer, [expression(builder, initializer)], "use");
        return;
      case Kind.EmptyStatement:
      case Kind.FunctionDeclaration:
      case Kind.InterfaceDeclaration:
      case Kind.TypeAliasDeclaration:
      case Kind.ImportDeclaration:
      case Kind.ImportEqualsDeclaration:
      case Kind.ExportDeclaration:
      case Kind.NamespaceExportDeclaration:
        return;
      default:
        opaque(builder, node);
    }
  }

  /** Lowers the rest of the scope of a `using` declaration, at whose end its values are disposed of. */
  #disposing(list: TS.VariableDeclarationList, lowerRest: () => void): void {
    const { builder } = this;
    const resources = (): Register[] => list.declarations.map(({ name }) => load(builder, name));
    this.#tryFinally(list, lowerRest, () => builder.emit("opaque", list, resources(), undefined, NO_REGISTER));
  }

  #within(around: Enclosing, lower: () => void): void {
    this.#enclosing.push(around);
    lower();
    this.#enclosing.pop();
  }

  #variables({ declarations, flags, parent }: TS.VariableDeclarationList): void {
    const { builder } = this;
    const isScoped = (flags & ts.NodeFlags.BlockScoped) !== 0;
    const isAmbient = (parent as Partial<TS.VariableStatement>).modifiers?.some(
      ({ kind }) => kind === Kind.DeclareKeyword,
    );
    for (const declaration of isAmbient ? [] : declarations) {
      const { name, initializer } = declaration;
      if (!initializer && !isScoped) continue;
      // Each round of a loop has a variable of its own.
      if (builder.loop && isScoped) this.#makeCells(name);
      assign(builder, name, () =>
        initializer ? declared(builder, declaration, initializer) : builder.literal(name, undefined),
      );
    }
  }

  #makeCells(name: TS.BindingName, keepValues = false): void {
    const { builder } = this;
    for (const bound of boundNamesOf(name)) makeCell(builder, builder.scopes.variables.get(bound), keepValues);
  }

  return(node: TS.Node, value: TS.Expression | undefined): void {
    const { builder } = this;
    const { root } = builder;
    let result = value ? expression(builder, value) : builder.literal(node, undefined);
    if (ts.isClassLike(root) && !value) result = load(builder, root, builder.scopes.bodies.get(root)?.self);
    else if (value && isFn(root) && !root.asteriskToken && hasReturnType(root))
      result = builder.emit("checkType", root, [result], value);
    if (this.#enclosing.some((around) => "cleanup" in around))
      result = builder.emit("copy", node, [result], undefined, this.#result);
    this.#leave(-1, () => builder.end("return", node, [result], undefined));
  }

  /** Runs every `finally` block inside `#enclosing[depth]`, and then `arrive`. */
  #leave(depth: number, arrive: () => void): void {
    const nearest = this.#enclosing.findLast((around, at) => at > depth && "cleanup" in around);
    if (!nearest || !("cleanup" in nearest)) return arrive();
    const token = Symbol(nearest.continuations.size);
    nearest.continuations.set(token, () => this.#leave(depth, arrive));
    this.builder.literal(this.builder.root, token, nearest.token);
    this.builder.jump(nearest.cleanup);
  }

  #jump(node: TS.BreakOrContinueStatement): void {
    const isBreak = node.kind === Kind.BreakStatement;
    const label = node.label?.text;
    const depth = this.#enclosing.findLastIndex(
      (around) =>
        "labels" in around &&
        (isBreak || around.next !== undefined) &&
        (label === undefined ? around.takesBreak : around.labels.includes(label)),
    );
    const target = this.#enclosing[depth];
    if (!target || !("labels" in target)) return;
    for (const around of this.#enclosing.slice(isBreak ? depth : depth + 1))
      if ("labels" in around) around.isLeft = true;
    this.#leave(depth, () => this.builder.jump(isBreak ? target.after : (target.next ?? target.after)));
  }

  #if({ expression: test, thenStatement, elseStatement }: TS.IfStatement): void {
    const { builder } = this;
    const [yes, no, after] = [new Block(), new Block(), new Block()];
    condition(builder, test, yes, no);
    builder.start(yes);
    this.lower(thenStatement);
    builder.jump(after);
    builder.start(no);
    if (elseStatement) this.lower(elseStatement);
    builder.start(after);
  }

  /** The test is lowered twice, before the body and after it, so that "the loop goes round again" is a block of its own. */
  #loop(node: TS.IterationStatement, labels: readonly string[]): void {
    const { builder } = this;
    const [head, next, again, after] = [new Block(), new Block(false), new Block(), new Block()];
    const isOverList = ts.isForOfStatement(node) || node.kind === Kind.ForInStatement;
    const header = isOverList ? this.#listHeader(node as TS.ForInOrOfStatement) : this.#testHeader(node);
    const skipped = hasFirstRound(node) ? new Block(false) : after;
    if (node.kind !== Kind.DoStatement) header.test(head, skipped);
    if (skipped !== after) {
      builder.start(skipped);
      builder.end("stop", node, [], undefined);
    }

    const outer = builder.loop;
    const target = { labels, after, next, takesBreak: true, isLeft: false };
    builder.loop = { head, index: header.index };
    builder.start(head);
    this.#within(target, () => header.round(() => this.lower(node.statement)));
    builder.start(next);
    header.advance();
    if (header.isEndless && !target.isLeft) {
      const stop = new Block(false);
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
  #listHeader(node: TS.ForInOrOfStatement): LoopHeader {
    const { builder } = this;
    const { initializer, expression: subject } = node;
    const value = expression(builder, subject);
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
        if (name && initializer.flags & ts.NodeFlags.BlockScoped) this.#makeCells(name);
        assign(builder, target, () => (isAwaited ? builder.emit("await", target, [element], undefined) : element));
        if (declarations && isUsing(declarations)) this.#disposing(declarations, lowerBody);
        else lowerBody();
      },
      advance: () => undefined,
    };
  }

  /** `for`, `while` and `do` */
  #testHeader(node: TS.IterationStatement): LoopHeader {
    const { builder } = this;
    const { initializer, incrementor } = node as Partial<TS.ForStatement>;
    const test = ts.isForStatement(node) ? node.condition : (node as TS.WhileStatement).expression;
    const declarations = initializer && ts.isVariableDeclarationList(initializer) ? initializer : undefined;
    if (declarations) this.#variables(declarations);
    else if (initializer) expression(builder, initializer);
    const isEndless = !test || unwrapAll(test).kind === Kind.TrueKeyword;
    return {
      index: NO_REGISTER,
      isEndless,
      test: (body, after) =>
        isEndless ? builder.jump(body) : builder.scoped(() => condition(builder, test, body, after)),
      round: (lowerBody) =>
        declarations && isUsing(declarations) ? this.#disposing(declarations, lowerBody) : lowerBody(),
      advance: () => {
        // The closures of one round keep that round's `let` variables, and the next round works on copies.
        if (declarations && declarations.flags & ts.NodeFlags.BlockScoped)
          for (const { name } of declarations.declarations) this.#makeCells(name, true);
        if (incrementor) expression(builder, incrementor);
      },
    };
  }

  #switch(node: TS.SwitchStatement, labels: readonly string[]): void {
    const { builder } = this;
    const subject = expression(builder, node.expression);
    const after = new Block();
    const clauses = node.caseBlock.clauses.map((clause) => ({ clause, entry: new Block(), body: new Block() }));
    for (const { clause, entry } of clauses) {
      if (!ts.isCaseClause(clause)) continue;
      // Without a `default`, the path on which no case matches may never be taken, so it is no assumption.
      const further = new Block(false);
      builder.scoped(() => {
        const matches = builder.emit("compute", clause, [subject, expression(builder, clause.expression)], "===");
        builder.branch(clause, matches, "truthy", entry, further);
      });
      builder.start(further);
    }
    builder.jump(clauses.find(({ clause }) => ts.isDefaultClause(clause))?.entry ?? after);
    this.#within({ labels, after, takesBreak: true, isLeft: false }, () => {
      for (const { clause, entry, body } of clauses) {
        builder.jump(body);
        builder.start(entry);
        builder.start(body);
        this.all(clause.statements);
      }
    });
    builder.start(after);
  }

  #try(node: TS.TryStatement): void {
    const { finallyBlock } = node;
    if (!finallyBlock) return this.#tryCatch(node);
    this.#tryFinally(
      node,
      () => this.#tryCatch(node),
      () => this.lower(finallyBlock),
    );
  }

  #tryFinally(node: TS.Node, lowerBody: () => void, lowerCleanup: () => void): void {
    const { builder } = this;
    const { handler } = builder;
    // `saved` keeps what was thrown. It is cleared first, or its old value would seem to be read after the cleanup.
    const [failed, after, saved] = [new Block(false), new Block(), builder.literal(builder.root, undefined)];
    const finalizer: Finalizer = { cleanup: new Block(), token: builder.temporary(), continuations: new Map() };
    const depth = this.#enclosing.length - 1;
    this.#within(finalizer, () => {
      builder.handler = failed;
      builder.start(new Block(false));
      lowerBody();
      builder.handler = handler;
      builder.start(new Block());
      this.#leave(depth, () => builder.jump(after));
      builder.start(failed);
      builder.emit("copy", node, [builder.thrown], undefined, saved);
      this.#leave(depth, () => builder.end("throw", builder.root, [saved], undefined));
    });
    builder.start(finalizer.cleanup);
    lowerCleanup();
    for (const [token, lowerContinuation] of finalizer.continuations) {
      const [taken, further] = [new Block(false), new Block(false)];
      const matches = builder.emit("compute", node, [finalizer.token, builder.literal(node, token)], "===");
      builder.branch(node, matches, "truthy", taken, further);
      builder.start(taken);
      lowerContinuation();
      builder.start(further);
    }
    builder.end("stop", node, [], undefined);
    builder.start(after);
  }

  #tryCatch({ tryBlock, catchClause }: TS.TryStatement): void {
    const { builder } = this;
    if (!catchClause) return this.lower(tryBlock);
    const { handler, isCaught } = builder;
    const [caught, after] = [new Block(), new Block()];
    [builder.handler, builder.isCaught] = [caught, true];
    builder.start(new Block(false));
    this.lower(tryBlock);
    [builder.handler, builder.isCaught] = [handler, isCaught];
    builder.start(new Block());
    builder.jump(after);
    builder.start(caught);
    if (catchClause.variableDeclaration) assign(builder, catchClause.variableDeclaration.name, () => builder.thrown);
    this.lower(catchClause.block);
    builder.start(after);
  }
}
