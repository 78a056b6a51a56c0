import { twinsOf } from "../kinds.js";
import { plainText } from "../program.js";
import { chooseCondition, chooseGuard, coin, marked, opaqueList } from "./conditions.js";
import type { Dice } from "./dice.js";
import { type Facts, join, type Need, typeOf, union } from "./facts.js";
import { branch, handed, newBranch, probed, stage, typed } from "./mark.js";
import { addOf, chooseOperation, setOf } from "./operations.js";
import { declare, deeper, fresh, inCallback, plants, type Scope, type Step } from "./scope.js";
import { chooseNew, chooseWritten } from "./values.js";

const PIPES = ["pipe", "declaredPipe", "fp.pipe", "Effect.pipe", "Remeda.pipe", "fpTs.pipe"];
/** The first type parameter of these is a list of arguments. */
const FLOWS_OF_LISTS = ["Effect.flow", "fpTs.flow", "Ramda.pipe"];
const FLOWS = ["flow", "declaredFlow", "Remeda.piped", ...FLOWS_OF_LISTS];

/** The step as an expression. */
export function applied({ apply, after }: Step, p: string): string {
  return typed(apply(p), after.listed);
}

function isArrow(text: string): boolean {
  return plainText(text).startsWith("(q");
}

/** A `uniform` stage takes and gives the needed type, and no more. An `awaited` one may be async. */
type Style = "inferred" | "uniform" | "awaited";

interface Stages {
  readonly texts: string[];
  readonly after: Facts;
}

/** Steps as functions, one after the other. */
function stages(dice: Dice, outer: Scope, facts: Facts, need: Need, count: number, style: Style): Stages {
  const isUniform = style === "uniform";
  const scope = inCallback(outer);
  const texts = [];
  let after = facts;
  for (let at = 0; at < count; at++) {
    const own = dice.child(at);
    if (own.edit === "drop" && at > 0) continue;
    // It is checked for any argument of its type, which has those parts whatever a guard around it has found.
    const before = isUniform
      ? { ...after, may: union(after.may, need.keep), listed: need.keep, missing: undefined }
      : after;
    const step = chooseStep(own, scope, before, need);
    const q = fresh(scope, "q");
    const isAsync = style === "awaited" && dice.chance(60);
    const arrow = () =>
      isAsync
        ? `async (${q}) => { await tick(); return ${step.apply(q)}; }`
        : `(${q}${isUniform ? `: ${typeOf(need)}` : ""}) => ${step.apply(q)}`;
    const isDirect = dice.chance(step.asFunction?.startsWith("fp.") ? 45 : 85);
    const text = (isDirect && step.asFunction) || probed(arrow(), before.listed);
    texts.push(stage(text, before.listed, step.after.listed));
    after = step.after;
  }
  return { texts, after: isUniform ? { ...after, listed: need.keep } : after };
}

/** Stages that infer their types from the product. */
function piped(dice: Dice, scope: Scope, facts: Facts, need: Need): Step {
  const canAwait = scope.mode === "async" && !scope.routine.isGeneric;
  const form = dice.weighted({ pipe: 10, then: canAwait && 15, pipeAsync: canAwait && 25, map: 2, flatMap: 1 });
  const { texts, after } = stages(
    dice,
    scope,
    facts,
    need,
    form === "flatMap" ? 1 : 1 + dice.below(3),
    form === "pipeAsync" ? "awaited" : "inferred",
  );
  const chained = (method: string) => texts.map((text) => `.${method}(${text})`).join("");
  const name = scope.isQuiet ? "pipe" : dice.oneOf(PIPES);
  const startsLater = dice.chance(25);
  const writers = {
    pipe: (p: string) => `${name}(${p}, ${texts.join(", ")})`,
    then: (p: string) => `(await Promise.resolve(${p})${chained("then")})`,
    pipeAsync: (p: string) => `(await fp.pipeAsync(${startsLater ? `Promise.resolve(${p})` : p}, ${texts.join(", ")}))`,
    map: (p: string) => `[${p}]${chained("map")}[0]`,
    flatMap: (p: string) => `[${p}].flatMap((one) => [one])${chained("map")}[0]`,
  };
  return { apply: writers[form], after };
}

