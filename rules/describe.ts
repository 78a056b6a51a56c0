import path from "node:path";
import type TS from "typescript";
import type { Library } from "./libraries/library.js";
import { packageOf, pathIn } from "./libraries/package-of.js";
import * as ts from "./typescript.js";
import type { Fault } from "./checks/fault.js";
import type { LintedFile } from "./checks/linted-file.js";
import { isSure } from "./flow/contents.js";
import type { Contents, Part } from "./flow/values.js";
import type { KeyUse } from "./checker/keys.js";
import type { Project } from "./checker/project.js";
import { hasFlag, isGeneric, typeArgumentsOf } from "./checker/members.js";

// How messages name things. Whatever the checker orders arbitrarily is sorted.

const MOST_NAMES = 8;

export function describeType(project: Project, type: TS.Type): string {
  const print = (member: TS.Type): string => project.checker.typeToString(member);
  if (!type.isUnion() || type.aliasSymbol || hasFlag(type, ts.TypeFlags.Boolean | ts.TypeFlags.EnumLike))
    return print(type);
  const members = type.types.map(print);
  const isBoolean = (name: string): boolean => name === "true" || name === "false";
  const names =
    members.filter(isBoolean).length === 2 ? ["boolean", ...members.filter((name) => !isBoolean(name))] : members;
  return names.sort().join(" | ");
}

/** A named key by its name, a primitive by its keyword, and a class with its type arguments. */
export function describePart(project: Project, part: Pick<Part, "key" | "type"> | KeyUse): string {
  const type = "type" in part ? part.type : part.valueType;
  const isApplied =
    part.key.kind === "class" &&
    part.key.symbol &&
    typeArgumentsOf(project, type).length > 0 &&
    !isGeneric(project, type);
  return isApplied ? describeType(project, type) : part.key.name;
}

function shortList(names: readonly string[]): string[] {
  const sorted = [...new Set(names)].sort();
  return sorted.length > MOST_NAMES
    ? [...sorted.slice(0, MOST_NAMES - 1), `${String(sorted.length - MOST_NAMES + 1)} more`]
    : sorted;
}

/** "`A`, `B` and `C`" */
export function listOf(names: readonly string[]): string {
  const quoted = shortList(names).map((name) => (/^\d+ more$/.test(name) ? name : `\`${name}\``));
  return quoted.length > 1 ? `${quoted.slice(0, -1).join(", ")} and ${quoted.at(-1) ?? ""}` : quoted.join();
}

/** "Product (Meters, string)" */
export function describeContents(project: Project, { parts, rest }: Contents, { wording }: Library): string {
  const names = shortList(parts.filter(isSure).map((part) => describePart(project, part)));
  return `${wording.container} (${names.join(", ") || (rest === "none" ? "empty" : `no known ${wording.part}s`)})`;
}

/** The opening of a message about a fault that only some paths have, or that the arguments cause inside a helper. */
export function describeWhere({ helper, isOnSomePaths }: Fault): string {
  if (helper === undefined) return isOnSomePaths ? "On some paths: " : "";
  return `${isOnSomePaths ? "On some paths, inside" : "Inside"} \`${helper}\`: `;
}

/** ", from line 12", for where a part came in. */
export function describeOrigin(linted: LintedFile, { from }: Part): string {
  if (!from) return "";
  if (from.getSourceFile() !== linted.file) return `, added ${describePlace(from, linted.file)}`;
  return `, from line ${String(linted.placeOf(from).loc.start.line)}`;
}

/** Where a declaration is, seen from the linted file. It has no line number, which would differ in a component file. */
export function describePlace(declaration: TS.Node, from: TS.SourceFile): string {
  const { fileName } = declaration.getSourceFile();
  if (fileName === from.fileName) return "in this file";
  const [own, other] = [packageOf(from.fileName), packageOf(fileName)];
  return `in ${other && other.name !== own?.name ? `${other.name}/${pathIn(other, fileName)}` : path.posix.relative(path.posix.dirname(from.fileName), fileName)}`;
}
