// Code that would make a naive analysis explode. Each file has one fault, at its far end.

const HEAD = `import { add, product, set, update, type Has } from "eslint-plugin-product-types/core";
declare function yes(): boolean;
declare const all: number[];
`;

function times(count: number, write: (index: string, next: string) => string): string {
  return Array.from({ length: count }, (_, index) => write(String(index), String(index + 1))).join("\n");
}

const classes = (count: number): string => times(count, (i) => `class C${i} { c${i} = 1; }`);

function inMain(statements: string, before = ""): string {
  return `${HEAD}${before}
export function main() {
  let p: Has<number> = product(1);
  ${statements}
  return add(p, 2);
}`;
}

export interface LargeFunction {
  readonly size: number;
  readonly write: (size: number) => string;
}

export const LARGE_FUNCTIONS: Readonly<Record<string, LargeFunction>> = {
  "2,000 reassignments": {
    size: 2000,
    write: (size) => inMain(times(size, () => "p = update(p, Number, (n) => n + 1);")),
  },
  "200 independent branches": {
    size: 200,
    write: (size) =>
      inMain(
        times(size, (i) => `if (yes()) p = add(p, new C${i}());`),
        classes(size),
      ),
  },
  "loops 40 deep": {
    size: 40,
    write: (size) =>
      inMain(
        times(size, (i) => `for (const n${i} of all) { p = set(p, C${i}, new C${i}());`) + "}".repeat(size),
        classes(size),
      ),
  },
  "300 helpers that each call the next twice": {
    size: 300,
    write: (size) =>
      inMain(
        "p = h0(p);",
        `${times(size, (i, next) => `function h${i}(p: Has<number>): Has<number> { return h${next}(h${next}(p)); }`)}
function h${String(size)}(p: Has<number>): Has<number> { return update(p, Number, (n) => n + 1); }`,
      ),
  },
  "100 helpers that call each other in a ring": {
    size: 100,
    write: (size) =>
      inMain(
        "p = h0(p);",
        `${times(size, (i, next) => `function h${i}(p: Has<number>): Has<number> { return yes() ? h${next}(h0(p)) : p; }`)}
function h${String(size)}(p: Has<number>): Has<number> { return h0(set(p, String, "a")); }`,
      ),
  },
};
