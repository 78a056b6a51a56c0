import type { Fact } from "../evidence.js";
import type { Loss } from "../program.js";
import type { Part } from "./parts.js";
import type { Result, Version, Write } from "./usage.js";

/** An entry of the call stack. */
export interface Frame {
  readonly site: number;
  readonly caller: Frame | undefined;
  /** The whole stack, as a key. */
  readonly place: string;
}

export function sitesOn(frame: Frame | undefined): number[] {
  return frame ? [frame.site, ...sitesOn(frame.caller)] : [];
}

/** An outcome of a branch, or a round of a loop. */
export interface Mark {
  readonly branch: string;
  readonly outcome: string;
  /** The calls that it was under. */
  readonly place: string;
}

export type Code = "DUPLICATE_PART" | "ABSENT_PART" | "AMBIGUOUS_PART" | "MISSING_KEY" | "INVALID_ARGUMENT";

/** A throw from an operation on a container. */
export interface Fault {
  readonly code: Code;
  readonly frame: Frame | undefined;
  readonly place: string;
  /** How many values the path had observed by then. */
  readonly observed: number;
}

/** How a function is run. */
export interface Setup {
  /** The name of the export that is run. */
  readonly entry?: string;
  /** The places at which an operation does the nearest thing that works, where it would throw. */
  readonly repaired?: ReadonlySet<string>;
  /** Whether the guards that are marked as undecided go both ways. Nothing throws then. */
  readonly forcesGuards?: boolean;
}

/** One way through a function: the choices that it is given, and all that is noted along it. */
export class Path {
  readonly choices: number[] = [];
  /** How many options each choice had. */
  readonly widths: number[] = [];
  readonly observed: unknown[] = [];
  readonly marks: Mark[] = [];
  readonly rounds = new Map<string, number>();
  frame: Frame | undefined;
  readonly facts: { readonly frame: Frame | undefined; readonly fact: Fact }[] = [];
  /** What is known of each container, for as long as the path is being run. */
  readonly versions = new Map<unknown, Version>();
  readonly parts = new Map<unknown, readonly Part[]>();
  readonly writes: Write[] = [];
  readonly results: Result[] = [];
  /** The sites at which an update was lost on purpose. */
  readonly losses = new Map<number, Loss>();
  /** Entries that each run one of the callbacks that it made, by the callback's text. */
  readonly callbacks = new Map<string, () => unknown>();
  /** For each place, how often its operation returned. */
  readonly passes = new Map<string, number>();
  /** The classes that a type or a key has named. */
  readonly named = new Set<unknown>();
  /** The keys that the program asks for where a type lists only a look-alike. */
  readonly unlisted = new Set<unknown>();
  /** Whether a helper was given parts beyond its type, and those of them that no guard has found yet. */
  hasExtras = false;
  readonly unseen = new Set<unknown>();
  /** The places whose operation returned while some of those parts were unseen, and so perhaps thanks to them. */
  readonly passedUnseen = new Set<string>();
  hasUndecidedGuard = false;
  hasStaleType = false;
  /** The keys and values of the parts that repairs made up. */
  readonly supplied = new Set<unknown>();
  /** Whether a repaired write is left out, or gets the part that it lacked. The first such repair chooses. */
  skipsFaultyWrites: boolean | undefined;
  /** The first fault that the code does not expect, even if it is caught. Nothing after it is of interest. */
  fault: Fault | undefined;
  /** That fault, if it is what the latest `catch` caught. */
  caught: Fault | undefined;
  /** How many exceptions were thrown that are no faults. */
  interruptions = 0;

  constructor(
    /** The first choices to make. Later ones are zero, which ends every loop. */
    readonly script: readonly number[] = [],
    readonly mostRounds = 3,
    readonly setup: Setup = {},
  ) {}

  get place(): string {
    return this.frame?.place ?? "";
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

  note(fact: Fact, frame = this.frame): void {
    if (!this.fault) this.facts.push({ frame, fact });
    if (fact === "write that leaves a stale type") this.hasStaleType = true;
  }

  /** Notes a throw that may be reported in either preset, though no report is owed. */
  noteThrow(code: Code, frame = this.frame): void {
    this.note(`throws ${code}`, frame);
    this.note(`surely throws ${code}`, frame);
  }

  /** Runs an operation. Where it throws an error that `codeOf` knows, that is the path's fault, or else is repaired. */
  attempt<T>(operation: () => T, codeOf: (error: unknown) => Code | undefined, repair: () => T): T {
    const { frame, place, setup } = this;
    try {
      const result = operation();
      if (!this.fault) this.passes.set(place, (this.passes.get(place) ?? 0) + 1);
      if (this.unseen.size > 0) this.passedUnseen.add(place);
      return result;
    } catch (error) {
      const code = codeOf(error);
      if (!code || this.fault) throw error;
      if (setup.forcesGuards && this.hasStaleType) this.noteThrow(code);
      if (setup.forcesGuards ?? setup.repaired?.has(place)) return repair();
      this.fault = { code, frame, place, observed: this.observed.length };
      throw error;
    }
  }

  /** Takes the fault that was just caught for one that the code expects, so that the path goes on. */
  excuse(): void {
    if (!this.caught) return;
    this.fault = this.caught = undefined;
    this.interruptions++;
  }

  /** The script for the next path in the tree of choices that keeps the first `fixed` of them, if there is one. */
  nextScript(fixed: number): number[] | undefined {
    const at = this.choices.findLastIndex((choice, index) => choice + 1 < (this.widths[index] ?? 0));
    return at < fixed ? undefined : [...this.choices.slice(0, at), (this.choices[at] ?? 0) + 1];
  }
}

/** The path that is being run. Paths run one at a time, even those that await. */
export const current = { path: new Path() };
