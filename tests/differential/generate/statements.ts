import { chain, look } from "./chains.js";
import {
  chooseCondition,
  chooseGuard,
  coin,
  type Condition,
  marked,
  negate,
  opaqueList,
  storedGuard,
} from "./conditions.js";
import type { Dice } from "./dice.js";
import { EMPTY, type Facts, join, typeOf } from "./facts.js";
import { lose, nearlyLose } from "./losses.js";
import { branch, newBranch, reached, recovered, returned, typed } from "./mark.js";
import { addOf } from "./operations.js";
import { type Block, deeper, fresh, inCallback, indent, type Scope, spendFault, type Target } from "./scope.js";
import { applied, chooseExpression, type Expression } from "./steps.js";
import { chooseItems } from "./values.js";

/** Writes a statement, and gives what holds after it. */
type Writer = (dice: Dice, block: Block, facts: Facts) => Facts;

/** An assignment ends whatever a guard had narrowed. */
function widened(block: Block, facts: Facts): Facts {
  return { ...facts, listed: block.declared.keep };
}

function stored(block: Block, text: string): string {
  return typed(text, block.declared.keep);
}

/** The compiler takes any point of a `try` for one that may throw, so each state of the variable gets its chance. */
function emit(block: Block, line: string): void {
  block.lines.push(line, ...(block.isInTry ? ["risky();"] : []));
}

function store(block: Block, { text, after }: Expression, form: "plain" | "array" | "object" = "plain"): Facts {
  const [p, value] = [block.variable, stored(block, text)];
  const lines = {
    plain: `${p} = ${value};`,
    array: `[${p}] = [${value}];`,
    object: `({ context: ${p} } = { context: ${value} });`,
  };
  emit(block, lines[form]);
  return widened(block, after);
}

function next(dice: Dice, block: Block, facts: Facts): Expression {
  return chooseExpression(dice, block, facts, block.declared, block.variable);
}

const assignment: Writer = (dice, block, facts) =>
  store(block, next(dice, block, facts), dice.weighted({ plain: 16, array: 1, object: 1 }));

const constants: Writer = (dice, block, facts) =>
  store(block, chain(dice, block, { text: block.variable, after: facts }, block.declared, 1 + dice.below(2)));

const reset: Writer = (dice, block, facts) => {
  const { keep } = block.declared;
  const { text, after } = chooseItems(dice, block, { ...EMPTY, isDead: facts.isDead }, keep, dice.below(2));
  return store(block, { text: `product(${text})`, after });
};

export function statements(dice: Dice, block: Block, facts: Facts, count: number): Facts {
  let after = facts;
  for (let at = 0; at < count; at++) after = statement(dice.child(at), block, after);
  return after;
}

/** Writes `head`, then the statements of a nested block. The caller closes it. */
function nested(dice: Dice, block: Block, facts: Facts, head: string, changes: Partial<Block> = {}): Facts {
  const inner = { ...deeper(block), ...changes, lines: [] };
  const after = statements(dice, inner, facts, dice.chance(30) ? 2 : 1);
  block.lines.push(head, ...indent(inner.lines));
  return after;
}

function branching(dice: Dice, block: Block, { test, yes, no }: Condition): Facts {
  const changes = { isInBranch: true };
  const taken = nested(dice.child("body"), block, yes, `if (${test(block.variable)}) {`, changes);
  const hasElse = dice.chance(40) && dice.child("else").edit !== "drop";
  const other = hasElse ? nested(dice.child("else"), block, no, "} else {", changes) : no;
  block.lines.push("}");
  return join(taken, other);
}

const ifElse: Writer = (dice, block, facts) =>
  branching(dice, block, chooseCondition(dice.child("test"), block, facts));

/** A guard in a constant, which an assignment in between can make stale. */
const laterTest: Writer = (dice, block, facts) => {
  const guard = storedGuard(dice.child("test"), block, facts, block.variable);
  const condition = dice.chance(60) ? negate(guard) : guard;
  if (!dice.chance(30)) return branching(dice, block, condition);
  const between = assignment(dice.child("between"), block, facts);
  const since = (side: Facts) => ({ ...between, missing: side.missing, isDead: side.isDead });
  return branching(dice, block, { ...condition, yes: since(condition.yes), no: since(condition.no) });
};

