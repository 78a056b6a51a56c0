import type { Program } from "../program.js";
import { coreProgram } from "./core.js";
import { Dice, type Plan } from "./dice.js";
import { libraryProgram } from "./libraries.js";
import { openProgram } from "./open/index.js";

const GENERATORS = { core: coreProgram, open: openProgram, library: libraryProgram };

/** The program that a plan stands for. `paths` is filled with those of its nodes. */
export function programOf(plan: Plan, paths = new Set<string>()): Program {
  // Shrinking must stay within the family, so this roll takes no edits.
  const family =
    plan.family ?? new Dice({ ...plan, edits: {} }, new Set()).weighted({ core: 65, open: 25, library: 10 });
  return GENERATORS[family](new Dice(plan, paths).child("main"));
}
