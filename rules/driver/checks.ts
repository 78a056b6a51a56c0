import { boundaries } from "../checks/boundaries/index.js";
import type { Check } from "../checks/check.js";
import { handedFunctions } from "../checks/handed-functions.js";
import { neverPresent } from "../checks/never-present.js";
import { deadWrites } from "../checks/no-ops/dead-writes.js";
import { idleRuns } from "../checks/no-ops/idle-runs.js";
import { loopOverwrites } from "../checks/no-ops/loop-overwrites.js";
import { lostUpdates } from "../checks/no-ops/lost-updates.js";
import { staleState } from "../checks/no-ops/stale-state.js";
import { unchangedUpdates } from "../checks/no-ops/unchanged-updates.js";
import { writtenBack } from "../checks/no-ops/written-back.js";
import { repeatedRecipes } from "../checks/repeated-recipes.js";
import { violations } from "../checks/violations.js";
import { writtenTypes } from "../checks/written-types.js";

/** Every check. Where two give a fault of one rank at one node, the earlier one's is reported. */
export const CHECKS: readonly Check[] = [
  writtenTypes,
  boundaries,
  violations,
  handedFunctions,
  neverPresent,
  repeatedRecipes,
  idleRuns,
  unchangedUpdates,
  writtenBack,
  deadWrites,
  lostUpdates,
  loopOverwrites,
  staleState,
];
