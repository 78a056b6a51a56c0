// `npm start` shows the rules on the examples. `npm start -- ARGUMENTS` runs the package's command.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import ts from "typescript";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const EXAMPLES = path.join(ROOT, "examples");

/** Runs the built command, and gives its exit code. */
function command(cwd: string, args: string[]): number {
  const bin = path.join(ROOT, "dist/cli/index.js");
  return spawnSync(process.execPath, [bin, ...args], { cwd, stdio: "inherit" }).status ?? 2;
}

function compilerErrorsIn(file: string): number {
  const config: unknown = JSON.parse(fs.readFileSync(path.join(EXAMPLES, "tsconfig.json"), "utf8"));
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, EXAMPLES);
  return ts.getPreEmitDiagnostics(ts.createProgram([file], options)).length;
}

async function showExamples(): Promise<number> {
  const errors = compilerErrorsIn(path.join(EXAMPLES, "faulty.ts"));
  console.log(`tsc finds ${String(errors)} errors in examples/faulty.ts. The rules say:`);
  const before = command(EXAMPLES, ["faulty.ts"]);
  console.log("\nOf examples/corrected.ts they say:\n");
  const after = command(EXAMPLES, ["corrected.ts"]);
  console.log("\nThat program prints:\n");
  await import(pathToFileURL(path.join(EXAMPLES, "corrected.ts")).href);
  return before === 1 && after === 0 ? 0 : 1;
}

const args = process.argv.slice(2);
// npm runs scripts in the package's root, and says where it was called from.
process.exitCode = args.length === 0 ? await showExamples() : command(process.env.INIT_CWD ?? ".", args);
