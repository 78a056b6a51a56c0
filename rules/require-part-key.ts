import type { Fault } from "./checks/check.js";
import { checkFile, createRule, type Explanation, NEEDS_TYPES } from "./create-rule.js";
import { describeType, describeWhere, namerOf } from "./describe.js";
import type { LintedFile } from "./driver/linted-file.js";
import { attempt, type Draft, suggestion } from "./fixes/draft.js";
import { keysLeftOut, namedKeysHolding } from "./fixes/intended-keys.js";
import {
  constructInstance,
  insertKey,
  pairWithNext,
  replaceWithKeyType,
  replaceWithPartType,
  storeUnder,
  storeUnderNewKey,
} from "./fixes/keys.js";
import type { KeylessReason } from "./types/bare-values.js";
import { classKeyOf, instanceTypeOf, wrappedPrimitiveOf } from "./types/keys/class-keys.js";
import type { TypedKey } from "./types/keys/comparison.js";

const messages = {
  keylessValue:
    "{{where}}No key can find this `{{type}}` again: {{reason}}. Store it under a named key, with `part(Key, value)`.",
  keyAsValue: "{{where}}This is a key, not a value, so this throws at run time. {{advice}}",
  keylessType:
    "No key gives a part of type `{{type}}`, so it can never be read. Name a class, a primitive, or `typeof` a named key.",
  keyLeftOut:
    "`{{name}}` needs a key, because types are gone at run time, and throws without one. Pass the part's class, primitive constructor or named key.",
  useKey: "Use the key {{key}}.",
  useNewKey: "Declare a named key for it.",
  pairWithValue: "Pair the key with the value after it.",
  useInstance: "Pass a new instance.",
  usePartType: "Name the type that the key gives.",
  needsTypes: NEEDS_TYPES,
};

const REASONS: Readonly<Record<Exclude<KeylessReason, "key">, string>> = {
  object: "only primitives and instances of a class have a key of their own, and a plain object throws",
  function: "a bare function throws",
  nullish: "a bare `null` or `undefined` throws",
  array: "`Array` gives back only mutable arrays of one element type",
  union: "which key it gets depends on its value at run time",
};

const MOST_KEYS = 3;

type Report = Explanation<keyof typeof messages>;

export const requirePartKey = createRule({
  name: "require-part-key",
  meta: {
    type: "problem",
    docs: { description: "Require a key that can find each part again", recommended: true, requiresTypeChecking: true },
    fixable: "code",
    hasSuggestions: true,
    schema: [],
    messages,
  },
  defaultOptions: [],
  create: (context) =>
    checkFile(context, (file) => {
      for (const fault of file.faults("possible", "keylessValue", "keylessType", "keyLeftOut")) {
        context.report({ node: file.placeOf(fault.node), ...explain(file, fault) });
      }
    }),
});

function explain(file: LintedFile, fault: Fault<"keylessValue" | "keylessType" | "keyLeftOut">): Report {
  const { project } = file;
  const { node, call } = fault;
  const eachKey = (
    keys: readonly TypedKey[],
    write: (draft: Draft, typedKey: TypedKey) => void,
  ): NonNullable<Report["suggest"]> => {
    const name = namerOf(file, keys);
    return keys
      .flatMap((typedKey) => suggestion(file, "useKey", { key: name(typedKey) }, (draft) => write(draft, typedKey)))
      .slice(0, MOST_KEYS);
  };

  switch (fault.kind) {
    case "keyLeftOut": {
      const { only, others } = keysLeftOut(project, fault);
      return {
        messageId: "keyLeftOut",
        data: { name: fault.call.name },
        fix: only && attempt(file, (draft) => insertKey(draft, fault.call, only)),
        suggest: eachKey(others, (draft, typedKey) => insertKey(draft, fault.call, typedKey)),
      };
    }
    case "keylessType": {
      const { type } = fault;
      const meant = suggestion(file, "usePartType", {}, (draft) => replaceWithPartType(draft, node, type));
      const known = eachKey(namedKeysHolding(project, type), (draft, typedKey) =>
        replaceWithKeyType(draft, node, type, typedKey),
      );
      const fresh = suggestion(file, "useNewKey", {}, (draft) => replaceWithKeyType(draft, node, type, undefined));
      return {
        messageId: "keylessType",
        data: { type: describeType(project, type) },
        suggest: [...meant, ...known, ...fresh],
      };
    }
    case "keylessValue": {
      const { reason, type } = fault.value;
      const where = describeWhere(fault);
      if (reason === "key") {
        const paired = call ? suggestion(file, "pairWithValue", {}, (draft) => pairWithNext(draft, call, node)) : [];
        const made =
          call && paired.length === 0
            ? suggestion(file, "useInstance", {}, (draft) => constructInstance(draft, node))
            : [];
        const instance = paired.length === 0 ? instanceTypeOf(project, type) : undefined;
        const key = instance && !wrappedPrimitiveOf(project, instance) ? classKeyOf(project, instance) : undefined;
        const advice = key ? `Pass an instance of \`${key.name}\`.` : "Pair it with its value: `part(Key, value)`.";
        return { messageId: "keyAsValue", data: { where, advice }, suggest: [...paired, ...made] };
      }
      const suggest = call && [
        ...eachKey(namedKeysHolding(project, type), (draft, typedKey) => storeUnder(draft, node, typedKey)),
        ...suggestion(file, "useNewKey", {}, (draft) => storeUnderNewKey(draft, node, "Value")),
      ];
      return {
        messageId: "keylessValue",
        data: { where, type: describeType(project, type), reason: REASONS[reason] },
        suggest,
      };
    }
  }
}
