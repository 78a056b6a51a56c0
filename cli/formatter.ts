import { createRequire } from "node:module";
import path from "node:path";
import type { ESLint } from "eslint";
import { CommandError, firstLineOf } from "./command-error.js";

export type Format = (results: ESLint.LintResult[]) => Promise<string>;

/** Loads a formatter as ESLint's `--format` does. */
export async function loadFormatter(eslint: ESLint, name: string): Promise<Format> {
  const formatter = await eslint.loadFormatter(locate(name)).catch((error: unknown) => {
    throw new CommandError(
      `Cannot load the formatter "${name}". Use stylish, json, json-with-metadata, html, an installed ` +
        `eslint-formatter package or the path of a file.\n${firstLineOf(error)}`,
    );
  });
  return async (results) => {
    // ESLint gives a formatter the rules' metadata only for files whose config this instance has loaded.
    for (const { filePath, messages, suppressedMessages } of results)
      if (messages.length + suppressedMessages.length > 0) await eslint.calculateConfigForFile(filePath);
    return formatter.format(results);
  };
}

/** ESLint would look for a file or a package from its `cwd`, which is above the current folder if a target is. */
function locate(name: string): string {
  if (!name.startsWith("@") && /[\\/]/.test(name)) return path.resolve(name);
  const [, scope = "", rest = ""] = /^(@[^/]+\/)?(?:eslint-formatter-)?(.*)$/s.exec(name) ?? [];
  try {
    return createRequire(path.resolve("index.js")).resolve(`${scope}eslint-formatter-${rest}`);
  } catch {
    return name;
  }
}
