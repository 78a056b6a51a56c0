import fs from "node:fs";
import { parseArgs } from "node:util";
import { CommandError } from "./command-error.js";
import { manifest } from "./manifest.js";

/** What the user asked the command to check, and how. */
export interface Request {
  /** The real, absolute path of each folder or file. */
  readonly targets: readonly string[];
  readonly strict: boolean;
  readonly fix: boolean;
  readonly format: string;
}

export const HELP = `Usage: ${manifest.name} [options] [FOLDER...]

Checks the TypeScript and JavaScript in each folder or file with this package's
rules alone. It needs no ESLint config. The default is the current folder.

Options:
      --strict       Also report the faults that are only possible
      --fix          Apply the autofixes
  -f, --format NAME  Use this ESLint formatter (default: stylish)
  -h, --help         Show this help
  -v, --version      Show the version

Exit codes:
  0  No faults
  1  Faults were found
  2  A file that imports a supported library could not be checked, or the
     command could not run`;

const OPTIONS = {
  strict: { type: "boolean" },
  fix: { type: "boolean" },
  format: { type: "string", short: "f" },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean", short: "v" },
} as const;

export function parseArguments(args: string[]): Request | "help" | "version" {
  // In strict mode Node would reject the same mistakes, with advice that is meant for a command's author.
  const { values, positionals, tokens } = parseArgs({ args, options: OPTIONS, strict: false, tokens: true });
  for (const token of tokens) {
    const problem = token.kind === "option" ? problemWith(token.name, token.value) : undefined;
    if (token.kind === "option" && problem)
      throw new CommandError(`${token.rawName} ${problem}. Run ${manifest.name} --help for the options.`);
  }
  if (values.help) return "help";
  if (values.version) return "version";
  return {
    targets: (positionals.length > 0 ? positionals : ["."]).map(realPathOf),
    strict: values.strict === true,
    fix: values.fix === true,
    format: typeof values.format === "string" ? values.format : "stylish",
  };
}

function problemWith(option: string, value: string | undefined): string | undefined {
  if (!Object.hasOwn(OPTIONS, option)) return "is not an option";
  if (option === "format") return !value || value.startsWith("-") ? "needs the name of a formatter" : undefined;
  return value === undefined ? undefined : "takes no value";
}

function realPathOf(target: string): string {
  if (!fs.existsSync(target)) throw new CommandError(`"${target}" is not a folder or a file.`);
  return fs.realpathSync(target);
}
