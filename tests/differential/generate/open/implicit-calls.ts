// Code that runs where no call is written, later than it is called, or once where a lowering might repeat it.
import type { Dice } from "../dice.js";
import { block, type Sketch } from "../sketch.js";
import { anySubject, productSubject, throwingSubject } from "./subject.js";

/** Writes code that runs the statement `first`, and only then evaluates `action`, once. */
type Mechanism = (action: string, first: string) => string[];

/** A mechanism whose `trigger` runs what its declaration holds. */
function declared(declaration: (action: string) => string, trigger: string): Mechanism {
  return (action, first) => [declaration(action), first, trigger];
}

function inPlace(statement: (action: string) => string): Mechanism {
  return (action, first) => [first, statement(action)];
}

const withMethod = (name: string, result: string) => (action: string) =>
  `const hook = { ${name}() { ${action}; return ${result}; } };`;
const withGetter = withMethod("get size", "1");
const withIterator = withMethod("[Symbol.iterator]", "[1].values()");
const decorator = (action: string) => `const hook = (_target: unknown, _context: unknown) => { ${action}; };`;
const PROVIDE = "const provide = (_value: unknown) => (_target: unknown, _context: unknown) => {};";

const HIDDEN: readonly Mechanism[] = [
  declared(decorator, "@hook class Decorated {}"),
  declared(decorator, "class Decorated { @hook run() {} }"),
  inPlace((action) => `${PROVIDE} @provide(${action}) class Decorated {}`),
  inPlace((action) => `enum Size { Large = [${action}].length }`),
  inPlace((action) => `class Holder { static { ${action}; } }`),
  inPlace((action) => `class Holder { static value = (${action}); }`),
  inPlace((action) => `class Holder { [[${action}].length]() {} }`),
  inPlace((action) => `class Holder extends (${action}, Object) {}`),
  declared((action) => `class Holder { value = (${action}); }`, "new Holder();"),
  declared((action) => `const hook = (_value: unknown = (${action})) => {};`, "hook();"),
  (action, first) => block("", [`using _scope = { [Symbol.dispose]() { ${action}; } };`, first]),
  (action, first) => block("", [`await using _scope = { async [Symbol.asyncDispose]() { ${action}; } };`, first]),
  declared(withMethod("toString", '""'), "void `${hook}`;"),
  declared(withMethod("toString", '""'), 'void ("" + hook);'),
  declared(withMethod("valueOf", "1"), "void +hook;"),
  declared(withMethod("toJSON", "1"), "JSON.stringify(hook);"),
  declared(
    (action) => `class Hook { static [Symbol.hasInstance](_value: unknown) { ${action}; return true; } }`,
    "void ({} instanceof Hook);",
  ),
  declared(withGetter, "const { size } = hook;"),
  declared(withGetter, "void { ...hook };"),
  declared(withGetter, "Object.values(hook);"),
  declared((action) => `const hook = { set size(_value: number) { ${action}; } };`, "hook.size = 1;"),
  declared(withIterator, "void [...hook];"),
  declared(withIterator, "const [head] = hook;"),
  declared(withIterator, "for (const _element of hook);"),
  declared((action) => `const hook = new Proxy({ size: 1 }, { get() { ${action}; return 1; } });`, "void hook.size;"),
  declared(
    (action) => `const hook = { then(resolve: (n: number) => void) { ${action}; resolve(1); } };`,
    "await hook;",
  ),
  declared((action) => `const hook = (_parts: TemplateStringsArray) => { ${action}; };`, "hook`text`;"),
  declared(
    (action) => `const hook = { act() { ${action}; }, each() { this.act(); } };`,
    "[1].forEach(hook.each, hook);",
  ),
  inPlace((action) => `[2, 1].sort(() => { ${action}; return 0; });`),
  inPlace((action) => `JSON.parse("1", () => { ${action}; });`),
  inPlace((action) => `"a".replace(/a/, () => { ${action}; return ""; });`),
  inPlace((action) => `Array.from([1], () => { ${action}; });`),
  inPlace((action) => `new Promise<void>((resolve) => { ${action}; resolve(); });`),
];

