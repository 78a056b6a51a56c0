// Validates the libraries that a user describes in `settings["product-types"]`.

import fs from "node:fs";
import path from "node:path";
import { Libraries } from "./index.js";
import { type Library, type Operation, PLAIN_WORDING, PUBLIC_KINDS, PUBLIC_ROLES } from "./library.js";

type Kind = (typeof PUBLIC_KINDS)[number];
type Role = (typeof PUBLIC_ROLES)[number];

/** A mistake in the description of the library `name`. It stops the run, as ESLint's own errors in a config do. */
export class SettingsError extends Error {
  constructor(name: string | undefined, problem: string) {
    const entry = name === undefined ? "" : `.libraries[${JSON.stringify(name)}]`;
    super(`Wrong description in settings["product-types"]${entry}: ${problem}`);
  }
}

/** The roles that each kind needs, and those that it may have. */
const ROLES_OF: Readonly<Record<Kind, { readonly needs: readonly Role[]; readonly takes: readonly Role[] }>> = {
  empty: { needs: [], takes: [] },
  set: { needs: ["subject", "key"], takes: ["value"] },
  update: { needs: ["subject", "key", "callback"], takes: [] },
  remove: { needs: ["subject", "key"], takes: ["value"] },
  read: { needs: ["subject", "key"], takes: [] },
  has: { needs: ["subject", "key"], takes: [] },
  copy: { needs: [], takes: ["subject", "key", "value", "callback"] },
};

/** The other way to supply a role that no argument has. */
const ALTERNATIVES: Partial<Record<Role, string>> = {
  key: ', or give a fixed "key"',
  subject: ', or name it "Owner.member"',
};

const BUILT_IN = new Libraries(new Map());
const parsed = new Map<string, Libraries>();

/**
 * The built-in libraries and those in `settings["product-types"]`. A path is taken from the first of `folders` that has
 * it.
 */
export function librariesOf(settings: unknown, folders: readonly string[]): Libraries {
  if (settings === undefined) return BUILT_IN;
  const text = JSON.stringify([folders, settings]);
  let libraries = parsed.get(text);
  if (!libraries) {
    const top = new Reader(undefined);
    const entries = Object.entries(top.object("libraries", top.object("it", settings, ["libraries"]).libraries ?? {}));
    libraries = new Libraries(
      new Map(entries.map(([name, entry]) => [name, new Reader(name).library(entry, folders)])),
    );
    parsed.set(text, libraries);
  }
  return libraries;
}

const quoted = (names: readonly string[]): string => names.map((name) => `"${name}"`).join(", ");

/** Reads one description, and fails at its first mistake. */
class Reader {
  constructor(private readonly name: string | undefined) {}

  fail(problem: string): never {
    throw new SettingsError(this.name, problem);
  }

  object(what: string, value: unknown, fields?: readonly string[]): Record<string, unknown> {
    if (typeof value !== "object" || value === null || Array.isArray(value)) this.fail(`${what} must be an object.`);
    const unknown = Object.keys(value).find((field) => fields && !fields.includes(field));
    if (unknown !== undefined) this.fail(`${what} has the unknown field "${unknown}". Use ${quoted(fields ?? [])}.`);
    return value as Record<string, unknown>;
  }

  choice<Choice extends string>(what: string, value: unknown, choices: readonly Choice[]): Choice {
    const given = value === undefined ? "missing" : JSON.stringify(value);
    return choices.find((one) => one === value) ?? this.fail(`${what} is ${given}. Use one of ${quoted(choices)}.`);
  }

  library(value: unknown, folders: readonly string[]): Library {
    const from = this.choice('"from"', this.object("it", value).from, ["package", "file"]);
    const place = from === "file" ? "path" : "package";
    const entry = this.object("it", value, ["from", place, "secondPart", "absentPart", "operations"]);
    const where = entry[place];
    if (typeof where !== "string" || where === "") this.fail(`from: "${from}" needs "${place}". Give it as a string.`);
    const isFile = (name: string): boolean => fs.existsSync(name) && fs.statSync(name).isFile();
    const file = from === "file" ? folders.map((folder) => path.resolve(folder, where)).find(isFile) : undefined;
    if (from === "file" && file === undefined)
      this.fail(`there is no file "${where}". Give a path from ${folders[0] ?? "."}, with its extension.`);
    const operations = Object.entries(this.object('"operations"', entry.operations));
    if (operations.length === 0) this.fail('"operations" is empty. Describe at least one function or method.');
    return {
      packages: file === undefined ? [where] : [],
      file: file?.replaceAll(path.sep, "/"),
      operations: Object.fromEntries(operations.map(([name, operation]) => [name, this.operation(name, operation)])),
      secondPart: this.choice('"secondPart"', entry.secondPart ?? "replaces", ["replaces", "throws"]),
      absentPart: this.choice('"absentPart"', entry.absentPart ?? "undefined", ["undefined", "throws"]),
      wording: PLAIN_WORDING,
    };
  }

  operation(name: string, value: unknown): Operation {
    const what = `the operation "${name}"`;
    if (!/^[^.*]+(?:\.[^.*]+)?$/.test(name)) this.fail(`${what} must be named "function" or "Owner.member".`);
    const { kind: givenKind, roles: given = [], key } = this.object(what, value, ["kind", "roles", "key"]);
    const kind = this.choice(`the kind of ${what}`, givenKind, PUBLIC_KINDS);
    if (!Array.isArray(given)) this.fail(`the roles of ${what} must be an array, with one for each argument.`);
    const roles = given.map((role) => this.choice(`a role of ${what}`, role, PUBLIC_ROLES));
    if (key !== undefined && typeof key !== "string") this.fail(`the key of ${what} must be a string.`);

    const { needs, takes } = ROLES_OF[kind];
    const filled: Role[] = [
      ...roles.filter((role) => role !== "other"),
      ...(key === undefined ? [] : ["key" as const]),
    ];
    const repeated = filled.find((role, at) => filled.indexOf(role) !== at);
    if (repeated) this.fail(`${what} has two of "${repeated}". Keep one, and make any other argument "other".`);
    const extra = filled.find((role) => !needs.includes(role) && !takes.includes(role));
    if (extra) this.fail(`${what} is of kind "${kind}", which has no "${extra}". Use "other", or another kind.`);
    const missing = needs.find((role) => !filled.includes(role) && !(role === "subject" && name.includes(".")));
    if (missing)
      this.fail(
        `${what} is of kind "${kind}", which needs a "${missing}". Add that role${ALTERNATIVES[missing] ?? ""}.`,
      );
    return { kind, roles, key, lenient: kind === "remove" ? true : undefined };
  }
}
