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

/** The assertions that a runner has on an object of any name: `t.throws(…)`. */
export const ASSERTION_METHODS: readonly string[] = [
  "throws",
  "throwsAsync",
  "rejects",
  "assertThrows",
  "assertRejects",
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

/** The names that assert a throw or a rejection: `assert.throws`, `toThrow`, `to.throw`, `rejects`, `toBeRejected`. */
export const THROW_ASSERTION = /^(?:(?:assert|to|toBe)?(?:throw|reject)|expect(?:Throw|Error))/i;

/** The names that turn such an assertion round, or assert the opposite. */
export const NEGATION = /^(?:not$|doesNot(?:Throw|Reject)|notThrows)/;
