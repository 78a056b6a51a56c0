import type TS from "typescript";
import { unwrapAll } from "../syntax/expressions.js";
import { hasReturnType, isFn } from "../syntax/functions.js";
import * as ts from "../typescript.js";
import type { Builder } from "./builder.js";
import { assign, classOf, condition, declared, expression } from "./expressions.js";
import { Block, NO_REGISTER, type Register } from "./instructions.js";
import { load, makeCell, store } from "./variables.js";

const Kind = ts.SyntaxKind;

/** What a jump may have to leave. */
type Around =
  | {
      readonly labels: readonly string[];
      readonly after: Block;
      readonly next?: Block;
      readonly takesBreak: boolean;
      isLeft: boolean;
    }
  /** A `finally` block. Each jump through it is marked in `way`, and goes on behind it. */
  | { readonly cleanup: Block; readonly way: Register; readonly waiting: Map<symbol, () => void> };

/** Lowers the statements of one function. */
export class Statements {
  readonly #around: Around[] = [];
  readonly #result: Register;

  constructor(private readonly builder: Builder) {
    this.#result = builder.temporary();
  }

  all(nodes: readonly TS.Statement[]): void {
    for (const node of nodes) this.lower(node);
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
          "compute",
          node,
          [expression(builder, (node as TS.ExportAssignment).expression)],
          "other",
        );
      case Kind.DebuggerStatement:
        return void builder.emit("effect", node, [], undefined);
      default:
    }
  }

  #within(around: Around, lower: () => void): void {
    this.#around.push(around);
    lower();
    this.#around.pop();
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
      if (builder.loop && isScoped) makeCell(builder, builder.scopes.variables.get(name));
      const value = assign(builder, name, () =>
        initializer ? declared(builder, declaration, initializer) : builder.literal(name, undefined),
      );
      if (flags & ts.NodeFlags.Using) builder.emit("effect", declaration, [value], undefined);
    }
  }

  return(node: TS.Node, value: TS.Expression | undefined): void {
    const { builder } = this;
    const { root, yielded } = builder;
    let result = value ? expression(builder, value) : builder.literal(node, undefined);
    if (yielded !== NO_REGISTER) {
      builder.emit("effect", node, [result], undefined);
      result = yielded;
    } else if (ts.isClassLike(root)) result = load(builder, root, builder.scopes.bodies.get(root)?.self);
    else if (value && isFn(root) && hasReturnType(root)) result = builder.emit("checkType", root, [result], undefined);
    if (this.#around.some((around) => "cleanup" in around))
      result = builder.emit("copy", node, [result], undefined, this.#result);
    this.#leave(-1, () => builder.end("return", node, [result], undefined));
  }

  /** Runs every `finally` block inside `#around[depth]`, and then `arrive`. */
  #leave(depth: number, arrive: () => void): void {
    const nearest = this.#around.findLast((around, at) => at > depth && "cleanup" in around);
    if (!nearest || !("cleanup" in nearest)) return arrive();
    const way = Symbol(nearest.waiting.size);
    nearest.waiting.set(way, () => this.#leave(depth, arrive));
    this.builder.literal(this.builder.root, way, nearest.way);
    this.builder.jump(nearest.cleanup);
  }

  #jump(node: TS.BreakOrContinueStatement): void {
    const isBreak = node.kind === Kind.BreakStatement;
    const label = node.label?.text;
    const depth = this.#around.findLastIndex(
      (around) =>
        "labels" in around &&
        (isBreak || around.next !== undefined) &&
        (label === undefined ? around.takesBreak : around.labels.includes(label)),
    );
    const target = this.#around[depth];
    if (!target || !("labels" in target)) return;
    for (const around of this.#around.slice(isBreak ? depth : depth + 1)) if ("labels" in around) around.isLeft = true;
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

  /** The test stands twice, before the body and behind it, so that "it goes round again" is a block of its own. */
  #loop(node: TS.IterationStatement, labels: readonly string[]): void {
    const { builder } = this;
    const {
      initializer,
      incrementor,
      condition: forTest,
      expression: subject,
    } = node as TS.Node as Partial<TS.ForStatement & { expression: TS.Expression }>;
    const isEach = ts.isForOfStatement(node) || node.kind === Kind.ForInStatement;
    const [head, next, again, after] = [new Block(), new Block(false), new Block(), new Block()];
    let [list, index, element] = [NO_REGISTER, NO_REGISTER, NO_REGISTER];
    let target: TS.Node | undefined = initializer;
    if (isEach && subject) {
      list = expression(builder, subject);
      if (!ts.isForOfStatement(node)) list = builder.emit("compute", subject, [list], "keys");
      [index, element] = [builder.literal(node, 0), builder.temporary()];
      if (initializer && ts.isVariableDeclarationList(initializer)) target = initializer.declarations[0]?.name;
    } else if (initializer && ts.isVariableDeclarationList(initializer)) this.#variables(initializer);
    else if (initializer) expression(builder, initializer);

    const test = isEach ? undefined : (forTest ?? subject);
    const isEndless = !isEach && (!test || unwrapAll(test).kind === Kind.TrueKeyword);
    const enter = (block: Block): void => {
      if (isEach) builder.end("next", target ?? node, [list, index], undefined, [block, after], element);
      else if (test && !isEndless) builder.scoped(() => condition(builder, test, block, after));
      else builder.jump(block);
    };
    if (node.kind !== Kind.DoStatement) enter(head);

    const outer = builder.loop;
    const around = { labels, after, next, takesBreak: true, isLeft: false };
    builder.loop = { head, index };
    builder.start(head);
    if (isEach && target) {
      if (target !== initializer) makeCell(builder, builder.scopes.variables.get(target));
      const isAwaited = (node as TS.ForOfStatement).awaitModifier !== undefined;
      assign(builder, target, () => (isAwaited ? builder.emit("await", target, [element], undefined) : element));
      if ((initializer?.flags ?? 0) & ts.NodeFlags.Using) builder.emit("effect", target, [element], undefined);
    }
    this.#within(around, () => this.lower(node.statement));
    builder.start(next);
    if (incrementor) expression(builder, incrementor);
    if (isEndless && !around.isLeft) {
      const stop = new Block(false);
      builder.branch(node, builder.emit("compute", node, [], "other"), "truthy", again, stop);
      builder.start(stop);
      builder.end("stop", node, [], undefined);
    } else enter(again);
    builder.start(again);
    builder.jump(head);
    builder.loop = outer;
    builder.start(after);
  }

  #switch(node: TS.SwitchStatement, labels: readonly string[]): void {
    const { builder } = this;
    const subject = expression(builder, node.expression);
    const after = new Block();
    const clauses = node.caseBlock.clauses.map((clause) => ({ clause, entry: new Block(), body: new Block() }));
    for (const { clause, entry } of clauses) {
      if (!ts.isCaseClause(clause)) continue;
      // That no case fits is nothing that anyone wrote.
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
    const { builder } = this;
    if (!node.finallyBlock) return this.#tryCatch(node);
    const { handler } = builder;
    // What was thrown is kept here. An older value in that register would seem to be read behind the `finally` block.
    const [failed, after, saved] = [new Block(false), new Block(), builder.literal(builder.root, undefined)];
    const around = { cleanup: new Block(), way: builder.temporary(), waiting: new Map<symbol, () => void>() };
    const depth = this.#around.length - 1;
    this.#within(around, () => {
      builder.handler = failed;
      builder.start(new Block(false));
      this.#tryCatch(node);
      builder.handler = handler;
      builder.start(new Block());
      this.#leave(depth, () => builder.jump(after));
      builder.start(failed);
      builder.emit("copy", node, [builder.thrown], undefined, saved);
      this.#leave(depth, () => builder.end("throw", builder.root, [saved], undefined));
    });
    builder.start(around.cleanup);
    this.lower(node.finallyBlock);
    for (const [way, goOn] of around.waiting) {
      const [taken, further] = [new Block(false), new Block(false)];
      builder.branch(
        node,
        builder.emit("compute", node, [around.way, builder.literal(node, way)], "==="),
        "truthy",
        taken,
        further,
      );
      builder.start(taken);
      goOn();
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
