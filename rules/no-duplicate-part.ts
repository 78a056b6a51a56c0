import type { Fault } from "./checks/check.js";
import { mayRunOnItsResult } from "./checks/no-ops/repairs.js";
import { checkFile, createRule, type Explanation, NEEDS_TYPES, type Options, REPORT_SCHEMA } from "./create-rule.js";
import {
  describeOrigin,
  describePart,
  describeReceiver,
  describeType,
  describeWhere,
  listOf,
  namerOf,
} from "./describe.js";
import type { LintedFile } from "./driver/linted-file.js";
import { suggestion } from "./fixes/draft.js";
import { isOneValue, typedKeyOfPart } from "./fixes/intended-keys.js";
import { nameWithNewKey, replaceAddWithSet, storeUnder, storeUnderNewKey } from "./fixes/keys.js";
import { removeRepeat } from "./fixes/removals.js";
import { extendsKey } from "./types/keys/comparison.js";

const messages = {
  duplicate:
    "{{where}}The product already has a part under this key (`{{first}}`{{origin}}), so adding this `{{second}}` throws at run time. {{advice}}",
  repeatedUpdater:
    "{{where}}This function adds `{{second}}`, and {{receiver}} may call it again on its own result. A second call would throw. Use `set`, or check for the part with `has`.",
  duplicateKey:
    "{{where}}This container already has a value under `{{first}}`{{origin}}, so setting it again throws at run time. Remove the first, or use another key.",
  duplicateType:
    "This type already lists a part under this key (`{{first}}`), and no product can hold `{{second}}` beside it. Give one of them a named key.",
  baseAndSubclass:
    "{{where}}The key `{{base}}` can find both `{{base}}` and `{{subclass}}`: a bare value is stored under its own class, whatever its type says, so this can throw. Store it with `part({{base}}, …)`.",
  ambiguous:
    "{{where}}`{{key}}` matches {{parts}}, so this throws at run time. Ask for one of those, or store one with `part({{key}}, …)`.",
  staleType:
    "{{where}}This replaces `{{replaced}}` with `{{written}}`, but the type goes on listing `{{replaced}}`, so later code can fail. Remove the old part, then add the new one.",
  addedTwice:
    "`{{key}}` is added twice in this chain. The second {{part}} silently replaces the first, which nothing has used. Remove one, or use another {{keyWord}}.",
  providedTwice:
    "`{{key}}` is provided twice in this chain. The first {{part}} wins, so this one is never used. Remove one, or use another {{keyWord}}.",
  repeatedRecipe:
    "This {{recipe}} is listed twice in one merge. It is built once, so the earlier entry adds nothing. Remove that, or list the {{recipe}} that was meant.",
  useNewKey: "Store it under a new named key.",
  useBaseKey: "Store it under `{{base}}`.",
  useSet: "Replace the part with `set`.",
  removeRepeat: "Remove the earlier one.",
  needsTypes: NEEDS_TYPES,
};

type Report = Explanation<keyof typeof messages>;

const KINDS = ["duplicate", "repeatedUpdater", "ambiguous", "staleType", "overridden", "repeatedRecipe"] as const;

export const noDuplicatePart = createRule<Options, keyof typeof messages>({
  name: "no-duplicate-part",
  meta: {
    type: "problem",
    docs: { description: "Disallow two parts that one key can find", recommended: true, requiresTypeChecking: true },
    hasSuggestions: true,
    schema: [REPORT_SCHEMA],
    defaultOptions: [{ report: "certain" }],
    messages,
  },
  defaultOptions: [{ report: "certain" }],
  create: (context, [{ report = "certain" }]) =>
    checkFile(context, (file) => {
      for (const fault of file.faults(report, ...KINDS)) {
        context.report({ node: file.placeOf(fault.node), ...explain(file, fault) });
      }
    }),
});

