export class BudgetExhausted extends Error {}

/**
 * The one counter that all work on a function draws on: instructions, joins, fingerprints and copies. It counts steps,
 * not time, so that reports are the same on every machine.
 */
export class Budget {
  spent = 0;

  constructor(readonly limit: number) {}

  /** Throws once the limit is passed, which ends the run wherever it is. */
  spend(steps: number): void {
    this.spent += steps;
    if (this.spent > this.limit) throw new BudgetExhausted();
  }
}
