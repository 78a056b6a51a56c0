import type { Dropped, Fault } from "./checks/fault.js";
import type { LintedFile } from "./checks/linted-file.js";
import { checkFile, createRule, type Explanation, NEEDS_TYPES, type Options, REPORT_SCHEMA } from "./create-rule.js";
import { suggestion } from "./fixes/draft.js";
import { assignResult, mapInstead } from "./fixes/lost-updates.js";
import { changeACopy, removeCall, returnNewValue } from "./fixes/updates.js";

const messages = {
  discarded:
    "The result of `{{name}}` is dropped. {{reason}}, so {{consequence}}. {{use}}, or write `void` in front if this is meant.",
  lostUpdate:
    "The result of `{{name}}` is assigned to `{{variable}}`, but nothing reads it there. {{reason}}, so {{consequence}}. {{use}}, or start the name with `_` if this is meant.",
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
  returnNewValue: "Return a new value.",
  changeACopy: "Change a copy.",
  removeCall: "Remove the call.",
  needsTypes: NEEDS_TYPES,
};

type Report = Explanation<keyof typeof messages>;

const KINDS = ["discarded", "lostUpdate", "idleRun", "identity", "unchangedCopy", "writtenBack", "deadWrite"] as const;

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

function describeLoss({ name, library: { wording }, container, hasEffects }: Dropped): Record<string, string> {
  const use = wording.useOf?.[container ?? ""] ?? wording.use;
  return { name, reason: wording.immutable, consequence: hasEffects ? "its update is lost" : "this does nothing", use };
}

function explain(file: LintedFile, fault: Fault<(typeof KINDS)[number]>): Report {
  const { call } = fault;
  const removal = (): NonNullable<Report["suggest"]> =>
    call ? suggestion(file, "removeCall", {}, (draft) => removeCall(draft, call)) : [];
  switch (fault.kind) {
    case "discarded": {
      const suggest = [
        ...suggestion(file, "assignResult", {}, (draft) => assignResult(draft, fault)),
        ...suggestion(file, "useMap", {}, (draft) => mapInstead(draft, fault)),
      ];
      return { messageId: "discarded", data: describeLoss(fault), suggest };
    }
    case "lostUpdate":
      return { messageId: "lostUpdate", data: { ...describeLoss(fault), variable: fault.variable } };
    case "idleRun":
      return { messageId: "idleRun", data: { name: fault.call.name } };
    case "unchangedCopy":
      return { messageId: "unchangedCopy", data: { name: fault.call.name }, suggest: removal() };
    case "deadWrite": {
      const data = {
        name: fault.name,
        by: fault.by,
        undoes: fault.isReplaced ? "replaces" : "removes",
        key: fault.key.name,
      };
      return { messageId: "deadWrite", data, suggest: fault.isRemovable ? removal() : [] };
    }
    default: {
      const { part, container } = fault.call.library.wording;
      const data = { name: fault.call.name, part, container: container.toLowerCase() };
      const repair = suggestion(file, "returnNewValue", {}, (draft) => returnNewValue(draft, fault.call));
      // Where the code shows what was meant, removing the call would bury the mistake.
      if (fault.isMutated) {
        const suggest =
          repair.length > 0 ? repair : suggestion(file, "changeACopy", {}, (draft) => changeACopy(draft, fault.call));
        return { messageId: "mutated", data, suggest };
      }
      const suggest = repair.length > 0 ? repair : removal();
      const fix = fault.isPlain && repair.length === 0 ? suggest[0]?.fix : undefined;
      return { messageId: fault.kind, data, fix, suggest: fix ? [] : suggest };
    }
  }
}
