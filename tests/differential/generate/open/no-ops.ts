// Faults that invite an autofix, where the edit is easy to get wrong.
import type { Dice } from "../dice.js";
import type { Sketch } from "../sketch.js";

/** Callbacks on a `Config` that store nothing new. Most of them do something else, which a fix must not lose. */
const CALLBACKS = [
  "(old) => old",
  "(old) => Object.freeze(old)",
  "(old) => Object.seal(old)",
  "(old) => Object.assign(old, { retries: 2 })",
  "(old) => (observe(0), old)",
  "(old) => { old.retries++; return old; }",
  "(old, _unused = observe(0)) => old",
  "(old) => logged(old)",
  "logged",
  "(old) => ({ ...old, retries: old.retries })",
  "(old) => { const { retries, ...rest } = old; return { ...rest, retries }; }",
];

export function idleUpdate(dice: Dice): Sketch {
  const [p, key] = [dice.oneOf(["p", "p", "logged(p)"]), dice.oneOf(["Config", "Config", "logged(Config)"])];
  const callback = dice.oneOf(CALLBACKS);
  const call = dice.oneOf([
    `update(${p}, ${key}, ${callback})`,
    `updateIfPresent(${p}, ${key}, ${callback})`,
    `fp.pipe(${p}, fp.update(${key}, ${callback}))`,
    `set(p, Config, read(${p}, ${key}))`,
    `update(${p}, User, (old) => new User(old.value))`,
  ]);
  return {
    body: [
      "const logged = <T>(value: T): T => { observe(0); return value; };",
      "const p = product(new User(1), part(Config, { retries: 1 }));",
      `const next = ${call};`,
      "return [next, Object.isExtensible(read(next, Config))];",
    ],
  };
}

/** An update without its key, which does not compile, and which `require-part-key` repairs if only one key fits. */
export function keyLeftOut(dice: Dice): Sketch {
  const callback = dice.oneOf([
    "(old: User) => new User(old.value + 1)",
    "(old: number) => old + 1",
    "(old: Meters) => new Meters(old.value + 1)",
    "(old: string) => `${old}!`",
  ]);
  const others = dice.oneOf(["", ", new Feet(1)", ', part(Host, "h")']);
  const p = `const p = product(new User(1), 2, new Meters(3), "s"${others});`;
  return { body: [p, "observe(p);", "// @ts-ignore", `return update(p, ${callback});`] };
}