const DEFERRED: readonly Mechanism[] = [
  declared((action) => `function* later() { ${action}; } const run = later();`, "run.next();"),
  declared((action) => `function* later() { yield 1; ${action}; } const run = later(); run.next();`, "run.next();"),
  declared(
    (action) => `function* later() { try { yield 1; } finally { ${action}; } } const run = later(); run.next();`,
    "run.return(undefined);",
  ),
  (action, first) => [`function* later() { yield 1; ${action}; }`, ...block("for (const _row of later())", [first])],
  (action, first) => [
    `async function* later() { yield 1; ${action}; }`,
    ...block("for await (const _row of later())", [first]),
  ],
  declared((action) => `const later = async () => { await null; ${action}; }; const done = later();`, "await done;"),
  declared(
    (action) => `const later = async () => { await tick(); ${action}; }; const all = [later()];`,
    "await Promise.all(all);",
  ),
  declared((action) => `const done = Promise.resolve().then(() => { ${action}; });`, "await done;"),
];

const LOWERED: readonly Mechanism[] = [
  ...["??= 1", "||= 1", "&&= 1", "+= 1", "++"].flatMap((operator) => [
    declared((action) => `const slots = [0]; const at = () => { ${action}; return 1; };`, `slots[at()] ${operator};`),
    declared(
      (action) => `const slot = (): Record<string, number> => { ${action}; return {}; };`,
      `slot().size ${operator};`,
    ),
  ]),
  declared((action) => `const maybe = (): { n?: number } | undefined => { ${action}; return {}; };`, "maybe()?.n;"),
  declared((action) => `const pair = (): number[] => { ${action}; return []; };`, "const [one = 1, two = 2] = pair();"),
];

interface Use {
  /** The container at the start, and its type. */
  readonly start: string;
  readonly type: string;
  readonly first: string;
  readonly action: string;
  readonly last: string;
}

/**
 * Uses of the container in `p` that would be faults if the action did not run, ran too early or ran twice. The last is
 * one because the action runs.
 */
function usesOf(dice: Dice, p: string): Use[] {
  const [any, core, throwing] = [anySubject(dice), productSubject(dice), throwingSubject(dice)];
  const { type, empty, full, add, set } = throwing;
  const idle = `void ${p};`;
  const written = { type: any.type, start: any.empty, first: `${p} = ${any.set(p, 1)};`, action: `observe(${p})` };
  return [
    { type, start: empty, first: `${p} = ${add(p, 1)}; observe(${p});`, action: `${p} = ${empty}`, last: add(p, 2) },
    { type, start: full, first: `${p} = ${empty};`, action: `${p} = ${add(p, 1)}`, last: p },
    { type, start: empty, first: idle, action: `${p} = ${add(p, 1)}`, last: p },
    { type: core.type, start: core.empty, first: idle, action: `${p} = ${core.set(p, 1)}`, last: core.read(p) },
    { ...written, last: any.set(p, 2) },
    { ...written, last: `${p} = ${any.empty}` },
    { type, start: empty, first: idle, action: `${p} = ${set(p, 1)}`, last: add(p, 2) },
  ];
}

function crossed(dice: Dice, mechanisms: readonly Mechanism[]): Sketch {
  const isField = dice.chance(30);
  const { type, start, first, action, last } = dice.oneOf(usesOf(dice, isField ? "store.p" : "p"));
  const declaration = isField ? `const store: { p: ${type} } = { p: ${start} };` : `let p: ${type} = ${start};`;
  return { body: [declaration, ...dice.oneOf(mechanisms)(action, first), `observe(${last});`] };
}

/** A constant whose only reader is part of a declaration at the top of the module. */
function readByDeclaration(dice: Dice): Sketch {
  const { empty, set, read } = anySubject(dice);
  const reader = dice.oneOf([
    "@§provide(§next) export class §Module {}",
    "@§provide({ providers: [§next] }) export class §Module {}",
    "export class §Module { @§provide(§next) run() {} }",
    `export enum §Size { Large = String(${read("§next")}).length }`,
  ]);
  const provide =
    "const §provide = (value: any) => (_target: unknown, _context: unknown) => observe(value.providers ?? value);";
  return { top: [provide, `const §next = ${set(empty, 1)};`, reader], body: [], hasTopLevelCode: true };
}

export const hiddenCall = (dice: Dice): Sketch => (dice.chance(8) ? readByDeclaration(dice) : crossed(dice, HIDDEN));
export const deferredCode = (dice: Dice): Sketch => crossed(dice, DEFERRED);
export const loweredSyntax = (dice: Dice): Sketch => crossed(dice, LOWERED);
