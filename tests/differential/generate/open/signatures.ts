// Functions whose types suggest more than they promise. `fixtures/world.d.ts` declares those without a source.
import type { Dice } from "../dice.js";
import { lost } from "../mark.js";
import { block, type Sketch } from "../sketch.js";
import { anySubject, productSubject, throwingSubject } from "./subject.js";

/** Two steps that would be a fault if they ran from left to right. */
function stepOrder(dice: Dice): Sketch {
  const [any, core, throwing] = [anySubject(dice), productSubject(dice), throwingSubject(dice)];
  const { type, start, steps, result } = dice.oneOf([
    { ...throwing, start: throwing.empty, steps: [throwing.set("p", 1), throwing.add("p", 2)], result: "end" },
    { ...any, start: any.empty, steps: [any.set("p", 1), any.set("p", 2)], result: "end" },
    { ...core, start: core.empty, steps: [core.set("p", 1), core.empty], result: core.read("end") },
  ]);
  const list = steps.map((step) => `(p) => ${step}`).join(", ");
  const call = dice.oneOf([`rightToLeft<${type}>(${list})(${start})`, `pipeBackwards<${type}>(${start}, ${list})`]);
  return { body: [`const end = ${call};`, `return ${result};`] };
}

/** A function that goes through a parameter whose constraint returns `void`, and comes back with its result intact. */
function voidConstraint(dice: Dice): Sketch {
  const { type, full, set } = anySubject(dice);
  const wrapper = dice.oneOf(["memoize", "§wrap"]);
  return {
    top: [
      ...(wrapper === "memoize" ? [] : ["const §wrap = <F extends (...args: never[]) => void>(f: F): F => f;"]),
      `const §raised = ${wrapper}((p: ${type}) => ${dice.oneOf([set("p", 1), `{ return ${set("p", 1)}; }`])});`,
    ],
    body: [`return §raised(${full});`],
  };
}

/** A propagator of the user's own, which may be called for its effects. */
function ownPropagator(dice: Dice): Sketch {
  const members = [
    "inject() {}",
    "fields() { return []; }",
    "extract(context: Context, carrier: unknown, _getter: unknown) { observe(carrier); return context.setValue(Tenant, 1); }",
  ];
  const call = 'propagator.extract(ROOT_CONTEXT, "headers", { get: () => undefined, keys: () => [] })';
  return {
    top: [
      ...block("class §Audit implements TextMapPropagator", members),
      `function §use(propagator: ${dice.oneOf(["TextMapPropagator", "§Audit"])}) { ${lost(call, "has effects")}; }`,
    ],
    body: ["§use(new §Audit());"],
  };
}

function identityType(dice: Dice): Sketch {
  const callback = dice.oneOf(["clone", "(old) => clone(old)"]);
  const body = [
    "const p = part(Config, { retries: 1 });",
    `return read(update(p, Config, ${callback}), Config) === read(p, Config);`,
  ];
  return { body };
}

export function weakSignature(dice: Dice): Sketch {
  return dice.oneOf([stepOrder, stepOrder, stepOrder, voidConstraint, ownPropagator, identityType])(dice);
}
