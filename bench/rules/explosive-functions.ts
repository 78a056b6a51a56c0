// Short functions whose states, values or graph grow without end, or exponentially, unless the analysis bounds them.
// Unlike those in `large-functions.ts`, they need not be followed to their end: they only have to finish.

const HEAD = `import { product, set, update, type Has } from "eslint-plugin-product-types/core";
declare function yes(): boolean;
declare const numbers: number[];
`;

const STEP = "p = update(p, Number, (n) => n + 1);";

const products = (count: number): string =>
  `[${Array.from({ length: count }, (_, index) => `product(${String(index)})`).join(", ")}]`;

function nested(depth: number, wrap: (inner: string, level: string) => string): string {
  let code = STEP;
  for (let level = 0; level < depth; level++) code = wrap(code, String(level));
  return `let p: Has<number> = product(1);\n${code}\nreturn p;`;
}

const inMain = (statements: string): string =>
  `${HEAD}export function main(states: Has<number>[]) {\n${statements}\n}\n`;

export const EXPLOSIVE_FUNCTIONS: Readonly<Record<string, string>> = {
  "A list of its own earlier copies": inMain(`const all: { state: Has<number>; before: unknown[] }[] = [];
for (const state of states) all.push({ state, before: [...all] });
return all;`),
  "A list that is pushed onto itself": inMain(`const all: unknown[] = [product(1)];
for (const state of states) { all.push(state); all.push(all); }
return all;`),
  // ESLint's own code path analysis doubles with each level of this one, and takes seconds with no rule on.
  "20 nested finally blocks": inMain(nested(20, (inner) => `try { ${STEP} } finally {\n${inner}\n}`)),
  "20 nested try blocks, each with a finally": inMain(
    nested(20, (inner) => `try { if (yes()) return p;\n${inner}\n} finally { ${STEP} }`),
  ),
  "Two nested loops over 100 products": inMain(`const list = ${products(100)};
const all: Has<number>[] = [];
for (const a of list) for (const b of list) all.push(update(yes() ? a : b, Number, (n) => n + 1));
return all;`),
  "A recursion that picks its step by a shared counter":
    inMain(`const steps = [(p: Has<number>) => set(p, String, "a"), (p: Has<number>) => set(p, Boolean, true)];
let at = 0;
const next = (p: Has<number>): Has<number> => (at < steps.length ? next(steps[at++]!(p)) : p);
return states.map(next);`),
  "14 nested forEach calls": inMain(nested(14, (inner, level) => `numbers.forEach((n${level}) => {\n${inner}\n});`)),
};
