// The format in which a library is described. The "subject" of an operation is the container that it works on.

import { OPERATION_KINDS, type OperationKind } from "./operation-kinds.js";

/** The kinds that users can describe. */
export const PUBLIC_KINDS = ["empty", "set", "update", "remove", "read", "has", "copy"] as const;
export const PUBLIC_ROLES = ["subject", "key", "value", "callback", "other"] as const;

/** What an argument is for. `items` and `keys` take all the remaining arguments, and `names` is a record of keys. */
export type Role = (typeof PUBLIC_ROLES)[number] | "item" | "items" | "keys" | "names";

export interface Operation {
  readonly kind: OperationKind;
  /** The arguments of the data-first form. */
  readonly roles: readonly Role[];
  /** The key, where no argument gives it. */
  readonly key?: string;
  /** What the receiver is. For a member whose roles have no subject, the default is `subject`. */
  readonly receiver?: "subject" | "key" | "other";
  /** Whether it ignores a missing part and replaces an existing one, even in a library that otherwise throws. */
  readonly lenient?: boolean;
  /** Whether keys that differ only in case are one key. */
  readonly ignoresCase?: true;
  /** Whether a write of an empty list leaves the old value in place. */
  readonly skipsEmptyList?: true;
  /** Whether a write may be ignored for its key or value, which leaves the old value in place. */
  readonly ignoresInvalid?: true;
  /** Whether users write their own implementations, which may be called for their side effects. */
  readonly mayHaveSideEffects?: true;
  /** Whether the subject may, or must, be left out and come from a pipe. */
  readonly piped?: "optionally" | "always";
  /** Whether the value is a computation, which may itself use what is provided later. */
  readonly acquires?: true;
  /** Whether containers change in place while the callback runs. */
  readonly mutates?: true;
  /** When the recipe (an Effect layer) that it returns is built only once, however often a merge lists it. */
  readonly builtOnce?: "always" | "likeItsInputs";
}

/** The members of a named key's type that identify it as a key, and that give its id and its value's type. */
export interface KeyMembers {
  /** A member that only this library's keys declare. */
  readonly brand: string;
  readonly id: string;
  /** Holds the value's type, or returns it if `valueIsReturned`. */
  readonly value: string;
  readonly valueIsReturned?: true;
  /** Holds the type that stands for the key in a container's type, where that is not the key's own. */
  readonly identifier?: string;
  /** Present on keys that have a value even where none was added. */
  readonly fallback?: string;
  /** Whether keys with one id all get the fallback of whichever is read first. */
  readonly sharesFallbacks?: true;
  /** Members that hold a recipe (an Effect layer) which is built once. */
  readonly recipes?: readonly string[];
  /** What finds a part at run time: the key object itself, or its id. */
  readonly matchBy: "identity" | "id";
}

/** The words and sentences that messages use for this library. */
export interface Wording {
  readonly container: string;
  readonly part: string;
  readonly key: string;
  readonly id: string;
  readonly recipe: string;
  readonly absent: string;
  readonly supply: string;
  readonly immutable: string;
  /** The advice for a dropped result. */
  readonly use: string;
  /** Advice that replaces `use`, by the name of the container type. */
  readonly useOf?: Readonly<Record<string, string>>;
}

export const PLAIN_WORDING: Wording = {
  container: "Container",
  part: "value",
  key: "key",
  id: "name",
  recipe: "container",
  absent: "This throws at run time.",
  supply: "Add the value, or check for it first.",
  immutable: "This container is never changed in place",
  use: "Use the result",
};

export interface Library {
  /** The `name` in the package.json of each package that declares it. */
  readonly packages: readonly string[];
  /** The one file that declares it, where no package does. */
  readonly file?: string;
  /** The versions described here, where the meaning depends on that. */
  readonly versions?: RegExp;
  /**
   * For a library whose functions are owned by modules: matches a module's path inside the package, and captures its
   * name. No other file of the package counts.
   */
  readonly modules?: RegExp;
  /** By `function` or `Owner.member`. `Module.*` stands for a module's other functions. */
  readonly operations: Readonly<Record<string, Operation>>;
  /** The names of its container types. Without this, every type that the library declares counts as one. */
  readonly containers?: readonly string[];
  /** What adding a part under a key that is taken does. */
  readonly secondPart: "throws" | "replaces";
  readonly absentPart: "throws" | "undefined";
  /**
   * Whether a key that one chain writes twice is reported as a duplicate. Otherwise the first write is reported as
   * dead.
   */
  readonly repeatsAreDuplicates?: true;
  /** Without this, a key is known by its literal value or by its constant. */
  readonly keyMembers?: KeyMembers;
  /**
   * How a container's type lists its parts. Without this, a container is known only where the analysis has followed
   * its whole construction, and types are not checked.
   */
  readonly typeMembers?: { readonly product: string; readonly part: string };
  readonly wording: Wording;
}

/**
 * Whether a call can throw for what a container holds. Otherwise all that can go wrong is that an update does nothing.
 */
export function canFail({ secondPart, absentPart }: Library): boolean {
  return secondPart === "throws" || absentPart === "throws";
}

/** Whether a function gives a new container, or array, and does nothing else. */
export function builds({ operation }: { readonly operation: Operation }): boolean {
  return OPERATION_KINDS[operation.kind].builds ?? false;
}

/** The same operations under each of these owners. */
export function ownedBy(owners: readonly string[], members: Record<string, Operation>): Record<string, Operation> {
  return Object.fromEntries(
    owners.flatMap((owner) => Object.entries(members).map(([name, operation]) => [`${owner}.${name}`, operation])),
  );
}

/** One description under each of these names, which are separated by spaces. */
export function eachOf<const Description>(names: string, description: Description): Record<string, Description> {
  return Object.fromEntries(names.split(" ").map((name) => [name, description]));
}
