import { type Library, type Operation, ownedBy, PLAIN_WORDING } from "./library.js";

const PACKAGE = "eslint-plugin-product-types";

/** The functions whose first argument is a product or a tuple. */
const onSubject: Record<string, Operation> = {
  add: { kind: "combine", roles: ["subject", "items"] },
  merge: { kind: "combine", roles: ["subject", "item"] },
  remove: { kind: "remove", roles: ["subject", "key"] },
  pick: { kind: "pick", roles: ["subject", "keys"] },
  read: { kind: "read", roles: ["subject", "key"] },
  readIfPresent: { kind: "read", roles: ["subject", "key"], lenient: true },
  has: { kind: "has", roles: ["subject", "key"] },
  hasAll: { kind: "has", roles: ["subject", "keys"] },
  update: { kind: "update", roles: ["subject", "key", "callback"] },
  updateIfPresent: { kind: "update", roles: ["subject", "key", "callback"], lenient: true },
  set: { kind: "set", roles: ["subject", "key", "value"], lenient: true },
  replace: { kind: "replace", roles: ["subject", "key", "value"] },
  override: { kind: "override", roles: ["subject", "item"], lenient: true },
  updateAll: { kind: "updateAll", roles: ["subject", "key", "callback"], lenient: true },
  toRecord: { kind: "toRecord", roles: ["subject", "names"] },
};

const steps = Object.fromEntries(
  Object.entries(onSubject).map(([name, operation]): [string, Operation] => [name, { ...operation, piped: "always" }]),
);

/** This package's own runtime. */
export const core = {
  packages: [PACKAGE],
  modules: /^(?:dist\/)?(?:src|cjs)\/([\w-]+)\.(?:d\.)?c?ts$/,
  operations: {
    ...ownedBy(["access", "build", "record"], {
      ...onSubject,
      part: { kind: "part", roles: ["key", "value"] },
      product: { kind: "combine", roles: ["items"] },
      fromRecord: { kind: "fromRecord", roles: ["value", "names"] },
    }),
    ...ownedBy(["fp"], {
      ...steps,
      pipe: { kind: "pipe", roles: ["subject", "items"] },
      pipeAsync: { kind: "pipeAsync", roles: ["subject", "items"] },
    }),
    "key.key": { kind: "makeKey", roles: ["other"] },
  },
  containers: ["Has", "AnyProduct"],
  secondPart: "throws",
  absentPart: "throws",
  keyMembers: {
    brand: "~product-types/key",
    id: "name",
    value: "~product-types/key",
    valueIsReturned: true,
    matchBy: "identity",
  },
  typeMembers: { product: "~product-types/product", part: "~product-types/has" },
  wording: {
    ...PLAIN_WORDING,
    container: "Product",
    part: "part",
    recipe: "product",
    supply: "Add the part, or check for it with `has`.",
    immutable: "A product is never changed in place",
  },
} as const satisfies Library;

/** What users import the runtime as. */
export const CORE_SPECIFIERS = [`${PACKAGE}/core`, `${PACKAGE}/fp`];

/** The class of the runtime's errors, and their codes. */
export const CORE_ERROR = {
  name: "ProductError",
  codes: ["ABSENT_PART", "DUPLICATE_PART", "AMBIGUOUS_PART", "MISSING_KEY", "INVALID_ARGUMENT"],
};
