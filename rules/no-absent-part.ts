import type { Fault } from "./checks/check.js";
import { checkFile, createRule, type Explanation, NEEDS_TYPES, type Options, REPORT_SCHEMA } from "./create-rule.js";
import {
  describeContents,
  describePart,
  describeType,
  describeWhere,
  listOf,
  type Namer,
  namerOf,
} from "./describe.js";
import { isPresent, lackOf } from "./domain/contents.js";
import type { LintedFile } from "./driver/linted-file.js";
import { suggestion } from "./fixes/draft.js";
import { lookAlikesOf } from "./fixes/intended-keys.js";
import { replaceCallee, replaceKey } from "./fixes/keys.js";
import { core } from "./libraries/core.js";
import type { TypedKey } from "./types/keys/comparison.js";

const messages = {
  absent: "{{where}}{{product}} does not contain {{wanted}}. {{consequence}} {{advice}}",
  notListed:
    "{{where}}The type of this product does not list {{wanted}}{{listed}}, so nothing shows that the part is there. Require it in the type, or check for it with `has`.",
  lookAlike:
    "{{where}}{{product}} does not contain {{wanted}}. {{similar}} has the same shape, so the compiler accepts this, but it throws {{when}}. {{advice}}",
  required:
    "{{where}}{{product}} does not contain {{wanted}}, which is required here. Add what is missing, or check for it with `has`.",
  requiredLookAlike:
    "{{where}}{{product}} does not contain {{wanted}}, which is required here. {{similar}} has the same shape, so the compiler accepts this, but reading the part throws. Add what is missing, or check for it with `has`.",
  neverPresent:
    "{{product}} never contains {{wanted}}, so this call does nothing. Remove it, or ask for a part that is there.",
  noSuchElement:
    "No element is a `{{wanted}}`, only {{elements}}, so this call does nothing. Remove it, or ask for a type that is there.",
  unchecked:
    "This code is nested too deeply, or leads to too many different calls, so it was not checked. Split it up, or turn the rule off for this line.",
  useLookAlike: "Use {{similar}}.",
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
      const name = namerOf(file, [...fault.contents.parts, fault.wanted]);
      const data = { product: describeContents(name, fault.contents, core), wanted: name(fault.wanted) };
      return { messageId: "neverPresent", data, suggest: lookAlikeSuggestions(file, fault, name) };
    }
    case "noSuchElement": {
      const elements = listOf(
        fault.elements.map((type) => `\`${describeType(project, project.checker.getBaseTypeOfLiteralType(type))}\``),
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
  const lookAlikes = wanted.map((typedKey) =>
    lookAlikesOf(project, typedKey, contents).find(({ key }) => key.kind === "class" && typedKey.key.kind === "class"),
  );
  const similar = lookAlikes.every((found) => found) ? lookAlikes[0] : undefined;
  const name = namerOf(file, [...contents.parts, ...wanted]);
  const missing = listOf(wanted.map((typedKey) => name(typedKey)));
  // A product may hold more than its type lists, unless a test or a removal has shown that the part is missing.
  const isOnlyUnlisted = contents.rest !== "none" && !wanted.some(({ key }) => lackOf(project, contents, key));
  const present = contents.parts.filter(isPresent);
  const data = {
    where: describeWhere(fault),
    product: describeContents(name, contents, library),
    wanted: missing,
    listed: present.length > 0 ? `, only ${listOf(present.map((part) => name(part)))}` : "",
    similar: similar ? name(similar) : "",
    when: isOnlyUnlisted ? "unless the product holds more than its type lists" : "at run time",
    consequence: library.wording.absent,
    advice:
      similar && !isMarker(similar) && !fault.isOnSomePaths
        ? `Use ${name(similar)}, or add ${missing} first.`
        : library.wording.supply,
  };
  if (!call && helper === undefined) return { messageId: similar ? "requiredLookAlike" : "required", data };
  // Beside a look-alike, the lenient call would only turn the error into silence.
  const mayBeThere = call?.operation.kind === "update" && contents.rest !== "none" && library === core && !similar;
  const lenient = mayBeThere
    ? suggestion(file, "useLenient", {}, (draft) => replaceCallee(draft, call, "updateIfPresent"))
    : [];
  const plain = isOnlyUnlisted ? "notListed" : "absent";
  return {
    messageId: similar ? "lookAlike" : plain,
    data,
    suggest: [...lookAlikeSuggestions(file, fault, name), ...lenient],
  };
}

function lookAlikeSuggestions(
  file: LintedFile,
  { call, contents, node, wanted, isOnSomePaths }: Fault<"absent" | "neverPresent">,
  name: Namer,
): NonNullable<Report["suggest"]> {
  const [typedKey] = [wanted].flat();
  // Other paths have the part that is asked for, and may lack its look-alike.
  if (!call || !typedKey || isOnSomePaths) return [];
  return lookAlikesOf(file.project, typedKey, contents)
    .filter((similar) => !isMarker(similar))
    .flatMap((similar) =>
      suggestion(file, "useLookAlike", { similar: name(similar) }, (draft) => replaceKey(draft, call, node, similar)),
    );
}

/** A class that holds nothing says something by being there, so no other can stand in for it. */
function isMarker({ key, valueType }: TypedKey): boolean {
  return key.kind === "class" && key.symbol !== undefined && valueType.getProperties().length === 0;
}
