import type { Fault } from "./checks/check.js";
import type { Loss } from "./checks/no-ops/producers.js";
import { checkFile, createRule, type Explanation, NEEDS_TYPES, type Options, REPORT_SCHEMA } from "./create-rule.js";
import type { LintedFile } from "./driver/linted-file.js";
import { changeACopy } from "./fixes/copies.js";
import { type Draft, suggestion } from "./fixes/draft.js";
import { assignResult, continueFromResult, mapInstead, passUpdater, useResult } from "./fixes/lost-updates.js";
import { returnNewValue } from "./fixes/new-values.js";
import { removeCall, removeIdleCall } from "./fixes/removals.js";
import { contains, nameText } from "./syntax/tree.js";
import { calleeName } from "./types/calls/library-calls.js";

const messages = {
  discarded:
    "The result of `{{name}}` is dropped. {{reason}}, so {{consequence}}. {{use}}, or write `void` in front if this is meant.",
  lostUpdate:
    "The result of `{{name}}` is assigned to `{{variable}}`, which nothing then reads. {{reason}}, so {{consequence}}. {{use}}, or start the name with `_` if this is meant.",
  overwrittenInLoop:
    "Each round calls `{{name}}` on `{{start}}` again, and its result replaces that of the round before. {{reason}}, so only the last update is kept. Start each round from `{{variable}}`.",
  staleState:
    "This update is lost. `{{state}}` keeps its value until the next render, so {{next}} starts from the old value and replaces this result. Pass the setter a function, or make both updates in one call.",
  idleRun:
    "This callback does nothing, and `{{name}}` puts its first argument in force only while the callback runs. Move the code that needs it into the callback.",
  identity:
    "This callback returns its argument, so `{{name}}` has no new {{part}} to store. Return a new value, or remove the call.",
  mutated:
    "This changes the {{part}} in place, so `{{name}}` has no new {{part}} to store, and the old {{container}} is changed too. Change a copy.",
  unchangedCopy:
    "This callback copies its argument and changes no field, so `{{name}}` does nothing. Change a field, or remove the call.",
  writtenBack:
    "This is the value that was just read, so `{{name}}` does nothing. Write a new value, or remove the call.",
  deadWrite:
    "`{{by}}` {{undoes}} `{{key}}` before anything reads what this `{{name}}` writes. Remove the write, or use its result first.",
  assignResult: "Assign the result.",
  useMap: "Use `map`, and assign its result.",
  useResult: "Use `{{variable}}` in place of `{{start}}`.",
  passUpdater: "Pass the setter a function.",
  returnNewValue: "Return the new value.",
  changeACopy: "Change a copy.",
  removeCall: "Remove the call.",
  needsTypes: NEEDS_TYPES,
};

type Report = Explanation<keyof typeof messages>;

const KINDS = [
  "discarded",
  "lostUpdate",
  "overwrittenInLoop",
  "staleState",
  "idleRun",
  "identity",
  "unchangedCopy",
  "writtenBack",
  "deadWrite",
] as const;

export const noNoopUpdate = createRule<Options, keyof typeof messages>({
  name: "no-noop-update",
  meta: {
    type: "problem",
    docs: { description: "Disallow updates that do nothing", recommended: true, requiresTypeChecking: true },
    fixable: "code",
    hasSuggestions: true,
    schema: [REPORT_SCHEMA],
    defaultOptions: [{ report: "certain" }],
    messages,
  },
  defaultOptions: [{ report: "certain" }],
  create: (context, [{ report = "certain" }]) =>
    checkFile(context, (file) => {
      for (const fault of file.faults(report, ...KINDS))
        context.report({ node: file.placeOf(fault.node), ...explain(file, fault) });
    }),
});

function describeLoss({ name, library: { wording }, container, hasEffects }: Loss): Record<string, string> {
  const use = wording.useOf?.[container ?? ""] ?? wording.use;
  return { name, reason: wording.immutable, consequence: hasEffects ? "its update is lost" : "this does nothing", use };
}

function explain(file: LintedFile, fault: Fault<(typeof KINDS)[number]>): Report {
  const offer = (id: keyof typeof messages, write: (draft: Draft) => void, data = {}): NonNullable<Report["suggest"]> =>
    suggestion(file, id, data, write);
  switch (fault.kind) {
    case "discarded": {
      const suggest = [
        ...offer("assignResult", (draft) => assignResult(draft, fault)),
        ...offer("useMap", (draft) => mapInstead(draft, fault)),
      ];
      return { messageId: "discarded", data: describeLoss(fault), suggest };
    }
    case "lostUpdate": {
      const data = { ...describeLoss(fault), variable: fault.variable, start: nameText(fault.start) ?? "" };
      const suggest = [
        ...offer("useResult", (draft) => useResult(draft, fault), data),
        ...offer("useMap", (draft) => mapInstead(draft, fault)),
      ];
      return { messageId: "lostUpdate", data, suggest };
    }
    case "overwrittenInLoop": {
      const data = { ...describeLoss(fault), variable: fault.result.text, start: fault.start.getText() };
      return {
        messageId: "overwrittenInLoop",
        data,
        suggest: offer("useResult", (draft) => continueFromResult(draft, fault), data),
      };
    }
    case "staleState": {
      const next = contains(fault.next, fault.node)
        ? "the next round"
        : `the next call of \`${calleeName(fault.next)}\``;
      return {
        messageId: "staleState",
        data: { state: fault.state, next },
        suggest: offer("passUpdater", (draft) => passUpdater(draft, fault)),
      };
    }
    case "idleRun":
      return { messageId: "idleRun", data: { name: fault.call.name } };
    case "deadWrite": {
      const { call, name, by, key, isReplaced, isRemovable } = fault;
      return {
        messageId: "deadWrite",
        data: { name, by, undoes: isReplaced ? "replaces" : "removes", key: key.name },
        suggest: call && isRemovable ? offer("removeCall", (draft) => removeCall(draft, call)) : [],
      };
    }
    default: {
      const { call } = fault;
      const { part, container } = call.library.wording;
      const data = { name: call.name, part, container: container.toLowerCase() };
      const { isMutated, isFixable } = fault;
      // Where the code shows what was meant, removing the call would bury the mistake.
      if (isMutated)
        return { messageId: "mutated", data, suggest: offer("changeACopy", (draft) => changeACopy(draft, call)) };
      const repair = offer("returnNewValue", (draft) => returnNewValue(draft, call));
      if (repair.length > 0) return { messageId: fault.kind, data, suggest: repair };
      const removal = offer("removeCall", (draft) => removeIdleCall(draft, call));
      return { messageId: fault.kind, data, ...(isFixable ? { fix: removal[0]?.fix } : { suggest: removal }) };
    }
  }
}
