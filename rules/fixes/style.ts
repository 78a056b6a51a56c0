// Makes inserted text match the file's line ends, quotes and semicolons.

import type { LintedFile } from "../driver/linted-file.js";
import { specifiersOf } from "../syntax/specifiers.js";

export function lineEndOf({ source }: LintedFile): string {
  return /\r\n|\n/.exec(source.text)?.[0] ?? "\n";
}

/** A string literal for any text, in the quotes that the file's imports use. */
export function stringLiteral(linted: LintedFile, text: string, quote = quoteOf(linted)): string {
  const escaped = JSON.stringify(text)
    .slice(1, -1)
    .replace(/[\u2028\u2029]/g, (character) => `\\u${character.charCodeAt(0).toString(16)}`)
    // Either would end the script block or the JSDoc comment around the literal.
    .replace(/([<*])\//g, "$1\\/");
  return quote === "'" ? `'${escaped.replaceAll('\\"', '"').replaceAll("'", "\\'")}'` : `"${escaped}"`;
}

function quoteOf({ file }: LintedFile): string {
  return specifiersOf(file)[0]?.getText()[0] ?? '"';
}

/** A semicolon, or nothing if the file is written without them. */
export function semicolonOf({ file }: LintedFile): string {
  const [first] = file.statements;
  return !first || /[;}]$/.test(first.getText()) ? ";" : "";
}

export function isIdentifierName(text: string): boolean {
  return /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(text);
}
