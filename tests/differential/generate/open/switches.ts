// State that looks constant where it is used, and that other code changes or replaces. Its properties have the
// program's prefix too, so that a write in another program of the same file cannot pass for one to this state.
import type { Dice } from "../dice.js";
import { assumed, block, type Sketch } from "../sketch.js";
import { anyPart, anySubject, productSubject, throwingSubject } from "./subject.js";

/**
 * Statements that would do nothing if the condition were always false, or that throw on one side of it. The runs try
 * both sides: a condition that is not constant may be assumed either way, and one run is enough for a throw.
 */
function dependingOn(dice: Dice, condition: string): string[] {
  const on = assumed("on", `«coin() && (»${condition}«)»`);
  const { key, value, product } = anyPart(dice);
  const [any, throwing, core] = [anySubject(dice), throwingSubject(dice), productSubject(dice)];
  return dice.oneOf([
    [`observe(update(${product}, ${key}, (old) => (${on} ? ${value(1)} : old)));`],
    [`observe(update(part(Config, { retries: 0 }), Config, (old) => ({ ...old, retries: ${on} ? 1 : old.retries })));`],
    [`const p = ${product};`, `observe(set(p, ${key}, ${on} ? ${value(1)} : read(p, ${key})));`],
    [`observe(${core.read(`${on} ? ${core.full} : ${core.empty}`)});`],
    [`observe(${on} ? 0 : read(product(new Meters(1)), Feet));`],
    [`const p = ${any.full};`, `const next = ${any.set("p", 1)};`, `observe(${on} ? next : p);`],
    [`const p = ${any.set(any.empty, 1)};`, `observe(${on} ? p : ${any.set("p", 2)});`],
    [`const p = ${throwing.full};`, `observe(${on} ? ${throwing.add("p", 1)} : p);`],
  ]);
}

/** Declares state in `main`, beside it or in the other file, changes it and then uses it, in place or in a function. */
function placed(dice: Dice, declaration: string, change: readonly string[], use: readonly string[]): Sketch {
  const where = dice.weighted({ local: 2, module: 3, imported: 2 });
  if (where === "local") return { body: [declaration, ...change, ...use] };
  const isApart = dice.chance(50);
  return {
    imported: where === "imported" ? [`export ${declaration}`] : [],
    top: [...(where === "module" ? [declaration] : []), ...(isApart ? block("function §use()", use) : [])],
    body: [...change, ...(isApart ? ["§use();"] : use)],
  };
}

const OBJECT_WRITES = [
  ["Object.assign(§flags, { §on: true });"],
  ["const enable = (name: keyof typeof §flags) => void (§flags[name] = true);", 'enable("§on");'],
  ["for (const name of Object.keys(§flags) as (keyof typeof §flags)[]) §flags[name] = true;"],
  ["const alias = §flags;", "alias.§on = true;"],
  ["const enable = (some: { §on: boolean }) => void (some.§on = true);", "enable(§flags);"],
  ["turnOn(§flags);"],
  ['Reflect.set(§flags, "§on", true);'],
  ['Object.defineProperty(§flags, "§on", { value: true });'],
  ["({ §on: §flags.§on } = { §on: true });"],
  ["[§flags.§on] = [true];"],
  ["for (§flags.§on of [true]);"],
  ["for (const some of [§flags]) some.§on = true;"],
  ["const holder = { flags: §flags };", "holder.flags.§on = true;"],
  ["const current = () => §flags;", "current().§on = true;"],
  ["function enable(this: { §on: boolean }) { this.§on = true; }", "enable.call(§flags);"],
  ['new Map([["all", §flags]]).forEach((some) => void (some.§on = true));'],
];

const LIST_WRITES = [
  ["const grow = (some: number[]) => some.push(1);", "grow(§list);"],
  ["const alias = §list;", "alias.push(1);"],
  ["§list[§list.length] = 1;"],
  ["Object.assign(§list, [1]);"],
  ["Array.prototype.push.call(§list, 1);"],
  ["const push = §list.push.bind(§list);", "push(1);"],
];

