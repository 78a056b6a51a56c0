import { findConflicts } from "./checks/conflicts.js";
import { checkFile, createRule, NEEDS_TYPES } from "./create-rule.js";
import { describePlace, describeType } from "./describe.js";
import { suggestion } from "./fixes/draft.js";
import { replaceId, reuseKey, unusedId } from "./fixes/keys.js";

export const noConflictingKey = createRule({
  name: "no-conflicting-key",
  meta: {
    type: "problem",
    docs: {
      description: "Disallow two keys that the compiler and the run time tell apart differently",
      recommended: true,
      requiresTypeChecking: true,
    },
    hasSuggestions: true,
    schema: [],
    messages: {
      sameType:
        "`{{own}}` and `{{other}}` ({{place}}) are two {{key}}s with one {{idWord}}, {{id}}, and one type. The compiler takes each for the other, but at run time neither finds the other's {{part}}. Rename one, or import it.",
      sameId:
        "`{{own}}` and `{{other}}` ({{place}}) are {{key}}s for different {{part}}s with one {{idWord}}, {{id}}. Where both are provided, one {{part}} silently replaces the other. Give each its own {{idWord}}.",
      sameIdentifier:
        "`{{own}}` and `{{other}}` ({{place}}) have different {{idWord}}s but one identifier type, `{{type}}`. Providing either satisfies the compiler for both, and the other {{part}} is then not found at run time. Give each its own identifier type, or both one {{idWord}}.",
      sameFallback:
        "`{{own}}` and `{{other}}` ({{place}}) have one {{idWord}}, {{id}}, but different defaults. Both get the default of whichever is read first. Give each its own {{idWord}}, or import one of them.",
      importOther: "Use the other {{key}}, `{{other}}`, here.",
      rename: "Change the {{idWord}} to {{id}}.",
      needsTypes: NEEDS_TYPES,
    },
  },
  defaultOptions: [],
  create: (context) =>
    checkFile(context, (file) => {
      const { project } = file;
      for (const { kind, own, other } of findConflicts(project, file.file)) {
        const { key, part, id: idWord } = own.key.library.wording;
        const { identifierType } = own.key;
        const fresh = unusedId(project, own);
        // Two declarations under one name are meant as one key, so another id would break the code that reads it.
        const mayRename = kind !== "sameIdentifier" && (kind !== "sameType" || own.name !== other.name);
        context.report({
          node: file.placeOf(own.idNode ?? own.site.declaration),
          messageId: kind,
          data: {
            own: own.name,
            other: other.name,
            place: describePlace(other.site.declaration, file.file),
            id: JSON.stringify(own.id),
            type: identifierType ? describeType(project, identifierType) : "",
            key,
            part,
            idWord,
          },
          suggest: [
            ...(kind === "sameType"
              ? suggestion(file, "importOther", { other: other.name, key }, (draft) => reuseKey(draft, own, other))
              : []),
            ...(mayRename
              ? suggestion(file, "rename", { idWord, id: JSON.stringify(fresh) }, (draft) =>
                  replaceId(draft, own, fresh),
                )
              : []),
          ],
        });
      }
    }),
});
