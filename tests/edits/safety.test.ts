// An edit never harms working code, and a message never says more than is known.
import plugin from "eslint-plugin-product-types";
import { afterAll, describe, expect, it } from "vitest";
import { CORE } from "../support/edits.js";
import { readFixtures } from "../support/fixtures.js";
import { applyFix, TestProject } from "../support/project.js";

const HEAD = `import { HttpHeaders, HttpParams } from "@angular/common/http";
import { createTraceState } from "@opentelemetry/api";
import { TraceState } from "@opentelemetry/core";
import { add, key, product, read, set, update, updateIfPresent, type AnyProduct, type Has, type Key } from ${CORE};
import { useState } from "react";
import { ada, Celsius, Host, Kelvin, older, same, Title, User } from "./model.js";
`;

const project = new TestProject({
  ...readFixtures(),
  "main.ts": "",
  "keys.ts": `import { key } from ${CORE};\nexport const Db = key("Db").of<string>();\n`,
  "private.ts": `import { key, part } from ${CORE};\nconst Pool = key("Pool").of<string>();\nexport const pool = part(Pool, "a");\n`,
});
afterAll(() => {
  project.remove();
});

/** The reports of `strict`, with the code after each edit. No edit may add a compiler error. */
function reportsOn(code: string, head = HEAD) {
  const text = head + code;
  const before = project.errors("main.ts", text).length;
  const edited = (fix: Parameters<typeof applyFix>[1]) => {
    const result = applyFix(text, fix);
    expect(project.errors("main.ts", result).length, result).toBeLessThanOrEqual(before);
    return result.replace(head, "");
  };
  return project.lint("main.ts", text, plugin.configs.strict).map(({ messageId, message, fix, suggestions = [] }) => ({
    messageId,
    message,
    fix: fix && edited(fix),
    suggestions: Object.fromEntries(suggestions.map((one) => [one.messageId ?? "", edited(one.fix)])),
  }));
}

function onlyReportOn(code: string, head = HEAD) {
  const reports = reportsOn(code, head);
  expect(reports).toHaveLength(1);
  return reports[0] ?? expect.unreachable();
}

describe("--fix", () => {
  const updated = (callback: string) => `export const f = (p: Has<User>) => update(p, User, ${callback});`;

  it.each(["(u) => u", "(u) => { return u; }", "function (u) { return u; }"])(
    "removes the call with %s",
    (callback) => {
      expect(onlyReportOn(updated(callback)).fix).toBe("export const f = (p: Has<User>) => p;");
    },
  );

  it.each([
    "(u) => Object.freeze(u)",
    "(u) => Object.seal(u)",
    "Object.freeze",
    "same",
    "(u) => same(u)",
    "(u) => (console.log(u), u)",
    "(u) => { u.age++; return u; }",
    "(u) => { if (u.age < 0) throw new Error(); return u; }",
    "(u) => (flags.isOn ? older(u) : u)",
  ])("leaves the call with %s", (callback) => {
    const reports = reportsOn(`const flags = { isOn: false };\n${updated(callback)}`);
    expect(reports.flatMap(({ fix }) => fix ?? [])).toEqual([]);
  });
});

