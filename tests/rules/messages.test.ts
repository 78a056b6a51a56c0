import { afterAll, expect, it } from "vitest";
import { CORE } from "../support/edits.js";
import { readFixtures } from "../support/fixtures.js";
import { TestProject } from "../support/project.js";

const HEAD = `import { add, fromRecord, key, part, product, read, readIfPresent, set, update, updateAll, type AnyProduct, type Has } from ${CORE};
import { ada, Box, Celsius, Circle, Host, Kelvin, Shape, Square, User } from "./model.js";
`;
const OTHER = `import { key, product } from ${CORE};
export class Coin { cents = 1; }
export const purse = product(new Coin());
export const Token = key("Token").of<number>();
`;
const project = new TestProject({ ...readFixtures(), "main.ts": "", "other.ts": OTHER });
afterAll(() => {
  project.remove();
});

it.each([
  [
    'void read(product("a", new Celsius(1)), Kelvin);',
    "Product (Celsius, string) does not contain `Kelvin`. `Celsius` has the same shape, so the compiler accepts this",
  ],
  [
    'void read(product(part(Host, "h"), new Box(1), 1), User);',
    "Product (Box<number>, Host, number) does not contain `User`. This throws at run time.",
  ],
  [
    "(p: AnyProduct) => read(p, User);",
    "The type of this product does not list `User`, so nothing shows that the part is there.",
  ],
  [
    "const p: Has<User> & Has<string> = product(1);",
    "Product (number) does not contain `User` and `string`, which is required here.",
  ],
  ["void readIfPresent(product(), Host);", "Product (empty) never contains `Host`, so this call does nothing."],
  ['void updateAll(["a", 1, 2], User, () => ada());', "No element is a `User`, only `number` and `string`"],
  [
    'void product(new Box(1), new Box("a"));',
    "The product already has a part under this key (`Box<number>`), so adding this `Box<string>` throws at run time. Give one of them a named key.",
  ],
  [
    "const enter = (p: AnyProduct) => add(p, ada()); void enter(product(ada()));",
    "Inside `enter`: The product already has a part under this key (`User`)",
  ],
  ["void readIfPresent(product(new Square(), new Circle()), Shape);", "`Shape` matches `Circle` and `Square`"],
  [
    "void set(product(new Circle()), Shape, new Square());",
    "This replaces `Circle` with `Square`, but the type goes on listing `Circle`",
  ],
  [
    "(id: string | boolean | undefined) => product(id);",
    "No key can find this `boolean | string | undefined` again: a bare `null` or `undefined` throws.",
  ],
  [
    "void set(update(product(1), Number, (n) => n + 1), Number, 0);",
    "`set` replaces `number` before anything reads what this `update` writes.",
  ],
  [
    'const Origin = key("Host").of<string>();',
    '`Origin` and `Host` (in model.ts) are two keys with one name, "Host", and one type.',
  ],
  [
    "(p: Has<User>) => add(p, ada());",
    "The product already has a part under this key (`User`), so adding this `User` throws at run time. Replace it with `set`, or give one of them a named key.",
  ],
  [
    "void fromRecord({ a: 1, b: 2 }, { a: Number, b: Number });",
    "The product already has a part under this key (`number`), so adding this `number` throws at run time. Give one of them a named key.",
  ],
  [
    "(all: number[]) => { let p = product();\nfor (const n of all) p = add(p, n); return p; };",
    "On some paths: The product already has a part under this key (`number`, from an earlier pass through this line), so adding this `number` throws at run time. Replace it with `set`, or check for it with `has`.",
  ],
  [
    "(c: boolean) => read(c ? product(new Celsius(1)) : product(new Kelvin(1)), Kelvin);",
    "On some paths: Product (Celsius) does not contain `Kelvin`. `Celsius` has the same shape, so the compiler accepts this, but it throws at run time. Add the part, or check for it with `has`.",
  ],
  ["void product(User);", "This is a key, not a value, so this throws at run time. Pass an instance of `User`."],
  [
    "void product(Host);",
    "This is a key, not a value, so this throws at run time. Pair it with its value: `part(Key, value)`.",
  ],
  [
    "(p: Has<User>) => { set(p, User, ada()); };",
    "The result of `set` is dropped. A product is never changed in place, so this does nothing. Use the result",
  ],
  [
    "(p: Has<User>) => { const next = set(p, User, ada()); return p; };",
    "The result of `set` is assigned to `next`, which nothing then reads.",
  ],
  [
    "(p: Has<User>) => { const u = read(p, User); u.age++; return set(p, User, u); };",
    "This changes the part in place, so `set` has no new part to store, and the old product is changed too.",
  ],
  [
    "void update(product([1]), Array<number>, (a) => { a.push(2); return a; });",
    "This changes the part in place, so `update` has no new part to store, and the old product is changed too.",
  ],
])("%s", (code, opening) => {
  expect(project.lint("main.ts", HEAD + code).map(({ message }) => message.slice(0, opening.length))).toEqual([
    opening,
  ]);
});

it.each([
  [
    "variable",
    'const Old = key("Id").of<string>(); const New = key("Id").of<string>(); void read(part(Old, ""), New);',
    "Product (Old) does not contain `New`.",
    ["Use `Old`."],
  ],
  [
    "file",
    'import { purse } from "./other.js"; class Coin { cents = 1; } void read(purse, Coin);',
    "Product (Coin from other.ts) does not contain `Coin` from this file. `Coin` from other.ts has the same shape",
    ["Use `Coin` from other.ts."],
  ],
  [
    "file, where they are named keys",
    'import * as other from "./other.js"; const Token = key("Token").of<string>(); void read(part(Token, ""), other.Token);',
    "Product (Token from this file) does not contain `Token` from other.ts.",
    [],
  ],
  [
    "line",
    "namespace A { export class Coin { a = 1; } }\nclass Coin { b = 1; } void read(product(new A.Coin()), Coin);",
    "Product (Coin from line 3) does not contain `Coin` from line 4.",
    [],
  ],
])("tells two keys of one name apart by %s", (_, code, opening, offers) => {
  const reports = project.lint("main.ts", HEAD + code).filter(({ ruleId }) => ruleId?.endsWith("no-absent-part"));
  expect(reports.map(({ message }) => message.slice(0, opening.length))).toEqual([opening]);
  expect(reports[0]?.suggestions?.map(({ desc }) => desc) ?? []).toEqual(offers);
});
