import { isKindOf, type Kind, KINDS, twinsOf } from "../kinds.js";
import type { Dice } from "./dice.js";
import { EMPTY, type Facts, type Need, union, withoutPart, withPart } from "./facts.js";
import { plants, type Scope, spendFault, type Step } from "./scope.js";
import {
  bareKind,
  chooseCallback,
  chooseItems,
  chooseNew,
  chooseOptional,
  chooseValue,
  type Items,
  plainValue,
} from "./values.js";

/** A call of the core, of its counterpart in `fixtures/generic.ts`, or of its data-last twin. */
function call(dice: Dice, name: string, rest: string, after: Facts, hasCounterpart = true): Step {
  const form = dice.weighted({ core: 14, generic: hasCounterpart && 2, step: 2 });
  const asFunction = `fp.${name}(${rest})`;
  const callee = form === "generic" ? `${name}Via` : name;
  return { apply: (p) => (form === "step" ? `${asFunction}(${p})` : `${callee}(${p}, ${rest})`), asFunction, after };
}

function adding(dice: Dice, scope: Scope, { text, after }: Items): Step {
  scope.routine.adds = true;
  // The type of `product` stays deferred for a generic product, which leaves little that compiles.
  switch (dice.weighted({ add: 14, merge: 2, mergeInto: 1, product: !scope.routine.isGeneric && 2 })) {
    case "add":
      return call(dice, "add", text, after, !/,|^$|^\.\.\./.test(text));
    case "merge":
      return call(dice, "merge", `product(${text})`, after);
    case "mergeInto":
      return { apply: (p) => `merge(product(${text}), ${p})`, after };
    case "product":
      return { apply: (p) => `product(${p}, ${text})`, after };
  }
}

export function addOf(dice: Dice, scope: Scope, facts: Facts, key: Kind): Step {
  return adding(dice, scope, chooseItems(dice, scope, facts, [key], 0));
}

export function setOf(dice: Dice, scope: Scope, facts: Facts, key: Kind): Step {
  scope.draft.used.add(key);
  const [rest, after] = [`${key.key}, ${chooseValue(dice, scope, key).text}`, withPart(facts, key, key)];
  return dice.chance(10) ? call(dice, "override", `part(${rest})`, after, false) : call(dice, "set", rest, after);
}

/** A key that the type lists, or as a fault its look-alike: the compiler rejects any other before a rule is needed. */
export function chooseWanted(dice: Dice, scope: Scope, facts: Facts): Kind {
  const twins = facts.listed.flatMap(twinsOf).filter((kind) => !facts.listed.includes(kind));
  if (twins.length === 0 || !plants(dice, scope, facts, 15)) return dice.kind(facts.listed);
  const key = dice.kind(twins);
  scope.draft.unlisted.add(key);
  return key;
}

function faulty(dice: Dice, scope: Scope, facts: Facts): Step {
  const { may, must, listed } = facts;
  const twins = listed.flatMap(twinsOf).filter((kind) => !must.includes(kind) && !listed.includes(kind));
  const siblings = KINDS.filter((kind) => kind.base && may.some((other) => other !== kind && other.base === kind.base));
  switch (
    dice.weighted({
      duplicate: may.length > 0 && 30,
      again: scope.repeats === true && 60,
      lookAlike: twins.length > 0 && 14,
      ambiguous: siblings.length > 0 && 5,
      misnamed: 2,
      keyless: 0.5,
      keyAsValue: 0.5,
    })
  ) {
    case "duplicate": {
      const unsure = may.filter((kind) => !must.includes(kind));
      const hidden = may.filter((kind) => !listed.includes(kind));
      return addOf(dice, scope, facts, dice.kind(dice.chance(80) ? unsure : [], hidden, may));
    }
    case "again":
      return addOf(dice, scope, facts, chooseNew(dice, scope, facts));
    case "lookAlike": {
      const key = dice.kind(twins);
      scope.draft.unlisted.add(key);
      if (dice.chance(30)) return call(dice, "replace", `${key.key}, ${plainValue(key)}`, facts, false);
      return call(dice, "update", `${key.key}, ${chooseCallback(dice, scope, key)}`, facts);
    }
    case "ambiguous": {
      const sibling = dice.kind(siblings);
      const { apply, after } = addOf(dice, scope, facts, sibling);
      const base = sibling.base ?? sibling;
      return {
        apply: (p) => `updateIfPresent(${apply(p)}, ${base.key}, (old) => ${plainValue(base, "old.value")})`,
        after,
      };
    }
    case "misnamed": {
      // A look-alike goes into a part, and comes out of it as a bare value with the wrong type.
      const key = dice.kind(KINDS.filter((kind) => !kind.base && twinsOf(kind).length > 0));
      const value = `read(part(${key.key}, ${plainValue(dice.kind(twinsOf(key)))}), ${key.key})`;
      const rest = `${key.key}, ${chooseCallback(dice, scope, key)}`;
      return { apply: (p) => `update(add(${p}, ${value}), ${rest})`, after: withPart(facts, key, key) };
    }
    case "keyless":
      return { apply: (p) => `add(${p}, { retries: 1 })`, after: facts };
    case "keyAsValue": {
      const key = dice.kind(
        KINDS.filter((kind) => kind.named?.bare && !may.includes(kind)),
        KINDS,
      );
      return { apply: (p) => `add(${p}, ${key.key}, ${plainValue(key)})`, after: { ...facts, may: union(may, [key]) } };
    }
  }
}

