import { isDeepStrictEqual } from "node:util";
import { current, Path } from "./path.js";

type Callback = (old: unknown) => unknown;

function noteOutcome(path: Path, old: unknown, value: unknown): void {
  if (Object.is(old, value)) path.note("callback gives its argument");
  else path.note(isDeepStrictEqual(old, value) ? "callback gives an equal copy" : "callback gives another value");
}

/**
 * Notes what the callback of an update does with its argument. The samples decide that where the program never runs the
 * callback, or gives it only a value that it happens to keep. They run on a path of their own, and leave no trace.
 */
export function watchedCallback(callback: Callback, samples: readonly unknown[]): Callback {
  const { path } = current;
  // Without a frame this is the plain text of a program, whose runs are only compared.
  if (path.frame) {
    for (const sample of samples) {
      current.path = new Path();
      try {
        noteOutcome(path, sample, callback(sample));
      } finally {
        current.path = path;
      }
    }
  }
  return (old) => {
    const value = callback(old);
    noteOutcome(path, old, value);
    return value;
  };
}
