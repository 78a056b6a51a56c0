import type { Program } from "../program.js";
import { bind, chain, look } from "./chains.js";
import { coin } from "./conditions.js";
import type { Dice } from "./dice.js";
import { EMPTY, FREE } from "./facts.js";
import { newHelper } from "./helpers.js";
import { branch, typed, unlisted, withReturnType } from "./mark.js";
import { type Draft, indent, type Routine, type Scope } from "./scope.js";
import { inVariable } from "./statements.js";
import { applied, chooseExpression, chooseStep } from "./steps.js";
import { chooseItems, chooseWritten } from "./values.js";

const DEEPEST = 3;
const KEYWORDS = { plain: "function", async: "async function", generator: "function*" };

/** A program on the core, with one planted fault at most. */
export function coreProgram(dice: Dice): Program {
  const fault = dice.child("fault").weighted({ none: 36, throw: 35, unsure: 20, lost: 9 });
  const draft: Draft = {
    files: { main: [], imported: [] },
    imports: new Set(),
    entries: ["main"],
    branches: new Map(),
    used: new Set(),
    callers: [],
    newHelper,
    fault: fault === "none" ? undefined : fault,
    hasNestedFault: false,
    typeFaults: new Set(),
    unlisted: new Set(),
    count: 0,
  };
  const routine: Routine = {
    entry: "main",
    file: "main",
    isGeneric: false,
    asked: new Set(),
    tried: new Set(),
    exits: [],
    hasAskedCaller: false,
    adds: false,
  };
  const mode = dice.child("mode").weighted({ plain: 15, async: 4, generator: 1 });
  const scope: Scope = { draft, routine, lines: [], room: DEEPEST, mode };

  const items = chooseItems(dice.child("start"), scope, EMPTY, [], 1 + dice.below(2));
  let last = { text: typed(`product(${items.text})`, items.after.listed), after: items.after };
  const hasVariable = dice.chance(80) && dice.child("body").edit !== "drop";
  const length = hasVariable ? dice.oneOf([0, 0, 0, 1]) : 1 + dice.below(4);
  if (length > 0 || !hasVariable)
    last = chain(dice.child("chain"), scope, bind(dice.child("name"), scope, last, FREE), FREE, length);
  if (hasVariable) {
    const keep = chooseWritten(dice.child("type"), scope, last.after, FREE, 40);
    last = inVariable(dice.child("body"), scope, last, { keep, isGeneric: false }, 1 + dice.below(3));
  }
  if (dice.chance(20)) look(dice.child("look"), scope, last.after, last.text);
  if (dice.chance(40) || draft.fault === "throw") {
    const ending = dice.child("result");
    last = chooseExpression(ending, { ...scope, room: 1, isLastChance: true }, last.after, FREE, last.text);
  }
  if (draft.fault === "unsure" && last.after.may.length > last.after.must.length) {
    const { text: p, after } = bind(dice.child("last"), scope, last, FREE);
    const test = branch(scope, coin(scope));
    const step = chooseStep(dice.child("unsure"), { ...scope, room: 1, isInBranch: true }, after, FREE);
    last = { text: `${test} ? ${applied(step, p)} : ${p}`, after };
  }

  const body = indent([...withReturnType(scope.lines, []), `return ${last.text};`]);
  draft.files.main.push(`export ${KEYWORDS[mode]} §main() {${unlisted(scope)}`, ...body, "}");
  const { files, imports, entries, branches, typeFaults, hasNestedFault } = draft;
  return {
    family: "core",
    topic: "core",
    files,
    imports: [...imports],
    entries,
    branches,
    typeFaults: [...typeFaults],
    hasNestedFault,
  };
}
