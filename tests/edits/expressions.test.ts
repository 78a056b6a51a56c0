import { describe, expect, it } from "vitest";
import { CORE, editor } from "../support/edits.js";

const HEAD = `import { add, fromRecord, has, hasAll, merge, part, pick, product, read, remove, set, toRecord, update, updateAll, updateIfPresent, type AnyProduct, type Has } from ${CORE};
import * as P from "eslint-plugin-product-types/fp";
import { ada, Box, Celsius, Circle, Config, Host, Kelvin, older, type Options, same, Shape, someShape, Title, User, yes } from "./model.js";
const p = product(1, ada(), new Celsius(1), [2, 1], new Map([[1, 2]]), part(Host, "h"));
declare function effect<T>(value: T): T;
declare function otherPipe<A, B, C>(a: A, ab: (a: A) => B, bc: (b: B) => C): C;
declare function otherPipe<A, B>(a: A, ab: (a: A) => B): B;
class Frozen { declare private marker: never; }
class Player {}
class Enemy {}
`;
const edit = editor();

function editsOf(code: string) {
  const { fix, suggestions } = edit(HEAD + code);
  return { fix: fix?.replace(HEAD, ""), suggestions: suggestions.map((text) => text.replace(HEAD, "")) };
}

describe("autofixes", () => {
  it.each([
    ["export const q = update(p, Number, (n) => n);", "export const q = p;"],
    ["export const q = update(\n  p,\n  Number,\n  (n) => n,\n);", "export const q = p;"],
    ["export const q = set(p, Number, read(p, Number));", "export const q = p;"],
    ["export const q = updateAll([1], Number, (n) => n).length;", "export const q = [1].length;"],
    ["export const q = update(effect(p), Number, (n) => n);", "export const q = effect(p);"],
    ["export const q = update(effect(/* why */ p), Number, (n) => n);", "export const q = effect(/* why */ p);"],
    ["export const q = update(yes() ? p : p, Number, (n) => n);", "export const q = yes() ? p : p;"],
    [
      "export const q = update(yes() ? p : p, Number, (n) => n)[Symbol.iterator];",
      "export const q = (yes() ? p : p)[Symbol.iterator];",
    ],
    [
      "export const q = yes() && update(effect(p) ?? p, Number, (n) => n);",
      "export const q = yes() && (effect(p) ?? p);",
    ],
    ["export const q = [update((yes(), p), Number, (n) => n)];", "export const q = [(yes(), p)];"],
    ["export const q = update(p as Has<number>, Number, (n) => n)!;", "export const q = (p as Has<number>)!;"],
    ["export const q = update(p, (u: User) => older(u));", "export const q = update(p, User, (u: User) => older(u));"],
    ["export const q = update(p, /* how */ older);", "export const q = update(p, /* how */ User, older);"],
    [
      "export const q = update(p, (s: string) => s.trim());",
      "export const q = update(p, Host, (s: string) => s.trim());",
    ],
    [
      "export const q = update(p, (a: number[]) => [...a]);",
      "export const q = update(p, Array<number>, (a: number[]) => [...a]);",
    ],
    [
      "export const q = update(product(1), (n) => n + 1);",
      "export const q = update(product(1), Number, (n) => n + 1);",
    ],
    ["export const q = read<User>((p));", "export const q = read((p), User);"],
    ["export const q = read<Map<number, number>>(p);", "export const q = read(p, Map<number, number>);"],
    ["export const q = read<typeof User>(p);", "export const q = read(p, User);"],
    ["export const q = set(p, 2);", "export const q = set(p, Number, 2);"],
    ["export const q = (Number: 1) => read<number>(p);", "export const q = (Number: 1) => read(p, globalThis.Number);"],
    ["export const q = read<URL>(product(new URL('a:b')));", "export const q = read(product(new URL('a:b')), URL);"],
    [
      "export const q = read<Intl.Collator>(product(new Intl.Collator()));",
      "export const q = read(product(new Intl.Collator()), Intl.Collator);",
    ],
    [
      "export const q = P.pipe(p, P.update(Number, (n) => n), P.read(Number));",
      "export const q = P.pipe(p, P.read(Number));",
    ],
    ["export const q = P.pipe(p, P.update(Number, (n) => n));", "export const q = p;"],
    [
      "export const q = otherPipe(p, P.update(Number, (n) => n), P.read(Number));",
      "export const q = otherPipe(p, P.read(Number));",
    ],
    ["export const q = P.update(Number, (n) => n)(p);", "export const q = p;"],
    ["export const q = P.update(older);", "export const q = P.update(User, older);"],
    ["export const q = P.pipe(p, P.read<User>());", "export const q = P.pipe(p, P.read(User));"],
    [
      "export const q = P.pipe(p, P.update((s: string) => s.trim()));",
      "export const q = P.pipe(p, P.update(Host, (s: string) => s.trim()));",
    ],
  ])("%s", (code, fixed) => {
    expect(editsOf(code)).toEqual({ fix: fixed, suggestions: [] });
  });
});

