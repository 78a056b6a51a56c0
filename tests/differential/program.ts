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

/** A reason for which the design asks for a report on code that runs clean. */
export type Cause =
  | "lenient call on a missing part"
  | "base class beside its subclass"
  | "two parts typed as one base class"
  | "write that leaves a stale type"
  | "type that lists a part which no key finds"
  | "part that the type does not list";

/**
 * A generated program. Text between `«` and `»` is only in the copy that is run, where it calls `run/marks.ts`. `§`
 * stands for a prefix that keeps the names of one program apart from the others in a file.
 */
export interface Program {
  readonly files: Readonly<Record<FileName, readonly string[]>>;
  /** What `main` imports from the other file. */
  readonly imports: readonly string[];
  /** The exports to run: `main`, and one for each helper, which calls it with no more than its type asks for. */
  readonly entries: readonly string[];
  readonly branches: ReadonlyMap<string, Branch>;
  /** The causes that lie in its types alone, and so need not show in a run. */
  readonly causes: readonly Cause[];
  /** Whether its fault was planted in a nested function, which unlike a helper cannot be run on its own. */
  readonly hasNestedFault: boolean;
}

export function plainText(text: string): string {
  return text.replace(/«[^»]*»/g, "");
}

export function markedText(text: string): string {
  return text.replace(/[«»]/g, "");
}

/** How sure it is that nothing but a report is right for a product that is made and never read. */
export type Loss = "planted" | "has effects" | "incidental";

/** The program as it is linted or, with `markedText`, as it is run. */
export function sourceOf({ files: { imported, main } }: Program, textOf = plainText): string {
  const lines = imported.length > 0 ? ["// imported.ts", ...imported, "// main.ts", ...main] : main;
  return textOf(lines.join("\n")).replaceAll("§", "").replace(/\n+/g, "\n");
}