const shortCircuit: Writer = (dice, block, facts) => {
  const { test, yes, no } = chooseCondition(dice.child("test"), block, facts);
  const isAnd = dice.chance(50);
  // With no room, the right side needs no constant, which would be computed whether or not it runs.
  const { text, after } = next(dice, { ...block, isInBranch: true, room: 0 }, isAnd ? yes : no);
  emit(block, `(${test(block.variable)}) ${isAnd ? "&&" : "||"} (${block.variable} = ${stored(block, text)});`);
  return widened(block, join(after, isAnd ? no : yes));
};

const ensure: Writer = (dice, block, facts) => {
  const { test, yes, no } = marked(block, negate(chooseGuard(dice.child("test"), block, facts)));
  if (!yes.missing) return facts;
  const step = addOf(dice, block, yes, yes.missing);
  const p = block.variable;
  emit(block, `if (${test(p)}) ${p} = ${stored(block, applied(step, p))};`);
  return widened(block, join(step.after, no));
};

const fallback: Writer = (dice, block, facts) => {
  const name = fresh(block, "v");
  const inner = { ...block, isInBranch: true, room: 0 };
  const [one, other] = [next(dice, inner, facts), next(dice.child("else"), inner, facts)];
  block.lines.push(
    `let ${name}: ${typeOf(block.declared)} | undefined;`,
    `if (${branch(block, coin(block))}) ${name} = ${stored(block, one.text)};`,
  );
  const after = join(one.after, other.after);
  if (dice.chance(30)) return store(block, { text: `${name} ?? ${other.text}`, after });
  block.lines.push(`${name} ${dice.chance(25) ? "||" : "??"}= ${stored(block, other.text)};`);
  return store(block, { text: name, after });
};

/** A branch that does not come back. */
const exit: Writer = (dice, block, facts) => {
  const { targets, variable: p } = block;
  const loops = targets.filter(({ isLoop }) => isLoop);
  const form = dice.weighted({
    return: block.canReturn && 4,
    break: targets.length > 0 && 10,
    continue: loops.length > 0 && 6,
    throw: 1,
    never: !block.isQuiet && 1,
  });
  const target = form === "break" ? dice.oneOf(targets) : form === "continue" ? dice.oneOf(loops) : undefined;
  const { test, yes, no } = chooseCondition(dice.child("test"), block, facts);
  const head = `if (${test(p)}) {`;
  const repeats = form === "continue" || (form === "break" && target !== loops[0] ? block.repeats : false);
  let last = yes;
  if (dice.chance(55)) last = nested(dice.child("body"), block, yes, head, { isInBranch: true, repeats });
  else block.lines.push(head);

  let jump = {
    return: `return ${returned(p)}`,
    throw: 'throw new Error("stop")',
    never: "fail()",
    break: "break",
    continue: "continue",
  }[form];
  if (target && (target !== (form === "break" ? block.nearest : loops.at(-1)) || dice.chance(15))) {
    target.isLabelled = true;
    jump += ` ${target.id}`;
  }
  (target?.exits ?? (form === "return" ? block.routine.exits : [])).push(last);
  block.lines.push(`  ${jump};`, `}${loops.map(({ id }) => stayed(block, id)).join("")}`);
  return no;
};

/** "Goes round twice" can also be read as: does not leave in the second round. */
function stayed(scope: Scope, loop: string): string {
  return `«if ($.isSecondRound("${loop}")) »${reached(scope, { isArguable: true, asksCaller: false })}`;
}

