import { read } from "./files.js";
import { REPOSITORY } from "./repository.js";

export const DOC = read(REPOSITORY, "docs/setups.md");

/** The configs that the page gives in words, as a change to one that it shows. */
const VARIANTS: Record<string, [heading: string, ...changes: [from: string | RegExp, to: string][]]> = {
  CommonJS: [
    "Without typed linting",
    [/import (\w+) from (".+")/g, "const $1 = require($2)"],
    ["export default", "module.exports ="],
  ],
  "Single rules": [
    "With typed linting",
    [", productTypes.configs.recommended],", '], plugins: { "product-types": productTypes },'],
    ["languageOptions:", 'rules: { "product-types/no-absent-part": "error" }, languageOptions:'],
  ],
  JavaScript: ["With typed linting", ["**/*.{ts,", "src/**/*.{js,jsx,mjs,cjs,ts,"]],
  Strict: ["Without typed linting", ["standalone]", "standalone, productTypes.configs.strict]"]],
  "TypeScript 7": ["With typed linting", ["projectService: true", 'projectService: { EXPERIMENTAL_backend: "tsgo" }']],
  Vue: ["Vue and Svelte"],
  Svelte: ["Vue and Svelte", ["vue", "svelte"]],
};

/** The first code block in `language` under a heading of docs/setups.md, so that the tests run what users copy. */
export function recipe(name: string, language = "js"): string {
  const [heading, ...changes] = VARIANTS[name] ?? [name];
  const section = DOC.split(/^#{2,} /m).find((text) => text.startsWith(`${heading}\n`));
  const block = section?.split(`\n\`\`\`${language}\n`)[1]?.split("```")[0];
  if (block === undefined) throw new Error(`docs/setups.md has no ${language} block under "${heading}"`);
  return changes.reduce((text, [from, to]) => {
    const changed = text.replaceAll(from, to);
    if (changed === text) throw new Error(`The config under "${heading}" has no ${String(from)}`);
    return changed;
  }, block);
}
