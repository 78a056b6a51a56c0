import { STEPS_BEFORE_WIDENING, STEPS_BEFORE_WITNESSES } from "../bounds.js";

export class BudgetExhausted extends Error {}

/**
 * The one counter that all work on a function draws on: instructions, joins, fingerprints and copies. It counts steps,
 * not time, so that reports are the same on every machine.
 */
export class Budget {
  spent = 0;

  constructor(readonly limit: number) {}

  /** Whether so much is spent that the analysis must trade precision for an end. */
  get isLow(): boolean {
    return this.spent > STEPS_BEFORE_WIDENING;
  }

  get isVeryLow(): boolean {
    return this.spent > STEPS_BEFORE_WITNESSES;
  }

  /** Throws once the limit is passed, which ends the run wherever it is. */
  spend(steps: number): void {
    this.spent += steps;
    if (this.spent > this.limit) throw new BudgetExhausted();
  }
}