describe("assigning the result", () => {
  it.each([
    "function f(p: Has<User>, ready: Promise<void>, save: (p: Has<User>) => void) { void ready.then(() => { update(p, User, older); }); save(p); }",
    "function f(p: Has<User>, save: (p: Has<User>) => void) { save(p); void Promise.resolve().then(() => { update(p, User, older); }); }",
    "function f(p: Has<User>) { setTimeout(() => { update(p, User, older); }); return p; }",
    "function f(p: Has<User> | undefined) { const ok = p !== undefined; if (ok) { update(p, User, older); return read(p, User); } }",
    "function f(all: Has<User>[]) { const p = all.at(0); const ok = p !== undefined; if (!ok) return; update(p, User, older); return read(p, User); }",
  ])("is not offered in %s", (code) => {
    expect(onlyReportOn(code)).toMatchObject({ messageId: "discarded", fix: undefined });
    expect(onlyReportOn(code).suggestions).toEqual({});
  });

  it.each([
    "function f(box: unknown) {\n  console.log(box)\n  update((box as { p: Has<User> }).p, User, older)\n  return box\n}",
    "function f(a: Has<User>, b: Has<User>) {\n  console.log(a)\n  void 0\n  ;[a, b].forEach((p) => update(p, User, older))\n  return [a, b]\n}",
    "function f(a: Has<User>, b: Has<User>) {\n  console.log(a)\n  for (const p of [a, b]) update(p, User, older)\n  return [a, b]\n}",
  ])("never joins two lines that have no semicolon in %j", (code) => {
    for (const text of Object.values(onlyReportOn(code, HEAD.replaceAll(";", "")).suggestions))
      expect(text).not.toMatch(/\)\n\s*[([`]/);
  });
});

describe("a write that is replaced", () => {
  it.each([
    'new HttpParams().set("a", 1).set("b", 2).set("a", 3)',
    'new HttpHeaders().set("X-Id", "1").set("x-id", "2")',
  ])("is not removed from %s, where it decides the order or the spelling", (chain) => {
    for (const { fix, suggestions } of reportsOn(`export const sent = ${chain};`))
      expect([fix, suggestions]).toEqual([undefined, {}]);
  });

  it.each(["new TraceState()", "createTraceState()"])("may stay in %s, which ignores an invalid value", (state) => {
    expect(reportsOn(`export const f = (id: string) => ${state}.set("a", "none").set("a", id);`)).toEqual([]);
  });
});

describe("a key that is declared twice", () => {
  it("is replaced by the first, and not renamed", () => {
    const { suggestions } = onlyReportOn('import "./keys.js";\nexport const Db = key("Db").of<string>();');
    expect(Object.keys(suggestions)).toEqual(["importOther"]);
    expect(reportsOn(suggestions.importOther ?? "", "")).toEqual([]);
  });

  it("is not renamed where a type spells its name", () => {
    const { suggestions } = onlyReportOn(`import { Db } from "./keys.js";
export const Store = key("Db").of<string>();
export const f = (p: Has<Key<"Db", string>>) => [read(p, Store), Db];`);
    expect(Object.keys(suggestions)).toEqual(["importOther"]);
    expect(suggestions.importOther).toContain("export const Store = Db;");
  });

  it("is not replaced by a key that is not exported", () => {
    const { suggestions } = onlyReportOn('import "./private.js";\nexport const Pool = key("Pool").of<string>();');
    expect(suggestions.importOther).toBeUndefined();
  });

  it("is not replaced by a key that is declared further down", () => {
    const code = 'export const A = key("Twin").of<string>();\nexport const B = key("Twin").of<string>();';
    for (const { suggestions } of reportsOn(code)) expect(suggestions.importOther ?? "").not.toContain("A = B");
  });
});

describe("a loop that starts over", () => {
  it.each([
    "let next = start; for (const n of all) next = update(@, Number, (m) => m + n); return next;",
    "let next = start; all.forEach((n) => { next = update(@, Number, (m) => m + n); }); return next;",
    "return all.reduce((next, n) => update(@, Number, (m) => m + n), start);",
  ])("goes on from its result in %s", (body) => {
    const from = (name: string) => `function f(start: Has<number>, all: number[]) { ${body.replace("@", name)} }`;
    expect(onlyReportOn(from("start")).suggestions).toEqual({ useResult: from("next") });
    expect(reportsOn(from("next"))).toEqual([]);
  });

  it.each([
    "let next; for (const n of all) next = update(start, Number, (m) => m + n); return next;",
    "let next: Has<number> | undefined; for (const n of all) next = set(start, Number, n); return next;",
    "let next!: Has<number>; for (const n of all) next = update(start, Number, (m) => m + n); return next;",
    "let next: AnyProduct = start; for (const n of all) next = add(start, String(n)); return next;",
    "let next = product(0); for (const n of all) next = update(start, Number, (m) => m + n); return next;",
    "return all.reduce((_, n) => update(start, Number, (m) => m + n), product(0));",
  ])("is left alone where its result cannot stand in for the start: %s", (body) => {
    for (const { suggestions } of reportsOn(`function f(start: Has<number>, all: number[]) { ${body} }`))
      expect(suggestions).toEqual({});
  });
});

describe("a state's setter", () => {
  const hook = (body: string) =>
    `function useForm(all: string[], event: { value: string }) { const [form, setForm] = useState<AnyProduct>(product(0)); return () => { ${body} }; }`;

  it.each([
    'setForm(set(form, Host, "a")); setForm(@set(form, Title, "b"));',
    "for (const name of all) setForm(@updateIfPresent(form, Title, (title) => title + name));",
  ])("is passed a function in %s", (body) => {
    const repaired = hook(body.replace("@", "(form) => "));
    expect(onlyReportOn(hook(body.replace("@", ""))).suggestions).toEqual({ passUpdater: repaired });
    expect(reportsOn(repaired)).toEqual([]);
  });

  it.each([
    'setForm(set(form, Host, "a")); setForm(set(form, Title, event.value));',
    'setForm(set(form, Host, "a")); setForm(set(form, Title, all.pop() ?? ""));',
    'let name = "a"; setForm(set(form, Host, name)); setForm(set(form, Title, name)); name = "b";',
    'const [a, b] = [set(form, Host, "a"), set(form, Title, "b")]; setForm(a); setForm(b);',
    "for (const name of all) setForm(add(form, name));",
  ])("is not passed a function that would run too late or throw in %s", (body) => {
    for (const { suggestions } of reportsOn(hook(body))) expect(suggestions).toEqual({});
  });

  it("is told to use `set` in an updater", () => {
    const { suggestions } = onlyReportOn(hook("setForm((old) => add(old, ada()));"));
    expect(suggestions).toEqual({ useSet: hook("setForm((old) => set(old, User, ada()));") });
  });
});

describe("one fault", () => {
  it.each([
    "class Gauge { constructor(p: Has<Kelvin>) { read(p, Kelvin); } }\nnew Gauge(product(new Celsius(1)));",
    "class Gauge { k; constructor(readonly p: Has<Kelvin>) { this.k = read(p, Kelvin); } }\nexport const k = new Gauge(product(new Celsius(1))).k;",
    "class Gauge { constructor(readonly p: Has<Kelvin>) {} }\nexport const k = read(new Gauge(product(new Celsius(1))).p, Kelvin);",
    "const f = (p: Has<Kelvin> = product(new Celsius(1))) => read(p, Kelvin);\nexport const k = f();",
    "const f = ({ p = product(new Celsius(1)) }: { p?: Has<Kelvin> }) => read(p, Kelvin);\nexport const k = f({});",
    "class Gauge { p: Has<Kelvin> = product(new Celsius(1)); get() { return read(this.p, Kelvin); } }\nexport const k = new Gauge().get();",
    "const make = (): Has<Kelvin> => product(new Celsius(1));\nexport const k = read(make(), Kelvin);",
  ])("gives one report in %j", (code) => {
    expect(reportsOn(code)).toHaveLength(1);
  });
});

describe("a message", () => {
  it.each([
    "export const f = (p: Has<number>) => read(p, User);",
    "export const f = <P extends Has<number>>(p: P) => update(p, User, older);",
    "declare const load: () => Has<number>;\nexport const user = read(load(), User);",
  ])("says that only the type lacks the part in %j", (code) => {
    const { messageId, message } = onlyReportOn(code);
    expect(messageId).toBe("notListed");
    expect(message).not.toContain("throws");
  });

  it("says that a read throws where the product is known", () => {
    expect(onlyReportOn("read(product(1), User);").message).toContain("throws at run time");
  });

  it("does not say that a read throws after a compiler error in the chain", () => {
    const reports = reportsOn(`const signIn = <P extends Has<string>>(p: P) => add(p, ada());
export function f(p: Has<number>) { const next = signIn(p); return read(next, Number); }`);
    expect(reports.filter(({ message }) => /contain `?number`?.*throws/i.test(message))).toEqual([]);
  });

  it.each([
    "export const p = add(product(1), 2);",
    "export const p = product(1, 2);",
    "const signIn = (p: AnyProduct): AnyProduct => add(p, ada()); export const p = signIn(signIn(product()));",
    "export function f(p: AnyProduct, all: number[]) { for (const n of all) p = add(p, n); return p; }",
    "export function f(p: AnyProduct, a: boolean) { if (a) p = add(p, 1); return add(p, 2); }",
  ])("does not name the line that it stands on in %s", (code) => {
    expect(onlyReportOn(code).message).not.toMatch(/line \d/);
  });

  it("names another line", () => {
    const code = `import { add, product } from ${CORE};\nconst p = product(1);\nexport const q = add(p, 2);`;
    expect(onlyReportOn(code, "").message).toContain("from line 2");
  });
});
