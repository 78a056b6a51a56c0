import type { Body } from "../syntax/scopes.js";
import * as ts from "../typescript.js";
import { closureOf } from "./declared.js";
import type { Closure } from "./values.js";

/**
 * What the built-ins that call functions do, and what any library's `pipe` does. They run like the user's own code, so
 * loops, guards and certainty need nothing more. A list's methods get the first index before their own arguments.
 */
const SOURCE = `
function pipe(value, ...steps) { for (const step of steps) value = step(value); return value; }
function flow(first, ...steps) { return (...given) => pipe(first(...given), ...steps); }
function bind(self, ...first) { return (...given) => this.call(self, ...first, ...given); }

function map(at, f) { const all = []; for (const one of this) all.push(f(one, at++, this)); return all; }
function flatMap(at, f) { const all = []; for (const one of this) all.push(...[].concat(f(one, at++, this))); return all; }
function filter(at, f) { const all = []; for (const one of this) if (f(one, at++, this)) all.push(one); return all; }
function find(at, f) { for (const one of this) if (f(one, at++, this)) return one; }
function findLast(at, f) { return find.call(this.toReversed(), $unknown, f); }
function findIndex(at, f) { find.call(this, at, f); return $unknown; }
function findLastIndex(at, f) { findLast.call(this, at, f); return $unknown; }
function every(at, f) {
  const all = [];
  for (const one of this) { if (!f(one, at++, this)) return false; all.push(one); }
  this.$are(all);
  return true;
}
function some(at, f) { return !every.call(this, at, (...given) => !f(...given)); }
function reduce(at, f, ...first) {
  let hasSum = first.length > 0, sum = first[0];
  for (const one of this) { sum = hasSum ? f(sum, one, at, this) : one; hasSum = true; at++; }
  return sum;
}
function reduceRight(at, ...given) { return reduce.call(this.toReversed(), $unknown, ...given); }

async function resolve(value) { return value; }
async function all(list) { const all = []; for (const one of list) all.push(await one); return all; }
async function then(onValue, onError) {
  let value;
  if (!onError) value = await this;
  else try { value = await this; } catch (error) { return onError(error); }
  return onValue ? onValue(value) : value;
}
function _catch(onError) { return then.call(this, undefined, onError); }
async function _finally(f) { try { return await this; } finally { f(); } }
`;

/** A pipe of up to this many steps has a model without a loop, which takes under half the instructions. */
const LONGEST_UNROLLED = 12;

const UNROLLED = Array.from({ length: LONGEST_UNROLLED }, (_, last) => {
  const steps = Array.from({ length: last + 1 }, (_, at) => `step${String(at)}`);
  const calls = steps.map((step) => `value = ${step}(value);`);
  return `function pipe${String(steps.length)}(value, ${steps.join()}) { ${calls.join(" ")} return value; }`;
});

let file: ReturnType<typeof ts.createSourceFile> | undefined;
let models: ReadonlyMap<string, Closure> | undefined;

export function modelOf(name: string): Closure | undefined {
  file ??= ts.createSourceFile("models.js", [SOURCE, ...UNROLLED].join("\n"), ts.ScriptTarget.Latest, true);
  models ??= new Map(
    file.statements.filter(ts.isFunctionDeclaration).map((node) => [node.name?.text ?? "", closureOf(node as never)]),
  );
  return models.get(name) ?? models.get(`_${name}`);
}

export function isModel(body: Body): boolean {
  let top = body;
  while (top.outer) top = top.outer;
  return top.unit === file;
}

export const LIST_MODELS = new Set(
  "map forEach flatMap filter find findLast findIndex findLastIndex every some reduce reduceRight".split(" "),
);
export const PROMISE_MODELS = new Set(["then", "catch", "finally"]);
