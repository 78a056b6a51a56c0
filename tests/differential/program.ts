import type { Cause } from "./evidence.js";

export const FILES = ["imported", "main"] as const;
export type FileName = (typeof FILES)[number];

/** A place where paths part, whose outcome may serve as an assumption. */
export interface Branch {
  /** The entry that runs the function it is in. */
  readonly owner: string;
  /** Its standing when that function is the one under test, and when it is called as a helper. */
  readonly own: Standing;
  readonly called: Standing;
}

/** `arguable` is for what the definition of a certain fault can be read to allow, but does not plainly name. */
export type Standing = "assumption" | "arguable" | "none";

/**
 * `core` programs stay within what the rules promise to follow, so their faults are owed a report. The rules may be
 * silent on the others, though never wrong: `open` ones do what no analysis can follow everywhere, and `library` ones
 * use other containers.
 */
export const FAMILIES = ["core", "open", "library"] as const;
export type Family = (typeof FAMILIES)[number];

/**
 * A generated program. Text between `«` and `»` is only in the copy that is run, where it calls `run/marks.ts`. `§`
 * stands for a prefix that keeps the names of one program apart from the others in a file.
 */
export interface Program {
  readonly family: Family;
  /** What it tries out, for the reader of a failure. */
  readonly topic: string;
  readonly files: Readonly<Record<FileName, readonly string[]>>;
  /** What `main` imports from the other file. */
  readonly imports: readonly string[];
  /** The exports to run: `main`, and one for each helper, which calls it with no more than its type asks for. */
  readonly entries: readonly string[];
  readonly branches: ReadonlyMap<string, Branch>;
  /** What is wrong in its written types, which need not show in a run. */
  readonly typeFaults: readonly Cause[];
  /** Whether it works on containers while its module loads. */
  readonly hasTopLevelCode?: boolean;
  /** Whether its fault was planted in a nested function, which unlike a helper cannot be run on its own. */
  readonly hasNestedFault: boolean;
}

export function plainText(text: string): string {
  return text.replace(/«[^»]*»/g, "");
}

export function markedText(text: string): string {
  return text.replace(/[«»]/g, "");
}

/** An update that is lost on purpose. One from a call that has effects is only a possible fault. */
export type Loss = "planted" | "has effects";

/** The program as it is linted or, with `markedText`, as it is run. */
export function sourceOf({ files: { imported, main } }: Program, textOf = plainText): string {
  const lines = imported.length > 0 ? ["// imported.ts", ...imported, "// main.ts", ...main] : main;
  return textOf(lines.join("\n")).replaceAll("§", "").replace(/\n+/g, "\n");
}
