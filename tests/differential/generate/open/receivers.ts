// A container in a field of `this`, which methods reach without a written call or at a later time.
import type { Dice } from "../dice.js";
import { block, type Sketch } from "../sketch.js";
import { anySubject, type Subject, throwingSubject } from "./subject.js";

function inClass({ type, empty }: Subject, members: readonly string[], body: readonly string[]): Sketch {
  return { top: block("class §Store", [`p: ${type} = ${empty};`, ...members]), body };
}

/** A method stores an update for a moment, in which only an implicit call reads it. */
function preview(dice: Dice): Sketch {
  const subject = anySubject(dice);
  const shown = `String(${subject.read("this.p")})`;
  const [member, reader] = dice.oneOf([
    [`toString() { return ${shown}; }`, "const text = `${this}`;"],
    [`toString() { return ${shown}; }`, 'const text = "" + this;'],
    [`get text() { return ${shown}; }`, "const { text } = this;"],
    [`toJSON() { return ${shown}; }`, "const text = JSON.stringify(this);"],
    [`*[Symbol.iterator]() { yield ${shown}; }`, "const [text] = this;"],
  ]);
  const run = ["const old = this.p;", `this.p = ${subject.set("old", 1)};`, reader, "this.p = old;", "return text;"];
  return inClass(subject, [member, ...block("run()", run)], ["return new §Store().run();"]);
}

/** A method that empties the field is handed to a built-in, along with `this`. */
function thisArgument(dice: Dice): Sketch {
  const subject = throwingSubject(dice);
  const call = dice.oneOf([
    '["a"].forEach(this.clear, this);',
    '["a"].map(this.clear, this);',
    'Array.from(["a"], this.clear, this);',
    'new Set(["a"]).forEach(this.clear, this);',
    'Reflect.apply(this.clear, this, ["a"]);',
  ]);
  const run = [`this.p = ${subject.full};`, "observe(this.p);", call, `return ${subject.add("this.p", 1)};`];
  const clear = `clear(_name: string) { this.p = ${subject.empty}; }`;
  return inClass(subject, [clear, ...block("run()", run)], ["return new §Store().run();"]);
}

/** The field is emptied between the call of a method and the time at which its body adds to it. */
function later(dice: Dice): Sketch {
  const subject = throwingSubject(dice);
  const added = subject.add("this.p", 1);
  const [method, result] = dice.oneOf([
    [`async later() { await null; return ${added}; }`, "await pending"],
    [`*later() { yield ${added}; }`, "[...pending]"],
  ]);
  return inClass(
    subject,
    [method],
    [
      "const store = new §Store();",
      `store.p = ${subject.full};`,
      "const pending = store.later();",
      `store.p = ${subject.empty};`,
      `return ${result};`,
    ],
  );
}

export function receiverState(dice: Dice): Sketch {
  return dice.oneOf([preview, thisArgument, later])(dice);
}