describe("suggestions", () => {
  it.each([
    ["export const q = read(p, Kelvin);", ["export const q = read(p, Celsius);"]],
    ["export const q = read(p, String);", ["export const q = read(p, Host);"]],
    [
      "export const q = (r: Has<typeof Host>) => read(r, Title);",
      ["export const q = (r: Has<typeof Host>) => read(r, Host);"],
    ],
    [
      "export const q = (r: AnyProduct) => update(r, User, older);",
      ["export const q = (r: AnyProduct) => updateIfPresent(r, User, older);"],
    ],
    ['export const q = add(p, part(Host, /* new */ "x"));', ['export const q = set(p, Host, /* new */ "x");']],
    [
      "export const q = product(new Circle(), someShape());",
      ["export const q = product(new Circle(), part(Shape, someShape()));"],
    ],
    [
      "export const q = product(someShape(), new Circle());",
      ["export const q = product(part(Shape, someShape()), new Circle());"],
    ],
    ['export const q = add(p, Title, "t");', ['export const q = add(p, part(Title, "t"));']],
    ["export const q = update(p, Number, (n) => n++);", ["export const q = update(p, Number, (n) => n + 1);"]],
    [
      "export const q = update(product(1n), BigInt, (n) => n--);",
      ["export const q = update(product(1n), BigInt, (n) => n - 1n);"],
    ],
    [
      "export const q = update(p, Array<number>, (a) => a.sort().reverse());",
      ["export const q = update(p, Array<number>, (a) => [...a].sort().reverse());"],
    ],
    [
      "export const q = update(p, Map<number, number>, (m) => m.set(2, 3));",
      ["export const q = update(p, Map<number, number>, (m) => new Map(m).set(2, 3));"],
    ],
    ["export const q = (r: any) => update(r, Number, (n) => n);", ["export const q = (r: any) => r;"]],
    ["export const q = set(update(p, User, older), User, ada());", ["export const q = set(p, User, ada());"]],
    ["let q = p; update(q, User, older); effect(q);", ["let q = p; q = update(q, User, older); effect(q);"]],
    [
      "let q = p; add(update(q, User, older), true); effect(q);",
      ["let q = p; q = add(update(q, User, older), true); effect(q);"],
    ],
    ["let q = p; yes() && set(q, Number, 2); effect(q);", ["let q = p; yes() && (q = set(q, Number, 2)); effect(q);"]],
    [
      "let q = p; [1].forEach((n) => set(q, Number, n)); effect(q);",
      ["let q = p; [1].forEach((n) => (q = set(q, Number, n))); effect(q);"],
    ],
    ["const q = p; set(q, Number, 2); effect(q);", ["let q = p; q = set(q, Number, 2); effect(q);"]],
    ["const s = { p }; set(s.p, Number, 2); effect(s);", ["const s = { p }; s.p = set(s.p, Number, 2); effect(s);"]],
    [
      "(r: Has<User>) => { const next = update(r, User, older); return { r }; };",
      ["(r: Has<User>) => { const next = update(r, User, older); return { r: next }; };"],
    ],
    [
      "export const q = update(p, Array<number>, (a) => { a.concat(1); return a; });",
      ["export const q = update(p, Array<number>, (a) => { return a.concat(1); });"],
    ],
    ["export const q = add(p, Frozen);", ["export const q = add(p, new Frozen());"]],
    ["export const q = product(Player, 1);", ["export const q = product(new Player(), 1);"]],
    ["export const q = product(Map<string, number>);", ["export const q = product(new Map<string, number>());"]],
    ["export const q = product(User, ada());", ["export const q = product(part(User, ada()));"]],
    ["export const q = add(p, 2);", ["export const q = set(p, Number, 2);"]],
    ["export const q = add(p, 2, /* flag */ true);", ["export const q = add(set(p, Number, 2), /* flag */ true);"]],
    [
      'export const q = add(p, true, part(Host, "x"), 1n);',
      ['export const q = add(set(add(p, true), Host, "x"), 1n);'],
    ],
    ["export const q = product(p, ada());", ["export const q = set(p, User, ada());"]],
    [
      "export const q = (r: Has<User>) => product(1, r, ada());",
      ["export const q = (r: Has<User>) => set(product(1, r), User, ada());"],
    ],
    ['export const q = merge(p, part(Host, "x"));', ['export const q = set(p, Host, "x");']],
    ["export const q = toRecord(p, { heat: Kelvin });", ["export const q = toRecord(p, { heat: Celsius });"]],
    ["export const q = toRecord(p, { Kelvin });", ["export const q = toRecord(p, { Kelvin: Celsius });"]],
    [
      "export const q = (r: AnyProduct) => hasAll(r, Celsius, User) && read(r, Kelvin);",
      ["export const q = (r: AnyProduct) => hasAll(r, Celsius, User) && read(r, Celsius);"],
    ],
    [
      "export const q = (r: Has<Celsius>) => update(r, Kelvin, effect);",
      ["export const q = (r: Has<Celsius>) => update(r, Celsius, effect);"],
    ],
    ["export const q = P.pipe(p, P.read(Kelvin));", ["export const q = P.pipe(p, P.read(Celsius));"]],
    [
      "export const q = P.pipe(p, P.toRecord({ heat: Kelvin }));",
      ["export const q = P.pipe(p, P.toRecord({ heat: Celsius }));"],
    ],
    [
      "export const q = (r: AnyProduct) => P.pipe(r, P.update(User, older));",
      ["export const q = (r: AnyProduct) => P.pipe(r, P.updateIfPresent(User, older));"],
    ],
    ["export const q = P.pipe(p, P.add(2));", ["export const q = P.pipe(p, P.set(Number, 2));"]],
    [
      "export const q = P.pipe(p, P.add(true, 2, 1n));",
      ["export const q = P.pipe(p, P.add(true), P.set(Number, 2), P.add(1n));"],
    ],
    ['export const q = P.pipe(p, P.add(Title, "t"));', ['export const q = P.pipe(p, P.add(part(Title, "t")));']],
    [
      "export const q = P.pipe(p, P.set(Number, 2), P.set(Number, 3));",
      ["export const q = P.pipe(p, P.set(Number, 3));"],
    ],
    ["export const q = P.update(Number, (n) => n++);", ["export const q = P.update(Number, (n) => n + 1);"]],
    ["type T = Has<typeof User>;", ["type T = Has<User>;"]],
    ["type T = Has<Number>;", ["type T = Has<number>;"]],
  ])("%s", (code, expected) => {
    const { fix, suggestions } = editsOf(code);
    expect(fix).toBeUndefined();
    // A suggestion that declares a key changes the top of the file, and has its own tests.
    expect(suggestions.filter((text) => !text.startsWith("import"))).toEqual(expected);
  });

  it("offers each key that fits, and fixes nothing, where the callback leaves a choice", () => {
    const call = (key: string) => `export const q = update(add(p, part(Title, "t")), ${key}(s: string) => s.trim());`;
    expect(editsOf(call(""))).toEqual({ fix: undefined, suggestions: [call("Host, "), call("Title, ")] });
  });

  it("fixes nothing in a step that may be meant for a named key", () => {
    const step = (key: string) => `export const q = P.update(${key}(s: string) => s.trim());`;
    expect(editsOf(step(""))).toEqual({ fix: undefined, suggestions: ["String, ", "Host, ", "Title, "].map(step) });
  });

  it("puts `set` before a new key, where the part was there already", () => {
    expect(editsOf("export const q = (r: Has<User>) => add(r, ada());").suggestions).toEqual([
      "export const q = (r: Has<User>) => set(r, User, ada());",
      expect.stringContaining("add(r, part(OtherUser, ada()))"),
    ]);
  });

  it.each([
    "(all: number[]) => { let r = product(); for (const n of all) r = add(r, n); return r; };",
    "(all: number[]) => { let r = p; for (const n of all) r = add(r, n); return r; };",
    "(all: number[]) => all.reduce((r, n) => add(r, n), p);",
  ])("offers no new key that the next round would add again: %s", (code) => {
    expect(editsOf(code).suggestions).toEqual([code.replace("add(r, n)", "set(r, Number, n)")]);
  });
});

