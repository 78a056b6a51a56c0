import type { Figure } from "../report.js";
import { compileTimeFigures } from "./compile-time.js";
import { memoryFigures } from "./memory.js";
import { scalingFigures } from "./scaling.js";
import { sizeFigures } from "./size.js";
import { speedFigures } from "./speed.js";

/** Every figure of the core. Speed and memory are measured in this process, so call it while the heap is small. */
export async function coreFigures(): Promise<Figure[]> {
  return [
    ...(await speedFigures()),
    ...(await memoryFigures()),
    ...(await scalingFigures()),
    ...(await sizeFigures()),
    ...(await compileTimeFigures()),
  ];
}
