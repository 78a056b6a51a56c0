// Each contender has a loop of its own, written out: a shared one would add an indirect call to every operation, and
// pull all ratios towards 1.
import * as Effect4 from "effect/Context";
import * as Effect3 from "effect3/Context";
import { add, merge, part, product, read, set, update, type Has } from "eslint-plugin-product-types/core";
import * as fp from "eslint-plugin-product-types/fp";
import { containersOf, increment, shapesOf, shuffled } from "./workload.js";
import type { Containers, Context3, Context4, CoreProduct, Counter, Part } from "./workload.js";

export type Contender = keyof Containers;

export interface Operation {
  /** How many operations one pass performs. */
  readonly count: number;
  /** One pass for each contender. It returns a sum over its results, on which all contenders must agree. */
  readonly passes: Readonly<Record<Contender, () => number>>;
}

/** Reads every part of every shape, in a shuffled order. */
export function reading(size: number): Operation {
  const steps = stepsOf(size);
  return {
    count: steps.length,
    passes: {
      core() {
        let sum = 0;
        for (const { from, key } of steps) sum += read(from.core, key).count;
        return sum;
      },
      effect4() {
        let sum = 0;
        for (const { from, service } of steps) sum += Effect4.get(from.effect4, service).count;
        return sum;
      },
      effect3() {
        let sum = 0;
        for (const { from, tag } of steps) sum += Effect3.get(from.effect3, tag).count;
        return sum;
      },
      map() {
        let sum = 0;
        for (const { from, key } of steps) sum += from.map.get(key)?.count ?? 0;
        return sum;
      },
    },
  };
}

/** Updates `changing` parts of every shape in a shuffled order, each update on the result of the one before. */
export function updating(size: number, changing: number): Operation {
  const steps = stepsOf(size, changing);
  let sum = 0;
  // The sum counts calls, because the values themselves depend on how many passes a contender has had.
  const next = (value: Counter): Counter => (sum++, increment(value));
  return {
    count: steps.length,
    passes: {
      core() {
        sum = 0;
        for (const { from, key } of steps) from.core = update(from.core, key, next);
        return sum;
      },
      effect4() {
        sum = 0;
        for (const { from, service } of steps)
          from.effect4 = Effect4.add(from.effect4, service, next(Effect4.get(from.effect4, service)));
        return sum;
      },
      effect3() {
        sum = 0;
        for (const { from, tag } of steps)
          from.effect3 = Effect3.add(from.effect3, tag, next(Effect3.get(from.effect3, tag)));
        return sum;
      },
      map() {
        sum = 0;
        for (const { from, key, value } of steps)
          from.map = new Map(from.map).set(key, next(from.map.get(key) ?? value));
        return sum;
      },
    },
  };
}

/** Updates every part in turn through a function that was made beforehand: for the core, a step from `/fp`. */
export function stepping(size: number): Operation {
  let sum = 0;
  const next = (value: Counter): Counter => (sum++, increment(value));
  const steps = stepsOf(size).map(({ from, key, service, tag, value }) => ({
    from,
    core: fp.update(key, next),
    effect4: (context: Context4) => Effect4.add(context, service, next(Effect4.get(context, service))),
    effect3: (context: Context3) => Effect3.add(context, tag, next(Effect3.get(context, tag))),
    map: (map: Containers["map"]) => new Map(map).set(key, next(map.get(key) ?? value)),
  }));
  return {
    count: steps.length,
    passes: {
      core() {
        sum = 0;
        for (const { from, core } of steps) from.core = core(from.core);
        return sum;
      },
      effect4() {
        sum = 0;
        for (const { from, effect4 } of steps) from.effect4 = effect4(from.effect4);
        return sum;
      },
      effect3() {
        sum = 0;
        for (const { from, effect3 } of steps) from.effect3 = effect3(from.effect3);
        return sum;
      },
      map() {
        sum = 0;
        for (const { from, map } of steps) from.map = map(from.map);
        return sum;
      },
    },
  };
}

