import type { Branch, Family, Program } from "../program.js";
import { indent } from "./scope.js";

/** A program with `main` as its only entry. */
export interface Sketch {
  /** The lines of the other file. `main.ts` imports all that it exports. */
  readonly imported?: readonly string[];
  /** The top level of `main.ts`. */
  readonly top?: readonly string[];
  /** The body of `main`. */
  readonly body: readonly string[];
  readonly hasTopLevelCode?: boolean;
}

const IN_MAIN: Branch = { owner: "main", own: "assumption", called: "assumption" };

/** A condition whose outcome may serve as an assumption. */
export function assumed(id: string, condition: string): string {
  return `«$.took("${id}", »${condition}«)»`;
}

export function block(head: string, lines: readonly string[], end = "}"): string[] {
  return [`${head} {`.trimStart(), ...indent(lines), end];
}

export function programFrom(family: Family, topic: string, sketch: Sketch): Program {
  const { imported = [], top = [], body, hasTopLevelCode } = sketch;
  const isAsync = body.some((line) => /\bawait\b/.test(line));
  const main = [...top, ...block(`export ${isAsync ? "async " : ""}function §main()`, body)];
  const namesIn = (lines: readonly string[], pattern: RegExp) =>
    [...lines.join("\n").matchAll(pattern)].map(([, name = ""]) => name);
  return {
    family,
    topic,
    files: { imported, main },
    imports: namesIn(imported, /^export \w+ (§\w+)/gm),
    entries: ["main"],
    branches: new Map(namesIn(main, /\$\.(?:took|round)\("(\w+)"/g).map((id) => [id, IN_MAIN])),
    typeFaults: [],
    hasNestedFault: false,
    hasTopLevelCode,
  };
}
