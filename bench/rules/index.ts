import { interleave, percentAdded, ratio, summarize } from "../measure.js";
import type { Figure, Target } from "../report.js";
import { EXPLOSIVE_FUNCTIONS } from "./explosive-functions.js";
import { FILES_PER_FEATURE, generateProject } from "./generated-project.js";
import { generateWebApp, WEB_APP_FAULTS, WEB_APP_OPTIONS } from "./web-app.js";
import { LARGE_FUNCTIONS, type LargeFunction } from "./large-functions.js";
import { generateOrdinaryApp, ORDINARY_APP_FAULTS } from "./ordinary-app.js";
import type { Job, RuleSet } from "./worker.js";
import { type Run, Workspace } from "./workspace.js";

const FEATURES = 1000 / FILES_PER_FEATURE;
const EDITS = 60;
const WARM_UP_EDITS = 10;

/** Some files of a project, and how many reports the rules must give there. */
interface Subject {
  readonly name: string;
  readonly root: string;
  readonly files: string;
  readonly reports: number;
}

const atMost = (bound: number): Target => ({ is: "at most", bound });
const times = (runs: readonly Run[]): number[] => runs.map(({ milliseconds }) => milliseconds);
const rulesTimes = (runs: readonly Run[]): number[] => runs.map(({ rulesMilliseconds }) => rulesMilliseconds);
const peaks = (runs: readonly Run[]): number[] => runs.map(({ peakKilobytes }) => peakKilobytes / 1024);

function versus(measured: readonly number[], baseline: readonly number[], unit: string): string {
  return `${summarize(measured).median.toFixed(0)} against ${summarize(baseline).median.toFixed(0)} ${unit}`;
}

class RuleBench {
  readonly workspace = new Workspace();

  constructor(readonly rounds: number) {}

  /** A run that misses a planted fault, or makes one up, is no measure of anything. */
  contender({ name, root, files, reports }: Subject, rules: RuleSet, options: Partial<Job> = {}): () => Promise<Run> {
    return async () => {
      const run = await this.workspace.run({ root, files, rules, ...options });
      const expected = rules === "plugin" || rules === "both" ? reports : 0;
      if (run.reports !== expected) throw new Error(`${name}: ${String(run.reports)} reports, not ${String(expected)}`);
      return run;
    };
  }

  async alone(subject: Subject): Promise<Figure> {
    const contenders = {
      plugin: this.contender(subject, "plugin"),
      peer: this.contender(subject, "no-unsafe-argument"),
    };
    const { plugin, peer } = await interleave(contenders, { rounds: this.rounds });
    return {
      name: `${subject.name}: five rules alone, against no-unsafe-argument`,
      value: ratio(times(plugin), times(peer)),
      unit: "x",
      target: atMost(1.5),
      detail: versus(times(plugin), times(peer), "ms"),
    };
  }

  async added(subject: Subject, percent: number, rounds = this.rounds): Promise<Figure[]> {
    const contenders = {
      both: this.contender(subject, "both"),
      base: this.contender(subject, "recommendedTypeChecked"),
    };
    const { both, base } = await interleave(contenders, { rounds });
    const figure = (what: string, measure: typeof times, unit: string, bound: number): Figure => ({
      name: `${subject.name}: ${what} added to recommendedTypeChecked`,
      value: percentAdded(measure(both), measure(base)),
      unit: "%",
      target: atMost(bound),
      detail: versus(measure(both), measure(base), unit),
    });
    // Both sides of this one run at the same moments, so a busy machine hardly moves it.
    const rest = both.map(({ milliseconds, rulesMilliseconds }) => milliseconds - rulesMilliseconds);
    const inside: Figure = {
      name: `${subject.name}: time inside the rules, against the rest of the same process`,
      value: percentAdded(times(both), rest),
      unit: "%",
      target: atMost(percent),
      detail: versus(rulesTimes(both), rest, "ms"),
    };
    return [figure("time", times, "ms", percent), inside, figure("peak memory", peaks, "MB", 5)];
  }

  async scaling(name: string, large: Subject, small: Subject): Promise<Figure> {
    const contenders = { large: this.contender(large, "plugin"), small: this.contender(small, "plugin") };
    const runs = await interleave(contenders, { rounds: this.rounds });
    const [more, less] = [runs.large, runs.small].map(rulesTimes) as [number[], number[]];
    return {
      name: `${name}: the rules' time`,
      value: ratio(more, less),
      unit: "x",
      target: atMost(11),
      detail: versus(more, less, "ms"),
    };
  }

  /** Whole runs are compared, so that what the checker takes by itself is on both sides. */
  async large(name: string, { size, write }: LargeFunction): Promise<Figure[]> {
    const [large, small] = [size, size / 10].map((count): Subject => {
      const root = this.workspace.write(`${name.replace(/\W/g, "")}-${String(count)}`, { "src/main.ts": write(count) });
      return { name, root, files: "src", reports: 1 };
    }) as [Subject, Subject];
    const contenders = {
      both: this.contender(large, "both"),
      base: this.contender(large, "recommendedTypeChecked"),
      small: this.contender(small, "both"),
    };
    const runs = await interleave(contenders, { rounds: Math.min(this.rounds, 3) });
    const [more, less] = [runs.both, runs.small].map(rulesTimes) as [number[], number[]];
    const added = runs.both.map((run, at) => (run.milliseconds - (runs.base[at]?.milliseconds ?? NaN)) / 1000);
    return [
      { name: `${name}: time added`, value: summarize(added), unit: " s", target: atMost(5) },
      { name: `${name}: peak memory`, value: summarize(peaks(runs.both)), unit: " MB", target: atMost(1024) },
      {
        name: `${name}: the rules' time against a tenth of it`,
        value: ratio(more, less),
        unit: "x",
        target: atMost(11),
        detail: versus(more, less, "ms"),
      },
    ];
  }