/** Stages of one type, kept in a value or combined by a function. */
function combined(dice: Dice, scope: Scope, facts: Facts, outer: Need): Step {
  const need = outer.isGeneric ? outer : { ...outer, keep: chooseWritten(dice.child("type"), scope, facts, outer, 50) };
  const type = typeOf(need);
  const form = dice.weighted({
    alias: 2,
    member: 2,
    flow: 6,
    both: 2,
    list: 2,
    rest: 2,
    reduce: 2,
    table: 2,
    ramda: !scope.isQuiet && 1,
  });
  const count = form === "alias" || form === "member" ? 1 : form === "both" ? 2 : 1 + dice.below(3);
  const { texts, after } = stages(dice, scope, facts, need, count, "uniform");
  const list = texts.join(", ");
  const callable = (asFunction: string): Step => ({ apply: (p) => `${asFunction}(${p})`, asFunction, after });
  switch (form) {
    case "alias":
      return callable(declare(scope, list));
    case "member":
      return callable(`${declare(scope, `{ step: ${list} }`)}.step`);
    case "both":
      return callable(`both<${type}>(${list}${texts.length < 2 ? ", same" : ""})`);
    case "flow": {
      // A generic first stage would leave the compiler nothing to infer the argument's type from.
      const types = Array<string>(texts.length + 1).fill(type);
      const name = scope.isQuiet ? "flow" : dice.oneOf(FLOWS);
      if (FLOWS_OF_LISTS.includes(name)) types[0] = `[${type}]`;
      const isInferred = isArrow(list) && dice.chance(70);
      const flow = `${name}${isInferred ? "" : `<${types.join(", ")}>`}(${list})`;
      return callable(declare(scope, flow, dice.chance(50) ? `Step<${type}>` : undefined));
    }
    case "ramda": {
      const types = [`[${type}]`, ...texts.map(() => type)].join(", ");
      return callable(declare(scope, `Ramda.compose<${types}>(${texts.toReversed().join(", ")})`));
    }
    case "rest":
      return { apply: (p) => `runEach<${type}>(${p}, ${list})`, after };
    case "list":
      return { apply: (p) => `runAll<${type}>(${p}, [${list}])`, after };
    case "table": {
      const table = declare(scope, `{ ${texts.map((text, at) => `step${String(at)}: ${text}`).join(", ")} }`);
      const all = `Object.values<Step<${type}>>(${handed(table)})`;
      return { apply: (p) => `${all}.reduce<${type}>((last, step) => step(last), ${p})`, after };
    }
    case "reduce": {
      const steps = declare(scope, `[${list}]`, `Step<${type}>[]`);
      return { apply: (p) => `${steps}.reduce<${type}>((last, step) => step(last), ${p})`, after };
    }
  }
}

function chosenFunction(dice: Dice, outer: Scope, facts: Facts, need: Need): Step {
  const scope = { ...outer, isInBranch: true };
  const test = branch(scope, coin(scope));
  const one = stages(dice, scope, facts, need, 1, "uniform");
  const other = stages(dice.child("else"), scope, facts, need, 1, "uniform");
  const choice = `${test} ? ${one.texts.join()} : ${other.texts.join()}`;
  const isStored = dice.chance(40) && !outer.isInCallback && !outer.isInBranch;
  const type = `Step<${typeOf(need)}>`;
  // The compiler cannot call a union of generic functions.
  const isCallable = [one, other].every(({ texts }) => texts.every(isArrow));
  const callee = isStored ? declare(scope, choice, type) : `${isCallable ? "" : `same<${type}>`}(${choice})`;
  return { apply: (p) => `${callee}(${p})`, needsName: true, after: join(one.after, other.after) };
}

function reduced(dice: Dice, outer: Scope, facts: Facts, need: Need): Step {
  const scope = { ...inCallback(outer), repeats: true };
  const id = newBranch(scope);
  const list = dice.chance(50) ? opaqueList(scope) : "[1, 2]";
  const before = { ...facts, listed: need.keep, missing: undefined };
  const step = chooseStep(dice.child(0), scope, before, need);
  const q = fresh(scope, "q");
  const callback = `(${q}) => «($.round("${id}"), »${applied(step, q)}«)»`;
  return {
    apply: (p) => `«$.begin("${id}", »${list}«)».reduce<${typeOf(need)}>(${callback}, ${p})`,
    after: join(before, step.after),
  };
}

