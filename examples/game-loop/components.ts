import { key } from "eslint-plugin-product-types/core";

// `Position` and `Velocity` have one shape, so the compiler takes each for the other. The rules do not.
export class Position {
  constructor(
    readonly x: number,
    readonly y: number,
  ) {}
}
export class Velocity {
  constructor(
    readonly x: number,
    readonly y: number,
  ) {}
}

export const Name = key("Name").of<string>();
export const Health = key("Health").of<number>();

// A marker says something by being there. Its private member keeps it a type of its own.
export class Player {
  declare private readonly marker: never;
}
export class Frozen {
  declare private readonly marker: never;
}
export class Trap {
  declare private readonly marker: never;
}
