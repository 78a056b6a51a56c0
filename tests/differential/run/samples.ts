import * as parts from "../fixtures/parts.js";

const { Animal, Cat, Config, Farewell, Height, Host, Meters } = parts;

const MAKERS = new Map<unknown, (seed: number) => unknown>([
  [Number, Number],
  [String, String],
  [BigInt, BigInt],
  [Symbol, Symbol],
  [Boolean, (seed) => seed % 2 === 0],
  [Array, (seed) => [seed]],
  [Animal, (seed) => new Cat(seed)],
  [Host, String],
  [Farewell, String],
  [Height, (seed) => new Meters(seed)],
  [Config, (seed) => ({ retries: seed })],
]);

/** Two different values that a key can hold. */
export function samplesOf(key: unknown): unknown[] {
  const make = MAKERS.get(key) ?? ((seed: number) => new (key as new (seed: number) => unknown)(seed));
  return [make(1000), make(1001)];
}
