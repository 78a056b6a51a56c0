import fc from "fast-check";
import { expect, it } from "vitest";
import { Table } from "../rules/domain/table.js";

const change = fc.tuple(fc.constantFrom("set", "with", "without"), fc.nat(330), fc.integer());

it("holds what a Map would, at sizes that it scans and sizes that it hashes, and leaves a copy's original alone", () => {
  fc.assert(
    fc.property(fc.integer({ min: 150, max: 300 }), fc.array(change, { minLength: 60 }), (size, changes) => {
      const map = new Map(Array.from({ length: size }, (_, key) => [key, key]));
      let table = new Table([...map.keys()], [...map.values()]);
      const originals: [Table<number, number>, string][] = [];
      for (const [how, key, item] of changes) {
        if (how !== "set") originals.push([table, [...map].join()]);
        table = how === "without" ? table.without(key) : table[how](key, item);
        if (how === "without") map.delete(key);
        else map.set(key, item);
        expect([table.get(key), table.has(key), table.size]).toEqual([map.get(key), map.has(key), map.size]);
      }
      expect(table.entries()).toEqual([...map]);
      for (const [original, entries] of originals) expect(original.entries().join()).toBe(entries);
    }),
    { seed: 1, numRuns: 20 },
  );
});
