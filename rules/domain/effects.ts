import type { Unit } from "../syntax/variables.js";

/** What running some code does, besides giving a value. */
export class Effects {
  /** Whether it throws, prints or runs opaque code. */
  hasSideEffects = false;
  /** Whether it may write to an object or a variable that has escaped. */
  mayWrite = false;
  /** The serial number of the oldest object that it writes to. */
  oldestWritten = Infinity;
  makesKeys = false;
  /**
   * Whether the paths that were followed may not be all: they went by a module's constant, a method that other code can
   * replace, a declared return type, or a key that was taken to hit. That cancels a claim about every run, such as
   * "this changes nothing".
   */
  mayMissPaths = false;
  /** The functions that it calls, and that were skipped. Their effects are looked up only on demand. */
  skipped: Set<Unit> | undefined = undefined;
  /** The names of the fields that it reads. `undefined` among them stands for any. */
  fieldsRead: Set<string | undefined> | undefined = undefined;

  readField(name: string | undefined): void {
    (this.fieldsRead ??= new Set()).add(name);
  }

  skip(unit: Unit): void {
    (this.skipped ??= new Set()).add(unit);
  }

  /** Serial numbers from another call mean nothing here, so for a cached call the caller passes `oldestWritten`. */
  include(other: Effects, oldestWritten = other.oldestWritten): void {
    this.hasSideEffects ||= other.hasSideEffects;
    this.mayWrite ||= other.mayWrite;
    this.makesKeys ||= other.makesKeys;
    this.mayMissPaths ||= other.mayMissPaths;
    this.oldestWritten = Math.min(this.oldestWritten, oldestWritten);
    if (other.skipped) for (const unit of other.skipped) this.skip(unit);
    if (other.fieldsRead) for (const name of other.fieldsRead) this.readField(name);
  }
}
