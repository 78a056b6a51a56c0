import type { Cause, Loss } from "../program.js";

/** An outcome of a branch, or a round of a loop. */
export interface Mark {
  readonly branch: string;
  readonly outcome: string;
  /** The calls that it was under. */
  readonly place: string;
}

export interface Made {
  readonly id: string;
  readonly loss: Loss;
  isRead: boolean;
}

/** One way through a function: the choices that it is given, and all that is noted along it. */
export class Path {
  readonly choices: number[] = [];
  /** How many options each choice had. */
  readonly widths: number[] = [];
  readonly observed: unknown[] = [];
  readonly marks: Mark[] = [];
  readonly calls: string[] = [];
  readonly rounds = new Map<string, number>();
  readonly made = new Map<unknown, Made>();
  /** For each place with a lenient call, whether it ever found its part. */
  readonly lenient = new Map<string, boolean>();
  readonly causes = new Set<Cause>();
  /** The classes that a type or a key has named. */
  readonly named = new Set<unknown>();
  /** Whether a helper was given parts beyond its type, and those of them that no guard has found yet. */
  hasExtras = false;
  readonly unseen = new Set<unknown>();
  /** The first `ProductError`, even if the program catches it. Nothing after it is of interest. */
  fault: { readonly code: string; readonly place: string } | undefined;
  /** Whether `risky` threw. */
  isInterrupted = false;

  constructor(
    /** The first choices to make. Later ones are zero, which ends every loop. */
    readonly script: readonly number[] = [],
    readonly mostRounds = 3,
  ) {}

  get place(): string {
    return this.calls.join();
  }

  choose(width: number): number {
    if (this.fault) return 0;
    const choice = (this.script[this.choices.length] ?? 0) % width;
    this.choices.push(choice);
    this.widths.push(width);
    return choice;
  }

  mark(branch: string, outcome: string): void {
    if (!this.fault) this.marks.push({ branch, outcome, place: this.place });
  }

  read(value: unknown): void {
    const made = this.made.get(value);
    if (made) made.isRead = true;
  }

  /** The script for the next path in the tree of choices, if there is one. */
  nextScript(): number[] | undefined {
    const at = this.choices.findLastIndex((choice, index) => choice + 1 < (this.widths[index] ?? 0));
    return at < 0 ? undefined : [...this.choices.slice(0, at), (this.choices[at] ?? 0) + 1];
  }
}

/** The path that is being run. Paths run one at a time, even those that await. */
export const current = { path: new Path() };