function explain(file: LintedFile, fault: Fault<(typeof KINDS)[number]>): Report {
  const { project } = file;
  const where = describeWhere(fault);
  switch (fault.kind) {
    case "duplicate":
      return explainDuplicate(file, fault);
    case "repeatedUpdater": {
      const { call, node, first, second } = fault;
      const suggest =
        call?.operation.kind === "combine"
          ? suggestion(file, "useSet", {}, (draft) => replaceAddWithSet(draft, call, node, typedKeyOfPart(first)))
          : [];
      return {
        messageId: "repeatedUpdater",
        data: { where, second: describePart(project, second), receiver: describeReceiver(file, fault) },
        suggest,
      };
    }
    case "ambiguous": {
      const name = namerOf(file, fault.parts);
      const parts = listOf(fault.parts.map((part) => name(part)));
      return { messageId: "ambiguous", data: { where, key: fault.key.name, parts } };
    }
    case "staleType":
      return {
        messageId: "staleType",
        data: { where, replaced: describeType(project, fault.replaced), written: describeType(project, fault.written) },
      };
    case "overridden": {
      const { part, key: keyWord } = fault.library.wording;
      return {
        messageId: fault.isFirstKept ? "providedTwice" : "addedTwice",
        data: { key: fault.key.name, part, keyWord },
      };
    }
    case "repeatedRecipe":
      return {
        messageId: "repeatedRecipe",
        data: { recipe: fault.call.library.wording.recipe },
        suggest: suggestion(file, "removeRepeat", {}, (draft) => removeRepeat(draft, fault)),
      };
  }
}

function explainDuplicate(file: LintedFile, fault: Fault<"duplicate">): Report {
  const { node, call, first, second, helper, library } = fault;
  const firstNode = call?.items.find((item) => item === first.from);
  const origin = describeOrigin(file, fault);
  const where = describeWhere(fault);
  if (!library.typeMembers) return { messageId: "duplicateKey", data: { where, first: first.key.name, origin } };
  const isBare = call?.operation.kind === "combine";
  if (extendsKey(first.key, second.key) || extendsKey(second.key, first.key)) {
    const [base, subclass, value] = extendsKey(second.key, first.key)
      ? [first, second, firstNode]
      : [second, first, node];
    const data = { where, base: base.key.name, subclass: subclass.key.name };
    return {
      messageId: "baseAndSubclass",
      data,
      suggest:
        isBare && value
          ? suggestion(file, "useBaseKey", data, (draft) => storeUnder(draft, value, typedKeyOfPart(base)))
          : [],
    };
  }
  // Two values that are written side by side are both wanted.
  const isPair = call?.operation.kind === "fromRecord" || (firstNode !== node && isOneValue(file.project, firstNode));
  const isRepeated = first.from !== undefined && first.from === second.from && !isPair;
  const alternative = isRepeated ? "check for it with `has`" : "give one of them a named key";
  const advice = isPair ? "Give one of them a named key." : `Replace it with \`set\`, or ${alternative}.`;
  const [one, other] = [describePart(file.project, first), describePart(file.project, second)];
  const data = { where, origin, advice, first: one, second: other };
  if (!call) return { messageId: (helper ?? fault.site) ? "duplicate" : "duplicateType", data };
  const name = `Other${second.key.name.replace(/^./, (letter) => letter.toUpperCase())}`;
  const replacing =
    isBare && !isPair
      ? suggestion(file, "useSet", {}, (draft) => replaceAddWithSet(draft, call, node, typedKeyOfPart(first)))
      : [];
  // In a loop, the next round would add the new key twice.
  const renaming =
    isRepeated || mayRunOnItsResult(call)
      ? []
      : suggestion(file, "useNewKey", {}, (draft) =>
          isBare ? storeUnderNewKey(draft, node, name) : nameWithNewKey(draft, node, second.type),
        );
  return { messageId: "duplicate", data, suggest: [...replacing, ...renaming] };
}
