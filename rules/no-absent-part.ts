import { describeContents, describePart, describeType, describeWhere, listOf } from "./describe.js";
import type { Fault } from "./checks/fault.js";
import { lookAlikesOf } from "./checks/intended-keys.js";
import type { LintedFile } from "./checks/linted-file.js";
import { checkFile, createRule, type Explanation, NEEDS_TYPES, type Options, REPORT_SCHEMA } from "./create-rule.js";
import { suggestion } from "./fixes/draft.js";
import { replaceCallee, replaceKey } from "./fixes/keys.js";
import { core } from "./libraries/core.js";

const messages = {
  absent: "{{where}}{{product}} does not contain {{wanted}}. {{consequence}} {{advice}}",
  lookAlike:
    "{{where}}{{product}} does not contain {{wanted}}. `{{twin}}` has the same shape, so the compiler accepts this, but it throws at run time. Use `{{twin}}`, or add {{wanted}} first.",
  required:
    "{{where}}{{product}} does not contain {{wanted}}, which is required here. Add what is missing, or check for it with `has`.",
  requiredLookAlike:
    "{{where}}{{product}} does not contain {{wanted}}, which is required here. `{{twin}}` has the same shape, so the compiler accepts this, but reading the part throws. Add what is missing, or check for it with `has`.",
  neverPresent:
    "{{product}} never contains `{{wanted}}`, so this call does nothing. Remove it, or ask for a part that is there.",
  noSuchElement:
    "No element is a `{{wanted}}`, only {{elements}}, so this call does nothing. Remove it, or ask for a type that is there.",
  unchecked:
    "This code is nested too deeply, or leads to too many different calls, so it was not checked. Split it up, or turn the rule off for this line.",
  useLookAlike: "Use `{{twin}}`.",
  useLenient: "Update the part only if it is there.",
  needsTypes: NEEDS_TYPES,
};

type Report = Explanation<keyof typeof messages>;

export const noAbsentPart = createRule<Options, keyof typeof messages>({
  name: "no-absent-part",
  meta: {
    type: "problem",
    docs: {
      description: "Disallow asking for a part that a product lacks",
      recommended: true,
      requiresTypeChecking: true,
    },
    hasSuggestions: true,
    schema: [REPORT_SCHEMA],
    defaultOptions: [{ report: "certain" }],
    messages,
  },
  defaultOptions: [{ report: "certain" }],
  create: (context, [{ report = "certain" }]) =>
    checkFile(context, (file) => {
      for (const fault of file.faults(report, "absent", "neverPresent", "noSuchElement", "unchecked")) {
        context.report({ node: file.placeOf(fault.node), ...explain(file, fault) });
      }
    }),
});

function explain(file: LintedFile, fault: Fault<"absent" | "neverPresent" | "noSuchElement" | "unchecked">): Report {
  const { project } = file;
  switch (fault.kind) {
    case "absent":
      return explainAbsent(file, fault);
    case "neverPresent": {
      const data = {
        product: describeContents(project, fault.contents, core),
        wanted: describePart(project, fault.wanted),
      };
      return { messageId: "neverPresent", data, suggest: lookAlikeSuggestions(file, fault) };
    }
    case "noSuchElement": {
      const elements = listOf(
        fault.elements.map((type) => describeType(project, project.checker.getBaseTypeOfLiteralType(type))),
      );
      return {
        messageId: "noSuchElement",
        data: { wanted: describePart(project, fault.wanted), elements: elements || "products" },
      };
    }
    case "unchecked":
      return { messageId: "unchecked" };
  }
}

function explainAbsent(file: LintedFile, fault: Fault<"absent">): Report {
  const { project } = file;
  const { call, contents, helper, library, wanted } = fault;
  // Only among classes does the same shape fool the compiler.
  const twins = wanted.map((use) =>
    lookAlikesOf(project, use, contents).find(({ key }) => key.kind === "class" && use.key.kind === "class"),
  );
  const twin = twins.every((found) => found) ? twins[0] : undefined;
  const data = {
    where: describeWhere(fault),
    product: describeContents(project, contents, library),
    wanted: listOf(wanted.map((use) => describePart(project, use))),
    twin: twin ? describePart(project, twin) : "",
    consequence: library.wording.absent,
    advice: library.wording.supply,
  };
  if (!call && helper === undefined) return { messageId: twin ? "requiredLookAlike" : "required", data };
  const mayBeThere = call?.operation.kind === "update" && contents.rest !== "none" && library === core;
  const lenient = mayBeThere
    ? suggestion(file, "useLenient", {}, (draft) => replaceCallee(draft, call, "updateIfPresent"))
    : [];
  return {
    messageId: twin ? "lookAlike" : "absent",
    data,
    suggest: [...lookAlikeSuggestions(file, fault), ...lenient],
  };
}

function lookAlikeSuggestions(
  file: LintedFile,
  { call, contents, node, wanted }: Fault<"absent" | "neverPresent">,
): NonNullable<Report["suggest"]> {
  const [use] = [wanted].flat();
  if (!call || !use) return [];
  return lookAlikesOf(file.project, use, contents).flatMap((twin) =>
    suggestion(file, "useLookAlike", { twin: describePart(file.project, twin) }, (draft) =>
      replaceKey(draft, call, node, twin),
    ),
  );
}
