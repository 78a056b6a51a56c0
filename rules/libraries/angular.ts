import { type Library, type Operation, ownedBy, PLAIN_WORDING } from "./library.js";

const copy: Operation = { kind: "copy", roles: [] };

/** `HttpContext` is left out on purpose: its `set` looks the same, but changes it in place. */
export const angular: Library = {
  packages: ["@angular/common"],
  operations: {
    ...ownedBy(["HttpParams", "HttpHeaders"], {
      set: { kind: "set", roles: ["key", "value"] },
      // With a value, it removes only that one.
      delete: { kind: "remove", roles: ["key", "value"] },
      get: { kind: "read", roles: ["key"] },
      has: { kind: "has", roles: ["key"] },
      // It keeps the values that are there.
      append: copy,
    }),
    "HttpParams.appendAll": copy,
    ...ownedBy(["HttpRequest", "HttpResponse", "HttpHeaderResponse"], { clone: copy }),
  },
  containers: ["HttpParams", "HttpHeaders", "HttpRequest", "HttpResponse", "HttpHeaderResponse"],
  secondPart: "replaces",
  absentPart: "undefined",
  wording: { ...PLAIN_WORDING, immutable: "Angular never changes params, headers, requests or responses in place" },
};
