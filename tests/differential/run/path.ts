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
  /** The ids of the products that it was made from. */
  readonly sources: readonly string[];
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
  /** For each product that a call has built, the ids of those that went into it. */
  readonly sources = new Map<unknown, readonly string[]>();
  /** The ids of the products that were used for more than building another. */
  readonly needed = new Set<string>();
  /** For each place with a lenient call, whether it ever found its part. */
  readonly lenient = new Map<string, boolean>();
  readonly causes = new Set<Cause>();
  /** The classes that a type or a key has named. */
  readonly named = new Set<unknown>();
  /** Whether a helper was given parts beyond its type, and those of them that no guard has found yet. */
  hasExtras = false;
  readonly unseen = new Set<unknown>();
  /** The first `ProductError`, even if the function under test catches it. Nothing after it is of interest. */
  fault: { readonly code: string; readonly place: string } | undefined;
  /** How often `risky` or `fail` threw. */
  interruptions = 0;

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
    for (const id of this.idsIn(value)) this.needed.add(id);
  }

  /** Notes that a call has only built `result` from its arguments. */
  build(result: unknown, args: readonly unknown[]): void {
    for (const made of args.flatMap((argument) => this.made.get(argument) ?? [])) made.isRead = true;
    if (!this.made.has(result))
      this.sources.set(
        result,
        args.flatMap((argument) => this.idsIn(argument)),
      );
  }

  idsIn(value: unknown): readonly string[] {
    const made = this.made.get(value);
    return made ? [made.id] : (this.sources.get(value) ?? []);
  }

  /** The script for the next path in the tree of choices, if there is one. */
  nextScript(): number[] | undefined {
    const at = this.choices.findLastIndex((choice, index) => choice + 1 < (this.widths[index] ?? 0));
    return at < 0 ? undefined : [...this.choices.slice(0, at), (this.choices[at] ?? 0) + 1];
  }
}

/** The path that is being run. Paths run one at a time, even those that await. */
export const current = { path: new Path() };
