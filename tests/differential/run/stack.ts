import { current, type Fault, type Frame } from "./path.js";
import { noteResult, now } from "./usage.js";

interface Saved {
  readonly frame: Frame | undefined;
  readonly time: number;
  readonly fault: Fault | undefined;
}

function enter(site: number): [] {
  const { path } = current;
  path.frame = { site, caller: path.frame, place: `${path.place}/${String(site)}` };
  return [];
}

function save(): Saved {
  return { frame: current.path.frame, time: now(), fault: current.path.fault };
}

function restore<T>({ frame }: Saved, value?: T): T | undefined {
  current.path.frame = frame;
  return value;
}

/** Makes a function run with the site that is now being called on the stack, wherever it is called from later. */
export function underThisSite<T>(run: (value: T) => unknown): (value: T) => unknown {
  const site = current.path.frame?.site;
  return (value) => {
    const saved = save();
    if (site !== undefined) enter(site);
    return restore(saved, run(value));
  };
}

/** The calls that `run/instrument.ts` puts into a program. */
export const $stack = {
  enter,
  save,
  restore,

  leave<T>(site: number, saved: Saved, value: T): T {
    restore(saved);
    noteResult(site, saved.time, value);
    return value;
  },

  /** The callback of a promise runs when the stack on which it was handed over is gone. */
  bind(callback: (value: unknown) => unknown): (value: unknown) => unknown {
    const saved = save();
    return (value) => {
      restore(saved);
      return callback(value);
    };
  },

  caught(saved: Saved): void {
    const { path } = current;
    restore(saved);
    path.caught = saved.fault ? undefined : path.fault;
    if (!path.fault) path.interruptions++;
  },
};
