import type TS from "typescript";
import { perNode } from "../syntax/per-node.js";
import { changesField, LIST_MUTATORS } from "../syntax/targets.js";
import { oncePerProject, perProject, type Project } from "./project.js";

// What any code of the project may change, by name. Most files are ruled out by their text, without a walk.

const sourcesOf = oncePerProject(({ program }: Project) =>
  program.getSourceFiles().filter(({ isDeclarationFile }) => !isDeclarationFile),
);

const escaped = (name: string): string => name.replace(/[^\w]/g, "\\$&");

/** Whether nothing assigns a field of this name after its constructor, or mutates a list in one. */
export const isFieldNeverChanged = perProject((project: Project, name: string): boolean => {
  const mayBeTarget = new RegExp(`[.'"\`]\\s*${escaped(name)}(?![\\w$(])`, "g");
  return !sourcesOf(project).some((file) => changesField(file, name, mayBeTarget));
});

/** Whether nothing changes the members of a list, a set or a record through a variable of this name. */
export const isCollectionNeverChanged = perProject((project: Project, name: string): boolean => {
  const methods = [...LIST_MUTATORS, "add", "delete", "clear"].join("|");
  const change = new RegExp(`${escaped(name)}\\s*(?:\\.(?:${methods})\\b|(?:\\[.*\\]|\\.length)\\s*=[^=>])`);
  const extension = new RegExp(`(?:assign|definePropert\\w+)\\(\\s*${escaped(name)}\\b`);
  return sourcesOf(project).every(({ text }) => !change.test(text) && !extension.test(text));
});

const ACCESSOR = /\b[gs]et\s+(#?[\w$]+)\s*\(/g;
const accessorsIn = perNode((file: TS.SourceFile): readonly string[] =>
  Array.from(file.text.matchAll(ACCESSOR), ([, name = ""]) => name),
);

/** The names that a getter or setter with a body may have. Reading any other field runs no code in view. */
export const accessorNamesOf = oncePerProject(
  (project: Project): ReadonlySet<string> => new Set(sourcesOf(project).flatMap(accessorsIn)),
);
