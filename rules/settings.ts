/** What goes in `settings["product-types"]`. */
export interface Settings {
  /** Your own immutable keyed containers, each under a name that errors in its description use. */
  readonly libraries?: Readonly<Record<string, Source & Description>>;
}

/** Where the operations are declared: in a package, or in one file of the project. */
type Source = { readonly from: "package"; readonly package: string } | { readonly from: "file"; readonly path: string };

interface Description {
  /** What a `set` does where the key is taken. The default is `"replaces"`. */
  readonly secondPart?: "replaces" | "throws";
  /** What a `read` or an `update` does where the key is missing. The default is `"undefined"`. */
  readonly absentPart?: "undefined" | "throws";
  /** By `function` or `Owner.member`. */
  readonly operations: Readonly<Record<string, Operation>>;
}

interface Operation {
  /** `copy` is any other function that only makes a new container. */
  readonly kind: "empty" | "set" | "update" | "remove" | "read" | "has" | "copy";
  /** One for each argument. Where a member has no `subject`, its receiver is that. */
  readonly roles?: readonly ("subject" | "key" | "value" | "callback" | "other")[];
  /** The key, where no argument gives it. */
  readonly key?: string;
}
