import { interleave, ratio, summarize } from "../measure.js";
import type { Figure, Target } from "../report.js";
import { building, type Contender, merging, type Operation, reading, stepping, updating } from "./operations.js";
import { SIZES } from "./workload.js";

/** Short enough that most samples fit between two interruptions by other processes. */
const SAMPLE_MILLISECONDS = 4;
const SCHEDULE = { rounds: 61, warmups: 10 };

const NO_SLOWER: Target = { is: "at least", bound: 1 };

type Samples = Record<Contender, number[]>;

export async function speedFigures(): Promise<Figure[]> {
  const figures: Figure[] = [];
  for (const size of SIZES) {
    const name = `read, ${String(size)} parts`;
    const samples = await sample(reading(size));
    figures.push(
      {
        name: `${name}: time against Map.get`,
        value: ratio(samples.core, samples.map),
        unit: "x",
        target: { is: "at most", bound: 1.2 },
      },
      speedUp(name, samples, NO_SLOWER),
    );
  }
  for (const size of SIZES) {
    const inTurn = await sample(updating(size, size));
    figures.push(speedUp(`update of each part in turn, ${String(size)} parts`, inTurn, { is: "at least", bound: 2 }));
  }
  // Effect 4 keeps up to eight changed services in a list over a shared map, so few changing parts are its best case.
  for (const size of SIZES.filter((parts) => parts > 4))
    figures.push(speedUp(`update of the same four parts, ${String(size)} parts`, await sample(updating(size, 4))));
  for (const size of SIZES)
    figures.push(speedUp(`update by a step from /fp, ${String(size)} parts`, await sample(stepping(size))));
  const ways = [
    ["part", "add(p, part(K, value))"],
    ["bare", "add(p, value)"],
    ["set", "set(p, K, value)"],
  ] as const;
  for (const [way, call] of ways) {
    for (const size of SIZES)
      figures.push(speedUp(`build by ${call}, ${String(size)} parts`, await sample(building(size, way)), NO_SLOWER));
  }
  for (const size of SIZES)
    figures.push(speedUp(`merge, ${String(size)} parts`, await sample(merging(size)), NO_SLOWER));
  return figures;
}

function speedUp(name: string, samples: Samples, target?: Target): Figure {
  const ns = (contender: Contender): string => summarize(samples[contender]).median.toFixed(1);
  return {
    name: `${name}: speed against Effect 4`,
    value: ratio(samples.effect4, samples.core),
    unit: "x",
    target,
    detail: `ns: core ${ns("core")}, Effect 4 ${ns("effect4")}, Effect 3 ${ns("effect3")}, Map ${ns("map")}`,
  };
}

/** Nanoseconds per operation. */
function sample({ count, passes }: Operation): Promise<Samples> {
  const expected = passes.map();
  const timed = (contender: Contender) => {
    const pass = passes[contender];
    let repeats = 1;
    return (): number => {
      const start = performance.now();
      for (let done = 0; done < repeats; done++) {
        if (pass() !== expected) throw new Error(`${contender} and the plain Map disagree`);
      }
      const perPass = (performance.now() - start) / repeats;
      repeats = Math.ceil(SAMPLE_MILLISECONDS / perPass);
      return (perPass * 1e6) / count;
    };
  };
  return interleave(
    { core: timed("core"), effect4: timed("effect4"), effect3: timed("effect3"), map: timed("map") },
    SCHEDULE,
  );
}
