// How messages name things. Whatever the checker orders arbitrarily is sorted.

import path from "node:path";
import type TS from "typescript";
import type { Fault } from "./checks/check.js";
import { isPresent } from "./domain/contents.js";
import type { Contents, Part } from "./domain/values.js";
import type { LintedFile } from "./driver/linted-file.js";
import { holderOf } from "./fixes/intended-keys.js";
import type { Library } from "./libraries/library.js";
import { packageOf, pathIn } from "./libraries/package-of.js";
import { contains, isSynthetic, nameText } from "./syntax/tree.js";
import { compareKeys, type TypedKey } from "./types/keys/comparison.js";
import { hasFlag, isGeneric, typeArgumentsOf } from "./types/predicates.js";
import type { Project } from "./types/project.js";
import * as ts from "./typescript.js";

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
export function describePart(project: Project, part: Pick<Part, "key" | "type"> | TypedKey): string {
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

/** "A, B and C" */
export function listOf(names: readonly string[]): string {
  const all = shortList(names);
  return all.length > 1 ? `${all.slice(0, -1).join(", ")} and ${all.at(-1) ?? ""}` : all.join();
}

/** Gives a part's name in backticks, or without where `quote` is empty. */
export type Namer = (part: Part | TypedKey, quote?: "`" | "") => string;

/**
 * Names the parts of one message. Namesakes are told apart by their variable, their file, their line or their value.
 */
export function namerOf(linted: LintedFile, all: readonly (Part | TypedKey)[]): Namer {
  const { project, file } = linted;
  const holder = ({ key }: Part | TypedKey): TS.NamedDeclaration | undefined => {
    if (key.kind === "named") return holderOf(project, key);
    return key.kind === "class" ? key.symbol?.declarations?.[0] : undefined;
  };
  return (part, quote = "`") => {
    const name = describePart(project, part);
    const quoted = (text: string): string => quote + text + quote;
    const others = all.filter(
      (other) => describePart(project, other) === name && compareKeys(project, other.key, part.key) === "different",
    );
    const ways: ((one: Part | TypedKey, node: TS.NamedDeclaration | undefined) => string | undefined)[] = [
      (_, node) => node && quoted(nameText(node.name) ?? name),
      (_, node) => node && `${quoted(name)} ${describePlace(node, file, "from")}`,
      (_, node) => node && `${quoted(name)} ${describeLine(linted, node)}`,
      (one) => `${quoted(name)} for ${quoted(describeType(project, "type" in one ? one.type : one.valueType))}`,
    ];
    const tellsApart = (way: (typeof ways)[number]): boolean => {
      const [own, ...rest] = [part, ...others].map((one) => way(one, holder(one)));
      return own !== undefined && rest.every((text) => text !== undefined && text !== own);
    };
    return (others.length > 0 ? ways.find(tellsApart)?.(part, holder(part)) : undefined) ?? quoted(name);
  };
}

function describeLine(linted: LintedFile, node: TS.Node): string {
  const source = node.getSourceFile();
  if (source === linted.file) return `from line ${String(linted.placeOf(node).loc.start.line)}`;
  const { line } = source.getLineAndCharacterOfPosition(node.getStart());
  return `${describePlace(node, linted.file, "from")}:${String(line + 1)}`;
}

/** "Product (Meters, string)" */
export function describeContents(name: Namer, { parts, rest }: Contents, { wording }: Library): string {
  const names = shortList(parts.filter(isPresent).map((part) => name(part, "")));
  return `${wording.container} (${names.join(", ") || (rest === "none" ? "empty" : `no known ${wording.part}s`)})`;
}

/** The opening of a message about a fault that only some paths have, or that the arguments cause inside a helper. */
export function describeWhere({ helper, isOnSomePaths }: Fault): string {
  if (helper === undefined) return isOnSomePaths ? "On some paths: " : "";
  return `${isOnSomePaths ? "On some paths, inside" : "Inside"} \`${helper}\`: `;
}

/** ", from line 12", for where the first of two parts came in. */
export function describeOrigin(linted: LintedFile, { first: { from }, second, node }: Fault<"duplicate">): string {
  if (!from || isSynthetic(from)) return "";
  if (from.getSourceFile() !== linted.file) return `, added ${describePlace(from, linted.file)}`;
  const lineOf = (one: TS.Node): number => linted.placeOf(one).loc.start.line;
  const isSameLine = lineOf(from) === lineOf(node);
  const line = isSameLine ? "this line" : `line ${String(lineOf(from))}`;
  if (from === second.from && !ts.isSpreadElement(from) && (isSameLine || contains(from, node) || contains(node, from)))
    return `, from an earlier pass through ${line}`;
  return isSameLine ? "" : `, from ${line}`;
}

/** Where a declaration is, seen from the linted file. It has no line number, which would differ in a component file. */
export function describePlace(declaration: TS.Node, from: TS.SourceFile, preposition = "in"): string {
  const { fileName } = declaration.getSourceFile();
  if (fileName === from.fileName) return `${preposition} this file`;
  const [own, other] = [packageOf(from.fileName), packageOf(fileName)];
  return `${preposition} ${other && other.name !== own?.name ? `${other.name}/${pathIn(other, fileName)}` : path.posix.relative(path.posix.dirname(from.fileName), fileName)}`;
}

/** The code that an updater is handed to, with its line if the report is on another. */
export function describeReceiver(linted: LintedFile, { node, handedAt }: Fault<"repeatedUpdater">): string {
  const line = linted.placeOf(handedAt).loc.start.line;
  return contains(handedAt, node) ? "the code that it is handed to" : `the code that gets it on line ${String(line)}`;
}
