import { format, resolveConfig } from "prettier";

/** @type {import("eslint-doc-generator").GenerateOptions} */
export default {
  // All presets turn on every rule, and every rule needs types, so those marks would say nothing.
  ignoreConfig: ["standalone", "strict"],
  ruleListColumns: ["name", "description", "fixable", "hasSuggestions"],
  ruleDocNotices: ["description", "fixableAndHasSuggestions"],
  ruleDocTitleFormat: "prefix-name",
  postprocess: async (text, filepath) => format(text, { ...(await resolveConfig(filepath)), filepath }),
};
