// Throws and absences that the code expects, and that are therefore no faults.
import type { Dice } from "../dice.js";
import { EXPECTED, expectedAbsence, kept, lost } from "../mark.js";
import type { Sketch } from "../sketch.js";
import { anyPart, productSubject, throwingSubject } from "./subject.js";

function throwingCall(dice: Dice, isOfCore: boolean): string {
  const { full, add } = (isOfCore ? productSubject : throwingSubject)(dice);
  const { product } = anyPart(dice);
  return dice.oneOf([
    add(full, 1),
    `merge(${product}, ${product})`,
    "read(product(new Meters(1)), Feet)",
    "readIfPresent(product(new Dog(1), new Cat(1)), Animal)",
    ...(isOfCore ? [] : ["Bag.empty().get(Port)"]),
  ]);
}

function asserted(dice: Dice): Sketch {
  const call = throwingCall(dice, false);
  const body = dice.oneOf([
    [`assert.throws(() => ${call});`],
    [`assert.throws(() => { ${call}; });`],
    [`const act = () => ${call};`, "assert.throws(act);"],
    [`await assert.rejects(async () => ${call});`],
    [`expect(() => ${call}).toThrow();`],
    [`expect(() => { ${call}; }).toThrow();`],
    [`const act = () => ${call};`, "expect(act).toThrow();"],
  ]);
  return { body };
}

function testedFor(dice: Dice): Sketch {
  const handler = dice.oneOf([
    `if (error instanceof ProductError) {${EXPECTED} return 0; } throw error;`,
    `if (!(error instanceof ProductError)) throw error;${EXPECTED}`,
    `if (error instanceof ProductError && error.code !== "MISSING_KEY") {${EXPECTED} return 0; } throw error;`,
  ]);
  return { body: [`try { observe(${throwingCall(dice, true)}); } catch (error) { ${handler} }`] };
}

function recoveredFrom(dice: Dice): Sketch {
  const { type, empty, full, add } = throwingSubject(dice);
  return dice.oneOf([
    {
      top: [`function §addOnce(p: ${type}) { try { return ${add("p", 1)}; } catch {${EXPECTED} return p; } }`],
      body: [`return §addOnce(§addOnce(${empty}));`],
    },
    {
      top: [
        `function §fits(p: ${type}) { try { ${kept(add("p", 1))}; return true; } catch {${EXPECTED} return false; } }`,
      ],
      body: [`return [§fits(${empty}), §fits(${full})];`],
    },
    {
      top: [
        `function §fit(p: AnyProduct, q: AnyProduct) { try { ${kept("merge(p, q)")}; return true; } catch {${EXPECTED} return false; } }`,
      ],
      body: ['return [§fit(product(1), product(2)), §fit(product(1), product("a"))];'],
    },
  ]);
}

function absenceAsserted(dice: Dice): Sketch {
  const { key, product } = anyPart(dice);
  const p = dice.oneOf(["product(true)", `remove(product(true, ${product}), ${key})`]);
  const read = expectedAbsence(`readIfPresent(p, ${key})`);
  const test = dice.oneOf([`assert.equal(${read}, undefined);`, `expect(${read}).toBeUndefined();`]);
  return { body: [`const p = ${p};`, "observe(p);", test] };
}

/** A `catch` that merely stands around the work excuses nothing. */
function catchAll(dice: Dice): Sketch {
  const { full, add, set } = throwingSubject(dice);
  const work = dice.oneOf([`observe(${add("p", 1)});`, `${lost(set("p", 1), "planted")};`]);
  return { body: [`const p = ${full};`, `try { observe(p); ${work} risky(); } catch { observe(0); }`] };
}

export function expectedThrow(dice: Dice): Sketch {
  return dice.oneOf([asserted, asserted, testedFor, recoveredFrom, absenceAsserted, catchAll])(dice);
}
