import type { Program } from "../program.js";
import { BAG, type Container, LIBRARIES } from "./containers.js";
import type { Dice } from "./dice.js";
import { kept, lost, undecided } from "./mark.js";
import { assumed, block, programFrom } from "./sketch.js";

/** A place for statements, which work on the variable `c`. */
interface Place {
  readonly container: Container;
  /** The top level of the file. */
  readonly top: string[];
  /** How many more levels may be nested. */
  readonly room: number;
  readonly fresh: (prefix: string) => string;
}

/** An expression for the container after one operation on `c`. Only a `Bag` can make it throw. */
function write(dice: Dice, { container }: Place, c: string): string {
  const { keys, set, remove, append, add, update } = container;
  const [key, seed] = [dice.oneOf(keys), dice.below(100)];
  const form = dice.weighted({ set: 10, remove: 4, append: !!append && 5, add: !!add && 8, update: !!update && 3 });
  if (form === "remove") return remove(c, key);
  if (form === "update" && update) return update(c, key, dice.oneOf(["(old) => old + 1", "(old) => old"]));
  return ((form === "set" ? undefined : (append ?? add)) ?? set)(c, key, seed);
}

function chain(dice: Dice, place: Place, c: string): string {
  const first = write(dice.child("first"), place, c);
  return dice.chance(30) ? write(dice.child("second"), place, first) : first;
}

/** The name of a new function that makes one operation. */
function helper(dice: Dice, place: Place): string {
  const name = place.fresh("§helper");
  place.top.push(`const ${name} = (c: ${place.container.type}) => ${write(dice.child("helper"), place, "c")};`);
  return name;
}

function loss(dice: Dice, place: Place): string[] {
  const { type } = place.container;
  const v = place.fresh("v");
  const update = (from: string) => chain(dice.child("update"), place, from);
  const planted = (from: string) => lost(update(from), "planted");
  return dice.oneOf([
    () => [`${planted("c")};`],
    () => [`const ${v} = ${planted("c")};`],
    () => [`let ${v}: ${type} = ${planted("c")};`, `${v} = c;`, `observe(${v});`],
    () => [`[c].forEach((${v}) => ${planted(v)});`],
    () => [`${lost(`${helper(dice, place)}(c)`, "planted")};`],
    () => [`let ${v}: ${type} = c;`, ...loop(place, [`${v} = ${update("c")};`]), `observe(${v});`],
    // These two only look lost.
    () => [`void ${kept(update("c"))};`],
    () => [`const ${v} = ${update("c")};`, `if (${assumed(place.fresh("b"), "coin()")}) observe(${v});`],
  ])();
}

function loop({ fresh }: Place, body: readonly string[]): string[] {
  const id = fresh("b");
  return block(`«$.begin("${id}");»for (const ${fresh("x")} of items())`, [`«$.round("${id}");»`, ...body]);
}

function statement(dice: Dice, place: Place): string[] {
  const { container, room, fresh } = place;
  const inner = (name: string) => statements(dice.child(name), { ...place, room: room - 1 }, 1 + dice.below(2));
  if (dice.edit === "drop") return [];
  if (dice.edit === "hoist") return inner("body");
  const key = dice.oneOf(container.keys);
  const nests = room > 0;
  switch (
    dice.weighted({
      assign: 12,
      helper: 3,
      read: 5,
      loss: 3,
      ensure: 2,
      if: nests && 4,
      guard: nests && 2,
      loop: nests && 2,
    })
  ) {
    case "assign":
      return [`c = ${chain(dice, place, "c")};`];
    case "helper":
      return [`c = ${helper(dice, place)}(c);`];
    case "read":
      return [`observe(${((dice.chance(40) ? container.get : undefined) ?? container.read)("c", key)});`];
    case "loss":
      return loss(dice, place);
    case "ensure": {
      const isMissing = assumed(fresh("b"), undecided(`!(${container.has("c", key)})`));
      return [`if (${isMissing}) c = ${(container.add ?? container.set)("c", key, 1)};`];
    }
    case "if":
      return block(`if (${assumed(fresh("b"), "coin()")})`, inner("body"));
    case "guard":
      return block(`if (${assumed(fresh("b"), undecided(container.has("c", key)))})`, inner("body"));
    case "loop":
      return loop(place, inner("body"));
  }
}

function statements(dice: Dice, place: Place, count: number): string[] {
  return Array.from({ length: count }, (_, at) => statement(dice.child(at), place)).flat();
}

/** A program on a container of another library. Nothing steers it towards a fault or away from one. */
export function libraryProgram(dice: Dice): Program {
  // The one library that throws has the most ways to go wrong.
  const [name, container] = dice.entry(dice.chance(20) ? { Bag: BAG } : LIBRARIES);
  let count = 0;
  const place: Place = { container, top: [], room: 2, fresh: (prefix) => prefix + String(++count) };
  const body = [
    `let c: ${container.type} = ${chain(dice.child("start"), place, container.empty)};`,
    ...statements(dice.child("body"), place, 2 + dice.below(3)),
    "return c;",
  ];
  return programFrom("library", name, { top: place.top, body });
}
