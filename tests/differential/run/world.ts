import { current } from "./path.js";
import { escape } from "./usage.js";

type Step = (value: unknown) => unknown;

function items(): number[] {
  return Array.from({ length: current.path.choose(current.path.mostRounds + 1) }, (_, at) => at);
}

function pipe(value: unknown, ...steps: Step[]): unknown {
  return steps.reduce((last, step) => step(last), value);
}

/** Unknown code may run an updater again on its own result. */
function onceOrTwice(value: unknown, steps: readonly Step[]): unknown {
  const once = pipe(value, ...steps);
  return current.path.choose(2) === 1 ? pipe(once, ...steps) : once;
}

/** The module that `fixtures/world.d.ts` declares. */
export const world = {
  observe(value: unknown): void {
    escape(value);
    current.path.observed.push(value);
  },
  coin: () => current.path.choose(2) === 1,
  choice: () => current.path.choose(3),
  items,
  tick: () => Promise.resolve(),
  fail(): never {
    throw new Error("stop");
  },
  risky(): void {
    if (current.path.choose(2) === 1) throw new Error("stop");
  },
  outside: {
    get level() {
      return current.path.choose(2);
    },
    get limit() {
      return current.path.choose(2) === 1 ? Infinity : 0;
    },
    get mode() {
      return current.path.choose(3);
    },
    get items() {
      return items();
    },
    get table() {
      return Object.fromEntries(items().entries());
    },
  },
  turnOn(flags: Record<string, boolean>): void {
    for (const name of Object.keys(flags)) flags[name] = true;
  },
  rightToLeft:
    (...steps: Step[]) =>
    (value: unknown) =>
      onceOrTwice(value, steps.toReversed()),
  pipeBackwards: (value: unknown, ...steps: Step[]) => onceOrTwice(value, steps.toReversed()),
  memoize: (f: Step) => (value: unknown) => f(value),
  clone: (value: object) => ({ ...value }),
  declaredPipe: pipe,
  declaredFlow:
    (...steps: Step[]) =>
    (value: unknown) =>
      pipe(value, ...steps),
};
