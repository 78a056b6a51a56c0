import { type Library, type Operation, ownedBy, PLAIN_WORDING } from "./library.js";

const copy: Operation = { kind: "copy", roles: [] };

/** The methods of a container that holds a list of values under each key. */
function multimap(traits: Partial<Operation>): Record<string, Operation> {
  return {
    set: { ...traits, kind: "set", roles: ["key", "value"] },
    // Given a value, `delete` removes only that value from the list.
    delete: { ...traits, kind: "remove", roles: ["key", "value"] },
    get: { ...traits, kind: "read", roles: ["key"] },
    has: { ...traits, kind: "has", roles: ["key"] },
    // `append` keeps the values that the key has, so it overwrites nothing.
    append: copy,
  };
}

/** `HttpContext` is left out on purpose: its `set` looks the same, but changes it in place. */
export const angular: Library = {
  packages: ["@angular/common"],
  operations: {
    ...ownedBy(["HttpParams"], multimap({})),
    ...ownedBy(["HttpHeaders"], multimap({ ignoresCase: true, skipsEmptyList: true })),
    "HttpParams.appendAll": copy,
    ...ownedBy(["HttpRequest", "HttpResponse", "HttpHeaderResponse"], { clone: copy }),
  },
  containers: ["HttpParams", "HttpHeaders", "HttpRequest", "HttpResponse", "HttpHeaderResponse"],
  secondPart: "replaces",
  absentPart: "undefined",
  wording: { ...PLAIN_WORDING, immutable: "Angular never changes params, headers, requests or responses in place" },
};
