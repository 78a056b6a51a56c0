import { isKindOf, type Kind } from "../kinds.js";
import type { Dice } from "./dice.js";
import { type Facts, join, union, withoutPart, withPart } from "./facts.js";
import { branch, found } from "./mark.js";
import { declare, fresh, type Scope } from "./scope.js";
import { chooseOptional } from "./values.js";

export interface Condition {
  /** Given the name of the product. */
  readonly test: (p: string) => string;
  readonly yes: Facts;
  readonly no: Facts;
  readonly isGuard: boolean;
}

/** A condition that says nothing. `loop` lets the run cut a loop short. */
export function coin({ isQuiet }: Scope, loop?: string): string {
  const bound = loop ? `«$.mayGoOn("${loop}") && »` : "";
  return bound + (isQuiet ? "outside.level > 0" : "coin()");
}

export function opaqueList({ isQuiet }: Scope): string {
  return isQuiet ? "outside.items" : "items()";
}

function ownGuard(dice: Dice, scope: Scope, { key }: Kind): string {
  const name = fresh(scope, "§is");
  scope.draft.files[scope.routine.file].push(
    dice.oneOf([
      `const ${name} = (q: AnyProduct) => has(q, ${key});`,
      `function ${name}(q: AnyProduct): boolean { return readIfPresent(q, ${key}) !== undefined; }`,
      `function ${name}(q: AnyProduct): boolean { if (!has(q, ${key})) return false; return true; }`,
    ]),
  );
  return name;
}

export function chooseGuard(
  dice: Dice,
  scope: Scope,
  facts: Facts,
  key = chooseOptional(dice, scope, facts),
): Condition {
  const finds = (kinds: readonly Kind[], wanted = key) => kinds.some((kind) => isKindOf(kind, wanted));
  // A nested function must be right for any argument of its type, so neither side of its guards counts as unreachable.
  const isKnown = !scope.isInCallback;
  const present = (from: Facts, wanted: Kind, narrows: boolean): Facts => ({
    ...withPart(from, from.may.find((kind) => isKindOf(kind, wanted)) ?? wanted),
    listed: union(from.listed, narrows ? [wanted] : []),
    isDead: from.isDead === true || (isKnown && !finds(facts.may, wanted)),
  });
  const no = { ...withoutPart(facts, key), isDead: facts.isDead === true || (isKnown && finds(facts.must)) };
  const guard = (test: Condition["test"], narrows: boolean, keys = [key]) => ({
    test: (p: string) => found(test(p), keys),
    yes: present(facts, key, narrows),
    no,
    isGuard: true,
  });
  const lenient = (p: string) => `readIfPresent(${p}, ${key.key})`;
  scope.routine.asked.add(key);
  // An instance is always truthy, unlike a primitive.
  const isObject = !key.named && key.part === key.key;
  switch (dice.weighted({ has: 10, step: 1, hasAll: 3, defined: 3, truthy: isObject && 2, own: 3 })) {
    case "has":
      return guard((p) => `has(${p}, ${key.key})`, true);
    case "step":
      return guard((p) => `fp.has(${key.key})(${p})`, true);
    case "hasAll": {
      const other = dice.kind(facts.listed, isKnown ? facts.must : [], [key]);
      scope.routine.asked.add(other);
      const yes = present(present(facts, key, true), other, true);
      const keys = `${other.key}, ${key.key}`;
      const isStep = dice.chance(20);
      const test = (p: string) => (isStep ? `fp.hasAll(${keys})(${p})` : `hasAll(${p}, ${keys})`);
      return { ...guard(test, true, [other, key]), yes };
    }
    case "defined": {
      const test = dice.oneOf([
        (value: string) => `${value} !== undefined`,
        (value: string) => `${value} != null`,
        (value: string) => `typeof ${value} !== "undefined"`,
        (value: string) => `!Object.is(${value}, undefined)`,
      ]);
      return guard((p) => test(lenient(p)), false);
    }
    case "truthy": {
      const test = dice.oneOf([
        (value: string) => value,
        (value: string) => `Boolean(${value})`,
        (value: string) => `${value} instanceof ${key.identity}`,
      ]);
      return guard((p) => test(lenient(p)), false);
    }
    case "own": {
      const name = ownGuard(dice, scope, key);
      return guard((p) => `${name}(${p})`, false);
    }
  }
}

export function negate({ test, yes, no, isGuard }: Condition): Condition {
  return { test: (p) => `!(${test(p)})`, yes: no, no: yes, isGuard };
}

function unmarked(dice: Dice, scope: Scope, facts: Facts, isOperand: boolean): Condition {
  const form = dice.weighted({ coin: 12, guard: 7, and: !isOperand && 1.5, or: !isOperand && 1.5 });
  const isNegated = dice.chance(form === "guard" ? 50 : 10);
  if (dice.edit === "hoist") return unmarked(dice.child(0), scope, facts, true);
  let condition: Condition = { test: () => coin(scope), yes: facts, no: facts, isGuard: false };
  if (form === "guard") condition = chooseGuard(dice.child("guard"), scope, facts);
  if (form === "and" || form === "or") {
    const left = unmarked(dice.child(0), scope, facts, true);
    const right = unmarked(dice.child(1), scope, form === "and" ? left.yes : left.no, true);
    const operand = ({ test, isGuard }: Condition, p: string) =>
      branch(scope, test(p), { asksCaller: isGuard, isArguable: true });
    condition = {
      test: (p) => `${operand(left, p)} ${form === "and" ? "&&" : "||"} ${operand(right, p)}`,
      yes: form === "and" ? right.yes : join(left.yes, right.yes),
      no: form === "and" ? join(left.no, right.no) : right.no,
      isGuard: left.isGuard || right.isGuard,
    };
  }
  return isNegated ? negate(condition) : condition;
}

export function marked(scope: Scope, condition: Condition): Condition {
  // Said now, because the arms of an expression are made before its test is written.
  if (condition.isGuard) scope.routine.hasAskedCaller = true;
  return { ...condition, test: (p) => branch(scope, condition.test(p), { asksCaller: condition.isGuard }) };
}

export function chooseCondition(dice: Dice, scope: Scope, facts: Facts): Condition {
  return marked(scope, unmarked(dice, scope, facts, false));
}

/** A guard that is worked out now and tested later. The compiler does not narrow a variable by it. */
export function storedGuard(dice: Dice, scope: Scope, facts: Facts, p: string): Condition {
  const { test, yes, no } = chooseGuard(dice, scope, facts);
  const name = declare(scope, test(p));
  return marked(scope, { test: () => name, yes: { ...yes, listed: facts.listed }, no, isGuard: true });
}
