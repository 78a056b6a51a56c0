import type { Program } from "../../program.js";
import type { Dice } from "../dice.js";
import { programFrom } from "../sketch.js";
import { caughtException } from "./exceptions.js";
import { expectedThrow } from "./expectations.js";
import { deferredCode, hiddenCall, loweredSyntax } from "./implicit-calls.js";
import { loopBinding } from "./loop-bindings.js";
import { keyLeftOut, idleUpdate } from "./no-ops.js";
import { receiverState } from "./receivers.js";
import { weakSignature } from "./signatures.js";
import { changedList, changedObject, replacedCode } from "./switches.js";

/**
 * Each of these crosses a way in which JavaScript defeats a simple analysis with a use of a container that such an
 * analysis would then get wrong. Most programs are correct, and a few have a real fault in the same place.
 */
const SCENARIOS = {
  "changed object": changedObject,
  "changed list": changedList,
  "replaced code": replacedCode,
  "caught exception": caughtException,
  "hidden call": hiddenCall,
  "state of a receiver": receiverState,
  "deferred code": deferredCode,
  "lowered syntax": loweredSyntax,
  "loop binding": loopBinding,
  "expected throw": expectedThrow,
  "weak signature": weakSignature,
  "idle update": idleUpdate,
  "key left out": keyLeftOut,
};

/** Roughly by how many different programs each can give. */
const WEIGHTS: Record<keyof typeof SCENARIOS, number> = {
  "changed object": 14,
  "changed list": 4,
  "replaced code": 10,
  "caught exception": 12,
  "hidden call": 18,
  "state of a receiver": 5,
  "deferred code": 8,
  "lowered syntax": 4,
  "loop binding": 3,
  "expected throw": 10,
  "weak signature": 7,
  "idle update": 6,
  "key left out": 2,
};

export const TOPICS = Object.keys(SCENARIOS);

export function openProgram(dice: Dice): Program {
  const topic = dice.weighted(WEIGHTS);
  return programFrom("open", topic, SCENARIOS[topic](dice.child(topic)));
}