export function changedObject(dice: Dice): Sketch {
  const [declaration, writes, condition] = dice.chance(25)
    ? ["const §list: number[] = [];", LIST_WRITES, "§list.length > 0"]
    : ["const §flags = { §on: false };", OBJECT_WRITES, "§flags.§on"];
  return placed(dice, declaration, dice.oneOf(writes), dependingOn(dice.child("use"), condition));
}

/** A list of two steps that add one part, of which other code takes one out. */
export function changedList(dice: Dice): Sketch {
  const { type, empty, add } = throwingSubject(dice);
  const step = `(p: ${type}): ${type} => ${add("p", 1)}`;
  const change = dice.oneOf([
    ["const shorten = (some: unknown[]) => some.splice(1);", "shorten(§steps);"],
    ["const alias = §steps;", "alias.length = 1;"],
    ["Object.assign(§steps, { length: 1 });"],
    ["Array.prototype.splice.call(§steps, 1, 1);"],
    ['§steps["splice"](1);'],
    ["for (const some of [§steps]) some[1] = same;"],
    ["// Only this comment has §steps.pop()."],
  ]);
  const use = dice.oneOf([
    [`let p: ${type} = ${empty};`, "for (const step of §steps) p = step(p);", "observe(p);"],
    [`observe(§steps.reduce<${type}>((p, step) => step(p), ${empty}));`],
    [`observe(runAll<${type}>(${empty}, §steps));`],
  ]);
  return placed(dice, `const §steps = [${step}, ${step}];`, change, use);
}

const POLICY = "class §Policy { §isOn() { return false; } }";

/** A method, a function or a module's switch that says no in the source, and that is replaced by one that says yes. */
export function replacedCode(dice: Dice): Sketch {
  const use = (condition: string) => dependingOn(dice.child("use"), condition);
  const given = (argument: string): Sketch => ({
    top: [POLICY, ...block("function §use(policy: §Policy)", use("policy.§isOn()"))],
    body: [`§use(${argument});`],
  });
  const base = () =>
    block("export class §Base", ["protected §isOn() { return false; }", ...block("run()", use("this.§isOn()"))]);
  // A build or an edit sets such a switch, so the copy that is run has it on.
  const switched = (declaration: string, name: string): Sketch => ({
    top: [declaration],
    body: use(`«true || »${name}`),
  });
  return dice.oneOf([
    () => given("{ §isOn: () => true }"),
    () => given("new (class extends §Policy { override §isOn() { return true; } })()"),
    () => given("Object.assign(new §Policy(), { §isOn: () => true })"),
    () => ({ top: [POLICY], body: ["§Policy.prototype.§isOn = () => true;", ...use("new §Policy().§isOn()")] }),
    () => placed(dice, "const §hooks = { §isOn: () => false };", ["§hooks.§isOn = () => true;"], use("§hooks.§isOn()")),
    () =>
      placed(
        dice,
        "const §hooks = { §isOn() { return false; } };",
        ["Object.assign(§hooks, { §isOn: () => true });"],
        use("§hooks.§isOn()"),
      ),
    () =>
      placed(
        dice,
        "class §Hooks { static §isOn() { return false; } }",
        ["§Hooks.§isOn = () => true;"],
        use("§Hooks.§isOn()"),
      ),
    () => ({
      imported: ["export let §isOn = () => false;", "export function §enable() { §isOn = () => true; }"],
      body: ["§enable();", ...use("§isOn()")],
    }),
    // The subclass is only in the copy that is run, as if another package had it.
    () => ({
      top: base(),
      body: ["«new (class extends §Base { §isOn() { return true; } })().run();»", "new §Base().run();"],
    }),
    () => ({
      top: base(),
      body: ["new (class extends §Base { protected override §isOn() { return true; } })().run();"],
    }),
    () => switched("const §DEBUG = false;", "§DEBUG"),
    () => switched("const §build = { §traced: false };", "§build.§traced"),
  ])();
}