/** Builds every shape from nothing, one part at a time, then keeps it and reads one part. */
export function building(size: number, way: "part" | "bare" | "set"): Operation {
  const jobs = shapesOf(size).map((parts) => ({ parts, probe: middleOf(parts), kept: containersOf([]) }));
  const core = {
    part: (): number => {
      let sum = 0;
      for (const { parts, probe, kept } of jobs) {
        let p = product() as CoreProduct;
        for (const { key, value } of parts) p = add(p, part(key, value));
        sum += read((kept.core = p), probe.key).count;
      }
      return sum;
    },
    bare: (): number => {
      let sum = 0;
      for (const { parts, probe, kept } of jobs) {
        let p = product() as CoreProduct & Has<Counter>;
        for (const { instance } of parts) p = add(p, instance);
        kept.core = p;
        sum += read(p, probe.instance.constructor as new () => Counter).count;
      }
      return sum;
    },
    set: (): number => {
      let sum = 0;
      for (const { parts, probe, kept } of jobs) {
        let p = product() as CoreProduct;
        for (const { key, value } of parts) p = set(p, key, value);
        sum += read((kept.core = p), probe.key).count;
      }
      return sum;
    },
  };
  return {
    count: jobs.length,
    passes: {
      core: core[way],
      effect4() {
        let sum = 0;
        for (const { parts, probe, kept } of jobs) {
          let context = Effect4.empty() as Context4;
          for (const { service, value } of parts) context = Effect4.add(context, service, value);
          sum += Effect4.get((kept.effect4 = context), probe.service).count;
        }
        return sum;
      },
      effect3() {
        let sum = 0;
        for (const { parts, probe, kept } of jobs) {
          let context = Effect3.empty() as Context3;
          for (const { tag, value } of parts) context = Effect3.add(context, tag, value);
          sum += Effect3.get((kept.effect3 = context), probe.tag).count;
        }
        return sum;
      },
      map() {
        let sum = 0;
        for (const { parts, probe, kept } of jobs) {
          let map: Containers["map"] = new Map();
          for (const { key, value } of parts) map = new Map(map).set(key, value);
          sum += (kept.map = map).get(probe.key)?.count ?? 0;
        }
        return sum;
      },
    },
  };
}

/** Merges the two halves of every shape, then keeps the result and reads one part. */
export function merging(size: number): Operation {
  const jobs = shapesOf(size).map((parts) => ({
    left: containersOf(parts.slice(0, size / 2)),
    right: containersOf(parts.slice(size / 2)),
    probe: middleOf(parts),
    kept: containersOf([]),
  }));
  return {
    count: jobs.length,
    passes: {
      core() {
        let sum = 0;
        for (const { left, right, probe, kept } of jobs)
          sum += read((kept.core = merge(left.core, right.core)), probe.key).count;
        return sum;
      },
      effect4() {
        let sum = 0;
        for (const { left, right, probe, kept } of jobs)
          sum += Effect4.get((kept.effect4 = Effect4.merge(left.effect4, right.effect4)), probe.service).count;
        return sum;
      },
      effect3() {
        let sum = 0;
        for (const { left, right, probe, kept } of jobs)
          sum += Effect3.get((kept.effect3 = Effect3.merge(left.effect3, right.effect3)), probe.tag).count;
        return sum;
      },
      map() {
        let sum = 0;
        for (const { left, right, probe, kept } of jobs) {
          const map = (kept.map = new Map(left.map));
          for (const [key, value] of right.map) map.set(key, value);
          sum += map.get(probe.key)?.count ?? 0;
        }
        return sum;
      },
    },
  };
}

/** `perShape` parts of every shape, each with the containers that hold it, all shuffled together. */
function stepsOf(size: number, perShape = size): (Part & { readonly from: Containers })[] {
  const steps = shapesOf(size).flatMap((parts, shape) => {
    const from = containersOf(parts);
    return shuffled(parts, shape + 100)
      .slice(0, perShape)
      .map(({ key, service, tag, value, instance }) => ({ from, key, service, tag, value, instance }));
  });
  return shuffled(steps, size);
}

function middleOf(parts: readonly Part[]): Part {
  const middle = parts[parts.length / 2];
  if (!middle) throw new RangeError("A shape needs an even number of parts");
  return middle;
}
