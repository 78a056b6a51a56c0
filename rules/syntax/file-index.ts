// What the searches of a whole project need of one file. One walk collects it, and it lasts through edits to other
// files.

import type TS from "typescript";
import * as ts from "../typescript.js";
import { type Access, isAccess, outermost } from "./expressions.js";
import { perNode } from "./per-node.js";
import { assignmentTargetsOf } from "./targets.js";
import { hasNoRuntimeCode, nameText, walk } from "./tree.js";

export interface FileIndex {
  /** The names of its getters and setters. */
  readonly accessorNames: string[];
  /** The names of its methods, and of the fields and properties that may hold a function. */
  readonly methodNames: string[];
  /** The member accesses that it assigns or deletes. */
  readonly assignedMembers: Access[];
  /** The classes that extend or implement something. */
  readonly subclasses: TS.ClassLikeDeclaration[];
  /** The specifiers of the modules that it uses as a whole: `f(namespace)`, `import("./module.js")`. */
  readonly escapingModules: TS.Node[];
}

export const indexOfFile = perNode((file: TS.SourceFile): FileIndex => {
  const index: FileIndex = {
    accessorNames: [],
    methodNames: [],
    assignedMembers: [],
    subclasses: [],
    escapingModules: [],
  };
  const namespaces = namespaceImportsOf(file);
  const addName = (names: string[], node: TS.Node): void =>
    void names.push(nameText((node as TS.NamedDeclaration).name) ?? "");
  walk(file, (node, kind) => {
    switch (kind) {
      case ts.SyntaxKind.Identifier: {
        const specifier = namespaces.get((node as TS.Identifier).text);
        if (specifier && !isAccess(node.parent)) index.escapingModules.push(specifier);
        break;
      }
      case ts.SyntaxKind.PropertyAccessExpression:
        return !ts.isIdentifier((node as Access).expression);
      case ts.SyntaxKind.ImportKeyword:
        if (ts.isCallExpression(node.parent)) index.escapingModules.push(...node.parent.arguments.slice(0, 1));
        break;
      case ts.SyntaxKind.GetAccessor:
      case ts.SyntaxKind.SetAccessor:
        addName(index.accessorNames, node);
        break;
      case ts.SyntaxKind.MethodDeclaration:
        addName(index.methodNames, node);
        break;
      case ts.SyntaxKind.PropertyDeclaration: {
        const { initializer } = node as TS.PropertyDeclaration;
        if (initializer && !ts.isLiteralExpression(initializer)) addName(index.methodNames, node);
        break;
      }
      case ts.SyntaxKind.ArrowFunction:
      case ts.SyntaxKind.FunctionExpression:
        if (ts.isPropertyAssignment(outermost(node).parent)) addName(index.methodNames, outermost(node).parent);
        break;
      case ts.SyntaxKind.ClassDeclaration:
      case ts.SyntaxKind.ClassExpression:
        if ((node as TS.ClassLikeDeclaration).heritageClauses) index.subclasses.push(node as TS.ClassLikeDeclaration);
        break;
      default:
        for (const target of assignmentTargetsOf(node)) if (isAccess(target)) index.assignedMembers.push(target);
    }
    return !hasNoRuntimeCode(kind);
  });
  return index;
});

/** The specifier of each `import * as name`, by that name. */
function namespaceImportsOf(file: TS.SourceFile): ReadonlyMap<string, TS.Node> {
  return new Map(
    file.statements.filter(ts.isImportDeclaration).flatMap(({ importClause, moduleSpecifier }) => {
      const names = importClause?.namedBindings;
      return names && ts.isNamespaceImport(names) ? [[names.name.text, moduleSpecifier] as const] : [];
    }),
  );
}
