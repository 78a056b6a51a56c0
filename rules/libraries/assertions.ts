// How tests say what they expect. Test runners share one vocabulary, and often declare it as globals or as `any`, so
// their API is known by its names. A match can only silence a report.

/** The functions and objects that an assertion starts with: `expect(…)`, `assert.equal(…)`. */
export const ASSERTION_ROOTS: readonly string[] = [
  "assert",
  "expect",
  "expectAsync",
  "expectError",
  "expectTypeOf",
  "should",
];

/** The assertions that a runner has on an object of any name: `t.throws(…)`, `it.fails(…)`. */
export const ASSERTION_METHODS: readonly string[] = [
  "throws",
  "throwsAsync",
  "rejects",
  "assertThrows",
  "assertRejects",
  "fails",
  "failing",
];

/** The modules whose exports are assertions under any name: `import { equal } from "node:assert"`. */
export const ASSERTION_MODULES: readonly string[] = [
  "assert",
  "node:assert",
  "assert/strict",
  "node:assert/strict",
  "uvu/assert",
];

/** The calls that fail a test. */
export const TEST_FAILURES: readonly string[] = ["fail", "unreachable"];

/** The property that starts an assertion in `value.should.equal(1)`. */
export const ASSERTION_PROPERTY = "should";

/** The names that assert a throw: `assert.throws`, `toThrow`, `to.throw`. */
export const THROW_ASSERTION = /^(?:(?:assert|to)?throw|fails$|failing$|expect(?:Throw|Error))/i;

/** The names that assert a rejection, and so take a promise too: `rejects`, `toBeRejected`, `isRejected`. */
export const REJECTION_ASSERTION = /^(?:(?:assert|to|toBe|is)?reject|throwsAsync)/i;

/** The names that assert that nothing is thrown: `not`, `doesNotThrow`, `notThrows`. */
export const NEGATION = /^(?:not$|doesNot(?:Throw|Reject)|notThrows)/;
