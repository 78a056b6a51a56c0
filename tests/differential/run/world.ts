import { current } from "./path.js";

type Step = (value: unknown) => unknown;

function items(): number[] {
  return Array.from({ length: current.path.choose(current.path.mostRounds + 1) }, (_, at) => at);
}

function pipe(value: unknown, ...steps: Step[]): unknown {
  return steps.reduce((last, step) => step(last), value);
}

/** The module that `fixtures/world.d.ts` declares. */
export const world = {
  observe(value: unknown): void {
    current.path.read(value);
    current.path.observed.push(value);
  },
  coin: () => current.path.choose(2) === 1,
  choice: () => current.path.choose(3),
  items,
  tick: () => Promise.resolve(),
  fail(): never {
    current.path.interruptions++;
    throw new Error("stop");
  },
  risky(): void {
    if (current.path.choose(2) === 0) return;
    current.path.interruptions++;
    throw new Error("stop");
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
  declaredPipe: pipe,
  declaredFlow:
    (...steps: Step[]) =>
    (value: unknown) =>
      pipe(value, ...steps),
};