  /** The reports are not checked: to give up on such a function is as good as to follow it. */
  async explosive(name: string, text: string): Promise<Figure[]> {
    const root = this.workspace.write(name.replace(/\W/g, ""), { "src/main.ts": text });
    const both = (): Promise<Run> => this.workspace.run({ root, files: "src", rules: "both" });
    const runs = (await interleave({ both }, { rounds: Math.min(this.rounds, 3) })).both;
    const seconds = rulesTimes(runs).map((milliseconds) => milliseconds / 1000);
    return [
      { name: `${name}: time inside the rules`, value: summarize(seconds), unit: " s", target: atMost(2) },
      { name: `${name}: peak memory`, value: summarize(peaks(runs)), unit: " MB", target: atMost(1024) },
    ];
  }

  generated(name: string, features: number, handlers = 1, files = "src"): Subject {
    const root = this.workspace.write(`${String(features)}-${String(handlers)}`, generateProject(features, handlers));
    return { name, root, files, reports: features };
  }

  async afterAnEdit(subject: Subject): Promise<Figure> {
    const { edits } = await this.contender(subject, "both", { edits: EDITS + WARM_UP_EDITS })();
    const [both, base] = [edits.with.slice(WARM_UP_EDITS), edits.without.slice(WARM_UP_EDITS)];
    return {
      name: `${subject.name}: time added after an edit`,
      value: percentAdded(both, base),
      unit: "%",
      target: atMost(10),
      detail: versus(both, base, "ms"),
    };
  }
}

const effectSources = ({ workspace }: RuleBench): Subject => ({
  name: "Effect",
  root: workspace.copySources("effect"),
  files: "src/cluster",
  reports: 0,
});

/** The figures in groups, by the name that selects each on the command line. */
const GROUPS: Readonly<Record<string, (bench: RuleBench) => AsyncGenerator<Figure>>> = {
  async *products(bench) {
    yield* await bench.added(bench.generated("Products", FEATURES), 12);
  },
  async *effect(bench) {
    yield* await bench.added(effectSources(bench), 8);
  },
  // The runs of the next four are short and their targets tight, so they get more rounds.
  async *ordinary(bench) {
    const name = "An ordinary application in which one shared file imports the core";
    const root = bench.workspace.write("ordinary-app", generateOrdinaryApp());
    yield* await bench.added({ name, root, files: "src", reports: ORDINARY_APP_FAULTS }, 5, bench.rounds * 2);
  },
  async *sessions(bench) {
    const name = "The same application, where every file uses a type that holds a product";
    const root = bench.workspace.write("session-app", generateOrdinaryApp(true));
    yield* await bench.added({ name, root, files: "src", reports: ORDINARY_APP_FAULTS }, 12, bench.rounds * 2);
  },
  async *angular(bench) {
    const name = "Angular and OpenTelemetry";
    const root = bench.workspace.write("web-app", generateWebApp(), WEB_APP_OPTIONS);
    yield* await bench.added({ name, root, files: "src", reports: WEB_APP_FAULTS }, 3, bench.rounds * 2);
  },
  async *rxjs(bench) {
    const root = bench.workspace.copySources("rxjs");
    yield* await bench.added({ name: "rxjs", root, files: "src", reports: 0 }, 1, bench.rounds * 2);
  },
  async *alone(bench) {
    yield await bench.alone(bench.generated("Products", FEATURES));
    yield await bench.alone(effectSources(bench));
  },
  async *edits(bench) {
    const products = bench.generated("Products", FEATURES);
    yield await bench.afterAnEdit({
      ...products,
      name: "Products, a handler",
      files: "src/feature50/handler0.ts",
      reports: 1,
    });
    yield await bench.afterAnEdit({
      ...products,
      name: "Products, a file with keys",
      files: "src/feature50/model.ts",
      reports: 0,
    });
    yield await bench.afterAnEdit({ ...effectSources(bench), files: "src/cluster/RunnerStorage.ts" });
  },
  async *scaling(bench) {
    yield await bench.scaling(
      "Ten times the files",
      bench.generated("Products", FEATURES),
      bench.generated("Few files", FEATURES / 10),
    );
    const file = "src/feature0/handler0.ts";
    yield await bench.scaling(
      "One file ten times as long",
      bench.generated("Long file", 1, 300, file),
      bench.generated("Short file", 1, 30, file),
    );
  },
  async *large(bench) {
    for (const [name, large] of Object.entries(LARGE_FUNCTIONS)) yield* await bench.large(name, large);
  },
  async *explosive(bench) {
    for (const [name, text] of Object.entries(EXPLOSIVE_FUNCTIONS)) yield* await bench.explosive(name, text);
  },
};

export const RULE_GROUPS = Object.keys(GROUPS);

/** The figures of the named groups, or of all if none is named, each as soon as it is measured. */
export async function* ruleFigures(rounds: number, groups: readonly string[] = []): AsyncGenerator<Figure> {
  const bench = new RuleBench(rounds);
  try {
    for (const [name, figures] of Object.entries(GROUPS))
      if (groups.length === 0 || groups.includes(name)) yield* figures(bench);
  } finally {
    bench.workspace.remove();
  }
}