function ternary(dice: Dice, outer: Scope, facts: Facts, need: Need): Step {
  const scope = deeper(outer, { isInBranch: true });
  const form = dice.weighted({ any: 6, ensure: 3, twins: !facts.isDead && 1 });
  const keep = (after: Facts): Step => ({ apply: (p) => p, after });
  const write = (test: (p: string) => string, one: Step, other: Step, after = join(one.after, other.after)) => ({
    apply: (p: string) => `(${test(p)} ? ${applied(one, p)} : ${applied(other, p)})`,
    needsName: true,
    after,
  });
  if (form === "ensure") {
    const { test, yes, no } = marked(scope, chooseGuard(dice.child("guard"), scope, facts));
    return write(test, keep(yes), addOf(dice, scope, no, no.missing ?? chooseNew(dice, scope, no)));
  }
  if (form === "twins") {
    const key = chooseNew(dice, scope, facts);
    const twin = dice.kind(twinsOf(key), [key]);
    const [one, other] = [setOf(dice, scope, facts, key), setOf(dice, scope, facts, twin)];
    const after = join(one.after, other.after);
    // The compiler merges the two sides, so whatever relies on one of them is a fault that it lets through.
    const isTrusted = twin !== key && plants(dice, scope, facts, 60);
    if (isTrusted) scope.draft.unlisted.add(key);
    return write(
      () => branch(scope, coin(scope)),
      one,
      other,
      isTrusted ? { ...after, listed: one.after.listed } : after,
    );
  }
  const { test, yes, no } = chooseCondition(dice.child("test"), scope, facts);
  const one = chooseStep(dice.child(0), scope, yes, need);
  return write(test, one, dice.chance(50) ? chooseStep(dice.child(1), scope, no, need) : keep(no));
}

export function chooseStep(dice: Dice, scope: Scope, facts: Facts, need: Need): Step {
  if (dice.edit === "drop") return { apply: (p) => p, after: facts };
  if (dice.edit === "hoist") return chooseStep(dice.child(0), scope, facts, need);
  // A function that is written in unreachable code is still checked on its own, and no run could confirm a report there.
  const nests = scope.room > 0 && !facts.isDead;
  const form = dice.weighted({
    operation: 50,
    helper: nests && !scope.isQuiet && 12,
    again: scope.draft.callers.length > 0 && !scope.isQuiet && 10,
    ternary: nests && 7,
    piped: nests && (scope.mode === "async" ? 12 : 6),
    combined: nests && 5,
    chosen: nests && 1.5,
    reduced: nests && 1.5,
    relay: 1,
  });
  switch (form) {
    case "helper":
      return scope.draft.newHelper(dice, scope, facts, need);
    case "ternary":
      return ternary(dice, scope, facts, need);
    case "piped":
      return piped(dice, scope, facts, need);
    case "combined":
      return combined(dice, scope, facts, need);
    case "chosen":
      return chosenFunction(dice, scope, facts, need);
    case "reduced":
      return reduced(dice, scope, facts, need);
    case "relay":
      return { apply: (p) => `same(${p})`, asFunction: "same", after: facts };
    default: {
      const again = form === "again" ? dice.oneOf(scope.draft.callers)(dice, scope, facts, need) : undefined;
      return again ?? chooseOperation(dice.child("call"), scope, facts, need);
    }
  }
}

export interface Expression {
  readonly text: string;
  readonly after: Facts;
}

/** One step on the product that `p` names, and at times a second around it. */
export function chooseExpression(dice: Dice, scope: Scope, facts: Facts, need: Need, p: string): Expression {
  const first = chooseStep(dice.child("first"), scope, facts, need);
  const text = applied(first, p);
  if (!dice.chance(15)) return { text, after: first.after };
  const second = chooseStep(dice.child("second"), scope, first.after, need);
  if (!second.needsName) return { text: applied(second, text), after: second.after };
  const name = declare(scope, text);
  return { text: applied(second, name), after: second.after };
}