/** One call of the core. It is safe, as far as the facts can tell, unless it is the program's fault. */
export function chooseOperation(dice: Dice, scope: Scope, facts: Facts, need: Need): Step {
  const { may, must, listed, missing } = facts;
  if (plants(dice, scope, facts, scope.repeats ? 25 : 9)) return faulty(dice.child("fault"), scope, facts);
  const unsure = may.filter((kind) => !must.includes(kind));
  const isSecondCondition = scope.isInBranch && !facts.isDead && (unsure.length > 0 || scope.repeats);
  if (isSecondCondition && scope.draft.fault === "unsure") {
    spendFault(scope);
    const own = dice.child("fault");
    return addOf(own, scope, facts, own.kind(unsure, [chooseNew(own, scope, facts)]));
  }

  const canShrink = !need.isGeneric && listed.length > 0;
  // The compiler drops every part of the same shape, and cannot tell what is left of a `P`.
  const isKept = (key: Kind) => need.keep.some(({ shape }) => shape === key.shape || scope.routine.isGeneric);
  const removable = listed.filter((key) => !isKept(key));
  const wish = dice.weighted({
    set: 12,
    add: missing ? 90 : !scope.repeats && 22,
    update: listed.length > 0 && 12,
    updateIfPresent: 4,
    replace: listed.length > 0 && 5,
    override: 4,
    remove: canShrink && removable.length > 0 && 16,
    pick: canShrink && 3,
    writeBack: listed.length > 0 && 2,
    extract: canShrink && need.keep.length === 0 && 2,
    restore: canShrink && 2,
  });
  switch (wish) {
    case "add":
      return adding(dice, scope, chooseItems(dice, scope, facts, [], !missing && dice.chance(15) ? 2 : 1));
    case "set":
      return setOf(dice, scope, facts, (dice.chance(60) ? chooseNew : chooseOptional)(dice, scope, facts));
    case "replace": {
      const key = chooseWanted(dice, scope, facts);
      return call(dice, "replace", `${key.key}, ${chooseValue(dice, scope, key).text}`, facts, false);
    }
    case "override": {
      const key = (dice.chance(30) ? chooseNew : chooseOptional)(dice, scope, facts);
      const { text, after } = chooseItems(dice, scope, facts, [key], dice.below(2));
      return call(dice, "override", `product(${text})`, after, false);
    }
    case "update":
    case "updateIfPresent": {
      const key = (wish === "update" ? chooseWanted : chooseOptional)(dice, scope, facts);
      if (wish === "updateIfPresent") scope.routine.tried.add(key);
      return call(dice, wish, `${key.key}, ${chooseCallback(dice, scope, key)}`, facts);
    }
    case "remove": {
      const key = dice.kind(removable);
      const left = scope.routine.isGeneric ? [] : listed.filter(({ shape }) => shape !== key.shape);
      return call(dice, "remove", key.key, { ...withoutPart(facts, key), listed: left });
    }
    case "pick":
    case "restore": {
      const keys = union(need.keep, [chooseWanted(dice, scope, facts), dice.kind(listed)]);
      const picked = (kinds: readonly Kind[]) => kinds.filter((kind) => keys.some((key) => isKindOf(kind, key)));
      const after = { ...facts, may: picked(may), must: picked(must), listed: keys };
      if (wish === "pick") return call(dice, "pick", keys.map(({ key }) => key).join(", "), after, keys.length === 1);
      const names = `{ ${keys.map(({ key }, at) => `n${String(at)}: ${key}`).join(", ")} }`;
      const save = call(dice, "toRecord", names, after, false);
      return { apply: (p) => `fromRecord(${save.apply(p)}, ${names})`, after: { ...after, may: keys, must: keys } };
    }
    case "writeBack": {
      const { key } = dice.kind(listed);
      const read = dice.chance(15) ? "readVia" : "read";
      const write = dice.chance(25) ? "replace" : "set";
      return { apply: (p) => `${write}(${p}, ${key}, ${read}(${p}, ${key}))`, needsName: true, after: facts };
    }
    case "extract": {
      const key = chooseWanted(dice, scope, facts);
      const bare = bareKind(key);
      if (!bare) return setOf(dice, scope, facts, key);
      const { apply } = call(dice, "read", key.key, facts);
      return { apply: (p) => `product(${apply(p)})`, after: withPart({ ...EMPTY, isDead: facts.isDead }, bare, bare) };
    }
  }
}

/** An expression that looks a part up. */
export function chooseRead(dice: Dice, scope: Scope, facts: Facts, p: string): string {
  if (facts.listed.length > 0 && !dice.chance(15))
    return call(dice, "read", chooseWanted(dice, scope, facts).key, facts).apply(p);
  const key = chooseOptional(dice, scope, facts);
  scope.routine.tried.add(key);
  return call(dice, "readIfPresent", key.key, facts).apply(p);
}
