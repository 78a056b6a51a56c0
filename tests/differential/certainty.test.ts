import { expect, it } from "vitest";
import type { Certainty } from "./certainty.js";
import type { Branch } from "./program.js";
import { truthsOf } from "./runner.js";

const IN_MAIN: Branch = { owner: "main", own: "assumption", called: "assumption" };

const BRANCHES = new Map<string, Branch>([
  ["a", IN_MAIN],
  ["b", IN_MAIN],
  ["loop", IN_MAIN],
  ["free", { owner: "helper", own: "assumption", called: "assumption" }],
  ["flag", { owner: "helper", own: "assumption", called: "none" }],
]);

const ADD = "p = add(p, 1);";
const when = (branch: string, then: string, test = "coin()") => `if ($.took("${branch}", ${test})) { ${then} }`;
const loop = (body: string) => `$.begin("loop"); for (const x of items()) { $.round("loop"); ${body} }`;
const flagged = (flag: string) => `((flag) => { ${when("flag", ADD, "flag")} })(${flag}); ${ADD}`;

it.each<[string, Certainty, string]>([
  ["two adds", "certain", ADD + ADD],
  ["an add in a branch, then another", "certain", when("a", ADD) + ADD],
  ["an add in a loop", "certain", loop(ADD)],
  ["an add under each of two conditions", "possible", when("a", ADD) + when("b", ADD)],
  ["an add under a condition in a loop", "possible", loop(when("a", ADD))],
  ["an exit between two adds, one in a branch", "possible", when("a", ADD) + when("b", "return p;") + ADD],
  ["a helper's branch that does not depend on the call", "certain", when("free", ADD) + ADD],
  ["a helper's branch on a flag", "possible", flagged("coin()")],
  ["a flag that is true", "certain", flagged("true")],
  ["a flag that is false", "none", flagged("false")],
  ["an add behind a guard", "none", loop(when("a", ADD, "!has(p, Number)"))],
  ["two adds with an exception between them", "arguable", `try { ${ADD} risky(); ${ADD} } catch {}`],
])("%s: %s", async (_, certainty, body) => {
  const main = [`export function §main() { let p = product(); ${body} return p; }`];
  const files = { main, imported: [] };
  const [truth] = await truthsOf([
    { files, imports: [], entries: ["main"], branches: BRANCHES, causes: [], hasNestedFault: false },
  ]);
  expect(truth?.certainty).toBe(certainty);
});
