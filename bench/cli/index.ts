import fs from "node:fs";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { interleave, ratio, runNode, summarize } from "../measure.js";
import type { Figure } from "../report.js";
import { Workspace } from "../rules/workspace.js";
import { FAULTS, generateMonorepo, PACKAGES } from "./monorepo.js";

const COMMAND = fileURLToPath(new URL("../../dist/cli/index.js", import.meta.url));

interface Sample {
  readonly seconds: number;
  readonly megabytes: number;
}

/** Loaded into both contenders. Each exits with 1 for the faults, which `runNode` would take for a failure. */
const PROBE = `process.on("exit", (code) => {
  console.log("\\n" + process.resourceUsage().maxRSS);
  if (code === 1) process.exitCode = 0;
});`;

async function measure(root: string, bin: string): Promise<Sample> {
  const probe = pathToFileURL(path.join(root, "probe.mjs")).href;
  const { milliseconds, stdout } = await runNode(["--import", probe, bin, "packages"], root);
  if (!stdout.includes(` ${String(FAULTS)} problems`)) throw new Error(`${bin} did not find the faults:\n${stdout}`);
  return { seconds: milliseconds / 1000, megabytes: Number(stdout.trim().split("\n").at(-1)) / 1024 };
}

/** The command against ESLint with `configs.standalone`, each as a whole process, on one monorepo. */
export async function commandFigures(rounds: number): Promise<Figure[]> {
  const workspace = new Workspace();
  try {
    const files = generateMonorepo();
    const root = workspace.write("monorepo", { ...files, "probe.mjs": PROBE });
    fs.rmSync(path.join(root, "tsconfig.json"));
    // By this path, typescript-eslint knows a single run, as under `npx eslint`, and takes its faster way.
    const eslint = path.join(root, "../node_modules/eslint/bin/eslint.js");
    const { command, standalone } = await interleave(
      { command: () => measure(root, COMMAND), standalone: () => measure(root, eslint) },
      { rounds },
    );
    const [ours, theirs] = [command.map(({ seconds }) => seconds), standalone.map(({ seconds }) => seconds)];
    const peak = (samples: readonly Sample[]): number => Math.round(Math.max(...samples.map((one) => one.megabytes)));
    const size = `${String(PACKAGES)} packages, ${String(Object.keys(files).filter((name) => name.endsWith(".ts")).length)} files`;
    return [
      {
        name: `Time on ${size}, against ESLint with standalone`,
        value: ratio(ours, theirs),
        unit: "x",
        target: { is: "at most", bound: 1 },
        detail: `${summarize(ours).median.toFixed(1)} s against ${summarize(theirs).median.toFixed(1)} s`,
      },
      {
        name: `Peak memory on ${size}`,
        value: peak(command),
        unit: " MB",
        target: { is: "at most", bound: 2048 },
        detail: `ESLint with standalone: ${String(peak(standalone))} MB`,
      },
    ];
  } finally {
    workspace.remove();
  }
}
