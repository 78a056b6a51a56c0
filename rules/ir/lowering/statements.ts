// Lowers a statement by its kind, to blocks and the jumps between them.

import type TS from "typescript";
import * as ts from "../../typescript.js";
import { Block } from "../instructions.js";
import type { Builder } from "./builder.js";
import { classOf } from "./classes.js";
import { condition } from "./conditions.js";
import { declareVariables, enterScope } from "./declarations.js";
import { disposing, isUsing, tryStatement } from "./exceptions.js";
import { breakOrContinue, returning } from "./jumps.js";
import { loop } from "./loops.js";
import { opaque } from "./operands.js";
import { store } from "./variables.js";

const Kind = ts.SyntaxKind;

export function statements(builder: Builder, nodes: readonly TS.Statement[]): void {
  for (const node of nodes) if (ts.isVariableStatement(node)) enterScope(builder, node.declarationList);
  inOrder(builder, nodes);
}

function inOrder(builder: Builder, nodes: readonly TS.Statement[]): void {
  for (const [at, node] of nodes.entries()) {
    builder.statement(node);
    if (ts.isVariableStatement(node) && isUsing(node.declarationList))
      return disposing(builder, node.declarationList, () => inOrder(builder, nodes.slice(at + 1)));
  }
}

export function statement(builder: Builder, node: TS.Statement, labels: readonly string[]): void {
  switch (node.kind) {
    case Kind.ExpressionStatement:
      return void builder.expression((node as TS.ExpressionStatement).expression);
    case Kind.VariableStatement:
      return declareVariables(builder, (node as TS.VariableStatement).declarationList);
    case Kind.ReturnStatement:
      return returning(builder, node, (node as TS.ReturnStatement).expression);
    case Kind.Block:
    case Kind.ModuleBlock:
      return statements(builder, (node as TS.Block).statements);
    case Kind.IfStatement:
      return ifStatement(builder, node as TS.IfStatement);
    case Kind.ForStatement:
    case Kind.WhileStatement:
    case Kind.DoStatement:
    case Kind.ForOfStatement:
    case Kind.ForInStatement:
      return loop(builder, node as TS.IterationStatement, labels);
    case Kind.SwitchStatement:
      return switchStatement(builder, node as TS.SwitchStatement, labels);
    case Kind.TryStatement:
      return tryStatement(builder, node as TS.TryStatement);
    case Kind.ThrowStatement:
      return builder.end("throw", node, [builder.expression((node as TS.ThrowStatement).expression)], undefined);
    case Kind.BreakStatement:
    case Kind.ContinueStatement:
      return breakOrContinue(builder, node as TS.BreakOrContinueStatement);
    case Kind.LabeledStatement: {
      const { label, statement } = node as TS.LabeledStatement;
      const [all, after] = [[...labels, label.text], new Block()];
      builder.within({ labels: all, after, takesUnlabelledBreak: false, hasJumpOut: false }, () =>
        builder.statement(statement, all),
      );
      return void builder.start(after);
    }
    case Kind.ClassDeclaration:
      return store(builder, (node as TS.ClassDeclaration).name ?? node, classOf(builder, node as TS.ClassDeclaration));
    case Kind.ModuleDeclaration: {
      const { body } = node as TS.ModuleDeclaration;
      return body && builder.statement(body as TS.Statement);
    }
    case Kind.ExportAssignment:
      return void builder.emit(
        "opaque",
        node,
        [builder.expression((node as TS.ExportAssignment).expression)],
        undefined,
      );
    case Kind.EnumDeclaration:
      for (const { initializer } of (node as TS.EnumDeclaration).members)
        if (initializer) builder.emit("compute", initializer, [builder.expression(initializer)], "use");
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

function ifStatement(builder: Builder, { expression: test, thenStatement, elseStatement }: TS.IfStatement): void {
  const [yes, no, after] = [new Block(), new Block(), new Block()];
  condition(builder, test, yes, no);
  builder.start(yes);
  builder.statement(thenStatement);
  builder.jump(after);
  builder.start(no);
  if (elseStatement) builder.statement(elseStatement);
  builder.start(after);
}

function switchStatement(builder: Builder, node: TS.SwitchStatement, labels: readonly string[]): void {
  const subject = builder.expression(node.expression);
  const after = new Block();
  const clauses = node.caseBlock.clauses.map((clause) => ({ clause, entry: new Block(), body: new Block() }));
  for (const { clause, entry } of clauses) {
    if (!ts.isCaseClause(clause)) continue;
    // Without a `default`, the path on which no case matches may never be taken, so it is no assumption.
    const further = Block.artificial();
    builder.scoped(() => {
      const matches = builder.emit("compute", clause, [subject, builder.expression(clause.expression)], "===");
      builder.branch(clause, matches, "truthy", entry, further);
    });
    builder.start(further);
  }
  builder.jump(clauses.find(({ clause }) => ts.isDefaultClause(clause))?.entry ?? after);
  builder.within({ labels, after, takesUnlabelledBreak: true, hasJumpOut: false }, () => {
    for (const { clause, entry, body } of clauses) {
      builder.jump(body);
      builder.start(entry);
      builder.start(body);
      statements(builder, clause.statements);
    }
  });
  builder.start(after);
}
