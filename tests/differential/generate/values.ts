import { areRelated, isKindOf, type Kind, KINDS, relativesOf, twinsOf } from "../kinds.js";
import type { Dice } from "./dice.js";
import { type Facts, type Need, union, withPart } from "./facts.js";
import { declare, plants, type Scope } from "./scope.js";

export interface Value {
  readonly text: string;
  /** What the compiler takes it for, and what is constructed. */
  readonly declared: Kind;
  readonly actual: Kind;
}

/**
 * Whether a run is sure to show what needs an exemption. An arm of a nested function may be reached by no path of the
 * program, and still be checked for other arguments.
 */
function isWitnessed({ isInCallback, isInBranch }: Scope): boolean {
  return !isInCallback || !isInBranch;
}

export function bareKind(kind: Kind): Kind | undefined {
  return kind.named ? kind.named.bare : kind;
}

export function plainValue(kind: Kind, seed = "1"): string {
  return (kind.make ?? KINDS.find(({ base }) => base === kind)?.make)?.(seed) ?? "";
}

/** A value that the compiler accepts as a `kind`. `old` is a number that it may be computed from. */
export function chooseValue(dice: Dice, scope: Scope, kind: Kind, old = ""): Value {
  const subclasses = KINDS.filter((other) => isKindOf(other.base, kind));
  const ways = { own: [], subclass: subclasses, twin: twinsOf(kind) };
  const way = dice.weighted({ own: 30, subclass: isWitnessed(scope) && 6, twin: isWitnessed(scope) && 1 });
  const actual = dice.kind(ways[way], kind.make ? [kind] : [], subclasses);
  const form = dice.weighted({ inline: actual === kind ? 14 : 1, const: 1, function: 1 });
  const seed = String(dice.below(100));
  if (form === "inline") return { text: plainValue(actual, old + seed), declared: actual, actual };
  const type = kind.named ? `ValueOf<${kind.part}>` : kind.part;
  const text =
    actual === kind ? plainValue(kind, seed) : `«$.declared(${kind.identity}, »${plainValue(actual, seed)}«)»`;
  return {
    text: form === "const" ? declare(scope, text, type) : `${declare(scope, `(): ${type} => ${text}`)}()`,
    declared: kind,
    actual,
  };
}

export function chooseCallback(dice: Dice, scope: Scope, kind: Kind): string {
  if (dice.chance(12)) return dice.oneOf(["(old) => old", "(old) => { return old; }", "same"]);
  return `(old) => ${chooseValue(dice, scope, kind, `${kind.measure("old")} + `).text}`;
}

/** A key for a call that compiles whether or not the part is there. */
export function chooseOptional(dice: Dice, scope: Scope, { may, must }: Facts): Kind {
  const ways = {
    held: may,
    unsure: may.filter((kind) => !must.includes(kind)),
    used: [...scope.draft.used],
    relative: may.flatMap(relativesOf),
    any: KINDS,
  };
  const weight = isWitnessed(scope) && 2;
  const way = dice.weighted({ held: 4, unsure: 10, used: weight, relative: weight, any: weight });
  return dice.kind(ways[way], may, KINDS);
}

/** A kind that can be added without a throw. */
export function chooseNew(dice: Dice, scope: Scope, { may, listed, missing }: Facts): Kind {
  const { draft } = scope;
  const taken = union(may, listed);
  const free = KINDS.filter((kind) => !taken.some((other) => areRelated(kind, other)));
  const ways = {
    free,
    used: free.filter((kind) => draft.used.has(kind)),
    confusable: free.filter((kind) => twinsOf(kind).length > 0),
    relative: may.flatMap(relativesOf).filter((kind) => !taken.some(({ identity }) => identity === kind.identity)),
  };
  const way = dice.weighted({ free: 10, used: 30, confusable: 8, relative: isWitnessed(scope) && 3 });
  const kind = dice.kind(missing && !dice.chance(15) ? [missing] : [], ways[way], free, KINDS);
  draft.used.add(kind);
  return kind;
}

/** The parts of a written type that this product fits, one for each key. A look-alike among them is a fault. */
export function chooseWritten(dice: Dice, scope: Scope, facts: Facts, need: Need, percent: number): Kind[] {
  const some = facts.listed.filter(() => dice.chance(percent));
  const swappable = some.filter((kind) => twinsOf(kind).length > 0 && !need.keep.includes(kind));
  const swapped = swappable.length > 0 && plants(dice, scope, facts, 12) ? dice.kind(swappable) : undefined;
  const twin = swapped && dice.kind(twinsOf(swapped));
  if (twin) scope.draft.unlisted.add(twin);
  const kinds = union(
    need.keep,
    some.map((kind) => (twin && kind === swapped ? twin : kind)),
  );
  return written(scope, kinds);
}

/** One part for each key. A base class beside its subclass is wrong in a written type, even one that no path reaches. */
export function written({ draft }: Scope, all: readonly Kind[]): Kind[] {
  const kinds = all.filter((kind, at) => all.findIndex(({ identity }) => identity === kind.identity) === at);
  if (kinds.some((one) => kinds.some((other) => isKindOf(one.base, other))))
    draft.typeFaults.add("base class beside its subclass");
  return kinds;
}

/** Arguments of `product` or `add`, and the product that has them. */
export interface Items {
  readonly text: string;
  readonly after: Facts;
}

export function itemOf(dice: Dice, scope: Scope, facts: Facts, key: Kind): Items {
  const form = dice.weighted({ bare: !key.named && 20, part: 5, product: 3, updateAll: !key.named && 1 });
  const value = chooseValue(dice, scope, key);
  if (form === "part" || key.named) {
    const text = `part${dice.chance(12) ? "Via" : ""}(${key.key}, ${value.text})`;
    return { text, after: withPart(facts, key, key) };
  }
  const after = withPart(facts, value.actual, value.declared);
  if (form === "bare") return { text: value.text, after };
  if (form === "product") {
    const inner = `product(${value.text})`;
    const way = dice.oneOf(["inline", "const", "function"]);
    if (way === "inline") return { text: inner, after };
    return {
      text: way === "const" ? declare(scope, inner) : `${declare(scope, `() => ${inner}`)}()`,
      after,
    };
  }
  const mapped = dice.kind(dice.chance(30) && isWitnessed(scope) ? relativesOf(key) : [], [key]);
  const rest = `${mapped.key}, ${chooseCallback(dice, scope, mapped)}`;
  const call = dice.chance(15) ? `fp.updateAll(${rest})([${value.text}])` : `updateAll([${value.text}], ${rest})`;
  return { text: `...${call}`, after };
}

/** One item for each of `kinds`, then `more` new ones. */
export function chooseItems(dice: Dice, scope: Scope, facts: Facts, kinds: readonly Kind[], more: number): Items {
  const texts = [];
  let after = facts;
  for (let at = 0; at < kinds.length + more; at++) {
    const own = dice.child(`item${String(at)}`);
    if (own.edit === "drop" && at >= kinds.length) continue;
    const item = itemOf(own.child("form"), scope, after, kinds[at] ?? chooseNew(own, scope, after));
    texts.push(item.text);
    after = item.after;
  }
  return { text: texts.join(", "), after };
}