const loop: Writer = (dice, block, facts) => {
  const id = newBranch(block);
  const target: Target = { id, isLoop: true, exits: [], isLabelled: false };
  const [x, more, p] = [fresh(block, "x"), branch(block, coin(block, id), { isArguable: true }), block.variable];
  const form = dice.weighted({ opaque: 4, literal: 4, counted: 2, keys: 1, while: 2, do: 2, endless: 1, guarded: 1 });
  let start = widened(block, { ...facts, missing: undefined });
  const guard = form === "guarded" ? chooseCondition(dice.child("test"), block, start) : undefined;
  start = guard?.yes ?? start;
  const head = {
    opaque: `for (const ${x} of ${opaqueList(block)})`,
    literal: `for (const ${x} of ${dice.oneOf(["[1, 2]", "[1]", "[1, 2, 3]"])})`,
    counted: `for (let ${x} = 0; «$.mayGoOn("${id}") && »${x} < outside.limit; ${x}++)`,
    keys: `for (const ${x} in outside.table)`,
    while: `while (${more})`,
    do: "do",
    endless: dice.oneOf(["for (;;)", "while (true)"]),
    guarded: `while (${more} && (${guard?.test(p) ?? ""}))`,
  }[form];

  const lines: string[] = [];
  // Its test comes when the round has already been counted.
  const opening =
    form === "endless" ? ` if (!(${more.replace("mayGoOn", "mayFinish")})) break;${stayed(block, id)}` : "";
  const changes = { repeats: true, targets: [...block.targets, target], nearest: target };
  const end = nested(dice.child("body"), { ...block, lines }, start, `${head} {«$.round("${id}");»${opening}`, changes);
  block.lines.push(
    `«$.begin("${id}");»${target.isLabelled ? `${id}: ` : ""}${lines[0] ?? ""}`,
    ...lines.slice(1),
    (form === "do" ? `} while (${more});` : "}") + reached(block),
  );
  const skips = form === "literal" || form === "do" ? [] : [facts];
  return widened(block, join(end, ...skips, ...target.exits));
};

const labelled: Writer = (dice, block, facts) => {
  const target: Target = { id: fresh(block, "out"), isLoop: false, exits: [], isLabelled: true };
  const inner = { ...deeper(block), targets: [...block.targets, target], lines: [] };
  const end = statements(dice.child("body"), inner, exit(dice.child("exit"), inner, facts), 1);
  block.lines.push(`${target.id}: {`, ...indent(inner.lines), "}");
  return widened(block, join(end, ...target.exits));
};

const switching: Writer = (dice, block, facts) => {
  const isOnTrue = dice.chance(40);
  const hasDefault = dice.chance(60);
  const inner: Block = { ...block, lines: [] };
  const exits: Facts[] = [];
  let unmatched = widened(block, facts);
  let falling: Facts[] = [];
  for (const name of ["body", "second", ...(hasDefault ? ["default"] : [])]) {
    const own = dice.child(name);
    if (own.edit === "drop") continue;
    const condition = isOnTrue && name !== "default" ? chooseCondition(own.child("test"), block, unmatched) : undefined;
    const label = condition ? `!!(${condition.test(block.variable)})` : name === "body" ? "0" : "1";
    const head = `${name === "default" ? name : `case ${label}`}: {${reached(block, { isArguable: true, asksCaller: isOnTrue })}`;
    const start = falling.length > 0 ? join(condition?.yes ?? unmatched, ...falling) : (condition?.yes ?? unmatched);
    const end = nested(own, inner, start, head, { isInBranch: true, nearest: undefined });
    const fallsThrough = own.chance(30);
    inner.lines.push(...(fallsThrough ? [] : ["  break;"]), "}");
    falling = fallsThrough ? [end] : [];
    if (!fallsThrough) exits.push(end);
    unmatched = condition?.no ?? unmatched;
  }
  // Nobody wrote the way past a `switch` with no default, so it may be one that is never taken.
  const ways = `«$.chose("${newBranch(block)}", "${newBranch(block, { isArguable: !hasDefault })}", »`;
  const subject = isOnTrue ? "true" : `${ways}${block.isQuiet ? "outside.mode + 0" : "choice()"}«)»`;
  block.lines.push(`switch (${subject}) {`, ...indent(inner.lines), "}");
  const [first = facts, ...others] = [...exits, ...falling, ...(hasDefault ? [] : [unmatched])];
  return widened(block, join(first, ...others));
};

const trying: Writer = (dice, block, facts) => {
  const form = dice.oneOf(["catch", "finally", "both"]);
  const tried = nested(dice.child("body"), block, facts, "try { risky();", {
    isInTry: true,
  });
  const midway = widened(block, join(facts, tried));
  let after = tried;
  if (form !== "finally") {
    const isInTry = block.isInTry === true || form === "both";
    const head = `} catch {${recovered(block)}${reached(block)}${isInTry ? " risky();" : ""}`;
    after = join(tried, nested(dice.child("catch"), block, midway, head, { isInBranch: true, isInTry }));
  }
  if (form !== "catch") {
    const changes = { targets: [], nearest: undefined, canReturn: false };
    const head = `} finally {${block.isInTry ? " risky();" : ""}`;
    after = nested(dice.child("finally"), block, join(midway, after), head, changes);
  }
  block.lines.push("}");
  return widened(block, after);
};

