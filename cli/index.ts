#!/usr/bin/env node
// The package's command. It imports no peer statically, because it must start in a project that has none.
import { HELP, parseArguments } from "./arguments.js";
import { isCommandError } from "./command-error.js";
import { manifest } from "./manifest.js";
import { loadWithPeers } from "./peers.js";

async function main(args: string[]): Promise<number> {
  const request = parseArguments(args);
  if (request === "help" || request === "version") {
    console.log(request === "help" ? HELP : `v${manifest.version}`);
    return 0;
  }
  const { run } = await loadWithPeers();
  return run(request);
}

// A reader such as `head` may close the pipe early, which changes nothing about the result.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

try {
  process.exitCode = await main(process.argv.slice(2));
} catch (error) {
  console.error(isCommandError(error) ? error.message : error);
  process.exitCode = 2;
}
