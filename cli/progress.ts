import { shown } from "./paths.js";

/** One line on standard error that says how far the run is. It is drawn only in a terminal. */
export class Progress {
  #done = 0;

  constructor(private readonly total: number) {}

  show(folder: string): void {
    const line = `Checking ${String(this.#done + 1)} of ${String(this.total)} files, in ${shown(folder)}`;
    // A line that wraps could not be erased.
    if (this.#done < this.total) draw(line.slice(0, (process.stderr.columns || 80) - 1));
  }

  advance(folder: string): void {
    this.#done++;
    this.show(folder);
  }

  erase(): void {
    draw("");
  }
}

function draw(line: string): void {
  if (!process.stderr.isTTY || process.env.TERM === "dumb") return;
  process.stderr.cursorTo(0);
  process.stderr.write(line);
  process.stderr.clearLine(1);
}
