import { current } from "./path.js";
import { $stack } from "./stack.js";
import { world } from "./world.js";

type Saved = ReturnType<typeof $stack.save>;

function excuse(saved: Saved): void {
  $stack.caught(saved);
  current.path.excuse();
}

function throws(action: () => unknown): void {
  const saved = $stack.save();
  try {
    action();
  } catch {
    excuse(saved);
    return;
  }
  world.fail();
}

async function rejects(action: () => Promise<unknown>): Promise<void> {
  const saved = $stack.save();
  await action().then(
    () => world.fail(),
    () => excuse(saved),
  );
}

function equal(actual: unknown, expected?: unknown): void {
  world.observe(actual);
  if (actual !== expected) world.fail();
}

/** Stand-ins for the assertions that programs use, which tell the path that a throw was expected. */
export const ASSERTION_MODULES = {
  "node:assert/strict": { throws, rejects, equal },
  vitest: {
    expect: (actual: any) => ({ toThrow: () => throws(actual), toBeUndefined: () => equal(actual) }),
  },
};
