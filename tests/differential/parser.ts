import * as parser from "@typescript-eslint/parser";
import type ts from "typescript";

type Parsed = ReturnType<typeof parser.parseForESLint>;

/** Parses each text once, for the compiler's errors and for both presets. */
export class RememberingParser {
  readonly #latest = new Map<string, { text: string; parsed: Parsed }>();

  constructor(readonly root: string) {}

  /** To be called when any file changes, since a parse holds on to the other files as they were. */
  forget(): void {
    this.#latest.clear();
  }

  parseForESLint(text: string, { filePath }: { filePath: string }): Parsed {
    const latest = this.#latest.get(filePath);
    if (latest?.text === text) return latest.parsed;
    const parsed = parser.parseForESLint(text, {
      filePath,
      sourceType: "module",
      projectService: true,
      tsconfigRootDir: this.root,
      // Under `CI=true` the parser would take this for a single run, and not follow edits.
      disallowAutomaticSingleRunInference: true,
    });
    this.#latest.set(filePath, { text, parsed });
    return parsed;
  }

  errors(filePath: string, text: string): { line: number; message: string }[] {
    const program = this.parseForESLint(text, { filePath }).services.program as ts.Program;
    const file = program.getSourceFile(filePath);
    if (!file) throw new Error(`${filePath} is not in the project`);
    return program.getSemanticDiagnostics(file).map(({ start = 0, messageText }) => ({
      line: file.getLineAndCharacterOfPosition(start).line + 1,
      message: typeof messageText === "string" ? messageText : messageText.messageText,
    }));
  }
}
