import ts from "typescript";
import { type FileName, markedText } from "../program.js";
import type { Site, Span } from "../sites.js";

export interface Instrumented {
  readonly text: string;
  readonly sites: readonly Site[];
  /** Where types are written. */
  readonly types: readonly Span[];
}

const MARKS_WITH_SITES = ["$.stage", "$.typed", "$.lost", "$.handed"];

/** For each offset in the marked text, the offset in the plain one. */
function plainOffsetsOf(source: string): number[] {
  const offsets = [0];
  let isInMark = false;
  let offset = 0;
  for (const character of source) {
    if (character === "«" || character === "»") isInMark = character === "«";
    else offsets.push(isInMark ? offset : ++offset);
  }
  return offsets;
}

function nameOf({ expression }: ts.CallExpression): string {
  // A step that is applied in place goes by the name of the function that made it.
  if (ts.isCallExpression(expression)) return nameOf(expression);
  if (!ts.isPropertyAccessExpression(expression)) return ts.isIdentifier(expression) ? expression.text : "";
  const isMark = ts.isIdentifier(expression.expression) && expression.expression.text === "$";
  return (isMark ? "$." : "") + expression.name.text;
}

/**
 * Makes the marked copy of a program keep its own call stack, through `run/stack.ts`, so that whatever happens in a run
 * can be traced to places in the text that is linted. A call is entered only once its arguments have been evaluated:
 *
 *     add(p, 1)   becomes   $stack.leave(7, $stack.save(), add(p, 1, ...$stack.enter(7)))
 */
export function instrument(source: string, file: FileName, firstId: number): Instrumented {
  const marked = markedText(source);
  const offsets = plainOffsetsOf(source);
  const tree = ts.createSourceFile("program.ts", marked, ts.ScriptTarget.Latest);
  const insertions: [offset: number, text: string][] = [];
  const sites: Site[] = [];
  const types: Span[] = [];

  const spanOf = (node: ts.Node): Span => ({
    file,
    start: offsets[node.getStart(tree)] ?? 0,
    end: offsets[node.end] ?? 0,
  });

  function wrap(node: ts.Node, opening: string, closing: string, inside: () => void): void {
    insertions.push([node.getStart(tree), opening]);
    inside();
    insertions.push([node.end, closing]);
  }

  function visitCall(call: ts.CallExpression, site: Site): void {
    sites.push(site);
    wrap(call, `$stack.leave(${String(site.id)}, $stack.save(), `, ")", () => {
      visit(call.expression, site, true);
      types.push(...(call.typeArguments ?? []).map(spanOf));
      for (const argument of call.arguments) {
        if (site.name === "then") wrap(argument, "$stack.bind(", ")", () => visit(argument, site));
        else visit(argument, site);
      }
      const comma = call.arguments.length > 0 && !call.arguments.hasTrailingComma ? ", " : "";
      insertions.push([call.end - 1, `${comma}...$stack.enter(${String(site.id)})`]);
    });
  }

  function visit(node: ts.Node, parent: Site | undefined, isCallee = false): void {
    const inside = () => ts.forEachChild(node, (child) => visit(child, ts.isFunctionLike(node) ? undefined : parent));
    if (ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node)) {
      types.push(spanOf(node));
    } else if (ts.isCallExpression(node)) {
      const [name, span] = [nameOf(node), spanOf(node)];
      const isSite = span.start < span.end && (!name.startsWith("$.") || MARKS_WITH_SITES.includes(name));
      if (isSite) visitCall(node, { ...span, id: firstId + sites.length, name, isCallee, parent });
      else inside();
    } else if (ts.isAwaitExpression(node) || ts.isYieldExpression(node)) {
      wrap(node, "$stack.restore($stack.save(), ", ")", inside);
    } else if (ts.isTryStatement(node)) {
      const open = (block: ts.Block, text: string) => insertions.push([block.getStart(tree) + 1, text]);
      if (node.catchClause) open(node.catchClause.block, "$stack.caught($try);");
      if (node.finallyBlock) open(node.finallyBlock, "$stack.restore($try);");
      wrap(node, "{ const $try = $stack.save(); ", " }", inside);
    } else {
      inside();
    }
  }

  visit(tree, undefined);
  insertions.sort(([one], [other]) => one - other);
  const pieces = insertions.map(([offset, text], at) => marked.slice(insertions[at - 1]?.[0] ?? 0, offset) + text);
  return { text: pieces.join("") + marked.slice(insertions.at(-1)?.[0] ?? 0), sites, types };
}
