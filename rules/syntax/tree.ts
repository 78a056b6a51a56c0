import type TS from "typescript";
import * as ts from "../typescript.js";

/** Visits the nodes below `root` in source order, without recursion. Returning `false` skips a node's children. */
export function walk(root: TS.Node, visit: (node: TS.Node, kind: TS.SyntaxKind) => boolean | undefined): void {
  const stack: TS.Node[] = [];
  const children: TS.Node[] = [];
  const collect = (child: TS.Node): void => void children.push(child);
  for (let node: TS.Node | undefined = root; node; node = stack.pop()) {
    const { kind } = node;
    if ((node !== root && visit(node, kind) === false) || kind <= ts.SyntaxKind.LastToken) continue;
    node.forEachChild(collect);
    for (let child = children.pop(); child; child = children.pop()) stack.push(child);
  }
}

/** Visits only the nodes whose text contains `text`, which skips most of a file. */
export function walkAround(file: TS.SourceFile, text: string, visit: (node: TS.Node) => void): void {
  let match = file.text.indexOf(text);
  if (match < 0) return;
  walk(file, (node) => {
    if (match >= 0 && match < node.pos) match = file.text.indexOf(text, node.pos);
    const isAround = match >= 0 && match < node.end;
    if (isAround) visit(node);
    return isAround;
  });
}

/** Whether some node below `code` passes a test. By default the functions in it are tested, but not entered. */
export function hasNode(
  code: TS.Node,
  test: (node: TS.Node) => boolean,
  isEntered = (node: TS.Node): boolean => !ts.isFunctionLike(node),
): boolean {
  let isFound = false;
  walk(code, (node) => !(isFound ||= test(node)) && isEntered(node));
  return isFound;
}

/**
 * Whether a kind of node is a type, or a declaration of a type or an import, so that no expression in it is evaluated.
 */
export function hasNoRuntimeCode(kind: TS.SyntaxKind): boolean {
  return (
    kind === ts.SyntaxKind.ImportDeclaration ||
    kind === ts.SyntaxKind.InterfaceDeclaration ||
    kind === ts.SyntaxKind.TypeAliasDeclaration ||
    (kind >= ts.SyntaxKind.FirstTypeNode && kind <= ts.SyntaxKind.LastTypeNode)
  );
}

export function isLoop(node: TS.Node): node is TS.IterationStatement {
  return node.kind >= ts.SyntaxKind.DoStatement && node.kind <= ts.SyntaxKind.ForOfStatement;
}

/** A node's parent. The compiler's own type hides that a source file has none. */
export function parentOf(node: TS.Node): TS.Node | undefined {
  return node.parent;
}

export function contains(outer: TS.Node, inner: TS.Node): boolean {
  return outer.pos <= inner.pos && inner.end <= outer.end && outer.getSourceFile() === inner.getSourceFile();
}

export function isJavaScript(node: TS.Node): boolean {
  return (node.flags & ts.NodeFlags.JavaScriptFile) !== 0;
}

export function hasModifier(node: TS.Node, kind: TS.SyntaxKind): boolean {
  return (node as { modifiers?: readonly TS.Node[] }).modifiers?.some((modifier) => modifier.kind === kind) ?? false;
}

/** The text of a name that is not computed. */
export function nameText(name: TS.Node | undefined): string | undefined {
  return name && (ts.isMemberName(name) || ts.isStringLiteralLike(name) || ts.isNumericLiteral(name))
    ? name.text
    : undefined;
}

export function baseClassOf(node: TS.ClassLikeDeclaration): TS.Expression | undefined {
  return node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0]?.expression;
}

/**
 * The file name for the built-ins that are modelled as source code. No project has that file, so the checker must not
 * be asked about its nodes.
 */
export const SYNTHETIC_FILE = "<models>.js";

export function isSynthetic(node: TS.Node): boolean {
  return node.getSourceFile().fileName === SYNTHETIC_FILE;
}