/** A function that assigns to the variable: a closure, a callback of `forEach`, or another method of its class. */
const capture: Writer = (dice, block, facts) => {
  const { members } = block.routine;
  const name = fresh(block, "change");
  const changes = { ...inCallback(block), targets: [], nearest: undefined, canReturn: false };
  const before = widened(block, { ...facts, missing: undefined });
  if (dice.chance(40)) {
    const id = newBranch(block);
    const list = dice.chance(50) ? opaqueList(block) : "[1, 2]";
    const head = `«$.begin("${id}", »${list}«)».forEach(() => {«$.round("${id}");»`;
    const end = nested(dice.child("body"), block, before, head, { ...changes, repeats: true });
    block.lines.push(`});${reached(block)}`);
    return widened(block, join(before, end));
  }
  const isMethod = members !== undefined && !block.isInCallback;
  const lines = isMethod ? members : block.lines;
  const head = isMethod ? `${name}(): void {` : `const ${name} = () => {`;
  // The function must see what is assigned after it was made.
  const between: string[] = [];
  const atCall = dice.chance(40) ? assignment(dice.child("between"), { ...block, lines: between }, before) : before;
  const end = nested(dice.child("body"), { ...block, lines }, atCall, head, { ...changes, isInClosure: true });
  lines.push(isMethod ? "}" : "};");
  block.lines.push(...between, `${isMethod ? "this." : ""}${name}();`);
  return widened(block, end);
};

const pause: Writer = (dice, block, facts) => {
  block.lines.push(block.mode === "async" ? "await tick();" : `yield ${dice.oneOf(["0", block.variable])};`);
  return facts;
};

const reading: Writer = (dice, block, facts) => {
  look(dice.child("look"), block, facts, block.variable);
  return facts;
};

const decoy: Writer = (dice, block, facts) => {
  nearlyLose(dice.child("loss"), block, facts);
  return facts;
};

const WRITERS = {
  decoy,
  assignment,
  constants,
  reset,
  reading,
  ensure,
  shortCircuit,
  fallback,
  pause,
  ifElse,
  laterTest,
  exit,
  loop,
  labelled,
  switching,
  trying,
  capture,
};

function statement(dice: Dice, block: Block, facts: Facts): Facts {
  if (dice.edit === "drop") return facts;
  if (dice.edit === "hoist") return statements(dice.child("body"), block, facts, 2);
  if (dice.chance(40) && block.draft.fault === "lost" && !block.isQuiet && !facts.isDead) {
    spendFault(block);
    lose(dice.child("loss"), block, facts);
    return facts;
  }
  const nests = block.room > 0;
  const form = dice.weighted({
    assignment: 26,
    constants: 4,
    reset: !block.declared.isGeneric && 2,
    reading: 5,
    decoy: !block.isQuiet && 3,
    ensure: 3,
    shortCircuit: 3,
    fallback: 2,
    pause: block.mode !== "plain" && 8,
    ifElse: nests && 14,
    laterTest: nests && 3,
    exit: nests && (block.targets.length > 0 ? 22 : 6),
    loop: nests && (block.repeats ? 5 : 13),
    labelled: nests && 1,
    switching: nests && 4,
    trying: nests && !block.isQuiet && 4,
    capture: nests && !facts.isDead && 4,
  });
  return WRITERS[form](dice, block, facts);
}

/** Puts a product in a variable or in a field of a local object, and goes on with statements. */
export function inVariable(
  dice: Dice,
  scope: Scope,
  start: Expression,
  declared: Block["declared"],
  count: number,
): Expression {
  const name = fresh(scope, "p");
  const isField = dice.chance(15);
  const [type, value] = [typeOf(declared), typed(start.text, declared.keep)];
  scope.lines.push(
    isField ? `const ${name}: { context: ${type} } = { context: ${value} };` : `let ${name}: ${type} = ${value};`,
  );
  const variable = isField ? `${name}.context` : name;
  const block = { ...scope, variable, declared, targets: [], canReturn: true };
  return { text: variable, after: statements(dice, block, widened(block, start.after), count) };
}