describe("no edit", () => {
  it.each([
    ["loses a comment", "export const q = update(p, /* why */ Number, (n) => n);"],
    ["loses a comment in the callback", "export const q = update(p, Number, (n) => { // why\n return n; });"],
    ["loses a mutation", "export const q = update(p, User, (u) => { u.age++; return u; });"],
    ["loses a call in the callback", "export const q = update(p, User, (u) => (effect(1), u));"],
    ["loses a call in the key", "export const q = update(p, effect(User), (u) => u);"],
    ["loses a call in the value", "export const q = set(set(p, Number, effect(1)), Number, 2);"],
    ["joins two lines", "effect(1)\nupdate(yes() ? p : p, Number, (n) => n)[Symbol.iterator]()"],
    ["removes the part that `remove` needs", "export const q = remove(set(p, Boolean, true), Boolean);"],
    ["assigns a smaller product", "let q = p; remove(q, Number); effect(q);"],
    ["assigns to an export", "export const q = p; set(q, Number, 2);"],
    ["assigns to a read-only field", "const s = { p } as const; set(s.p, Number, 2); effect(s);"],
    ["assigns to what nothing reads", "(r: Has<User>) => { update(r, User, older); };"],
    [
      "assigns to what was read only before",
      "(r: Has<User>) => { effect(r); [1].forEach(() => update(r, User, older)); };",
    ],
    ["assigns to a field that nothing reads", "() => { const s = { p }; set(s.p, Number, 2); };"],
    [
      "assigns to an element, and leaves its list",
      "(all: Has<User>[]) => { all.forEach((r) => { update(r, User, older); effect(r); }); return all; };",
    ],
    ["maps a list that nothing reads", "(all: Has<User>[]) => { all.forEach((r) => update(r, User, older)); };"],
    [
      "maps with a callback that may return nothing",
      "(all: Has<User>[]) => { all.forEach((r) => { if (yes()) return; update(r, User, older); }); return all; };",
    ],
    [
      "moves an `await` into a callback",
      "async (all: Has<User>[]) => { for (const r of all) set(r, User, await ada()); return all; };",
    ],
    [
      "undoes a guard",
      "(r: AnyProduct) => { if (!has(r, User)) return; update(r, User, older); return read(r, User); };",
    ],
    ["guesses which old value is stale", "(r: Has<User>) => { const next = update(r, User, older); return [r, r]; };"],
    [
      "removes a callback that meant a change",
      "export const q = update(p, User, (u) => { u.name.trim(); return u; });",
    ],
    ["removes a write that meant a change", "() => { const h = read(p, Host); h.trim(); return set(p, Host, h); };"],
    [
      "copies only the outside of what is changed",
      "export const q = update(product([ada()]), Array<User>, (all) => { all[0].age++; return all; });",
    ],
    [
      "copies a list whose elements a callback changes",
      "export const q = update(product([ada()]), Array<User>, (all) => { all.push(ada()); all.forEach((u) => { u.age++; }); return all; });",
    ],
    [
      "copies a list whose element is changed by another name",
      "export const q = update(product([ada()]), Array<User>, (all) => { const u = all[0]; u.age++; all.pop(); return all; });",
    ],
    ["leaves `map` without a step", "export const q = [p].map(P.update(Number, (n) => n));"],
    ["makes an instance without its arguments", "export const q = product(User);"],
    ["makes an instance of an abstract class", "export const q = product(Shape);"],
    ["takes one marker for another", "export const q = read(product(new Player()), Enemy);"],
    [
      "moves the fault to another path",
      "export const q = read(yes() ? product(new Celsius(1)) : product(new Kelvin(1)), Kelvin);",
    ],
    [
      "uses a class before its declaration",
      "declare const r: Has<Late>; export const q = read<Late>(r); class Late {}",
    ],
  ])("%s", (_, code) => {
    expect(editsOf(code)).toEqual({ fix: undefined, suggestions: [] });
  });
});
