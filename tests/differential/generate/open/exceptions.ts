import type { Dice } from "../dice.js";
import type { Sketch } from "../sketch.js";
import { anyPart, anySubject, productSubject, throwingSubject } from "./subject.js";

/** A declaration, and a statement on it that throws if `n` is 0, though it calls nothing of the program's. */
const THROWING: readonly (readonly [declaration: string, statement: string])[] = [
  ['const input = n ? "1" : "x";', "BigInt(input);"],
  ['const input = n ? "1" : "{";', "JSON.parse(input);"],
  ['const input = n ? "a" : "%";', "decodeURIComponent(input);"],
  ['const input = n ? "a" : "(";', "new RegExp(input);"],
  ["const input = new Date(n ? 0 : NaN);", "input.toISOString();"],
  ["const input = n - 1;", '"a".repeat(input);'],
  ["const input = n - 1;", "new Array(input);"],
  ["const input = n - 1;", "(1).toFixed(input);"],
  ["const input = BigInt(n);", "void (1n / input);"],
  ["const input = [1, 2].slice(0, n);", "input.reduce((sum, one) => sum + one);"],
  ["const input = [{ n }].slice(0, n);", "void input[0].n;"],
  ["const input = [{ n }].slice(0, n);", "const [{ n: head }] = input;"],
  ["const input: Record<string, { n: number }> = n ? { a: { n } } : {};", "void input.a.n;"],
  ["const input = { n }; if (!n) Object.freeze(input);", "Object.assign(input, { n: 5 });"],
  ["const input = [n]; if (!n) Object.freeze(input);", "input.push(1);"],
  ['const input = { get n() { if (!n) throw new Error("none"); return n; } };', "void input.n;"],
];

/** Code that would be a fault if its `catch` block were dead. The last has one in that block. */
export function caughtException(dice: Dice): Sketch {
  const [declaration, risk] = dice.oneOf(THROWING);
  const { key, value, product } = anyPart(dice);
  const [any, core, throwing] = [anySubject(dice), productSubject(dice), throwingSubject(dice)];
  const attempt = (tried: string, caught: string) => `try { ${tried} } catch {«$.took("caught", true);» ${caught} }`;
  const use = dice.oneOf([
    [`return update(${product}, ${key}, (old) => { ${attempt(`${risk} return old;`, `return ${value(1)};`)} });`],
    [
      `function orElse<T>(old: T, other: T) { ${attempt(`${risk} return old;`, "return other;")} }`,
      `return update(${product}, ${key}, (old) => orElse(old, ${value(1)}));`,
    ],
    [
      `function parse(): AnyProduct { ${attempt(`${risk} return ${core.empty};`, `return ${core.full};`)} }`,
      `return ${core.read("parse()")};`,
    ],
    [`const next = ${any.set(any.full, 1)};`, attempt(risk, "observe(next);")],
    [
      `let p: ${any.type} = ${any.empty};`,
      attempt(`p = ${any.set("p", 1)}; ${risk} p = ${any.set("p", 2)};`, ""),
      "return p;",
    ],
    [
      `let p: ${any.type} = ${any.empty};`,
      attempt(`p = ${any.set("p", 1)}; ${risk} p = ${any.empty};`, ""),
      "return p;",
    ],
    [`const p = ${throwing.full};`, attempt(`${risk} return p;`, `return ${throwing.add("p", 1)};`)],
  ]);
  return { body: ["const n = choice();", declaration, ...use] };
}
