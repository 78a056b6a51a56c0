// Matches declarations to the operations in the libraries' descriptions.

import fs from "node:fs";
import path from "node:path";
import type TS from "typescript";
import type { Library, Operation } from "../../libraries/library.js";
import { packageOf } from "../../libraries/package-of.js";
import { SettingsError } from "../../libraries/settings.js";
import { nameText, walk } from "../../syntax/tree.js";
import * as ts from "../../typescript.js";
import { oncePerProject, perProject, type Project } from "../project.js";

export interface LibraryFunction {
  readonly library: Library;
  readonly operation: Operation;
  /** The name that the library gives it. */
  readonly name: string;
  /** What the receiver of a call is. */
  readonly receiver: Operation["receiver"];
}

/** The name of a function or member, and that of its owner. One at the top of a file has no owner. */
function namesOf(declaration: TS.Node): { readonly name: string; readonly owner?: string } | undefined {
  const name = nameText((declaration as TS.NamedDeclaration).name);
  if (name === undefined || ts.isSourceFile(declaration)) return undefined;
  const holder = ts.isVariableDeclaration(declaration) ? declaration.parent.parent.parent : declaration.parent;
  if (ts.isSourceFile(holder)) return { name };
  const isAnonymous = ts.isModuleBlock(holder) || ts.isTypeLiteralNode(holder) || ts.isObjectLiteralExpression(holder);
  if (!isAnonymous && !ts.isClassLike(holder) && !ts.isInterfaceDeclaration(holder)) return undefined;
  const named = ts.findAncestor(holder, (node) => ts.isBlock(node) || (node as TS.NamedDeclaration).name !== undefined);
  // `declare module "name" {…}` is the top of a module too.
  if (named && ts.isModuleDeclaration(named) && ts.isStringLiteral(named.name)) return { name };
  const owner = nameText((named as TS.NamedDeclaration | undefined)?.name);
  return owner === undefined ? undefined : { name, owner };
}

/** The library function that a declaration is, by its package, owner and name. */
export const declaredFunction = perProject((project: Project, declaration: TS.Node): LibraryFunction | undefined => {
  const files = project.libraries.declaredIn(declaration.getSourceFile());
  const { name, owner } = (files.length > 0 ? namesOf(declaration) : undefined) ?? {};
  if (name === undefined || ts.isClassLike(declaration)) return undefined;
  for (const { library, module } of files) {
    const prefix = owner ?? module;
    const spellings = prefix === undefined ? [name] : [`${prefix}.${name}`, ...(owner ? [] : [`${prefix}.*`])];
    const operation = library.operations[spellings.find((one) => Object.hasOwn(library.operations, one)) ?? ""];
    // Where operations are listed by module, the members of a type that has a module's name are not among them.
    if (!operation || (module !== undefined && owner !== undefined && !operation.receiver)) continue;
    const isMethod = owner !== undefined && operation.kind !== "empty" && !operation.roles.includes("subject");
    return { library, operation, name, receiver: operation.receiver ?? (isMethod ? "subject" : undefined) };
  }
  return undefined;
});

/** Throws if the user's settings describe an operation that the installed library does not declare. */
export const checkDescriptions = oncePerProject(({ program, libraries }: Project): void => {
  for (const [entry, library] of libraries.own) {
    const declared = new Set<string>();
    const files = program
      .getSourceFiles()
      .filter((file) => libraries.declaredIn(file).some((one) => one.library === library));
    for (const file of files) {
      walk(file, (node) => {
        const { name, owner } = namesOf(node) ?? {};
        if (name !== undefined) declared.add(owner === undefined ? name : `${owner}.${name}`);
        return !ts.isBlock(node);
      });
    }
    const described = files.length > 0 ? Object.keys(library.operations) : [];
    const missing = described.find((name) => !declared.has(name) && isWhole(library, files, name));
    if (missing === undefined) continue;
    const member = missing.slice(missing.indexOf(".") + 1).toLowerCase();
    const likely = [...declared].find((name) => name.slice(name.indexOf(".") + 1).toLowerCase() === member);
    const remedy = likely ? `Write "${likely}"` : 'Name it as it is declared, "function" or "Owner.member"';
    throw new SettingsError(entry, `${library.file ?? library.packages.join()} declares no "${missing}". ${remedy}.`);
  }
});

/** A project may load only some entries of a package, and the operation may be in another. */
function isWhole(library: Library, files: readonly TS.SourceFile[], operation: string): boolean {
  const owner = library.file === undefined ? packageOf(files[0]?.fileName ?? "") : undefined;
  if (!owner) return true;
  const loaded = new Set(files.map(({ fileName }) => path.normalize(fileName)));
  const words = operation.split(".").map((word) => new RegExp(`\\b${word.replaceAll("$", "\\$")}\\b`));
  const mayDeclare = (folder: string): boolean =>
    fs.readdirSync(folder, { withFileTypes: true }).some((entry) => {
      const name = path.join(folder, entry.name);
      if (entry.isDirectory()) return entry.name !== "node_modules" && mayDeclare(name);
      if (!/\.[cm]?tsx?$/.test(name) || loaded.has(name)) return false;
      const text = fs.readFileSync(name, "utf8");
      // A copy for another module format declares the same as the file that is loaded.
      const isCopy = files.some(
        (file) =>
          path.basename(file.fileName).split(".")[0] === entry.name.split(".")[0] &&
          words.every((word) => word.test(file.text)),
      );
      return !isCopy && words.every((word) => word.test(text));
    });
  return !mayDeclare(owner.folder);
}
