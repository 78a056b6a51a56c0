import { chooseGuard } from "./conditions.js";
import type { Dice } from "./dice.js";
import { type Facts, type Need, typeOf } from "./facts.js";
import { branch, typed } from "./mark.js";
import { chooseRead } from "./operations.js";
import { declare, fresh, inCallback, type Scope, show } from "./scope.js";
import { chooseExpression, type Expression } from "./steps.js";
import { chooseWritten } from "./values.js";

/** A statement that reads from the product that `p` names. */
export function look(dice: Dice, scope: Scope, facts: Facts, p: string): void {
  if (dice.edit === "drop") return;
  const form = dice.weighted({ read: 10, filter: !facts.isDead && 2, flatMap: !facts.isDead && 1, and: 2 });
  if (form === "read") {
    scope.lines.push(show(scope, chooseRead(dice, scope, facts, p)));
    return;
  }
  const inner = form === "and" ? scope : inCallback(scope);
  const { test, yes } = chooseGuard(dice.child("guard"), inner, facts);
  const q = form === "and" ? p : fresh(scope, "q");
  const read = chooseRead(dice, inner, yes, q);
  const guard = branch(inner, test(q), { asksCaller: true });
  const texts = {
    and: `(${guard} && ${read})`,
    filter: `[${p}].filter((${q}) => ${guard}).map((${q}) => ${read})`,
    flatMap: `[${p}].flatMap((${q}) => (${guard} ? [${read}] : []))`,
  };
  scope.lines.push(show(scope, texts[form]));
}

/** Gives a product a name that is never assigned again. */
export function bind(dice: Dice, scope: Scope, { text, after }: Expression, need: Need): Expression {
  const value = text;
  const name = fresh(scope, "v");
  const isConcrete = !scope.routine.isGeneric;
  const form = dice.weighted({
    const: 14,
    annotated: !need.isGeneric && 4,
    tuple: !need.isGeneric && 1,
    satisfies: 1,
    array: 1,
    object: 1,
    closure: 1,
    awaited: scope.mode === "async" && isConcrete && 3,
  });
  if (form === "annotated" || form === "tuple" || form === "satisfies") {
    const keep = chooseWritten(dice, scope, after, need, 60);
    const type =
      form === "tuple" ? `Product<[${keep.map(({ part }) => part).join(", ")}]>` : typeOf({ keep, isGeneric: false });
    if (form === "satisfies") return { text: declare(scope, `${typed(value, keep)} satisfies ${type}`), after };
    return { text: declare(scope, typed(value, keep), type), after: { ...after, listed: keep } };
  }
  if (form === "closure") {
    const captured = declare(scope, value);
    return { text: declare(scope, `${declare(scope, `() => ${captured}`)}()`), after };
  }
  const declarations = {
    const: `const ${name} = ${value};`,
    array: `const [, ${name}] = [0, ${value}];`,
    object: `const { context: ${name} } = { context: ${value} };`,
    awaited: `const ${name} = await ${value};`,
  };
  scope.lines.push(declarations[form]);
  return { text: name, after };
}

/** Constants that each come from the one before, starting at a name, and then an expression. */
export function chain(dice: Dice, scope: Scope, start: Expression, need: Need, length: number): Expression {
  let last = start;
  for (let at = 0; at < length; at++) {
    const own = dice.child(at);
    if (own.edit === "drop") continue;
    last = bind(own.child("name"), scope, chooseExpression(own, scope, last.after, need, last.text), need);
    if (own.chance(30)) look(own.child("look"), scope, last.after, last.text);
  }
  return last;
}
