import { type AnyKey, has, key, part, product } from "eslint-plugin-product-types/core";
import { interleave, ratio, summarize } from "../measure.js";
import type { Figure } from "../report.js";

/** The time per part of a large product against a smaller one. A ratio of one is linear, and eight is quadratic. */
export async function scalingFigures(): Promise<Figure[]> {
  const keys: AnyKey[] = Array.from({ length: 80_000 }, () => key("Part").of());
  const parts = keys.map((own) => part(own, 0));
  const timed = (size: number) => {
    const items = parts.slice(0, size);
    const last = keys[size - 1] as AnyKey;
    return (): number => {
      let count = 0;
      const start = performance.now();
      // Both samples take the same number of parts, so that an interruption is as likely in either.
      for (let done = 0; done < parts.length; done += size) count += Number(has(product(...items), last));
      const milliseconds = performance.now() - start;
      if (count * size !== parts.length) throw new Error("A product lacks a part");
      return milliseconds;
    };
  };
  const { small, large } = await interleave({ small: timed(10_000), large: timed(80_000) }, { rounds: 11, warmups: 2 });
  return [
    {
      name: "product of 80,000 parts: time against eight of 10,000",
      value: ratio(large, small),
      unit: "x",
      detail: `ms: ${summarize(large).median.toFixed(2)} and ${summarize(small).median.toFixed(2)}`,
    },
  ];
}
