/**
 * What exists only for speed. `tests/analysis/optimizations.test.ts` switches each off, and expects the same reports.
 */
export const optimizations = { relevance: true, callCache: true };
