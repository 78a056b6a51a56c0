import type { Dice } from "../dice.js";
import { assumed, type Sketch } from "../sketch.js";
import { anyPart, throwingSubject } from "./subject.js";

/** A closure from the first round of a loop, which goes on seeing that round's binding. With `var` it sees the last. */
export function loopBinding(dice: Dice): Sketch {
  const { type, empty, full, add } = throwingSubject(dice);
  const { key, value, product } = anyPart(dice);
  const keyword = dice.weighted({ let: 5, var: 1 });
  const head = dice.oneOf([`for (${keyword} i = 0; i < 2; i++)`, `for (${keyword} i of [0, 1])`]);
  const isFirst = assumed("first", "i === 0");
  const body = dice.oneOf([
    [
      `let first = (p: ${type}) => p;`,
      `${head} if (i === 0) first = (p) => (${isFirst} ? p : ${add("p", 1)});`,
      `return first(${full});`,
    ],
    [
      `const steps: Step<${type}>[] = [];`,
      `${head} steps.push((p) => (${assumed("second", "i === 1")} ? ${add("p", 1)} : p));`,
      `return runAll<${type}>(${empty}, steps);`,
    ],
    [
      "let isFirst = () => true;",
      `${head} if (i === 0) isFirst = () => i === 0;`,
      `return update(${product}, ${key}, (old) => (isFirst() ? ${value(1)} : old));`,
    ],
    [
      `let first = (): ${type} => ${empty};`,
      `for (${keyword} i = 0, p: ${type} = ${empty}; i < 1; i++, p = ${full}) first = () => p;`,
      `return ${add("first()", 1)};`,
    ],
  ]);
  return { body };
}
