// Keeps the checker from overflowing its stack on code like `const b = f(a); const c = f(b); …`.

import type TS from "typescript";
import { perNode } from "../syntax/per-node.js";
import { walk } from "../syntax/tree.js";
import * as ts from "../typescript.js";
import { dependsOn } from "./imports.js";
import { oncePerProject, type Project } from "./project.js";

/** The checker recurses once for each link of a chain of constants, and overflows the stack at a few hundred. */
const SAFE_LENGTH = 100;

const DECLARES = /\b(?:const|let|var)\b/g;

/** The variables at regular steps along each long chain in a file, in source order. */
const longChainsIn = perNode((file: TS.SourceFile): readonly TS.Node[] => {
  const found: TS.Node[] = [];
  if (file.isDeclarationFile || (file.text.match(DECLARES)?.length ?? 0) < SAFE_LENGTH) return found;
  const visit = (node: TS.Node): boolean => {
    const statements = ts.isSourceFile(node) || ts.isBlock(node) || ts.isModuleBlock(node) ? node.statements : [];
    if (statements.length > SAFE_LENGTH) found.push(...chainIn(statements));
    return (
      !ts.isTypeNode(node) &&
      !ts.isCallExpression(node) &&
      !ts.isImportDeclaration(node) &&
      !ts.isReturnStatement(node) &&
      !ts.isIfStatement(node)
    );
  };
  visit(file);
  walk(file, visit);
  return found;
});

function chainIn(statements: readonly TS.Statement[]): TS.Node[] {
  const depths = new Map<string, number>();
  const links: TS.Node[] = [];
  for (const { name, initializer } of statements
    .filter(ts.isVariableStatement)
    .flatMap(({ declarationList }) => [...declarationList.declarations])) {
    if (!initializer || !ts.isIdentifier(name)) continue;
    let depth = ts.isIdentifier(initializer) ? (depths.get(initializer.text) ?? 0) : 0;
    walk(initializer, (node) => {
      if (ts.isIdentifier(node)) depth = Math.max(depth, depths.get(node.text) ?? 0);
      return true;
    });
    depths.set(name.text, depth + 1);
    if ((depth + 1) % (SAFE_LENGTH / 2) === 0) links.push(name);
  }
  return links;
}

const filesWithLongChains = oncePerProject(({ program }: Project): readonly TS.SourceFile[] =>
  program.getSourceFiles().filter((file) => longChainsIn(file).length > 0),
);

/**
 * Resolves the types along each long chain that a file can see, from the start as `tsc` does. The checker caches them,
 * so no later query recurses through the whole chain.
 */
export function settleLongChains(project: Project, file: TS.SourceFile, asksAboutImports: boolean): void {
  for (const other of asksAboutImports ? filesWithLongChains(project) : [file]) {
    if (dependsOn(project, file, other))
      for (const link of longChainsIn(other)) project.checker.getTypeAtLocation(link);
  }
}
