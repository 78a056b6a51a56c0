// Entities are products, and each system changes those that have the parts it asks for.
import { add, type Has, has, hasAll, part, product, read, remove, update } from "eslint-plugin-product-types/core";
import * as P from "eslint-plugin-product-types/fp";
import { Frozen, Health, Name, Player, Position, Trap, Velocity } from "./components.js";

type Entity = Has<typeof Name>;
type World = readonly Entity[];

function move(entity: Entity): Entity {
  if (!hasAll(entity, Position, Velocity) || has(entity, Frozen)) return entity;
  const velocity = read(entity, Velocity);
  return update(entity, Position, ({ x, y }) => new Position(x + velocity.x, y + velocity.y));
}

const hurt = P.update(Health, (health) => health - 3);

/** A trap hurts a player who steps on it, and freezes them for one tick. */
function springTraps(world: World): World {
  const traps = world.filter(P.hasAll(Trap, Position)).map(P.read(Position));
  return world.map((entity) => {
    if (has(entity, Frozen)) return remove(entity, Frozen);
    if (!hasAll(entity, Player, Position, Health)) return entity;
    const { x, y } = read(entity, Position);
    return traps.some((trap) => trap.x === x && trap.y === y) ? add(hurt(entity), new Frozen()) : entity;
  });
}

function describe(entity: Entity & Has<Position>): string {
  const { x, y } = read(entity, Position);
  const health = has(entity, Health) ? `, health ${String(read(entity, Health))}` : "";
  return `${read(entity, Name)} at ${String(x)},${String(y)}${health}${has(entity, Frozen) ? ", frozen" : ""}`;
}

let world: World = [
  product(part(Name, "hero"), new Player(), new Position(0, 0), new Velocity(1, 0), part(Health, 10)),
  product(part(Name, "bat"), new Position(4, 0), new Velocity(-1, 0)),
  product(part(Name, "ice"), new Trap(), new Position(2, 0)),
];

for (let tick = 1; tick <= 4; tick++) {
  world = springTraps(world.map(move));
  console.log(`${String(tick)}: ${world.filter(P.hasAll(Position, Velocity)).map(describe).join("; ")}`);
}
